//! The goals that show a compilation: `--emit`, `--explain` and `--check-coloring`.

use rustc_hash::FxHashMap;

use super::{Compilation, read};
use crate::back::output::Format;
use crate::base::pass::Pass;
use crate::base::source::nearest;
use crate::driver::error::Error;
use crate::driver::output::Content;
use crate::front::syntax::ast::Ast;
use crate::front::typing::tree::Program;
use crate::front::{syntax, typing};
use crate::inspect::exercise::{Answer, Marker};
use crate::inspect::explain::{self, Recorder};
use crate::inspect::{Dump, Dumped, Stage};
use crate::pipeline::Source;

/// On the functions that a dump lacks.
const MOST_NOTES: usize = 5;

impl Compilation<'_> {
    pub(super) fn dump_syntax_tree(&self, ast: &Ast) -> Result<Content, Error> {
        let names = &self.names;
        let Some(name) = &self.options.function else {
            return Ok(syntax::print(ast, names).into());
        };
        let trees = syntax::print_functions(ast, names).into_iter();
        let trees = trees.map(|(function, tree)| (names.spelling(function.name), tree));
        Ok(find_function(name, trees)?.to_string().into())
    }

    pub(super) fn dump_typed_tree(&self, program: &Program) -> Result<Content, Error> {
        let names = &self.names;
        let Some(name) = &self.options.function else {
            return Ok(typing::print(program, names).into());
        };
        let trees =
            program.functions.iter().map(|tree| (&*program.symbols[tree.symbol].label, tree));
        Ok(typing::print_function(program, find_function(name, trees)?, names).to_string().into())
    }

    pub(super) fn dump(
        &mut self,
        program: Source,
        stage: Stage,
        after: Option<Pass>,
    ) -> Result<Content, Error> {
        let functions = program.outline().into_iter();
        let functions = functions.map(|(symbol, _)| (&*program.symbols()[symbol].label, symbol));
        let only = self.options.function.as_ref().map(|name| find_function(name, functions));
        let dump = Dump::new(stage, after, only.transpose()?, &program);
        self.run_pipeline(program, Format::Text, Some(&dump));
        let Dumped { text, mut absences } = dump.finish(&self.names, &self.sources);
        if let Some(absence) = absences.pop_if(|_| self.options.function.is_some()) {
            return Err(Error::Usage(absence));
        }
        if absences.len() > MOST_NOTES {
            let rest = absences.drain(MOST_NOTES - 1..).count();
            absences.push(format!("{rest} more functions are gone too"));
        }
        absences.iter().for_each(|absence| self.options.terminal.note(absence));
        Ok(text.into())
    }

    pub(super) fn explain(&mut self, program: Source, ast: Option<&Ast>) -> Content {
        let recorder = Recorder::new(&program, &self.names, &self.sources);
        for (name, tree) in
            ast.into_iter().flat_map(|ast| syntax::print_functions(ast, &self.names))
        {
            recorder.add_syntax_tree(name.span.start, tree, &self.sources);
        }
        self.run_pipeline(program, Format::Text, Some(&recorder));
        explain::page(recorder, &self.sources, &self.diagnostics, &self.options.settings).into()
    }

    pub(super) fn check_colouring(&mut self, program: Source) -> Result<Content, Error> {
        let input = read(self.options.answer.as_ref().expect("the flag has chosen the goal"))?;
        let answer = Answer::read(input, &mut self.sources, &mut self.diagnostics);
        let marker = Marker::new(answer.ok_or(Error::Refused)?);
        self.run_pipeline(program, Format::Text, Some(&marker));
        Ok(marker.finish(&mut self.diagnostics).into())
    }
}

/// Looks up what `--function` names.
fn find_function<'a, T>(
    name: &str,
    functions: impl Iterator<Item = (&'a str, T)>,
) -> Result<T, Error> {
    let mut functions: FxHashMap<_, _> = functions.collect();
    functions.remove(name).ok_or_else(|| {
        let near = nearest(name, functions.into_keys()).map(str::to_owned);
        Error::NoFunction { name: name.to_owned(), near }
    })
}
