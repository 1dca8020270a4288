//! Every object has a window of the address space to itself, so an address tells which object it
//! was made from, however far it has strayed. It is still a plain integer to the program.

use crate::base::ir::Symbol;
use crate::base::listing::Context;
use crate::base::source::Name;
use crate::base::support::index_type;

index_type! {
    /// Window 0 holds the null pointer, and the windows of the symbols follow it.
    pub Window
}

impl Window {
    const BITS: u32 = 35;
    /// A little more than a window, so that addresses differ in their low bits, which get hashed.
    const STRIDE: i64 = (1 << Window::BITS) + 16;

    #[inline]
    pub fn of_symbol(symbol: Symbol) -> Window {
        Window::new(symbol.index() + 1)
    }

    /// Where the window's object starts.
    #[inline]
    pub fn address(self) -> i64 {
        i64::from(self.raw()) * Window::STRIDE
    }

    /// The window of an address at or above the start of its object, and the distance from there.
    #[inline]
    pub fn split(address: i64) -> (Window, u64) {
        let window = Window::from_raw((address as u64 >> Window::BITS) as u32);
        (window, address.wrapping_sub(i64::from(window.raw()).wrapping_mul(Window::STRIDE)) as u64)
    }

    /// The same for an address that may lie below its object.
    pub fn nearest(address: i64) -> (Window, i64) {
        let half = 1 << (Window::BITS - 1);
        let (window, distance) = Window::split(address.wrapping_add(half));
        (window, (distance as i64).wrapping_sub(half))
    }
}

pub struct Object {
    pub kind: Kind,
    /// How many bytes the program may touch.
    pub size: u32,
    /// Where on the stack a local's bytes are.
    pub start: u32,
    /// The bytes of anything but a local.
    pub bytes: Box<[u8]>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Null,
    Function(Symbol),
    /// An object that another file defines.
    Imported(Symbol),
    Static(Symbol),
    ReadOnly(Symbol),
    Arguments,
    Local(Option<Name>),
    /// A local whose function has returned.
    Expired(Option<Name>),
    Allocated,
    Freed,
    /// All that `sbrk` has given.
    Break,
}

impl Object {
    pub fn empty(kind: Kind) -> Object {
        Object { kind, size: 0, start: 0, bytes: Box::default() }
    }

    /// Pages that are never touched cost nothing. `None` if the host has no room.
    pub fn zeroed(kind: Kind, size: u32) -> Option<Object> {
        // Only `vec!` gets its zeros for free, but it cannot fail gently.
        if size > 1 << 20 {
            Vec::<u8>::new().try_reserve_exact(size as usize).ok()?;
        }
        Some(Object { kind, size, start: 0, bytes: vec![0; size as usize].into() })
    }

    pub fn describe(&self, context: Context) -> String {
        let local = |name: Option<Name>| {
            name.map_or("a literal".into(), |name| format!("`{}`", context.names.spelling(name)))
        };
        match self.kind {
            Kind::Null => "no object".into(),
            Kind::Function(symbol) => format!("the function `{}`", context.label(symbol)),
            Kind::Imported(symbol) | Kind::Static(symbol) | Kind::ReadOnly(symbol) => {
                // A static local's label has a number after its name, and a literal's no name.
                match context.label(symbol).split('.').next() {
                    Some("") | None => "a literal".into(),
                    Some(name) => format!("`{name}`"),
                }
            }
            Kind::Arguments => "the arguments of `main`".into(),
            Kind::Local(name) => local(name),
            Kind::Expired(name) => format!("{}, whose function has returned", local(name)),
            Kind::Allocated => "an allocated block".into(),
            Kind::Freed => "a block that has been freed".into(),
            Kind::Break => "the memory from `sbrk`".into(),
        }
    }
}
