//! Says why some text is no token, and what was probably meant.

use crate::base::source::{Diagnostic, Span, first_character};

pub fn stray(text: &[u8], span: Span) -> Diagnostic {
    let error = |message: &str| Diagnostic::error(span, message);
    // An unclosed quote may follow a prefix, as in `L"`.
    let prefix = text.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
    let (character, length) = first_character(&text[prefix..]).unwrap_or_default();
    let code = u32::from(character);
    if let Some((name, plain)) = look_alike(character) {
        return error(&format!("{name} `{character}` (U+{code:04X}) is not C"))
            .with_help(format!("write a plain `{plain}` instead"));
    }
    match character {
        '"' => error("unclosed string literal: the line ends before the closing `\"`"),
        '\'' => error("unclosed character constant: the line ends before the closing `'`"),
        '\0' => error("stray null byte in the program").with_help("is this a binary file?"),
        '\\' => error("stray `\\` in the program")
            .with_help("a backslash joins two lines only at the very end of the first"),
        _ if character.is_control() => {
            error(&format!("stray control character U+{code:04X} in the program"))
        }
        _ if character.is_ascii() => error(&format!("stray `{character}` in the program")),
        _ if character.is_alphabetic() && length == 1 => {
            error(&format!("the letter `{character}` is not in UTF-8"))
                .with_help("save the file as UTF-8, or keep to ASCII letters in names")
        }
        _ => error(&format!("stray `{character}` (U+{code:04X}) in the program")),
    }
}

/// What word processors and slides put in place of C's characters.
fn look_alike(character: char) -> Option<(&'static str, &'static str)> {
    Some(match character {
        '“' | '”' | '„' => ("the curly quote", "\""),
        '‘' | '’' => ("the curly quote", "'"),
        '«' | '»' => ("the angle quote", "\""),
        '´' | '′' => ("the accent", "'"),
        '−' => ("the Unicode minus sign", "-"),
        '‐' | '‑' | '‒' | '–' | '—' => ("the Unicode dash", "-"),
        '×' | '∗' => ("the multiplication sign", "*"),
        '÷' | '∕' => ("the division sign", "/"),
        '≤' => ("the sign", "<="),
        '≥' => ("the sign", ">="),
        '≠' => ("the sign", "!="),
        '→' => ("the arrow", "->"),
        '…' => ("the ellipsis", "..."),
        '\u{37e}' | '；' => ("the Unicode semicolon", ";"),
        '，' => ("the full-width comma", ","),
        '（' => ("the full-width parenthesis", "("),
        '）' => ("the full-width parenthesis", ")"),
        _ => return None,
    })
}
