//! The ways in which an interpreted program ends.

use std::io;

use signal_hook::consts::{SIGABRT, SIGFPE, SIGILL, SIGSEGV};

use crate::base::source::Position;

/// The result of any step of a program. The box keeps it small.
pub type Step<T = ()> = Result<T, Box<Stop>>;

#[derive(Debug)]
pub enum Stop {
    Exit(u8),
    /// With a message, and notes on other places in the source.
    Fault(Fault, String, Vec<(Position, &'static str)>),
    CannotWrite(io::Error),
    /// `longjmp` has been called with this value. The interpreter catches it, and goes on.
    LongJump(Continuation, i64),
}

/// Where a call of `setjmp` returns to.
#[derive(Clone, Copy, Debug)]
pub struct Continuation {
    /// How many functions were waiting for a call, and which call of all was running.
    pub depth: usize,
    pub serial: usize,
    pub block: usize,
    /// How many instructions of the block had been started.
    pub started: usize,
    pub stack_pointer: usize,
    /// The machine's callee-saved registers.
    pub registers: [i64; 6],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Access,
    Division,
    Abort,
    Trap,
    /// The program needs more of the C library than the interpreters have.
    Unknown,
    /// The code breaks a rule of its stage.
    Miscompiled,
}

impl Fault {
    #[cold]
    pub fn stop<T>(self, message: impl Into<String>) -> Step<T> {
        Err(Box::new(Stop::Fault(self, message.into(), Vec::new())))
    }

    /// What a shell reports of the native program, or else what minicc gives for a refused
    /// program and for a fault of its own.
    pub fn status(self) -> u8 {
        match self {
            Fault::Access => killed_by(SIGSEGV),
            Fault::Division => killed_by(SIGFPE),
            Fault::Abort => killed_by(SIGABRT),
            Fault::Trap => killed_by(SIGILL),
            Fault::Unknown => 1,
            Fault::Miscompiled => 2,
        }
    }
}

/// The status that a shell reports of a program that this signal has ended.
pub fn killed_by(signal: i32) -> u8 {
    128 + signal as u8
}

/// "1 byte", "2 bytes".
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn exit<T>(status: i64) -> Step<T> {
    Err(Box::new(Stop::Exit(status as u8)))
}

pub fn missing<T>(what: &str) -> Step<T> {
    Fault::Unknown.stop(format!("the interpreters do not have {what}"))
}

pub const STALE_JUMP: &str = "`longjmp` leads into a function that has returned";

pub fn stack_overflow<T>() -> Step<T> {
    Fault::Access.stop("stack overflow")
}

pub fn failed_division<T>(divisor: i64) -> Step<T> {
    Fault::Division.stop(match divisor {
        0 => "division by zero",
        _ => "division of the most negative integer by -1",
    })
}

/// Natively a trap, which only a function that was promised not to return can lead to.
pub fn unreachable_code<T>() -> Step<T> {
    Fault::Abort.stop("the program has come to code that it should never reach")
}

pub fn trap<T>() -> Step<T> {
    Fault::Trap.stop("the program has come to a trap")
}
