//! Evaluates the expression of an `#if`, in which every integer has 64 bits.

use super::context::{Context, Result};
use super::directive::Line;
use super::embed::Embed;
use super::expand::Expander;
use super::headers::HeaderName;
use super::search::{Form, Place};
use crate::base::source::{Diagnostic, limits};
use crate::base::support::with_stack;
use crate::front::Standard;
use crate::front::syntax::lexeme::{Kind, Lexeme};
use crate::front::syntax::literal::{self, BadLiteral};
use crate::front::syntax::token::Punctuator::{self, *};

pub fn evaluate(context: &mut Context, line: Line, file: &Place) -> Result<u64> {
    let lexemes = resolve(context, line, file)?;
    if lexemes.iter().any(|lexeme| lexeme.kind == Kind::Error) {
        return Ok(0);
    }
    let mut parser = Parser { context, line: Line { rest: &lexemes, ..line }, depth: 0 };
    let value = parser.expression(0, true)?;
    match parser.line.rest.first() {
        None => Ok(value.bits),
        Some(&extra) => Err(context.expected("an operator or the end of the condition", extra)),
    }
}

/// Expands macros, and replaces each `defined`, `__has_include` and `__has_embed` by its answer.
fn resolve(context: &mut Context, line: Line, file: &Place) -> Result<Vec<Lexeme>> {
    let (mut expander, mut lexemes) =
        (Expander::new(line), Vec::with_capacity(4 * line.rest.len()));
    let next = || {
        let lexeme = expander.next_in_line(context);
        let Some(name) = lexeme.name() else {
            return (lexeme.kind != Kind::End).then_some(Ok(lexeme));
        };
        let answer = match context.lexicon.names.spelling(name).as_bytes() {
            b"defined" => defined(context, &mut expander).map(u8::from),
            b"__has_include" => has_include(context, &mut expander, file, false).map(u8::from),
            b"__has_include_next" => has_include(context, &mut expander, file, true).map(u8::from),
            b"__has_embed" => has_embed(context, &mut expander, file),
            b"true" if context.options.language.standard >= Standard::C23 => Ok(1),
            _ => return Some(Ok(lexeme)),
        };
        let digit = |answer| Kind::Number(context.lexicon.add(&[b'0' + answer]));
        Some(answer.map(digit).map(|kind| Lexeme { kind, ..lexeme }))
    };
    let outcome = std::iter::from_fn(next).try_for_each(|next| next.map(|it| lexemes.push(it)));
    expander.abandon(context);
    outcome.map(|()| lexemes)
}

fn defined(context: &mut Context, expander: &mut Expander<Line>) -> Result<bool> {
    let first = expander.next_unexpanded(context);
    let operand = if first.is(LeftParen) { expander.next_unexpanded(context) } else { first };
    let name = operand.name().ok_or_else(|| context.expected("a name after `defined`", operand))?;
    if first.is(LeftParen) {
        let closer = expander.next_unexpanded(context);
        expect(context, closer, RightParen)?;
    }
    Ok(context.macros.get(name).is_some())
}

fn has_include(
    context: &mut Context,
    expander: &mut Expander<Line>,
    file: &Place,
    is_next: bool,
) -> Result<bool> {
    let (operand, closer) = file_operand(context, expander)?;
    let mut line = Line { rest: &operand, newline: closer.span };
    let mut header = HeaderName::read(context, &mut line)?;
    expect(context, line.rest.first().copied().unwrap_or(closer), RightParen)?;
    if is_next {
        header.form = Form::Next;
    }
    Ok(header.seek(context, file).is_some())
}

/// 0 if the `#embed` would fail, 2 if it would give no bytes, and otherwise 1.
fn has_embed(context: &mut Context, expander: &mut Expander<Line>, file: &Place) -> Result<u8> {
    let (operand, closer) = file_operand(context, expander)?;
    let embed = Embed::parse(context, Line { rest: &operand, newline: closer.span })?;
    let place = embed.resource.seek(context, file).filter(|_| embed.unknown.is_none());
    let limit = embed.limit.map_or(Ok(1), |limit| evaluate(context, limit, file))?;
    let first_byte = place.and_then(|place| embed.read(&place, Some(limit.min(1))).ok());
    Ok(first_byte.map_or(0, |bytes| if bytes.is_empty() { 2 } else { 1 }))
}

