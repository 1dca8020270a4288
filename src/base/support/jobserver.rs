//! A client of GNU make's jobserver: a pipe with a byte, or *token*, for each further job that may
//! run. A process has one token for being started, and must write back any others that it reads.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::unix::fs::{FileTypeExt, MetadataExt, OpenOptionsExt};

pub enum Jobserver {
    Absent,
    /// make runs jobs in parallel, but has closed the pipe. Before version 4.4, it does that for
    /// each command that is not marked with `+`.
    Withheld,
    Open(File),
}

impl Jobserver {
    pub fn of_make() -> Jobserver {
        let flags = std::env::var_os("MAKEFLAGS").unwrap_or_default();
        match address(&flags.to_string_lossy()) {
            Some(address) => open(address).map_or(Jobserver::Withheld, Jobserver::Open),
            None => Jobserver::Absent,
        }
    }
}

/// The last flag counts. What follows `--` defines variables.
fn address(flags: &str) -> Option<&str> {
    let words = flags.split(' ').take_while(|&word| word != "--");
    words
        .filter_map(|word| {
            word.strip_prefix("--jobserver-auth=").or(word.strip_prefix("--jobserver-fds="))
        })
        .last()
}

/// The address is `fifo:PATH`, or two inherited descriptors. Those are opened anew, so that we can
/// read without waiting and not change that for other processes.
fn open(address: &str) -> Option<File> {
    let [reader, writer] = match address.strip_prefix("fifo:") {
        Some(path) => [path.to_owned(), path.to_owned()],
        None => {
            <[_; 2]>::from(address.split_once(',')?).map(|number| format!("/proc/self/fd/{number}"))
        }
    };
    // The numbers of closed descriptors may have come to stand for something else.
    let pipe = |path| fs::metadata(path).ok().filter(|found| found.file_type().is_fifo());
    if pipe(&reader)?.ino() != pipe(&writer)?.ino() {
        return None;
    }
    File::options().read(true).write(true).custom_flags(libc::O_NONBLOCK).open(reader).ok()
}

/// They go back when this is dropped.
pub struct Tokens {
    pipe: File,
    bytes: Vec<u8>,
}

impl Tokens {
    /// Takes as many as are free now, up to `most`.
    pub fn take(mut pipe: File, most: usize) -> Tokens {
        let mut bytes = vec![0; most];
        let count = pipe.read(&mut bytes).unwrap_or(0);
        bytes.truncate(count);
        Tokens { pipe, bytes }
    }

    pub fn count(&self) -> usize {
        self.bytes.len()
    }
}

impl Drop for Tokens {
    fn drop(&mut self) {
        // The pipe had room for them before, and nothing could be done about a failure.
        let _ = self.pipe.write_all(&self.bytes);
    }
}
