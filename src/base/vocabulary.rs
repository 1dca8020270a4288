//! The names of operators and intrinsics. The printers and the reader of RTL both take them from here.
//!
//! RTL's text is a stored format (docs/rtl.md): a name may be added, but never changed or removed.
//! `u` marks an unsigned operator, `:32` one that works on 32 bits, and `:f64` a floating one.

use crate::base::ir::Precision::{Double, Single};
use crate::base::ir::Signedness::{Signed, Unsigned};
use crate::base::ir::{
    BinaryOperator, Condition, Effect, Extended, Extension, FloatCondition, FloatOperation,
    FloatOperator, FloatUnary, Format, Intrinsic, Lane, Operation, Permutation, Signedness, Size,
    Symbol, Test, UnaryOperator, ValueType, VectorOperation, VectorOperator, VectorShift,
    VectorUnary, Width,
};

pub const TYPES: [ValueType; 5] =
    [ValueType::I32, ValueType::I64, ValueType::F32, ValueType::F64, ValueType::Vector];
pub const SIZES: [Size; 4] = [Size::Byte, Size::Word, Size::Long, Size::Quad];
const LANES: [Lane; 6] = [Lane::I8, Lane::I16, Lane::I32, Lane::I64, Lane::F32, Lane::F64];

/// A type with few values, each of which has a name.
pub trait Spelled: Copy + 'static {
    const ALL: &[Self];

    fn spelling(self) -> &'static str;

    fn spelled(text: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|value| value.spelling() == text)
    }
}

/// One list makes both an exhaustive `match` and `ALL`, so neither can miss a variant.
macro_rules! spellings {
    ($($type:ident { $($variant:ident $(($($field:tt)*))? $text:literal)* })*) => {$(
        impl Spelled for $type {
            const ALL: &[$type] = &[$($type::$variant $(($($field)*))?),*];

            fn spelling(self) -> &'static str {
                match self { $($type::$variant $(($($field)*))? => $text,)* }
            }
        }
    )*};
}

spellings! {
    Signedness { Signed "sext"  Unsigned "zext" }
    UnaryOperator {
        LeadingZeros "leading_zeros"  TrailingZeros "trailing_zeros"
        CountOnes "count_ones"  SwapBytes "swap_bytes"
    }
    BinaryOperator {
        Add "+"  Subtract "-"  Multiply "*"
        MultiplyHigh(Signed) "*high"  MultiplyHigh(Unsigned) "*highu"
        Divide(Signed) "/"  Divide(Unsigned) "/u"
        Remainder(Signed) "%"  Remainder(Unsigned) "%u"
        And "&"  Or "|"  Xor "^"
        ShiftLeft "<<"  ShiftRight(Signed) ">>"  ShiftRight(Unsigned) ">>u"  RotateLeft "rol"
    }
    Condition {
        Equal "=="  NotEqual "!="
        Less "<"  LessOrEqual "<="  Greater ">"  GreaterOrEqual ">="
        Below "<u"  BelowOrEqual "<=u"  Above ">u"  AboveOrEqual ">=u"
    }
    FloatUnary { Negate "neg"  Absolute "abs"  SquareRoot "sqrt" }
    FloatOperator { Add "+"  Subtract "-"  Multiply "*"  Divide "/"  Minimum "min"  Maximum "max" }
    FloatCondition {
        Equal "=="  NotEqual "!="  Unordered "unordered"
        Less "<"  LessOrEqual "<="  Greater ">"  GreaterOrEqual ">="
    }
    VectorUnary {
        SquareRoot(Single) "square_root_single"  SquareRoot(Double) "square_root_double"
        FromIntegers(Single) "from_integers_single"  FromIntegers(Double) "from_integers_double"
        Truncate(Single) "truncate_single"  Truncate(Double) "truncate_double"
        Round(Single) "round_single"  Round(Double) "round_double"
        Convert(Single) "convert_single"  Convert(Double) "convert_double"
    }
    VectorOperator {
        Add "add"  Subtract "subtract"  Multiply "multiply"  Divide "divide"
        Minimum(Signed) "minimum_signed"  Minimum(Unsigned) "minimum_unsigned"
        Maximum(Signed) "maximum_signed"  Maximum(Unsigned) "maximum_unsigned"
        And "and"  Or "or"  Xor "xor"  AndNot "and_not"
        Equal "equal"  Greater(Signed) "greater_signed"  Greater(Unsigned) "greater_unsigned"
        Compare(FloatCondition::Equal) "compare_equal"
        Compare(FloatCondition::NotEqual) "compare_not_equal"
        Compare(FloatCondition::Less) "compare_less"
        Compare(FloatCondition::LessOrEqual) "compare_less_or_equal"
        Compare(FloatCondition::Greater) "compare_greater"
        Compare(FloatCondition::GreaterOrEqual) "compare_greater_or_equal"
        Compare(FloatCondition::Unordered) "compare_unordered"
        AddSaturating(Signed) "add_saturating_signed"
        AddSaturating(Unsigned) "add_saturating_unsigned"
        SubtractSaturating(Signed) "subtract_saturating_signed"
        SubtractSaturating(Unsigned) "subtract_saturating_unsigned"
        MultiplyHigh(Signed) "multiply_high_signed"  MultiplyHigh(Unsigned) "multiply_high_unsigned"
        Average "average"  MultiplyEven "multiply_even"  MultiplyAdd "multiply_add"
        SumOfDifferences "sum_of_differences"
        InterleaveLow "interleave_low"  InterleaveHigh "interleave_high"
        Pack(Signed) "pack_signed"  Pack(Unsigned) "pack_unsigned"
    }
    VectorShift {
        Left "shift_left"  Right(Signed) "shift_right_signed"  Right(Unsigned) "shift_right_unsigned"
    }
    Permutation {
        Longs "permute_longs"  LowWords "permute_low_words"  HighWords "permute_high_words"
    }
    Effect { None "pure"  Memory "memory"  Volatile "volatile"  Any "any" }
}

