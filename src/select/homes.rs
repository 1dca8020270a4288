//! Decides where each local lives: in a variable, or in a slot if it needs an address.

use index_vec::IndexVec;

use super::layout::Layout;
use super::nodes::{Nodes, Variable, VariableInfo};
use super::tree::SlotInfo;
use crate::typing::tree::{self as typed, Local};
use crate::x86::Slot;

#[derive(Clone, Copy)]
pub enum Home {
    Variable(Variable),
    Slot(Slot),
}

pub fn find_homes(
    function: &typed::Function,
    layout: Layout,
    nodes: &mut Nodes,
    slots: &mut IndexVec<Slot, SlotInfo>,
) -> IndexVec<Local, Home> {
    let types = layout.types;
    let home =
        |&typed::Variable { name, type_, address_taken, alignment, .. }: &typed::Variable| {
            if !(address_taken
                || name.is_none()
                || layout.is_aggregate(type_)
                || types.is_volatile(type_))
            {
                return Home::Variable(
                    nodes.variables.push(VariableInfo { name, width: layout.width(type_) }),
                );
            }
            let size = types.size(type_);
            Home::Slot(slots.push(SlotInfo { name, size, alignment }))
        };
    function.locals.iter().map(home).collect()
}
