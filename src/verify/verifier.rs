//! The observer that runs the checks.

use super::rtl::{self, Form};
use crate::listing::Context;
use crate::observer::{Observer, View};
use crate::pass::Pass;
use crate::symbols::Symbol;

pub struct Verifier;

impl Observer for Verifier {
    /// A flaw is an internal fault, whose report names the pass and the function.
    fn saw(&self, pass: Pass, _: Symbol, view: View, context: Context) {
        let is_ssa = (Pass::Ssa..Pass::LeaveSsa).contains(&pass);
        let verdict = match view {
            View::Rtl(function) => {
                rtl::check(function, if is_ssa { Form::Ssa } else { Form::Plain }, context)
            }
            _ => Ok(()),
        };
        if let Err(flaw) = verdict {
            panic!("{flaw}");
        }
    }
}
