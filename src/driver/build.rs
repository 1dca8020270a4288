//! One run over all the inputs: compiles each, calls gcc, and writes the outputs at the end, so
//! that a run that fails writes nothing.

use std::fs;
use std::path::{Path, PathBuf};

use super::arguments::{Arguments, CommandLine};
use super::compile::{Compilation, Role};
use super::destination::{self, Destination};
use super::error::Error;
use super::gcc::{self, Part};
use super::input::{FileKind, Input, extension, is_standard_stream};
use super::options::Options;
use super::output::{self, Content, Output};
use super::plan::{Goal, local_name};
use super::{dependencies, launch};

pub struct Build<'a> {
    line: &'a CommandLine,
    options: &'a Options,
    goal: Goal,
    /// Every file that was read, none of which may be written.
    read: Vec<PathBuf>,
    outputs: Vec<(PathBuf, Content)>,
    /// Each dependency file, with its rules.
    rules: Vec<(PathBuf, Vec<u8>)>,
    /// The exit status of an interpreted program.
    status: u8,
}

impl<'a> Build<'a> {
    /// Returns the exit status.
    pub fn run(line: &'a CommandLine, options: &'a Options, goal: Goal) -> Result<u8, Error> {
        let read = line.arguments.files.iter().chain(&options.answer).cloned().collect();
        let (outputs, rules) = (Vec::new(), Vec::new());
        let mut build = Build { line, options, goal, read, outputs, rules, status: 0 };
        let inputs = build.usable_inputs()?;
        let parts = build.compile_all(&inputs)?;
        match goal {
            Goal::Link => return build.link(parts),
            Goal::Parse | Goal::Check | Goal::Interpret(_) | Goal::Dependencies => {}
            _ => inputs.iter().zip(parts).try_for_each(|(input, part)| build.keep(input, part))?,
        }
        build.write()
    }

