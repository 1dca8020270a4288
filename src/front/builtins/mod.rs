//! The table of gcc's builtin functions that minicc has. The preprocessor answers `__has_builtin`
//! from it, and the type checker takes each one's meaning and prototype from it.

mod families;
mod kinds;
mod tables;

use std::sync::LazyLock;

use families::{atomic, packed};
pub use kinds::*;
use rustc_hash::FxHashMap;
use tables::{EXPANDED, LIBRARY};

/// The builtins that take a type, and so belong to the grammar.
const IN_GRAMMAR: [&str; 3] =
    ["__builtin_offsetof", "__builtin_types_compatible_p", "__builtin_va_arg"];

/// The answer of `__has_builtin`.
pub fn is_known(name: &str) -> bool {
    IN_GRAMMAR.contains(&name) || find(name).is_some()
}

pub fn find(name: &str) -> Option<Definition> {
    if let Some((prototype, operation)) = name.strip_prefix("__builtin_sse_").and_then(packed) {
        let builtin = Builtin::Vector(VectorBuiltin::Packed(operation));
        return Some(Definition { builtin, prototype, precision: Precision::Double });
    } else if let Some(stem) = name.strip_prefix("__builtin_") {
        return find_stem(stem);
    }
    let (prototype, operation) = atomic(name)?;
    Some(Definition {
        builtin: Builtin::Atomic(operation),
        prototype,
        precision: Precision::Double,
    })
}

/// The builtin whose name is `__builtin_` and then this.
pub fn find_stem(stem: &str) -> Option<Definition> {
    static BY_STEM: LazyLock<FxHashMap<&str, (&str, Builtin)>> = LazyLock::new(|| {
        let library =
            LIBRARY.iter().map(|&(names, prototype)| (names, prototype, Builtin::Library));
        (EXPANDED.iter().copied().chain(library))
            .flat_map(|(names, prototype, builtin)| {
                names.split(' ').map(move |name| (name, (prototype, builtin)))
            })
            .collect()
    });
    [("", Precision::Double), ("f", Precision::Float), ("l", Precision::LongDouble)]
        .into_iter()
        .find_map(|(suffix, precision)| {
            let &(prototype, builtin) = BY_STEM.get(stem.strip_suffix(suffix)?)?;
            (suffix.is_empty() || prototype.contains("real") || prototype.contains("complex"))
                .then_some(Definition { builtin, prototype, precision })
        })
}

/// The builtin that does the work of this function of the C library in line.
pub fn replacing(function: &str) -> Option<Definition> {
    find_stem(match function {
        "alloca" | "fabs" | "fabsf" | "fabsl" | "sqrt" | "sqrtf" | "copysign" | "copysignf"
        | "copysignl" | "creal" | "crealf" | "creall" | "cimag" | "cimagf" | "cimagl" | "conj"
        | "conjf" | "conjl" => function,
        // What the macros of glibc's <math.h> call.
        "__isnan" | "__isnanf" | "__isnanl" => "isnan",
        "__isinf" | "__isinff" | "__isinfl" => "isinf_sign",
        "__finite" | "__finitef" | "__finitel" => "isfinite",
        _ => return None,
    })
}
