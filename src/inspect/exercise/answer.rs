//! Reads a sheet that a student has filled in.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::base::source::{Diagnostic, Diagnostics, Input, Position, Sources, Span};

#[derive(Default)]
pub struct Answer {
    /// By the function's name.
    pub parts: FxHashMap<String, Part>,
}

pub struct Part {
    pub heading: Span,
    /// By the value's name.
    pub choices: FxHashMap<String, Choice>,
}

pub struct Choice {
    /// With its `%`, or `None` for a value that is spilled.
    pub register: Option<String>,
    pub span: Span,
}

impl Answer {
    /// Gives `None` after an error.
    pub fn read(
        input: Input,
        sources: &mut Sources,
        diagnostics: &mut Diagnostics,
    ) -> Option<Answer> {
        let (text, start) = input.into_text(sources, diagnostics)?;
        let (mut answer, mut function) = (Answer::default(), None);
        let mut offset = start.0;
        for line in text.split_inclusive('\n') {
            let code = line.split("//").next().unwrap_or(line).trim_end();
            let start = offset + (code.len() - code.trim_start().len()) as u32;
            let span = Span::new(Position(start), Position(offset + code.len() as u32));
            offset += line.len() as u32;
            if let Err(error) = answer.add(code.trim_start(), span, &mut function) {
                diagnostics.report(error);
            }
        }
        if answer.parts.is_empty() && !diagnostics.has_errors() {
            diagnostics.error(Span::at(start), "the answer names no function");
        }
        (!diagnostics.has_errors()).then_some(answer)
    }

    /// `function` is the one that the latest heading names.
    fn add<'a>(
        &mut self,
        line: &'a str,
        span: Span,
        function: &mut Option<&'a str>,
    ) -> Result<(), Diagnostic> {
        let sides = ["→", "->", "="].into_iter().find_map(|arrow| line.split_once(arrow));
        let Some((value, colour)) = sides.map(|(left, right)| (left.trim(), right.trim())) else {
            if let Some(name) = line.strip_prefix("function ").map(str::trim) {
                let part = Part { heading: span, choices: FxHashMap::default() };
                self.parts.entry(function.insert(name).to_string()).or_insert(part);
            } else if !line.is_empty() {
                return Err(Diagnostic::error(
                    span,
                    "expected `function NAME` or `VALUE → REGISTER`",
                ));
            }
            return Ok(());
        };
        let Some(part) = function.and_then(|name| self.parts.get_mut(name)) else {
            return Err(Diagnostic::error(span, "a line `function NAME` must come first"));
        };
        let register = match colour {
            "" | "?" => {
                return Err(Diagnostic::error(span, format!("`{value}` has no register yet")));
            }
            "spilled" | "spill" => None,
            _ => Some(format!("%{}", colour.trim_start_matches('%'))),
        };
        match part.choices.entry(value.to_owned()) {
            Entry::Vacant(place) => _ = place.insert(Choice { register, span }),
            Entry::Occupied(first) => {
                let error = Diagnostic::error(span, format!("`{value}` is answered twice"));
                return Err(error.with_note(first.get().span, "it is first answered here"));
            }
        }
        Ok(())
    }
}
