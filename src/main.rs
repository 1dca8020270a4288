//! minicc: a compiler from mini-C and C to x86-64.
//!
//! A program goes through `front`, `middle` and `back`, in the order that `pipeline` lists.
//! Each module imports only the ones above it here.

mod base;

mod front;

mod middle;

mod back;

mod pipeline;

mod inspect;

mod driver;

use std::io::Write;

/// The passes make and drop many small vectors, on several threads.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    let status = driver::run(std::env::args_os());
    _ = std::io::stdout().flush();
    // At an ordinary exit the allocator gives its pages back one by one, which takes milliseconds.
    signal_hook::low_level::exit(status.into())
}
