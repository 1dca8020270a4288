//! What the C standard says that the library's common functions do. None of them calls back.

use super::effects::{Effects, Footprint};

pub fn allocates(name: &str) -> bool {
    matches!(name, "malloc" | "calloc")
}

pub fn effects(name: &str) -> Effects {
    use Footprint as Memory;
    let (reads, writes, is_observable) = match name {
        "putchar" | "getchar" | "malloc" | "calloc" | "sbrk" => {
            (Memory::NOTHING, Memory::ERRNO, true)
        }
        "puts" => (Memory::VISIBLE, Memory::ERRNO, true),
        "printf" | "snprintf" | "sprintf" | "free" | "realloc" => {
            (Memory::VISIBLE, Memory::VISIBLE, true)
        }
        "memcpy" | "memmove" | "memset" | "strcpy" | "strncpy" | "strcat" => {
            (Memory::VISIBLE, Memory::VISIBLE, false)
        }
        "memcmp" | "memchr" | "strlen" | "strcmp" | "strncmp" | "strchr" => {
            (Memory::VISIBLE, Memory::NOTHING, false)
        }
        "abs" | "labs" => return Effects::default(),
        _ => return Effects::UNKNOWN,
    };
    Effects { reads, writes, is_observable, may_not_return: true }
}
