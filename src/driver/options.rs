//! Gathers from the flags what each stage is told.

use std::ffi::OsString;
use std::path::PathBuf;

use super::arguments::{Arguments, CommandLine, Edition};
use super::error::Error;
use super::features::Choices;
use super::terminal::Terminal;
use crate::base::settings::{Level, Settings, StackProtector};
use crate::base::source::{Dialect, WarningOptions};
use crate::front::syntax::preprocess::{self, Folders};
use crate::front::{Language, Standard};

/// How every source of one run is compiled.
pub struct Options {
    pub preprocessor: preprocess::Options,
    pub warnings: WarningOptions,
    pub settings: Settings,
    /// For a program that is interpreted.
    pub program_arguments: Vec<OsString>,
    /// Whether objects are written in process, and not by the system's assembler.
    pub has_integrated_assembler: bool,
    /// `--function`.
    pub function: Option<String>,
    /// `--check-coloring`.
    pub answer: Option<PathBuf>,
    pub lists_leaks: bool,
    pub verify: bool,
    pub time_passes: bool,
    pub reports_loops: bool,
    pub terminal: Terminal,
}

impl Options {
    pub fn new(line: &CommandLine) -> Result<Options, Error> {
        let arguments = &line.arguments;
        let terminal = Terminal::new(arguments.messages.color);
        let mut choices = Choices::new(settings(arguments), preprocessor(line));
        arguments.code.features.iter().try_for_each(|feature| choices.apply(feature))?;
        choices.apply_machine(&arguments.code.machine)?;
        for warning in choices.check_unmet()?.iter().filter(|_| !arguments.messages.no_warnings) {
            terminal.warning(warning);
        }
        choices.settings.for_shared_library |= arguments.linking.shared;
        let flag_macros = flag_macros(arguments, &choices);
        let has_integrated_assembler =
            choices.has_integrated_assembler && arguments.linking.assembler_options.is_empty();
        let Choices { settings, mut preprocessor, reports_loops, .. } = choices;
        preprocessor.flag_macros = flag_macros;
        preprocessor.language.library = settings.library.clone();
        preprocessor.language.has_debug_info = settings.debug_info;
        preprocessor.language.extensions = settings.extensions;
        Ok(Options {
            warnings: warnings(arguments, preprocessor.language.dialect),
            preprocessor,
            settings,
            reports_loops,
            has_integrated_assembler,
            program_arguments: arguments.program_arguments.clone(),
            function: arguments.inspection.function.clone(),
            answer: arguments.inspection.check_coloring.clone(),
            lists_leaks: arguments.inspection.leaks,
            verify: arguments.inspection.verify,
            time_passes: arguments.inspection.time_passes,
            terminal,
        })
    }
}

fn preprocessor(line: &CommandLine) -> preprocess::Options {
    let source = &line.arguments.source;
    preprocess::Options {
        language: language(&line.arguments),
        folders: Folders {
            quoted: source.iquote.clone(),
            angled: source.include_directories.clone(),
            vendor: source.isystem.clone(),
            last: source.idirafter.clone(),
            sysroot: source.sysroot.clone(),
            omits_standard: source.nostdinc,
        },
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

/// The macros by which gcc tells a program of its flags.
fn flag_macros(arguments: &Arguments, choices: &Choices) -> Vec<(&'static str, u8)> {
    let settings = &choices.settings;
    let is_optimized = settings.level > Level::O0;
    let guard = match settings.stack_protector {
        StackProtector::None => ("__SSP__", 0),
        StackProtector::Plain => ("__SSP__", 1),
        StackProtector::All => ("__SSP_ALL__", 2),
        StackProtector::Strong => ("__SSP_STRONG__", 3),
        StackProtector::Explicit => ("__SSP_EXPLICIT__", 4),
    };
    let pic = if settings.for_shared_library || choices.is_pie { 2 } else { 0 };
    let pie = if settings.for_shared_library { 0 } else { pic };
    let macros = [
        ("__OPTIMIZE__", is_optimized.into()),
        ("__OPTIMIZE_SIZE__", settings.favours_size.into()),
        ("__NO_INLINE__", (!is_optimized).into()),
        ("_REENTRANT", arguments.linking.pthread.into()),
        ("__PIC__", pic),
        ("__pic__", pic),
        ("__PIE__", pie),
        ("__pie__", pie),
        guard,
    ];
    macros.into_iter().filter(|&(_, value)| value != 0).collect()
}

fn warnings(arguments: &Arguments, dialect: Dialect) -> WarningOptions {
    let mut warnings = WarningOptions::default();
    warnings.silent = arguments.messages.no_warnings;
    // Correct C often sets a variable under one condition and reads it under an equivalent one.
    if dialect == Dialect::C11 {
        warnings.apply("no-maybe-uninitialized");
    }
    if arguments.source.cc {
        warnings.follow_gcc(&arguments.messages.warnings);
    }
    // A name that is not ours is taken for one of gcc's hundreds, and ignored.
    for flag in &arguments.messages.warnings {
        warnings.apply(flag);
    }
    warnings
}

fn settings(arguments: &Arguments) -> Settings {
    let (code, follows_gcc) = (&arguments.code, arguments.source.cc);
    let default_level = if follows_gcc { Level::O0 } else { Level::O2 };
    Settings {
        level: code.level.map_or(default_level, |asked| asked.level),
        favours_size: code.level.is_some_and(|asked| asked.is_for_size),
        registers: code.registers,
        debug_info: code.debug_info,
        threads: arguments.product.threads,
        follows_gcc,
        ..Settings::default()
    }
}
