//! Finds the file that an `#include` names.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use super::built_in;
use super::context::{Context, Result};
use super::directive::Line;
use crate::base::source::{Diagnostic, Span, nearest};
use crate::front::syntax::lexeme::Kind;
use crate::front::syntax::token::Punctuator::{Greater, Less};

pub struct HeaderName {
    name: PathBuf,
    /// `"name"` rather than `<name>`.
    quoted: bool,
    pub span: Span,
}

#[derive(Clone)]
pub struct Place {
    pub path: PathBuf,
    /// The text, if the file is embedded and not on disk.
    pub built_in: Option<&'static str>,
}

impl HeaderName {
    /// Takes `"name"` or `<name>`, the latter as one lexeme or as several.
    pub fn read(context: &Context, line: &mut Line) -> Result<HeaderName> {
        let first = line.take();
        let (name, quoted, span) = match (first.kind, context.lexicon.text(first)) {
            (Kind::String(_), [opener @ (b'"' | b'<'), name @ .., _]) => {
                (name.to_vec(), *opener == b'"', first.span)
            }
            _ if first.is(Less) => {
                let length = line.rest.iter().take_while(|lexeme| !lexeme.is(Greater)).count();
                let (inside, rest) = line.rest.split_at(length);
                line.rest = rest;
                let last = line.take_if(Greater);
                let last = last.ok_or_else(|| context.expected("`>`", line.peek()))?;
                (context.lexicon.join(inside), false, first.span.to(last.span))
            }
            _ => return Err(context.expected("`\"file\"` or `<file>`", first)),
        };
        if name.is_empty() {
            return Err(Diagnostic::error(span, "the name of the header is empty"));
        }
        Ok(HeaderName { name: OsStr::from_bytes(&name).into(), quoted, span })
    }

    /// Looks beside the including file if the name is quoted, then in the `-I` folders, then among
    /// the built-in headers.
    pub fn find(&self, context: &Context, includer: &Place) -> Option<Place> {
        let embedded = built_in::text(self.name.as_os_str().as_bytes()).map(|text| Place {
            path: Path::new(built_in::FOLDER).join(&self.name),
            built_in: Some(text),
        });
        if includer.built_in.is_some() {
            return embedded;
        }
        let beside = includer.path.parent().filter(|_| self.quoted || self.name.is_absolute());
        // As in gcc, naming the system's folder does not put it ahead of the compiler's headers.
        let listed = context.options.include_directories.iter().map(PathBuf::as_path);
        let listed = listed.filter(|&folder| embedded.is_none() || folder != "/usr/include");
        let mut candidates = beside.into_iter().chain(listed).map(|folder| folder.join(&self.name));
        let on_disk = candidates.find(|path| path.metadata().is_ok_and(|entry| !entry.is_dir()));
        on_disk.map(|path| Place { path, built_in: None }).or(embedded)
    }

    pub fn not_found(&self, includer: &Place) -> Diagnostic {
        let name = self.name.to_string_lossy();
        if let Some(feature) = built_in::unsupported_feature(&name) {
            let message = format!("`<{name}>` is not available: minicc does not support {feature}");
            return Diagnostic::error(self.span, message);
        }
        let error = Diagnostic::error(self.span, format!("cannot find the header `{name}`"));
        let near = nearest(&name, built_in::HEADERS.iter().map(|&(name, _)| name));
        if includer.path.parent().is_some_and(|folder| folder.join(&self.name).is_file()) {
            error.with_help(format!("it is beside this file: write `\"{name}\"`"))
        } else if near.is_some() && !self.quoted {
            error.with_suggestion(near)
        } else if self.quoted {
            error.with_help("`-I FOLDER` adds a folder to search")
        } else {
            error
                .with_help("minicc has its own standard headers and does not read the system's")
                .with_help("`-I FOLDER` adds a folder to search")
        }
    }
}
