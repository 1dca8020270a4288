//! The machine's registers and flags, and the pseudo-registers of every running function. Each
//! knows whether it holds a value.

use std::ops::Range;

use crate::back::ertl::Temporary;
use crate::back::x86::{Register, RegisterSet, abi};
use crate::base::ir::{Condition, Size, Width};
use crate::inspect::interp::process::MOST_PSEUDOS;
use crate::inspect::interp::stop::{Fault, Step, stack_overflow};
use crate::inspect::interp::value::LongDouble;

/// A value as a register or a spill slot may hold it: nothing is promised of the upper half of a
/// 32-bit value, so that half is made as unhelpful as it can be.
#[inline]
pub fn as_held(width: Width, value: i64) -> i64 {
    const RUBBISH: i64 = 0x5bad_f00d << 32;
    match width {
        Width::W32 => RUBBISH | Size::Long.zero_extend(value),
        Width::W64 => value,
    }
}

pub struct Registers {
    /// What the machine registers contain, whether or not that is a value.
    pub contents: [i64; Register::COUNT],
    pub occupied: RegisterSet,
    /// What the last comparison compared, sign-extended, while the flags tell of it.
    pub flags: Option<(i64, i64)>,
    /// The x87's stack, with its top last.
    pub extended: Vec<LongDouble>,
    pseudos: Vec<i64>,
    is_set: Vec<bool>,
    /// Where the running function's pseudo-registers start.
    pub base: usize,
}

impl Registers {
    pub fn new() -> Registers {
        Registers {
            // All different, so that it shows when two are mixed up.
            contents: Register::ALL.map(|register| as_held(Width::W32, register as i64)),
            occupied: abi::CALLEE_SAVED,
            flags: None,
            extended: Vec::new(),
            pseudos: Vec::new(),
            is_set: Vec::new(),
            base: 0,
        }
    }

    /// Gives a function that starts these pseudo-registers, none of them set.
    pub fn open(&mut self, pseudos: Range<usize>) -> Step {
        if pseudos.end > MOST_PSEUDOS {
            return stack_overflow();
        }
        if pseudos.end > self.pseudos.len() {
            self.pseudos.resize(pseudos.end, 0);
            self.is_set.resize(pseudos.end, false);
        }
        self.base = pseudos.start;
        self.is_set[pseudos].fill(false);
        Ok(())
    }

    #[inline]
    pub fn get(&self, register: impl Into<Temporary>) -> Step<i64> {
        let temporary = register.into();
        let value = match temporary.machine() {
            Some(register) => {
                self.occupied.contains(register).then_some(self.contents[register as usize])
            }
            None => self.is_set[self.index(temporary)].then(|| self.pseudos[self.index(temporary)]),
        };
        value.map_or_else(|| unset(temporary), Ok)
    }

    #[inline]
    pub fn set(&mut self, register: impl Into<Temporary>, width: Width, value: i64) {
        let (temporary, value) = (register.into(), as_held(width, value));
        if let Some(register) = temporary.machine() {
            self.contents[register as usize] = value;
            self.occupied |= register;
        } else {
            let index = self.index(temporary);
            (self.pseudos[index], self.is_set[index]) = (value, true);
        }
    }

    #[inline]
    fn index(&self, pseudo: Temporary) -> usize {
        self.base + pseudo.index() - Register::COUNT
    }

    /// Checks that each of the registers holds a value.
    pub fn expect(&self, registers: RegisterSet) -> Step {
        (registers - self.occupied).iter().next().map_or(Ok(()), |first| unset(first.into()))
    }

    pub fn destroy(&mut self, registers: RegisterSet) {
        self.occupied = self.occupied - registers;
    }

    #[inline]
    pub fn holds(&self, condition: Condition) -> Step<bool> {
        match self.flags {
            Some((left, right)) => Ok(condition.holds(left, right)),
            None => Fault::Miscompiled.stop("the flags are read, but hold no comparison"),
        }
    }
}

#[cold]
fn unset<T>(temporary: Temporary) -> Step<T> {
    let name = match temporary.machine() {
        Some(register) => register.name(Size::Quad).to_owned(),
        None => format!("pseudo-register {}", temporary.index() - Register::COUNT),
    };
    Fault::Miscompiled.stop(format!("{name} is read, but holds no value"))
}
