//! Tools that a test needs, but that a user of minicc does not.

use std::env;
use std::io::{self, Write};

/// The first of the names that is on `PATH`. Without one the test is skipped, but in CI it fails.
pub fn installed<'a>(names: &[&'a str]) -> Option<&'a str> {
    let path = env::var_os("PATH").unwrap_or_default();
    let exists = |name: &&str| env::split_paths(&path).any(|folder| folder.join(name).is_file());
    let found = names.iter().copied().find(exists);
    if found.is_none() {
        assert!(env::var_os("CI").is_none(), "CI needs {}", names[0]);
        // The harness would hide what `eprintln!` writes.
        let test = std::thread::current().name().unwrap_or("a test").to_owned();
        let message = format!("skipped {test}: {} is not installed\n", names[0]);
        io::stderr().write_all(message.as_bytes()).unwrap();
    }
    found
}
