//! Macro definitions, and the table of those in force.

use std::rc::Rc;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::base::source::{Name, Position, Span};
use crate::base::support::roomy;
use crate::front::syntax::lexeme::{Lexeme, Spacing};

#[derive(Clone)]
pub enum Macro {
    /// Shared, because a directive among a macro's arguments may undefine it while it is in use.
    Defined(Rc<Definition>),
    /// Defined by a system header, with its name at this place. Most of those are never used, so
    /// the rest of the line is read only when it is needed.
    Unread(Position),
    Dynamic(Dynamic),
    Query(Query),
    /// `_Pragma` or `__has_include`: defined as far as `#ifdef` can tell, but never replaced.
    Operator,
}

/// A macro whose value depends on where it is used.
#[derive(Clone, Copy)]
pub enum Dynamic {
    File,
    FileName,
    BaseFile,
    IncludeLevel,
    Line,
    Counter,
    Date,
    Time,
}

/// `__has_builtin`, `__has_attribute` or `__has_c_attribute`.
#[derive(Clone, Copy)]
pub enum Query {
    Builtin,
    Attribute,
    StandardAttribute,
}

pub struct Definition {
    /// The name in the `#define`.
    pub span: Span,
    /// `None` for a macro without parentheses.
    pub parameters: Option<Parameters>,
    pub body: Vec<Part>,
    /// The text after the name: a macro may be defined again, but only in the same words.
    pub text: Box<[u8]>,
    /// Whether a system header made it.
    pub is_system: bool,
}

#[derive(Clone, Copy)]
pub struct Parameters {
    /// The variadic one included.
    pub count: usize,
    pub variadic: bool,
}

/// One element of a macro's body.
pub struct Part {
    pub operand: Operand,
    pub spacing: Spacing,
    /// `#` comes before it.
    pub stringized: bool,
    /// `##` comes after it.
    pub pasted: bool,
}

pub enum Operand {
    /// Without its spacing, which is the part's.
    Lexeme(Lexeme),
    Parameter(usize),
    /// `__VA_OPT__(...)`.
    Optional(Vec<Part>),
}

pub struct Macros {
    slots: IndexVec<Name, Slot>,
    /// What `#pragma push_macro` has saved of each name, latest last.
    saved: FxHashMap<Name, Vec<Option<Macro>>>,
}

#[derive(Clone, Default)]
struct Slot {
    meaning: Option<Macro>,
    expanding: bool,
}

impl Default for Macros {
    fn default() -> Macros {
        Macros { slots: roomy(), saved: FxHashMap::default() }
    }
}

impl Macros {
    #[inline]
    pub fn get(&self, name: Name) -> Option<&Macro> {
        self.slots.get(name)?.meaning.as_ref()
    }

    pub fn set(&mut self, name: Name, meaning: Option<Macro>) {
        if self.slots.len() <= name.index() {
            self.slots.resize(name.index() + 1, Slot::default());
        }
        self.slots[name].meaning = meaning;
    }

    /// Every name that is or has been a macro's, and some others.
    pub fn names(&self) -> impl Iterator<Item = Name> + use<> {
        (0..self.slots.len()).map(Name::new)
    }

    pub fn push(&mut self, name: Name) {
        let meaning = self.get(name).cloned();
        self.saved.entry(name).or_default().push(meaning);
    }

    /// Does nothing if nothing is saved.
    pub fn pop(&mut self, name: Name) {
        if let Some(meaning) = self.saved.get_mut(&name).and_then(Vec::pop) {
            self.set(name, meaning);
        }
    }

    /// Whether this macro's replacement is being rescanned, during which its name does not expand.
    pub fn is_expanding(&self, name: Name) -> bool {
        self.slots.get(name).is_some_and(|slot| slot.expanding)
    }

    pub fn set_expanding(&mut self, name: Name, expanding: bool) {
        self.slots[name].expanding = expanding;
    }
}
