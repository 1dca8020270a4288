//! The registers that inline assembly can name, and the choice of one for each operand.

use std::ops::{BitAnd, BitOr, Sub};

/// 0 to 15 are the general registers in the order of their encoding, and 16 to 31 the SSE ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Register(pub u8);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Registers(pub u32);

const STEMS: [&str; 8] = ["ax", "cx", "dx", "bx", "sp", "bp", "si", "di"];

impl Register {
    pub const FRAME_POINTER: Register = Register(5);
    const STACK_POINTER: Register = Register(4);

    /// By any of its names, with or without `%`.
    pub fn named(name: &str) -> Option<Register> {
        let name = name.trim_start_matches('%');
        (0..32).map(Register).find(|register| {
            [1, 2, 4, 8, 32, 64].iter().any(|&size| register.name(size) == name)
                || register.high_byte().is_some_and(|high| high == name)
        })
    }

    /// The name of its part that holds `size` bytes.
    pub fn name(self, size: u32) -> String {
        let number = self.0;
        match (STEMS.get(usize::from(number)), size) {
            (None, 32) if self.is_sse() => format!("ymm{}", number - 16),
            (None, 64) if self.is_sse() => format!("zmm{}", number - 16),
            (None, _) if self.is_sse() => format!("xmm{}", number - 16),
            (None, 1) => format!("r{number}b"),
            (None, 2) => format!("r{number}w"),
            (None, 4) => format!("r{number}d"),
            (None, _) => format!("r{number}"),
            (Some(stem), 1) => format!("{}l", stem.trim_end_matches('x')),
            (Some(stem), 2) => (*stem).into(),
            (Some(stem), 4) => format!("e{stem}"),
            (Some(stem), _) => format!("r{stem}"),
        }
    }

    pub(super) fn high_byte(self) -> Option<&'static str> {
        ["ah", "ch", "dh", "bh"].get(usize::from(self.0)).copied()
    }

    pub fn is_sse(self) -> bool {
        self.0 >= 16
    }
}

impl Registers {
    pub const NONE: Registers = Registers(0);
    /// Without the stack and frame pointers, which never hold an operand.
    pub const GENERAL: Registers = Registers(0xffcf);
    pub const SSE: Registers = Registers(0xffff_0000);

    /// Those that can hold a value of this many bytes.
    pub fn holding(size: u32) -> Registers {
        match size {
            1 | 2 => Registers::GENERAL,
            4 | 8 => Registers::GENERAL | Registers::SSE,
            16 => Registers::SSE,
            _ => Registers::NONE,
        }
    }

    pub fn is_empty(self) -> bool {
        self == Registers::NONE
    }

    /// The cheapest to use: one that a function need not preserve, if there is one.
    pub fn best(self) -> Option<Register> {
        const PRESERVED: Registers = Registers(0xf008);
        let set = [self - PRESERVED, self].into_iter().find(|set| !set.is_empty())?;
        Some(Register(set.0.trailing_zeros() as u8))
    }
}

impl From<Register> for Registers {
    fn from(register: Register) -> Registers {
        Registers(1 << register.0)
    }
}

impl BitOr for Registers {
    type Output = Registers;

    fn bitor(self, other: Registers) -> Registers {
        Registers(self.0 | other.0)
    }
}

impl BitAnd for Registers {
    type Output = Registers;

    fn bitand(self, other: Registers) -> Registers {
        Registers(self.0 & other.0)
    }
}

impl Sub for Registers {
    type Output = Registers;

    fn sub(self, other: Registers) -> Registers {
        Registers(self.0 & !other.0)
    }
}

/// What an entry of the clobber list takes from the compiler. No value is ever kept in the flags,
/// in the x87's and MMX's registers, or in those that only AVX-512 has.
pub fn clobbered_by(name: &str) -> Result<Registers, String> {
    let plain = name.trim_start_matches('%');
    let family = plain.trim_end_matches(|c: char| c.is_ascii_digit() || "()".contains(c));
    match Register::named(plain) {
        Some(Register::STACK_POINTER) => Err("`asm` must leave the stack pointer as it was".into()),
        Some(register) => Ok(register.into()),
        None if matches!(plain, "cc" | "flags" | "dirflag" | "fpsr" | "fpcr") => {
            Ok(Registers::NONE)
        }
        None if matches!(family, "st" | "mm" | "xmm" | "ymm" | "zmm" | "k") => Ok(Registers::NONE),
        None => Err(format!("there is no register `{name}`")),
    }
}

/// An operand's need for a register, when the assembly starts, when it ends, or throughout.
#[derive(Clone, Copy)]
pub struct Demand {
    pub allowed: Registers,
    pub at_entry: bool,
    pub at_exit: bool,
}

/// Gives each demand a register, the choosiest first. An input and an output share one only if
/// they must.
pub fn assign(demands: &[Demand], clobbers: Registers) -> Option<Vec<Register>> {
    let mut order: Vec<_> = demands.iter().enumerate().collect();
    order.sort_by_key(|(_, demand)| {
        (demand.allowed.0.count_ones(), demand.at_entry != demand.at_exit)
    });
    let (mut at_entry, mut at_exit) = (clobbers, clobbers);
    let mut chosen = vec![Register(0); demands.len()];
    for (index, demand) in order {
        let taken_if = |is_needed, taken| if is_needed { taken } else { Registers::NONE };
        let free = demand.allowed
            - taken_if(demand.at_entry, at_entry)
            - taken_if(demand.at_exit, at_exit);
        let register = (free - at_entry - at_exit).best().or(free.best())?;
        at_entry = at_entry | taken_if(demand.at_entry, register.into());
        at_exit = at_exit | taken_if(demand.at_exit, register.into());
        chosen[index] = register;
    }
    Some(chosen)
}
