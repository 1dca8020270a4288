//! Constraints such as `"=&r"` and `"rm,0"`: where an operand of inline assembly may be.

use std::ops::RangeInclusive;

use super::registers::Registers;

pub struct Constraint {
    pub direction: Direction,
    /// What the commas separate. All operands take their alternatives from the same position.
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    In,
    /// `=`
    Out,
    /// `+`
    InOut,
}

#[derive(Default)]
pub struct Alternative {
    pub registers: Registers,
    pub allows_memory: bool,
    /// Whether it may be the address of a function or a static object, as a constant.
    pub allows_symbol: bool,
    pub integers: Vec<RangeInclusive<i64>>,
    /// `&`: the output is written before every input has been read.
    pub is_early_clobber: bool,
    /// The number or `[name]` of the output whose place this input shares.
    pub tied_to: Option<String>,
    /// `=@ccz`: the output is whether this condition holds of the flags.
    pub flag: Option<String>,
}

const CONDITIONS: &str = "a ae b be c e g ge l le o p s z";

impl Constraint {
    pub fn parse(text: &str) -> Result<Constraint, String> {
        let direction = match text {
            _ if text.contains('+') => Direction::InOut,
            _ if text.contains('=') => Direction::Out,
            _ => Direction::In,
        };
        let alternatives = text.split(',').map(Alternative::parse).collect::<Result<_, _>>()?;
        Ok(Constraint { direction, alternatives })
    }
}

impl Alternative {
    fn parse(text: &str) -> Result<Alternative, String> {
        let mut alternative = Alternative::default();
        if let Some(condition) = text.strip_prefix("=@cc") {
            let positive = condition.strip_prefix('n').unwrap_or(condition);
            if !CONDITIONS.split(' ').any(|known| known == positive) {
                return Err(format!("there is no condition `{condition}`"));
            }
            let flag = Some(condition.into());
            return Ok(Alternative { registers: Registers::GENERAL, flag, ..alternative });
        }
        let mut rest = text;
        while let Some(letter) = rest.chars().next() {
            let length = match letter {
                '[' => rest.find(']').ok_or("this `[` has no `]`")? + 1,
                '0'..='9' => rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len()),
                _ => letter.len_utf8(),
            };
            match letter {
                '[' | '0'..='9' => alternative.tied_to = Some(rest[..length].into()),
                _ => alternative.allow(letter)?,
            }
            rest = &rest[length..];
        }
        Ok(alternative)
    }

    fn allow(&mut self, letter: char) -> Result<(), String> {
        if let Some(registers) = registers(letter) {
            self.registers = self.registers | registers;
            return Ok(());
        }
        match letter {
            // Besides the direction, these only guide gcc's choice.
            '=' | '+' | '%' | '?' | '!' | '*' | '^' | '$' | ' ' => {}
            '&' => self.is_early_clobber = true,
            'm' | 'o' | 'V' => self.allows_memory = true,
            's' => self.allows_symbol = true,
            'i' => "ns".chars().try_for_each(|letter| self.allow(letter))?,
            'g' => "rmi".chars().try_for_each(|letter| self.allow(letter))?,
            'X' => "gx".chars().try_for_each(|letter| self.allow(letter))?,
            'n' => self.integers.push(i64::MIN..=i64::MAX),
            'e' => self.integers.push(i32::MIN.into()..=i32::MAX.into()),
            'Z' => self.integers.push(0..=u32::MAX.into()),
            'I' => self.integers.push(0..=31),
            'J' => self.integers.push(0..=63),
            'K' => self.integers.push(-128..=127),
            'L' => self.integers.extend([0xff, 0xffff, 0xffff_ffff].map(|mask| mask..=mask)),
            'M' => self.integers.push(0..=3),
            'N' => self.integers.push(0..=255),
            'O' => self.integers.push(0..=127),
            'f' | 't' | 'u' | 'y' => {
                return Err(format!(
                    "the constraint `{letter}` is not supported: reach the x87 and MMX registers through `m`"
                ));
            }
            _ => return Err(format!("the constraint `{letter}` is not supported")),
        }
        Ok(())
    }
}

fn registers(letter: char) -> Option<Registers> {
    Some(match letter {
        'r' | 'q' | 'l' | 'p' => Registers::GENERAL,
        'R' => Registers(0b1100_1111),
        'Q' => Registers(0b1111),
        'A' => Registers(0b101),
        'a' => Registers(1),
        'c' => Registers(1 << 1),
        'd' => Registers(1 << 2),
        'b' => Registers(1 << 3),
        'S' => Registers(1 << 6),
        'D' => Registers(1 << 7),
        'x' | 'v' => Registers::SSE,
        _ => return None,
    })
}
