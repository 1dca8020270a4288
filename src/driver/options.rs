//! Gathers from the flags what each stage is told.

use std::ffi::OsString;

use super::arguments::{Arguments, CommandLine};
use super::error::Error;
use super::features;
use super::terminal::Terminal;
use crate::base::settings::Settings;
use crate::base::source::{Dialect, WarningOptions};
use crate::front::Language;
use crate::front::syntax::preprocess;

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
        let preprocessor = preprocessor(line);
        Ok(Options {
            warnings: warnings(arguments, preprocessor.language.dialect),
            preprocessor,
            settings: settings(arguments)?,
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
        language: Language { dialect: source.std.unwrap_or_default(), ..Language::default() },
        include_directories: directories.concat(),
        macros: line.macros.clone(),
        forced_includes: source.include.clone(),
    }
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

fn settings(arguments: &Arguments) -> Result<Settings, Error> {
    let code = &arguments.code;
    let default = Settings::default();
    let mut settings = Settings {
        level: code.level.unwrap_or(default.level),
        registers: code.registers,
        line_tables: code.line_tables,
        threads: arguments.product.threads,
        ..default
    };
    code.features.iter().try_for_each(|feature| features::apply(&mut settings, feature))?;
    code.machine.iter().try_for_each(|option| features::check_machine(option))?;
    settings.for_shared_library |= arguments.linking.shared;
    Ok(settings)
}
