//! <ctype.h> in the C locale: the functions, and the tables that glibc's macros index.

use super::Function;
use super::call::{Call, int, word};
use crate::inspect::interp::stop::Step;
use crate::inspect::interp::value::Results;

type Class = (&'static str, fn(&u8) -> bool);

/// In the order of their bits in glibc's table.
const CLASSES: [Class; 12] = [
    ("isupper", u8::is_ascii_uppercase),
    ("islower", u8::is_ascii_lowercase),
    ("isalpha", u8::is_ascii_alphabetic),
    ("isdigit", u8::is_ascii_digit),
    ("isxdigit", u8::is_ascii_hexdigit),
    ("isspace", is_space),
    ("isprint", |byte| (b' '..=b'~').contains(byte)),
    ("isgraph", u8::is_ascii_graphic),
    ("isblank", |byte| b" \t".contains(byte)),
    ("iscntrl", u8::is_ascii_control),
    ("ispunct", u8::is_ascii_punctuation),
    ("isalnum", u8::is_ascii_alphanumeric),
];

pub fn find(name: &str) -> Option<Function> {
    Some(match name {
        "tolower" => |call| int(lower(call.int()?)),
        "toupper" => |call| int(upper(call.int()?)),
        "__ctype_b_loc" => |call| table(call, "the table of character classes", 2, classes),
        "__ctype_tolower_loc" => |call| table(call, "the table of `tolower`", 4, lower),
        "__ctype_toupper_loc" => |call| table(call, "the table of `toupper`", 4, upper),
        _ if class_index(name).is_some() => {
            |call| int(classes(call.int()?) & class_index(call.name).map_or(0, bit))
        }
        _ => return None,
    })
}

pub fn is_space(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

fn class_index(name: &str) -> Option<usize> {
    CLASSES.iter().position(|&(known, _)| known == name)
}

fn bit(class: usize) -> i32 {
    (1u16 << class).swap_bytes().into()
}

fn classes(character: i32) -> i32 {
    let Ok(byte) = u8::try_from(character) else { return 0 };
    (0..CLASSES.len()).filter(|&class| CLASSES[class].1(&byte)).map(bit).sum()
}

fn lower(character: i32) -> i32 {
    u8::try_from(character).map_or(character, |byte| byte.to_ascii_lowercase().into())
}

fn upper(character: i32) -> i32 {
    u8::try_from(character).map_or(character, |byte| byte.to_ascii_uppercase().into())
}

/// Gives the address of a pointer into a table, which a `char` of either sign may index.
fn table(call: &mut Call, name: &'static str, size: usize, entry: fn(i32) -> i32) -> Step<Results> {
    word(call.static_object(name, |memory| {
        let entries =
            (-128..256).flat_map(|index| entry(index).to_le_bytes().into_iter().take(size));
        (memory.add_for_library(name, entries.collect()) + 128 * size as i64).to_le_bytes().into()
    }))
}
