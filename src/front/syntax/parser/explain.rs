//! Words a syntax error in the user's terms.

use super::repair::Surroundings;
use super::typedefs::Typedefs;
use crate::base::source::{Diagnostic, Names, Span, nearest};
use crate::front::syntax::library::{header_help, why_left_out};
use crate::front::syntax::token::Punctuator::{self, *};
use crate::front::syntax::token::{Keyword, Token, TokenKind};

/// The keywords that can open a statement or a declaration, as candidates for a misspelt word.
const OPENING_WORDS: [&str; 17] = [
    "case", "char", "const", "else", "enum", "extern", "goto", "int", "long", "return", "short",
    "static", "struct", "typedef", "union", "unsigned", "void",
];
const CONTROL_WORDS: [&str; 4] = ["for", "if", "switch", "while"];

pub struct SyntaxError<'a> {
    /// The tokens that the parser accepted, and the rest.
    pub before: &'a [Token],
    pub after: &'a [Token],
    /// The terminals that could have come next, as the grammar writes them.
    pub expected: &'a [String],
    pub surroundings: &'a Surroundings,
    pub typedefs: &'a Typedefs,
    pub names: &'a Names,
}

pub struct Explanation {
    pub diagnostic: Diagnostic,
    /// Whether a `;` at this point is likely to be all that is missing.
    pub lacks_semicolon: bool,
}

