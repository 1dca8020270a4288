//! What `--emit` can print. The man page and the completions show these doc comments.

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Stage {
    /// The syntax tree
    Ast,
    /// The tree with its types and conversions
    Typed,
    /// Trees of x86's operators
    Select,
    /// Basic blocks over pseudo-registers, after the optimizer
    Rtl,
    /// x86's instructions, with the calling convention spelled out
    Ertl,
    /// What is live at each instruction of the ERTL
    Liveness,
    /// The interference graph and its moves
    Interference,
    /// Each step of the colouring, with its reason
    Coloring,
    /// Machine registers and places in the frame
    Ltl,
    /// The assembly
    Asm,
    /// The control-flow graph, for Graphviz
    CfgDot,
    /// The interference graph, for Graphviz
    InterferenceDot,
    /// The interference graph, as a sheet to fill in with colours
    Exercise,
    /// The interference graph without its colours, for Graphviz
    ExerciseDot,
}
