//! One message about the program.

use super::span::Span;
use super::warning::Warning;

/// By convention a message starts in lower case, has no full stop, and quotes code in `backticks`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// `None` for an error.
    pub warning: Option<Warning>,
    pub span: Span,
    pub message: String,
    /// Advice, shown under the caret.
    pub help: Vec<String>,
    /// Other places that matter, each shown with its own line and caret.
    pub notes: Vec<(Span, String)>,
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Diagnostic {
        let message = message.into();
        Diagnostic { warning: None, span, message, help: Vec::new(), notes: Vec::new() }
    }

    pub fn warning(warning: Warning, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { warning: Some(warning), ..Diagnostic::error(span, message) }
    }

    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Diagnostic {
        self.help.push(help.into());
        self
    }

    /// Adds "did you mean ...?" if there is a near name.
    #[must_use]
    pub fn with_suggestion(self, near: Option<&str>) -> Diagnostic {
        match near {
            Some(name) => self.with_help(format!("did you mean `{name}`?")),
            None => self,
        }
    }

    #[must_use]
    pub fn with_note(mut self, span: Span, note: impl Into<String>) -> Diagnostic {
        self.notes.push((span, note.into()));
        self
    }
}
