//! Collects the messages of one compilation, under the warning flags and the caps.

use std::collections::BTreeMap;

use super::diagnostic::Diagnostic;
use super::limits;
use super::render::{Renderer, Severity};
use super::sources::Sources;
use super::span::{Position, Span};
use super::warning::{Level, Warning, WarningOptions};

#[derive(Clone, Default)]
pub struct Diagnostics {
    options: WarningOptions,
    reported: Vec<(Severity, Diagnostic)>,
    errors: usize,
    warnings: usize,
    stopped: bool,
    /// Whether warnings are dropped, from each of these positions up to the next.
    muted: BTreeMap<Position, bool>,
}

impl Diagnostics {
    pub fn new(options: WarningOptions) -> Diagnostics {
        Diagnostics { options, ..Diagnostics::default() }
    }

    pub fn error(&mut self, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::error(span, message));
    }

    pub fn warn(&mut self, warning: Warning, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::warning(warning, span, message));
    }

    /// Records a message, unless it is turned off, past its cap, or said already.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        let severity = match diagnostic.warning.map(|warning| self.options.level(warning)) {
            None => Severity::Error,
            Some(_) if self.is_muted(&diagnostic) => return,
            Some(Level::Off) => return,
            Some(Level::Warn) => Severity::Warning,
            Some(Level::Error) => Severity::Error,
        };
        if self.should_stop() || self.reported.iter().any(|(_, old)| *old == diagnostic) {
            return;
        }
        if severity == Severity::Error {
            self.errors += 1;
        } else {
            self.warnings += 1;
            if self.warnings > limits::WARNINGS {
                return;
            }
        }
        self.reported.push((severity, diagnostic));
    }

    /// Reports an error that cuts the input short. Later messages would only be its echoes,
    /// and are dropped.
    pub fn fatal(&mut self, diagnostic: Diagnostic) {
        self.report(diagnostic);
        self.stopped = true;
    }

    /// Drops or keeps the warnings from `start` to the end of its file. The user cannot act on
    /// those in a system header.
    pub fn set_muted(&mut self, start: Position, muted: bool) {
        self.muted.insert(start, muted);
    }

    /// Drops the warnings of this name that are reported from now on.
    pub fn turn_off(&mut self, name: &str) {
        self.options.apply(&format!("no-{name}"));
    }

    /// A header's own `#warning` is meant for the user.
    fn is_muted(&self, diagnostic: &Diagnostic) -> bool {
        let latest = self.muted.range(..=diagnostic.span.start).next_back();
        diagnostic.warning != Some(Warning::Cpp) && latest.is_some_and(|(_, &muted)| muted)
    }

    /// Whether the program is refused, by an error or by a warning under `-Werror`.
    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Whether nothing more will be recorded, after a fatal error or at the cap.
    pub fn should_stop(&self) -> bool {
        self.stopped || self.errors >= limits::ERRORS
    }

    pub fn reported(&self) -> impl Iterator<Item = &Diagnostic> {
        self.reported.iter().map(|(_, diagnostic)| diagnostic)
    }

    /// Every message in the order of the source, whichever stage found it.
    pub fn render(&self, sources: &Sources, colour: bool) -> String {
        let mut ordered: Vec<_> = self.reported.iter().collect();
        ordered.sort_by_cached_key(|(_, diagnostic)| sources.reading_order(diagnostic.span.start));
        let mut renderer = Renderer::new(sources, colour);
        for (severity, diagnostic) in ordered {
            renderer.diagnostic(*severity, diagnostic);
        }
        if self.warnings > limits::WARNINGS {
            let hidden = self.warnings - limits::WARNINGS;
            renderer.remark(&format!("{hidden} more warnings are not shown"));
        }
        if self.errors >= limits::ERRORS {
            renderer.remark(&format!("stopping at the limit of {} errors", limits::ERRORS));
        }
        renderer.finish()
    }
}
