//! `malloc` and its kin, and `sbrk`. Each block is an object of its own.

use super::Function;
use super::call::{Call, errno, int, nothing, word};
use crate::base::ir::Size;
use crate::base::source::Position;
use crate::inspect::interp::objects::{Object, Storage};
use crate::inspect::interp::stop::{Fault, Step};
use crate::inspect::interp::value::Results;

/// Past this many bytes, `malloc` and `sbrk` fail.
const LIMIT: u32 = 2 << 30;
/// About what the host spends on a block besides its bytes.
const BLOCK_OVERHEAD: u32 = 64;
const ALIGNMENT: i64 = 16;

pub struct Heap {
    room: u32,
}

impl Heap {
    pub fn new() -> Heap {
        Heap { room: LIMIT }
    }
}

pub fn find(name: &str) -> Option<Function> {
    Some(match name {
        "malloc" => |call| {
            let size = call.word()?;
            word(allocate(call, size as u64, ALIGNMENT)?)
        },
        "calloc" => |call| {
            let [count, size] = call.words()?;
            word(allocate(call, (count as u64).saturating_mul(size as u64), ALIGNMENT)?)
        },
        "aligned_alloc" | "memalign" => |call| {
            let [alignment, size] = call.words()?;
            word(allocate(call, size as u64, alignment)?)
        },
        "posix_memalign" => |call| {
            let [result, alignment, size] = call.words()?;
            match allocate(call, size as u64, alignment)? {
                0 => int(errno::ENOMEM),
                block => call.memory().store(result, Size::Quad, block).and(int(0)),
            }
        },
        "realloc" => reallocate,
        "free" => |call| {
            let block = call.word()?;
            free(call, block).and(nothing())
        },
        "sbrk" => |call| {
            let increment = call.word()?;
            word(move_break(call, increment).unwrap_or(-1))
        },
        _ => return None,
    })
}

/// Gives a null pointer if there is no room.
fn allocate(call: &mut Call, size: u64, alignment: i64) -> Step<i64> {
    let fits = size.saturating_add(BLOCK_OVERHEAD.into()) <= call.library().heap.room.into();
    let block =
        fits.then(|| Object::zeroed(Storage::Allocated(call.position()), size as u32)).flatten();
    let Some((block, alignment)) = block.zip(u32::try_from(alignment).ok()) else {
        return call.set_errno(errno::ENOMEM).map(|()| 0);
    };
    call.library().heap.room -= block.size + BLOCK_OVERHEAD;
    Ok(call.memory().add(block, alignment))
}

/// A new block that holds the text and a null character, or else a null pointer.
pub fn duplicate(call: &mut Call, text: &[u8]) -> Step<i64> {
    let block = allocate(call, text.len() as u64 + 1, ALIGNMENT)?;
    call.memory().store_bytes(block, if block == 0 { &[] } else { text })?;
    Ok(block)
}

/// The block always moves, so that a pointer to the old one is caught.
fn reallocate(call: &mut Call) -> Step<Results> {
    let [old, size] = call.words()?;
    let kept = if old == 0 { 0 } else { u64::from(live_block(call, old)?.0).min(size as u64) };
    let only_frees = old != 0 && size == 0;
    let new = if only_frees { 0 } else { allocate(call, size as u64, ALIGNMENT)? };
    if new != 0 || only_frees {
        call.memory().copy(new, old, kept)?;
        free(call, old)?;
    }
    word(new)
}

fn free(call: &mut Call, block: i64) -> Step {
    if block != 0 {
        let ((size, made), freed) = (live_block(call, block)?, call.position());
        call.library().heap.room += size + BLOCK_OVERHEAD;
        call.memory().remove(block, Storage::Freed(made, freed));
    }
    Ok(())
}

/// The block's size, and where it was allocated. Stops the program if there is no such block.
fn live_block(call: &mut Call, pointer: i64) -> Step<(u32, Position)> {
    let (function, memory) = (call.name, call.memory());
    let object = memory.object_near(pointer);
    if let Storage::Allocated(made) = object.storage
        && object.address == pointer
    {
        return Ok((object.size, made));
    }
    let side = if object.address == pointer { "to" } else { "into" };
    let name = object.describe(memory.context);
    object.blame(Fault::Abort, format!("`{function}` is given a pointer {side} {name}"))
}

/// Gives the old break. The memory is one object, since a program may rely on its being joined.
fn move_break(call: &mut Call, increment: i64) -> Option<i64> {
    let start = call.static_object("the memory from `sbrk`", |_| Vec::new());
    let (memory, library) = call.interpreter.process();
    let object = memory.object_mut(start);
    let old = object.size;
    let size = u32::try_from(increment.checked_add(old.into())?).ok()?;
    let room = (library.heap.room + old).checked_sub(size)?;
    if size as usize > object.bytes.len() {
        let mut larger = Object::zeroed(object.storage, size.next_power_of_two())?.bytes;
        larger[..old as usize].copy_from_slice(&object.bytes[..old as usize]);
        object.bytes = larger;
    }
    (object.size, library.heap.room) = (size, room);
    Some(start + i64::from(old))
}
