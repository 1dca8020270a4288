//! Assembles and links by running gcc, directly and without a shell, in a temporary folder.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File, Permissions};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::arguments::{CommandLine, Linking};
use super::error::Error;
use super::input::{Input, Kind};
use super::output::Content;
use super::{runtime, signals, terminal};
use crate::front::syntax::preprocess::MacroOption;

/// One thing for gcc to read.
pub enum Part<'a> {
    /// Our assembly for a C source.
    Compiled(Content),
    Given(&'a Input),
}

/// Returns the bytes of the object.
pub fn assemble(part: Part, line: &CommandLine) -> Result<Vec<u8>, Error> {
    Gcc::run("assemble", line, |gcc| {
        gcc.command.arg("-c");
        gcc.add(part)
    })
}

/// Returns the bytes of the executable or the shared library.
pub fn link(parts: Vec<Part>, line: &CommandLine) -> Result<Vec<u8>, Error> {
    let linking = &line.arguments.linking;
    Gcc::run("link", line, |gcc| {
        gcc.command.args(link_flags(linking));
        gcc.command.args(linking.library_directories.iter().map(|path| joined("-L", path)));
        parts.into_iter().try_for_each(|part| gcc.add(part))?;
        // Last, so that the program's own libraries come before its weak definitions.
        if !linking.shared && !linking.no_runtime {
            gcc.add_runtime()?;
        }
        Ok(())
    })
}

fn link_flags(linking: &Linking) -> impl Iterator<Item = &'static str> {
    let flags = [
        (linking.shared, "-shared"),
        (linking.static_, "-static"),
        (linking.static_pie, "-static-pie"),
        (linking.no_pie, "-no-pie"),
        (linking.pie && !linking.shared, "-pie"),
        (linking.rdynamic, "-rdynamic"),
        (linking.pthread, "-pthread"),
        (linking.strip, "-s"),
    ];
    flags.into_iter().filter_map(|(given, flag)| given.then_some(flag))
}

struct Gcc<'a> {
    command: Command,
    line: &'a CommandLine,
    folder: &'a Path,
    sources: usize,
}

impl Gcc<'_> {
    fn run(
        task: &'static str,
        line: &CommandLine,
        prepare: impl FnOnce(&mut Gcc) -> Result<(), Error>,
    ) -> Result<Vec<u8>, Error> {
        signals::deferred(|| {
            let folder = temporary_folder()?;
            let result = folder.path().join("a.out");
            let command = Command::new("gcc");
            let mut gcc = Gcc { command, line, folder: folder.path(), sources: 0 };
            for option in &line.arguments.linking.assembler_options {
                gcc.command.arg("-Xassembler").arg(option);
            }
            prepare(&mut gcc)?;
            gcc.command.arg("-o").arg(&result);
            if line.arguments.inspection.verbose {
                terminal::say(&format!("{:?}\n", gcc.command));
            }
            match gcc.command.status().map_err(Error::NoGcc)? {
                status if status.success() => fs::read(&result).map_err(Error::reading(&result)),
                status => Err(Error::Gcc { task, status }),
            }
        })
    }

    fn add(&mut self, part: Part) -> Result<(), Error> {
        match part {
            Part::Compiled(assembly) => {
                self.sources += 1;
                self.add_temporary(&format!("source-{}.s", self.sources), &assembly)?;
            }
            Part::Given(Input::File(path, kind)) => self.add_file(path, *kind),
            Part::Given(Input::Library(name)) => _ = self.command.arg(joined("-l", name)),
            Part::Given(Input::LinkerOption(word)) => _ = self.command.arg("-Xlinker").arg(word),
        }
        Ok(())
    }

    fn add_file(&mut self, path: &Path, kind: Kind) {
        let language = match kind {
            Kind::Assembly => "assembler",
            Kind::AssemblyWithMacros => "assembler-with-cpp",
            Kind::C | Kind::Binary => "none",
        };
        if kind == Kind::AssemblyWithMacros {
            let directories = &self.line.arguments.source.include_directories;
            self.command.args(directories.iter().map(|path| joined("-I", path)));
            self.command.args(self.line.macros.iter().map(|option| match option {
                MacroOption::Define(text) => joined("-D", text),
                MacroOption::Undefine(name) => joined("-U", name),
            }));
        }
        self.command.args(["-x", language]).arg(as_file(path));
    }

    fn add_runtime(&mut self) -> Result<(), Error> {
        if runtime::OBJECT.is_empty() {
            self.command.arg("-O2");
            return self.add_temporary("runtime.c", &Content::Bytes(runtime::SOURCE.into()));
        }
        self.add_temporary("runtime.o", &Content::Bytes(runtime::OBJECT.into()))
    }

    fn add_temporary(&mut self, name: &str, content: &Content) -> Result<(), Error> {
        let path = self.folder.join(name);
        let written = File::create(&path).and_then(|file| content.write_to(file));
        self.command.args(["-x", "none"]).arg(&path);
        written.map_err(Error::writing(path))
    }
}

/// A folder that only this user can enter, and that is removed when it is dropped.
pub fn temporary_folder() -> Result<tempfile::TempDir, Error> {
    let mut builder = tempfile::Builder::new();
    builder.prefix("minicc-").permissions(Permissions::from_mode(0o700));
    builder.tempdir().map_err(Error::writing(std::env::temp_dir()))
}

/// gcc would take `-name` for a flag, and `@name` for a file of flags.
fn as_file(path: &Path) -> PathBuf {
    match path.as_os_str().as_bytes() {
        [b'@', ..] | [b'-', _, ..] => Path::new(".").join(path),
        _ => path.to_owned(),
    }
}

fn joined(flag: &str, value: impl AsRef<OsStr>) -> OsString {
    [flag.as_ref(), value.as_ref()].into_iter().collect()
}
