//! <stdio.h>, but for the formatted functions: files, characters, lines and blocks.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, BufReader, SeekFrom};
use std::os::unix::ffi::OsStringExt;

use super::Function;
use super::call::{Call, EOF, errno, int, nothing, word};
use super::stream::{Device, Standard, Stream};
use super::strings::{error_text, store_string};
use crate::base::ir::Size;
use crate::inspect::interp::stop::Step;
use crate::inspect::interp::value::Results;

pub fn find(name: &str) -> Option<Function> {
    output(name).or_else(|| input(name)).or_else(|| files(name))
}

fn output(name: &str) -> Option<Function> {
    Some(match name {
        "putchar" | "putc" | "fputc" => |call| {
            let byte = call.word()? as u8;
            let stream = stream_or(call, call.name.starts_with("putchar"), Standard::Output)?;
            int(if write(call, stream, &[byte])? { byte.into() } else { EOF })
        },
        "puts" => |call| {
            let (line, stream) =
                ([call.string()?, vec![b'\n']].concat(), standard(call, Standard::Output)?);
            int(if write(call, stream, &line)? { line.len() as i64 } else { EOF })
        },
        "fputs" => |call| {
            let (text, stream) = (call.string()?, call.word()?);
            int(if write(call, stream, &text)? { 1 } else { EOF })
        },
        "fwrite" => |call| {
            let [start, size, count, stream] = call.words()?;
            let length = (size as u64).saturating_mul(count as u64);
            if length == 0 {
                return word(0);
            }
            let bytes = call.memory().read(start, length)?.to_vec();
            word(if write(call, stream, &bytes)? { count } else { 0 })
        },
        "perror" => print_error,
        "fflush" => |call| match call.word()? {
            0 => call.library().files.flush().and(int(0)),
            stream => call.library().files.get(stream)?.flush().and(int(0)),
        },
        // Buffering shows only in the order of output to different streams.
        "setvbuf" | "setbuf" => |call| stream(call).and(int(0)),
        _ => return None,
    })
}

fn input(name: &str) -> Option<Function> {
    Some(match name {
        "getchar" | "getc" | "fgetc" => |call| {
            let stream = stream_or(call, call.name.starts_with("getchar"), Standard::Input)?;
            int(call.library().files.for_reading(stream)?.next().map_or(EOF, i64::from))
        },
        "ungetc" => |call| match call.int()? {
            -1 => int(EOF),
            byte => stream(call).map(|stream| stream.push_back(byte as u8)).and(int(byte as u8)),
        },
        "fgets" => read_line,
        "fread" => |call| {
            let [start, size, count, stream] = call.words()?;
            let length = (size as usize).saturating_mul(count as usize);
            let bytes: Vec<_> = call.library().files.for_reading(stream)?.take(length).collect();
            call.memory().store_bytes(start, &bytes)?;
            word(bytes.len().checked_div(size as usize).unwrap_or(0) as i64)
        },
        "feof" => |call| int(stream(call)?.is_at_end),
        "ferror" => |call| int(stream(call)?.has_failed),
        "clearerr" => |call| {
            let stream = stream(call)?;
            (stream.is_at_end, stream.has_failed) = (false, false);
            nothing()
        },
        _ => return None,
    })
}

fn files(name: &str) -> Option<Function> {
    Some(match name {
        "fopen" => |call| {
            let file = open(path(call)?, &call.string()?);
            adopt(call, file)
        },
        "tmpfile" => |call| adopt(call, tempfile::tempfile()),
        "fclose" => |call| {
            let stream = call.word()?;
            call.library().files.close(stream).and(int(0))
        },
        "remove" => |call| {
            let result = fs::remove_file(path(call)?);
            int(succeeded(call, result)?.map_or(-1, |()| 0))
        },
        "ftell" => |call| {
            let result = stream(call)?.position();
            word(succeeded(call, result)?.map_or(-1, |position| position as i64))
        },
        "fseek" => |call| {
            let ([stream, distance], origin) = (call.words()?, call.int()?);
            let place = match origin {
                0 => SeekFrom::Start(distance as u64),
                1 => SeekFrom::Current(distance),
                _ => SeekFrom::End(distance),
            };
            seek(call, stream, place)
        },
        "rewind" => |call| {
            let stream = call.word()?;
            call.library().files.get(stream)?.has_failed = false;
            seek(call, stream, SeekFrom::Start(0))
        },
        _ => return None,
    })
}

