//! The page of `--explain`, and the graphs for Graphviz.

mod browser;
mod graphs;
mod page;
