//! C23's `#embed`, which reads a file as a list of numbers:
//!
//! ```text
//! #embed "abc.txt" limit(2) suffix(, 0)      becomes      97,98, 0
//! ```

use std::fs::File;
use std::io::{self, Read};

use super::context::{Context, Result};
use super::directive::Line;
use super::headers::HeaderName;
use super::search::Place;
use crate::base::source::{Diagnostic, limits};
use crate::front::syntax::lexeme::Lexeme;

/// Each byte takes up to four in the text that stands for it.
const MOST_BYTES: u64 = limits::FILE_SIZE as u64 / 4;

pub struct Embed<'a> {
    pub resource: HeaderName,
    /// The expression in `limit(...)`.
    pub limit: Option<Line<'a>>,
    prefix: &'a [Lexeme],
    suffix: &'a [Lexeme],
    if_empty: &'a [Lexeme],
    /// The first parameter that the standard does not have.
    pub unknown: Option<Lexeme>,
}

impl<'a> Embed<'a> {
    pub fn parse(context: &Context, mut line: Line<'a>) -> Result<Embed<'a>> {
        let resource = HeaderName::read(context, &mut line)?;
        let (limit, prefix, suffix, if_empty, unknown) = Default::default();
        let mut embed = Embed { resource, limit, prefix, suffix, if_empty, unknown };
        while !line.rest.is_empty() {
            let parameter = line.take();
            match String::from_utf8_lossy(context.lexicon.text(parameter)).trim_matches('_') {
                "limit" => embed.limit = Some(line.parenthesized(context)?),
                "prefix" => embed.prefix = line.parenthesized(context)?.rest,
                "suffix" => embed.suffix = line.parenthesized(context)?.rest,
                "if_empty" => embed.if_empty = line.parenthesized(context)?.rest,
                _ => return Ok(Embed { unknown: Some(parameter), ..embed }),
            }
        }
        Ok(embed)
    }

    /// The first `limit` bytes of the resource, or all of them.
    pub fn read(&self, place: &Place, limit: Option<u64>) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let most = limit.unwrap_or(u64::MAX).min(MOST_BYTES + 1);
        let problem = match open(place).and_then(|file| file.take(most).read_to_end(&mut bytes)) {
            Ok(length) if length as u64 <= MOST_BYTES => return Ok(bytes),
            Ok(_) => format!("it exceeds the size limit of {} MiB", MOST_BYTES >> 20),
            Err(error) => error.to_string(),
        };
        let message = format!("cannot embed `{}`: {problem}", place.path.display());
        Err(Diagnostic::error(self.resource.span, message))
    }

    /// The source text that the directive stands for.
    pub fn text(&self, context: &Context, bytes: &[u8]) -> Vec<u8> {
        let Some((last, others)) = bytes.split_last() else {
            return [&context.lexicon.join(self.if_empty)[..], b"\n"].concat();
        };
        let mut text = context.lexicon.join(self.prefix);
        let mut digits = itoa::Buffer::new();
        for (index, &byte) in others.iter().enumerate() {
            text.push(if index % 24 == 0 { b'\n' } else { b' ' });
            text.extend(digits.format(byte).bytes().chain([b',']));
        }
        text.extend(format!(" {last} ").bytes());
        text.extend(context.lexicon.join(self.suffix));
        text.push(b'\n');
        text
    }
}

fn open(place: &Place) -> io::Result<File> {
    if place.could_block() {
        Err(io::Error::other("it is not a regular file"))
    } else {
        File::open(&place.path)
    }
}
