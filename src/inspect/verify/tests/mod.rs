//! Damages real functions in many ways, each of which the checks must notice.

mod allocation;
mod damage;
mod machine;
mod trees_and_graphs;
