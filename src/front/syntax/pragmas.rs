//! The pragmas that change what declarations mean: `pack`, `weak` and `GCC visibility`.

use std::num::NonZeroU8;

use super::ast::{Identifier, WeakPragma};
use super::literal;
use super::scan::{Shape, scan};
use super::token::Pragmas;
use crate::base::ir::Visibility;
use crate::base::source::{Diagnostic, Names, Span, Warning};

#[derive(Default)]
pub struct PragmaState {
    pub in_force: Pragmas,
    pub weak: Vec<WeakPragma>,
    /// What each `pack(push)` saved, with its name if it has one.
    packings: Vec<(Option<String>, Option<NonZeroU8>)>,
    visibilities: Vec<Option<Visibility>>,
}

impl PragmaState {
    /// Any other pragma is a hint, or the preprocessor has obeyed it.
    pub fn obey(&mut self, text: &[u8], span: Span, names: &mut Names) -> Result<(), Diagnostic> {
        let mut identifier = |spelling| Identifier { name: names.intern(spelling), span };
        let words = words(text);
        let understood = match words[..] {
            ["pack", "(", ref arguments @ .., ")"] => self.pack(arguments),
            ["GCC", "visibility", ref arguments @ ..] => self.visibility(arguments),
            ["weak", name] | ["weak", name, "=", _] => {
                let target = words.get(3).map(|&target| identifier(target));
                self.weak.push(WeakPragma { name: identifier(name), target });
                Some(())
            }
            ["pack" | "weak", ..] => None,
            [name @ "redefine_extname", ..]
            | [name @ "ms_struct", "on"]
            | [name @ "scalar_storage_order", "big", ..] => {
                let error = Diagnostic::error(span, format!("`#pragma {name}` is not supported"));
                return Err(error.with_help("compile this file with gcc or clang"));
            }
            _ => Some(()),
        };
        understood.ok_or_else(|| {
            let message = "this pragma is malformed or pops what was never pushed, and is ignored";
            Diagnostic::warning(Warning::IgnoredPragmas, span, message)
        })
    }

    fn pack(&mut self, arguments: &[&str]) -> Option<()> {
        let is_name = |word: &str| !word.starts_with(|first: char| first.is_ascii_digit());
        let saved = self.in_force.packing;
        self.in_force.packing = match *arguments {
            [] => None,
            ["pop"] => self.packings.pop()?.1,
            ["pop", ",", name] => {
                let index = self.packings.iter().rposition(|row| row.0.as_deref() == Some(name))?;
                self.packings.drain(index..).next()?.1
            }
            ["push", ref rest @ ..] => {
                let (name, packing) = match *rest {
                    [] => (None, saved),
                    [",", name] if is_name(name) => (Some(name), saved),
                    [",", bytes] => (None, packing(bytes)?),
                    [",", name, ",", bytes] => (Some(name), packing(bytes)?),
                    _ => return None,
                };
                self.packings.push((name.map(str::to_owned), saved));
                packing
            }
            [bytes] => packing(bytes)?,
            _ => return None,
        };
        Some(())
    }

    fn visibility(&mut self, arguments: &[&str]) -> Option<()> {
        match *arguments {
            ["push", "(", name, ")"] => {
                let visibility = visibility_named(name.as_bytes())?;
                self.visibilities.push(self.in_force.visibility.replace(visibility));
            }
            ["pop"] => self.in_force.visibility = self.visibilities.pop()?,
            _ => return None,
        }
        Some(())
    }
}

pub fn visibility_named(name: &[u8]) -> Option<Visibility> {
    Some(match name {
        b"default" => Visibility::Default,
        b"protected" => Visibility::Protected,
        b"hidden" => Visibility::Hidden,
        b"internal" => Visibility::Internal,
        _ => return None,
    })
}

/// Zero stands for the natural layout.
fn packing(bytes: &str) -> Option<Option<NonZeroU8>> {
    let bytes = literal::integer(bytes.as_bytes()).ok()?.value;
    matches!(bytes, 0 | 1 | 2 | 4 | 8 | 16).then(|| NonZeroU8::new(bytes as u8))
}

fn words(mut text: &[u8]) -> Vec<&str> {
    let mut words = Vec::new();
    while let (shape, length @ 1..) = scan(text) {
        let (word, rest) = text.split_at(length);
        words.extend(str::from_utf8(word).ok().filter(|_| shape != Shape::Blank));
        text = rest;
    }
    words
}