/// Whether the operator stands between its operands, and not before them.
pub fn is_infix<T>(operation: &Operation<T>) -> bool {
    use FloatOperation::{Binary, Compare};
    matches!(
        operation,
        Operation::Binary(..) | Operation::Test(_) | Operation::Float(_, Binary(..) | Compare(..))
    )
}

/// Whether the operation's text tells the type of its result.
pub fn tells_type<T>(operation: &Operation<T>) -> bool {
    use Operation::*;
    !matches!(
        operation,
        Constant(_) | Copy(_) | Test(_) | Select(..) | Float(_, FloatOperation::Compare(..))
    )
}

/// The name of an operation whose result has this width. Constants and copies have none.
pub fn operator_name<T>(operation: Operation<T>, width: Width) -> String {
    let sized = |name: &str, width| name.to_owned() + if width == Width::W32 { ":32" } else { "" };
    match operation {
        Operation::Constant(_) | Operation::Copy(_) => String::new(),
        Operation::Extend(Extension { from, signedness }, _) => {
            sized(&format!("{}{}", signedness.spelling(), from.bits()), width)
        }
        Operation::Truncate(_) => "trunc".to_owned(),
        Operation::Unary(operator, _) => sized(operator.spelling(), width),
        Operation::Binary(operator, ..) => sized(operator.spelling(), width),
        Operation::Test(test) => sized(test.condition.spelling(), test.width),
        Operation::Select(..) => "select".to_owned(),
        Operation::Address(_) => sized("lea", width),
        Operation::Float(precision, operation) => {
            format!("{}:{}", float_name(operation, width), ValueType::from(precision).name())
        }
        Operation::Vector(operation) => vector_name(operation),
    }
}

fn float_name<T>(operation: FloatOperation<T>, width: Width) -> &'static str {
    use FloatOperation::*;
    match operation {
        Constant(_) => "",
        Unary(operator, _) => operator.spelling(),
        Binary(operator, ..) => operator.spelling(),
        Compare(condition, ..) => condition.spelling(),
        Convert(_) => "convert",
        FromInteger(Width::W32, _) => "from_i32",
        FromInteger(..) => "from_i64",
        ToInteger(_) if width == Width::W32 => "to_i32",
        ToInteger(_) => "to_i64",
        FromBits(_) => "from_bits",
        ToBits(_) => "to_bits",
    }
}

fn vector_name<T>(operation: VectorOperation<T>) -> String {
    use VectorOperation::*;
    let on = |name: &str, lane: Lane| format!("{name}:{}", lane.name());
    match operation {
        Constant(_) => String::new(),
        Unary(operator, _) => operator.spelling().to_owned(),
        Binary(operator, lane, ..) => on(operator.spelling(), lane),
        Shift(shift, size, ..) => on(shift.spelling(), Lane::Integer(size)),
        ShiftBytes(..) => "shift_bytes".to_owned(),
        Permute(permutation, ..) => permutation.spelling().to_owned(),
        Shuffle(precision, ..) => on("shuffle", Lane::Float(precision)),
        FromScalar(type_, _) => format!("from_scalar:{}", type_.name()),
        ToScalar(type_, _) => format!("to_scalar:{}", type_.name()),
        SignBits(size, _) => on("sign_bits", Lane::Integer(size)),
    }
}

/// Every operation that is written as a name and its operands, with the width of its result.
pub fn operators() -> Vec<(Operation<()>, Width)> {
    let integers = [Width::W32, Width::W64]
        .into_iter()
        .flat_map(|width| integer_operators(width).map(move |operation| (operation, width)));
    let vectors = vector_operators().map(|one| (Operation::Vector(one), one.result_type().width()));
    let mut all: Vec<_> = integers.chain(vectors).collect();
    all.push((Operation::Truncate(()), Width::W32));
    for precision in [Single, Double] {
        let float = |operation| Operation::Float(precision, operation);
        all.extend(float_operators().map(|operation| (float(operation), precision.width())));
        all.extend([Width::W32, Width::W64].map(|to| (float(FloatOperation::ToInteger(())), to)));
    }
    all
}

