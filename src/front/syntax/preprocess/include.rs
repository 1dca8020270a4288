//! Opens files for reading, within the limits on size and inclusion and under `#pragma once`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::context::{Context, Result};
use super::headers::{HeaderName, Place};
use crate::base::source::{Author, Decoded, Diagnostic, Input, Origin, Span, decode, limits};
use crate::front::syntax::lexer::Lexer;

pub struct OpenFile {
    pub lexer: Lexer,
    pub place: Place,
    pub origin: Origin,
    pub author: Author,
    /// How many `#include`s lead to it.
    depth: usize,
}

impl OpenFile {
    /// Text that cannot be decoded is a fatal error, and reads as empty.
    pub fn main(context: &mut Context, input: Input) -> OpenFile {
        let decoded = decode(&input.bytes);
        let problem = decoded.as_ref().err().map(ToString::to_string);
        let place = Place { path: input.path, built_in: None };
        let (file, span) =
            OpenFile::new(context, place, Origin::Main, decoded.unwrap_or_default().into());
        if let Some(problem) = problem {
            context.diagnostics.fatal(Diagnostic::error(Span::at(span.start), problem));
        }
        file
    }

    /// Directives of our own making, shown under `name`.
    pub fn prelude(context: &mut Context, name: &str, text: Vec<u8>) -> OpenFile {
        let inside = memchr::memchr_iter(b'\n', &text[..text.len() - 1]);
        let line_breaks = inside.map(|newline| newline as u32 + 1).collect();
        let place = Place { path: name.into(), built_in: None };
        OpenFile::new(context, place, Origin::CommandLine, Decoded { text, line_breaks }.into()).0
    }

    fn new(
        context: &mut Context,
        place: Place,
        origin: Origin,
        content: Arc<Decoded>,
    ) -> (OpenFile, Span) {
        let author = if place.built_in.is_some() { Author::System } else { Author::Program };
        let span = context.sources.add(&place.path, origin, author, Arc::clone(&content));
        context.diagnostics.set_muted(span.start, author != Author::Program);
        (OpenFile { lexer: Lexer::new(content, span.start), place, origin, author, depth: 0 }, span)
    }
}

#[derive(Default)]
pub struct Includes {
    /// By [`identity`], so that a file reached by two paths is one file.
    contents: FxHashMap<PathBuf, Arc<Decoded>>,
    once: FxHashSet<PathBuf>,
    count: usize,
}

impl Includes {
    pub fn mark_once(&mut self, place: &Place) {
        self.once.insert(identity(place));
    }

    /// Returns `None` for a file that has asked to be read only once.
    pub fn open(
        &mut self,
        context: &mut Context,
        header: &HeaderName,
        includer: &OpenFile,
    ) -> Result<Option<OpenFile>> {
        let place = header.find(context, &includer.place);
        let place = place.ok_or_else(|| header.not_found(&includer.place))?;
        let identity = identity(&place);
        if self.once.contains(&identity) {
            return Ok(None);
        }
        let error = |message: String| Diagnostic::error(header.span, message);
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
        let content = self.content(identity, &place).map_err(|problem| {
            error(format!("cannot include `{}`: {problem}", place.path.display()))
        })?;
        let built_in = place.built_in.is_some();
        let origin = if built_in { Origin::BuiltIn } else { Origin::Header }(header.span);
        let (file, span) = OpenFile::new(context, place, origin, content);
        if span.end.0 as usize > limits::TOTAL_SIZE {
            let limit = limits::TOTAL_SIZE >> 20;
            return Err(error(format!(
                "the included files exceed the total size limit of {limit} MiB"
            )));
        }
        Ok(Some(OpenFile { depth: includer.depth + 1, ..file }))
    }

    fn content(
        &mut self,
        identity: PathBuf,
        place: &Place,
    ) -> std::result::Result<Arc<Decoded>, Box<dyn std::error::Error>> {
        if let Some(content) = self.contents.get(&identity) {
            return Ok(Arc::clone(content));
        }
        let content = Arc::new(match place.built_in {
            Some(text) => decode(text.as_bytes())?,
            // A pipe or a terminal would keep the compiler waiting for ever.
            None if !place.path.is_file() && place.path != Path::new("/dev/null") => {
                return Err("it is not a regular file".into());
            }
            None => decode(&Input::read(&place.path)?.bytes)?,
        });
        self.contents.insert(identity, Arc::clone(&content));
        Ok(content)
    }
}

fn identity(place: &Place) -> PathBuf {
    let on_disk = place.built_in.is_none().then(|| place.path.canonicalize().ok());
    on_disk.flatten().unwrap_or_else(|| place.path.clone())
}
