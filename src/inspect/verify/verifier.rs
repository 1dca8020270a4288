//! The observer that runs the checks.

use super::rtl::{self, Form};
use super::{allocation, ertl, linear, ltl, tree};
use crate::base::ir::Symbol;
use crate::base::listing::Context;
use crate::base::pass::Pass;
use crate::base::settings::Settings;
use crate::pipeline::observer::{Observer, View};

pub struct Verifier<'a>(pub &'a Settings);

impl Observer for Verifier<'_> {
    /// A flaw is an internal fault, whose report names the pass and the function.
    fn saw(&self, pass: Pass, _: Symbol, view: View, context: Context) {
        let verdict = match view {
            View::Select(function) => tree::check(function, context),
            View::Rtl(function) => rtl::check(function, Form::after(pass), context),
            View::Ertl(function) => ertl::check(function, context),
            View::Allocation { before, after } => {
                let before = before.expect("the verifier watches the allocator");
                allocation::check(before, after, self.0, context)
            }
            View::Ltl(function) => ltl::check(function, context),
            View::Linear(function) => linear::check(function),
            View::Round(_) | View::Assembly(_) => Ok(()),
        };
        if let Err(flaw) = verdict {
            panic!("{flaw}");
        }
    }

    fn watches_allocator(&self) -> bool {
        true
    }
}
