//! Checks a literal format of `printf`, `scanf` or their kin against the arguments after it.
//!
//! Only what can go wrong on this platform counts: an integer of the right size suits a
//! conversion whatever its name or signedness.

use crate::base::source::{Span, Warning};
use crate::front::attributes::{Format, FormatFamily};
use crate::front::syntax::ast;
use crate::front::typing::library::formats::{self, Conversion};
use crate::front::typing::library::libc;
use crate::front::typing::operations::conversions::promoted;
use crate::front::typing::state::{Checked, Context, Reach};
use crate::front::typing::tree::ExpressionId;
use crate::front::typing::types::{Floating, Type};

/// Looks at any call, whose arguments are checked but not yet converted.
pub fn call(
    cx: &mut Context,
    callee: ExpressionId,
    written: &[ast::ExpressionId],
    arguments: &[Checked<ExpressionId>],
) {
    let is_string = |&argument: &ast::ExpressionId| {
        matches!(cx.ast.expressions[argument].kind, ast::ExpressionKind::String(_))
    };
    if written.iter().any(is_string)
        && let Some(Format { family, position, first_argument }) = format_of(cx, callee)
        && let Some(&format) = written.get(usize::from(position))
        && let ast::Expression { kind: ast::ExpressionKind::String(literal), span } =
            cx.ast.expressions[format]
    {
        let text = cx.names.string(literal).split(|&byte| byte == 0).next().unwrap_or_default();
        let arguments = first_argument.and_then(|first| arguments.get(usize::from(first)..));
        Site { family, span, arguments }.check(cx, text);
    }
}

/// What an attribute says of the function, or else what its name does.
fn format_of(cx: &Context, callee: ExpressionId) -> Option<Format> {
    let symbol = cx.body.direct_callee(callee)?;
    let entity = &cx.globals.entities[symbol];
    entity.format.or_else(|| {
        let name = entity.name.map_or(&*cx.globals.symbols[symbol].label, |name| cx.spelling(name));
        let (family, position) = libc::format(name)?;
        let is_own = entity.name.is_some_and(|name| cx.globals.defined_functions.contains(&name));
        let position = position as u8;
        (entity.reach == Reach::Program && !is_own && cx.language.library.assumes(name))
            .then_some(Format { family, position, first_argument: Some(position + 1) })
    })
}

/// What a conversion prints or stores.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Datum {
    /// An integer of this size.
    Integer(u32),
    /// An `int`, which may be the platform's or the 64-bit one.
    Int,
    Floating(Floating),
    /// A pointer to characters of this size.
    String(u32),
    Pointer,
}

#[derive(Clone, Copy)]
enum Expected {
    Value(Datum),
    AddressOf(Datum),
    /// The `int` for a `*`.
    Width,
}

struct Site<'a> {
    family: FormatFamily,
    span: Span,
    /// `None` if they come in a `va_list`.
    arguments: Option<&'a [Checked<ExpressionId>]>,
}

