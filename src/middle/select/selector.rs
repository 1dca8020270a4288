//! The state of the walk over one typed function.

use index_vec::IndexVec;

use super::arithmetic::Arithmetic;
use super::homes::Home;
use super::layout::Layout;
use super::nodes::{Label, Node, Nodes, Statement, Variable};
use super::passing::Returning;
use super::real::Numbers;
use super::tiles;
use crate::base::settings::{Level, Settings};
use crate::base::source::Position;
use crate::front::typing::tree::{self as typed, ExpressionId, Local};
use crate::front::typing::types::Type;

pub struct Selector<'a> {
    pub program: &'a typed::Program,
    pub function: &'a typed::Function,
    pub settings: &'a Settings,
    pub arithmetic: Arithmetic<'a>,
    pub homes: IndexVec<Local, Home>,
    pub nodes: Nodes,
    /// The statements so far of the function, or of the statement expression at hand.
    pub body: Vec<(Statement, Position)>,
    pub label_count: usize,
    pub exits: Exits,
    pub returning: Returning,
    /// Points to where the result goes, if it goes in memory.
    pub result_pointer: Option<Variable>,
    /// The one switch that all computed `goto`s share, and the variable that it tests.
    pub dispatch: Option<(Label, Variable)>,
}

/// Where `break` and `continue` go.
#[derive(Clone, Copy, Default)]
pub struct Exits {
    pub after: Option<Label>,
    pub again: Option<Label>,
}

impl<'a> Selector<'a> {
    pub fn layout(&self) -> Layout<'a> {
        self.arithmetic.layout
    }

    pub fn numbers(&mut self) -> Numbers<'a, '_> {
        Numbers { arithmetic: self.arithmetic, nodes: &mut self.nodes }
    }

    pub fn type_of(&self, expression: ExpressionId) -> Type {
        self.function.expressions[expression].type_
    }

    pub fn labels<const COUNT: usize>(&mut self) -> [Label; COUNT] {
        self.label_count += COUNT;
        std::array::from_fn(|index| Label::new(self.label_count - COUNT + index))
    }

    /// Makes one tree of the steps that `build` takes, and of the value that it gives.
    pub fn in_steps(&mut self, build: impl FnOnce(&mut Self) -> Node) -> Node {
        let start = self.nodes.open();
        let value = build(self);
        self.nodes.close(start, value)
    }

    pub fn push(&mut self, statement: Statement) {
        let position = self.nodes.position;
        // The optimizer sees more in plain arithmetic, and lays the same tiles when it is done.
        if self.settings.level == Level::O0 {
            statement.roots().iter().for_each(|&root| tiles::cover(&mut self.nodes, root));
            self.nodes.position = position;
        }
        self.body.push((statement, position));
    }
}
