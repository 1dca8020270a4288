//! The page of `--explain`, and the graphs for Graphviz.

mod browser;
mod chromium;
mod firefox;
mod graphs;
mod page;
