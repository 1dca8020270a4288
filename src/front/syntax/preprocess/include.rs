//! Opens files for reading, within the limits on size and inclusion. A file is not read again if
//! it has `#pragma once`, or if the macro of its include guard is defined.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::context::{Context, Result};
use super::search::{Identity, Place};
use crate::base::source::{Author, Decoded, Diagnostic, Input, Name, Origin, Span, decode, limits};
use crate::front::syntax::lexer::Lexer;

pub struct OpenFile {
    pub lexer: Lexer,
    pub place: Place,
    pub origin: Origin,
    /// How many directives and other lexemes have been read, outside the groups left out.
    pub items_read: usize,
    /// How many `#include`s lead to it.
    depth: usize,
}

impl OpenFile {
    /// Text that cannot be decoded is a fatal error, and reads as empty.
    pub fn main(context: &mut Context, input: Input) -> OpenFile {
        let decoded = decode(input.bytes);
        let problem = decoded.as_ref().err().map(ToString::to_string);
        let place = Place::at(input.path, Author::Program);
        let (file, span) =
            OpenFile::new(context, place, Origin::Main, decoded.unwrap_or_default().into());
        if let Some(problem) = problem {
            context.diagnostics.fatal(Diagnostic::error(Span::at(span.start), problem));
        }
        file
    }

    /// Directives of our own making.
    pub fn prelude(context: &mut Context, place: Place, text: Vec<u8>) -> OpenFile {
        OpenFile::new(context, place, Origin::CommandLine, Decoded::of_clean(text).into()).0
    }

    fn new(
        context: &mut Context,
        place: Place,
        origin: Origin,
        content: Arc<Decoded>,
    ) -> (OpenFile, Span) {
        let span = context.sources.add(&place.path, origin, place.author, Arc::clone(&content));
        context.diagnostics.set_muted(span.start, place.author != Author::Program);
        let lexer = Lexer::new(content, span.start);
        (OpenFile { lexer, place, origin, items_read: 0, depth: 0 }, span)
    }
}

/// What keeps a file from being read again.
#[derive(Clone, Copy)]
pub enum Guard {
    Once,
    /// The whole file is inside an `#ifndef` of this name.
    Macro(Name),
}

#[derive(Default)]
pub struct Includes {
    contents: FxHashMap<Identity, Arc<Decoded>>,
    guards: FxHashMap<Identity, Guard>,
    count: usize,
}

impl Includes {
    /// `#pragma once` is met before the end of the file shows a macro to be a guard, and stands.
    pub fn guard(&mut self, place: &Place, guard: Guard) {
        self.guards.entry(place.identity).or_insert(guard);
    }

    /// Opens the header that `directive` names, unless its guard makes that useless.
    pub fn open(
        &mut self,
        context: &mut Context,
        place: Place,
        directive: Span,
        includer: &OpenFile,
    ) -> Result<Option<OpenFile>> {
        match self.guards.get(&place.identity) {
            Some(Guard::Once) => return Ok(None),
            Some(&Guard::Macro(name)) if context.macros.get(name).is_some() => return Ok(None),
            _ => {}
        }
        let content = self.content(&place).map_err(|problem| {
            let message = format!("cannot include `{}`: {problem}", place.path.display());
            Diagnostic::error(directive, message)
        })?;
        self.open_within_limits(context, place, content, directive, includer).map(Some)
    }

    /// Opens `text` as though it were that of the file at `place`.
    pub fn open_text(
        &mut self,
        context: &mut Context,
        place: Place,
        text: Vec<u8>,
        directive: Span,
        includer: &OpenFile,
    ) -> Result<OpenFile> {
        self.open_within_limits(context, place, Decoded::of_clean(text).into(), directive, includer)
    }

    fn open_within_limits(
        &mut self,
        context: &mut Context,
        place: Place,
        content: Arc<Decoded>,
        directive: Span,
        includer: &OpenFile,
    ) -> Result<OpenFile> {
        let error = |message: String| Diagnostic::error(directive, message);
        if includer.depth == limits::INCLUDE_DEPTH {
            let limit = limits::INCLUDE_DEPTH;
            let error = error(format!("`#include` exceeds the include depth limit of {limit}"));
            return Err(error.with_help("a header that includes itself needs `#pragma once`"));
        }
        self.count += 1;
        if self.count > limits::INCLUDES {
            let limit = limits::INCLUDES;
            return Err(error(format!("this file exceeds the limit of {limit} `#include`s")));
        }
        let is_built_in = matches!(place.identity, Identity::BuiltIn(_));
        let origin = if is_built_in { Origin::BuiltIn } else { Origin::Header }(directive);
        let (file, span) = OpenFile::new(context, place, origin, content);
        if span.end.0 as usize > limits::TOTAL_SIZE {
            let limit = limits::TOTAL_SIZE >> 20;
            return Err(error(format!(
                "the included files exceed the total size limit of {limit} MiB"
            )));
        }
        Ok(OpenFile { depth: includer.depth + 1, ..file })
    }

    fn content(
        &mut self,
        place: &Place,
    ) -> std::result::Result<Arc<Decoded>, Box<dyn std::error::Error>> {
        if let Some(content) = self.contents.get(&place.identity) {
            return Ok(Arc::clone(content));
        }
        let content = Arc::new(match place.identity {
            Identity::BuiltIn(header) => decode(header.text.into())?,
            _ if place.could_block() => return Err("it is not a regular file".into()),
            _ => decode(Input::read(&place.path)?.bytes)?,
        });
        self.contents.insert(place.identity, Arc::clone(&content));
        Ok(content)
    }
}
