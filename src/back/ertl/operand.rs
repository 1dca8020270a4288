//! The operands of x86's instructions, generic over what a register is.

use crate::base::ir::{Address, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place<R> {
    Register(R),
    Memory(Address<R>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Source<R> {
    Place(Place<R>),
    Immediate(i32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee<R> {
    Direct(Symbol),
    Indirect(R),
    /// The dynamic linker's function that gives the address of this thread's copy of an object.
    ThreadLocal(Symbol),
}

impl<R> Callee<R> {
    pub fn map<S>(self, convert: impl FnOnce(R) -> S) -> Callee<S> {
        match self {
            Callee::Direct(symbol) => Callee::Direct(symbol),
            Callee::Indirect(pointer) => Callee::Indirect(convert(pointer)),
            Callee::ThreadLocal(symbol) => Callee::ThreadLocal(symbol),
        }
    }
}

/// What an instruction does with a register that it names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Read,
    Write,
    Modify,
}

impl Role {
    pub fn reads(self) -> bool {
        self != Role::Write
    }

    pub fn writes(self) -> bool {
        self != Role::Read
    }
}

impl<R: Copy> Place<R> {
    #[inline(always)]
    pub(super) fn map<S>(self, role: Role, convert: &mut impl FnMut(R, Role) -> S) -> Place<S> {
        match self {
            Place::Register(register) => Place::Register(convert(register, role)),
            Place::Memory(address) => Place::Memory(address.map(|part| convert(part, Role::Read))),
        }
    }

    pub fn is_memory(self) -> bool {
        matches!(self, Place::Memory(_))
    }
}

impl<R: Copy> Source<R> {
    pub fn register(register: R) -> Source<R> {
        Source::Place(Place::Register(register))
    }

    pub fn memory(address: Address<R>) -> Source<R> {
        Source::Place(Place::Memory(address))
    }

    pub fn mentions(self, register: R) -> bool
    where
        R: PartialEq,
    {
        let mut found = false;
        self.map(&mut |part, _| found |= part == register);
        found
    }

    #[inline(always)]
    pub(super) fn map<S>(self, convert: &mut impl FnMut(R, Role) -> S) -> Source<S> {
        match self {
            Source::Place(place) => Source::Place(place.map(Role::Read, convert)),
            Source::Immediate(value) => Source::Immediate(value),
        }
    }

    pub(super) fn place_mut(&mut self) -> Option<&mut Place<R>> {
        match self {
            Source::Place(place) => Some(place),
            Source::Immediate(_) => None,
        }
    }
}
