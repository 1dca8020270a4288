//! What minicc can say about itself: its help, its manual page, its passes and its runtime.

use std::io;

use super::arguments::{self, Arguments, Markup, as_typed};
use super::error::Error;
use super::terminal::Terminal;
use super::{completions, gcc, identity, runtime};
use crate::base::pass::Pass;
use crate::base::source::Warning;

const EXAMPLES: [(&str, &str); 6] = [
    ("minicc prog.c", "write prog.s beside the source"),
    ("minicc prog.c -o prog", "build an executable"),
    ("minicc --run prog.c -- one two", "build it and run it with two arguments"),
    ("minicc -std=c11 -c -MMD list.c", "write list.o and list.d, as make expects"),
    ("minicc --emit=rtl --after=gvn prog.c", "print the RTL as value numbering leaves it"),
    (
        "minicc --explain --registers=6 prog.c",
        "write prog.html, with the spills of a small machine",
    ),
];

const EXIT_STATUS: [&str; 2] = [
    "0 on success, 1 if the program is refused, and 2 for anything else.",
    "A program that minicc runs or interprets passes on its own status.",
];

/// The text that the flags ask for, if they ask for any.
pub fn requested(arguments: &Arguments, terminal: Terminal) -> Result<Option<String>, Error> {
    let (flags, follows_gcc) = (&arguments.information, arguments.source.cc);
    Ok(Some(if flags.help {
        help(terminal)
    } else if flags.version {
        identity::version(follows_gcc)
    } else if flags.dumpversion {
        identity::number(follows_gcc)
    } else if flags.dumpmachine {
        format!("{}\n", identity::TARGET)
    } else if let Some(question) = &flags.ask_gcc {
        gcc::ask(question, arguments)?
    } else if flags.list_passes {
        passes()
    } else if flags.list_warnings {
        Warning::ALL.iter().map(|warning| format!("{}\n", warning.name())).collect()
    } else if flags.print_runtime {
        runtime::SOURCE.to_owned()
    } else if flags.print_man_page {
        man_page()
    } else {
        return Ok(flags.print_completions.map(completions::script));
    }))
}

fn help(terminal: Terminal) -> String {
    let examples = EXAMPLES.map(|(command, effect)| format!("  {command:39}{effect}\n")).concat();
    let closing = format!("Examples:\n{examples}\nExit status:\n  {}", EXIT_STATUS.join("\n  "));
    let help = arguments::command().after_help(closing).render_help();
    let has_colour = terminal.has_colour(&io::stdout());
    let text = if has_colour { help.ansi().to_string() } else { help.to_string() };
    text.lines().map(|line| respelled_in_columns(line) + "\n").collect()
}

/// A flag that gets shorter gains spaces before its description.
fn respelled_in_columns(line: &str) -> String {
    let mut typed = as_typed(line, Markup::Plain);
    if let Some(gap) = typed.rfind("  ") {
        typed.insert_str(gap, &" ".repeat(line.len() - typed.len()));
    }
    typed
}

fn man_page() -> String {
    let mut roff = Vec::new();
    clap_mangen::Man::new(arguments::command()).render(&mut roff).expect("a vector takes any text");
    let examples = EXAMPLES.map(|(command, effect)| format!(".TP\n.B {command}\n{effect}\n"));
    format!(
        "{}.SH EXAMPLES\n{}.SH EXIT STATUS\n{}\n",
        as_typed(&String::from_utf8_lossy(&roff), Markup::Roff),
        examples.concat().replace('-', r"\-"),
        EXIT_STATUS.join("\n"),
    )
}

fn passes() -> String {
    let optional = || Pass::ALL.iter().filter(|pass| pass.is_optional());
    let width = optional().map(|pass| pass.name().len()).max().unwrap_or(0);
    let line = |pass: &Pass| {
        let (name, level, standard) = (pass.name(), pass.least_level(), pass.standard_name());
        format!("{name:width$}  -O{level}  {standard}: {}\n", pass.summary())
    };
    optional().map(line).collect()
}
