//! Machine instructions as data: a mnemonic and its operands. They are generic over what a
//! register is, so that the dumps of ERTL can show them too.

use super::reference::Reference;
use crate::base::ir::{Condition, Index, Precision, Size, Symbol};

#[derive(Clone, Copy, Debug)]
pub struct Instruction<R> {
    pub mnemonic: Mnemonic,
    pub suffix: Suffix,
    /// In AT&T's order, with the destination last.
    pub operands: [Option<Operand<R>>; 3],
}

macro_rules! mnemonics {
    ($($mnemonic:ident $name:literal)*) => {
        /// An instruction's name without its suffix. A prefix counts as an instruction.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Mnemonic { $($mnemonic,)* }

        impl Mnemonic {
            pub fn stem(self) -> &'static str {
                match self { $(Mnemonic::$mnemonic => $name,)* }
            }
        }
    };
}

mnemonics! {
    // Moves. The suffix of an extension is the size of its result.
    Mov "mov" Movabs "movabs" Lea "lea" Push "push" Pop "pop" Movs "movs" Cmov "cmov"
    Movsb "movsb" Movsw "movsw" Movsl "movsl" Movzb "movzb" Movzw "movzw" Cltd "cltd" Cqto "cqto"
    // Arithmetic. With a precision as the suffix, these are SSE's.
    Add "add" Sub "sub" Adc "adc" Sbb "sbb" Mul "mul" Div "div" Imul "imul" Idiv "idiv" Neg "neg"
    And "and" Or "or" Xor "xor" Not "not" Shl "shl" Shr "shr" Sar "sar" Rol "rol" Shrd "shrd"
    Shlx "shlx" Shrx "shrx" Sarx "sarx"
    Lzcnt "lzcnt" Bsr "bsr" Tzcnt "tzcnt" Popcnt "popcnt" Bswap "bswap"
    // Tests and jumps.
    Cmp "cmp" Test "test" Bt "bt" Set "set" Setp "setp" Setnp "setnp"
    J "j" Jmp "jmp" Call "call" Ret "ret" Ud2 "ud2"
    // Shared memory.
    Xchg "xchg" Xadd "xadd" Cmpxchg "cmpxchg" Mfence "mfence" Prefetch "prefetcht0"
    // Prefixes. The assembler warns of a `data16` that has no effect, so that one is a number.
    Lock "lock" Rep "rep" Data16 ".byte   0x66" Rex64 "rex64"
    // SSE.
    Movaps "movaps" Movd "movd" Movq "movq" Andps "andps" Xorps "xorps" Sqrt "sqrt"
    Comi "comi" Ucomi "ucomi" Cmpeq "cmpeq" Cmpneq "cmpneq" Cmpunord "cmpunord"
    Cvtsi2ss "cvtsi2ss" Cvtsi2sd "cvtsi2sd" Cvttss2si "cvttss2si" Cvttsd2si "cvttsd2si"
    Cvtss2sd "cvtss2sd" Cvtsd2ss "cvtsd2ss"
    // SSE's packed instructions, where they differ from those above.
    Movups "movups" Min "min" Max "max" Andn "andn" Cmplt "cmplt" Cmple "cmple" Shuf "shuf"
    Unpckl "unpckl" Unpckh "unpckh" Movmsk "movmsk" Cvtdq2ps "cvtdq2ps" Cvtdq2pd "cvtdq2pd"
    Cvttps2dq "cvttps2dq" Cvttpd2dq "cvttpd2dq" Cvtps2dq "cvtps2dq" Cvtpd2dq "cvtpd2dq"
    Cvtpd2ps "cvtpd2ps" Cvtps2pd "cvtps2pd"
    Padd "padd" Padds "padds" Paddus "paddus" Psub "psub" Psubs "psubs" Psubus "psubus"
    Pmull "pmull" Pmulh "pmulh" Pmulhu "pmulhu" Pmuludq "pmuludq" Pmaddwd "pmaddwd" Pavg "pavg"
    Pmins "pmins" Pminu "pminu" Pmaxs "pmaxs" Pmaxu "pmaxu" Psadbw "psadbw" Pmovmskb "pmovmskb"
    Pand "pand" Pandn "pandn" Por "por" Pxor "pxor" Pcmpeq "pcmpeq" Pcmpgt "pcmpgt"
    Psll "psll" Psrl "psrl" Psra "psra" Pshufd "pshufd" Pshuflw "pshuflw" Pshufhw "pshufhw"
    Punpckl "punpckl" Punpckh "punpckh" Packss "packss" Packus "packus"
    // The x87.
    Flds "flds" Fldl "fldl" Fldt "fldt" Fildq "fildq" Fldcw "fldcw" Fnstcw "fnstcw"
    Fstp "fstp" Fstps "fstps" Fstpl "fstpl" Fstpt "fstpt" Fistpq "fistpq"
    Faddp "faddp" Fsubp "fsubp" Fmulp "fmulp" Fdivp "fdivp" Fcomip "fcomip" Fucomip "fucomip"
}

