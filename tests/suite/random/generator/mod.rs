//! Writes random programs that have exactly one meaning.
//!
//! Four rules keep undefined and unspecified behaviour out, by construction:
//!
//! - Each object has a range of values that every store respects, and each expression a range that
//!   follows from its operands'. An operator is written only if those ranges make it safe. So
//!   signed arithmetic appears bare, without overflow. Floating and 128-bit values have no range,
//!   and get only the operations that are defined for every operand.
//! - A pointer's type says how many elements it can reach, and it points only at what outlives it.
//! - An expression with several operands has no side effect, so their order cannot matter.
//! - Loops and recursion have a known greatest count, and are paid for from a budget.
//!
//! No rule depends on which statements have run, so any statement can be removed, and any
//! expression replaced by another within its range. That is how a program shrinks.

mod arithmetic;
mod block;
mod branch;
mod context;
mod dice;
mod effect;
mod expression;
mod function;
mod gnu;
mod integer;
mod loops;
mod number;
mod object;
mod place;
mod program;
mod types;
mod value;
mod variadic;

pub use program::generate;
