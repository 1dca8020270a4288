//! Takes one source as far as the goal needs, and reports its errors and warnings.

mod inspection;

use std::io;
use std::path::{Path, PathBuf};

use super::error::Error;
use super::input::{FileKind, is_standard_stream};
use super::interpret::interpret;
use super::options::Options;
use super::output::Content;
use super::plan::Goal;
use super::{runtime, terminal};
use crate::back::output::{Code, Format};
use crate::base::listing::Context;
use crate::base::source::{Author, Diagnostic, Diagnostics, Input, Names, Sources, Span, Warning};
use crate::front::syntax::preprocess::Listing;
use crate::front::syntax::{self, Coverage, preprocess};
use crate::front::typing;
use crate::inspect::interp::Recording;
use crate::inspect::verify::{Verifier, find_mistake};
use crate::inspect::{Remarks, Several, Stage, Timings, Whereabouts};
use crate::middle::rtl::{self, UnsetRead};
use crate::pipeline::observer::Observer;
use crate::pipeline::{Source, schedule};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Nothing but the runtime and the C library is linked with this source.
    WholeProgram,
    Part,
}

pub struct Compiled {
    pub content: Content,
    /// The files that were read besides the source.
    pub headers: Vec<(PathBuf, Author)>,
    /// The exit status of an interpreted program.
    pub status: u8,
}

pub struct Compilation<'a> {
    path: &'a Path,
    options: &'a Options,
    role: Role,
    sources: Sources,
    names: Names,
    diagnostics: Diagnostics,
    timings: Timings,
    /// The program to interpret, once its warnings are out.
    recording: Option<Recording>,
}

