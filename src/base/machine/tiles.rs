//! Covers arithmetic with the machine's cheap forms: addressing modes, `lea` and shifts.
//!
//! Tiles hide sums and products from the other rules, so they are laid last.

use super::operands::{self, Addressing, takes_index};
use crate::base::algebra::{Rewrite, Terms, logarithm};
use crate::base::ir::BinaryOperator::{Add, Multiply, ShiftLeft, Subtract};
use crate::base::ir::Operation::{self, Binary};
use crate::base::ir::Overflow::Wraps;
use crate::base::ir::{Address, Base, Index, Scale, Width};

/// A cheaper form of the operation, if there is one. An operand is repeated only if it is pure.
pub fn tile<T: Terms>(terms: &mut T, width: Width, operation: Operation<T::Term>) -> Rewrite<T> {
    match operation {
        Binary(Multiply, left, right, _) => {
            multiplication(terms, width, left, terms.constant(right)?)
        }
        Binary(Add, ..) => {
            // In a `lea`, only operands that nothing else needs are worth taking apart.
            let grown = |&address: &_| grow(terms, address, &|term| terms.has_one_use(term));
            let smallest = grown(&as_address(terms, operation)?);
            std::iter::successors(smallest, grown).last().map(Operation::Address)
        }
        _ => None,
    }
}

/// Moves as much of the computation of an address into its mode as fits.
pub fn tile_address<T: Terms>(terms: &T, mut address: Address<T::Term>) -> Address<T::Term> {
    while let Some(larger) = grow(terms, address, &|_| true) {
        address = larger;
    }
    address
}

/// Moves only a constant, a slot or a symbol into the mode, which hides nothing from other rules.
pub fn fold_address<T: Terms>(terms: &T, address: Address<T::Term>) -> Address<T::Term> {
    let folded = || {
        let Base::Value(base) = address.base else { return None };
        let definition = terms.definition(base)?;
        as_address(terms, definition).filter(|inner| inner.index.is_none())?;
        open_base(terms, address, base, definition)
    };
    folded().unwrap_or(address)
}

/// Takes the base or the index apart.
fn grow<T: Terms>(
    terms: &T,
    address: Address<T::Term>,
    may_open: &impl Fn(T::Term) -> bool,
) -> Option<Address<T::Term>> {
    let open = |term| terms.definition(term).filter(|_| may_open(term));
    let through_base = || match address.base {
        Base::Value(base) => open_base(terms, address, base, open(base)?),
        Base::Slot(_) | Base::Symbol(_) => None,
    };
    through_base().or_else(|| open_index(terms, address, open(address.index?.value)?))
}

fn open_base<T: Terms>(
    terms: &T,
    address: Address<T::Term>,
    base: T::Term,
    definition: Operation<T::Term>,
) -> Option<Address<T::Term>> {
    // A scaled base can trade places with an index that is not scaled.
    if let Some(Index { value, scale: Scale::ONE }) = address.index
        && let Some(index) = as_index(terms, definition).filter(|index| index.scale != Scale::ONE)
    {
        let swapped = Address { base: Base::Value(value), index: Some(index), ..address };
        return (terms.is_pure(base) && terms.is_pure(value)).then_some(swapped);
    }
    if let (None, Some(Index { value, scale })) = (address.index, as_index(terms, definition))
        && scale.factor() == 2
    {
        return terms.same(value, value).then_some(Address {
            offset: address.offset,
            ..Address::indexed(value, value, Scale::ONE)
        });
    }
    let inner = as_address(terms, definition)?.displaced(address.offset.into())?;
    match (inner.base, inner.index, address.index) {
        (base, own, Some(_)) if own.is_some() || !takes_index(&base) => None,
        (_, own, outer) => Some(Address { index: own.or(outer), ..inner }),
    }
}

fn open_index<T: Terms>(
    terms: &T,
    address: Address<T::Term>,
    definition: Operation<T::Term>,
) -> Option<Address<T::Term>> {
    let scale = address.index?.scale;
    if let Binary(Add, value, constant, _) = definition {
        let distance = terms.constant(constant)?.checked_mul(scale.factor())?;
        return Address { index: Some(Index { value, scale }), ..address }.displaced(distance);
    }
    let inner = as_index(terms, definition)?;
    let scale = operands::scale(inner.scale.factor() * scale.factor())?;
    Some(Address { index: Some(Index { scale, ..inner }), ..address })
}

fn as_address<T: Terms>(terms: &T, operation: Operation<T::Term>) -> Option<Address<T::Term>> {
    match operation {
        Operation::Address(address) => Some(address),
        Binary(Add, left, right, _) => match terms.constant(right) {
            Some(constant) => Address::at(left).displaced(constant),
            None => Some(Address::indexed(left, right, Scale::ONE)),
        },
        _ => None,
    }
}

fn as_index<T: Terms>(terms: &T, operation: Operation<T::Term>) -> Option<Index<T::Term>> {
    let (value, factor) = match operation {
        Binary(Multiply, value, factor, _) => (value, terms.constant(factor)?),
        Binary(ShiftLeft, value, count, _) => {
            (value, 1 << terms.constant(count).filter(|count| (0..4).contains(count))?)
        }
        _ => return None,
    };
    Some(Index { value, scale: operands::scale(factor)? })
}

/// `imul` takes three cycles, so one or two single-cycle instructions beat it.
fn multiplication<T: Terms>(
    terms: &mut T,
    width: Width,
    value: T::Term,
    factor: i64,
) -> Rewrite<T> {
    if let Some(count) = logarithm(width, factor) {
        return Some(terms.with_constant(width, ShiftLeft, value, count, Wraps));
    }
    if factor <= 2 || !terms.same(value, value) {
        return None;
    }
    let zeros = factor.trailing_zeros();
    if let Some(scale) = operands::scale((factor >> zeros) - 1) {
        let odd_part = Operation::Address(Address::indexed(value, value, scale));
        if zeros == 0 {
            return Some(odd_part);
        }
        let odd_part = terms.build(width, odd_part);
        return Some(terms.with_constant(width, ShiftLeft, odd_part, zeros.into(), Wraps));
    }
    let (operator, count) = [(Add, factor - 1), (Subtract, factor.wrapping_add(1))]
        .into_iter()
        .find_map(|(operator, near)| Some((operator, logarithm(width, near)?)))?;
    Some(Binary(operator, terms.apply_constant(width, ShiftLeft, value, count), value, Wraps))
}
