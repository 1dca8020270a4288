//! The table of opcodes.

use crate::back::x86::instruction::{Mnemonic, Suffix};
use crate::base::ir::{Condition, Precision};

/// The bytes in the manual's order, with any mandatory prefix first: `0x66_0f_fe` is `paddd`.
/// That of an instruction with a size is for 32 bits.
pub type Opcode = u32;

/// The manual's `/0` to `/7`, which extends the opcode where no register takes that field.
pub type Digit = u8;

/// Where an instruction's operands go. They are listed in AT&T's order, and a *place* is a register
/// or memory.
#[derive(Clone, Copy)]
pub enum Form {
    /// No operand.
    Bare(Opcode),
    /// `place`, perhaps after an immediate byte.
    Unary(Opcode, Digit),
    /// `place, register`, likewise.
    Load(Opcode),
    /// The same, with an immediate byte that the mnemonic implies.
    Predicate(Opcode, u8),
    /// `register, place`, likewise.
    Store(Opcode),
    /// The second opcode is for a destination in memory.
    LoadOrStore(Opcode, Opcode),
    /// The second opcode is for a destination that is no SSE register.
    BetweenClasses(Opcode, Opcode),
    /// A register, or the depth of one of the x87's, which is added to the opcode.
    InOpcode(Opcode),
    /// The opcode for a target, and the digit for a pointer.
    Branch(Opcode, Digit),
    /// The opcode for a count in a vector, and the opcode and digit for an immediate one.
    VectorShift(Opcode, Opcode, Digit),
    /// `register, place, register`, with a VEX prefix.
    ThreeOperands(Opcode),

    /// Each of these families has opcodes of its own for immediates.
    Arithmetic(Digit),
    Shift(Digit),
    Move,
    MoveWide,
    Test,
    SignedMultiply,
}

