//! For unit tests that need real functions at some stage: a program with a little of everything.

use crate::back::output::Format;
use crate::base::ir::Symbol;
use crate::base::listing::Context;
use crate::base::pass::Pass;
use crate::base::settings::{Level, Settings};
use crate::base::source::{Diagnostics, Dialect, Input, Names, Sources, WarningOptions};
use crate::front::syntax::{self, preprocess};
use crate::front::typing::tree::Program;
use crate::front::{Language, typing};
use crate::inspect::interp::{Recording, Streams};
use crate::pipeline::observer::{Observer, View};
use crate::pipeline::schedule;

const SOURCE: &str = include_str!("../../tests/golden/c11/every_kind_of_instruction.c");
pub const OUTPUT: &str = include_str!("../../tests/golden/c11/every_kind_of_instruction.out");

pub struct Sample {
    pub program: Program,
    pub names: Names,
    pub sources: Sources,
}

impl Sample {
    pub fn new() -> Sample {
        let (mut sources, mut names) = Default::default();
        let diagnostics = &mut Diagnostics::new(WarningOptions::default());
        let input = Input { path: "sample.c".into(), bytes: SOURCE.into() };
        let language = Language { dialect: Dialect::C11, ..Language::default() };
        let options = preprocess::Options { language, ..Default::default() };
        let ast = syntax::parse(
            input,
            &options,
            syntax::Coverage::Everything,
            Some(1),
            &mut sources,
            &mut names,
            diagnostics,
        )
        .unwrap();
        let program =
            typing::check(&ast, &options.language, &names, &sources, diagnostics).unwrap();
        Sample { program, names, sources }
    }
}

/// Few registers make for spills.
pub fn settings(level: Level) -> Settings {
    let disabled = vec![Pass::Inline];
    Settings { level, registers: Some(6), disabled, ..Settings::default() }
}

/// Compiles the sample, and shows `watch` the result of every pass.
pub fn watch(
    settings: &Settings,
    watch: impl Fn(Pass, Symbol, View, Context) + Sync,
) -> (Names, Sources) {
    let Sample { program, names, sources } = Sample::new();
    schedule::compile(program.into(), &names, &sources, settings, Format::Text, &Watcher(watch));
    (names, sources)
}

struct Watcher<F>(F);

impl<F: Fn(Pass, Symbol, View, Context) + Sync> Observer for Watcher<F> {
    fn saw(&self, pass: Pass, function: Symbol, view: View, context: Context) {
        self.0(pass, function, view, context);
    }

    fn watches_allocator(&self) -> bool {
        true
    }
}

/// Gives what the recorded program prints, or else the interpreter's complaint.
pub fn run(recording: Recording, (names, sources): (Names, Sources)) -> Result<String, String> {
    let mut output = Vec::new();
    let streams = Streams { input: &mut &b""[..], output: &mut output, is_interactive: false };
    let ending = recording.run(&names, &sources, &[], streams).unwrap().unwrap();
    match ending.complaints.into_iter().next() {
        None => Ok(String::from_utf8_lossy(&output).into_owned()),
        Some(complaint) => Err(complaint.message),
    }
}
