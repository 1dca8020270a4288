//! What a function takes and gives, once C's types are broken down into values.

use smallvec::SmallVec;

use super::types::ValueType;

/// A struct that travels in registers has become one parameter or result for each of them, and
/// one that is returned in memory a pointer among both.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Signature {
    pub parameters: SmallVec<[Parameter; 4]>,
    pub results: SmallVec<[ValueType; 2]>,
    /// Of a function: more arguments may follow the parameters. Of a call: the callee is such a
    /// function, or may be, and the parameters describe every argument.
    pub variadic: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    Value(ValueType),
    /// Bytes that are copied to the stack. The caller gives the address of the original, and the
    /// callee gets the address of its own copy. The size is a multiple of eight.
    Block {
        size: u32,
        alignment: u32,
    },
    /// The address where the callee leaves this many extended-precision numbers, 16 bytes apart.
    /// It comes first and is not really passed: each side uses a place of its own, and the
    /// numbers travel on the floating-point stack.
    ExtendedResults(u8),
}

impl Parameter {
    /// The type of the argument.
    pub fn type_(self) -> ValueType {
        match self {
            Parameter::Value(type_) => type_,
            Parameter::Block { .. } | Parameter::ExtendedResults(_) => ValueType::I64,
        }
    }
}

impl Signature {
    pub fn of_values(parameters: &[ValueType], results: &[ValueType]) -> Signature {
        let parameters = parameters.iter().copied().map(Parameter::Value).collect();
        Signature { parameters, results: results.into(), variadic: false }
    }

    /// Whether every argument is passed just as it is written.
    pub fn has_only_values(&self) -> bool {
        self.parameters.iter().all(|parameter| matches!(parameter, Parameter::Value(_)))
    }

    pub fn sole_result(&self) -> Option<ValueType> {
        if let [only] = self.results[..] { Some(only) } else { None }
    }
}
