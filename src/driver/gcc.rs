//! Assembles and links by running gcc, directly and without a shell, in a temporary folder.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File, Permissions};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::arguments::{Arguments, CommandLine, Linking};
use super::error::Error;
use super::input::{FileKind, Input, extension};
use super::output::Content;
use super::{runtime, signals, terminal};
use crate::front::syntax::preprocess::MacroOption;

/// Sends each call of `free` through the runtime. Both ends of that must be asked for by name, as
/// their archives come before the C library's calls.
const GUARD_FREE: &str = "-Wl,--wrap=free,--undefined=free,--undefined=__wrap_free";

/// One thing for gcc to read.
pub enum Part<'a> {
    /// What a C source has become: the text of its assembly, or the bytes of its object.
    Compiled(Content),
    Given(&'a Input),
}

/// Returns the bytes of the object.
pub fn assemble(part: Part, line: &CommandLine) -> Result<Vec<u8>, Error> {
    translate("assemble", part, line, vec!["-c".into()])
}

/// The text of `-E` for assembly with macros.
pub fn preprocess(input: &Input, line: &CommandLine) -> Result<Content, Error> {
    let source = &line.arguments.source;
    let flags = given([(true, "-E"), (source.no_line_markers, "-P"), (source.lists_macros, "-dM")]);
    translate("preprocess", Part::Given(input), line, flags.collect()).map(Content::Bytes)
}

/// The rule for make that `target` depends on this assembly with macros, and on its headers.
pub fn rule(input: &Input, target: &Path, line: &CommandLine) -> Result<Vec<u8>, Error> {
    let asked = &line.arguments.dependencies;
    let kind = if asked.lists_system_headers() { "-M" } else { "-MM" };
    let mut flags: Vec<_> = given([(true, kind), (asked.phony_headers, "-MP")]).collect();
    flags.extend(asked.targets.iter().map(|name| joined("-MT", name)));
    flags.extend(asked.quoted_targets.iter().map(|name| joined("-MQ", name)));
    if asked.targets.is_empty() && asked.quoted_targets.is_empty() {
        flags.push(joined("-MQ", target));
    }
    translate("preprocess", Part::Given(input), line, flags)
}

fn translate(
    task: &'static str,
    part: Part,
    line: &CommandLine,
    flags: Vec<OsString>,
) -> Result<Vec<u8>, Error> {
    let output = Gcc::run(task, line, |gcc| {
        gcc.command.args(flags);
        gcc.add(&part)
    });
    output.map(Option::unwrap_or_default)
}

/// Returns the bytes of the executable, library or object, if the linker wrote one.
pub fn link(parts: Vec<Part>, line: &CommandLine) -> Result<Option<Vec<u8>>, Error> {
    let Arguments { linking, source, inspection, .. } = &line.arguments;
    let needs_libatomic = parts.iter().any(calls_libatomic);
    // A program that replaces only `malloc` still needs the rest of the C library's allocator,
    // which a static library has in one piece with its own `malloc`.
    let overrides_libc = (linking.static_ || linking.static_pie) && !source.cc;
    if overrides_libc && !parts.iter().any(allows_duplicates) {
        refuse_duplicates(&parts, line)?;
    }
    Gcc::run("link", line, |gcc| {
        gcc.command.args(link_flags(linking));
        // CMake learns the system's libraries from the linker's command.
        gcc.command.args(given([(source.cc && inspection.verbose, "-v")]));
        gcc.command.args(given([(overrides_libc, "-Wl,--allow-multiple-definition")]));
        parts.iter().try_for_each(|part| gcc.add(part))?;
        // Last, so that the program's own libraries come before its weak definitions.
        if linking.is_hosted_program() && !linking.no_runtime && !source.cc {
            gcc.command.args(given([(overrides_libc, GUARD_FREE)]));
            gcc.add_runtime()?;
        }
        // Under `--cc`, a probe for whether `sqrt` needs `-lm` must hear that it does.
        let libraries: Vec<_> =
            given([(!source.cc, "-lm"), (needs_libatomic, "-latomic")]).collect();
        if linking.has_libc() && !libraries.is_empty() {
            gcc.command.arg("-Wl,--push-state,--as-needed").args(libraries).arg("-Wl,--pop-state");
        }
        Ok(())
    })
}

fn allows_duplicates(part: &Part) -> bool {
    let Part::Given(Input::LinkerOption(word)) = part else { return false };
    [&b"muldefs"[..], b"allow-multiple-definition"].iter().any(|end| word.as_bytes().ends_with(end))
}

/// Links the program's own files alone, which fails if two of them define one name.
fn refuse_duplicates(parts: &[Part], line: &CommandLine) -> Result<(), Error> {
    let is_file = |part: &&Part| !matches!(part, Part::Given(input) if input.file().is_none());
    if parts.iter().filter(is_file).count() > 1 {
        Gcc::run("link", line, |gcc| {
            gcc.command.args(["-r", "-nostdlib"]);
            parts.iter().filter(is_file).try_for_each(|part| gcc.add(part))
        })?;
    }
    Ok(())
}

/// Returns what gcc prints for a flag such as `-print-search-dirs`.
pub fn ask(question: &OsStr, arguments: &Arguments) -> Result<String, Error> {
    let output = command(arguments).arg(question).stderr(Stdio::inherit()).output();
    match output.map_err(Error::NoGcc)? {
        output if output.status.success() => Ok(String::from_utf8_lossy(&output.stdout).into()),
        output => Err(Error::Gcc { task: "answer", status: output.status }),
    }
}

