//! The dialects, and how to make gcc or clang give a program the meaning that minicc gives it.

const MINI_C_PRELUDE: &str = include_str!("mini-c.h");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    MiniC,
    MiniCExt,
    C11,
    Gnu17,
    C23,
}

impl Dialect {
    pub const ALL: [Self; 5] = [Self::MiniC, Self::MiniCExt, Self::C11, Self::Gnu17, Self::C23];

    pub fn name(self) -> &'static str {
        match self {
            Self::MiniC => "mini-c",
            Self::MiniCExt => "mini-c-ext",
            Self::C11 => "c11",
            Self::Gnu17 => "gnu17",
            Self::C23 => "c23",
        }
    }

    pub fn flag(self) -> String {
        format!("-std={}", self.name())
    }

    /// The flag under which gcc and clang read the program [`in_standard_c`](Self::in_standard_c).
    pub fn flag_for_peer(self) -> &'static str {
        match self {
            Self::MiniC | Self::C11 => "-std=c11",
            Self::MiniCExt | Self::Gnu17 => "-std=gnu17",
            Self::C23 => "-std=c2x",
        }
    }

    /// The program in standard C. In mini-c-ext, `int` is left at the platform's 32 bits, since
    /// standard C has no way to say what that dialect means by `%d`.
    pub fn in_standard_c(self, source: &str) -> String {
        match self {
            Self::MiniC => format!("{MINI_C_PRELUDE}#line 1\n{}", with_long_literals(source)),
            Self::MiniCExt | Self::C11 | Self::Gnu17 | Self::C23 => source.to_owned(),
        }
    }
}

/// Adds `L` to each number, so that `100000 * 100000` is computed in 64 bits.
fn with_long_literals(source: &str) -> String {
    // Quotes and backslashes count as letters, which keeps `'0'` and `'\0'` in one word.
    let in_word = |c: char| c.is_alphanumeric() || "_'\\".contains(c);
    let mut result = String::new();
    for piece in source.split_inclusive(|c| !in_word(c)) {
        let word = piece.trim_end_matches(|c| !in_word(c));
        let suffix = if word.starts_with(|c: char| c.is_ascii_digit()) { "L" } else { "" };
        result.extend([word, suffix, &piece[word.len()..]]);
    }
    result
}
