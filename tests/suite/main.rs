//! The integration tests: one binary, with a module for each topic. All of them drive `minicc`
//! through its command line. docs/testing.md describes them.

mod golden;
mod linking;
mod support;
