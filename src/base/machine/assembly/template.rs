//! Puts the operands into a template: `"addl %k1, %[sum]"` becomes `addl %ecx, 8(%rax)`.

use super::registers::Register;

#[derive(Clone)]
pub enum Location {
    Register(Register),
    Memory { base: Register, offset: i64 },
    Integer(i64),
    Symbol { label: Box<str>, offset: i64 },
}

/// What stands for one operand.
pub struct Substitute {
    pub location: Location,
    /// That of the operand's type, in bytes.
    pub size: u32,
}

/// `find` is given an operand's number or `[name]`. Only `%=` is left as it is.
pub fn expand<'a>(
    template: &str,
    find: impl Fn(&str) -> Option<&'a Substitute>,
) -> Result<String, String> {
    let (mut text, mut rest) = (String::new(), template);
    // Of `{att|intel}`, the number of the part being read.
    let mut dialect = None;
    while let Some(character) = rest.chars().next() {
        rest = &rest[character.len_utf8()..];
        let length = text.len();
        match (character, dialect) {
            ('{', None) => dialect = Some(0),
            ('|', Some(part)) => dialect = Some(part + 1),
            ('}', Some(_)) => dialect = None,
            ('%', _) => rest = escape(rest, &mut text, &find)?,
            _ => text.push(character),
        }
        if dialect > Some(0) {
            text.truncate(length);
        }
    }
    if dialect.is_some() {
        Err("this `{` has no `}`: write `%{` for the character".into())
    } else {
        Ok(text)
    }
}

/// Expands what follows a `%`, and returns the rest.
fn escape<'t, 'a>(
    after: &'t str,
    text: &mut String,
    find: impl Fn(&str) -> Option<&'a Substitute>,
) -> Result<&'t str, String> {
    let first = after.chars().next();
    if let Some(character @ ('%' | '{' | '|' | '}' | '=')) = first {
        text.extend((character == '=').then_some('%').into_iter().chain([character]));
        return Ok(&after[1..]);
    }
    let modifier = first.filter(char::is_ascii_alphabetic);
    let rest = &after[usize::from(modifier.is_some())..];
    let length = match rest.starts_with('[') {
        true => rest.find(']').map_or(0, |end| end + 1),
        false => rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len()),
    };
    let (reference, rest) = rest.split_at(length);
    if reference.is_empty() {
        return Err("`%` must be followed by an operand: write a register as `%%rax`".into());
    }
    let operand = find(reference).ok_or_else(|| format!("there is no operand `%{reference}`"))?;
    *text += &operand.spell(modifier).ok_or_else(|| {
        let written = &after[..after.len() - rest.len()];
        format!("the modifier of `%{written}` is not supported for this operand")
    })?;
    Ok(rest)
}

impl Substitute {
    fn spell(&self, modifier: Option<char>) -> Option<String> {
        use Location::{Integer, Memory, Register, Symbol};
        let memory = |base: self::Register, offset: i64| match offset {
            0 => format!("(%{})", base.name(8)),
            _ => format!("{offset}(%{})", base.name(8)),
        };
        let size = match modifier {
            Some('b' | 'h') => Some(1),
            Some('w') => Some(2),
            Some('k') => Some(4),
            Some('q' | 'x') => Some(8),
            Some('t') => Some(32),
            Some('g') => Some(64),
            None => Some(self.size),
            Some(_) => None,
        };
        Some(match (&self.location, modifier) {
            (_, Some('z')) => [(1, "b"), (2, "w"), (4, "l"), (8, "q")]
                .iter()
                .find(|suffix| suffix.0 == self.size)?
                .1
                .into(),
            (Register(_) | Memory { .. }, Some('A')) => format!("*{}", self.spell(Some('q'))?),
            (Register(_) | Memory { .. }, Some('P' | 'p')) => self.spell(None)?,
            (Register(register), Some('h')) => format!("%{}", register.high_byte()?),
            (Register(register), Some('a')) => memory(*register, 0),
            (Register(register), Some('V')) => register.name(self.size),
            (Register(register), _) => format!("%{}", register.name(size?)),
            (Memory { base, offset }, Some('H')) => memory(*base, offset + 8),
            (Memory { base, offset }, _) => size.map(|_| memory(*base, *offset))?,
            (Integer(value), Some('n')) => value.wrapping_neg().to_string(),
            (Integer(value), Some('a' | 'c' | 'P' | 'p')) => value.to_string(),
            (Symbol { .. }, Some('a')) => format!("{}(%rip)", self.spell(Some('c'))?),
            (Symbol { label, offset: 0 }, Some('c' | 'P' | 'p')) => label.to_string(),
            (Symbol { label, offset }, Some('c' | 'P' | 'p')) => format!("{label}{offset:+}"),
            (Integer(_) | Symbol { .. }, _) => {
                format!("${}", size.and_then(|_| self.spell(Some('c')))?)
            }
        })
    }
}

/// The line that follows a template with a flag output.
pub fn store_flag(condition: &str, register: Register) -> String {
    format!("\n\tset{condition} %{}", register.name(1))
}

/// A line to go before a template.
pub fn copy_register(from: Register, to: Register) -> String {
    format!("movq %{}, %{}\n\t", from.name(8), to.name(8))
}
