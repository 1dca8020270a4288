//! Decides where each local lives: in a variable, or in a slot if it needs an address.

use index_vec::IndexVec;

use super::layout::Layout;
use super::nodes::{Nodes, Variable};
use crate::base::ir::{Slot, SlotInfo, VariableInfo};
use crate::front::typing::tree::{self as typed, Local};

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
                    nodes.variables.push(VariableInfo { name, type_: layout.width(type_).into() }),
                );
            }
            let size = types.size(type_);
            Home::Slot(slots.push(SlotInfo { name, size, alignment }))
        };
    let homes = function.locals.iter().map(home).collect();
    nodes.local_count = nodes.variables.len();
    homes
}
