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
        _ => value,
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
    /// The high halves of the vectors, in the machine's registers and then in the pseudo-registers.
    high_halves: Vec<i64>,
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
            high_halves: vec![0; Register::COUNT],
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
            self.high_halves.resize(Register::COUNT + pseudos.end, 0);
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

    pub fn get_vector(&self, register: impl Into<Temporary>) -> Step<u128> {
        let temporary = register.into();
        let high = self.high_halves[self.high_index(temporary)];
        Ok((high as u128) << 64 | u128::from(self.get(temporary)? as u64))
    }

    pub fn set_vector(&mut self, register: impl Into<Temporary>, width: Width, value: u128) {
        let temporary = register.into();
        let index = self.high_index(temporary);
        self.high_halves[index] = (value >> 64) as i64;
        self.set(temporary, width, value as i64);
    }

    fn high_index(&self, temporary: Temporary) -> usize {
        temporary.index() + if temporary.is_pseudo() { self.base } else { 0 }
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
