//! What the passes need to know: where values come from, what memory an instruction may touch,
//! and how loops count.

mod affine;
mod alias;
mod clobbers;
mod definitions;
mod effects;
mod escape;
mod facts;
mod induction;
mod library;
mod live_outs;
mod trip_count;

pub use affine::{Affine, Recurrences};
pub use alias::AliasAnalysis;
pub use clobbers::{ClobberSearch, Point, Subject};
pub use definitions::Definitions;
pub use effects::{Effects, Footprint};
pub use escape::{EscapeAnalysis, Location, Root};
pub use facts::Facts;
pub use induction::{CanonicalLoop, Induction};
pub use live_outs::LiveOuts;
pub use trip_count::CountedLoop;
