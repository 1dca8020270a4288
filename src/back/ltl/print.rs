//! Prints LTL.

use super::function::Function;
use crate::back::ertl::{FrameSlot, Names, print_code};
use crate::base::listing::{Context, Listing};

/// A slot is shown where it is while the frame exists.
pub fn print(function: &Function, context: Context) -> Listing {
    let Function { symbol, frame, .. } = function;
    let places = frame
        .slots
        .iter_enumerated()
        .map(|(slot, (_, offset))| offset.map(|_| frame.place(slot, true)));
    let names = Names::of_places(places, context);
    let mut listing = Listing::default();
    listing.heading(format!(
        "function {}, frame of {} bytes",
        context.label(*symbol),
        frame.depth()
    ));
    for (slot, contents) in frame.slots.iter_enumerated() {
        if let (FrameSlot::Object(object), Some(_)) = contents {
            let mut place = String::new();
            names.write_slot(&mut place, slot, 0);
            let name = object.name.map_or("a literal", |name| context.names.spelling(name));
            listing.heading(format!("  {place}): {name}, {} bytes", object.size));
        }
    }
    print_code(&mut listing, &function.blocks, &names, frame.saved_set());
    listing
}
