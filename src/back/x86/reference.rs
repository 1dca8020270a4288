//! Names for addresses that only the assembler or the linker knows.

use crate::base::graph::Block;
use crate::base::ir::Symbol;

/// Those from `Block` to `Overrun` belong to one function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    Symbol(Symbol),
    /// The dynamic linker's `__tls_get_addr`.
    ThreadLocalLookup,
    /// The C library's `__stack_chk_fail`.
    OverrunReport,
    Block(Block),
    /// The jump table that this block ends with.
    Table(Block),
    /// The floating constant with this number.
    Literal(u32),
    /// The top of a loop within one operation. It may be defined again and again, and a use means
    /// the latest.
    Repeat,
    /// Where the function goes if its stack guard has changed.
    Overrun,
    /// A line of a function's linear code that the debugging information mentions.
    Line(Symbol, u32),
    /// The start of this file's part of a section of debugging information.
    Debug(gimli::SectionId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference {
    pub label: Label,
    pub relocation: Relocation,
}

/// What is referred to in place of the label itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relocation {
    Direct,
    /// A function's stub in the procedure linkage table.
    Stub,
    /// The entry of the global offset table that holds the address.
    TableEntry,
    /// The entry that holds a thread-local object's distance from the thread pointer.
    ThreadOffsetEntry,
    /// The two entries by which `__tls_get_addr` finds a thread-local object.
    ThreadLookupEntries,
}

impl Label {
    pub const THREAD_LOCAL_LOOKUP: &str = "__tls_get_addr";
    pub const OVERRUN_REPORT: &str = "__stack_chk_fail";

    pub fn through(self, relocation: Relocation) -> Reference {
        Reference { label: self, relocation }
    }
}

impl From<Label> for Reference {
    fn from(label: Label) -> Reference {
        label.through(Relocation::Direct)
    }
}