/// What is inside the parentheses that come next, and the closing one.
fn file_operand(
    context: &mut Context,
    expander: &mut Expander<Line>,
) -> Result<(Vec<Lexeme>, Lexeme)> {
    let opener = expander.next(context);
    expect(context, opener, LeftParen)?;
    // A name written out in angle brackets is not expanded; one that a macro gives is.
    let written_out = expander.source.peek().is(Less);
    let next = if written_out { Expander::next_unexpanded } else { Expander::next };
    let (mut operand, mut depth) = (Vec::new(), 0);
    loop {
        let lexeme = next(expander, context);
        depth += i32::from(lexeme.is(LeftParen)) - i32::from(lexeme.is(RightParen));
        if depth < 0 || lexeme.kind == Kind::End {
            return expect(context, lexeme, RightParen).map(|()| (operand, lexeme));
        } else if depth > DEEPEST_PARAMETER {
            return Err(Diagnostic::error(lexeme.span, "these parentheses nest too deeply"));
        }
        operand.push(lexeme);
    }
}

/// Bounds the work of a `__has_embed` inside the `limit` of another.
const DEEPEST_PARAMETER: i32 = 64;

fn expect(context: &Context, found: Lexeme, wanted: Punctuator) -> Result<()> {
    if found.is(wanted) { Ok(()) } else { Err(context.expected(&format!("`{wanted}`"), found)) }
}

#[derive(Clone, Copy)]
struct Value {
    bits: u64,
    unsigned: bool,
}

impl Value {
    fn signed(value: impl Into<i64>) -> Value {
        Value { bits: value.into() as u64, unsigned: false }
    }

    fn is_true(self) -> bool {
        self.bits != 0
    }

    /// The number that the bits mean in the given signedness.
    fn widen(self, unsigned: bool) -> i128 {
        if unsigned { self.bits.into() } else { (self.bits as i64).into() }
    }
}

/// Precedence climbing. An operand that `&&`, `||` or `?:` leaves out is not `live`: it has a
/// type, but may divide by zero.
struct Parser<'a, 'c> {
    context: &'a mut Context<'c>,
    line: Line<'a>,
    depth: usize,
}

const UNARY: u8 = 13;

fn precedence(operator: Punctuator) -> Option<u8> {
    Some(match operator {
        Comma => 1,
        Question => 2,
        PipePipe => 3,
        AmpersandAmpersand => 4,
        Pipe => 5,
        Caret => 6,
        Ampersand => 7,
        EqualEqual | BangEqual => 8,
        Less | Greater | LessEqual | GreaterEqual => 9,
        ShiftLeft | ShiftRight => 10,
        Plus | Minus => 11,
        Star | Slash | Percent => 12,
        _ => return None,
    })
}

impl Parser<'_, '_> {
    /// An expression whose operators all bind more tightly than `floor`.
    fn expression(&mut self, floor: u8, live: bool) -> Result<Value> {
        let mut left = self.operand(live)?;
        while let Some(operator) = self.line.peek().punctuator()
            && let Some(level) = precedence(operator).filter(|&level| level > floor)
        {
            let span = self.line.take().span;
            if operator == Question {
                left = self.choice(left, level, live)?;
                continue;
            }
            let decided = operator == if left.is_true() { PipePipe } else { AmpersandAmpersand };
            let right = self.expression(level, live && !decided)?;
            if live && matches!(operator, Slash | Percent) && !right.is_true() {
                return Err(Diagnostic::error(
                    span,
                    "division by zero in a preprocessor condition",
                ));
            }
            left = apply(operator, left, right);
        }
        Ok(left)
    }

