//! What the C standard says that some of the library's functions do.
//!
//! Input and output are not among them. A stream may call back into the program, through a
//! replaced `malloc` or the functions of `fopencookie`.

use super::effects::{Effects, Footprint};

const ROUNDING: &[&str] = &["ceil", "copysign", "fabs", "floor", "fmax", "fmin", "round", "trunc"];
const TRANSCENDENTAL: &[&str] = &[
    "acos", "asin", "atan", "atan2", "cbrt", "cos", "cosh", "exp", "exp2", "fmod", "hypot", "log",
    "log10", "log2", "pow", "sin", "sinh", "sqrt", "tan", "tanh",
];

/// These hold only for a call with floating values, since `log` is also a name for what prints.
pub fn mathematical_effects(name: &str) -> Option<Effects> {
    let name = name.strip_suffix('f').unwrap_or(name);
    let writes = if ROUNDING.contains(&name) { Footprint::NOTHING } else { Footprint::ERRNO };
    (ROUNDING.contains(&name) || TRANSCENDENTAL.contains(&name))
        .then(|| Effects { writes, ..Effects::default() })
}

pub fn allocates(name: &str) -> bool {
    matches!(name, "malloc" | "calloc")
}

pub fn effects(name: &str) -> Effects {
    use Footprint as Memory;
    let (reads, writes, is_observable) = match name {
        "malloc" | "calloc" => (Memory::NOTHING, Memory::ERRNO, true),
        "free" | "realloc" => (Memory::VISIBLE, Memory::VISIBLE, true),
        "memcpy" | "memmove" | "memset" | "strcpy" | "strncpy" | "strcat" => {
            (Memory::VISIBLE, Memory::VISIBLE, false)
        }
        "memcmp" | "memchr" | "strlen" | "strcmp" | "strncmp" | "strchr" => {
            (Memory::VISIBLE, Memory::NOTHING, false)
        }
        "abs"
        | "labs"
        | "__errno_location"
        | "__ctype_b_loc"
        | "__ctype_tolower_loc"
        | "__ctype_toupper_loc" => return Effects::default(),
        _ => return Effects::UNKNOWN,
    };
    Effects { reads, writes, is_observable, may_not_return: true }
}
