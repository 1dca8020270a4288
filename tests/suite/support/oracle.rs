//! The dialects, and how to make gcc or clang give a program the meaning that minicc gives it.

const MINI_C_PRELUDE: &str = include_str!("mini-c.h");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    MiniC,
    MiniCExt,
    C11,
}

impl Dialect {
    pub fn name(self) -> &'static str {
        match self {
            Self::MiniC => "mini-c",
            Self::MiniCExt => "mini-c-ext",
            Self::C11 => "c11",
        }
    }

    pub fn flag(self) -> String {
        format!("-std={}", self.name())
    }

    /// The program in standard C, which has no way to say what mini-c-ext means by `%d`.
    pub fn in_standard_c(self, source: &str) -> Option<String> {
        match self {
            Self::MiniC => Some(format!("{MINI_C_PRELUDE}#line 1\n{}", with_long_literals(source))),
            Self::MiniCExt => None,
            Self::C11 => Some(source.to_owned()),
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
