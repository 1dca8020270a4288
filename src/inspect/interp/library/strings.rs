//! <string.h>, and the first functions of <wchar.h>. None reads further than C lets it.

use std::io;

use super::call::{Call, int, word};
use super::{Function, heap};
use crate::base::ir::Size;
use crate::inspect::interp::memory::Memory;
use crate::inspect::interp::stop::Step;
use crate::inspect::interp::value::Results;

const UNLIMITED: u64 = u64::MAX;

pub fn find(name: &str) -> Option<Function> {
    blocks(name).or_else(|| copies(name)).or_else(|| searches(name))
}

fn blocks(name: &str) -> Option<Function> {
    Some(match name {
        "memcpy" | "memmove" => |call| {
            let [to, from, length] = call.words()?;
            call.memory().copy(to, from, length as u64).and(word(to))
        },
        "memccpy" => |call| {
            let [to, from, end, limit] = call.words()?;
            let length = call.memory().until(from, end as u8, limit as u64)?.len() as i64;
            let is_found = length != limit;
            call.memory().copy(to, from, length as u64 + u64::from(is_found))?;
            word(if is_found { to + length + 1 } else { 0 })
        },
        "memset" => fill,
        "memchr" => |call| {
            let [start, byte, limit] = call.words()?;
            let length = call.memory().until(start, byte as u8, limit as u64)?.len() as i64;
            word(if length == limit { 0 } else { start + length })
        },
        "memcmp" | "bcmp" => |call| {
            let ([left, right, length], memory) = (call.words()?, call.memory());
            let read =
                |start| if length == 0 { Ok(&[][..]) } else { memory.read(start, length as u64) };
            int(difference(read(left)?, read(right)?, |&byte| byte.into()))
        },
        _ => return None,
    })
}

fn copies(name: &str) -> Option<Function> {
    Some(match name {
        "strcpy" | "stpcpy" => |call| {
            let (to, text) = (call.word()?, call.string()?);
            store_string(call.memory(), to, &text)?;
            word(if call.name == "stpcpy" { to + text.len() as i64 } else { to })
        },
        "strncpy" => |call| {
            let [to, from, length] = call.words()?;
            let text = call.memory().until(from, 0, length as u64)?.to_vec();
            if length != 0 {
                call.memory().write(to, length as u64)?.fill(0);
            }
            call.memory().store_bytes(to, &text).and(word(to))
        },
        "strcat" | "strncat" => |call| {
            let ([to, from], limit) = (call.words()?, limit(call)?);
            let memory = call.memory();
            let (end, text) = (memory.string(to)?.len(), memory.until(from, 0, limit)?.to_vec());
            store_string(memory, to + end as i64, &text).and(word(to))
        },
        "strdup" | "strndup" => |call| {
            let (from, limit) = (call.word()?, limit(call)?);
            let text = call.memory().until(from, 0, limit)?.to_vec();
            word(heap::duplicate(call, &text)?)
        },
        "strerror" => |call| {
            let text = error_text(call.int()?);
            let buffer = call.static_object("the text from `strerror`", |_| vec![0; 128]);
            store_string(call.memory(), buffer, text.as_bytes()).and(word(buffer))
        },
        _ => return None,
    })
}

