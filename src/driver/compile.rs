//! Takes one source as far as the goal needs, and reports its errors and warnings.

use std::io;
use std::path::{Path, PathBuf};

use super::error::Error;
use super::input::is_standard_stream;
use super::interpret::interpret;
use super::options::Options;
use super::output::Content;
use super::plan::Goal;
use super::{runtime, terminal};
use crate::back::output::{Code, Format};
use crate::base::source::{Author, Diagnostic, Diagnostics, Input, Names, Sources, Span, Warning};
use crate::front::syntax::preprocess::Listing;
use crate::front::syntax::{self, preprocess};
use crate::front::typing;
use crate::front::typing::tree::Program;
use crate::inspect::explain::{self, Recorder};
use crate::inspect::interp::Recording;
use crate::inspect::verify::Verifier;
use crate::inspect::{Dump, Remarks, Several, Stage, Timings, Whereabouts};
use crate::middle::rtl::UnsetRead;
use crate::pipeline::observer::Observer;
use crate::pipeline::schedule;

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
    pub fn run(path: &Path, goal: Goal, role: Role, options: &Options) -> Result<Compiled, Error> {
        let timings = Timings::start();
        let input = if is_standard_stream(path) { Input::stdin() } else { Input::read(path) };
        let input = input.map_err(Error::reading(path))?;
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
        let content = compilation.translate(input, goal);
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

        let parse = || syntax::parse(input, preprocessor, sources, names, diagnostics);
        let ast = step("parse", timings, parse).ok_or(Error::Refused)?;
        match goal {
            Goal::Parse => return Ok(Content::NOTHING),
            Goal::Emit { stage: Stage::Ast, .. } => return Ok(syntax::print(&ast, names).into()),
            _ => {}
        }

        let check = || typing::check(&ast, &preprocessor.language, names, sources, diagnostics);
        let program = step("check", timings, check).ok_or(Error::Refused)?;
        drop(ast);
        self.generate(program, goal)
    }

    fn generate(&mut self, mut program: Program, goal: Goal) -> Result<Content, Error> {
        match goal {
            Goal::Check => Ok(Content::NOTHING),
            Goal::Interpret(stage) => {
                let recording = Recording::new(stage);
                runtime::keep_names_private(&mut program.symbols);
                self.run_pipeline(program, Format::Text, Some(&recording));
                self.recording = Some(recording);
                Ok(Content::NOTHING)
            }
            Goal::Emit { stage: Stage::Typed, .. } => {
                Ok(typing::print(&program, &self.names).into())
            }
            Goal::Explain => {
                let recorder = Recorder::new(&program, &self.sources);
                self.run_pipeline(program, Format::Text, Some(&recorder));
                Ok(explain::page(recorder, &self.sources, &self.options.settings).into())
            }
            Goal::Emit { stage, after } if stage != Stage::Asm => {
                let dump = Dump::new(stage, after, &program);
                self.run_pipeline(program, Format::Text, Some(&dump));
                Ok(dump.finish().into())
            }
            _ => {
                if self.role == Role::WholeProgram {
                    if !runtime::exports(&program.symbols, "main") {
                        return Err(Error::NoMain(self.path.to_owned()));
                    }
                    runtime::keep_names_private(&mut program.symbols);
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
        program: Program,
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
