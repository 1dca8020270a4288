//! The System V calling convention, and the registers that the allocator may hand out.

use std::ops::RangeInclusive;

use super::register::Register::{self, *};
use super::register::{RegisterClass, RegisterSet};
use crate::base::ir::{Parameter, Signature, ValueType};
pub use crate::base::machine::PAGE;
use crate::base::machine::convention::{ArgumentSpace, Location, va_list};

/// Further arguments go on the stack, a word each.
pub const ARGUMENTS: [Register; 6] = [Rdi, Rsi, Rdx, Rcx, R8, R9];
pub const SSE_ARGUMENTS: [Register; 8] = [Xmm0, Xmm1, Xmm2, Xmm3, Xmm4, Xmm5, Xmm6, Xmm7];
pub const RESULT: Register = Rax;
/// Each result takes the next register of its class.
pub const RESULTS: [Register; 2] = [RESULT, Rdx];
pub const SSE_RESULTS: [Register; 2] = [Xmm0, Xmm1];
/// Tells a variadic function how many vector registers hold arguments.
pub const VECTOR_COUNT: Register = Rax;
pub const FRAME_POINTER: Register = Rbp;

pub const CALLER_SAVED: RegisterSet = RegisterSet::of(&[Rax, Rcx, Rdx, Rsi, Rdi, R8, R9, R10, R11])
    .union(RegisterClass::Sse.registers());
pub const CALLEE_SAVED: RegisterSet = RegisterSet::of(&[Rbx, Rbp, R12, R13, R14, R15]);

pub const WORD: u32 = 8;
/// The stack pointer is a multiple of this at every call.
pub const STACK_ALIGNMENT: u32 = 16;
/// The bytes below the stack pointer that signal handlers leave alone.
pub const RED_ZONE: u32 = 128;

/// Each parameter, with the place of its argument.
pub fn locate_arguments(signature: &Signature) -> impl Iterator<Item = (Parameter, Location)> {
    let mut space = ArgumentSpace::default();
    signature.parameters.iter().map(move |&parameter| (parameter, space.place(parameter)))
}

pub fn argument_register(location: Location) -> Option<Register> {
    match location {
        Location::Integer(number) => Some(ARGUMENTS[usize::from(number)]),
        Location::Float(number) => Some(SSE_ARGUMENTS[usize::from(number)]),
        Location::Stack(_) | Location::Nowhere => None,
    }
}

/// Each result's type, with its register.
pub fn locate_results(signature: &Signature) -> impl Iterator<Item = (ValueType, Register)> {
    let (mut general, mut sse) = (RESULTS.into_iter(), SSE_RESULTS.into_iter());
    signature.results.iter().map(move |&type_| {
        let register = if type_.is_integer() { general.next() } else { sse.next() };
        (type_, register.expect("a function has at most two results"))
    })
}

/// Each argument register, with its offset in a `va_list`'s save area.
pub fn save_area() -> impl Iterator<Item = (Register, u32)> {
    let general = ARGUMENTS.into_iter().zip((0..).step_by(WORD as usize));
    let sse_offsets = (va_list::INTEGERS_END..).step_by(va_list::FLOAT_STRIDE as usize);
    general.chain(SSE_ARGUMENTS.into_iter().zip(sse_offsets))
}

/// How many registers colouring can work with. Division and shifts need the first three.
pub const REGISTER_COUNTS: RangeInclusive<usize> = 3..=ALLOCATABLE.len();

/// `--registers=K` keeps the first K, so callee-saved ones are mixed in early.
const ALLOCATABLE: [Register; 15] =
    [Rax, Rdx, Rcx, Rbx, Rsi, Rdi, R12, R8, R9, R13, R10, R11, R14, R15, Rbp];

/// The registers to colour with, cheapest first: a callee-saved one costs a push and a pop.
pub fn palette(
    class: RegisterClass,
    count: Option<usize>,
    keeps_frame_pointer: bool,
) -> Vec<Register> {
    let mut palette = match class {
        RegisterClass::General => ALLOCATABLE.to_vec(),
        RegisterClass::Sse => class.registers().iter().collect(),
    };
    palette.truncate(count.unwrap_or(palette.len()));
    palette.retain(|&register| !(keeps_frame_pointer && register == FRAME_POINTER));
    palette.sort_by_key(|&register| CALLEE_SAVED.contains(register));
    palette
}
