//! Writes a type as a C programmer would.

use super::kinds::{Arity, Floating, Integer, Qualifiers, Rank, Signature, Type, TypeKind};
use super::table::Types;
use crate::base::source::Names;

/// Typedefs can describe a type whose spelling is exponentially long, so only so many of its
/// parts are written.
const MOST_PARTS: u32 = 60;

pub fn spell(types: &Types, names: &Names, type_: Type) -> String {
    Speller { types, names, parts_left: MOST_PARTS }.around(type_, String::new())
}

struct Speller<'a> {
    types: &'a Types,
    names: &'a Names,
    parts_left: u32,
}

impl Speller<'_> {
    /// The declaration that gives the declarator `inner` this type.
    fn around(&mut self, type_: Type, inner: String) -> String {
        let Some(parts_left) = self.parts_left.checked_sub(1) else { return format!("...{inner}") };
        self.parts_left = parts_left;
        let qualifiers = qualifiers(self.types.qualifiers(type_));
        let grouped = || if inner.starts_with('*') { format!("({inner})") } else { inner.clone() };
        let base = match *self.types.kind(type_) {
            _ if self.types.unqualified(type_) == Type::NULL_POINTER => "nullptr_t".into(),
            _ if self.types.unqualified(type_) == Type::VA_LIST_RECORD => {
                "struct __va_list_tag".into()
            }
            TypeKind::Pointer(target) => {
                return self.around(target, format!("*{qualifiers}{inner}").trim_end().into());
            }
            TypeKind::Array { element, length } => {
                let length = length.map(|length| length.to_string()).unwrap_or_default();
                return self.around(element, format!("{}[{length}]", grouped()));
            }
            TypeKind::VariableArray { element, .. } => {
                return self.around(element, format!("{}[*]", grouped()));
            }
            TypeKind::Function(ref signature) => {
                let parameters = self.parameters(signature);
                return self.around(signature.result, format!("{}({parameters})", grouped()));
            }
            TypeKind::Void => "void".into(),
            TypeKind::Floating(Floating::Float) => "float".into(),
            TypeKind::Floating(Floating::Double) => "double".into(),
            TypeKind::Floating(Floating::LongDouble) => "long double".into(),
            TypeKind::Complex(part) => format!("_Complex {}", self.around(part, String::new())),
            TypeKind::Vector(vector) => format!(
                "__vector({}) {}",
                vector.length,
                self.around(vector.element, String::new())
            ),
            TypeKind::Bool => "_Bool".into(),
            TypeKind::Integer(integer) if self.types.width(type_) < 8 * u32::from(integer.size) => {
                format!("{}:{}", integer_name(integer), self.types.width(type_))
            }
            TypeKind::Integer(integer) => integer_name(integer),
            TypeKind::Record(record) => {
                let layout = self.types.record(record);
                let tag = layout.tag.map_or("<anonymous>", |tag| self.names.spelling(tag));
                format!("{} {tag}", if layout.is_union { "union" } else { "struct" })
            }
        };
        let space = if inner.is_empty() || inner.starts_with('[') { "" } else { " " };
        format!("{qualifiers}{base}{space}{inner}")
    }

    fn parameters(&mut self, signature: &Signature) -> String {
        let spell = |&parameter: &Type| self.around(parameter, String::new());
        let mut parts: Vec<_> = signature.parameters.iter().map(spell).collect();
        match signature.arity {
            Arity::Variadic => parts.push("...".into()),
            Arity::Fixed if parts.is_empty() => parts.push("void".into()),
            _ => {}
        }
        parts.join(", ")
    }
}

fn qualifiers(set: Qualifiers) -> String {
    let words = [
        (Qualifiers::CONST, "const "),
        (Qualifiers::VOLATILE, "volatile "),
        (Qualifiers::RESTRICT, "restrict "),
        (Qualifiers::ATOMIC, "_Atomic "),
    ];
    words.iter().filter(|&&(qualifier, _)| set.contains(qualifier)).map(|&(_, word)| word).collect()
}

fn integer_name(integer: Integer) -> String {
    let name = match integer.rank {
        Rank::Char if integer.signed => "signed char",
        Rank::PlainChar => return "char".into(),
        Rank::Char => "char",
        Rank::Short => "short",
        Rank::Int32 => "__int32",
        Rank::Int => "int",
        Rank::Long => "long",
        Rank::Int128 => "__int128",
        Rank::LongLong => "long long",
    };
    format!("{}{name}", if integer.signed { "" } else { "unsigned " })
}
