//! Takes one source as far as the goal needs, and reports its errors and warnings.

use std::io;
use std::path::{Path, PathBuf};

use super::arguments::Stage;
use super::error::Error;
use super::input::is_standard_stream;
use super::options::Options;
use super::output::Content;
use super::plan::Goal;
use super::terminal;
use crate::observe::Whereabouts;
use crate::source::{Diagnostics, Input, Names, Sources};
use crate::syntax::{self, preprocess};
use crate::typing;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Nothing but the runtime and the C library is linked with this source.
    WholeProgram,
    Part,
}

pub struct Compiled {
    pub content: Content,
    /// The files that were read besides the source.
    pub headers: Vec<PathBuf>,
    /// The exit status of an interpreted program.
    pub status: u8,
}

pub struct Compilation<'a> {
    options: &'a Options,
    role: Role,
    sources: Sources,
    names: Names,
    diagnostics: Diagnostics,
}

impl Compilation<'_> {
    pub fn run(path: &Path, goal: Goal, role: Role, options: &Options) -> Result<Compiled, Error> {
        let input = if is_standard_stream(path) { Input::stdin() } else { Input::read(path) };
        let input = input.map_err(Error::reading(path))?;
        let diagnostics = Diagnostics::new(options.warnings.clone());
        let (sources, names) = Default::default();
        let mut compilation = Compilation { options, role, sources, names, diagnostics };
        let content = compilation.translate(input, goal);
        compilation.report()?;
        let headers = compilation.sources.headers().into_iter().map(Path::to_owned).collect();
        Ok(Compiled { content: content?, headers, status: 0 })
    }

    fn translate(&mut self, input: Input, goal: Goal) -> Result<Content, Error> {
        match goal {
            Goal::Preprocess { line_markers } => return Ok(self.preprocess(input, line_markers)),
            Goal::Dependencies => return Ok(self.preprocess(input, false)),
            _ => {}
        }
        Whereabouts::note("parse", "");
        let Compilation { options, sources, names, diagnostics, .. } = self;
        let ast = syntax::parse(input, &options.preprocessor, sources, names, diagnostics);
        let ast = ast.ok_or(Error::Refused)?;
        match goal {
            Goal::Parse => return Ok(Content::Text(Vec::new())),
            Goal::Emit { stage: Stage::Ast, .. } => {
                return Ok(Content::Text(vec![syntax::print(&ast, names)]));
            }
            _ => {}
        }
        Whereabouts::note("check", "");
        let program = typing::check(&ast, options.preprocessor.dialect, names, diagnostics);
        let program = program.ok_or(Error::Refused)?;
        drop(ast);
        match goal {
            Goal::Check => Ok(Content::Text(Vec::new())),
            Goal::Emit { stage: Stage::Typed, .. } => {
                Ok(Content::Text(vec![typing::print(&program, names)]))
            }
            _ => {
                let observer = &Whereabouts;
                let compiled =
                    crate::pipeline::compile(program, names, sources, &options.settings, observer);
                Ok(Content::Text(compiled.assembly))
            }
        }
    }

    fn preprocess(&mut self, input: Input, line_markers: bool) -> Content {
        Whereabouts::note("preprocess", "");
        let Compilation { options, sources, diagnostics, .. } = self;
        let options = &options.preprocessor;
        Content::Bytes(preprocess::text(input, options, line_markers, sources, diagnostics))
    }

    fn report(&self) -> Result<(), Error> {
        let colour = self.options.terminal.has_colour(&io::stderr());
        terminal::say(&self.diagnostics.render(&self.sources, colour));
        if self.diagnostics.has_errors() { Err(Error::Refused) } else { Ok(()) }
    }
}
