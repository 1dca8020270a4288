//! The values that flags take.

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::back::x86::abi::REGISTER_COUNTS;
use crate::base::pass::{Pass, PassKind};
use crate::base::settings::Level;
use crate::base::source::Dialect;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Language {
    C,
    Assembler,
    #[value(hide = true)]
    AssemblerWithCpp,
    // Go by the file's name again.
    None,
}

/// gcc's other names for editions of C, whose integer parts differ little.
const EDITIONS: [&str; 18] = [
    "c89",
    "c90",
    "c99",
    "c17",
    "c18",
    "c2x",
    "c23",
    "gnu89",
    "gnu90",
    "gnu99",
    "gnu11",
    "gnu17",
    "gnu18",
    "gnu2x",
    "gnu23",
    "iso9899:1999",
    "iso9899:2011",
    "iso9899:2017",
];

pub fn dialect() -> impl TypedValueParser<Value = Dialect> {
    let names = ["mini-c".into(), "mini-c-ext".into(), PossibleValue::new("c11").aliases(EDITIONS)];
    PossibleValuesParser::new(names).map(|name| match name.as_str() {
        "mini-c" => Dialect::MiniC,
        "mini-c-ext" => Dialect::Extended,
        _ => Dialect::C11,
    })
}

pub fn level() -> impl TypedValueParser<Value = Level> {
    let names = ["0", "1", "2", "3", "s", "z", "g", "fast"];
    PossibleValuesParser::new(names).map(|name| match name.as_str() {
        "0" => Level::O0,
        "2" | "3" | "fast" => Level::O2,
        _ => Level::O1,
    })
}

/// A pass whose result is RTL.
pub fn rtl_pass() -> impl TypedValueParser<Value = Pass> {
    let leaves_rtl = |pass: &&Pass| {
        **pass == Pass::Rtl || matches!(pass.kind(), PassKind::Required | PassKind::Optimizer)
    };
    PossibleValuesParser::new(Pass::ALL.iter().filter(leaves_rtl).map(|pass| pass.name()))
        .try_map(|name| Pass::named(&name).ok_or("no such pass"))
}

pub fn thread_count(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&count| count > 0).ok_or("N must be a number from 1 up")
}

pub fn register_count(text: &str) -> Result<usize, String> {
    let (fewest, most) = REGISTER_COUNTS.into_inner();
    text.parse().ok().filter(|count| REGISTER_COUNTS.contains(count)).ok_or_else(|| {
        format!("K must be from {fewest}, which division and shifts need, to {most}")
    })
}
