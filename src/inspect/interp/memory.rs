//! The program's memory, in which every access is checked against the bounds of its object.

use std::collections::VecDeque;
use std::ops::Range;

use index_vec::{IndexVec, index_vec};
use rustc_apfloat::Float;

use super::layout::Layout;
use super::objects::{Object, Segment, Storage};
use super::stop::{Fault, Step, counted, missing, stack_overflow};
use crate::back::x86::abi;
use crate::base::ir::{Address, Base, Operation, Size, Slot, Symbol, VECTOR_BYTES, Width};
use crate::base::listing::Context;

/// What Linux gives a program by default.
pub const STACK_SIZE: usize = 8 << 20;
/// A segment is used again only after this many others have been given up, so that a dangling
/// pointer is known for what it is.
const QUARANTINE: usize = 1 << 16;
/// As in the runtime, an address below this is taken for a part of a null pointer.
const NULL_REACH: u64 = 1 << 20;

pub struct Memory<'a> {
    pub context: Context<'a>,
    pub addresses: IndexVec<Symbol, i64>,
    objects: IndexVec<Segment, Object>,
    vacant: VecDeque<Segment>,
    stack: Box<[u8]>,
    /// The address of the object that spans the stack.
    stack_base: i64,
    /// The addresses of the locals of every running function, the oldest first.
    locals: Vec<i64>,
}

/// A point in the list of all locals, such as where a function's own start.
#[derive(Clone, Copy, Default)]
pub struct Locals(usize);

