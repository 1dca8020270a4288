//! Turns a panic, on whichever thread, into a short report and exit status 2.

use std::backtrace::{Backtrace, BacktraceStatus};
use std::panic::{self, Location};

use super::error::FAILED;
use super::terminal;
use crate::inspect::Whereabouts;

/// Ending the process at once loses nothing: no file is written until all is compiled.
pub fn report_panics() {
    panic::set_hook(Box::new(|panic| {
        let payload = panic.payload();
        let owned = payload.downcast_ref::<String>().map(String::as_str);
        let cause = owned.or(payload.downcast_ref::<&str>().copied()).unwrap_or("unknown cause");
        // Held to the end, so that only the first of several failing threads reports.
        let _stderr = std::io::stderr().lock();
        terminal::say(&report(cause, panic.location()));
        let backtrace = Backtrace::capture();
        if backtrace.status() == BacktraceStatus::Captured {
            terminal::say(&backtrace.to_string());
        }
        std::process::exit(FAILED.into());
    }));
}

fn report(cause: &str, location: Option<&Location>) -> String {
    let work = Whereabouts::describe();
    let location = location.map(|location| format!(" at {location}")).unwrap_or_default();
    format!(
        "minicc: error: internal fault{work}: {cause}\n\
         minicc: note: this is a bug in minicc{location}, not in your program\n"
    )
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use super::*;

    /// The hook ends its process, so the test runs itself again, and panics there.
    #[test]
    fn a_panic_names_the_pass_and_the_function() {
        const MARK: &str = "MINICC_TEST_PANIC";
        if std::env::var_os(MARK).is_some() {
            report_panics();
            Whereabouts::note("parse", "");
            let worker = std::thread::spawn(|| {
                Whereabouts::note("gvn", "fib");
                panic!("no value for {}", 7);
            });
            return worker.join().unwrap();
        }
        let mut again = Command::new(std::env::current_exe().unwrap());
        let output = again.arg("a_panic_names_the_pass").env(MARK, "1").output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        let expected = "internal fault in pass `gvn`, in function `fib`: no value for 7\n";
        assert!(message.contains(expected), "{message}");
        assert_eq!(output.status.code(), Some(2));
    }
}