/// Not every system has libatomic, so it is named only when an input may need it.
fn calls_libatomic(part: &Part) -> bool {
    let mentions = |bytes: &[u8]| memchr::memmem::find(bytes, b"__atomic_").is_some();
    match part {
        Part::Compiled(Content::Text(pieces)) => {
            pieces.iter().any(|piece| mentions(piece.as_bytes()))
        }
        Part::Compiled(Content::Bytes(object)) => mentions(object),
        Part::Given(Input::File(path, _))
            if path.is_file() && matches!(extension(path), b"o" | b"a" | b"s") =>
        {
            fs::read(path).is_ok_and(|bytes| mentions(&bytes))
        }
        _ => false,
    }
}

/// gcc, with the flags that tell it where its tools and the system are.
fn command(arguments: &Arguments) -> Command {
    let Arguments { linking, source, .. } = arguments;
    let mut command = Command::new("gcc");
    command.args(source.sysroot.iter().map(|path| joined("--sysroot=", path)));
    command.args(linking.tool_directories.iter().map(|path| joined("-B", path)));
    command.args(linking.fuse_ld.iter().map(|name| joined("-fuse-ld=", name)));
    command
}

fn link_flags(linking: &Linking) -> impl Iterator<Item = OsString> {
    let switches = given([
        (linking.shared, "-shared"),
        (linking.static_, "-static"),
        (linking.static_pie, "-static-pie"),
        (linking.static_libgcc, "-static-libgcc"),
        (linking.no_pie, "-no-pie"),
        (linking.pie && !linking.shared, "-pie"),
        (linking.rdynamic, "-rdynamic"),
        (linking.pthread, "-pthread"),
        (linking.strip, "-s"),
        (linking.relocatable, "-r"),
        (linking.nostdlib, "-nostdlib"),
        (linking.nodefaultlibs, "-nodefaultlibs"),
        (linking.nostartfiles, "-nostartfiles"),
    ]);
    switches.chain(linking.library_directories.iter().map(|path| joined("-L", path)))
}

fn preprocessor_flags(line: &CommandLine) -> impl Iterator<Item = OsString> {
    let Arguments { source, code, .. } = &line.arguments;
    let lists = [
        ("-iquote", &source.iquote),
        ("-I", &source.include_directories),
        ("-isystem", &source.isystem),
        ("-idirafter", &source.idirafter),
        ("-include", &source.include),
    ];
    let paths = lists
        .into_iter()
        .flat_map(|(flag, paths)| paths.iter().map(move |path| joined(flag, path)));
    let macros = line.macros.iter().map(|option| match option {
        MacroOption::Define(text) => joined("-D", text),
        MacroOption::Undefine(name) => joined("-U", name),
    });
    let is_pic = code.features.iter().any(|feature| feature.eq_ignore_ascii_case("pic"));
    paths.chain(macros).chain(given([(source.nostdinc, "-nostdinc"), (is_pic, "-fPIC")]))
}

/// The flags whose condition holds.
fn given<const N: usize>(flags: [(bool, &str); N]) -> impl Iterator<Item = OsString> {
    flags.into_iter().filter(|&(holds, _)| holds).map(|(_, flag)| flag.into())
}

struct Gcc<'a> {
    command: Command,
    line: &'a CommandLine,
    folder: &'a Path,
    sources: usize,
}

impl Gcc<'_> {
    /// Returns the output, unless gcc succeeds without writing any.
    fn run(
        task: &'static str,
        line: &CommandLine,
        prepare: impl FnOnce(&mut Gcc) -> Result<(), Error>,
    ) -> Result<Option<Vec<u8>>, Error> {
        signals::deferred(|| {
            let folder = temporary_folder()?;
            let result = folder.path().join("a.out");
            let command = command(&line.arguments);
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
                status if !status.success() => Err(Error::Gcc { task, status }),
                _ if !result.exists() => Ok(None),
                _ => fs::read(&result).map(Some).map_err(Error::reading(&result)),
            }
        })
    }

    fn add(&mut self, part: &Part) -> Result<(), Error> {
        match part {
            Part::Compiled(code) => {
                self.sources += 1;
                let extension = if matches!(code, Content::Text(_)) { "s" } else { "o" };
                self.add_temporary(&format!("source-{}.{extension}", self.sources), code)?;
            }
            Part::Given(Input::File(path, kind)) => self.add_file(path, *kind),
            Part::Given(Input::Library(name)) => _ = self.command.arg(joined("-l", name)),
            Part::Given(Input::LinkerOption(word)) => _ = self.command.arg("-Xlinker").arg(word),
        }
        Ok(())
    }

    fn add_file(&mut self, path: &Path, kind: FileKind) {
        let language = match kind {
            FileKind::Assembly => "assembler",
            FileKind::AssemblyWithMacros => "assembler-with-cpp",
            FileKind::C | FileKind::Rtl | FileKind::Binary => "none",
        };
        if kind == FileKind::AssemblyWithMacros {
            self.command.args(preprocessor_flags(self.line));
        }
        self.command.args(["-x", language]).arg(as_file(path));
    }

    fn add_runtime(&mut self) -> Result<(), Error> {
        if runtime::ARCHIVE.is_empty() {
            self.command.arg("-O2");
            return self.add_temporary("runtime.c", &Content::Bytes(runtime::SOURCE.into()));
        }
        self.command.args(["-u", runtime::FAULT_REPORTER]);
        self.add_temporary("runtime.a", &Content::Bytes(runtime::ARCHIVE.into()))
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
