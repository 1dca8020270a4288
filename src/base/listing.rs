//! A printed representation whose lines remember where they came from.

use std::fmt;

use rustc_hash::FxHashMap;

use crate::base::ir::{Symbol, Symbols};
use crate::base::source::{Name, Names, Position, Sources};

/// The tables that give indices their names.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub names: &'a Names,
    pub sources: &'a Sources,
    pub symbols: &'a Symbols,
}

impl<'a> Context<'a> {
    pub fn label(&self, symbol: Symbol) -> &'a str {
        &self.symbols[symbol].label
    }

    /// Spells numbered things: `x` for the only one of that name, `x.7` where there are several,
    /// and `prefix` with the number for one that has no name. No two get the same spelling.
    pub fn spell(
        &self,
        prefix: &str,
        things: impl Iterator<Item = Option<Name>> + Clone,
    ) -> Vec<String> {
        let things = things.map(|name| name.map(|name| self.names.spelling(name)));
        let mut counts = FxHashMap::<&str, u32>::default();
        things.clone().flatten().for_each(|name| *counts.entry(name).or_default() += 1);
        let is_taken = |spelling: &str| counts.contains_key(spelling);
        let spell = |(number, name): (usize, Option<&str>)| match name {
            Some(name) if counts[name] == 1 => name.to_owned(),
            Some(name) => primed(format!("{name}.{number}"), is_taken),
            None => primed(format!("{prefix}{number}"), is_taken),
        };
        things.enumerate().map(spell).collect()
    }
}

/// Adds primes to a name until it is free.
pub fn primed(mut name: String, is_taken: impl Fn(&str) -> bool) -> String {
    while is_taken(&name) {
        name.push('\'');
    }
    name
}

#[derive(Clone, Debug, Default)]
pub struct Listing {
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug)]
pub struct Line {
    pub text: String,
    /// The source that an instruction comes from. Headings and labels have none.
    pub position: Option<Position>,
}

impl Listing {
    /// Takes a position for each line of the text.
    pub fn of_lines(text: &str, positions: Vec<Position>) -> Listing {
        let line = |(text, at): (&str, _)| Line { text: text.to_owned(), position: Some(at) };
        Listing { lines: text.lines().zip(positions).map(line).collect() }
    }

    pub fn heading(&mut self, text: String) {
        self.lines.push(Line { text, position: None });
    }

    pub fn instruction(&mut self, text: &str, position: Position) {
        self.lines.push(Line { text: format!("    {text}"), position: Some(position) });
    }
}

impl fmt::Display for Listing {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.lines.iter().try_for_each(|line| writeln!(formatter, "{}", line.text))
    }
}

/// The items, with a comma between each two.
pub fn comma_separated(items: impl IntoIterator<Item: AsRef<str>>) -> String {
    let mut text = String::new();
    for (index, item) in items.into_iter().enumerate() {
        text += if index == 0 { "" } else { ", " };
        text += item.as_ref();
    }
    text
}
