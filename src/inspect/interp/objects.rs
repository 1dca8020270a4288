//! Every object has a segment of the address space to itself, so an address tells which object it
//! was made from, however far it has strayed. It is still a plain integer to the program.

use super::stop::{Fault, Step, Stop};
use crate::base::ir::Symbol;
use crate::base::listing::Context;
use crate::base::source::{Name, Position};
use crate::base::support::index_type;

index_type! {
    /// Segment 0 holds the null pointer.
    pub Segment
}

impl Segment {
    const BITS: u32 = 35;
    /// A little more than a segment, so that addresses differ in their low bits, which get hashed.
    const STRIDE: i64 = (1 << Segment::BITS) + 16;

    #[inline]
    pub fn start(self) -> i64 {
        i64::from(self.raw()) * Segment::STRIDE
    }

    /// The segment of an address that is at or above its object.
    #[inline]
    pub fn of(address: i64) -> Segment {
        Segment::from_raw((address as u64 >> Segment::BITS) as u32)
    }

    /// The same for an address that may lie below its object.
    pub fn nearest(address: i64) -> Segment {
        Segment::of(address.wrapping_add(1 << (Segment::BITS - 1)))
    }
}

pub struct Object {
    pub storage: Storage,
    /// The first in its segment that is aligned as the object needs. [`Memory::add`] sets it.
    ///
    /// [`Memory::add`]: super::memory::Memory::add
    pub address: i64,
    /// How many bytes the program may touch.
    pub size: u32,
    /// Where the bytes of an object on the stack are.
    pub stack_offset: u32,
    /// The bytes of any other.
    pub bytes: Box<[u8]>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    Null,
    Function(Symbol),
    /// An object that another file defines.
    Imported(Symbol),
    Static(Symbol),
    ReadOnly(Symbol),
    /// Something of the C library's, with its description.
    Library(&'static str),
    /// The whole stack, for `va_arg` and for the frame's address.
    Stack,
    Local(Option<Name>),
    /// A local whose function has returned.
    Expired(Option<Name>),
    /// From `alloca`, or an array of variable length.
    Dynamic,
    Released,
    /// With the call that made the block, and the one that freed it.
    Allocated(Position),
    Freed(Position, Position),
}

impl Storage {
    #[inline]
    pub fn is_on_stack(self) -> bool {
        matches!(self, Storage::Stack | Storage::Local(_) | Storage::Dynamic)
    }
}

impl Object {
    pub fn empty(storage: Storage) -> Object {
        Object::holding(storage, Vec::new())
    }

    pub fn holding(storage: Storage, bytes: Vec<u8>) -> Object {
        let size = bytes.len() as u32;
        Object { storage, address: 0, size, stack_offset: 0, bytes: bytes.into() }
    }

    pub fn on_stack(storage: Storage, offset: usize, size: u32) -> Object {
        Object { size, stack_offset: offset as u32, ..Object::empty(storage) }
    }

    /// Pages that are never touched cost nothing. `None` if the host has no room.
    pub fn zeroed(storage: Storage, size: u32) -> Option<Object> {
        // Only `vec!` gets its zeros for free, but it cannot fail gently.
        if size > 1 << 20 {
            Vec::<u8>::new().try_reserve_exact(size as usize).ok()?;
        }
        Some(Object::holding(storage, vec![0; size as usize]))
    }

    /// Stops the program, with notes on the life of a block.
    pub fn blame<T>(&self, fault: Fault, message: String) -> Step<T> {
        const ALLOCATED: &str = "the block was allocated here";
        let notes = match self.storage {
            Storage::Allocated(made) => vec![(made, ALLOCATED)],
            Storage::Freed(made, freed) => {
                vec![(made, ALLOCATED), (freed, "and it was freed here")]
            }
            _ => Vec::new(),
        };
        Err(Box::new(Stop::Fault(fault, message, notes)))
    }

    pub fn describe(&self, context: Context) -> String {
        let local = |name: Option<Name>| {
            name.map_or("an unnamed object".into(), |name| {
                format!("`{}`", context.names.spelling(name))
            })
        };
        match self.storage {
            Storage::Null => "no object".into(),
            Storage::Function(symbol) => format!("the function `{}`", context.label(symbol)),
            Storage::Imported(symbol) | Storage::Static(symbol) | Storage::ReadOnly(symbol) => {
                // A static local's label has a number after its name, and a literal's no name.
                match context.label(symbol).split('.').next() {
                    Some("") | None => "a literal".into(),
                    Some(name) => format!("`{name}`"),
                }
            }
            Storage::Library(description) => description.into(),
            Storage::Stack => "the stack".into(),
            Storage::Local(name) => local(name),
            Storage::Expired(name) => format!("{}, whose function has returned", local(name)),
            Storage::Dynamic => "an array of variable length".into(),
            Storage::Released => "an array of variable length whose life has ended".into(),
            Storage::Allocated(_) => "an allocated block".into(),
            Storage::Freed(..) => "a block that has been freed".into(),
        }
    }
}