impl SyntaxError<'_> {
    pub fn explain(&self) -> Explanation {
        let known = self.misplaced_name().or_else(|| self.misplaced_construct());
        let lacks_semicolon = known.is_none() && self.lacks(Semicolon);
        Explanation { diagnostic: known.unwrap_or_else(|| self.unexpected()), lacks_semicolon }
    }

    fn terminals(&self) -> impl Iterator<Item = &str> {
        self.expected.iter().map(|quoted| quoted.trim_matches('"'))
    }

    fn expects(&self, terminal: &str) -> bool {
        self.terminals().any(|expected| expected == terminal)
    }

    /// Whether `closer` would end something here that is not still waiting for its main part.
    fn lacks(&self, closer: Punctuator) -> bool {
        let ends_record = self.before.last().is_some_and(|last| last.is(RightBrace));
        let is_waiting = self.expects("INTEGER") || self.expects("BASIC_TYPE") && !ends_record;
        let mut punctuators = self.terminals().filter_map(Punctuator::from_spelling);
        !is_waiting && punctuators.any(|expected| expected == closer)
    }

    fn statement(&self) -> &[Token] {
        &self.before[self.surroundings.start..]
    }

    fn spelling(&self, token: &Token) -> Option<&str> {
        token.name().map(|name| self.names.spelling(name))
    }

    /// A name where a type should be, or the other way round.
    fn misplaced_name(&self) -> Option<Diagnostic> {
        let found = self.after.first()?;
        let spelling = self.spelling(found);
        if let (Some(spelling), true) = (spelling, self.expects("VARIABLE")) {
            let message = format!("expected an expression, but `{spelling}` is a type");
            return Some(Diagnostic::error(found.span, message));
        }
        let needs_type = self.expects("TYPE") || self.expects("NAME") && !self.expects("PLAIN");
        if let (Some(spelling), true) = (spelling, needs_type) {
            return Some(self.missing_type(found, spelling));
        }
        // `foo x` and `retrun 0` go wrong only at their second word.
        let word = match self.statement() {
            [word] => word,
            [keyword, open, word]
                if keyword.keyword() == Some(Keyword::For) && open.is(LeftParen) =>
            {
                word
            }
            _ => return None,
        };
        let spelling = self.spelling(word)?;
        if found.name().is_some() {
            return Some(self.unknown_type(word, spelling));
        }
        let keyword = nearest(spelling, OPENING_WORDS)?;
        Some(
            Diagnostic::error(word.span, format!("unknown word `{spelling}`"))
                .with_suggestion(Some(keyword)),
        )
    }

    fn missing_type(&self, found: &Token, spelling: &str) -> Diagnostic {
        let in_parameters =
            self.surroundings.open.last().is_some_and(|&at| self.before[at].is(LeftParen));
        let error = |message: String| Diagnostic::error(found.span, message);
        match self.after.get(1).and_then(Token::punctuator) {
            Some(Comma | RightParen) if in_parameters && header_help(spelling).is_none() => {
                error(format!("parameter `{spelling}` has no type"))
                    .with_help("old-style (K&R) parameter lists are not supported")
            }
            None | Some(Star | Comma | RightParen) => self.unknown_type(found, spelling),
            Some(_) => {
                let diagnostic = error(format!("expected a type before `{spelling}`"));
                match self.before.is_empty() {
                    true => diagnostic.with_help(
                        "outside functions, everything starts with a type, such as `int`",
                    ),
                    false => diagnostic,
                }
            }
        }
    }

    fn unknown_type(&self, word: &Token, spelling: &str) -> Diagnostic {
        let diagnostic = Diagnostic::error(word.span, format!("unknown type name `{spelling}`"));
        let left_out = why_left_out(spelling).map(|reason| format!("{reason} not supported"));
        if let Some(help) = left_out.or_else(|| header_help(spelling)) {
            return diagnostic.with_help(help);
        }
        let typedefs = self.typedefs.names().map(|name| self.names.spelling(name));
        diagnostic.with_suggestion(nearest(spelling, typedefs.chain(OPENING_WORDS)))
    }

    fn misplaced_construct(&self) -> Option<Diagnostic> {
        let found = self.after.first()?;
        let first = self.statement().first();
        let error = |message: &str| Some(Diagnostic::error(found.span, message));
        let follows_head = found.is(LeftBrace) && self.before.last()?.is(RightParen);
        if found.keyword() == Some(Keyword::Else) && self.expects("if") {
            error("this `else` has no `if` before it")
        } else if found.is(RightBrace) && self.before.is_empty() {
            error("this `}` has no `{` before it")
        } else if follows_head
            && self.expects("=")
            && !self.expects("?")
            && self.surroundings.blocks > 0
        {
            let diagnostic = error("a function cannot be defined inside another")?;
            let brace = self.before[self.surroundings.open[0]].span;
            Some(diagnostic.with_note(brace, "is the `}` of this function missing?"))
        } else if follows_head {
            let spelling = self.spelling(first?)?;
            let keyword = nearest(spelling, CONTROL_WORDS)?;
            let diagnostic = Diagnostic::error(first?.span, format!("unknown word `{spelling}`"));
            Some(diagnostic.with_suggestion(Some(keyword)))
        } else {
            None
        }
    }

    fn unexpected(&self) -> Diagnostic {
        let found =
            self.after.first().map_or("the end of the file".into(), |token| self.describe(token));
        let end_of_previous = self.before.last().map(|token| Span::at(token.span.end));
        let here = self.after.first().map(|token| token.span).or(end_of_previous);
        let unclosed = self.after.is_empty() && self.expects("}");
        let closers = [Semicolon, RightParen, RightBracket, RightBrace, Colon];
        let closer = closers.into_iter().find(|&closer| self.lacks(closer));
        let Some(closer) = closer.or(unclosed.then_some(RightBrace)) else {
            let message = format!("expected {} before {found}", self.wanted());
            return Diagnostic::error(here.unwrap_or_default(), message);
        };
        let or_comma = if closer == RightBrace && self.expects(",") { "`,` or " } else { "" };
        let message = format!("expected {or_comma}`{closer}` before {found}");
        let diagnostic = Diagnostic::error(end_of_previous.or(here).unwrap_or_default(), message);
        match self.surroundings.open.last() {
            Some(&opener) if !matches!(closer, Semicolon | Colon) => {
                let opener = &self.before[opener];
                diagnostic
                    .with_note(opener.span, format!("to match this {}", self.describe(opener)))
            }
            _ => diagnostic,
        }
    }

    /// The kind of thing that should come next.
    fn wanted(&self) -> String {
        let after_type = self.expects("BASIC_TYPE") && self.expects("*");
        let kind = match self.expected {
            _ if self.expects("if") => "a statement",
            _ if self.expects("INTEGER") => "an expression",
            _ if after_type && self.expects(")") && !self.expects("NAME") => "`)`",
            _ if after_type => "a name",
            _ if self.before.is_empty() => "a declaration",
            _ if self.expects("_Static_assert") => "a member or `}`",
            _ if self.expects("BASIC_TYPE") => "a type",
            _ if self.expects("NAME") => "a name",
            _ if self.expects("STRING") => "a string",
            _ if self.expects(",") => "`,`",
            terminals => {
                let quoted: Vec<_> = terminals.iter().map(|t| t.replace('"', "`")).collect();
                return quoted.join(" or ");
            }
        };
        kind.into()
    }

    fn describe(&self, token: &Token) -> String {
        match token.kind {
            TokenKind::Identifier(name) => format!("`{}`", self.names.spelling(name)),
            TokenKind::Keyword(keyword) => format!("`{keyword}`"),
            TokenKind::Punctuator(punctuator) => format!("`{punctuator}`"),
            TokenKind::Integer(_) | TokenKind::Floating(_) => "a number".into(),
            TokenKind::Character(..) => "a character constant".into(),
            TokenKind::String(..) => "a string".into(),
            TokenKind::Attribute(_) | TokenKind::AttributesEnd => "an attribute".into(),
            TokenKind::ParameterDeclarations => "a declaration".into(),
            TokenKind::Error => "this text".into(),
        }
    }
}
