//! The integration tests: one binary, with a module for each topic. All of them drive `minicc`
//! through its command line. docs/testing.md describes them.

mod allocation;
mod build_tools;
mod c_library;
mod command_line;
mod debugging;
mod dumps;
mod encodings;
mod exercise;
mod explain;
mod fuzz;
mod gcc_conventions;
mod golden;
mod headers;
mod interpreters;
mod linking;
mod lua;
mod make;
mod messages;
mod nesting;
mod objects;
mod output_files;
mod preprocessing;
mod random;
mod registers;
mod release;
mod remarks;
mod rtl;
mod runtime;
mod source_limits;
mod support;
mod system;