impl Site<'_> {
    fn check(&self, cx: &mut Context, text: &[u8]) {
        let mut used = 0;
        for conversion in formats::conversions(text, self.family) {
            if is_beyond_checking(&conversion) {
                return;
            }
            let expected = expected(&conversion, self.family);
            if expected.is_none() && !matches!(conversion.letter, Some(b'%' | b'm')) {
                let message = format!("{} is not a valid conversion", quote(&conversion));
                return cx.advise(
                    Warning::Format,
                    self.span,
                    message,
                    "write `%%` for a plain `%`",
                );
            }
            let Some(arguments) = self.arguments else { continue };
            let widths = conversion.stars.clone().map(|index| (index, Expected::Width));
            for (index, expected) in widths.chain(conversion.argument.zip(expected)) {
                used = used.max(index + 1);
                match arguments.get(index) {
                    Some(&Ok(argument)) => self.check_argument(cx, &conversion, expected, argument),
                    Some(Err(_)) => {}
                    None => {
                        let message = format!("{} has no argument", quote(&conversion));
                        let help = format!("pass {} for it", describe(expected));
                        return cx.advise(Warning::Format, self.span, message, help);
                    }
                }
            }
        }
        if let Some(&Ok(extra)) = self.arguments.and_then(|arguments| arguments.get(used)) {
            let message = "the format has no conversion for this argument";
            let help = "add one to the format, or remove the argument";
            cx.advise(Warning::FormatExtraArgs, cx.body.span_of(extra), message, help);
        }
    }

    fn check_argument(
        &self,
        cx: &mut Context,
        conversion: &Conversion,
        expected: Expected,
        argument: ExpressionId,
    ) {
        let given = cx.body.type_of(argument);
        let suits = match expected {
            Expected::Value(datum) => is_passed_as(cx, argument, datum),
            Expected::Width => is_passed_as(cx, argument, Datum::Int),
            Expected::AddressOf(datum) => cx
                .types
                .pointee(given)
                .is_some_and(|target| cx.types.is_void(target) || is_stored_as(cx, target, datum)),
        };
        if !suits && given != Type::VOID {
            let (wanted, found) = (describe(expected), cx.quote(given));
            let message = format!("{} needs {wanted}, but this is {found}", quote(conversion));
            let help = self.cure(cx, expected, given);
            cx.advise(Warning::Format, cx.body.span_of(argument), message, help);
        }
    }

    fn cure(&self, cx: &Context, expected: Expected, given: Type) -> String {
        let target = cx.types.pointee(given);
        let is_scanf = self.family == FormatFamily::Scanf;
        let fitting = match (expected, target) {
            (Expected::Width, _) => return "pass an `int` for the `*`, before the value".into(),
            (Expected::AddressOf(_), None) => {
                return "pass the variable's address, with `&`".into();
            }
            (_, Some(target)) if is_scanf && cx.types.element(target).is_some() => {
                return "an array is passed as an address already: leave out the `&`".into();
            }
            (Expected::Value(datum), Some(target)) if is_stored_as(cx, target, datum) => {
                return "pass the value rather than its address".into();
            }
            (_, Some(target)) if is_scanf => conversion_for(cx, target, self.family),
            _ => conversion_for(cx, given, self.family),
        };
        match fitting {
            Some(fitting) => format!("the conversion for {} is `%{fitting}`", cx.quote(given)),
            None => format!("no conversion takes {}", cx.quote(given)),
        }
    }
}

fn quote(conversion: &Conversion) -> String {
    format!("`{}`", conversion.text.escape_ascii())
}

/// A width by position, as in `%*2$d`, and the lengths of C23's exact and decimal types.
fn is_beyond_checking(conversion: &Conversion) -> bool {
    !conversion.stars.is_empty() && conversion.text.contains(&b'$')
        || matches!(conversion.letter, Some(b'w' | b'H' | b'D'))
}

/// The argument of a conversion, if it is a valid one that has any.
fn expected(conversion: &Conversion, family: FormatFamily) -> Option<Expected> {
    let (letter, is_scanf) = (conversion.letter?, family == FormatFamily::Scanf);
    let datum = match (letter, conversion.length) {
        (b'd' | b'i' | b'u' | b'o' | b'x' | b'X' | b'b' | b'B' | b'n', length) => match length {
            b"" => Datum::Int,
            b"hh" => Datum::Integer(1),
            b"h" => Datum::Integer(2),
            b"l" | b"ll" | b"j" | b"z" | b"t" | b"q" | b"L" => Datum::Integer(8),
            _ => return None,
        },
        (b'a' | b'A' | b'e' | b'E' | b'f' | b'F' | b'g' | b'G', length) => match length {
            b"" if is_scanf => Datum::Floating(Floating::Float),
            b"" | b"l" => Datum::Floating(Floating::Double),
            b"L" | b"ll" => Datum::Floating(Floating::LongDouble),
            _ => return None,
        },
        (b'c', b"" | b"l") | (b'C', b"") if !is_scanf => Datum::Int,
        (b'[', _) if !is_scanf => return None,
        (b'c' | b's' | b'[', b"") => Datum::String(1),
        (b'c' | b's' | b'[', b"l") | (b'C' | b'S', b"") => Datum::String(4),
        (b'p', b"") => Datum::Pointer,
        _ => return None,
    };
    Some(match datum {
        Datum::String(size) if is_scanf && !conversion.options.contains(&b'm') => {
            Expected::AddressOf(Datum::Integer(size))
        }
        _ if is_scanf || letter == b'n' => Expected::AddressOf(datum),
        _ => Expected::Value(datum),
    })
}