fn searches(name: &str) -> Option<Function> {
    Some(match name {
        "strlen" | "strnlen" => |call| {
            let (text, limit) = (call.word()?, limit(call)?);
            word(call.memory().until(text, 0, limit)?.len() as i64)
        },
        "strcmp" | "strcoll" | "strncmp" => |call| compare(call, |&byte| byte.into()),
        "strcasecmp" | "strncasecmp" => {
            |call| compare(call, |byte| byte.to_ascii_lowercase().into())
        }
        "strchr" | "strrchr" => |call| {
            let ([start, byte], is_first) = (call.words()?, call.name == "strchr");
            let text = call.memory().string(start)?;
            let search = if is_first { memchr::memchr } else { memchr::memrchr };
            found(start, if byte as u8 == 0 { Some(text.len()) } else { search(byte as u8, text) })
        },
        "strstr" => |call| {
            let (start, needle) = (call.word()?, call.string()?);
            found(start, memchr::memmem::find(call.memory().string(start)?, &needle))
        },
        "strpbrk" => |call| {
            let (start, set) = (call.word()?, call.string()?);
            found(start, call.memory().string(start)?.iter().position(|byte| set.contains(byte)))
        },
        "strspn" | "strcspn" => |call| {
            let (start, set, inside) = (call.word()?, call.string()?, call.name == "strspn");
            word(span(call.memory(), start, &set, inside)?)
        },
        "strtok" => next_token,
        "wcslen" => |call| {
            let text = call.word()?;
            word(wide_string(call.memory(), text)?.len() as i64)
        },
        "wcscmp" => |call| {
            let ([left, right], memory) = (call.words()?, call.memory());
            let [left, right] = [wide_string(memory, left)?, wide_string(memory, right)?];
            int(difference(&left, &right, |&character| character.into()).signum())
        },
        _ => return None,
    })
}

/// The last argument of a `strn` function, which its plain twin does not have.
fn limit(call: &mut Call) -> Step<u64> {
    if call.name.starts_with("strn") { Ok(call.word()? as u64) } else { Ok(UNLIMITED) }
}

fn found(start: i64, index: Option<usize>) -> Step<Results> {
    word(index.map_or(0, |index| start + index as i64))
}

pub fn store_string(memory: &mut Memory, to: i64, text: &[u8]) -> Step {
    memory.store_bytes(to, &[text, &[0]].concat())
}

pub fn wide_string(memory: &Memory, start: i64) -> Step<Vec<i32>> {
    let characters = (0..).map(|index| memory.load(start.wrapping_add(4 * index), Size::Long));
    characters.take_while(|next| !matches!(next, Ok(0))).map(|next| Ok(next? as i32)).collect()
}

/// What `strerror` says of the code.
pub fn error_text(code: i32) -> String {
    let text = io::Error::from_raw_os_error(code).to_string();
    text.trim_end_matches(&format!(" (os error {code})")).to_owned()
}

fn fill(call: &mut Call) -> Step<Results> {
    let [to, byte, length] = call.words()?;
    if length != 0 {
        call.memory().write(to, length as u64)?.fill(byte as u8);
    }
    word(to)
}

fn compare(call: &mut Call, key: fn(&u8) -> i64) -> Step<Results> {
    let ([left, right], limit) = (call.words()?, limit(call)?);
    let memory = call.memory();
    int(difference(memory.until(left, 0, limit)?, memory.until(right, 0, limit)?, key))
}

/// Of the first elements that differ. A zero follows the shorter sequence.
fn difference<T>(left: &[T], right: &[T], key: fn(&T) -> i64) -> i64 {
    let at = |sequence: &[T], index| sequence.get(index).map_or(0, key);
    let indices = 0..left.len().max(right.len());
    indices.map(|index| at(left, index) - at(right, index)).find(|&gap| gap != 0).unwrap_or(0)
}

/// How many bytes at the start of a string are inside the set, or else outside it.
fn span(memory: &Memory, start: i64, set: &[u8], inside: bool) -> Step<i64> {
    Ok(memory.string(start)?.iter().take_while(|byte| set.contains(byte) == inside).count() as i64)
}

fn next_token(call: &mut Call) -> Step<Results> {
    let (text, separators) = (call.word()?, call.string()?);
    let (memory, library) = call.interpreter.process();
    let text = if text == 0 { library.next_token } else { text };
    let start = text + span(memory, text, &separators, true)?;
    let end = start + span(memory, start, &separators, false)?;
    library.next_token = end;
    if memory.load(end, Size::Byte)? != 0 {
        memory.store(end, Size::Byte, 0)?;
        library.next_token += 1;
    }
    word(if start == end { 0 } else { start })
}
