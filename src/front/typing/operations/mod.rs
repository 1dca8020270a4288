//! The rules for each kind of expression, and the values of the constant ones.

pub mod arguments;
pub mod assignment;
pub mod atomic;
pub mod builder;
pub mod calls;
pub mod casts;
pub mod conditionals;
pub mod constant;
pub mod conversions;
pub mod guards;
pub mod identifiers;
pub mod literals;
pub mod measures;
pub mod operators;
pub mod places;
pub mod pointers;
pub mod temporaries;
pub mod undeclared;
pub mod values;
pub mod variable_arrays;
pub mod vectors;
