//! Translates between gcc's spelling of flags and clap's.
//!
//! gcc has long flags with one dash (`-static`) and never joins short ones, where clap would read
//! `-coverage` as `-c -o verage`. So every word is given its one meaning before clap sees it.

use std::ffi::OsString;
use std::os::unix::ffi::{OsStrExt, OsStringExt};

use clap::CommandFactory;

use super::definition::Arguments;
use crate::base::source::nearest;
use crate::driver::error::Error;

/// Long flags that gcc writes with one dash, and that take no value.
const SWITCHES: &[&str] = &[
    "MD",
    "MMD",
    "MM",
    "MP",
    "dM",
    "dumpfullversion",
    "dumpmachine",
    "dumpversion",
    "g0",
    "no-pie",
    "nodefaultlibs",
    "nostartfiles",
    "nostdinc",
    "nostdlib",
    "pedantic",
    "pedantic-errors",
    "pie",
    "pipe",
    "pthread",
    "rdynamic",
    "shared",
    "shared-libgcc",
    "static",
    "static-libgcc",
    "static-pie",
];

/// Long flags that gcc writes with one dash, and whose value is joined to them or is the next word.
const WITH_VALUE: &[&str] =
    &["MF", "MQ", "MT", "Xassembler", "Xlinker", "idirafter", "include", "iquote", "isystem"];

/// Short flags whose value is joined to them or is the next word.
const SHORT_WITH_VALUE: &[u8] = b"oBIDULlx";

/// Short flags whose value is always joined to them.
const FAMILIES: &[u8] = b"OWfm";

/// What the help calls those values.
const FAMILY_VALUES: &[&str] = &["LEVEL", "WARNING", "FEATURE"];

/// The linker's own flags that gcc takes too. Each has a value in the next word.
const FOR_LINKER: &[&[u8]] = &[b"T", b"e", b"u", b"z"];

/// How the questions start that are passed on to gcc, after `-print-` or `--print-`.
const QUESTIONS: &[&str] =
    &["file-name=", "libgcc-file-name", "multi", "prog-name=", "search-dirs", "sysroot"];

/// Other names that gcc has for a flag.
const SYNONYMS: &[(&str, &str)] = &[
    ("O", "-O1"),
    ("W", "-Wextra"),
    ("ansi", "--std=c89"),
    ("export-dynamic", "--rdynamic"),
    ("ggdb0", "--g0"),
    ("help", "--help"),
    ("version", "--version"),
    ("fsyntax-only", "--type-only"),
    ("fdiagnostics-color", "--color=always"),
    ("fcolor-diagnostics", "--color=always"),
    ("fno-diagnostics-color", "--color=never"),
    ("fno-color-diagnostics", "--color=never"),
];

/// Rewrites the words after the program's name.
pub fn for_clap(words: impl IntoIterator<Item = OsString>) -> Result<Vec<OsString>, Error> {
    let mut words = words.into_iter();
    let mut rewritten = Vec::new();
    while let Some(word) = words.next() {
        match word.as_bytes() {
            b"--" => rewritten.extend(std::iter::once(word).chain(&mut words)),
            [b'-', b'-', flag @ ..] | [b'-', flag @ ..] if is_question(flag) => {
                rewritten.push(joined("--ask-gcc=-", flag));
            }
            [b'-', b'-', ..] => rewritten.push(word),
            [b'-', flag @ ..] if !flag.is_empty() => rewritten.extend(rewrite(flag, &mut words)?),
            _ => rewritten.push(word),
        }
    }
    Ok(rewritten)
}

fn is_question(flag: &[u8]) -> bool {
    let topic = flag.strip_prefix(b"print-").unwrap_or_default();
    QUESTIONS.iter().any(|start| topic.starts_with(start.as_bytes()))
}

/// `flag` is a word without its dash.
fn rewrite(flag: &[u8], rest: &mut dyn Iterator<Item = OsString>) -> Result<Vec<OsString>, Error> {
    if let Some(list) = flag.strip_prefix(b"Wl,") {
        return Ok(items(list).map(|item| joined("--Xlinker=", item)).collect());
    }
    if let Some(list) = flag.strip_prefix(b"Wa,") {
        return Ok(items(list).map(|item| joined("--Xassembler=", item)).collect());
    }
    if let Some(list) = flag.strip_prefix(b"Wp,") {
        return match items(list).collect::<Vec<_>>()[..] {
            [flag @ (b"-MD" | b"-MMD"), file] => Ok(vec![joined("-", flag), joined("--MF=", file)]),
            _ => for_clap(items(list).map(|item| joined("", item))),
        };
    }
    if FOR_LINKER.contains(&flag) {
        let flag = format!("-{}", flag.escape_ascii());
        let value = rest.next().ok_or_else(|| Error::MissingValue(flag.clone()))?;
        return Ok([flag.as_bytes(), value.as_bytes()]
            .map(|word| joined("--Xlinker=", word))
            .into());
    }
    rewrite_one(flag, rest).map(|word| vec![word])
}

