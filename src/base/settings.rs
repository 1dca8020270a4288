//! The choices that shape the generated code.

use std::ffi::OsString;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};

use crate::base::pass::Pass;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// The bare pipeline.
    O0,
    /// The passes that do not grow code.
    O1,
    O2,
}

#[derive(Clone, Debug)]
pub struct Settings {
    pub level: Level,
    /// `-Os`: of two ways, take the shorter even if it is slower.
    pub favours_size: bool,
    /// The optional passes that `-fno-PASS` turned off.
    pub disabled: Vec<Pass>,
    /// `-fwrapv`: signed overflow wraps.
    pub wraps: bool,
    /// `-fassociative-math`: a floating reduction may take its terms in any order.
    pub is_associative: bool,
    pub extensions: Extensions,
    /// Whether accesses of different types or fields are taken to be of different objects.
    pub strict_aliasing: bool,
    /// `-fPIC`: the code may go into a shared library.
    pub for_shared_library: bool,
    pub keeps_frame_pointer: bool,
    /// False under `-mno-red-zone`: nothing may be kept below the stack pointer.
    pub has_red_zone: bool,
    pub stack_protector: StackProtector,
    /// `-ffunction-sections`: each function has its own section, which the linker can drop.
    pub function_sections: bool,
    /// `-fdata-sections`: likewise for each object.
    pub data_sections: bool,
    pub library: KnownLibrary,
    /// `--cc`: gcc's conventions hold wherever they differ from minicc's own.
    pub follows_gcc: bool,
    /// `-fdebug-prefix-map` and `-ffile-prefix-map`, for every path in the debugging information.
    pub debug_prefixes: PrefixMap,
    /// How many registers to colour with, if not all that the machine has.
    pub registers: Option<usize>,
    /// `-g`: write debugging information.
    pub debug_info: bool,
    /// `-fverbose-asm`: write source lines and variable names as comments.
    pub verbose_assembly: bool,
    /// At most this many threads, or one for each processor.
    pub threads: Option<usize>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            level: Level::O2,
            favours_size: false,
            disabled: Vec::new(),
            wraps: false,
            is_associative: false,
            extensions: Extensions::default(),
            strict_aliasing: true,
            for_shared_library: false,
            keeps_frame_pointer: false,
            has_red_zone: true,
            stack_protector: StackProtector::None,
            function_sections: false,
            data_sections: false,
            library: KnownLibrary::default(),
            follows_gcc: false,
            debug_prefixes: PrefixMap::default(),
            registers: None,
            debug_info: false,
            verbose_assembly: false,
            threads: None,
        }
    }
}

impl Settings {
    /// Whether each call and each variable must stay where a debugger can see it.
    pub fn favours_debugger(&self) -> bool {
        self.debug_info && self.level == Level::O0
    }

    pub fn runs(&self, pass: Pass) -> bool {
        pass.least_level() <= self.level as u8
            && !self.disabled.contains(&pass)
            && !(self.favours_size && pass == Pass::Divide)
    }
}

/// What the processor is taken to have beyond baseline x86-64.
#[derive(Clone, Copy, Debug, Default)]
pub struct Extensions {
    pub has_sse41: bool,
    pub has_popcnt: bool,
    pub has_lzcnt: bool,
    pub has_bmi2: bool,
}

/// Which functions check, before they return, that nothing has overrun their frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StackProtector {
    None,
    /// `-fstack-protector-explicit`: those with the attribute `stack_protect`.
    Explicit,
    /// `-fstack-protector`: also those that call `alloca` or have a `char` array of 8 bytes or more.
    Plain,
    /// `-fstack-protector-strong`: also those with any array, or a local whose address is taken.
    Strong,
    /// `-fstack-protector-all`.
    All,
}

/// The names that may be taken for the C library's functions, with their standard meaning.
#[derive(Clone, Debug, Default)]
pub struct KnownLibrary {
    /// `-fno-builtin` or `-ffreestanding`.
    pub excludes_all: bool,
    /// Each `-fno-builtin-NAME`.
    pub excluded: Vec<String>,
}

impl KnownLibrary {
    pub fn assumes(&self, name: &str) -> bool {
        !self.excludes_all && !self.excluded.iter().any(|excluded| excluded == name)
    }
}

/// Rewrites the start of paths, so that the output does not depend on where it was built.
#[derive(Clone, Debug, Default)]
pub struct PrefixMap(Vec<(String, String)>);

impl PrefixMap {
    pub fn add(&mut self, old: &str, new: &str) {
        self.0.push((old.to_owned(), new.to_owned()));
    }

    /// As in gcc, the last prefix that matches wins, and it may end inside a name.
    pub fn apply(&self, path: &Path) -> PathBuf {
        let rewritten = self.0.iter().rev().find_map(|(old, new)| {
            let rest = path.as_os_str().as_bytes().strip_prefix(old.as_bytes())?;
            Some(OsString::from_vec([new.as_bytes(), rest].concat()))
        });
        rewritten.map_or_else(|| path.to_owned(), PathBuf::from)
    }
}
