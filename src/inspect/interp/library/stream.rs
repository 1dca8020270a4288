//! Streams: what a `FILE` pointer stands for. A read or write that fails sets the stream's flags.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Seek, SeekFrom, Write};

use rustc_hash::FxHashMap;

use super::call::errno;
use crate::base::ir::Size;
use crate::inspect::interp::memory::Memory;
use crate::inspect::interp::stop::{Fault, Step, Stop};

/// The program's standard input and output.
pub struct Streams<'a> {
    pub input: &'a mut dyn BufRead,
    pub output: &'a mut dyn Write,
    /// Whether someone is watching, who must see a prompt before the program waits for input.
    pub is_interactive: bool,
}

#[derive(Clone, Copy)]
pub enum Standard {
    Input,
    Output,
    Error,
}

pub struct Files<'a> {
    /// The addresses of the variables `stdin`, `stdout` and `stderr`.
    pub variables: [i64; 3],
    /// By the address of their `FILE`.
    open: FxHashMap<i64, Stream<'a>>,
    is_interactive: bool,
}

pub enum Device<'a> {
    Input(&'a mut dyn BufRead),
    Output(&'a mut dyn Write),
    Error,
    File(BufReader<File>),
}

pub struct Stream<'a> {
    device: Device<'a>,
    /// What has been taken from the device, or pushed back, but not yet read: a line at most.
    pending: VecDeque<u8>,
    pub is_at_end: bool,
    pub has_failed: bool,
}

impl<'a> Files<'a> {
    pub fn new(streams: Streams<'a>, memory: &mut Memory) -> Files<'a> {
        let Streams { input, output, is_interactive } = streams;
        let mut files = Files { variables: [0; 3], open: FxHashMap::default(), is_interactive };
        files.variables =
            [Device::Input(input), Device::Output(output), Device::Error].map(|device| {
                let pointer = files.add(device, memory);
                memory.add_for_library("a standard stream's name", pointer.to_le_bytes().into())
            });
        files
    }

    pub fn add(&mut self, device: Device<'a>, memory: &mut Memory) -> i64 {
        let pointer = memory.add_for_library("a `FILE`", Vec::new());
        self.open.insert(pointer, Stream::new(device));
        pointer
    }

    pub fn close(&mut self, pointer: i64) -> Step {
        self.get(pointer)?.flush()?;
        self.open.remove(&pointer);
        Ok(())
    }

    pub fn standard(&self, stream: Standard, memory: &Memory) -> Step<i64> {
        memory.load(self.variables[stream as usize], Size::Quad)
    }

    pub fn get(&mut self, pointer: i64) -> Step<&mut Stream<'a>> {
        match self.open.get_mut(&pointer) {
            Some(stream) => Ok(stream),
            None if pointer == 0 => Fault::Access.stop("null pointer dereference: a stream"),
            None => Fault::Access.stop("invalid memory access: a stream that is not open"),
        }
    }

    /// As [`Files::get`], but shows the prompt first.
    pub fn for_reading(&mut self, pointer: i64) -> Step<&mut Stream<'a>> {
        if self.is_interactive {
            self.flush()?;
        }
        self.get(pointer)
    }

    pub fn flush(&mut self) -> Step {
        self.open.values_mut().try_for_each(Stream::flush)
    }
}

impl<'a> Stream<'a> {
    pub fn new(device: Device<'a>) -> Stream<'a> {
        Stream { device, pending: VecDeque::new(), is_at_end: false, has_failed: false }
    }

    /// The rest of the line, which is empty only at the end of the input.
    pub fn line(&mut self) -> &[u8] {
        if self.pending.is_empty() && !self.is_at_end {
            let mut line = Vec::new();
            let length = match &mut self.device {
                Device::Input(input) => input.read_until(b'\n', &mut line),
                Device::File(file) => file.read_until(b'\n', &mut line),
                Device::Output(_) | Device::Error => {
                    Err(io::Error::from_raw_os_error(errno::EBADF))
                }
            };
            self.is_at_end = matches!(length, Ok(0));
            self.has_failed |= length.is_err();
            self.pending = line.into();
        }
        self.pending.make_contiguous()
    }

    /// Reads the next byte if it is wanted.
    pub fn next_if(&mut self, is_wanted: impl Fn(&u8) -> bool) -> Option<u8> {
        self.line().first().filter(|byte| is_wanted(byte))?;
        self.pending.pop_front()
    }

    pub fn push_back(&mut self, byte: u8) {
        self.pending.push_front(byte);
        self.is_at_end = false;
    }

    /// Tells whether it succeeded. A failure of standard output stops the interpreter.
    pub fn write(&mut self, bytes: &[u8]) -> Step<bool> {
        // A file is read ahead, so its position must be put right first.
        if !self.pending.is_empty() {
            _ = self.seek(SeekFrom::Current(0));
        }
        let is_written = match &mut self.device {
            Device::Input(_) => false,
            Device::Output(output) => {
                output.write_all(bytes).map(|()| true).map_err(cannot_write)?
            }
            Device::Error => io::stderr().write_all(bytes).is_ok(),
            Device::File(file) => file.get_mut().write_all(bytes).is_ok(),
        };
        self.has_failed |= !is_written;
        Ok(is_written)
    }

    /// Only standard output has a buffer.
    pub fn flush(&mut self) -> Step {
        match &mut self.device {
            Device::Output(output) => output.flush().map_err(cannot_write),
            _ => Ok(()),
        }
    }

    /// Unlike a seek, this keeps what has been pushed back.
    pub fn position(&mut self) -> io::Result<u64> {
        let unread = self.pending.len() as u64;
        Ok(self.file()?.stream_position()?.saturating_sub(unread))
    }

    fn file(&mut self) -> io::Result<&mut BufReader<File>> {
        match &mut self.device {
            Device::File(file) => Ok(file),
            _ => Err(io::Error::from_raw_os_error(errno::ESPIPE)),
        }
    }

    pub fn seek(&mut self, mut place: SeekFrom) -> io::Result<u64> {
        if let SeekFrom::Current(distance) = &mut place {
            *distance = distance.saturating_sub(self.pending.len() as i64);
        }
        let position = self.file()?.seek(place)?;
        self.pending.clear();
        Ok(position)
    }
}

impl Iterator for Stream<'_> {
    type Item = u8;

    fn next(&mut self) -> Option<u8> {
        self.next_if(|_| true)
    }
}

fn cannot_write(error: io::Error) -> Box<Stop> {
    Box::new(Stop::CannotWrite(error))
}
