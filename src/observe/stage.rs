//! What `--emit` can print.

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Stage {
    Ast,
    Typed,
    Select,
    Rtl,
    Ertl,
    Liveness,
    Interference,
    Coloring,
    Ltl,
    Asm,
    CfgDot,
    InterferenceDot,
}
