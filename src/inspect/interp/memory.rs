//! The program's memory, in which every access is checked against the bounds of its object.

use std::collections::VecDeque;
use std::ops::Range;

use index_vec::{IndexVec, index_vec};

use super::layout::Layout;
use super::objects::{Kind, Object, Window};
use super::stop::{Fault, Step, stack_overflow};
use crate::back::x86::abi;
use crate::base::ir::{Address, Base, Operation, Size, Slot, Symbol, Width};
use crate::base::listing::Context;

/// What Linux gives a program by default.
pub const STACK_SIZE: usize = 8 << 20;
/// A window is used again only after this many others have been given up, so that a dangling
/// pointer is known for what it is.
const QUARANTINE: usize = 1 << 16;
/// As in the runtime, an address below this is taken for a part of a null pointer.
const NULL_REACH: u64 = 1 << 20;

pub struct Memory<'a> {
    pub context: Context<'a>,
    pub objects: IndexVec<Window, Object>,
    vacant: VecDeque<Window>,
    stack: Box<[u8]>,
    /// The locals of every running function.
    locals: Vec<Window>,
}

/// Where a function's locals start among all.
#[derive(Clone, Copy, Default)]
pub struct Locals(usize);

impl<'a> Memory<'a> {
    pub fn new(context: Context<'a>) -> Memory<'a> {
        Memory {
            context,
            objects: index_vec![Object::empty(Kind::Null)],
            vacant: VecDeque::new(),
            stack: vec![0; STACK_SIZE].into(),
            locals: Vec::new(),
        }
    }

    pub fn add(&mut self, object: Object) -> Window {
        match self.vacant.front() {
            Some(&window) if self.vacant.len() > QUARANTINE => {
                self.vacant.pop_front();
                self.objects[window] = object;
                window
            }
            _ => self.objects.push(object),
        }
    }

    /// A window that was never given out is as empty as the null pointer's.
    pub fn object_in(&self, window: Window) -> &Object {
        self.objects.get(window).unwrap_or(&self.objects[0])
    }

    /// Ends an object's life. `remains` explains a later access.
    pub fn remove(&mut self, window: Window, remains: Kind) {
        self.objects[window] = Object::empty(remains);
        self.vacant.push_back(window);
    }

    /// Makes the locals of a function whose return address is at `top` on the stack.
    pub fn open_frame(&mut self, layout: &Layout, top: usize) -> Step<Locals> {
        if top < layout.depth + (abi::RED_ZONE + abi::WORD) as usize {
            return stack_overflow();
        }
        let first = Locals(self.locals.len());
        for &(slot, offset) in &layout.objects {
            let (size, start) = (slot.size, top.wrapping_add_signed(offset) as u32);
            let window = self.add(Object { size, start, ..Object::empty(Kind::Local(slot.name)) });
            self.locals.push(window);
        }
        Ok(first)
    }

    pub fn close_frame(&mut self, first: Locals) {
        while self.locals.len() > first.0
            && let Some(window) = self.locals.pop()
            && let Kind::Local(name) = self.objects[window].kind
        {
            self.remove(window, Kind::Expired(name));
        }
    }

    /// `object_of` tells which of the function's locals a slot is.
    #[inline]
    pub fn resolve(
        &self,
        address: Address<i64>,
        locals: Locals,
        object_of: impl FnOnce(Slot) -> usize,
    ) -> i64 {
        let base = Base::Value(match address.base {
            Base::Value(value) => value,
            Base::Slot(slot) => self.locals[locals.0 + object_of(slot)].address(),
            Base::Symbol(symbol) => Window::of_symbol(symbol).address(),
        });
        let sum = Operation::Address(Address { base, ..address }).evaluate(Width::W64);
        sum.expect("the base is a value")
    }

    /// The function that a pointer points to.
    pub fn function_at(&self, address: i64) -> Step<Symbol> {
        let (window, distance) = Window::split(address);
        match self.objects.get(window).map(|object| object.kind) {
            Some(Kind::Function(symbol)) if distance == 0 => Ok(symbol),
            _ if address == 0 => Fault::Access.stop("null pointer dereference: a call"),
            _ => Fault::Access.stop("invalid memory access: a call of what is not a function"),
        }
    }

    /// Gives the value sign-extended.
    #[inline]
    pub fn load(&self, address: i64, size: Size) -> Step<i64> {
        Ok(decode(self.read(address, size.bytes().into())?))
    }

    #[inline]
    pub fn store(&mut self, address: i64, size: Size, value: i64) -> Step {
        encode(self.write(address, size.bytes().into())?, value);
        Ok(())
    }

    #[inline]
    pub fn read(&self, address: i64, length: u64) -> Step<&[u8]> {
        let Some((window, range)) = self.locate(address, length) else {
            return self.refuse("read", address, length);
        };
        let object = &self.objects[window];
        Ok(&(if let Kind::Local(_) = object.kind { &self.stack } else { &object.bytes })[range])
    }

    #[inline]
    pub fn write(&mut self, address: i64, length: u64) -> Step<&mut [u8]> {
        match self.locate(address, length).map(|it| (self.objects[it.0].kind, it)) {
            None | Some((Kind::ReadOnly(_), _)) => self.refuse("write", address, length),
            Some((Kind::Local(_), (_, range))) => Ok(&mut self.stack[range]),
            Some((_, (window, range))) => Ok(&mut self.objects[window].bytes[range]),
        }
    }

    /// The part of the stack that holds a saved register, a spill or an argument.
    #[inline]
    pub fn stack_bytes(&mut self, place: usize, size: Size) -> Step<&mut [u8]> {
        match self.stack.get_mut(place..).and_then(|rest| rest.get_mut(..size.bytes() as usize)) {
            Some(bytes) => Ok(bytes),
            None => Fault::Access.stop("invalid memory access: an argument that was not passed"),
        }
    }

    #[inline]
    fn locate(&self, address: i64, length: u64) -> Option<(Window, Range<usize>)> {
        let (window, distance) = Window::split(address);
        let object = self.objects.get(window)?;
        distance.checked_add(length).filter(|&end| end <= object.size.into())?;
        let start = object.start as usize + distance as usize;
        Some((window, start..start + length as usize))
    }

    #[cold]
    fn refuse<T>(&self, verb: &str, address: i64, length: u64) -> Step<T> {
        let bytes = |count: u64| format!("{count} byte{}", if count == 1 { "" } else { "s" });
        let access = format!("a {verb} of {}", bytes(length));
        if (address as u64) < NULL_REACH {
            return Fault::Access
                .stop(format!("null pointer dereference: {access} at address {address}"));
        }
        let (window, offset) = Window::nearest(address);
        let object = self.object_in(window);
        let name = object.describe(self.context);
        let place = match object.kind {
            Kind::Imported(_) => {
                return Fault::Unknown
                    .stop(format!("the interpreters do not have the object {name}"));
            }
            Kind::Null => format!("at address {address:#x}, which is in no object"),
            Kind::Function(_) | Kind::Expired(_) | Kind::Freed => format!("in {name}"),
            _ if self.locate(address, length).is_some() => format!("in {name}, which is read-only"),
            _ => format!("at offset {offset} of {name}, which has {}", bytes(object.size.into())),
        };
        Fault::Access.stop(format!("invalid memory access: {access} {place}"))
    }
}

/// The value of 1, 2, 4 or 8 bytes, sign-extended.
#[inline]
pub fn decode(bytes: &[u8]) -> i64 {
    match *bytes {
        [a] => (a as i8).into(),
        [a, b] => i16::from_le_bytes([a, b]).into(),
        [a, b, c, d] => i32::from_le_bytes([a, b, c, d]).into(),
        _ => i64::from_le_bytes(bytes.try_into().expect("the size is that of a register")),
    }
}

/// A copy of a known length is one instruction, and any other a call.
#[inline]
pub fn encode(bytes: &mut [u8], value: i64) {
    let all = value.to_le_bytes();
    match bytes.len() {
        1 => bytes[0] = all[0],
        4 => bytes.copy_from_slice(&all[..4]),
        8 => bytes.copy_from_slice(&all),
        length => bytes.copy_from_slice(&all[..length]),
    }
}
