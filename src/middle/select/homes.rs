//! Decides where each local lives: in a variable, or in a slot if it needs an address. Large arrays
//! of blocks that are never open together share a slot.

use std::ops::Range;

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::Layout;
use super::nodes::{Nodes, Variable};
use crate::base::ir::{Buffer, Slot, SlotInfo, VariableInfo};
use crate::front::typing::tree::{self as typed, Local};
use crate::front::typing::types::Type;

/// In bytes. A smaller array may be taken apart into registers, if it has its slot to itself.
const LEAST_SHARED: u32 = 160;
const MOST_TRIED: usize = 32;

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
    // By the type of the elements, since alias analysis takes a slot to keep its type.
    let mut shared = FxHashMap::<Type, SharedSlots>::default();
    let home = |&typed::Variable { name, type_, address_taken, alignment, ref blocks, .. }: &_| {
        let needs_address = all_need_addresses || address_taken || layout.types.is_volatile(type_);
        if needs_address || !layout.is_scalar(type_) {
            let (size, buffer) = (layout.types.size(type_), buffer_in(layout, type_));
            let object = SlotInfo { name, size, alignment, buffer };
            let may_share = size >= LEAST_SHARED && !all_need_addresses;
            Home::Slot(match layout.types.element(type_).filter(|_| may_share) {
                Some(element) => {
                    shared.entry(element).or_default().place(object, blocks, &mut nodes.slots)
                }
                None => nodes.slots.push(object),
            })
        } else {
            let type_ = layout.format(type_).type_();
            Home::Variable(nodes.variables.push(VariableInfo { name, type_ }))
        }
    };
    let homes = function.locals.iter().map(home).collect();
    nodes.end_locals();
    homes
}

/// Each with the range of blocks that its arrays belong to.
#[derive(Default)]
struct SharedSlots(Vec<(Slot, Range<u32>)>);

impl SharedSlots {
    fn place(
        &mut self,
        array: SlotInfo,
        blocks: &Range<u32>,
        slots: &mut IndexVec<Slot, SlotInfo>,
    ) -> Slot {
        let mut latest = self.0.iter_mut().rev().take(MOST_TRIED);
        let Some((slot, taken)) = latest.find(|(_, taken)| taken.end <= blocks.start) else {
            self.0.push((slots.next_idx(), blocks.clone()));
            return slots.push(array);
        };
        taken.end = blocks.end;
        let room = &mut slots[*slot];
        room.size = room.size.max(array.size);
        room.alignment = room.alignment.max(array.alignment);
        room.buffer = room.buffer.max(array.buffer);
        *slot
    }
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
