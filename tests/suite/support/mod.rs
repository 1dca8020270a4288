//! What the tests share: scratch folders, commands with a time limit, and gcc as an oracle.
//!
//! ```ignore
//! let scratch = Scratch::new();
//! scratch.write("prog.c", "int main() { return 3; }");
//! scratch.minicc().args(["prog.c", "-o", "prog"]).succeed();
//! assert_eq!(scratch.program("prog").outcome().end, End::Status(3));
//! ```

mod batch;
mod oracle;
mod process;
mod project;
mod scratch;
mod search;
mod tools;

pub use batch::{assert_no_failures, failures, setting};
pub use oracle::Dialect;
pub use process::{End, Execute, Outcome};
pub use project::{CLANG, c_files, clang, project_path};
pub use scratch::Scratch;
pub use search::{Seeds, configurations, keep};
pub use tools::installed;
