//! What all the stages build on: source files, the IR's vocabulary, graphs and containers.

pub mod algebra;
pub mod graph;
pub mod ir;
pub mod listing;
pub mod machine;
pub mod notation;
pub mod pass;
pub mod settings;
pub mod source;
pub mod support;
pub mod vocabulary;
