//! Where jumps can go in the current function, and what they cross on their way.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::base::source::{Name, Span};
use crate::base::support::index_type;
use crate::front::syntax::ast;
use crate::front::typing::tree::{Label, StatementId};
use crate::front::typing::types::Type;

index_type!(pub GuardId);

/// The guards that enclose a point of the function, given by the innermost.
pub type Enclosure = Option<GuardId>;

#[derive(Default)]
pub struct Control {
    /// The expression that gives the innermost statement expression its value.
    pub yielded: Option<ast::ExpressionId>,
    /// The function's result, and `None` outside functions.
    pub result: Option<Type>,
    /// Whether code was dropped that may have held a label, a loop or a switch.
    pub is_damaged: bool,
    pub labels: IndexVec<Label, LabelState>,
    pub labels_by_name: FxHashMap<Name, Label>,
    /// In a nested function, the names of the labels of the functions around it.
    pub outer_labels: Vec<Name>,
    pub computed_targets: Vec<Label>,
    /// A `goto` may come before its label, so each is completed at the function's end.
    pub gotos: Vec<Goto>,
    pub guards: IndexVec<GuardId, Guard>,
    pub enclosure: Enclosure,
    /// Where `break` and `continue` arrive, if they can be used.
    pub break_to: Option<Enclosure>,
    pub continue_to: Option<Enclosure>,
    pub switches: Vec<OpenSwitch>,
}

#[derive(Default)]
pub struct LabelState {
    /// Its name and its first mention, unless the compiler made it.
    pub written: Option<(Name, Span)>,
    pub definition: Option<(Span, Enclosure)>,
    /// Its number among the computed targets, from one.
    pub address: Option<i64>,
}

pub struct Goto {
    pub statement: StatementId,
    pub label: Label,
    pub from: Enclosure,
}

/// A stretch of code, up to the end of a scope, that no jump may enter from outside.
pub struct Guard {
    pub outer: Enclosure,
    /// How many guards enclose it, itself included.
    pub depth: u32,
    pub reason: Reason,
    pub span: Span,
    /// What runs on every way out. All those ways share this one statement.
    pub on_exit: Option<StatementId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reason {
    /// A name whose type holds a variable length.
    VariableLength(Name),
    Cleanup(Name),
    StatementExpression,
}

pub struct OpenSwitch {
    /// `None` after an error in the controlling expression.
    pub type_: Option<Type>,
    pub enclosure: Enclosure,
    pub cases: Vec<Case>,
    pub default: Option<(Label, Span)>,
}

/// The values from `first` to `last`, both included.
#[derive(Clone, Copy)]
pub struct Case {
    pub first: i128,
    pub last: i128,
    pub label: Label,
    pub span: Span,
}

impl Control {
    pub fn new_label(&mut self) -> Label {
        self.labels.push(LabelState::default())
    }

    pub fn depth(&self, enclosure: Enclosure) -> u32 {
        enclosure.map_or(0, |guard| self.guards[guard].depth)
    }

    /// The guards around a point, from the innermost outwards.
    pub fn around(&self, enclosure: Enclosure) -> impl Iterator<Item = (GuardId, &Guard)> {
        std::iter::successors(enclosure, |&guard| self.guards[guard].outer)
            .map(|guard| (guard, &self.guards[guard]))
    }
}
