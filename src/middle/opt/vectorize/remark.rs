//! What the vectorizer has to say of a loop, for `-fopt-info` and the page.

use std::fmt;

use crate::base::source::Position;

#[derive(Clone, Copy)]
pub struct Remark {
    pub position: Position,
    pub verdict: Result<Success, Obstacle>,
}

#[derive(Clone, Copy)]
pub struct Success {
    /// How many iterations are done at once.
    pub factor: u32,
    pub overlap_checks: usize,
}

/// Each message suggests the cure, where there is one.
#[derive(Clone, Copy, Debug, thiserror::Error)]
pub enum Obstacle {
    #[error("it can be left from the middle; move each `break` or `return` out of it")]
    EarlyExit,
    #[error(
        "its number of iterations is not known when it starts; count with `i++` up to a bound kept in a local variable"
    )]
    Uncounted,
    #[error("it calls a function; make that `static inline`, or move the call out of the loop")]
    Call,
    #[error("it has a `switch` or a `goto`; choose outside the loop, with one loop for each case")]
    Jumps,
    #[error("it has a volatile access; copy the value to a local variable first")]
    Volatile,
    #[error(
        "it does not step through memory element by element; index arrays with the counter itself, and prefer a struct of arrays to an array of structs"
    )]
    Scattered,
    #[error(
        "it uses a value in memory that one of its stores may change; keep that in a local variable, or declare the pointers `restrict`"
    )]
    FixedAccess,
    #[error(
        "it reads or writes memory only under a condition; read every element first, and store in every case"
    )]
    ConditionalAccess,
    #[error(
        "an iteration reads or overwrites what one just before it wrote; write to a second array"
    )]
    Dependence,
    #[error("too many of its arrays may overlap; declare the pointers `restrict`")]
    Overlaps,
    #[error(
        "a variable carries a value from one iteration to the next, and is no sum, minimum or maximum; split the loop"
    )]
    Recurrence,
    #[error("a floating reduction must keep its order; `-fassociative-math` allows another")]
    FloatingReduction,
    #[error(
        "it has an operation that vectors lack, such as an integer division or a shift by a varying count; move that to a loop of its own"
    )]
    Operation,
    #[error("it works on no array")]
    NoArray,
    #[error("its body is too large; split the loop")]
    TooLarge,
    #[error("it runs too few times, or too seldom")]
    Short,
    #[error("the vector code would be no faster; narrower types would help")]
    Unprofitable,
}

impl fmt::Display for Remark {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.verdict {
            Ok(Success { factor, overlap_checks: 0 }) => {
                write!(formatter, "loop vectorized, {factor} iterations at a time")
            }
            Ok(Success { factor, .. }) => write!(
                formatter,
                "loop vectorized, {factor} iterations at a time, behind a test for overlap that `restrict` would spare"
            ),
            Err(obstacle) => write!(formatter, "loop not vectorized: {obstacle}"),
        }
    }
}
