//! Passes over values and branches.

mod assumptions;
mod available;
pub mod dce;
mod dispatch;
mod divide;
pub mod gvn;
pub mod if_convert;
pub mod jump_threading;
mod merge;
mod returns;
pub mod sccp;
pub mod switches;