    /// As in gcc, an input that the goal has no use for is left out, with a warning for a file.
    fn usable_inputs(&self) -> Result<Vec<&'a Input>, Error> {
        let mut usable = Vec::new();
        for input in &self.line.inputs {
            let Some((path, kind)) = input.file() else {
                usable.extend((self.goal == Goal::Link).then_some(input));
                continue;
            };
            self.check_exists(path)?;
            if self.goal.uses(kind) {
                usable.push(input);
            } else {
                let message = format!("`{}` is not used, since nothing is linked", path.display());
                self.options.terminal.warning(&message);
            }
        }
        self.check_count(usable.len())?;
        Ok(usable)
    }

    fn check_exists(&self, path: &Path) -> Result<(), Error> {
        let Arguments { product, files, .. } = &self.line.arguments;
        let runs = product.run || matches!(self.goal, Goal::Interpret(_));
        match fs::metadata(path) {
            Ok(_) => Ok(()),
            Err(_) if is_standard_stream(path) => Ok(()),
            // As in `minicc --run queens.c 12`.
            Err(_) if runs && path != files[0] && extension(path).is_empty() => {
                Err(Error::StrayArgument(path.to_owned()))
            }
            Err(error) => Err(Error::reading(path)(error)),
        }
    }

    fn check_count(&self, inputs: usize) -> Result<(), Error> {
        let is_named = self.line.arguments.product.output.is_some();
        let complaint = match self.goal {
            _ if inputs == 0 => return Err(Error::NoInput),
            _ if inputs == 1 => return Ok(()),
            Goal::Explain => "`--explain` takes one source file",
            Goal::CheckColouring => "`--check-coloring` takes one source file",
            _ if self.options.function.is_some() => "`--function` takes one source file",
            Goal::Interpret(_) => "the interpreters take one source file",
            Goal::Assembly | Goal::Object if is_named => {
                "`-o` names one file, but each of these sources has an output of its own"
            }
            _ => return Ok(()),
        };
        Err(Error::Usage(complaint.to_owned()))
    }

    /// Goes on after a refused source, so that one run reports the errors of all.
    fn compile_all(&mut self, inputs: &[&'a Input]) -> Result<Vec<Part<'a>>, Error> {
        let (mut parts, line) = (Vec::new(), self.line);
        for &input in inputs {
            match input.file() {
                Some((source, kind)) if kind.is_source() => match self.compile(source, kind) {
                    Err(Error::Refused) => {}
                    content => parts.push(Part::Compiled(content?)),
                },
                Some((source, FileKind::AssemblyWithMacros)) => {
                    self.note_rule(source, |target| gcc::rule(input, target, line))?;
                    parts.push(match self.goal {
                        Goal::Preprocess(_) => Part::Compiled(gcc::preprocess(input, line)?),
                        _ => Part::Given(input),
                    });
                }
                _ => parts.push(Part::Given(input)),
            }
        }
        if parts.len() == inputs.len() { Ok(parts) } else { Err(Error::Refused) }
    }

    fn compile(&mut self, source: &Path, kind: FileKind) -> Result<Content, Error> {
        let compiled = Compilation::run(source, kind, self.goal, self.role(), self.options)?;
        let arguments = &self.line.arguments;
        self.note_rule(source, |target| {
            dependencies::rule(arguments, target, source, &compiled.headers)
        })?;
        self.read.extend(compiled.headers.into_iter().map(|(path, _)| path));
        self.status = compiled.status;
        Ok(compiled.content)
    }

    fn role(&self) -> Role {
        let Arguments { linking, source, .. } = &self.line.arguments;
        let is_alone =
            self.line.inputs.iter().filter(|input| !input.is_part_of_libc()).count() == 1;
        let is_closed = self.goal == Goal::Link && linking.is_hosted_program() && !linking.rdynamic;
        if is_alone && is_closed && !source.cc { Role::WholeProgram } else { Role::Part }
    }

    fn output_name(&self, source: &Path) -> Result<PathBuf, Error> {
        let given = self.line.arguments.product.output.clone();
        given.map_or_else(|| self.goal.default_name(source, self.line.arguments.source.cc), Ok)
    }

    /// Keeps the rule for `source`, if one is asked for. `rule` makes it, given its target.
    fn note_rule(
        &mut self,
        source: &Path,
        rule: impl FnOnce(&Path) -> Result<Vec<u8>, Error>,
    ) -> Result<(), Error> {
        let flags = &self.line.arguments.dependencies;
        if !flags.beside_output() && !flags.instead_of_output() {
            return Ok(());
        }
        let output = self.output_name(source)?;
        let (target, file) = match self.goal {
            Goal::Dependencies => (local_name(source, "o"), output),
            _ if !Destination::new(&output)?.is_file() => {
                (local_name(source, "o"), local_name(source, "d"))
            }
            Goal::Preprocess(_) => (local_name(source, "o"), output.with_extension("d")),
            Goal::Emit { .. } => (local_name(source, "o"), local_name(source, "d")),
            _ => (output.clone(), output.with_extension("d")),
        };
        let rule = rule(&target)?;
        let file = flags.file.clone().unwrap_or(file);
        match self.rules.last_mut() {
            Some((last, rules)) if *last == file => rules.extend(rule),
            _ => self.rules.push((file, rule)),
        }
        Ok(())
    }

    /// Makes the output of one file, when nothing is linked.
    fn keep(&mut self, input: &Input, part: Part) -> Result<(), Error> {
        let Some((source, _)) = input.file() else { return Ok(()) };
        let name = self.output_name(source)?;
        let content = match part {
            Part::Compiled(content) if self.goal != Goal::Object => content,
            Part::Compiled(object @ Content::Bytes(_)) => object,
            part => Content::Bytes(gcc::assemble(part, self.line)?),
        };
        match self.outputs.last_mut() {
            Some((_, listing)) if self.goal.is_listing() => listing.append(content),
            _ => self.outputs.push((name, content)),
        }
        Ok(())
    }

    fn link(mut self, parts: Vec<Part>) -> Result<u8, Error> {
        let arguments = &self.line.arguments;
        let first = arguments.files.first().map_or(Path::new("a.out"), PathBuf::as_path);
        let name = self.output_name(first)?;
        // Asked only for its version, the linker writes nothing.
        let Some(executable) = gcc::link(parts, self.line)? else { return Ok(0) };
        if arguments.linking.relocatable {
            self.outputs.push((name, Content::Bytes(executable)));
            return self.write();
        }
        if !arguments.product.run || arguments.product.output.is_some() {
            self.outputs.push((name, Content::Executable(executable.clone())));
        }
        let status = self.write()?;
        if !arguments.product.run {
            return Ok(status);
        }
        let executable = Content::Executable(executable);
        Err(launch::launch(&executable, &first.with_extension(""), &arguments.program_arguments))
    }

    fn write(self) -> Result<u8, Error> {
        let rules = self.rules.into_iter().map(|(name, rules)| (name, Content::Bytes(rules)));
        let mut outputs = Vec::new();
        for (name, content) in rules.chain(self.outputs) {
            outputs.push(Output { destination: Destination::new(&name)?, content });
        }
        let destinations: Vec<_> = outputs.iter().map(|output| &output.destination).collect();
        destination::check_distinct(&destinations, &self.read)?;
        // `minicc -o main.c list.c` is a slip, and the file may be the only copy.
        let is_source = |name: &Path| matches!(extension(name), b"c" | b"h") && name.is_file();
        let writes_c = matches!(self.goal, Goal::Preprocess(_));
        if let Some(source) = destinations.iter().find(|to| !writes_c && is_source(&to.name)) {
            return Err(Error::OverwritesSource(source.name.clone()));
        }
        output::write_all(&outputs)?;
        Ok(self.status)
    }
}
