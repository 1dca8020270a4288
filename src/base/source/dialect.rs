//! The three languages that `-std` chooses from.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// `-std=mini-c`: exactly the teaching language.
    MiniC,
    /// `-std=mini-c-ext`: the integer part of C11, with mini-C's 64-bit `int`.
    #[default]
    Extended,
    /// `-std=c11`: the integer part of C11, with the platform's layout.
    C11,
}

impl Dialect {
    /// The help line under every refusal of something that only mini-C lacks.
    pub const EXTENSION_HELP: &str = "`-std=mini-c-ext`, the default, allows it";

    /// Whether `int` has 64 bits rather than 32.
    pub fn has_wide_int(self) -> bool {
        self != Dialect::C11
    }
}
