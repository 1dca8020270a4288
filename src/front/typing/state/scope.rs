//! What each name means at the point that the checker has reached.

use crate::base::ir::Symbol;
use crate::base::source::{Name, Span};
use crate::base::support::roomy;
use crate::front::syntax::ast::Provenance;
use crate::front::typing::tree::Local;
use crate::front::typing::types::Type;

/// The meaning of an ordinary identifier.
#[derive(Clone, Copy)]
pub enum Binding {
    Local(Local),
    /// A function or a static object.
    Global(Symbol),
    Enumerator(i64, Type),
    Typedef(Type),
    /// Its declaration had an error, so its uses draw none.
    Invalid,
}

/// The meaning of the name after `struct`, `union` or `enum`.
#[derive(Clone, Copy)]
pub struct Tag {
    pub type_: Type,
    /// Whether its `{` has been seen.
    pub is_defined: bool,
}

#[derive(Clone, Copy)]
pub struct Declared<T> {
    pub meaning: T,
    pub span: Span,
    pub provenance: Provenance,
    depth: u32,
}

/// One name space: the innermost meaning of each name, and a log of the meanings that are hidden.
pub struct Scoped<T> {
    visible: Vec<Option<Declared<T>>>,
    hidden: Vec<(Name, Option<Declared<T>>)>,
    /// For each open scope, the length of the log when it began.
    starts: Vec<usize>,
    /// That of the item being checked.
    pub provenance: Provenance,
}

impl<T: Copy> Scoped<T> {
    pub fn new() -> Scoped<T> {
        Scoped {
            visible: roomy(),
            hidden: Vec::new(),
            starts: Vec::new(),
            provenance: Provenance::Program,
        }
    }

    pub fn enter(&mut self) {
        self.starts.push(self.hidden.len());
    }

    pub fn leave(&mut self) {
        let start = self.starts.pop().expect("a scope is open");
        for (name, meaning) in self.hidden.drain(start..).rev() {
            self.visible[name.index()] = meaning;
        }
    }

    pub fn is_at_file_scope(&self) -> bool {
        self.starts.is_empty()
    }

    pub fn get(&self, name: Name) -> Option<Declared<T>> {
        *self.visible.get(name.index())?
    }

    pub fn get_in_this_scope(&self, name: Name) -> Option<Declared<T>> {
        self.get(name).filter(|declared| declared.depth as usize == self.starts.len())
    }

    pub fn declare(&mut self, name: Name, span: Span, meaning: T) {
        self.visible.resize(self.visible.len().max(name.index() + 1), None);
        let declared = Declared {
            meaning,
            span,
            provenance: self.provenance,
            depth: self.starts.len() as u32,
        };
        let previous = self.visible[name.index()].replace(declared);
        if !self.is_at_file_scope() {
            self.hidden.push((name, previous));
        }
    }

    /// What the innermost block or list of parameters has declared.
    pub fn innermost(&self) -> impl Iterator<Item = (Name, Declared<T>)> {
        let start = *self.starts.last().expect("a scope is open");
        self.hidden[start..].iter().filter_map(|&(name, _)| Some((name, self.get(name)?)))
    }

    pub fn names(&self) -> impl Iterator<Item = Name> {
        (0..self.visible.len()).map(Name::new).filter(|&name| self.get(name).is_some())
    }
}
