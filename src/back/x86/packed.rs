//! SSE's instruction for each vector operation.

use super::instruction::{Mnemonic, Mnemonic::*, Suffix};
use crate::base::ir::Precision::{Double, Single};
use crate::base::ir::Signedness::{Signed, Unsigned};
use crate::base::ir::{
    FloatCondition, Lane, Permutation, Size, VectorOperation, VectorOperator, VectorShift,
    VectorUnary,
};

/// Constants and moves of scalars have no instruction of their own.
pub fn instruction<T>(operation: VectorOperation<T>) -> (Mnemonic, Suffix) {
    use VectorOperation::*;
    let plain = match operation {
        Binary(operator, Lane::Float(precision), ..) => {
            return (of_floats(operator), Suffix::Packed(precision));
        }
        Binary(operator, Lane::Integer(size), ..) => return of_integers(operator, size),
        Unary(VectorUnary::SquareRoot(precision), _) => return (Sqrt, Suffix::Packed(precision)),
        Shuffle(precision, ..) => return (Shuf, Suffix::Packed(precision)),
        Shift(VectorShift::Left, size, ..) => return (Psll, Suffix::Lanes(size)),
        Shift(VectorShift::Right(Unsigned), size, ..) => return (Psrl, Suffix::Lanes(size)),
        Shift(VectorShift::Right(Signed), size, ..) => return (Psra, Suffix::Lanes(size)),
        ShiftBytes(count, _) => {
            return (if count < 0 { Psrl } else { Psll }, Suffix::Lanes(Size::Octa));
        }
        SignBits(Size::Long, _) => return (Movmsk, Suffix::Packed(Single)),
        SignBits(Size::Quad, _) => return (Movmsk, Suffix::Packed(Double)),
        SignBits(..) => Pmovmskb,
        Unary(VectorUnary::FromIntegers(Single), _) => Cvtdq2ps,
        Unary(VectorUnary::FromIntegers(Double), _) => Cvtdq2pd,
        Unary(VectorUnary::Truncate(Single), _) => Cvttps2dq,
        Unary(VectorUnary::Truncate(Double), _) => Cvttpd2dq,
        Unary(VectorUnary::Round(Single), _) => Cvtps2dq,
        Unary(VectorUnary::Round(Double), _) => Cvtpd2dq,
        Unary(VectorUnary::Convert(Single), _) => Cvtpd2ps,
        Unary(VectorUnary::Convert(Double), _) => Cvtps2pd,
        Permute(Permutation::Longs, ..) => Pshufd,
        Permute(Permutation::LowWords, ..) => Pshuflw,
        Permute(Permutation::HighWords, ..) => Pshufhw,
        Constant(_) | FromScalar(..) | ToScalar(..) => unreachable!("it is a move"),
    };
    (plain, Suffix::None)
}

fn of_floats(operator: VectorOperator) -> Mnemonic {
    match operator {
        VectorOperator::Add => Add,
        VectorOperator::Subtract => Sub,
        VectorOperator::Multiply => Mul,
        VectorOperator::Divide => Div,
        VectorOperator::Minimum(_) => Min,
        VectorOperator::Maximum(_) => Max,
        VectorOperator::And => And,
        VectorOperator::Or => Or,
        VectorOperator::Xor => Xor,
        VectorOperator::AndNot => Andn,
        VectorOperator::InterleaveLow => Unpckl,
        VectorOperator::InterleaveHigh => Unpckh,
        VectorOperator::Compare(FloatCondition::Equal) => Cmpeq,
        VectorOperator::Compare(FloatCondition::NotEqual) => Cmpneq,
        VectorOperator::Compare(FloatCondition::Less) => Cmplt,
        VectorOperator::Compare(FloatCondition::LessOrEqual) => Cmple,
        VectorOperator::Compare(FloatCondition::Unordered) => Cmpunord,
        _ => unreachable!("the machine lacks {operator:?} of floating lanes"),
    }
}

fn of_integers(operator: VectorOperator, size: Size) -> (Mnemonic, Suffix) {
    let (lanes, none) = (Suffix::Lanes(size), Suffix::None);
    match operator {
        VectorOperator::Add => (Padd, lanes),
        VectorOperator::Subtract => (Psub, lanes),
        VectorOperator::Multiply => (Pmull, lanes),
        VectorOperator::Minimum(Signed) => (Pmins, lanes),
        VectorOperator::Minimum(Unsigned) => (Pminu, lanes),
        VectorOperator::Maximum(Signed) => (Pmaxs, lanes),
        VectorOperator::Maximum(Unsigned) => (Pmaxu, lanes),
        VectorOperator::And => (Pand, none),
        VectorOperator::Or => (Por, none),
        VectorOperator::Xor => (Pxor, none),
        VectorOperator::AndNot => (Pandn, none),
        VectorOperator::Equal => (Pcmpeq, lanes),
        VectorOperator::Greater(Signed) => (Pcmpgt, lanes),
        VectorOperator::AddSaturating(Signed) => (Padds, lanes),
        VectorOperator::AddSaturating(Unsigned) => (Paddus, lanes),
        VectorOperator::SubtractSaturating(Signed) => (Psubs, lanes),
        VectorOperator::SubtractSaturating(Unsigned) => (Psubus, lanes),
        VectorOperator::Average => (Pavg, lanes),
        VectorOperator::MultiplyHigh(Signed) => (Pmulh, lanes),
        VectorOperator::MultiplyHigh(Unsigned) => (Pmulhu, lanes),
        VectorOperator::MultiplyEven => (Pmuludq, none),
        VectorOperator::MultiplyAdd => (Pmaddwd, none),
        VectorOperator::SumOfDifferences => (Psadbw, none),
        VectorOperator::InterleaveLow => (Punpckl, Suffix::Resized(size, size.doubled())),
        VectorOperator::InterleaveHigh => (Punpckh, Suffix::Resized(size, size.doubled())),
        VectorOperator::Pack(signedness) => (
            if signedness == Signed { Packss } else { Packus },
            Suffix::Resized(size, Size::within(size.bytes() / 2)),
        ),
        _ => unreachable!("the machine lacks {operator:?} of integer lanes"),
    }
}
