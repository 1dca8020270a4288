//! Words a syntax error in the user's terms.

use super::repair::Surroundings;
use super::typedefs::Typedefs;
use crate::base::source::{Diagnostic, Dialect, Names, Span, nearest};
use crate::front::syntax::library::{header_help, substitute_type};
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
        let (word, earlier) = self.statement().split_last()?;
        let spelling = self.spelling(word)?;
        let starts_declarator = found.name().is_some() || found.is(Star);
        if starts_declarator && self.may_precede_type(earlier) {
            return Some(self.unknown_type(word, spelling));
        }
        if self.before.len() == 1 && nearest(spelling, OPENING_WORDS).is_none() {
            let error =
                Diagnostic::error(word.span, format!("expected a type before `{spelling}`"));
            return Some(
                error.with_help("outside functions, everything starts with a type, such as `int`"),
            );
        }
        let keyword = nearest(spelling, OPENING_WORDS).filter(|_| earlier.is_empty())?;
        Some(
            Diagnostic::error(word.span, format!("unknown word `{spelling}`"))
                .with_suggestion(Some(keyword)),
        )
    }

    /// Whether a type could follow these first tokens of a statement or a declaration.
    fn may_precede_type(&self, earlier: &[Token]) -> bool {
        use Keyword::{Const, Extern, For, Inline, Register, Static, Typedef, Volatile};
        let is_modifier = |token: &Token| {
            matches!(
                token.keyword(),
                Some(Const | Extern | Inline | Register | Static | Typedef | Volatile)
            )
        };
        let in_declarator = !self.expects("?");
        match &earlier
            [..earlier.len() - earlier.iter().rev().take_while(|token| is_modifier(token)).count()]
        {
            [] => true,
            [keyword, open] if keyword.keyword() == Some(For) => open.is(LeftParen),
            [.., last] => {
                in_declarator && (last.is(LeftParen) || last.is(Comma) && self.expects(")"))
            }
        }
    }

    fn missing_type(&self, found: &Token, spelling: &str) -> Diagnostic {
        let in_parameters =
            self.surroundings.open.last().is_some_and(|&at| self.before[at].is(LeftParen));
        let error = |message: String| Diagnostic::error(found.span, message);
        match self.after.get(1).and_then(Token::punctuator) {
            Some(Comma | RightParen) if in_parameters && header_help(spelling).is_none() => {
                error(format!("parameter `{spelling}` has no type"))
            }
            None | Some(Star | Comma | RightParen) => self.unknown_type(found, spelling),
            Some(_) => error(format!("expected a type before `{spelling}`")),
        }
    }

    fn unknown_type(&self, word: &Token, spelling: &str) -> Diagnostic {
        if let Some(substitute) = substitute_type(spelling) {
            let message = format!("the type `{spelling}` is not supported");
            return Diagnostic::error(word.span, message).with_help(format!("use {substitute}"));
        }
        let diagnostic = Diagnostic::error(word.span, format!("unknown type name `{spelling}`"));
        if let Some(help) = header_help(spelling) {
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
        } else if found.keyword() == Some(Keyword::Attribute) {
            Some(error("an attribute is not part of mini-C")?.with_help(Dialect::EXTENSION_HELP))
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
        if let Some(inner) = self.inner_function().filter(|_| unclosed) {
            let note =
                "this function is read as nested in the one before: is the `}` missing here?";
            return diagnostic.with_note(inner, note);
        }
        match self.surroundings.open.last() {
            Some(&opener) if !matches!(closer, Semicolon | Colon) => {
                let opener = &self.before[opener];
                diagnostic
                    .with_note(opener.span, format!("to match this {}", self.describe(opener)))
            }
            _ => diagnostic,
        }
    }

    /// The name of the first function that is defined directly inside the outermost one.
    fn inner_function(&self) -> Option<Span> {
        let (mut depth, mut name) = (0, None);
        let start = *self.surroundings.open.first()?;
        for pair in self.before[start..].windows(2) {
            match pair[1].punctuator() {
                Some(LeftParen) if depth == 0 => name = pair[0].name().map(|_| pair[0].span),
                Some(LeftBrace) if depth == 0 && pair[0].is(RightParen) && name.is_some() => {
                    return name;
                }
                _ => {}
            }
            depth += i32::from(pair[1].is(LeftParen) || pair[1].is(LeftBrace));
            depth -= i32::from(pair[1].is(RightParen) || pair[1].is(RightBrace));
        }
        None
    }

    /// The kind of thing that should come next.
    fn wanted(&self) -> String {
        let after_type = self.expects("BASIC_TYPE") && self.expects("*");
        let kind = match self.expected {
            _ if self.expects("if") => "a statement",
            _ if self.expects("INTEGER") => "an expression",
            _ if self.before.is_empty() => "a declaration",
            _ if after_type && self.expects(")") && !self.expects("NAME") => "`)`",
            _ if after_type => "a name",
            _ if self.expects("_Static_assert") => "a member or `}`",
            _ if self.expects("BASIC_TYPE") => "a type",
            _ if self.expects("NAME") => "a name",
            _ if self.expects("ATTRIBUTES_END") => "the end of the attribute",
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
