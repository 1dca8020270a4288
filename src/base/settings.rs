//! The choices that shape the generated code.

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
    /// The optional passes that `-fno-PASS` turned off.
    pub disabled: Vec<Pass>,
    /// `-fwrapv`: signed overflow wraps.
    pub wraps: bool,
    /// Whether accesses of different types or fields are taken to be of different objects.
    pub strict_aliasing: bool,
    /// `-fPIC`: the code may go into a shared library.
    pub for_shared_library: bool,
    pub keeps_frame_pointer: bool,
    /// How many registers to colour with, if not all that the machine has.
    pub registers: Option<usize>,
    /// `-g`: write line tables.
    pub line_tables: bool,
    /// `-fverbose-asm`: write source lines and variable names as comments.
    pub verbose_assembly: bool,
    /// At most this many threads, or one for each processor.
    pub threads: Option<usize>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            level: Level::O2,
            disabled: Vec::new(),
            wraps: false,
            strict_aliasing: true,
            for_shared_library: false,
            keeps_frame_pointer: false,
            registers: None,
            line_tables: false,
            verbose_assembly: false,
            threads: None,
        }
    }
}

impl Settings {
    pub fn runs(&self, pass: Pass) -> bool {
        pass.least_level() <= self.level as u8 && !self.disabled.contains(&pass)
    }
}
