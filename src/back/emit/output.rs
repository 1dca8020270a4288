//! Collects a function's statements.

use crate::back::assembly::{Section, Statement, Unwind};
use crate::back::x86::Register;
use crate::back::x86::instruction::{Instruction, Sink};
use crate::base::source::Position;

pub struct Output {
    pub statements: Vec<Statement>,
    /// Where the next instructions come from.
    pub position: Position,
}

impl Output {
    pub fn add(&mut self, statement: Statement) {
        self.statements.push(statement);
    }

    pub fn unwind(&mut self, unwind: Unwind) {
        self.add(Statement::Unwind(unwind));
    }

    /// Puts statements in another section, and goes back to `.text`.
    pub fn aside(&mut self, section: Section, statements: impl IntoIterator<Item = Statement>) {
        self.add(Statement::Section(section));
        self.statements.extend(statements);
        self.add(Statement::Section(Section::TEXT));
    }
}

impl Sink<Register> for Output {
    #[inline]
    fn push(&mut self, instruction: Instruction<Register>) {
        self.add(Statement::Instruction(instruction, self.position));
    }
}