fn each<T: Spelled, U>(make: impl Fn(T) -> U) -> impl Iterator<Item = U> {
    T::ALL.iter().copied().map(make)
}

fn integer_operators(width: Width) -> impl Iterator<Item = Operation<()>> {
    let extend =
        |from| each(move |signedness| Operation::Extend(Extension { from, signedness }, ()));
    (SIZES.into_iter().filter(move |&from| from < width.size()).flat_map(extend))
        .chain(each(|operator| Operation::Unary(operator, ())))
        .chain(each(|operator| Operation::wrapping(operator, (), ())))
        .chain(each(move |condition| {
            Operation::Test(Test { condition, width, left: (), right: () })
        }))
}

fn float_operators() -> impl Iterator<Item = FloatOperation<()>> {
    use FloatOperation::*;
    each(|operator| Unary(operator, ()))
        .chain(each(|operator| Binary(operator, (), ())))
        .chain(each(|condition| Compare(condition, (), ())))
        .chain([Width::W32, Width::W64].map(|from| FromInteger(from, ())))
        .chain([Convert(()), FromBits(()), ToBits(())])
}

fn vector_operators() -> impl Iterator<Item = VectorOperation<()>> {
    use VectorOperation::*;
    let scalars = TYPES.into_iter().filter(|&type_| type_ != ValueType::Vector);
    each(|operator| Unary(operator, ()))
        .chain(LANES.into_iter().flat_map(|lane| each(move |one| Binary(one, lane, (), ()))))
        .chain(SIZES.into_iter().flat_map(|size| each(move |shift| Shift(shift, size, (), ()))))
        .chain(each(|permutation| Permute(permutation, 0, ())))
        .chain([ShiftBytes(0, ()), Shuffle(Single, 0, (), ()), Shuffle(Double, 0, (), ())])
        .chain(scalars.flat_map(|type_| [FromScalar(type_, ()), ToScalar(type_, ())]))
        .chain([Size::Byte, Size::Long, Size::Quad].map(|size| SignBits(size, ())))
}

/// `M` is a word of memory, and smaller integers are given in bits.
pub fn memory_name(format: Format) -> String {
    match format {
        Format::Integer(Size::Quad) => "M".to_owned(),
        Format::Integer(size) => format!("M{}", size.bits()),
        format => format!("M{}", format.type_().name()),
    }
}

/// Without the alignment, the symbol or the text that it may hold.
pub fn intrinsic_name(intrinsic: Intrinsic) -> String {
    use Intrinsic::*;
    let plain = match intrinsic {
        AtomicLoad(size) => return format!("atomic_load{}", size.bits()),
        AtomicExchange(size) => return format!("atomic_exchange{}", size.bits()),
        AtomicAdd(size) => return format!("atomic_add{}", size.bits()),
        AtomicCompareExchange(size) => return format!("atomic_compare_exchange{}", size.bits()),
        Extended(operation) => return format!("extended[{}]", extended_name(operation)),
        Allocate { .. } => "allocate",
        ThreadAddress(_) => "thread_address",
        Assembly(_) => "asm",
        Fence => "fence",
        Barrier => "barrier",
        IsConstant => "is_constant",
        Escape => "escape",
        SaveStack => "save_stack",
        RestoreStack => "restore_stack",
        StartVariadic => "start_variadic",
        FrameAddress => "frame_address",
        Prefetch => "prefetch",
        Trap => "trap",
    };
    plain.to_owned()
}

fn extended_name(operation: Extended) -> String {
    match operation {
        Extended::Binary(operator) => operator.spelling().to_owned(),
        Extended::Compare(condition) => condition.spelling().to_owned(),
        Extended::From(type_) => format!("from {}", type_.name()),
        Extended::To(type_) => format!("to {}", type_.name()),
    }
}

/// An intrinsic of each name, but for inline assembly.
pub fn intrinsics() -> impl Iterator<Item = Intrinsic> {
    use FloatOperator::{Add, Divide, Multiply, Subtract};
    use Intrinsic::*;
    let atomics = [AtomicLoad, AtomicExchange, AtomicAdd, AtomicCompareExchange];
    let conversions = [ValueType::I64, ValueType::F32, ValueType::F64]
        .map(|type_| [self::Extended::From(type_), self::Extended::To(type_)]);
    let extended = each(self::Extended::Compare)
        .chain([Add, Subtract, Multiply, Divide].map(self::Extended::Binary))
        .chain(conversions.into_iter().flatten());
    (atomics.into_iter().flat_map(|atomic| SIZES.map(atomic)))
        .chain(extended.map(Extended))
        .chain([Allocate { alignment: 1 }, ThreadAddress(Symbol::new(0))])
        .chain([Fence, Barrier, IsConstant, Escape, SaveStack, RestoreStack])
        .chain([StartVariadic, FrameAddress, Prefetch, Trap])
}
