//! Random constants of any type, and the code that recognizes them.

use fastrand::Rng;

use super::types::{Precision, Scalar, Type, pick};
use crate::random::code::{Code, code};

pub struct Value {
    ty: Type,
    /// Each scalar in it that has a value: its path, such as `.m1[2]`, and a constant.
    scalars: Vec<(String, String)>,
}

impl Value {
    pub fn random(random: &mut Rng, ty: &Type) -> Self {
        let mut value = Self { ty: ty.clone(), scalars: Vec::new() };
        value.fill(random, ty, String::new());
        value
    }

    fn fill(&mut self, random: &mut Rng, ty: &Type, path: String) {
        match ty {
            Type::Scalar(scalar) => self.scalars.push((path, constant(random, *scalar))),
            Type::Array(element, length) => {
                (0..*length)
                    .for_each(|index| self.fill(random, element, format!("{path}[{index}]")));
            }
            Type::Record(record) => {
                let one = [pick(random, &record.members)];
                for member in if record.is_union { &one } else { &record.members[..] } {
                    self.fill(random, &member.ty, format!("{path}.{}", member.name));
                }
            }
        }
    }

    pub fn initializer(&self) -> Code {
        let designated =
            self.scalars.iter().map(|(path, constant)| code!("{} = {}", path, constant));
        match self.ty {
            Type::Scalar(_) => code!("{}", self.scalars[0].1),
            _ => code!("{ {} }", Code::list(designated)),
        }
    }

    pub fn expression(&self) -> Code {
        code!("({}){}", self.ty.name(), self.initializer())
    }

    /// Statements that check that the variable has this value.
    pub fn check(&self, variable: &str) -> Code {
        let check = |(path, constant): &(String, String)| {
            code!("CHECK({}{} == {});\n", variable, path, constant).optional()
        };
        self.scalars.iter().map(check).collect::<Code>().optional()
    }
}

fn constant(random: &mut Rng, scalar: Scalar) -> String {
    match scalar {
        Scalar::Integer { bits, is_signed, .. } => {
            let magnitude =
                random.u128(..).checked_shr(128 - bits + u32::from(is_signed)).unwrap_or(0);
            let (high, low) = (magnitude >> 64, magnitude as u64);
            let (wide, suffix) =
                if is_signed { ("__int128", "L") } else { ("unsigned __int128", "uL") };
            let natural = match bits {
                ..=64 => format!("{low:#x}{suffix}"),
                _ => format!("(({wide}){high:#x} << 64 | {low:#x}uL)"),
            };
            if is_signed && random.bool() { format!("~{natural}") } else { natural }
        }
        Scalar::Real(precision) => real(random, precision),
        Scalar::Complex(precision) => {
            format!("({} + {}i)", real(random, precision), real(random, precision))
        }
        Scalar::Pointer => format!("(void *){:#x}uL", random.u64(..)),
    }
}

/// A literal that needs every bit of the precision, and no more.
fn real(random: &mut Rng, precision: Precision) -> String {
    let (digits, suffix) = [(24, "f"), (53, ""), (64, "L")][precision as usize];
    let significand = random.u64(..) >> (64 - digits) | 1;
    format!("{}{significand:#x}p{}{suffix}", pick(random, &["", "-"]), random.i8(-70..20))
}
