//! The name in an `#include`, and what to say if no file has it.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

use super::context::{Context, Result};
use super::directive::Line;
use super::search::{Form, Place};
use crate::base::source::{Diagnostic, Span, nearest};
use crate::front::syntax::lexeme::Kind;
use crate::front::syntax::token::Punctuator::{Greater, Less};

/// The headers whose names a program is likeliest to misspell.
const WELL_KNOWN: &str = "assert.h ctype.h errno.h float.h inttypes.h limits.h math.h pthread.h \
    setjmp.h signal.h stdarg.h stdbool.h stddef.h stdint.h stdio.h stdlib.h string.h time.h unistd.h";

pub struct HeaderName {
    name: PathBuf,
    pub form: Form,
    pub span: Span,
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
        let form = if quoted { Form::Quoted } else { Form::Angled };
        Ok(HeaderName { name: OsStr::from_bytes(&name).into(), form, span })
    }

    pub fn find(&self, context: &Context, includer: &Place) -> Result<Place> {
        self.seek(context, includer).ok_or_else(|| self.not_found(context, includer))
    }

    pub fn seek(&self, context: &Context, includer: &Place) -> Option<Place> {
        context.search_path.find(&self.name, self.form, includer)
    }

    fn not_found(&self, context: &Context, includer: &Place) -> Diagnostic {
        let name = self.name.to_string_lossy();
        if name.ends_with("intrin.h") {
            let message = format!(
                "`<{name}>` is not available: minicc has the intrinsics of SSE and SSE2 only"
            );
            let help = "code that first tests a macro such as `__SSE4_1__` takes another path";
            return Diagnostic::error(self.span, message).with_help(help);
        }
        let error = Diagnostic::error(self.span, format!("cannot find the header `{name}`"));
        let is_known = |known: &str| known == name;
        let near = nearest(&name, WELL_KNOWN.split_whitespace());
        if self.form == Form::Next {
            error.with_help("`#include_next` searches only the folders after this file's")
        } else if includer.path.parent().is_some_and(|folder| folder.join(&self.name).is_file()) {
            error.with_help(format!("it is beside this file: write `\"{name}\"`"))
        } else if context.options.folders.omits_standard {
            error.with_help("`-nostdinc` leaves out the standard folders")
        } else if WELL_KNOWN.split_whitespace().any(is_known) {
            error.with_help("install the C library's headers: on Debian, the package libc6-dev")
        } else if near.is_some() && self.form == Form::Angled {
            error.with_suggestion(near)
        } else {
            error.with_help("`-I FOLDER` adds a folder to search")
        }
    }
}
