//! Checks the layout of a frame: the slots are apart, aligned, and where the convention has them.

use super::flaw::{Verdict, require};
use super::paths::forbid;
use crate::back::ertl::FrameSlot;
use crate::back::ltl::Frame;
use crate::back::x86::abi::{self, WORD};

/// `uses_stack` tells whether the function makes calls, or uses what is below the stack pointer
/// in another way.
pub fn check(frame: &Frame, uses_stack: bool) -> Verdict {
    forbid(frame.saved_set() - abi::CALLEE_SAVED, "is saved, but is not callee-saved")?;
    let is_first = frame.saved.first() == Some(&abi::FRAME_POINTER);
    require!(is_first || !frame.has_frame_pointer, "the frame pointer is not saved first");
    require!(frame.has_frame_pointer || !frame.is_dynamic, "a frame that grows has no pointer");
    // Where the stack pointer was before the call, which is aligned.
    let top = i64::from(frame.depth() + WORD);
    let excess = top % i64::from(abi::STACK_ALIGNMENT);
    require!(
        !(uses_stack || frame.has_guard) || excess == 0,
        "the stack is misaligned by {excess} bytes at calls"
    );

    let floor = if uses_stack { 0 } else { -i64::from(abi::RED_ZONE) };
    let ceiling = frame.guard_offset().unwrap_or(frame.size.into());
    let mut extents = Vec::new();
    for (slot, &(contents, offset)) in frame.slots.iter().enumerate() {
        let Some(start) = offset else { continue };
        let (size, alignment) = match contents {
            FrameSlot::Object(object) => (object.size, object.alignment),
            FrameSlot::Spill(size) => (size, size),
            _ => {
                check_argument(frame, contents, start)?;
                continue;
            }
        };
        let end = start + i64::from(size);
        require!(floor <= start && end <= ceiling, "slot {slot} is outside the frame");
        require!(
            !uses_stack || start >= i64::from(frame.outgoing),
            "slot {slot} and the outgoing arguments overlap"
        );
        let is_aligned =
            alignment <= abi::STACK_ALIGNMENT && (top - start) % i64::from(alignment) == 0;
        require!(is_aligned, "slot {slot} is not aligned to {alignment} bytes");
        extents.extend((size > 0).then_some((start, end, slot)));
    }
    extents.sort_unstable();
    for (&(_, end, lower), &(start, _, upper)) in extents.iter().zip(extents.iter().skip(1)) {
        require!(end <= start, "slots {lower} and {upper} overlap");
    }
    Ok(())
}

/// The arguments of different calls share one area, so these slots may overlap.
fn check_argument(frame: &Frame, contents: FrameSlot, start: i64) -> Verdict {
    let (offset, size) = match contents {
        FrameSlot::Incoming(index) | FrameSlot::Outgoing(index) => (WORD * index, WORD),
        FrameSlot::IncomingBlock { offset, size } | FrameSlot::OutgoingBlock { offset, size } => {
            (offset, size)
        }
        FrameSlot::Object(_) | FrameSlot::Spill(_) => unreachable!("the slot holds an argument"),
    };
    let index = offset / WORD;
    if contents.is_incoming() {
        let is_in_place = start == i64::from(frame.depth() + WORD) + i64::from(offset);
        require!(is_in_place, "incoming argument {index} is not where the caller puts it");
    } else {
        require!(
            start == i64::from(offset),
            "outgoing argument {index} is not where the callee looks"
        );
        let fits = offset + size <= frame.outgoing.min(frame.size);
        require!(fits, "outgoing argument {index} is outside the area for them");
    }
    Ok(())
}
