//! What the passes need to know: where values come from, what memory an instruction may touch,
//! and how loops count.

mod alias;
mod clobbers;
mod definitions;
mod effects;
mod facts;
mod induction;
mod library;
mod origins;

pub use alias::Oracle;
pub use clobbers::{ClobberSearch, Point, Subject};
pub use definitions::Definitions;
pub use effects::{Effects, Footprint};
pub use facts::Facts;
pub use induction::{Induction, Skeleton};
pub use origins::{Location, Origins, Root};
