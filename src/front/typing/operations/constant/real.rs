//! Floating numbers in the target's three formats. The arithmetic is done in software, so that it
//! is rounded correctly, to nearest, whatever the host has.

use std::cmp::Ordering;
use std::fmt;

use rustc_apfloat::ieee::{Double, Single, X87DoubleExtended};
use rustc_apfloat::{Float, FloatConvert, Round};

use crate::front::typing::tree::BinaryOperator;
use crate::front::typing::types::Floating;

#[derive(Clone, Copy, Debug)]
pub struct Real {
    pub format: Floating,
    pub bits: u128,
}

/// Evaluates `$body` with `$F` standing for the software type of a format.
macro_rules! in_format {
    ($format:expr, $F:ident => $body:expr) => {
        match $format {
            Floating::Float => {
                type $F = Single;
                $body
            }
            Floating::Double => {
                type $F = Double;
                $body
            }
            Floating::LongDouble => {
                type $F = X87DoubleExtended;
                $body
            }
        }
    };
}

impl Real {
    /// The value of a decimal or hexadecimal literal without its suffix.
    pub fn parse(text: &str, format: Floating) -> Option<Real> {
        let bits = in_format!(format, F => {
            F::from_str_r(text, Round::NearestTiesToEven).ok()?.value.to_bits()
        });
        Some(Real { format, bits })
    }

    pub fn from_integer(value: i128, signed: bool, format: Floating) -> Real {
        let bits = in_format!(format, F => {
            let rounded =
                if signed { F::from_i128(value) } else { F::from_u128(value.cast_unsigned()) };
            rounded.value.to_bits()
        });
        Real { format, bits }
    }

    /// Rounds toward zero. As in gcc, a number out of range gives the nearest integer in range,
    /// and a NaN gives zero.
    pub fn to_integer(self, width: u32, signed: bool) -> i128 {
        let (exact, width) = (self.extended(), width as usize);
        if signed { exact.to_i128(width).value } else { exact.to_u128(width).value.cast_signed() }
    }

    pub fn convert(self, format: Floating) -> Real {
        if format == self.format {
            return self;
        }
        let bits = in_format!(format, F => {
            FloatConvert::<F>::convert(self.extended(), &mut false).value.to_bits()
        });
        Real { format, bits }
    }

    /// The same number in the widest format, which holds all the others exactly.
    pub fn extended(self) -> X87DoubleExtended {
        in_format!(self.format, F => F::from_bits(self.bits).convert(&mut false).value)
    }

    pub fn negated(self) -> Real {
        Real { bits: in_format!(self.format, F => (-F::from_bits(self.bits)).to_bits()), ..self }
    }

    pub fn absolute(self) -> Real {
        if self.extended().is_negative() { self.negated() } else { self }
    }

    pub fn is_zero(self) -> bool {
        self.extended().is_zero()
    }

    pub fn is_finite(self) -> bool {
        self.extended().is_finite()
    }

    /// `None` if either is a NaN.
    pub fn compare(self, other: Real) -> Option<Ordering> {
        self.extended().partial_cmp(&other.extended())
    }

    /// One of the four operations, on two numbers of one format.
    pub fn operate(self, operator: BinaryOperator, other: Real) -> Real {
        let bits = in_format!(self.format, F => {
            let (left, right) = (F::from_bits(self.bits), F::from_bits(other.bits));
            let rounded = match operator {
                BinaryOperator::Add => left + right,
                BinaryOperator::Subtract => left - right,
                BinaryOperator::Multiply => left * right,
                BinaryOperator::Divide => left / right,
                _ => unreachable!("{operator:?} takes only integers"),
            };
            rounded.value.to_bits()
        });
        Real { bits, ..self }
    }
}

impl fmt::Display for Real {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.format {
            Floating::Float => write!(formatter, "{:?}", f32::from_bits(self.bits as u32)),
            Floating::Double => write!(formatter, "{:?}", f64::from_bits(self.bits as u64)),
            Floating::LongDouble => self.extended().fmt(formatter),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bits(text: &str, format: Floating) -> u128 {
        Real::parse(text, format).unwrap().bits
    }

    #[test]
    fn a_literal_is_rounded_once() {
        // By way of a double, this would become a tie and round down to one.
        assert_eq!(bits("1.00000005960464477539062501", Floating::Float), 0x3f80_0001);
        assert_eq!(bits("0x1.8p-1074", Floating::Double), 2);
        assert_eq!(bits("0.1", Floating::LongDouble), 0x3ffb_cccc_cccc_cccc_cccd);
        assert_eq!(bits("1e99999999999999999999", Floating::Double), 0x7ff0 << 48);
    }

    #[test]
    fn a_conversion_to_an_integer_saturates() {
        let large = Real::parse("1e30", Floating::Double).unwrap();
        assert_eq!(large.to_integer(32, true), i32::MAX.into());
        assert_eq!(large.negated().to_integer(32, true), i32::MIN.into());
        assert_eq!(large.negated().to_integer(64, false), 0);
    }
}
