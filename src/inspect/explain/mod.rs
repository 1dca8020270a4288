//! Shows a compilation to people: the page of `--explain`, and the graphs for Graphviz.
//!
//! A [`Recorder`] watches the pipeline and keeps a `Story` of each function. [`page`] puts the
//! stories, as JSON, into one HTML file with the styles and the script of `page/`, which draws
//! them. `page/script/types.d.ts` describes that JSON from the other side.

mod change;
mod code;
mod dot;
mod html;
mod lineage;
mod ranges;
mod recorder;
mod round;
mod source;
mod story;

pub use dot::{Colours, FLOW_OPENING, INTERFERENCE_OPENING, flow_dot, interference_dot};
pub use html::page;
pub use recorder::Recorder;
pub use round::{lower_neighbours, moves};
