//! How the outside watches a compilation. Passes never print: dumps, checks, timings and the
//! explanation are all observers.

use crate::back::output::Piece;
use crate::back::{assembly, ertl, linear, ltl, regalloc};
use crate::base::graph::Shape;
use crate::base::ir::Symbol;
use crate::base::listing::Context;
use crate::base::pass::Pass;
use crate::middle::opt::Remark;
use crate::middle::{rtl, select};

/// One function, as a pass left it.
#[derive(Clone, Copy)]
pub enum View<'a> {
    Select(&'a select::Function),
    /// In SSA form after the passes from [`Pass::Ssa`] up to, but not including, [`Pass::LeaveSsa`].
    Rtl(&'a rtl::Function),
    Ertl(&'a ertl::Function),
    /// Seen during [`Pass::Allocate`], and only by an observer that watches the allocator.
    Round(&'a regalloc::Round<'a>),
    /// `before` is given to an observer that watches the allocator.
    Allocation {
        before: Option<&'a ertl::Function>,
        after: &'a regalloc::Allocation,
    },
    Ltl(&'a ltl::Function),
    Linear(&'a linear::Function),
    Assembly(&'a assembly::Fragment),
}

/// Called from several threads, but for each function in order and from one thread at a time.
pub trait Observer: Sync {
    fn begins(&self, _pass: Pass, _function: Symbol, _context: Context) {}

    fn saw(&self, pass: Pass, function: Symbol, view: View, context: Context);

    /// Hears that the function was not put through a pass, which had nothing to do there.
    fn skipped(&self, _pass: Pass, _function: &rtl::Function, _context: Context) {}

    /// Hears what the vectorizer did with a loop, and why.
    fn heard(&self, _function: Symbol, _remark: Remark, _context: Context) {}

    /// Sees the RTL that goes on to the back end, of each function that is not dropped as unused.
    fn saw_final_rtl(&self, _function: &rtl::Function, _context: Context) {}

    /// Keeping the allocator's graphs and steps takes time, so it is done only on request.
    fn watches_allocator(&self) -> bool {
        false
    }
}

macro_rules! views_of {
    ($($subject:ident: $type:ty => $view:expr,)*) => {$(
        impl<'a> From<&'a $type> for View<'a> {
            fn from($subject: &'a $type) -> View<'a> {
                $view
            }
        }
    )*};
}

views_of! {
    tree: select::Function => View::Select(tree),
    function: rtl::Function => View::Rtl(function),
    lowered: (ertl::Function, Shape) => View::Ertl(&lowered.0),
    function: ltl::Function => View::Ltl(function),
    function: linear::Function => View::Linear(function),
    emitted: (assembly::Fragment, Piece) => View::Assembly(&emitted.0),
}
