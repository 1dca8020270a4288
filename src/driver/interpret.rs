//! `--interp-rtl`, `--interp-ertl` and `--interp-ltl`: runs a program on minicc's own streams.

use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use signal_hook::consts::SIGPIPE;

use super::error::Error;
use super::options::Options;
use super::terminal;
use crate::base::source::{Diagnostics, Names, Sources};
use crate::inspect::Whereabouts;
use crate::inspect::interp::{Ending, Recording, Streams, killed_by};

/// Returns the program's exit status.
pub fn interpret(
    mut recording: Recording,
    path: &Path,
    names: &Names,
    sources: &Sources,
    options: &Options,
) -> Result<u8, Error> {
    let name = path.with_extension("");
    let arguments = options.program_arguments.iter().map(|argument| argument.as_bytes());
    let words: Vec<_> = [name.as_os_str().as_bytes()].into_iter().chain(arguments).collect();
    // Standard output has a buffer of one line, which suits a terminal.
    let is_interactive = io::stdout().is_terminal();
    let capacity = if is_interactive { 0 } else { 8 << 10 };
    let mut output = BufWriter::with_capacity(capacity, io::stdout().lock());
    let streams = Streams { input: &mut io::stdin().lock(), output: &mut output, is_interactive };
    Whereabouts::note("interpret", "");
    recording.lists_leaks = options.lists_leaks;
    let ending = recording.run(names, sources, &words, streams);
    let ending = ending.ok_or_else(|| Error::NoMain(path.to_owned()))?;
    let flushed = output.flush();
    match ending {
        Ok(Ending { status, complaints }) if !complaints.is_empty() => {
            let mut diagnostics = Diagnostics::new(options.warnings.clone());
            complaints.into_iter().for_each(|complaint| diagnostics.report(complaint));
            terminal::say(&diagnostics.render(sources, options.terminal.has_colour(&io::stderr())));
            Ok(status)
        }
        ending => match ending.and_then(|ending| flushed.map(|()| ending.status)) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(killed_by(SIGPIPE)),
            status => status.map_err(Error::writing("-")),
        },
    }
}
