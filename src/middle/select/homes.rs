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
    /// A parameter that stays where the caller put it, which this variable points to.
    Behind(Variable),
}

pub fn find_homes(
    function: &typed::Function,
    layout: Layout,
    all_need_addresses: bool,
    nodes: &mut Nodes,
) -> IndexVec<Local, Home> {
    let home = |&typed::Variable { name, type_, address_taken, alignment, .. }: &_| {
        let needs_address = all_need_addresses || address_taken || layout.types.is_volatile(type_);
        if needs_address || !layout.is_scalar(type_) {
            let size = layout.types.size(type_);
            Home::Slot(nodes.slots.push(SlotInfo { name, size, alignment }))
        } else {
            let type_ = layout.format(type_).type_();
            Home::Variable(nodes.variables.push(VariableInfo { name, type_ }))
        }
    };
    let homes = function.locals.iter().map(home).collect();
    nodes.end_locals();
    homes
}
