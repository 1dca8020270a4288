//! Messages on standard error.

use std::io::{self, Write};

use anstream::AutoStream;
use clap::ColorChoice;

use super::error::Error;

#[derive(Clone, Copy)]
pub struct Terminal(ColorChoice);

impl Terminal {
    pub fn new(choice: ColorChoice) -> Terminal {
        Terminal(choice)
    }

    /// Unless a flag decides, a terminal gets colour as `NO_COLOR` and `TERM` allow.
    pub fn has_colour(self, stream: &impl anstream::stream::RawStream) -> bool {
        match self.0 {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => AutoStream::choice(stream) != anstream::ColorChoice::Never,
        }
    }

    pub fn error(self, error: &Error) {
        if !matches!(error, Error::Refused) {
            self.labelled("1;31", "error:", &error.to_string());
        }
    }

    pub fn warning(self, message: &str) {
        self.labelled("1;35", "warning:", message);
    }

    pub fn note(self, message: &str) {
        self.labelled("1;36", "note:", message);
    }

    fn labelled(self, style: &str, label: &str, message: &str) {
        // A file's name must not steer the terminal.
        let message = message.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}");
        say(&match self.has_colour(&io::stderr()) {
            true => format!("\x1b[1mminicc:\x1b[0m \x1b[{style}m{label}\x1b[0m {message}\n"),
            false => format!("minicc: {label} {message}\n"),
        });
    }
}

/// Unlike `eprint!`, does not panic if standard error is closed or full: there is nobody to tell.
pub fn say(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
