//! Ground floor: the names of the passes, for flags, timings and reports of faults.

macro_rules! passes {
    ($($pass:ident $name:literal $level:literal $kind:ident $summary:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Pass {
            $(#[doc = $summary] $pass,)*
        }

        impl Pass {
            /// In the order in which they first run.
            pub const ALL: &[Pass] = &[$(Pass::$pass,)*];

            pub fn name(self) -> &'static str {
                match self { $(Pass::$pass => $name,)* }
            }

            pub fn summary(self) -> &'static str {
                match self { $(Pass::$pass => $summary,)* }
            }

            /// The lowest `-O` level that runs the pass.
            pub fn least_level(self) -> u8 {
                match self { $(Pass::$pass => $level,)* }
            }

            pub fn kind(self) -> PassKind {
                match self { $(Pass::$pass => PassKind::$kind,)* }
            }
        }
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PassKind {
    /// Turns one representation into the next.
    Stage,
    /// Rewrites RTL, and cannot be turned off.
    Required,
    /// Rewrites RTL; `-fno-NAME` turns it off.
    Optimizer,
    /// An improvement inside a later stage; `-fno-NAME` turns it off.
    BackEnd,
}

passes! {
    Select "select" 0 Stage "instruction selection"
    Rtl "rtl" 0 Stage "builds the control-flow graph"
    Ssa "ssa" 1 Required "enters static single assignment form"
    Gvn "gvn" 1 Optimizer "global value numbering, with algebra, copies and redundant loads"
    Dce "dce" 1 Optimizer "removes dead code"
    LeaveSsa "leave-ssa" 1 Required "replaces phi functions with copies"
    Ertl "ertl" 0 Stage "makes the calling convention and x86's constraints explicit"
    Allocate "allocate" 0 Stage "liveness, interference and colouring"
    CallClobbers "call-clobbers" 1 BackEnd "a call of a local function clobbers only what that function uses"
    Ltl "ltl" 0 Stage "assigns locations and lays out the frame"
    ShrinkWrap "shrink-wrap" 1 BackEnd "makes the frame only on the paths that need it"
    Linearize "linearize" 0 Stage "orders the blocks, then the peephole pass"
    ReorderBlocks "reorder-blocks" 1 BackEnd "orders blocks by estimates of how branches go"
    CopyTails "copy-tails" 2 BackEnd "copies short returns and dispatches to the jumps that lead to them"
    AlignLoops "align-loops" 2 BackEnd "aligns functions and hot loops"
    Emit "emit" 0 Stage "writes the assembly"
}

impl Pass {
    pub fn named(name: &str) -> Option<Pass> {
        Pass::ALL.iter().copied().find(|pass| pass.name() == name)
    }

    pub fn is_optional(self) -> bool {
        matches!(self.kind(), PassKind::Optimizer | PassKind::BackEnd)
    }
}
