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
    pub buffer: Buffer,
}

/// What a slot holds that a program could overrun, from the least likely to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Buffer {
    None,
    Array,
    /// An array of eight characters or more.
    Text,
}

impl SlotInfo {
    pub fn unnamed(size: u32, alignment: u32) -> SlotInfo {
        SlotInfo { name: None, size, alignment, buffer: Buffer::None }
    }
}
