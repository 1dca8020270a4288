//! `-fopt-info`: tells of each innermost loop whether it was vectorized, and if not, why.

use std::collections::BTreeSet;
use std::sync::Mutex;

use crate::base::ir::Symbol;
use crate::base::listing::Context;
use crate::base::pass::Pass;
use crate::base::source::Sources;
use crate::middle::opt::Remark;
use crate::pipeline::observer::{Observer, View};

#[derive(Default)]
pub struct Remarks(Mutex<Vec<Remark>>);

impl Remarks {
    /// In the order of the source. The inlined copies of a loop are told of once, if they fared alike.
    pub fn report(self, sources: &Sources) -> String {
        let located = |remark: Remark| {
            let position = sources.inlinings.in_file(remark.position);
            let location = sources.locate(position).filter(|_| !sources.is_system(position))?;
            Some((sources.path(location.file), location.line, remark.to_string()))
        };
        let remarks = self.0.into_inner().expect("a panic ends the process");
        let lines: BTreeSet<_> = remarks.into_iter().filter_map(located).collect();
        lines
            .iter()
            .map(|(path, line, text)| format!("{}:{line}: {text}\n", path.display()))
            .collect()
    }
}

impl Observer for Remarks {
    fn saw(&self, _: Pass, _: Symbol, _: View, _: Context) {}

    fn heard(&self, _: Symbol, remark: Remark, _: Context) {
        self.0.lock().expect("a panic ends the process").push(remark);
    }
}