/// What picks one instruction from the family that a mnemonic names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Suffix {
    None,
    Size(Size),
    Scalar(Precision),
    Packed(Precision),
    Lanes(Size),
    /// The size of the operands' lanes, and of the result's.
    Resized(Size, Size),
    Condition(Condition),
}

#[derive(Clone, Copy, Debug)]
pub enum Operand<R> {
    /// The low bytes of a register.
    Register(R, Size),
    /// The x87's register this far below the top of its stack.
    Stacked(u8),
    Immediate(i64),
    /// As an immediate, a thread-local object's distance from the thread pointer.
    ThreadOffset(Symbol),
    Memory(Memory<R>),
    /// Where a direct jump or call goes.
    Target(Reference),
}

#[derive(Clone, Copy, Debug)]
pub struct Memory<R> {
    pub base: Base<R>,
    pub index: Option<Index<R>>,
    pub offset: i32,
}

#[derive(Clone, Copy, Debug)]
pub enum Base<R> {
    Register(R),
    /// Reached by its distance from the instruction.
    Relative(Reference),
    /// The thread pointer, which is the base of the segment `%fs`.
    Thread,
}

impl<R> Operand<R> {
    pub const fn quad(register: R) -> Operand<R> {
        Operand::Register(register, Size::Quad)
    }

    pub const fn at(register: R, offset: i32) -> Operand<R> {
        Operand::Memory(Memory { base: Base::Register(register), index: None, offset })
    }

    pub const fn in_thread(offset: i32) -> Operand<R> {
        Operand::Memory(Memory { base: Base::Thread, index: None, offset })
    }

    pub fn relative(reference: impl Into<Reference>) -> Operand<R> {
        Operand::Memory(Memory { base: Base::Relative(reference.into()), index: None, offset: 0 })
    }
}

/// Takes instructions, one after another.
pub trait Sink<R> {
    fn push(&mut self, instruction: Instruction<R>);

    #[inline]
    fn emit<const COUNT: usize>(
        &mut self,
        mnemonic: Mnemonic,
        suffix: impl Into<Suffix>,
        operands: [Operand<R>; COUNT],
    ) {
        let mut operands = operands.into_iter();
        let operands = [operands.next(), operands.next(), operands.next()];
        self.push(Instruction { mnemonic, suffix: suffix.into(), operands });
    }

    /// For an instruction that has no suffix.
    #[inline]
    fn plain<const COUNT: usize>(&mut self, mnemonic: Mnemonic, operands: [Operand<R>; COUNT]) {
        self.emit(mnemonic, Suffix::None, operands);
    }
}

impl From<Size> for Suffix {
    fn from(size: Size) -> Suffix {
        Suffix::Size(size)
    }
}

impl From<Precision> for Suffix {
    fn from(precision: Precision) -> Suffix {
        Suffix::Scalar(precision)
    }
}

impl From<Condition> for Suffix {
    fn from(condition: Condition) -> Suffix {
        Suffix::Condition(condition)
    }
}