#[rustfmt::skip]
#[expect(clippy::mistyped_literal_suffixes, reason = "the `_64` of `pcmpgtb` is a byte")]
pub fn form(mnemonic: Mnemonic, suffix: Suffix) -> Form {
    use Form::{Arithmetic, Bare, Branch, InOpcode, Load, LoadOrStore, Store, Unary};
    use Mnemonic::*;
    let is_sse = matches!(suffix, Suffix::Scalar(_) | Suffix::Packed(_));
    let floats = |opcode: Opcode| Load(float_prefix(suffix) << 16 | opcode);
    let by_lane = |opcodes: &[Opcode]| Load(opcodes[lane_index(suffix)]);
    let vector_shift = |base: Opcode, digit| match lane_index(suffix) as Opcode {
        4 => Unary(0x66_0f_73, digit + 1),
        lane => Form::VectorShift(base + lane, 0x66_0f_70 + lane, digit),
    };
    let comparison = |number| Form::Predicate(float_prefix(suffix) << 16 | 0x0f_c2, number);
    match mnemonic {
        Mov if is_sse => {
            let load = float_prefix(suffix) << 16 | 0x0f_10;
            LoadOrStore(load, load + 1)
        }
        Add if is_sse => floats(0x0f_58),
        Sub if is_sse => floats(0x0f_5c),
        Mul if is_sse => floats(0x0f_59),
        Div if is_sse => floats(0x0f_5e),
        And if is_sse => floats(0x0f_54),
        Or if is_sse  => floats(0x0f_56),
        Xor if is_sse => floats(0x0f_57),

        Mov    => Form::Move,
        Movabs => Form::MoveWide,
        Lea    => Load(0x8d),
        Push   => InOpcode(0x50),
        Pop    => InOpcode(0x58),
        Movs   => Bare(0xa5),
        Cmov   => Load(0x0f_40 + condition_code(suffix)),
        Movsb  => Load(0x0f_be),
        Movsw  => Load(0x0f_bf),
        Movsl  => Load(0x63),
        Movzb  => Load(0x0f_b6),
        Movzw  => Load(0x0f_b7),
        Cltd | Cqto => Bare(0x99),

        Add    => Arithmetic(0),
        Or     => Arithmetic(1),
        And    => Arithmetic(4),
        Adc    => Arithmetic(2),
        Sbb    => Arithmetic(3),
        Sub    => Arithmetic(5),
        Xor    => Arithmetic(6),
        Cmp    => Arithmetic(7),
        Not    => Unary(0xf7, 2),
        Neg    => Unary(0xf7, 3),
        Mul    => Unary(0xf7, 4),
        Imul   => Form::SignedMultiply,
        Div    => Unary(0xf7, 6),
        Idiv   => Unary(0xf7, 7),
        Rol    => Form::Shift(0),
        Shl    => Form::Shift(4),
        Shr    => Form::Shift(5),
        Sar    => Form::Shift(7),
        Shrd   => Store(0x0f_ac),
        Shlx   => Form::ThreeOperands(0x66_0f_38_f7),
        Shrx   => Form::ThreeOperands(0xf2_0f_38_f7),
        Sarx   => Form::ThreeOperands(0xf3_0f_38_f7),
        Lzcnt  => Load(0xf3_0f_bd),
        Bsr    => Load(0x0f_bd),
        Tzcnt  => Load(0xf3_0f_bc),
        Popcnt => Load(0xf3_0f_b8),
        Bswap  => InOpcode(0x0f_c8),

        Test  => Form::Test,
        Bt    => Store(0x0f_a3),
        Set   => Unary(0x0f_90 + condition_code(suffix), 0),
        Setp  => Unary(0x0f_9a, 0),
        Setnp => Unary(0x0f_9b, 0),
        J     => Branch(0x0f_80 + condition_code(suffix), 0),
        Jmp   => Branch(0xe9, 4),
        Call  => Branch(0xe8, 2),
        Ret   => Bare(0xc3),
        Ud2   => Bare(0x0f_0b),

        Xchg     => Store(0x87),
        Xadd     => Store(0x0f_c1),
        Cmpxchg  => Store(0x0f_b1),
        Mfence   => Bare(0x0f_ae_f0),
        Prefetch => Unary(0x0f_18, 1),

        Lock   => Bare(0xf0),
        Rep    => Bare(0xf3),
        Data16 => Bare(0x66),
        Rex64  => Bare(0x48),

        Movaps      => LoadOrStore(0x0f_28, 0x0f_29),
        Movups      => LoadOrStore(0x0f_10, 0x0f_11),
        Movd | Movq => Form::BetweenClasses(0x66_0f_6e, 0x66_0f_7e),
        Andps       => Load(0x0f_54),
        Xorps       => Load(0x0f_57),
        Comi if suffix == Suffix::Scalar(Precision::Single) => Load(0x0f_2f),
        Comi        => Load(0x66_0f_2f),
        Ucomi if suffix == Suffix::Scalar(Precision::Single) => Load(0x0f_2e),
        Ucomi       => Load(0x66_0f_2e),
        Sqrt        => floats(0x0f_51),
        Min         => floats(0x0f_5d),
        Max         => floats(0x0f_5f),
        Andn        => floats(0x0f_55),
        Shuf        => floats(0x0f_c6),
        Unpckl      => floats(0x0f_14),
        Unpckh      => floats(0x0f_15),
        Movmsk      => floats(0x0f_50),
        Cmpeq       => comparison(0),
        Cmplt       => comparison(1),
        Cmple       => comparison(2),
        Cmpunord    => comparison(3),
        Cmpneq      => comparison(4),

        Cvtsi2ss  => Load(0xf3_0f_2a),
        Cvtsi2sd  => Load(0xf2_0f_2a),
        Cvttss2si => Load(0xf3_0f_2c),
        Cvttsd2si => Load(0xf2_0f_2c),
        Cvtss2sd  => Load(0xf3_0f_5a),
        Cvtsd2ss  => Load(0xf2_0f_5a),
        Cvtps2pd  => Load(0x0f_5a),
        Cvtpd2ps  => Load(0x66_0f_5a),
        Cvtdq2ps  => Load(0x0f_5b),
        Cvtps2dq  => Load(0x66_0f_5b),
        Cvttps2dq => Load(0xf3_0f_5b),
        Cvtdq2pd  => Load(0xf3_0f_e6),
        Cvtpd2dq  => Load(0xf2_0f_e6),
        Cvttpd2dq => Load(0x66_0f_e6),

        // For lanes of 8, 16, 32 and 64 bits, as far as the machine has them.
        Padd    => by_lane(&[0x66_0f_fc, 0x66_0f_fd, 0x66_0f_fe, 0x66_0f_d4]),
        Psub    => by_lane(&[0x66_0f_f8, 0x66_0f_f9, 0x66_0f_fa, 0x66_0f_fb]),
        Padds   => by_lane(&[0x66_0f_ec, 0x66_0f_ed]),
        Paddus  => by_lane(&[0x66_0f_dc, 0x66_0f_dd]),
        Psubs   => by_lane(&[0x66_0f_e8, 0x66_0f_e9]),
        Psubus  => by_lane(&[0x66_0f_d8, 0x66_0f_d9]),
        Pavg    => by_lane(&[0x66_0f_e0, 0x66_0f_e3]),
        Pmins   => by_lane(&[0x66_0f_38_38, 0x66_0f_ea, 0x66_0f_38_39]),
        Pminu   => by_lane(&[0x66_0f_da, 0x66_0f_38_3a, 0x66_0f_38_3b]),
        Pmaxs   => by_lane(&[0x66_0f_38_3c, 0x66_0f_ee, 0x66_0f_38_3d]),
        Pmaxu   => by_lane(&[0x66_0f_de, 0x66_0f_38_3e, 0x66_0f_38_3f]),
        Pcmpeq  => by_lane(&[0x66_0f_74, 0x66_0f_75, 0x66_0f_76, 0x66_0f_38_29]),
        Pcmpgt  => by_lane(&[0x66_0f_64, 0x66_0f_65, 0x66_0f_66, 0x66_0f_38_37]),
        Punpckl => by_lane(&[0x66_0f_60, 0x66_0f_61, 0x66_0f_62, 0x66_0f_6c]),
        Punpckh => by_lane(&[0x66_0f_68, 0x66_0f_69, 0x66_0f_6a, 0x66_0f_6d]),
        // These start at 16 bits.
        Pmull   => Load([0x66_0f_d5, 0x66_0f_38_40][lane_index(suffix) - 1]),
        Packss  => Load([0x66_0f_63, 0x66_0f_6b][lane_index(suffix) - 1]),
        Packus  => Load([0x66_0f_67, 0x66_0f_38_2b][lane_index(suffix) - 1]),
        Psll    => vector_shift(0x66_0f_f0, 6),
        Psrl    => vector_shift(0x66_0f_d0, 2),
        Psra    => vector_shift(0x66_0f_e0, 4),

        Pmulh    => Load(0x66_0f_e5),
        Pmulhu   => Load(0x66_0f_e4),
        Pmuludq  => Load(0x66_0f_f4),
        Pmaddwd  => Load(0x66_0f_f5),
        Psadbw   => Load(0x66_0f_f6),
        Pmovmskb => Load(0x66_0f_d7),
        Pand     => Load(0x66_0f_db),
        Pandn    => Load(0x66_0f_df),
        Por      => Load(0x66_0f_eb),
        Pxor     => Load(0x66_0f_ef),
        Pshufd   => Load(0x66_0f_70),
        Pshuflw  => Load(0xf2_0f_70),
        Pshufhw  => Load(0xf3_0f_70),

        Flds    => Unary(0xd9, 0),
        Fldl    => Unary(0xdd, 0),
        Fldt    => Unary(0xdb, 5),
        Fildq   => Unary(0xdf, 5),
        Fldcw   => Unary(0xd9, 5),
        Fnstcw  => Unary(0xd9, 7),
        Fstps   => Unary(0xd9, 3),
        Fstpl   => Unary(0xdd, 3),
        Fstpt   => Unary(0xdb, 7),
        Fistpq  => Unary(0xdf, 7),
        Fstp    => InOpcode(0xdd_d8),
        Faddp   => InOpcode(0xde_c0),
        Fmulp   => InOpcode(0xde_c8),
        // Intel calls these two `fsubrp` and `fdivrp`.
        Fsubp   => InOpcode(0xde_e0),
        Fdivp   => InOpcode(0xde_f0),
        Fcomip  => InOpcode(0xdf_f0),
        Fucomip => InOpcode(0xdf_e8),
    }
}

