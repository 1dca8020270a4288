//! Calls, generic over what an operand is.

use smallvec::SmallVec;

use super::intrinsic::Intrinsic;
use super::signature::Signature;
use super::symbols::Symbol;

#[derive(Clone, Debug)]
pub struct Call<T> {
    pub callee: Callee<T>,
    /// One for each parameter of the signature.
    pub arguments: SmallVec<[T; 4]>,
    /// Without a prototype, it may differ from the signature that the callee has.
    pub signature: Signature,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee<T> {
    Direct(Symbol),
    Indirect(T),
    Intrinsic(Intrinsic),
}

impl<T> Callee<T> {
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Callee<U> {
        match self {
            Callee::Direct(symbol) => Callee::Direct(symbol),
            Callee::Indirect(pointer) => Callee::Indirect(convert(pointer)),
            Callee::Intrinsic(intrinsic) => Callee::Intrinsic(intrinsic),
        }
    }
}

impl<T: Copy> Call<T> {
    pub fn of_intrinsic(intrinsic: Intrinsic, arguments: &[T]) -> Call<T> {
        let (callee, signature) = (Callee::Intrinsic(intrinsic), intrinsic.signature());
        Call { callee, arguments: arguments.into(), signature }
    }

    /// The callee, if it is computed, and then the arguments.
    pub fn for_each(&self, mut visit: impl FnMut(T)) {
        if let Callee::Indirect(pointer) = self.callee {
            visit(pointer);
        }
        self.arguments.iter().copied().for_each(visit);
    }

    pub fn map<U>(&self, mut convert: impl FnMut(T) -> U) -> Call<U> {
        let callee = self.callee.map(&mut convert);
        let arguments = self.arguments.iter().copied().map(convert).collect();
        Call { callee, arguments, signature: self.signature.clone() }
    }

    pub fn direct(&self) -> Option<Symbol> {
        if let Callee::Direct(symbol) = self.callee { Some(symbol) } else { None }
    }

    pub fn intrinsic(&self) -> Option<Intrinsic> {
        if let Callee::Intrinsic(intrinsic) = self.callee { Some(intrinsic) } else { None }
    }
}
