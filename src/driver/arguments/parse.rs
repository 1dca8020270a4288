//! Parses the command line, and recovers the order of the words whose order matters.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{ArgMatches, CommandFactory, FromArgMatches};

use super::definition::Arguments;
use super::response;
use super::spelling::{self, Markup};
use super::values::Language;
use crate::driver::error::Error;
use crate::driver::input::{FileKind, Input};
use crate::front::syntax::preprocess::MacroOption;

pub struct CommandLine {
    pub arguments: Arguments,
    /// Files, libraries and linker options: a library serves only what comes before it.
    pub inputs: Vec<Input>,
    /// `-D` and `-U`: the last word on a name wins.
    pub macros: Vec<MacroOption>,
}

pub fn command() -> clap::Command {
    Arguments::command()
}

/// Parses the program's name and the words after it.
pub fn parse(words: impl IntoIterator<Item = OsString>) -> Result<CommandLine, Error> {
    let mut words = words.into_iter();
    let is_named_cc = words.next().is_some_and(|name| Path::new(&name).ends_with("minicc-cc"));
    let first = std::iter::once("minicc").chain(is_named_cc.then_some("--cc")).map(OsString::from);
    let words = first.chain(spelling::for_clap(response::expand(words)?)?);
    let matches = command().try_get_matches_from(words).map_err(usage)?;
    let arguments = Arguments::from_arg_matches(&matches).map_err(usage)?;
    let inputs = inputs(&matches, arguments.source.cc);
    Ok(CommandLine { arguments, inputs, macros: macros(&matches) })
}

/// Keeps clap's explanation, and drops its heading and its summary of the usage.
fn usage(error: clap::Error) -> Error {
    let text = spelling::as_typed(&error.to_string(), Markup::Plain);
    let is_explanation = |line: &&str| {
        // What follows `--` is for the program that runs, so clap's tip to put a word there is wrong.
        !line.is_empty() && !line.contains("as a value, use '--") && !line.starts_with("Usage:")
    };
    let lines: Vec<_> = text.trim_start_matches("error: ").lines().filter(is_explanation).collect();
    Error::Usage(lines.join("\n"))
}

fn inputs(matches: &ArgMatches, follows_gcc: bool) -> Vec<Input> {
    let languages: Vec<(usize, Language)> = placed(matches, "language").collect();
    let files = placed::<PathBuf>(matches, "files").map(|(place, path)| {
        let language = languages.iter().rev().find(|(start, _)| *start < place);
        let kind = match language.map_or(Language::None, |&(_, language)| language) {
            Language::C => FileKind::C,
            Language::Rtl => FileKind::Rtl,
            Language::Assembler => FileKind::Assembly,
            Language::AssemblerWithCpp => FileKind::AssemblyWithMacros,
            Language::None => FileKind::by_name(&path, follows_gcc),
        };
        (place, Input::File(path, kind))
    });
    let libraries = placed(matches, "libraries").map(|(place, name)| (place, Input::Library(name)));
    let options =
        placed(matches, "linker_options").map(|(place, word)| (place, Input::LinkerOption(word)));
    in_order(files.chain(libraries).chain(options))
}

fn macros(matches: &ArgMatches) -> Vec<MacroOption> {
    let defined = placed(matches, "define").map(|(place, text)| (place, MacroOption::Define(text)));
    let undefined =
        placed(matches, "undefine").map(|(place, name)| (place, MacroOption::Undefine(name)));
    in_order(defined.chain(undefined))
}

/// The values of one flag, each with its place on the command line.
fn placed<T: Clone + Send + Sync + 'static>(
    matches: &ArgMatches,
    id: &str,
) -> impl Iterator<Item = (usize, T)> {
    let places = matches.indices_of(id).into_iter().flatten();
    places.zip(matches.get_many(id).into_iter().flatten().cloned())
}

fn in_order<T>(placed: impl Iterator<Item = (usize, T)>) -> Vec<T> {
    let mut placed: Vec<_> = placed.collect();
    placed.sort_by_key(|&(place, _)| place);
    placed.into_iter().map(|(_, value)| value).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parsed(line: &str) -> CommandLine {
        parse(format!("minicc {line}").split(' ').map(OsString::from)).unwrap()
    }

    #[test]
    fn the_definition_is_consistent() {
        command().debug_assert();
    }

    #[test]
    fn inputs_keep_their_order() {
        let expected = [
            Input::File("a.c".into(), FileKind::C),
            Input::LinkerOption("-Bstatic".into()),
            Input::Library("m".into()),
            Input::File("b".into(), FileKind::Assembly),
            Input::File("c.o".into(), FileKind::Binary),
        ];
        assert_eq!(parsed("a.c -Wl,-Bstatic -lm -x assembler b -x none c.o").inputs, expected);
    }

    #[test]
    fn macros_keep_their_order() {
        let define = |text: &str| MacroOption::Define(text.to_owned());
        let expected = [define("A=1"), MacroOption::Undefine("A".to_owned()), define("A=-2")];
        assert_eq!(parsed("-DA=1 -U A -D A=-2").macros, expected);
    }

    #[test]
    fn the_last_word_on_debugging_wins() {
        assert!(!parsed("-g -g0").arguments.code.debug_info);
        assert!(!parsed("-g -ggdb0").arguments.code.debug_info);
        assert!(parsed("-g0 -ggdb3").arguments.code.debug_info);
    }
}