fn float_prefix(suffix: Suffix) -> Opcode {
    match suffix {
        Suffix::Packed(Precision::Single) => 0,
        Suffix::Packed(Precision::Double) => 0x66,
        Suffix::Scalar(Precision::Single) => 0xf3,
        Suffix::Scalar(Precision::Double) => 0xf2,
        _ => unreachable!("{suffix:?} is no precision"),
    }
}

/// From 0 for bytes to 4 for the whole vector.
fn lane_index(suffix: Suffix) -> usize {
    let (Suffix::Lanes(size) | Suffix::Resized(size, _)) = suffix else {
        unreachable!("{suffix:?} names no lanes")
    };
    size.bytes().ilog2() as usize
}

fn condition_code(suffix: Suffix) -> Opcode {
    let Suffix::Condition(condition) = suffix else { unreachable!("{suffix:?} is no condition") };
    match condition {
        Condition::Below => 0x2,
        Condition::AboveOrEqual => 0x3,
        Condition::Equal => 0x4,
        Condition::NotEqual => 0x5,
        Condition::BelowOrEqual => 0x6,
        Condition::Above => 0x7,
        Condition::Less => 0xc,
        Condition::GreaterOrEqual => 0xd,
        Condition::LessOrEqual => 0xe,
        Condition::Greater => 0xf,
    }
}
