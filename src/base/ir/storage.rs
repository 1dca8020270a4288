//! Where a function keeps its values: in variables, which have no address, and in slots.

use super::types::ValueType;
use crate::base::source::Name;
use crate::base::support::index_type;

#[derive(Clone, Copy, Debug)]
pub struct VariableInfo {
    pub name: Option<Name>,
    pub type_: ValueType,
}

index_type! {
    /// A piece of a function's stack frame.
    pub Slot
}

/// An array, a struct, or a variable whose address is taken.
#[derive(Clone, Copy, Debug)]
pub struct SlotInfo {
    pub name: Option<Name>,
    pub size: u32,
    pub alignment: u32,
}
