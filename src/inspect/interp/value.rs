//! The values that calls give back, and the floating formats that they come in.

use rustc_apfloat::ieee::{Double, Single, X87DoubleExtended};
use rustc_apfloat::{Float, FloatConvert};
use smallvec::SmallVec;

use crate::base::ir::{Parameter, ValueType};
use crate::base::machine::convention::EXTENDED_SIZE;

/// A `long double`. It holds every `float` and `double` exactly.
pub type LongDouble = X87DoubleExtended;

#[derive(Clone, Copy)]
pub enum Value {
    Bits(ValueType, i64),
    /// Travels on the floating-point stack.
    Extended(LongDouble),
}

pub type Results = SmallVec<[Value; 2]>;

/// `float`, `double` or `long double`.
pub trait Real: Float + FloatConvert<LongDouble> {
    /// How an argument of this type is passed.
    const PARAMETER: Parameter;

    /// Rounds to nearest.
    fn narrow(number: LongDouble) -> Self;

    fn widen(self) -> LongDouble {
        self.convert(&mut false).value
    }

    fn into_value(self) -> Value {
        match Self::PARAMETER {
            Parameter::Value(type_) => Value::Bits(type_, self.to_bits() as i64),
            _ => Value::Extended(self.widen()),
        }
    }
}

macro_rules! reals {
    ($($format:ty => $parameter:expr,)*) => {$(
        impl Real for $format {
            const PARAMETER: Parameter = $parameter;

            fn narrow(number: LongDouble) -> Self {
                number.convert(&mut false).value
            }
        }
    )*};
}

reals! {
    Single => Parameter::Value(ValueType::F32),
    Double => Parameter::Value(ValueType::F64),
    LongDouble => Parameter::Block { size: EXTENDED_SIZE, alignment: EXTENDED_SIZE },
}
