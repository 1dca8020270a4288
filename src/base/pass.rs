//! The names of the passes, for flags, timings and reports of faults.

macro_rules! passes {
    ($($pass:ident $name:literal $level:literal $kind:ident $standard:literal $summary:literal)*) => {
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

            /// What the literature calls it.
            pub fn standard_name(self) -> &'static str {
                match self { $(Pass::$pass => $standard,)* }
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
        "builds trees of operators, loads and stores"
    Rtl "rtl" 0 Stage "three-address code"
        "builds the control-flow graph"
    Ssa "ssa" 1 Required "SSA construction"
        "enters static single assignment form"
    Inline "inline" 1 Optimizer "inline expansion"
        "inlines calls, from the leaves of the call graph up"
    Gvn "gvn" 1 Optimizer "global value numbering"
        "reuses values, with algebra, copies and redundant loads"
    Dce "dce" 1 Optimizer "dead code elimination"
        "removes what nothing needs"
    LibraryCalls "library-calls" 1 Optimizer "library call simplification"
        "expands small memcpy, memset and memcmp, fabs and the like in line"
    ScalarReplacement "promote" 1 Optimizer "scalar replacement of aggregates"
        "moves variables and small structs from the frame to registers"
    JumpThreading "thread-jumps" 2 Optimizer "jump threading"
        "bypasses a branch on the edges that settle it"
    CombineAccesses "combine-accesses" 1 Optimizer "memory access coalescing"
        "joins loads and stores of neighbouring bytes, and finds byte swaps"
    TailRecursion "tail-recursion" 1 Optimizer "tail recursion elimination"
        "turns tail recursion into loops, with accumulators"
    DeadStores "dead-stores" 1 Optimizer "dead store elimination"
        "removes stores that nothing reads"
    Purity "purity" 1 Analysis "mod/ref analysis"
        "finds what each function reads and writes, and which are pure"
    DropUnused "drop-unused" 1 Analysis "dead function elimination"
        "drops the local functions that nothing calls"
    Arguments "arguments" 1 Analysis "interprocedural constant propagation"
        "stops passing a local function what it never uses or always gets"
    InlineRecursion "inline-recursion" 2 Optimizer "recursive and partial inlining"
        "inlines a small recursive function into itself"
    Sccp "sccp" 1 Optimizer "sparse conditional constant propagation"
        "finds constants and ranges, through loops too"
    Divide "divide" 1 Optimizer "division by invariant integers"
        "multiplies in place of dividing by a constant"
    Rotate "rotate" 2 Optimizer "loop rotation"
        "copies a loop's test in front of it"
    Unroll "unroll" 2 Optimizer "complete loop unrolling"
        "unrolls short loops of known length"
    Licm "licm" 1 Optimizer "loop-invariant code motion"
        "moves invariant code out of loops"
    ScalarPromotion "keep-fields" 2 Optimizer "scalar promotion"
        "keeps fields and static variables in registers across loops"
    LoopIdioms "fill" 2 Optimizer "loop idiom recognition"
        "turns a loop that fills, copies or seeks a zero into a library call"
    Vectorize "vectorize" 2 Optimizer "loop vectorization"
        "does several iterations of an array loop at once, with SSE2"
    StrengthReduction "reduce" 2 Optimizer "strength reduction"
        "adds in place of multiplying a loop's counters"
    Widen "widen" 1 Optimizer "induction variable widening"
        "widens 32-bit counters that are used as indices"
    Switch "switch" 1 Optimizer "switch conversion"
        "turns chains of tests of one value into switches and range tests"
    IfConvert "if-convert" 1 Optimizer "if-conversion"
        "selects with cmov and setcc in place of short branches"
    PairDoubles "pair-doubles" 2 Optimizer "superword-level parallelism"
        "computes two neighbouring doubles as one vector"
    WideMoves "wide-moves" 1 Optimizer "store merging"
        "clears and copies neighbouring words two at a time"
    Reassociate "reassociate" 1 Optimizer "reassociation"
        "adds last what is ready last, in a loop's long sums"
    Tile "tile" 1 Optimizer "maximal munch tiling"
        "forms addressing modes, lea and shifts"
    PartialRedundancy "carry" 1 Optimizer "partial redundancy elimination"
        "carries values round loops and into joins in place of loading them"
    Sink "sink" 1 Optimizer "code sinking"
        "moves computations down to their uses"
    LeaveSsa "leave-ssa" 1 Required "SSA destruction"
        "replaces phi functions with copies"
    Ertl "ertl" 0 Stage "lowering to machine instructions"
        "makes the calling convention and x86's constraints explicit"
    Allocate "allocate" 0 Stage "iterated register coalescing"
        "liveness, interference and colouring"
    Rematerialize "rematerialize" 1 BackEnd "rematerialization"
        "computes a constant again in place of spilling it"
    SplitRanges "split-ranges" 1 BackEnd "live range splitting"
        "splits spilled live ranges around loops and calls, and spares reloads"
    Ltl "ltl" 0 Stage "frame layout"
        "assigns locations and lays out the frame"
    ShrinkWrap "shrink-wrap" 1 BackEnd "shrink-wrapping"
        "makes the frame only on the paths that need it"
    Linearize "linearize" 0 Stage "linearization"
        "orders the blocks, then the peephole pass"
    MergeTails "merge-tails" 1 BackEnd "tail merging"
        "shares the equal ends of blocks that seldom run"
    ReorderBlocks "reorder-blocks" 1 BackEnd "basic block placement"
        "orders blocks by estimates of how branches go"
    CopyTails "copy-tails" 2 BackEnd "tail duplication"
        "copies short returns, tests and dispatches to the jumps that lead to them"
    AlignLoops "align-loops" 2 BackEnd "loop alignment"
        "aligns functions and hot loops"
    Emit "emit" 0 Stage "code emission"
        "writes the assembly"
}

impl Pass {
    pub fn named(name: &str) -> Option<Pass> {
        Pass::ALL.iter().copied().find(|pass| pass.name() == name)
    }

    pub fn is_optional(self) -> bool {
        matches!(self.kind(), PassKind::Optimizer | PassKind::Analysis | PassKind::BackEnd)
    }
}