fn rewrite_one(flag: &[u8], rest: &mut dyn Iterator<Item = OsString>) -> Result<OsString, Error> {
    let text = String::from_utf8_lossy(flag);
    let mut with_value = |dashes: &str, length: usize| {
        let (name, value) = (&text[..length], &flag[length..]);
        let value = if value.is_empty() { rest.next() } else { Some(joined("", value)) };
        let value = value.filter(|value| !value.is_empty());
        let value = value.ok_or_else(|| Error::MissingValue(format!("-{name}")))?;
        Ok(joined(&format!("{dashes}{name}="), value.as_bytes()))
    };
    if let Some((_, synonym)) = SYNONYMS.iter().find(|(name, _)| *name == text) {
        Ok(synonym.into())
    } else if let Some(when) = flag.strip_prefix(b"fdiagnostics-color=") {
        Ok(joined("--color=", when))
    } else if SWITCHES.contains(&&*text) || text.starts_with("std=") || text.starts_with("fuse-ld=")
    {
        Ok(joined("--", flag))
    } else if text == "std" {
        with_value("--", text.len())
    } else if let Some(name) = WITH_VALUE.iter().find(|&name| text.starts_with(name)) {
        with_value("--", name.len())
    } else if SHORT_WITH_VALUE.contains(&flag[0]) {
        with_value("-", 1)
    } else if ["g1", "g2", "g3", "ggdb", "gdwarf"].iter().any(|name| text.starts_with(name)) {
        Ok("-g".into())
    } else if FAMILIES.contains(&flag[0]) == (flag.len() > 1) {
        Ok(joined("-", flag))
    } else {
        Err(Error::UnknownFlag { flag: format!("-{text}"), near: near_flag(&text) })
    }
}

/// The flag that `misspelt`, which has lost its dash, was meant to be.
fn near_flag(misspelt: &str) -> Option<String> {
    let name = misspelt.split('=').next()?;
    let command = Arguments::command();
    let longs = || command.get_arguments().filter_map(|argument| argument.get_long());
    // Any two letters are near some others, and are likelier a flag of gcc's than a slip.
    let guess = || nearest(name, longs()).filter(|_| name.len() > 2);
    let near = longs().find(|&long| long == name).or_else(guess)?;
    Some(as_typed(&format!("--{near}"), Markup::Plain) + if near == "std" { "=" } else { "" })
}

fn items(list: &[u8]) -> impl Iterator<Item = &[u8]> {
    list.split(|&byte| byte == b',')
}

fn joined(prefix: &str, value: &[u8]) -> OsString {
    OsString::from_vec([prefix.as_bytes(), value].concat())
}

/// The flags that have two dashes for clap, and one for gcc.
pub fn one_dash_names() -> impl Iterator<Item = &'static str> {
    SWITCHES.iter().chain(WITH_VALUE).chain(&["fuse-ld", "std"]).copied()
}

#[derive(Clone, Copy)]
pub enum Markup {
    Plain,
    Roff,
}

/// Spells flags as gcc does, in a text that clap wrote: `-static` and `-O<LEVEL>`.
pub fn as_typed(text: &str, markup: Markup) -> String {
    let (dash, italic) = match markup {
        Markup::Plain => ("-", ""),
        Markup::Roff => (r"\-", r"\fI"),
    };
    let flags = one_dash_names().map(|name| (dash, format!("-{name}").replace('-', dash)));
    let values = FAMILY_VALUES.iter().map(|name| (" ", format!("{italic}<{name}>")));
    flags.chain(values).fold(text.to_owned(), |text, (surplus, typed)| {
        text.replace(&format!("{surplus}{typed}"), &typed)
    })
}

#[cfg(test)]
mod tests {
    use std::ffi::OsStr;

    use super::*;

    fn rewritten(line: &str) -> String {
        match for_clap(line.split(' ').map(OsString::from)) {
            Ok(words) => words.join(OsStr::new(" ")).into_string().unwrap(),
            Err(error) => error.to_string(),
        }
    }

    #[test]
    fn long_flags_get_a_second_dash() {
        assert_eq!(rewritten("-std=c11 -static -MMD -c a.c"), "--std=c11 --static --MMD -c a.c");
        assert_eq!(rewritten("-std c11 a.c"), "--std=c11 a.c");
        assert_eq!(rewritten("-MF a.d -MTa.o -include a.h"), "--MF=a.d --MT=a.o --include=a.h");
    }

    #[test]
    fn a_value_is_never_taken_for_a_flag() {
        assert_eq!(rewritten("-o -static -Xlinker -O"), "-o=-static --Xlinker=-O");
        assert_eq!(rewritten("--run a.c -- -static -O"), "--run a.c -- -static -O");
    }

    #[test]
    fn a_file_is_never_taken_for_a_value() {
        assert_eq!(rewritten("-O a.c -W b.c -g3 c.c"), "-O1 a.c -Wextra b.c -g c.c");
        assert_eq!(rewritten("-f a.c"), "unknown flag `-f`");
        assert_eq!(rewritten("-l  a.c"), "`-l` needs a value");
    }

    #[test]
    fn lists_are_split() {
        assert_eq!(rewritten("-Wl,-z,now"), "--Xlinker=-z --Xlinker=now");
        assert_eq!(rewritten("-Wp,-DA,-UB -Wp,-MD,a.d"), "-D=A -U=B --MD --MF=a.d");
    }

    #[test]
    fn short_flags_do_not_join() {
        assert_eq!(rewritten("-coverage"), "unknown flag `-coverage`");
        assert_eq!(rewritten("-dD"), "unknown flag `-dD`");
        assert_eq!(rewritten("-emit=rtl"), "unknown flag `-emit=rtl`; did you mean `--emit`?");
    }
}
