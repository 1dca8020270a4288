//! Register classes. Values of different classes never compete for a register, so each class is
//! allocated by itself, and its analyses do not see the other's values.

use crate::back::ertl::{Function, Temporary};
use crate::back::x86::{Register, RegisterClass};

#[inline]
pub fn class_of(function: &Function, temporary: Temporary) -> RegisterClass {
    match temporary.machine() {
        Some(register) => register.class(),
        None => function.temporaries[temporary].type_.into(),
    }
}

/// The classes to allocate. The general one comes last, so that any spill code may draw on it.
pub fn classes_of(function: &Function) -> &'static [RegisterClass] {
    let mut pseudos = function.temporaries.iter().skip(Register::COUNT);
    if pseudos.any(|pseudo| RegisterClass::from(pseudo.type_) == RegisterClass::Sse) {
        &[RegisterClass::Sse, RegisterClass::General]
    } else {
        &[RegisterClass::General]
    }
}
