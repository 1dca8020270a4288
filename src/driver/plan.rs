//! Decides, from the flags and the names, what to make of the inputs and where to put it.

use std::path::{Path, PathBuf};

use super::arguments::{Arguments, CommandLine};
use super::destination::Destination;
use super::error::Error;
use super::input::{FileKind, Input, extension, is_standard_stream};
use crate::base::pass::Pass;
use crate::front::syntax::preprocess::Listing;
use crate::inspect::Stage;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Preprocess(Listing),
    /// `-M`: the rule for make, and nothing else.
    Dependencies,
    Parse,
    Check,
    Emit {
        stage: Stage,
        after: Option<Pass>,
    },
    Explain,
    CheckColouring,
    /// Interprets the result of this pass.
    Interpret(Pass),
    Assembly,
    Object,
    /// An executable or a shared library.
    Link,
}

impl Goal {
    pub fn new(line: &CommandLine) -> Result<Goal, Error> {
        match Goal::by_flag(&line.arguments) {
            Some(goal) => Ok(goal),
            None => Goal::by_names(line),
        }
    }

    /// As in gcc, the flag that stops earliest wins.
    fn by_flag(arguments: &Arguments) -> Option<Goal> {
        let Arguments { product, inspection, source, linking, .. } = arguments;
        let listing = match (source.lists_macros, source.no_line_markers) {
            (true, _) => Listing::Macros,
            (false, true) => Listing::Bare,
            (false, false) => Listing::Marked,
        };
        [
            arguments.dependencies.instead_of_output().then_some(Goal::Dependencies),
            product.preprocess.then_some(Goal::Preprocess(listing)),
            product.parse_only.then_some(Goal::Parse),
            product.type_only.then_some(Goal::Check),
            inspection.emit.map(|stage| Goal::Emit { stage, after: inspection.after }),
            inspection.check_coloring.is_some().then_some(Goal::CheckColouring),
            inspection.explain.then_some(Goal::Explain),
            inspection.interp_rtl.then_some(Goal::Interpret(Pass::Rtl)),
            inspection.interp_ertl.then_some(Goal::Interpret(Pass::Ertl)),
            inspection.interp_ltl.then_some(Goal::Interpret(Pass::Ltl)),
            product.assembly.then_some(Goal::Assembly),
            product.object.then_some(Goal::Object),
            (product.run || source.cc || linking.shared || linking.relocatable)
                .then_some(Goal::Link),
        ]
        .into_iter()
        .flatten()
        .next()
    }

    fn by_names(line: &CommandLine) -> Result<Goal, Error> {
        let all_sources =
            line.inputs.iter().filter_map(Input::file).all(|(_, kind)| kind.is_source());
        let Some(name) = &line.arguments.product.output else {
            return Ok(if all_sources { Goal::Assembly } else { Goal::Link });
        };
        let is_one_source = all_sources && line.arguments.files.len() == 1;
        Ok(match extension(name) {
            b"s" | b"asm" => Goal::Assembly,
            b"o" => Goal::Object,
            _ if is_standard_stream(name) => Goal::Assembly,
            _ if is_one_source && !Destination::new(name)?.is_file() => Goal::Assembly,
            _ => Goal::Link,
        })
    }

    /// Whether a file of this kind has a part in the goal.
    pub fn uses(self, kind: FileKind) -> bool {
        match self {
            Goal::Link => true,
            Goal::Object => kind != FileKind::Binary,
            Goal::Preprocess(_) | Goal::Dependencies => {
                matches!(kind, FileKind::C | FileKind::AssemblyWithMacros)
            }
            _ => kind.is_source(),
        }
    }

    /// Whether the results for several files may follow one another in one output.
    pub fn is_listing(self) -> bool {
        matches!(self, Goal::Preprocess(_) | Goal::Dependencies | Goal::Emit { .. })
    }

    /// The name of the output for `source` when there is no `-o`.
    pub fn default_name(self, source: &Path, follows_gcc: bool) -> Result<PathBuf, Error> {
        Ok(match (self, is_standard_stream(source)) {
            (Goal::Assembly, false) if follows_gcc => local_name(source, "s"),
            (Goal::Assembly, false) => source.with_extension("s"),
            (Goal::Explain, false) => source.with_extension("html"),
            (Goal::Object, false) => local_name(source, "o"),
            (Goal::Object, true) if follows_gcc => "-.o".into(),
            (Goal::Object, true) => {
                return Err(Error::Usage("an object made from standard input needs `-o`".into()));
            }
            (Goal::Link, _) => "a.out".into(),
            _ => "-".into(),
        })
    }
}

/// The source's name with another extension, in the current folder, where makefiles expect it.
pub fn local_name(source: &Path, extension: &str) -> PathBuf {
    Path::new(source.file_name().unwrap_or_default()).with_extension(extension)
}
