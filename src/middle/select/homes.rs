//! Decides where each local lives: in a variable, or in a slot if it needs an address.

use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use super::layout::Layout;
use super::nodes::{Nodes, Variable};
use crate::base::ir::{Buffer, Slot, SlotInfo, VariableInfo};
use crate::front::typing::tree::{self as typed, Local};
use crate::front::typing::types::Type;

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
            let (size, buffer) = (layout.types.size(type_), buffer_in(layout, type_));
            Home::Slot(nodes.slots.push(SlotInfo { name, size, alignment, buffer }))
        } else {
            let type_ = layout.format(type_).type_();
            Home::Variable(nodes.variables.push(VariableInfo { name, type_ }))
        }
    };
    let homes = function.locals.iter().map(home).collect();
    nodes.end_locals();
    homes
}

/// Of the arrays anywhere in an object of this type, the one that is most easily overrun.
fn buffer_in(layout: Layout, type_: Type) -> Buffer {
    let types = layout.types;
    let (mut found, mut pending, mut seen) = (Buffer::None, vec![type_], FxHashSet::default());
    while let Some(type_) = pending.pop() {
        if let Some(element) = types.element(type_) {
            let is_text = types.size(element) == 1 && types.size(type_) >= 8;
            found = found.max(if is_text { Buffer::Text } else { Buffer::Array });
            pending.push(element);
        } else if let Some(record) = types.as_record(type_).filter(|&record| seen.insert(record)) {
            pending
                .extend(types.record(record).fields.iter().map(|&field| types.field(field).type_));
        }
    }
    found
}
