//! Random types and signatures, compiled by minicc on one side of each call and by gcc on the other.
//!
//! Both compile the same file. Each defines every function, and calls the other's with constants
//! that the callee checks. Each also reports the layout of every type, and the two must agree.

mod batch;
mod calls;
mod layout;
mod types;
mod values;