impl Compilation<'_> {
    pub fn run(
        path: &Path,
        kind: FileKind,
        goal: Goal,
        role: Role,
        options: &Options,
    ) -> Result<Compiled, Error> {
        let timings = Timings::start();
        let input = read(path)?;
        let diagnostics = Diagnostics::new(options.warnings.clone());
        let (sources, names) = Default::default();
        let mut compilation = Compilation {
            path,
            options,
            role,
            sources,
            names,
            diagnostics,
            timings,
            recording: None,
        };
        let content = match kind {
            FileKind::Rtl => compilation.translate_rtl(input, goal),
            _ => compilation.translate(input, goal),
        };
        compilation.report()?;
        let headers = compilation.sources.headers().into_iter();
        let headers = headers.map(|(path, author)| (path.to_owned(), author)).collect();
        let Compilation { names, sources, recording, .. } = compilation;
        let run = |recording| interpret(recording, path, &names, &sources, options);
        Ok(Compiled { content: content?, headers, status: recording.map_or(Ok(0), run)? })
    }

    fn translate(&mut self, input: Input, goal: Goal) -> Result<Content, Error> {
        let Compilation { options, sources, names, diagnostics, timings, .. } = self;
        let preprocessor = &options.preprocessor;
        if let Goal::Preprocess(_) | Goal::Dependencies = goal {
            let listing =
                if let Goal::Preprocess(listing) = goal { listing } else { Listing::Macros };
            let text = || preprocess::text(input, preprocessor, listing, sources, diagnostics);
            return Ok(Content::Bytes(step("preprocess", timings, text)));
        }

        let coverage = match goal {
            Goal::Parse | Goal::Check | Goal::Emit { stage: Stage::Ast, .. } => {
                Coverage::Everything
            }
            _ => Coverage::WhatIsMentioned,
        };
        let threads = options.settings.threads;
        let parse =
            || syntax::parse(input, preprocessor, coverage, threads, sources, names, diagnostics);
        let ast = step("parse", timings, parse).ok_or(Error::Refused)?;
        match goal {
            Goal::Parse => return Ok(Content::NOTHING),
            Goal::Emit { stage: Stage::Ast, .. } => return self.dump_syntax_tree(&ast),
            _ => {}
        }

        let check = || typing::check(&ast, &preprocessor.language, names, sources, diagnostics);
        let program = step("check", timings, check).ok_or(Error::Refused)?;
        match goal {
            Goal::Emit { stage: Stage::Typed, .. } => self.dump_typed_tree(&program),
            Goal::Explain => Ok(self.explain(program.into(), Some(&ast))),
            _ => {
                drop(ast);
                self.generate(program.into(), goal)
            }
        }
    }

    fn translate_rtl(&mut self, input: Input, goal: Goal) -> Result<Content, Error> {
        let Compilation { sources, names, diagnostics, timings, .. } = self;
        if let Goal::Emit { stage: Stage::Ast | Stage::Typed | Stage::Select, .. } = goal {
            return Err(Error::Usage("a file of RTL has no stage before `--emit=rtl`".into()));
        }
        let read = || rtl::read(input, sources, names, diagnostics);
        let file = step("parse", timings, read).ok_or(Error::Refused)?;
        let context = Context { names, sources, symbols: &file.symbols };
        let mistakes = file.functions.iter().filter_map(|function| find_mistake(function, context));
        step("check", timings, || mistakes.for_each(|mistake| diagnostics.report(mistake)));
        if diagnostics.has_errors() {
            return Err(Error::Refused);
        }
        self.generate(Source::Rtl(Box::new(file)), goal)
    }

    fn generate(&mut self, mut program: Source, goal: Goal) -> Result<Content, Error> {
        match goal {
            Goal::Parse | Goal::Check => Ok(Content::NOTHING),
            Goal::Interpret(stage) => {
                let recording = Recording::new(stage);
                runtime::keep_names_private(program.symbols_mut());
                self.run_pipeline(program, Format::Text, Some(&recording));
                self.recording = Some(recording);
                Ok(Content::NOTHING)
            }
            Goal::Explain => Ok(self.explain(program, None)),
            Goal::CheckColouring => self.check_colouring(program),
            Goal::Emit { stage, after }
                if stage != Stage::Asm || self.options.function.is_some() =>
            {
                self.dump(program, stage, after)
            }
            _ => {
                if self.role == Role::WholeProgram {
                    if !runtime::exports(program.symbols(), "main") {
                        return Err(Error::NoMain(self.path.to_owned()));
                    }
                    runtime::keep_names_private(program.symbols_mut());
                }
                let is_binary = matches!(goal, Goal::Object | Goal::Link);
                let is_ours = is_binary && self.options.has_integrated_assembler;
                let format = if is_ours { Format::Object } else { Format::Text };
                Ok(match self.run_pipeline(program, format, None) {
                    Code::Text(pieces) => Content::Text(pieces),
                    Code::Object(bytes) => Content::Bytes(bytes),
                })
            }
        }
    }

    /// `observer` serves the goal; those that flags ask for are added.
    fn run_pipeline(
        &mut self,
        program: Source,
        format: Format,
        observer: Option<&dyn Observer>,
    ) -> Code {
        let (verifier, remarks) = (Verifier(&self.options.settings), Remarks::default());
        let mut observers: Vec<&dyn Observer> = vec![&Whereabouts];
        observers.extend(observer);
        if self.options.verify {
            observers.push(&verifier);
        }
        if self.options.reports_loops {
            observers.push(&remarks);
        }
        // Innermost, so that it does not time the others.
        if self.options.time_passes {
            observers.push(&self.timings);
        }
        Whereabouts::clear();
        let (settings, observers) = (&self.options.settings, Several(observers));
        let compiled =
            schedule::compile(program, &self.names, &self.sources, settings, format, &observers);
        Whereabouts::clear();
        terminal::say(&remarks.report(&self.sources));
        for read in compiled.unset_reads {
            self.diagnostics.report(unset_warning(&read, &self.names));
        }
        compiled.code
    }

    fn report(&self) -> Result<(), Error> {
        let colour = self.options.terminal.has_colour(&io::stderr());
        terminal::say(&self.diagnostics.render(&self.sources, colour));
        if self.options.time_passes {
            terminal::say(&self.timings.table());
        }
        if self.diagnostics.has_errors() { Err(Error::Refused) } else { Ok(()) }
    }
}

fn read(path: &Path) -> Result<Input, Error> {
    let input = if is_standard_stream(path) { Input::stdin() } else { Input::read(path) };
    input.map_err(Error::reading(path))
}

/// Runs a step of the front end, which no observer watches.
fn step<T>(name: &'static str, timings: &mut Timings, work: impl FnOnce() -> T) -> T {
    Whereabouts::note(name, "");
    timings.step(name, work)
}

fn unset_warning(read: &UnsetRead, names: &Names) -> Diagnostic {
    let (warning, verb) = match read.certain {
        true => (Warning::Uninitialized, "is"),
        false => (Warning::MaybeUninitialized, "may be"),
    };
    let message = format!("`{}` {verb} read before it is set", names.spelling(read.name));
    Diagnostic::warning(warning, Span::at(read.position), message)
}
