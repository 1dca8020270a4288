//! The names of the passes, for flags, timings and reports of faults.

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
    /// Works on the whole file; `-fno-NAME` turns it off.
    Analysis,
    /// An improvement inside a later stage; `-fno-NAME` turns it off.
    BackEnd,
}

passes! {
    Select "select" 0 Stage "instruction selection"
    Rtl "rtl" 0 Stage "builds the control-flow graph"
    Ssa "ssa" 1 Required "enters static single assignment form"
    Inline "inline" 1 Optimizer "inlines calls, from the leaves of the call graph up"
    Gvn "gvn" 1 Optimizer "global value numbering, with algebra, copies and redundant loads"
    Dce "dce" 1 Optimizer "removes dead code"
    Promote "promote" 1 Optimizer "moves variables and small structs from the frame to registers"
    Thread "thread-jumps" 2 Optimizer "bypasses a branch on the edges that settle it"
    TailRecursion "tail-recursion" 1 Optimizer "turns tail recursion into loops, with accumulators"
    DeadStores "dead-stores" 1 Optimizer "removes stores that nothing reads"
    Purity "purity" 1 Analysis "finds what each function reads and writes, and which are pure"
    DropUnused "drop-unused" 1 Analysis "drops the local functions that nothing calls"
    InlineRecursion "inline-recursion" 2 Optimizer "inlines a small recursive function into itself"
    Sccp "sccp" 1 Optimizer "sparse conditional propagation of constants and ranges"
    Divide "divide" 1 Optimizer "multiplies in place of dividing by a constant"
    Rotate "rotate" 2 Optimizer "copies a loop's test in front of it"
    Unroll "unroll" 2 Optimizer "unrolls short loops of known length"
    Licm "licm" 1 Optimizer "moves invariant code out of loops"
    KeepFields "keep-fields" 2 Optimizer "keeps fields and static variables in registers across loops"
    Fill "fill" 2 Optimizer "turns a loop that clears an array into a call of memset"
    Reduce "reduce" 2 Optimizer "strength reduction of what is linear in a loop's counters"
    UnrollPartly "unroll-partly" 2 Optimizer "repeats a tiny loop body between two tests"
    Widen "widen" 1 Optimizer "widens 32-bit counters that are used as indices"
    Switch "switch" 1 Optimizer "turns chains of tests of one value into switches and range tests"
    IfConvert "if-convert" 1 Optimizer "selects with cmov and setcc in place of short branches"
    Reassociate "reassociate" 1 Optimizer "adds last what is ready last, in a loop's long sums"
    Tile "tile" 1 Optimizer "forms addressing modes, lea and shifts"
    Carry "carry" 1 Optimizer "carries values round loops and into joins in place of loading them"
    Sink "sink" 1 Optimizer "moves computations down to their uses"
    LeaveSsa "leave-ssa" 1 Required "replaces phi functions with copies"
    Ertl "ertl" 0 Stage "makes the calling convention and x86's constraints explicit"
    Allocate "allocate" 0 Stage "liveness, interference and colouring"
    Rematerialize "rematerialize" 1 BackEnd "computes a constant again in place of spilling it"
    SplitRanges "split-ranges" 1 BackEnd "splits spilled live ranges around loops and calls"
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
        matches!(self.kind(), PassKind::Optimizer | PassKind::Analysis | PassKind::BackEnd)
    }
}
