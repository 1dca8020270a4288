//! What a pass reports of its work, so that the function can be put back in order.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Unchanged,
    /// Only instructions, parameters and arguments changed.
    Changed,
    /// Edges or blocks changed too.
    Reshaped,
    /// Some pseudo-registers now have several definitions, which SSA form must be rebuilt for.
    /// So a pass copies a block without renaming anything in it.
    Redefined {
        reshaped: bool,
    },
}

impl Outcome {
    pub const COPIED_BLOCKS: Outcome = Outcome::Redefined { reshaped: true };

    /// This outcome if the pass did anything.
    pub fn provided(self, did_anything: bool) -> Outcome {
        if did_anything { self } else { Outcome::Unchanged }
    }
}
