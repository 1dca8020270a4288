//! What every layer of the preprocessor works on.

use super::declarers::Declarers;
use super::macros::Macros;
use super::options::Options;
use super::search::SearchPath;
use crate::base::source::{
    Diagnostic, Diagnostics, Dialect, Names, Sources, Span, Warning, limits,
};
use crate::front::syntax::lexeme::{Kind, Lexeme, Lexicon};
use crate::front::syntax::stray::stray;

pub type Result<T> = std::result::Result<T, Diagnostic>;

pub struct Context<'a> {
    pub options: &'a Options,
    pub sources: &'a mut Sources,
    pub diagnostics: &'a mut Diagnostics,
    pub lexicon: Lexicon<'a>,
    pub macros: Macros,
    pub search_path: SearchPath,
    /// `None` if the program may not declare the names of the library's macros.
    pub declarers: Option<Declarers>,
    pub budget: Budget,
    /// The next value of `__COUNTER__`.
    pub counter: u32,
}

impl<'a> Context<'a> {
    pub fn new(
        options: &'a Options,
        sources: &'a mut Sources,
        names: &'a mut Names,
        diagnostics: &'a mut Diagnostics,
    ) -> Context<'a> {
        let (macros, budget) = Default::default();
        let declarers = (!options.language.follows_gcc).then(|| Declarers::new(names));
        let (lexicon, search_path) = (Lexicon::new(names), SearchPath::new(options));
        Context {
            options,
            sources,
            diagnostics,
            lexicon,
            macros,
            search_path,
            declarers,
            budget,
            counter: 0,
        }
    }

    pub fn is_mini_c(&self) -> bool {
        self.options.language.dialect == Dialect::MiniC
    }

    /// Under `-std=mini-c`, reports `what` as an extension.
    pub fn refuse_in_mini_c(&mut self, span: Span, what: &str) {
        if self.is_mini_c() {
            let error = Diagnostic::error(span, format!("{what} is not part of mini-C"));
            self.diagnostics.report(error.with_help(Dialect::EXTENSION_HELP));
        }
    }

    /// A character that is not C gets its own message, which names it.
    pub fn expected(&self, what: &str, found: Lexeme) -> Diagnostic {
        if let Kind::Stray(_) = found.kind {
            return stray(self.lexicon.text(found), found.span);
        }
        let message = format!("expected {what}, found {}", self.lexicon.describe(found));
        Diagnostic::error(found.span, message)
    }

    /// Warns if anything is left of a directive's line.
    pub fn expect_no_more(&mut self, rest: &[Lexeme]) {
        if let [first, .., last] | [first @ last] = rest {
            let message = "extra text at the end of this directive is ignored";
            self.diagnostics.warn(Warning::ExtraTokens, first.span.to(last.span), message);
        }
    }

    /// Counts tokens copied by macro expansion. Going past a limit is fatal.
    pub fn spend(&mut self, tokens: usize) -> Result<()> {
        self.budget.spend(tokens).map_err(|error| self.fatal(error))
    }

    /// Stops the compilation, and hands the error back for the caller to unwind with.
    pub fn fatal(&mut self, error: Diagnostic) -> Diagnostic {
        self.diagnostics.fatal(error.clone());
        error
    }

    pub fn too_deep(&mut self, span: Span, what: &str) -> Diagnostic {
        let message = format!("{what} exceeds the nesting limit of {} levels", limits::NESTING);
        self.fatal(Diagnostic::error(span, message))
    }
}

/// The work that macro expansion has done, held against its limits.
#[derive(Default)]
pub struct Budget {
    /// The outermost macro being expanded.
    usage: Span,
    in_this_use: usize,
    in_total: usize,
}

impl Budget {
    pub fn start_use(&mut self, usage: Span) {
        self.usage = usage;
        self.in_this_use = 0;
    }

    fn spend(&mut self, tokens: usize) -> Result<()> {
        self.in_this_use += tokens;
        self.in_total += tokens;
        let (subject, limit) = if self.in_this_use > limits::MACRO_EXPANSION {
            ("this macro exceeds the", limits::MACRO_EXPANSION)
        } else if self.in_total > limits::TOTAL_MACRO_EXPANSION {
            ("the macros of this file exceed the total", limits::TOTAL_MACRO_EXPANSION)
        } else {
            return Ok(());
        };
        let millions = limit / 1_000_000;
        let message = format!("{subject} macro expansion limit of {millions} million tokens");
        Err(Diagnostic::error(self.usage, message))
    }
}