impl<'a> Memory<'a> {
    pub fn new(context: Context<'a>) -> Memory<'a> {
        let mut memory = Memory {
            context,
            addresses: IndexVec::new(),
            objects: index_vec![Object::empty(Storage::Null)],
            vacant: VecDeque::new(),
            stack: vec![0; STACK_SIZE].into(),
            stack_base: 0,
            locals: Vec::new(),
        };
        let size = STACK_SIZE as u32;
        memory.stack_base = memory.add(Object::on_stack(Storage::Stack, 0, size), size);
        memory
    }

    /// Gives the object its address.
    pub fn add(&mut self, mut object: Object, alignment: u32) -> i64 {
        let reused = if self.vacant.len() > QUARANTINE { self.vacant.pop_front() } else { None };
        let segment = reused.unwrap_or_else(|| self.objects.push(Object::empty(Storage::Null)));
        object.address = (segment.start() as u64).next_multiple_of(alignment.max(1).into()) as i64;
        self.objects[segment] = object;
        self.objects[segment].address
    }

    /// Adds an object that belongs to the C library.
    pub fn add_for_library(&mut self, description: &'static str, bytes: Vec<u8>) -> i64 {
        self.add(Object::holding(Storage::Library(description), bytes), 1)
    }

    pub fn objects(&self) -> impl Iterator<Item = &Object> {
        self.objects.iter()
    }

    /// The object that an address was made from. Outside all segments, it is the null pointer's.
    pub fn object_near(&self, address: i64) -> &Object {
        self.objects.get(Segment::nearest(address)).unwrap_or(&self.objects[0])
    }

    /// The object at an address that [`Memory::add`] gave.
    pub fn object_mut(&mut self, address: i64) -> &mut Object {
        &mut self.objects[Segment::of(address)]
    }

    /// Ends an object's life. `remains` explains a later access.
    pub fn remove(&mut self, address: i64, remains: Storage) {
        *self.object_mut(address) = Object { address, ..Object::empty(remains) };
        self.vacant.push_back(Segment::of(address));
    }

    /// Makes the locals of a function whose return address is at `top` on the stack.
    pub fn open_frame(&mut self, layout: &Layout, top: usize) -> Step<Locals> {
        lower_stack(top, layout.depth)?;
        let first = Locals(self.locals.len());
        for &(slot, offset) in &layout.objects {
            let offset = top.wrapping_add_signed(offset);
            let object = Object::on_stack(Storage::Local(slot.name), offset, slot.size);
            self.add_local(object, slot.alignment);
        }
        Ok(first)
    }

    /// Adds an object that lasts as long as the running function.
    pub fn add_local(&mut self, object: Object, alignment: u32) -> i64 {
        let address = self.add(object, alignment);
        self.locals.push(address);
        address
    }

    /// Ends the lives of the allocated objects that lie below the stack pointer.
    pub fn release_below(&mut self, stack_pointer: usize) {
        let is_released = |&&address: &&i64| {
            let object = &self.objects[Segment::of(address)];
            object.storage == Storage::Dynamic && (object.stack_offset as usize) < stack_pointer
        };
        let count = self.locals.iter().rev().take_while(is_released).count();
        self.close_frame(Locals(self.locals.len() - count));
    }

    /// Ends the lives of the locals from `first` on.
    pub fn close_frame(&mut self, first: Locals) {
        while self.locals.len() > first.0
            && let Some(address) = self.locals.pop()
        {
            match self.object_mut(address).storage {
                Storage::Local(name) => self.remove(address, Storage::Expired(name)),
                _ => self.remove(address, Storage::Released),
            }
        }
    }

    /// The address of a place on the stack, from which all of the stack can be reached.
    #[inline]
    pub fn stack_address(&self, offset: usize) -> i64 {
        self.stack_base + offset as i64
    }

    pub fn stack_offset(&self, address: i64) -> usize {
        address.wrapping_sub(self.stack_base) as usize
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
            Base::Slot(slot) => self.locals[locals.0 + object_of(slot)],
            Base::Symbol(symbol) => self.addresses[symbol],
        });
        let sum = Operation::Address(Address { base, ..address }).evaluate(Width::W64);
        sum.expect("the base is a value")
    }

    /// The function that a pointer points to.
    #[inline]
    pub fn function_at(&self, address: i64) -> Step<Symbol> {
        let object = self.object_near(address);
        match object.storage {
            Storage::Function(symbol) if object.address == address => Ok(symbol),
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

    pub fn load_vector(&self, address: i64) -> Step<u128> {
        Ok(decode_vector(self.read(address, VECTOR_BYTES.into())?))
    }

    pub fn load_real<F: Float>(&self, address: i64) -> Step<F> {
        let (mut bytes, length) = ([0; 16], F::BITS / 8);
        bytes[..length].copy_from_slice(self.read(address, length as u64)?);
        Ok(F::from_bits(u128::from_le_bytes(bytes)))
    }

    pub fn store_real<F: Float>(&mut self, address: i64, number: F) -> Step {
        self.store_bytes(address, &number.to_bits().to_le_bytes()[..F::BITS / 8])
    }

    /// With no bytes it touches nothing, and so accepts any address. So does [`Memory::copy`].
    pub fn store_bytes(&mut self, address: i64, bytes: &[u8]) -> Step {
        if !bytes.is_empty() {
            self.write(address, bytes.len() as u64)?.copy_from_slice(bytes);
        }
        Ok(())
    }

    pub fn copy(&mut self, to: i64, from: i64, length: u64) -> Step {
        let bytes = if length == 0 { Vec::new() } else { self.read(from, length)?.to_vec() };
        self.store_bytes(to, &bytes)
    }

    /// The bytes from an address to the end of its object, if there are any.
    pub fn rest(&self, address: i64) -> &[u8] {
        let object = self.object_near(address);
        let length = (object.address + i64::from(object.size)).wrapping_sub(address);
        self.read(address, length as u64).unwrap_or_default()
    }

    /// The bytes before the first `end`, but at most `limit`. It reads no further.
    pub fn until(&self, address: i64, end: u8, limit: u64) -> Step<&[u8]> {
        let rest = self.rest(address);
        let rest = &rest[..rest.len().min(limit as usize)];
        match memchr::memchr(end, rest) {
            Some(length) => Ok(&rest[..length]),
            None if rest.len() as u64 == limit => Ok(rest),
            None => self.refuse("read", address + rest.len() as i64, 1),
        }
    }

    pub fn string(&self, address: i64) -> Step<&[u8]> {
        self.until(address, 0, u64::MAX)
    }

    #[inline]
    pub fn read(&self, address: i64, length: u64) -> Step<&[u8]> {
        let Some(range) = self.locate(address, length) else {
            return self.refuse("read", address, length);
        };
        let object = &self.objects[Segment::of(address)];
        Ok(&(if object.storage.is_on_stack() { &self.stack } else { &object.bytes })[range])
    }

    #[inline]
    pub fn write(&mut self, address: i64, length: u64) -> Step<&mut [u8]> {
        let segment = Segment::of(address);
        match self.locate(address, length).map(|range| (self.objects[segment].storage, range)) {
            None | Some((Storage::ReadOnly(_), _)) => self.refuse("write", address, length),
            Some((storage, range)) if storage.is_on_stack() => Ok(&mut self.stack[range]),
            Some((_, range)) => Ok(&mut self.objects[segment].bytes[range]),
        }
    }

    /// The part of the stack that holds a saved register, a spill or an argument.
    #[inline]
    pub fn stack_bytes(&mut self, offset: usize, size: Size) -> Step<&mut [u8]> {
        match self.stack.get_mut(offset..).and_then(|rest| rest.get_mut(..size.bytes() as usize)) {
            Some(bytes) => Ok(bytes),
            None => Fault::Access.stop("invalid memory access: an argument that was not passed"),
        }
    }

    /// Where the bytes are, in their object or on the stack.
    #[inline]
    fn locate(&self, address: i64, length: u64) -> Option<Range<usize>> {
        let object = self.objects.get(Segment::of(address))?;
        let distance = address.wrapping_sub(object.address) as u64;
        distance.checked_add(length).filter(|&end| end <= object.size.into())?;
        let start = object.stack_offset as usize + distance as usize;
        Some(start..start + length as usize)
    }

    #[cold]
    fn refuse<T>(&self, verb: &str, address: i64, length: u64) -> Step<T> {
        let bytes = |count| counted(count, "byte");
        let access = format!("a {verb} of {}", bytes(length));
        if (address as u64) < NULL_REACH {
            return Fault::Access
                .stop(format!("null pointer dereference: {access} at address {address}"));
        }
        let object = self.object_near(address);
        let (name, offset) = (object.describe(self.context), address.wrapping_sub(object.address));
        let place = match object.storage {
            Storage::Imported(_) => return missing(&format!("the object {name}")),
            Storage::Null => format!("at address {address:#x}, which is in no object"),
            Storage::Function(_) | Storage::Expired(_) | Storage::Released | Storage::Freed(..) => {
                format!("in {name}")
            }
            _ if self.locate(address, length).is_some() => format!("in {name}, which is read-only"),
            _ => format!("at offset {offset} of {name}, which has {}", bytes(object.size.into())),
        };
        object.blame(Fault::Access, format!("invalid memory access: {access} {place}"))
    }
}

/// The stack pointer after it has gone down by `size`.
#[inline]
pub fn lower_stack(stack_pointer: usize, size: usize) -> Step<usize> {
    match stack_pointer.checked_sub(size) {
        Some(lowered) if lowered >= (abi::RED_ZONE + abi::WORD) as usize => Ok(lowered),
        _ => stack_overflow(),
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

pub fn decode_vector(bytes: &[u8]) -> u128 {
    u128::from_le_bytes(bytes.try_into().expect("the size is that of a vector"))
}