/// Where `int` has 64 bits every integer is passed in 64, and so suits every length.
fn is_passed_as(cx: &mut Context, argument: ExpressionId, datum: Datum) -> bool {
    let type_ = promoted(cx, argument);
    match datum {
        Datum::Int | Datum::Integer(_) if !cx.types.is_integer(type_) => false,
        Datum::Int | Datum::Integer(_) if cx.dialect.has_wide_int() => cx.types.size(type_) <= 8,
        Datum::Integer(size) => cx.types.size(type_) == size.max(4),
        Datum::Floating(Floating::Double) if type_ == Type::FLOAT => true,
        _ => is_stored_as(cx, type_, datum),
    }
}

fn is_stored_as(cx: &Context, type_: Type, datum: Datum) -> bool {
    let is_integer = |type_, size| cx.types.is_integer(type_) && cx.types.size(type_) == size;
    match datum {
        Datum::Integer(size) => is_integer(type_, size),
        Datum::Int => is_integer(type_, 4) || is_integer(type_, cx.types.size(Type::INT)),
        Datum::Floating(floating) => cx.types.as_floating(type_) == Some(floating),
        Datum::String(size) => {
            let target = cx.types.pointee(type_);
            target.is_some_and(|target| cx.types.is_void(target) || is_integer(target, size))
        }
        Datum::Pointer => cx.types.pointee(type_).is_some(),
    }
}

fn describe(expected: Expected) -> String {
    match expected {
        Expected::Value(datum) => noun(datum).into(),
        Expected::AddressOf(datum) => format!("the address of {}", noun(datum)),
        Expected::Width => "a width".into(),
    }
}

fn noun(datum: Datum) -> &'static str {
    match datum {
        Datum::Int => "an `int`",
        Datum::Integer(1) => "a `char`",
        Datum::Integer(2) => "a `short`",
        Datum::Integer(4) => "a `wchar_t`",
        Datum::Integer(_) => "a `long`",
        Datum::Floating(Floating::Float) => "a `float`",
        Datum::Floating(Floating::Double) => "a `double`",
        Datum::Floating(Floating::LongDouble) => "a `long double`",
        Datum::String(1) => "a string",
        Datum::String(_) => "a wide string",
        Datum::Pointer => "a pointer",
    }
}

/// What follows `%` to print or to read a value of this type.
fn conversion_for(cx: &Context, type_: Type, family: FormatFamily) -> Option<&'static str> {
    let (type_, is_scanf) = (cx.types.unqualified(type_), family == FormatFamily::Scanf);
    let by_sign = |signed, unsigned| if cx.types.is_signed(type_) { signed } else { unsigned };
    Some(match type_ {
        Type::CHAR => "c",
        Type::DOUBLE if is_scanf => "lf",
        Type::FLOAT | Type::DOUBLE => "f",
        Type::LONG_DOUBLE => "Lf",
        Type::INT | Type::UNSIGNED => by_sign("d", "u"),
        _ if cx.types.is_integer(type_) => match cx.types.size(type_) {
            1 if is_scanf => by_sign("hhd", "hhu"),
            2 if is_scanf => by_sign("hd", "hu"),
            ..=4 => by_sign("d", "u"),
            8 => by_sign("ld", "lu"),
            _ => return None,
        },
        _ if !is_scanf && cx.types.unqualified(cx.types.pointee(type_)?) == Type::CHAR => "s",
        _ => cx.types.pointee(type_).map(|_| "p")?,
    })
}
