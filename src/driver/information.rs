//! What minicc can say about itself: its help, its manual page, its passes and its runtime.

use std::io;

use super::arguments::{self, Information, as_typed};
use super::runtime;
use super::terminal::Terminal;
use crate::pass::Pass;
use crate::source::Warning;

/// The text that the flags ask for, if they ask for any.
pub fn requested(flags: &Information, terminal: Terminal) -> Option<String> {
    Some(if flags.help {
        help(terminal)
    } else if flags.version {
        version()
    } else if flags.dumpversion {
        concat!(env!("CARGO_PKG_VERSION"), "\n").to_owned()
    } else if flags.dumpmachine {
        "x86_64-linux-gnu\n".to_owned()
    } else if flags.list_passes {
        passes()
    } else if flags.list_warnings {
        Warning::ALL.iter().map(|warning| format!("{}\n", warning.name())).collect()
    } else if flags.print_runtime {
        runtime::SOURCE.to_owned()
    } else if flags.print_man_page {
        man_page()
    } else {
        let mut script = Vec::new();
        let shell = flags.print_completions?;
        clap_complete::generate(shell, &mut arguments::command(), "minicc", &mut script);
        String::from_utf8_lossy(&script).into_owned()
    })
}

pub fn version() -> String {
    arguments::command().render_version()
}

fn help(terminal: Terminal) -> String {
    let help = arguments::command().render_help();
    let has_colour = terminal.has_colour(&io::stdout());
    let text = if has_colour { help.ansi().to_string() } else { help.to_string() };
    // A line that loses a dash gains a space, to keep the columns.
    let respell = |line: &str| {
        let typed = as_typed(line, "-");
        format!("{}{typed}\n", " ".repeat(line.len() - typed.len()))
    };
    text.lines().map(respell).collect()
}

fn man_page() -> String {
    let mut roff = Vec::new();
    clap_mangen::Man::new(arguments::command()).render(&mut roff).expect("a vector takes any text");
    as_typed(&String::from_utf8_lossy(&roff), r"\-")
}

fn passes() -> String {
    let optional = || Pass::ALL.iter().filter(|pass| pass.is_optional());
    let width = optional().map(|pass| pass.name().len()).max().unwrap_or(0);
    let line = |pass: &Pass| {
        format!("{:width$}  -O{}  {}\n", pass.name(), pass.least_level(), pass.summary())
    };
    optional().map(line).collect()
}
