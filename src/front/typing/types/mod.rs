//! C's types: what they are made of, when two agree, and how they are written.

mod compatibility;
mod kinds;
mod predicates;
mod spelling;
mod table;

pub use compatibility::{are_compatible, composite, similar};
pub use kinds::{
    Arity, Bits, Enumeration, Field, FieldLayout, Floating, LARGEST_OBJECT, Local, Qualifiers,
    Rank, Record, Signature, Type, TypeKind, Vector,
};
pub use spelling::spell;
pub use table::Types;
