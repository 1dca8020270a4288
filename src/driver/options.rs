//! Gathers from the flags what each stage is told.

use std::ffi::OsString;

use super::arguments::{Arguments, CommandLine, Edition};
use super::error::Error;
use super::features::Choices;
use super::terminal::Terminal;
use crate::base::settings::{Level, Settings};
use crate::base::source::{Dialect, WarningOptions};
use crate::front::syntax::preprocess;
use crate::front::{Language, Standard};

/// How every source of one run is compiled.
pub struct Options {
    pub preprocessor: preprocess::Options,
    pub warnings: WarningOptions,
    pub settings: Settings,
    /// For a program that is interpreted.
    pub program_arguments: Vec<OsString>,
    pub verify: bool,
    pub time_passes: bool,
    pub terminal: Terminal,
}

impl Options {
    pub fn new(line: &CommandLine) -> Result<Options, Error> {
        let arguments = &line.arguments;
        let mut choices =
            Choices { settings: settings(arguments), preprocessor: preprocessor(line) };
        arguments.code.features.iter().try_for_each(|feature| choices.apply(feature))?;
        arguments.code.machine.iter().try_for_each(|option| choices.apply_machine(option))?;
        let Choices { mut settings, mut preprocessor } = choices;
        settings.for_shared_library |= arguments.linking.shared;
        preprocessor.language.library = settings.library.clone();
        Ok(Options {
            warnings: warnings(arguments, preprocessor.language.dialect),
            preprocessor,
            settings,
            program_arguments: arguments.program_arguments.clone(),
            verify: arguments.inspection.verify,
            time_passes: arguments.inspection.time_passes,
            terminal: Terminal::new(arguments.messages.color),
        })
    }
}

fn preprocessor(line: &CommandLine) -> preprocess::Options {
    let source = &line.arguments.source;
    let directories = [&source.iquote[..], &source.include_directories, &source.isystem];
    preprocess::Options {
        language: language(&line.arguments),
        include_directories: directories.concat(),
        macros: line.macros.clone(),
        forced_includes: source.include.clone(),
        ..preprocess::Options::default()
    }
}

fn language(arguments: &Arguments) -> Language {
    let follows_gcc = arguments.source.cc;
    let default = if follows_gcc { Edition::GCC_DEFAULT } else { Edition::default() };
    let Edition { dialect, standard, is_iso } = arguments.source.std.unwrap_or(default);
    let has_gnu89_inline = standard == Standard::C89;
    Language { dialect, standard, is_iso, follows_gcc, has_gnu89_inline, ..Language::default() }
}

fn warnings(arguments: &Arguments, dialect: Dialect) -> WarningOptions {
    let mut warnings = WarningOptions::default();
    warnings.silent = arguments.messages.no_warnings;
    // Correct C often sets a variable under one condition and reads it under an equivalent one.
    if dialect == Dialect::C11 {
        warnings.apply("no-maybe-uninitialized");
    }
    // A name that is not ours is taken for one of gcc's hundreds, and ignored.
    for flag in &arguments.messages.warnings {
        warnings.apply(flag);
    }
    warnings
}

fn settings(arguments: &Arguments) -> Settings {
    let (code, follows_gcc) = (&arguments.code, arguments.source.cc);
    Settings {
        level: code.level.unwrap_or(if follows_gcc { Level::O0 } else { Level::O2 }),
        registers: code.registers,
        line_tables: code.line_tables,
        threads: arguments.product.threads,
        follows_gcc,
        ..Settings::default()
    }
}
