//! The few functions of the C library that an interpreted program can call.

use std::io::{self, BufRead, Write};

use super::memory::Memory;
use super::objects::{Kind, Object, Window};
use super::stop::{Fault, Step, Stop, exit};
use crate::base::ir::{Size, Width};

/// Past this many bytes, `malloc` and `sbrk` fail.
const HEAP_LIMIT: u32 = 2 << 30;
/// About what the host spends on a block besides its bytes.
const BLOCK_OVERHEAD: u32 = 64;
const EOF: i64 = -1;

pub struct Streams<'a> {
    pub input: &'a mut dyn BufRead,
    pub output: &'a mut dyn Write,
    /// Whether someone is watching, who must see a prompt before the program waits for input.
    pub is_interactive: bool,
}

pub struct Library<'a> {
    streams: Streams<'a>,
    room: u32,
    /// Made by the first `sbrk`.
    break_: Option<Window>,
}

/// No function here has more arguments.
pub type Arguments = [i64; 4];

/// A result with its width. The upper half of an `int` means nothing.
pub type Returned = Option<(i64, Width)>;

impl<'a> Library<'a> {
    pub fn new(streams: Streams<'a>) -> Library<'a> {
        Library { streams, room: HEAP_LIMIT, break_: None }
    }

    pub fn call(
        &mut self,
        name: &str,
        arguments: Arguments,
        memory: &mut Memory,
    ) -> Step<Returned> {
        let [first, second, ..] = arguments;
        let (int, word) = (|it| Some((it, Width::W32)), |it| Some((it, Width::W64)));
        Ok(match name {
            "putchar" => int(self.print(&[first as u8]).map(|()| first & 0xff)?),
            "puts" => int(self.puts(first, memory)?),
            "getchar" => int(self.getchar()?),
            "malloc" => word(self.allocate(first as u64, memory)),
            "calloc" => word(self.allocate((first as u64).saturating_mul(second as u64), memory)),
            "free" => self.free(first, memory).map(|()| None)?,
            "sbrk" => word(self.move_break(first, memory).unwrap_or(-1)),
            "exit" => return exit(first),
            "abort" => return Fault::Abort.stop("the program calls `abort`"),
            "memcpy" | "memmove" => word(copy(arguments, memory)?),
            "memccpy" => word(copy_until(arguments, memory)?),
            "memset" => word(fill(arguments, memory)?),
            "memcmp" => int(compare(arguments, memory)?),
            "memchr" => word(find(first, second, arguments[2] as u64, memory)?.unwrap_or(0)),
            _ => {
                let message = format!("the interpreters do not have the function `{name}`");
                return Fault::Unknown.stop(message);
            }
        })
    }

    fn print(&mut self, bytes: &[u8]) -> Step {
        self.streams.output.write_all(bytes).map_err(cannot_write)
    }

    fn puts(&mut self, text: i64, memory: &Memory) -> Step<i64> {
        let length = find(text, 0, u64::MAX, memory)?.map_or(0, |end| end - text);
        self.print(memory.read(text, length as u64)?)?;
        self.print(b"\n")?;
        Ok(length + 1)
    }

    fn getchar(&mut self) -> Step<i64> {
        if self.streams.is_interactive {
            self.streams.output.flush().map_err(cannot_write)?;
        }
        let mut byte = [0];
        Ok(self.streams.input.read_exact(&mut byte).map_or(EOF, |()| byte[0].into()))
    }

    /// Gives a null pointer if there is no room.
    fn allocate(&mut self, size: u64, memory: &mut Memory) -> i64 {
        let fits = size.saturating_add(BLOCK_OVERHEAD.into()) <= self.room.into();
        let block = fits.then(|| Object::zeroed(Kind::Allocated, size as u32)).flatten();
        block.map_or(0, |block| {
            self.room -= block.size + BLOCK_OVERHEAD;
            memory.add(block).address()
        })
    }

    fn free(&mut self, address: i64, memory: &mut Memory) -> Step {
        let (window, offset) = Window::nearest(address);
        let object = memory.object_in(window);
        if object.kind == Kind::Allocated && offset == 0 {
            self.room += object.size + BLOCK_OVERHEAD;
            memory.remove(window, Kind::Freed);
        } else if address != 0 {
            let (side, name) =
                (if offset == 0 { "to" } else { "into" }, object.describe(memory.context));
            return Fault::Abort.stop(format!("`free` is given a pointer {side} {name}"));
        }
        Ok(())
    }

    /// Gives the old break. The memory is one object, since a program may rely on its being joined.
    fn move_break(&mut self, increment: i64, memory: &mut Memory) -> Option<i64> {
        let window = *self.break_.get_or_insert_with(|| memory.add(Object::empty(Kind::Break)));
        let object = &mut memory.objects[window];
        let old = object.size;
        let size = u32::try_from(increment.checked_add(old.into())?).ok()?;
        let room = (self.room + old).checked_sub(size)?;
        if size as usize > object.bytes.len() {
            let mut larger = Object::zeroed(Kind::Break, size.next_power_of_two())?;
            larger.bytes[..old as usize].copy_from_slice(&object.bytes[..old as usize]);
            *object = larger;
        }
        (object.size, self.room) = (size, room);
        Some(window.address() + i64::from(old))
    }
}

fn cannot_write(error: io::Error) -> Box<Stop> {
    Box::new(Stop::CannotWrite(error))
}

// With a length of zero, the functions below touch nothing, and so accept any pointer.

fn copy([to, from, length, _]: Arguments, memory: &mut Memory) -> Step<i64> {
    if length != 0 {
        let bytes = memory.read(from, length as u64)?.to_vec();
        memory.write(to, length as u64)?.copy_from_slice(&bytes);
    }
    Ok(to)
}

fn copy_until([to, from, byte, length]: Arguments, memory: &mut Memory) -> Step<i64> {
    let through = find(from, byte, length as u64, memory)?.map(|last| last - from + 1);
    copy([to, from, through.unwrap_or(length), 0], memory)?;
    Ok(through.map_or(0, |length| to + length))
}

fn fill([to, byte, length, _]: Arguments, memory: &mut Memory) -> Step<i64> {
    if length != 0 {
        memory.write(to, length as u64)?.fill(byte as u8);
    }
    Ok(to)
}

/// As glibc's, gives the difference of the first bytes that differ.
fn compare([left, right, length, _]: Arguments, memory: &Memory) -> Step<i64> {
    if length == 0 {
        return Ok(0);
    }
    let pairs = memory.read(left, length as u64)?.iter().zip(memory.read(right, length as u64)?);
    let mut differences = pairs.map(|(&left, &right)| i64::from(left) - i64::from(right));
    Ok(differences.find(|&difference| difference != 0).unwrap_or(0))
}

/// Reads no further than the byte that it looks for.
fn find(start: i64, byte: i64, length: u64, memory: &Memory) -> Step<Option<i64>> {
    for address in (0..length).map(|distance| start.wrapping_add_unsigned(distance)) {
        if memory.load(address, Size::Byte)? as u8 == byte as u8 {
            return Ok(Some(address));
        }
    }
    Ok(None)
}
