//! Checks the layout of a frame: the slots are apart, aligned, and where the convention has them.

use super::flaw::{Verdict, require};
use super::paths::forbid;
use crate::back::ertl::FrameSlot;
use crate::back::ltl::Frame;
use crate::back::x86::abi::{self, WORD};

pub fn check(frame: &Frame, makes_calls: bool) -> Verdict {
    forbid(frame.saved_set() - abi::CALLEE_SAVED, "is saved, but is not callee-saved")?;
    let is_first = frame.saved.first() == Some(&abi::FRAME_POINTER);
    require!(is_first || !frame.has_frame_pointer, "the frame pointer is not saved first");
    // Where the stack pointer was before the call, which is aligned.
    let top = i64::from(frame.depth() + WORD);
    let excess = top % i64::from(abi::STACK_ALIGNMENT);
    require!(!makes_calls || excess == 0, "the stack is misaligned by {excess} bytes at calls");

    let floor = if makes_calls { 0 } else { -i64::from(abi::RED_ZONE) };
    let mut extents = Vec::new();
    for (slot, &(kind, offset)) in frame.slots.iter().enumerate() {
        let Some(start) = offset else { continue };
        let (size, alignment) = match kind {
            FrameSlot::Object(object) => (object.size, object.alignment),
            FrameSlot::IncomingBlock { .. } | FrameSlot::OutgoingBlock { .. } => todo!(),
            FrameSlot::Spill => (WORD, WORD),
            FrameSlot::Incoming(index) => {
                let is_in_place = start == top + i64::from(WORD * index);
                require!(is_in_place, "incoming argument {index} is not where the caller puts it");
                continue;
            }
            FrameSlot::Outgoing(index) => {
                let is_in_place = start == i64::from(WORD * index);
                require!(is_in_place, "outgoing argument {index} is not where the callee looks");
                (WORD, WORD)
            }
        };
        let end = start + i64::from(size);
        require!(floor <= start && end <= frame.size.into(), "slot {slot} is outside the frame");
        let is_aligned = (top - start) % i64::from(alignment) == 0;
        require!(is_aligned, "slot {slot} is not aligned to {alignment} bytes");
        extents.extend((size > 0).then_some((start, end, slot)));
    }
    extents.sort_unstable();
    for (&(_, end, lower), &(start, _, upper)) in extents.iter().zip(extents.iter().skip(1)) {
        require!(end <= start, "slots {lower} and {upper} overlap");
    }
    Ok(())
}
