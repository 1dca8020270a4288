//! The flags that say what to make. `--help`, the man page and the completions come from the
//! doc comments here and in [`super::groups`].

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{ArgGroup, Args, Parser, ValueHint};
use clap_complete::Shell;

use super::groups::{Code, Compatibility, Dependencies, Linking, Messages, Source};
use super::values;
use crate::base::pass::Pass;
use crate::inspect::Stage;

/// An optimizing compiler from mini-C and C to x86-64
///
/// minicc compiles each C source to assembly, and has gcc assemble and link if more is wanted. It
/// takes gcc's everyday flags, and with --cc it can stand in for gcc in a build system. It can also print,
/// check, interpret and draw the program at every stage on the way.
#[derive(Debug, Parser)]
#[command(version, max_term_width = 100)]
#[command(args_override_self = true, disable_help_flag = true, disable_version_flag = true)]
#[command(group(ArgGroup::new("runs").args(["run", "interp_rtl", "interp_ertl", "interp_ltl"])))]
#[command(group(ArgGroup::new("interpreter").args(["interp_rtl", "interp_ertl", "interp_ltl"])))]
#[command(override_usage = "minicc [OPTIONS] <FILE>... [-- <ARGUMENT>...]")]
pub struct Arguments {
    /// C sources, RTL (.rtl), assembly (.s), objects (.o) and libraries (.a, .so); - is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// Arguments for the program that is run or interpreted
    #[arg(value_name = "ARGUMENT", last = true, requires = "runs")]
    pub program_arguments: Vec<OsString>,
    #[command(flatten)]
    pub product: Product,
    #[command(flatten)]
    pub source: Source,
    #[command(flatten)]
    pub code: Code,
    #[command(flatten)]
    pub messages: Messages,
    #[command(flatten)]
    pub inspection: Inspection,
    #[command(flatten)]
    pub dependencies: Dependencies,
    #[command(flatten)]
    pub linking: Linking,
    #[command(flatten)]
    pub information: Information,
    #[command(flatten)]
    _compatibility: Compatibility,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "What to make")]
#[command(group(ArgGroup::new("mode").multiple(false)))]
pub struct Product {
    /// Write to FILE. The name decides what: .s, .asm, - or a device is assembly, .o an object,
    /// any other an executable
    #[arg(short, value_name = "FILE", allow_hyphen_values = true)]
    pub output: Option<PathBuf>,
    /// Write assembly, whatever the name
    #[arg(short = 'S')]
    pub assembly: bool,
    /// Write an object, whatever the name
    #[arg(short = 'c')]
    pub object: bool,
    /// Print the preprocessed source
    #[arg(short = 'E', conflicts_with = "mode")]
    pub preprocess: bool,
    /// Build the program and run it
    #[arg(long, group = "mode", conflicts_with_all = ["assembly", "object", "shared"])]
    pub run: bool,
    /// Check the syntax, and write nothing
    #[arg(long, group = "mode")]
    pub parse_only: bool,
    /// Check the syntax and the types, and write nothing
    #[arg(long, group = "mode")]
    pub type_only: bool,
    /// Compile on at most N threads; the output is the same for any N
    #[arg(long, value_name = "N", value_parser = values::thread_count)]
    pub threads: Option<usize>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Looking inside")]
pub struct Inspection {
    /// Print the program at one stage
    #[arg(long, value_name = "STAGE", group = "mode")]
    pub emit: Option<Stage>,
    /// With --emit=rtl or --emit=cfg-dot, show the result of this pass
    #[arg(long, value_name = "PASS", requires = "emit", hide_possible_values = true)]
    #[arg(value_parser = values::rtl_pass())]
    pub after: Option<Pass>,
    /// With --emit, show only this function
    #[arg(long, value_name = "NAME", requires = "emit")]
    pub function: Option<String>,
    /// Check the answer to --emit=exercise that FILE holds
    #[arg(long, value_name = "FILE", group = "mode", alias = "check-colouring")]
    pub check_coloring: Option<PathBuf>,
    /// Write a web page that shows every stage, by default FILE.html beside the source
    #[arg(long, group = "mode")]
    pub explain: bool,
    /// Check each representation after each pass, and the register allocation
    #[arg(long)]
    pub verify: bool,
    /// Interpret the program's RTL
    #[arg(long, group = "mode")]
    pub interp_rtl: bool,
    /// Interpret the program's ERTL
    #[arg(long, group = "mode")]
    pub interp_ertl: bool,
    /// Interpret the program's LTL
    #[arg(long, group = "mode")]
    pub interp_ltl: bool,
    /// With an interpreter, list the blocks that the program never frees
    #[arg(long, requires = "interpreter")]
    pub leaks: bool,
    /// Print the time that each pass takes, on standard error
    #[arg(long)]
    pub time_passes: bool,
    /// Print each gcc command before it runs
    #[arg(short, long)]
    pub verbose: bool,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Information")]
pub struct Information {
    /// List the passes that -fno-PASS can turn off
    #[arg(long)]
    pub list_passes: bool,
    /// List the warnings that -Wno-NAME can turn off
    #[arg(long)]
    pub list_warnings: bool,
    /// Print the C source of the runtime
    #[arg(long)]
    pub print_runtime: bool,
    /// Print the manual page, in roff
    #[arg(long)]
    pub print_man_page: bool,
    /// Print a completion script
    #[arg(long, value_name = "SHELL")]
    pub print_completions: Option<Shell>,
    /// Print this help
    #[arg(short, long)]
    pub help: bool,
    /// Print the version
    #[arg(short = 'V', long)]
    pub version: bool,
    #[arg(long, hide = true, alias = "dumpfullversion")]
    pub dumpversion: bool,
    #[arg(long, hide = true)]
    pub dumpmachine: bool,
    /// A flag such as `-print-search-dirs`, about the tools and libraries that gcc links with.
    #[arg(long, hide = true, allow_hyphen_values = true)]
    pub ask_gcc: Option<OsString>,
}

impl Information {
    /// Whether what is asked for is worth a file of its own.
    pub fn is_document(&self) -> bool {
        !self.help
            && !self.version
            && (self.print_runtime || self.print_man_page || self.print_completions.is_some())
    }
}
