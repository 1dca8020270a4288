//! From the words of the command line to the exit status.

use std::ffi::OsString;

use clap::ColorChoice;

use super::arguments::{self, Arguments, CommandLine};
use super::build::Build;
use super::destination::{self, Destination};
use super::error::Error;
use super::options::Options;
use super::output::{self, Output};
use super::plan::Goal;
use super::terminal::{self, Terminal};
use super::{fault, identity, information};
use crate::inspect::Stage;

/// `words` start with the program's name.
pub fn run(words: impl IntoIterator<Item = OsString>) -> u8 {
    fault::report_panics();
    let line = arguments::parse(words);
    let colour = line.as_ref().map_or(ColorChoice::Auto, |line| line.arguments.messages.color);
    let terminal = Terminal::new(colour);
    line.and_then(|line| obey(&line, terminal)).unwrap_or_else(|error| {
        terminal.error(&error);
        error.status()
    })
}

fn obey(line: &CommandLine, terminal: Terminal) -> Result<u8, Error> {
    if let Some(text) = information::requested(&line.arguments, terminal)? {
        return inform(text, &line.arguments).map(|()| 0);
    }
    let (is_verbose, follows_gcc) = (line.arguments.inspection.verbose, line.arguments.source.cc);
    // Configure scripts ask `cc -v` who it is.
    if is_verbose && line.inputs.is_empty() {
        terminal::say(&identity::banner(follows_gcc));
        return Ok(0);
    }
    let options = Options::new(line)?;
    if is_verbose && follows_gcc {
        terminal::say(
            &(identity::banner(follows_gcc) + &identity::search_list(&options.preprocessor)),
        );
    }
    let goal = Goal::new(line)?;
    if let Goal::Emit { stage, after: Some(pass) } = goal {
        if !matches!(stage, Stage::Rtl | Stage::CfgDot) {
            return Err(Error::Usage("`--after` needs `--emit=rtl` or `--emit=cfg-dot`".into()));
        }
        if !options.settings.runs(pass) {
            return Err(Error::IdlePass(pass.name()));
        }
    }
    Build::run(line, &options, goal)
}

/// `--help` or `--version` is often added to a whole command, whose `-o` is not meant for it.
fn inform(text: String, arguments: &Arguments) -> Result<(), Error> {
    let Arguments { information, product, files, .. } = arguments;
    let destination = match &product.output {
        Some(name) if information.is_document() => Destination::new(name)?,
        _ => Destination::stdout(),
    };
    destination::check_distinct(&[&destination], files)?;
    output::write_all(&[Output { destination, content: text.into() }])
}
