//! Prints LTL.

use super::function::Function;
use crate::back::ertl::{FrameSlot, Spelling, print_code};
use crate::back::x86::Register;
use crate::base::graph::Block;
use crate::base::ir::{Size, Slot, Symbol};
use crate::base::listing::{Context, Listing};
use crate::base::support::put;

/// A slot is shown where it is while the frame exists.
pub fn print(function: &Function, context: Context) -> Listing {
    let mut listing = Listing::default();
    listing.heading(format!(
        "function {}, frame of {} bytes",
        context.label(function.symbol),
        function.frame.depth()
    ));
    for (slot, offset) in &function.frame.slots {
        if let (FrameSlot::Object(object), Some(offset)) = (slot, offset) {
            let name = object.name.map_or("a literal", |name| context.names.spelling(name));
            listing.heading(format!("  {offset}(%rsp): {name}, {} bytes", object.size));
        }
    }
    print_code(
        &mut listing,
        &function.blocks,
        &Locations { function, context },
        function.frame.saved_set(),
    );
    listing
}

struct Locations<'a> {
    function: &'a Function,
    context: Context<'a>,
}

impl Spelling<Register> for Locations<'_> {
    const SEPARATOR: &'static str = "; ";

    fn register(&self, text: &mut String, register: Register, size: Size) {
        put!(*text, register.name(size));
    }

    fn slot(&self, text: &mut String, slot: Slot, offset: i32) {
        put!(*text, self.function.frame.offset(slot, true) + i64::from(offset), "(%rsp");
    }

    fn symbol(&self, text: &mut String, symbol: Symbol) {
        put!(*text, self.context.label(symbol));
    }

    fn table(&self, text: &mut String, block: Block) {
        put!(*text, "table", block.raw());
    }
}
