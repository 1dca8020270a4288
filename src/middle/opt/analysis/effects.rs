//! Mod/ref summaries (Banning, POPL 1979): what a call may read and write. The `purity` pass makes
//! one for each function.
//!
//!     y = square(x); z = square(x);    becomes    y = square(x); z = y;

use std::ops::{BitOr, BitOrAssign};

use crate::base::ir::{AliasClass, Effect, Scalar, Size, Symbol};

/// A set of kinds of memory. Fields and hidden objects share bits, which errs on the safe side.
///
/// A write may reach a read only if its write set meets the other's read set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Footprint(u128);

const SCALARS: u32 = 7;
const FIRST_PLAIN: u32 = 2;
const FIRST_IN_FIELD: u32 = FIRST_PLAIN + SCALARS;
const FIRST_FIELD: u32 = FIRST_IN_FIELD + SCALARS;
const FIRST_HIDDEN: u32 = 90;

impl Footprint {
    pub const NOTHING: Footprint = Footprint(0);
    pub const EVERYTHING: Footprint = Footprint(!0);
    /// All that a pointer may reach.
    pub const VISIBLE: Footprint = Footprint((1 << FIRST_HIDDEN) - 1);
    const UNTYPED: Footprint = Footprint(1);
    pub const ERRNO: Footprint = Footprint(2);

    fn scalar(first: u32, scalar: Scalar) -> Footprint {
        let number = match scalar {
            Scalar::Integer(size) => size.bytes().ilog2(),
            Scalar::Pointer => 4,
            Scalar::Float(precision) => 5 + precision as u32,
        };
        Footprint(1 << (first + number))
    }

    fn field(number: u32) -> Footprint {
        Footprint(1 << (FIRST_FIELD + number % (FIRST_HIDDEN - FIRST_FIELD)))
    }

    /// A static object whose address never gets out.
    pub fn hidden(symbol: Symbol) -> Footprint {
        Footprint(1 << (FIRST_HIDDEN + symbol.raw() % (u128::BITS - FIRST_HIDDEN)))
    }

    pub fn write_set(class: AliasClass) -> Footprint {
        match class {
            AliasClass::Any => Footprint::UNTYPED,
            AliasClass::Plain(scalar) => Footprint::scalar(FIRST_PLAIN, scalar),
            AliasClass::Field(scalar, number) => {
                Footprint::scalar(FIRST_IN_FIELD, scalar) | Footprint::field(number)
            }
        }
    }

    /// Agrees with [`AliasClass::may_overlap`].
    pub fn read_set(class: AliasClass) -> Footprint {
        const BYTE: Scalar = Scalar::Integer(Size::Byte);
        let plain = |scalar| Footprint::UNTYPED | Footprint::scalar(FIRST_PLAIN, scalar);
        let in_field = |scalar| Footprint::scalar(FIRST_IN_FIELD, scalar);
        match class {
            AliasClass::Any => Footprint::VISIBLE,
            AliasClass::Plain(scalar) => {
                plain(scalar) | in_field(scalar) | in_field(BYTE) | Footprint::ERRNO
            }
            AliasClass::Field(BYTE, number) => {
                Footprint((1 << FIRST_IN_FIELD) - 1) | Footprint::field(number)
            }
            AliasClass::Field(scalar, number) => plain(scalar) | Footprint::field(number),
        }
    }

    pub fn meets(self, other: Footprint) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Footprint {
    type Output = Footprint;

    fn bitor(self, other: Footprint) -> Footprint {
        Footprint(self.0 | other.0)
    }
}

impl BitOrAssign for Footprint {
    fn bitor_assign(&mut self, other: Footprint) {
        self.0 |= other.0;
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Effects {
    pub reads: Footprint,
    pub writes: Footprint,
    /// Input, output, allocation, a volatile access, or leaving the program.
    pub is_observable: bool,
    /// A trap, or a loop that may not end.
    pub may_not_return: bool,
}

impl Effects {
    pub const UNKNOWN: Effects = Effects {
        reads: Footprint::EVERYTHING,
        writes: Footprint::EVERYTHING,
        is_observable: true,
        may_not_return: true,
    };

    /// Whether a second call gives what the first gave, unless what it reads has changed.
    pub fn only_reads(self) -> bool {
        self.writes == Footprint::NOTHING && !self.is_observable
    }

    /// Whether a call whose result is not used does nothing at all.
    pub fn is_removable(self) -> bool {
        self.only_reads() && !self.may_not_return
    }
}

impl From<Effect> for Effects {
    fn from(effect: Effect) -> Effects {
        let (memory, none) = (Footprint::VISIBLE, Effects::default());
        match effect {
            Effect::None => none,
            Effect::Memory => Effects { reads: memory, writes: memory, ..none },
            Effect::Volatile => Effects { is_observable: true, may_not_return: true, ..none },
            Effect::Any => Effects::UNKNOWN,
        }
    }
}

impl BitOrAssign for Effects {
    fn bitor_assign(&mut self, other: Effects) {
        self.reads |= other.reads;
        self.writes |= other.writes;
        self.is_observable |= other.is_observable;
        self.may_not_return |= other.may_not_return;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::ir::Precision;

    #[test]
    fn footprints_meet_wherever_classes_overlap() {
        let sizes = [Size::Byte, Size::Word, Size::Long, Size::Quad];
        let scalars = sizes
            .map(Scalar::Integer)
            .into_iter()
            .chain([Scalar::Pointer])
            .chain([Precision::Single, Precision::Double].map(Scalar::Float));
        let mut classes = vec![AliasClass::Any];
        for (number, scalar) in (0..).zip(scalars) {
            classes.extend([
                AliasClass::Field(scalar, number),
                AliasClass::Field(scalar, number + SCALARS),
            ]);
            classes.extend(
                (scalar != Scalar::Integer(Size::Byte)).then_some(AliasClass::Plain(scalar)),
            );
        }
        for &read in &classes {
            for &written in &classes {
                let meet = Footprint::read_set(read).meets(Footprint::write_set(written));
                assert_eq!(meet, read.may_overlap(written), "{read:?} {written:?}");
            }
        }
    }
}
