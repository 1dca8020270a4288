//! What the dumps call a function's temporaries and slots.

use super::function::{FrameSlot, Function, Temporary};
use crate::back::x86::syntax::write_offset;
use crate::back::x86::{Register, RegisterClass, abi};
use crate::base::ir::{Size, Slot};
use crate::base::listing::Context;
use crate::base::support::put;

pub struct Names<'a> {
    pub context: Context<'a>,
    pseudos: Vec<(String, RegisterClass)>,
    slots: Vec<SlotName>,
}

/// A slot's name, or once the frame is laid out the register and offset that lead to it.
struct SlotName {
    name: String,
    place: Option<(Register, i64)>,
}

impl<'a> Names<'a> {
    pub fn new(function: &Function, context: Context<'a>) -> Names<'a> {
        let pseudos = function.temporaries.iter().skip(Register::COUNT);
        let spellings = context.spell("#", pseudos.clone().map(|pseudo| pseudo.name));
        let pseudos =
            spellings.into_iter().zip(pseudos.map(|pseudo| pseudo.type_.into())).collect();
        let own_names = function.slots.iter().map(|slot| match slot {
            FrameSlot::Object(object) => object.name,
            _ => None,
        });
        let slot_name = |(own_name, slot): (String, &FrameSlot)| {
            let name = match *slot {
                FrameSlot::Incoming(index) => format!("incoming{index}"),
                FrameSlot::Outgoing(index) => format!("outgoing{index}"),
                FrameSlot::IncomingBlock { offset, .. } => {
                    format!("incoming{}", offset / abi::WORD)
                }
                FrameSlot::OutgoingBlock { offset, .. } => {
                    format!("outgoing{}", offset / abi::WORD)
                }
                FrameSlot::Object(_) | FrameSlot::Spill(_) => own_name,
            };
            SlotName { name, place: None }
        };
        let slots =
            context.spell("slot", own_names).into_iter().zip(&function.slots).map(slot_name);
        Names { context, pseudos, slots: slots.collect() }
    }

    /// For LTL, which has no pseudo-registers, and a place for each slot that it uses.
    pub fn of_places(
        places: impl Iterator<Item = Option<(Register, i64)>>,
        context: Context<'a>,
    ) -> Names<'a> {
        let slots = places.map(|place| SlotName { name: String::new(), place }).collect();
        Names { context, pseudos: Vec::new(), slots }
    }

    pub fn temporary(&self, temporary: Temporary) -> &str {
        self.sized(temporary, Size::Quad)
    }

    pub fn sized(&self, temporary: Temporary, size: Size) -> &str {
        match temporary.machine() {
            Some(register) => register.name(size),
            None => &self.pseudos[temporary.index() - Register::COUNT].0,
        }
    }

    pub fn class(&self, temporary: Temporary) -> RegisterClass {
        temporary
            .machine()
            .map_or_else(|| self.pseudos[temporary.index() - Register::COUNT].1, Register::class)
    }

    pub fn slot_name(&self, slot: Slot) -> &str {
        &self.slots[slot.index()].name
    }

    /// Writes an address in a slot, up to and including its base.
    pub fn write_slot(&self, text: &mut String, slot: Slot, offset: i32) {
        match self.slots[slot.index()].place {
            Some((base, start)) => {
                put!(*text, start + i64::from(offset), "(", base.name(Size::Quad))
            }
            None => {
                put!(*text, self.slot_name(slot));
                write_offset(text, offset.into());
                put!(*text, "(frame");
            }
        }
    }
}
