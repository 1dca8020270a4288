//! What a debugger is told of the program's declarations. It is gathered only under `-g`.

use std::collections::BTreeMap;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::types::{Enumeration, Local, Type, Types};
use crate::base::ir::Symbol;
use crate::base::source::{Name, Position, Span};
use crate::base::support::index_type;

#[derive(Default)]
pub struct DebugInfo {
    pub types: Types,
    /// The functions and static objects that the source names.
    pub symbols: FxHashMap<Symbol, Declaration>,
    /// The objects that are declared outside functions, and are used or defined.
    pub globals: Vec<Symbol>,
    pub functions: FxHashMap<Symbol, FunctionInfo>,
    pub enumerations: BTreeMap<Enumeration, EnumerationInfo>,
    /// For each name that is declared with a typedef, that typedef. Types themselves forget it.
    pub typedefs: FxHashMap<(Name, Position), Declaration>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Declaration {
    pub name: Option<Name>,
    pub position: Position,
    pub type_: Type,
}

pub struct EnumerationInfo {
    pub declaration: Declaration,
    pub constants: Vec<(Name, i64)>,
}

pub struct FunctionInfo {
    pub parameters: Vec<Parameter>,
    /// In the order in which they open. The first is the function's body.
    pub scopes: IndexVec<ScopeId, Scope>,
}

pub struct Parameter {
    pub local: Local,
    pub declaration: Declaration,
    /// The type of its argument, which differs in an old-style definition and for a wide `argc`.
    pub passed_as: Type,
    /// The end of the first expression that may change it.
    pub first_change: Option<Position>,
}

index_type!(pub ScopeId);

pub struct Scope {
    pub span: Span,
    pub parent: Option<ScopeId>,
    pub variables: Vec<Variable>,
}

#[derive(Clone, Copy)]
pub enum Variable {
    Local(Local, Declaration),
    /// A variable-length array, which the local points to.
    Indirect(Local, Declaration),
    Static(Symbol),
}

impl DebugInfo {
    /// The typedef that a declaration starts with.
    pub fn typedef_in(&self, declaration: Declaration) -> Option<Declaration> {
        self.typedefs.get(&(declaration.name?, declaration.position)).copied()
    }
}

impl FunctionInfo {
    pub const BODY: ScopeId = ScopeId::from_raw_unchecked(0);

    /// The scopes that a position is in, the innermost first.
    pub fn scopes_around(&self, position: Position) -> impl Iterator<Item = ScopeId> {
        let opened = self.scopes.raw.partition_point(|scope| scope.span.start <= position);
        let last = opened.checked_sub(1).map(ScopeId::new);
        std::iter::successors(last, |&scope| self.scopes[scope].parent)
            .skip_while(move |&scope| self.scopes[scope].span.end <= position)
    }
}
