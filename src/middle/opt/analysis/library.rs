//! What the C standard says that some of the library's functions do.
//!
//! Input and output are not among them. A stream may call back into the program, through a
//! replaced `malloc` or the functions of `fopencookie`.

use super::effects::{Effects, Footprint};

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
