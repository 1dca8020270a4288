//! Runs a command under a time limit and collects what it did.

use std::fmt;
use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::{Duration, Instant};

/// Only a hang should reach this, even in a debug build on a loaded machine.
const TIME_LIMIT: Duration = Duration::from_secs(120);

/// A process that prints more than this finds its pipe closed.
const OUTPUT_LIMIT: u64 = 256 << 20;

/// How a process ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Status(i32),
    Signal(i32),
    OutOfTime,
}

/// What a process did.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub end: End,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Outcome {
    pub fn succeeded(&self) -> bool {
        self.end == End::Status(0)
    }

    /// Standard output as text.
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.stdout).into_owned()
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.end {
            End::Status(status) => write!(f, "status {status}")?,
            End::Signal(signal) => write!(f, "signal {signal}")?,
            End::OutOfTime => write!(f, "out of time")?,
        }
        self.stderr.lines().take(20).try_for_each(|line| write!(f, "\n    {line}"))
    }
}

/// Ways to run a [`Command`] to its end.
pub trait Execute {
    /// Runs with `input` on standard input, and kills the process after `limit`.
    fn outcome_within(&mut self, input: &[u8], limit: Duration) -> Outcome;

    /// Runs with `input` on standard input.
    fn outcome_on(&mut self, input: &[u8]) -> Outcome {
        self.outcome_within(input, TIME_LIMIT)
    }

    /// Runs with nothing on standard input.
    fn outcome(&mut self) -> Outcome {
        self.outcome_on(b"")
    }

    /// Runs, and fails the test unless the status is 0.
    #[track_caller]
    fn succeed(&mut self) -> Outcome
    where
        Self: fmt::Debug,
    {
        let outcome = self.outcome();
        assert!(outcome.succeeded(), "{self:?}: {outcome}");
        outcome
    }
}

impl Execute for Command {
    fn outcome_within(&mut self, input: &[u8], limit: Duration) -> Outcome {
        self.stdin(if input.is_empty() { Stdio::null() } else { Stdio::piped() });
        let spawned = self.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        let mut child = spawned.unwrap_or_else(|error| panic!("cannot start {self:?}: {error}"));
        let deadline = Instant::now() + limit;

        if let Some(mut pipe) = child.stdin.take() {
            let input = input.to_vec();
            // The process is free to end without reading it all.
            thread::spawn(move || pipe.write_all(&input).ok());
        }
        let pipes = [drain(child.stdout.take().unwrap()), drain(child.stderr.take().unwrap())];
        let read = pipes.map(|pipe| pipe.recv_timeout(deadline.duration_since(Instant::now())));
        let [Ok(stdout), Ok(stderr)] = read else {
            child.kill().and_then(|()| child.wait()).unwrap();
            return Outcome { end: End::OutOfTime, stdout: Vec::new(), stderr: String::new() };
        };

        let status = child.wait().unwrap();
        let end = status.code().map_or_else(|| End::Signal(status.signal().unwrap()), End::Status);
        Outcome { end, stdout, stderr: String::from_utf8_lossy(&stderr).into_owned() }
    }
}

/// Reads a pipe on a thread of its own, and sends all that it held once it closes.
fn drain(pipe: impl Read + Send + 'static) -> Receiver<Vec<u8>> {
    let (sender, receiver) = channel();
    thread::spawn(move || {
        let mut bytes = Vec::new();
        pipe.take(OUTPUT_LIMIT).read_to_end(&mut bytes).unwrap();
        sender.send(bytes).ok()
    });
    receiver
}