/// The stream that the next argument points to.
fn stream<'c, 'a>(call: &'c mut Call<'_, 'a>) -> Step<&'c mut Stream<'a>> {
    let pointer = call.word()?;
    call.library().files.get(pointer)
}

fn standard(call: &mut Call, stream: Standard) -> Step<i64> {
    let (memory, library) = call.interpreter.process();
    library.files.standard(stream, memory)
}

/// The standard stream if the function implies it, or else the next argument.
pub fn stream_or(call: &mut Call, is_implied: bool, implied: Standard) -> Step<i64> {
    if is_implied { standard(call, implied) } else { call.word() }
}

/// Tells whether it succeeded.
pub fn write(call: &mut Call, stream: i64, bytes: &[u8]) -> Step<bool> {
    call.library().files.get(stream)?.write(bytes)
}

fn print_error(call: &mut Call) -> Step<Results> {
    let (prefix, errno) = (call.word()?, call.errno_location());
    let mut line = if prefix == 0 { Vec::new() } else { call.memory().string(prefix)?.to_vec() };
    let text = error_text(call.memory().load(errno, Size::Long)? as i32);
    line.extend(format!("{}{text}\n", if line.is_empty() { "" } else { ": " }).bytes());
    let stream = standard(call, Standard::Error)?;
    write(call, stream, &line).and(nothing())
}

fn read_line(call: &mut Call) -> Step<Results> {
    let (buffer, size, stream) = (call.word()?, call.int()?, call.word()?);
    let stream = call.library().files.for_reading(stream)?;
    let mut line = Vec::new();
    while line.len() as i32 + 1 < size
        && line.last() != Some(&b'\n')
        && let Some(byte) = stream.next()
    {
        line.push(byte);
    }
    if line.is_empty() && size != 1 {
        return word(0);
    }
    store_string(call.memory(), buffer, &line).and(word(buffer))
}

fn path(call: &mut Call) -> Step<OsString> {
    call.string().map(OsString::from_vec)
}

fn open(path: OsString, mode: &[u8]) -> io::Result<File> {
    let mut options = File::options();
    options.read(mode.contains(&b'+')).write(mode.contains(&b'+'));
    match mode.first() {
        Some(b'r') => options.read(true),
        Some(b'w') => {
            options.write(true).create(true).truncate(true).create_new(mode.contains(&b'x'))
        }
        Some(b'a') => options.append(true).create(true),
        _ => return Err(io::Error::from_raw_os_error(errno::EINVAL)),
    };
    options.open(path)
}

/// Gives the file's `FILE` pointer, or else null.
fn adopt(call: &mut Call, file: io::Result<File>) -> Step<Results> {
    let Some(file) = succeeded(call, file)? else { return word(0) };
    let (memory, library) = call.interpreter.process();
    word(library.files.add(Device::File(BufReader::new(file)), memory))
}

fn seek(call: &mut Call, stream: i64, place: SeekFrom) -> Step<Results> {
    let stream = call.library().files.get(stream)?;
    let result = stream.seek(place).inspect(|_| stream.is_at_end = false);
    int(succeeded(call, result)?.map_or(-1, |_| 0))
}

/// Leaves the reason for a failure in `errno`.
fn succeeded<T>(call: &mut Call, result: io::Result<T>) -> Step<Option<T>> {
    if let Err(error) = &result {
        call.set_errno(error.raw_os_error().unwrap_or(errno::EINVAL))?;
    }
    Ok(result.ok())
}
