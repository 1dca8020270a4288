//! Numbers everything that can hold a value, before and after allocation, and the constants.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::back::ertl::{Function, Names, Temporary};
use crate::base::graph::Block;
use crate::base::ir::{Address, Precision, Slot, Symbol, VectorBits, Width};
use crate::base::listing::Context;
use crate::base::support::index_type;

index_type!(pub Holder);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Side {
    Before,
    After,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Home {
    Temporary(Temporary),
    Spill(Slot),
    Incoming(u32),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Constant {
    Integer(i64),
    Float(Precision, u64),
    Vector(VectorBits),
    /// Of a slot or a symbol.
    Address(Address<()>),
    LinkedAddress(Symbol),
    Table(Block),
}

impl Constant {
    pub fn equals(self, other: Constant, width: Width) -> bool {
        match (self, other) {
            (Constant::Integer(one), Constant::Integer(other)) => {
                width.wrap(one) == width.wrap(other)
            }
            _ => self == other,
        }
    }
}

/// One side of an equation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Term {
    Home(Side, Home),
    Constant(Constant),
}

pub struct Holders<'a> {
    terms: IndexVec<Holder, Term>,
    numbers: FxHashMap<Term, Holder>,
    /// The function on each side.
    functions: [&'a Function; 2],
    context: Context<'a>,
}

impl<'a> Holders<'a> {
    pub fn new(before: &'a Function, after: &'a Function, context: Context<'a>) -> Holders<'a> {
        let (terms, numbers) = Default::default();
        Holders { terms, numbers, functions: [before, after], context }
    }

    pub fn number(&mut self, term: Term) -> Holder {
        *self.numbers.entry(term).or_insert_with(|| self.terms.push(term))
    }

    pub fn term(&self, holder: Holder) -> Term {
        self.terms[holder]
    }

    pub fn is_in_memory(&self, holder: Holder) -> bool {
        matches!(self.terms[holder], Term::Home(_, Home::Spill(_) | Home::Incoming(_)))
    }

    pub fn name(&self, holder: Holder) -> String {
        let names = |side: Side| Names::new(self.functions[side as usize], self.context);
        match self.terms[holder] {
            Term::Home(side, Home::Temporary(temporary)) => match side {
                Side::Before => format!("`{}`", names(side).temporary(temporary)),
                Side::After => names(side).temporary(temporary).to_owned(),
            },
            Term::Home(side, Home::Spill(slot)) => names(side).slot_name(slot).to_owned(),
            Term::Home(_, Home::Incoming(index)) => format!("incoming{index}"),
            Term::Constant(Constant::Integer(value)) => format!("the constant {value}"),
            Term::Constant(Constant::Float(_, bits)) => format!("the floating constant {bits:#x}"),
            Term::Constant(Constant::Vector(_)) => "a constant vector".to_owned(),
            Term::Constant(_) => "a constant address".to_owned(),
        }
    }
}
