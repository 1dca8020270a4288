//! Lets several observers watch one compilation.

use crate::base::ir::Symbol;
use crate::base::listing::Context;
use crate::base::pass::Pass;
use crate::middle::opt::Remark;
use crate::middle::rtl;
use crate::pipeline::observer::{Observer, View};

/// The observers nest around each pass: the last one hears last that it begins, and first that
/// it has ended.
pub struct Several<'a>(pub Vec<&'a dyn Observer>);

impl Observer for Several<'_> {
    fn begins(&self, pass: Pass, function: Symbol, context: Context) {
        self.0.iter().for_each(|observer| observer.begins(pass, function, context));
    }

    fn saw(&self, pass: Pass, function: Symbol, view: View, context: Context) {
        self.0.iter().rev().for_each(|observer| observer.saw(pass, function, view, context));
    }

    fn skipped(&self, pass: Pass, function: &rtl::Function, context: Context) {
        self.0.iter().rev().for_each(|observer| observer.skipped(pass, function, context));
    }

    fn heard(&self, function: Symbol, remark: Remark, context: Context) {
        self.0.iter().for_each(|observer| observer.heard(function, remark, context));
    }

    fn saw_final_rtl(&self, function: &rtl::Function, context: Context) {
        self.0.iter().rev().for_each(|observer| observer.saw_final_rtl(function, context));
    }

    fn watches_allocator(&self) -> bool {
        self.0.iter().any(|observer| observer.watches_allocator())
    }
}
