//! Passes over values and branches.

mod assumptions;
mod available;
pub mod dce;
pub mod gvn;
pub mod if_convert;
mod returns;
pub mod sccp;
pub mod switches;
pub mod thread;
