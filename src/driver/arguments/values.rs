//! The values that flags take.

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::back::x86::abi::REGISTER_COUNTS;
use crate::base::pass::{Pass, PassKind};
use crate::base::settings::Level;
use crate::base::source::Dialect;
use crate::front::Standard;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Language {
    #[value(alias = "cpp-output")]
    C,
    Rtl,
    Assembler,
    #[value(hide = true)]
    AssemblerWithCpp,
    // Go by the file's name again.
    None,
}

/// What `-std` names.
#[derive(Clone, Copy, Debug, Default)]
pub struct Edition {
    pub dialect: Dialect,
    pub standard: Standard,
    pub is_iso: bool,
}

/// gcc's names for each edition of C.
const EDITIONS: [(Standard, &str); 5] = [
    (Standard::C89, "c89 c90 gnu89 gnu90 iso9899:1990 iso9899:199409"),
    (Standard::C99, "c99 c9x gnu99 gnu9x iso9899:1999"),
    (Standard::C11, "c11 c1x gnu11 gnu1x iso9899:2011"),
    (Standard::C17, "c17 c18 gnu17 gnu18 iso9899:2017 iso9899:2018"),
    (Standard::C23, "c23 c2x gnu23 gnu2x iso9899:2024"),
];

impl Edition {
    pub const GCC_DEFAULT: Edition =
        Edition { dialect: Dialect::C11, standard: Standard::C17, is_iso: false };

    fn named(name: &str) -> Edition {
        match EDITIONS.iter().find(|(_, names)| names.split(' ').any(|known| known == name)) {
            Some(&(standard, _)) => {
                Edition { dialect: Dialect::C11, standard, is_iso: !name.starts_with("gnu") }
            }
            None if name == "mini-c" => Edition { dialect: Dialect::MiniC, ..Edition::default() },
            None => Edition::default(),
        }
    }
}

pub fn edition() -> impl TypedValueParser<Value = Edition> {
    let others = EDITIONS.iter().flat_map(|(_, names)| names.split(' '));
    let names = ["mini-c".into(), "mini-c-ext".into(), PossibleValue::new("c11").aliases(others)];
    PossibleValuesParser::new(names).map(|name| Edition::named(&name))
}

/// What `-O` names.
#[derive(Clone, Copy, Debug)]
pub struct Optimization {
    pub level: Level,
    pub is_for_size: bool,
}

pub fn level() -> impl TypedValueParser<Value = Optimization> {
    // gcc takes any greater number for 3.
    let highest = PossibleValue::new("3").aliases(["4", "5", "6", "7", "8", "9"]);
    let names = ["0".into(), "1".into(), "2".into(), highest];
    let names = names.into_iter().chain(["s", "z", "g", "fast"].map(PossibleValue::new));
    PossibleValuesParser::new(names).map(|name| {
        let level = match name.as_str() {
            "0" => Level::O0,
            "1" | "s" | "z" | "g" => Level::O1,
            _ => Level::O2,
        };
        Optimization { level, is_for_size: name == "s" || name == "z" }
    })
}

/// A released pass that is gone, and the one that ran just before it.
const REMOVED_PASS: (&str, Pass) = ("unroll-partly", Pass::StrengthReduction);

/// A pass whose result is RTL.
pub fn rtl_pass() -> impl TypedValueParser<Value = Pass> {
    let leaves_rtl = |pass: &&Pass| {
        **pass == Pass::Rtl || matches!(pass.kind(), PassKind::Required | PassKind::Optimizer)
    };
    let (removed, predecessor) = REMOVED_PASS;
    let names = Pass::ALL.iter().filter(leaves_rtl).map(|pass| PossibleValue::new(pass.name()));
    PossibleValuesParser::new(names.chain([PossibleValue::new(removed).hide(true)]))
        .map(move |name| Pass::named(&name).unwrap_or(predecessor))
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