    fn nested(&mut self, floor: u8, live: bool) -> Result<Value> {
        if self.depth == limits::NESTING {
            return Err(self.context.too_deep(self.line.peek().span, "this condition"));
        }
        self.depth += 1;
        let value = with_stack(|| self.expression(floor, live));
        self.depth -= 1;
        value
    }

    /// The rest of `test ? yes : no`.
    fn choice(&mut self, test: Value, level: u8, live: bool) -> Result<Value> {
        let yes = self.nested(0, live && test.is_true())?;
        expect(self.context, self.line.take(), Colon)?;
        let no = self.nested(level - 1, live && !test.is_true())?;
        let bits = if test.is_true() { yes.bits } else { no.bits };
        Ok(Value { bits, unsigned: yes.unsigned || no.unsigned })
    }

    fn operand(&mut self, live: bool) -> Result<Value> {
        let lexeme = self.line.take();
        match lexeme.punctuator() {
            Some(LeftParen) => {
                let value = self.nested(0, live)?;
                expect(self.context, self.line.take(), RightParen).map(|()| value)
            }
            Some(operator @ (Plus | Minus | Tilde | Bang)) => {
                let value = self.nested(UNARY, live)?;
                Ok(match operator {
                    Minus => Value { bits: value.bits.wrapping_neg(), ..value },
                    Tilde => Value { bits: !value.bits, ..value },
                    Bang => Value::signed(!value.is_true()),
                    _ => value,
                })
            }
            _ => self.constant(lexeme),
        }
    }

    fn constant(&self, lexeme: Lexeme) -> Result<Value> {
        let text = self.context.lexicon.text(lexeme);
        let value: std::result::Result<Value, BadLiteral> = match lexeme.kind {
            Kind::Number(_) => literal::integer(text).map(|literal| Value {
                bits: literal.value,
                unsigned: literal.unsigned || i64::try_from(literal.value).is_err(),
            }),
            Kind::Character(_) => literal::character(text).map(|it| Value::signed(it.value)),
            Kind::Identifier(_) if self.line.peek().is(LeftParen) => {
                let name = self.context.lexicon.describe(lexeme);
                let message = format!("{name} is not a macro, so a condition cannot call it");
                return Err(Diagnostic::error(lexeme.span, message));
            }
            Kind::Identifier(_) => Ok(Value::signed(0)),
            _ => return Err(self.context.expected("a value in the condition", lexeme)),
        };
        value.map_err(|problem| Diagnostic::error(lexeme.span, problem.to_string()))
    }
}

/// Computes exactly, then wraps to 64 bits.
fn apply(operator: Punctuator, left: Value, right: Value) -> Value {
    let unsigned = left.unsigned || right.unsigned;
    let (a, b) = (left.widen(unsigned), right.widen(unsigned));
    let number = |exact: i128| Value { bits: exact as u64, unsigned };
    match operator {
        Star => number(a.wrapping_mul(b)),
        Slash => number(a.checked_div(b).unwrap_or(0)),
        Percent => number(a.checked_rem(b).unwrap_or(0)),
        Plus => number(a + b),
        Minus => number(a - b),
        Ampersand => number(a & b),
        Caret => number(a ^ b),
        Pipe => number(a | b),
        ShiftLeft => shift(left, right.widen(right.unsigned)),
        ShiftRight => shift(left, -right.widen(right.unsigned)),
        Less => Value::signed(a < b),
        Greater => Value::signed(a > b),
        LessEqual => Value::signed(a <= b),
        GreaterEqual => Value::signed(a >= b),
        EqualEqual => Value::signed(a == b),
        BangEqual => Value::signed(a != b),
        AmpersandAmpersand => Value::signed(a != 0 && b != 0),
        PipePipe => Value::signed(a != 0 || b != 0),
        _ => right,
    }
}

/// As in gcc, a negative count shifts the other way.
fn shift(value: Value, leftwards: i128) -> Value {
    let (exact, count) = (value.widen(value.unsigned), leftwards.abs().min(64));
    Value { bits: (if leftwards < 0 { exact >> count } else { exact << count }) as u64, ..value }
}
