//! The flags that minicc shares with gcc.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, ColorChoice, ValueHint};

use super::values::{self, Edition, Language, Optimization};

#[derive(Debug, Args)]
#[command(next_help_heading = "Language")]
pub struct Source {
    /// Follow gcc's conventions, for a build system: gnu17, -O0, a.out, and no runtime
    #[arg(long)]
    pub cc: bool,
    /// mini-c (the teaching language), mini-c-ext (C with a 64-bit int; the default), or an
    /// edition of C with the platform's layout: c89, c99, c11, c17, c23, gnu17 and the like
    #[arg(long, value_name = "DIALECT", value_parser = values::edition())]
    #[arg(hide_possible_values = true)]
    pub std: Option<Edition>,
    /// Search DIR for headers
    #[arg(short = 'I', value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub include_directories: Vec<PathBuf>,
    /// Search DIR for headers in double quotes, before those of -I
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub iquote: Vec<PathBuf>,
    /// Search DIR after those of -I, for headers that draw no warnings
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub isystem: Vec<PathBuf>,
    /// Likewise, after the system's folders
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub idirafter: Vec<PathBuf>,
    /// Search neither the system's folders nor the compiler's own headers
    #[arg(long)]
    pub nostdinc: bool,
    /// Take the system's headers and libraries from under DIR
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub sysroot: Option<PathBuf>,
    /// Define a macro, by default as 1
    #[arg(short = 'D', value_name = "NAME[=BODY]")]
    pub define: Vec<String>,
    /// Undefine a macro
    #[arg(short = 'U', value_name = "NAME")]
    pub undefine: Vec<String>,
    /// Read FILE before each source
    #[arg(long, value_name = "FILE")]
    pub include: Vec<PathBuf>,
    /// Take the files that follow to be in LANGUAGE, whatever their names
    #[arg(short = 'x', value_name = "LANGUAGE")]
    pub language: Vec<Language>,
    /// With -E, leave out the line markers
    #[arg(short = 'P')]
    pub no_line_markers: bool,
    /// With -E, print only the macros that are defined at the end
    #[arg(long = "dM")]
    pub lists_macros: bool,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Code generation")]
pub struct Code {
    /// 0 is the bare pipeline; 1 or s adds the passes that do not grow code; 2 or 3, the
    /// default, runs them all
    #[arg(short = 'O', value_name = "LEVEL", value_parser = values::level())]
    #[arg(hide_possible_values = true)]
    pub level: Option<Optimization>,
    /// -fno-PASS, or a flag of gcc's: -fwrapv, -fPIC, -fno-strict-aliasing, -fstack-protector,
    /// -fvisibility=hidden, -fno-builtin, -fverbose-asm and others
    #[arg(short = 'f', value_name = "FEATURE")]
    pub features: Vec<String>,
    /// Describe lines, variables and types for a debugger
    #[arg(short = 'g')]
    pub debug_info: bool,
    #[arg(long, hide = true, overrides_with = "debug_info")]
    g0: bool,
    #[arg(short = 'm', hide = true)]
    pub machine: Vec<String>,
    /// Colour with only K registers, from 3 to 15
    #[arg(long, value_name = "K", value_parser = values::register_count)]
    pub registers: Option<usize>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Messages")]
pub struct Messages {
    /// One of -WNAME, -Wno-NAME, -Werror, -Werror=NAME or -Wno-error=NAME
    #[arg(short = 'W', value_name = "WARNING")]
    pub warnings: Vec<String>,
    /// Give no warnings
    #[arg(short = 'w')]
    pub no_warnings: bool,
    /// When to colour messages
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    pub color: ColorChoice,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Dependencies for make")]
pub struct Dependencies {
    /// Also write a rule that lists the headers read, in a .d file
    #[arg(long = "MD", overrides_with = "own_beside_output")]
    all_beside_output: bool,
    /// Likewise, without the system's headers
    #[arg(long = "MMD")]
    own_beside_output: bool,
    /// Print that rule, and compile nothing
    #[arg(short = 'M', conflicts_with = "mode", overrides_with = "own_instead_of_output")]
    all_instead_of_output: bool,
    /// Likewise, without the system's headers
    #[arg(long = "MM", conflicts_with = "mode")]
    own_instead_of_output: bool,
    /// Write the rule to FILE
    #[arg(long = "MF", value_name = "FILE")]
    pub file: Option<PathBuf>,
    /// Name the rule's target
    #[arg(long = "MT", value_name = "TARGET")]
    pub targets: Vec<OsString>,
    /// Name the rule's target, and quote it for make
    #[arg(long = "MQ", value_name = "TARGET")]
    pub quoted_targets: Vec<OsString>,
    /// Add an empty rule for each header, so that make survives its removal
    #[arg(long = "MP")]
    pub phony_headers: bool,
}

impl Dependencies {
    pub fn beside_output(&self) -> bool {
        self.all_beside_output || self.own_beside_output
    }

