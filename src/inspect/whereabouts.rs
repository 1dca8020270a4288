//! Remembers what each thread is working on, so that the report of an internal fault can say.

use std::cell::RefCell;

use crate::base::ir::Symbol;
use crate::base::listing::Context;
use crate::base::pass::Pass;
use crate::pipeline::observer::{Observer, View};

thread_local! {
    /// The pass and the function; either is empty if there is none.
    static WORK: RefCell<(&'static str, String)> = const { RefCell::new(("", String::new())) };
}

pub struct Whereabouts;

impl Whereabouts {
    pub fn note(pass: &'static str, function: &str) {
        WORK.with_borrow_mut(|work| {
            work.0 = pass;
            function.clone_into(&mut work.1);
        });
    }

    pub fn clear() {
        Whereabouts::note("", "");
    }

    /// What this thread is doing, as words that can follow "internal fault".
    pub fn describe() -> String {
        WORK.with_borrow(|(pass, function)| match (*pass, function.as_str()) {
            ("", _) => String::new(),
            (pass, "") => format!(" in pass `{pass}`"),
            (pass, function) => format!(" in pass `{pass}`, in function `{function}`"),
        })
    }
}

impl Observer for Whereabouts {
    fn begins(&self, pass: Pass, function: Symbol, context: Context) {
        Whereabouts::note(pass.name(), context.label(function));
    }

    fn saw(&self, _: Pass, _: Symbol, _: View, _: Context) {}
}
