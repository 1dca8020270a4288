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
    /// and `prefix` with the number for one that has no name.
    pub fn spell(
        &self,
        prefix: &str,
        things: impl Iterator<Item = Option<Name>> + Clone,
    ) -> Vec<String> {
        let mut counts = FxHashMap::<Name, u32>::default();
        things.clone().flatten().for_each(|name| *counts.entry(name).or_default() += 1);
        let spell = |(number, name)| match name {
            Some(name) if counts[&name] == 1 => self.names.spelling(name).to_owned(),
            Some(name) => format!("{}.{number}", self.names.spelling(name)),
            None => format!("{prefix}{number}"),
        };
        things.enumerate().map(spell).collect()
    }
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