    pub fn instead_of_output(&self) -> bool {
        self.all_instead_of_output || self.own_instead_of_output
    }

    pub fn lists_system_headers(&self) -> bool {
        !self.own_beside_output && !self.own_instead_of_output
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Linking")]
pub struct Linking {
    /// Link with a library
    #[arg(short = 'l', value_name = "NAME")]
    pub libraries: Vec<OsString>,
    /// Search DIR for libraries
    #[arg(short = 'L', value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub library_directories: Vec<PathBuf>,
    /// Make a shared library, without the runtime
    #[arg(long)]
    pub shared: bool,
    /// Link statically
    #[arg(long = "static")]
    pub static_: bool,
    /// Link at a fixed address
    #[arg(long)]
    pub no_pie: bool,
    #[arg(long, hide = true, overrides_with = "no_pie")]
    pub pie: bool,
    #[arg(long, hide = true)]
    pub static_pie: bool,
    /// Export every symbol to the libraries that the program loads
    #[arg(long)]
    pub rdynamic: bool,
    #[arg(long, hide = true)]
    pub pthread: bool,
    /// Strip the symbols
    #[arg(short = 's')]
    pub strip: bool,
    /// Pass OPTION to the linker; -Wl,A,B passes several
    #[arg(long = "Xlinker", value_name = "OPTION")]
    pub linker_options: Vec<OsString>,
    #[arg(long = "Xassembler", hide = true)]
    pub assembler_options: Vec<OsString>,
    /// Link with ld.NAME, such as ld.gold or ld.lld
    #[arg(long, value_name = "NAME", require_equals = true)]
    pub fuse_ld: Option<OsString>,
    /// Search DIR for the assembler, the linker and the start-up files
    #[arg(short = 'B', value_name = "DIR", hide = true)]
    pub tool_directories: Vec<PathBuf>,
    /// Link with neither the start-up files nor any library that is not named
    #[arg(long)]
    pub nostdlib: bool,
    #[arg(long, hide = true)]
    pub nodefaultlibs: bool,
    #[arg(long, hide = true)]
    pub nostartfiles: bool,
    #[arg(long, hide = true)]
    pub static_libgcc: bool,
    /// Join the inputs into one object
    #[arg(short = 'r')]
    pub relocatable: bool,
    /// Link with the C library alone
    #[arg(long)]
    pub no_runtime: bool,
}

impl Linking {
    /// Whether the C library is linked without being named.
    pub fn has_libc(&self) -> bool {
        !(self.nostdlib || self.nodefaultlibs || self.relocatable)
    }

    /// Whether the result is a program that the C library starts, at `main`.
    pub fn is_hosted_program(&self) -> bool {
        self.has_libc() && !self.shared && !self.nostartfiles
    }
}

/// Accepted, and without effect.
#[derive(Debug, Args)]
pub struct Compatibility {
    #[arg(long, hide = true, aliases = ["pedantic-errors", "pipe", "shared-libgcc"])]
    pedantic: bool,
    /// Tunes gcc's optimizer.
    #[arg(long, hide = true)]
    param: Vec<String>,
}
