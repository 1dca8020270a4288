//! Turns the prototypes in the table of builtins into types, when they are first needed.

use crate::front::builtins::{self, BitOperation, Builtin, Definition, Precision};
use crate::front::typing::state::Context;
use crate::front::typing::types::{Arity, Qualifiers, Rank, Signature, Type};

/// Stands for the `any` of a prototype, and so for a value that keeps its own type.
pub const ANY: Type = Type::INVALID;

pub fn signature(cx: &mut Context, definition: Definition) -> Signature {
    let (result, list) = definition.prototype.split_once('(').expect("a prototype has a list");
    let mut signature = Signature {
        result: parse(cx, result, definition.precision),
        parameters: Default::default(),
        arity: Arity::Fixed,
    };
    for parameter in list.trim_end_matches(')').split_terminator(", ") {
        match parameter {
            "..." => signature.arity = Arity::Variadic,
            _ => signature.parameters.push(parse(cx, parameter, definition.precision)),
        }
    }
    signature
}

/// The type of a function of the C library that is called without a declaration.
pub fn of_library_function(cx: &mut Context, name: &str) -> Option<Signature> {
    let is_in_library = |definition: &Definition| {
        matches!(definition.builtin, Builtin::Library | Builtin::Bits(BitOperation::Absolute))
            || builtins::replacing(name).is_some()
    };
    let definition = builtins::find_stem(name).filter(is_in_library)?;
    Some(signature(cx, definition))
}

fn parse(cx: &mut Context, text: &str, precision: Precision) -> Type {
    if let Some(target) = text.strip_suffix('*') {
        let target = parse(cx, target, precision);
        return cx.types.pointer_to(target);
    } else if let Some((qualifier, rest)) = text.split_once(' ') {
        let type_ = parse(cx, rest, precision);
        let qualifier = if qualifier == "const" { Qualifiers::CONST } else { Qualifiers::VOLATILE };
        return cx.types.qualify(type_, qualifier);
    }
    let platform_int = if cx.dialect.has_wide_int() { Rank::Int32 } else { Rank::Int };
    let real = match precision {
        Precision::Float => Type::FLOAT,
        Precision::Double => Type::DOUBLE,
        Precision::LongDouble => Type::LONG_DOUBLE,
    };
    match text {
        "any" => ANY,
        "void" => Type::VOID,
        "bool" => Type::BOOL,
        "char" => Type::CHAR,
        "uint16" => Type::integer(Rank::Short, false),
        "int32" => Type::integer(platform_int, true),
        "uint32" => Type::integer(platform_int, false),
        "int" => Type::INT,
        "unsigned" => Type::UNSIGNED,
        "long" => Type::LONG,
        "size_t" => Type::UNSIGNED_LONG,
        "llong" => Type::integer(Rank::LongLong, true),
        "ullong" => Type::integer(Rank::LongLong, false),
        "uint128" => Type::UINT128,
        "double" => Type::DOUBLE,
        "real" => real,
        "complex" => cx.types.complex_of(real),
        "va_list" => cx.types.pointer_to(Type::VA_LIST_RECORD),
        _ => unreachable!("no prototype has the type `{text}`"),
    }
}
