//! The limit on nesting. Chains of `else if`, of labels and of infix operators are flat.

use crate::base::source::{Diagnostic, Span, limits};
use crate::front::syntax::ast::{Ast, StatementId, StatementKind};
use crate::front::syntax::token::Punctuator::*;
use crate::front::syntax::token::Token;

pub fn too_deep(span: Span) -> Diagnostic {
    let message = format!("nesting is deeper than the limit of {} levels", limits::NESTING);
    Diagnostic::error(span, message)
}

/// Counts open brackets and runs of prefix operators while the tokens are read.
#[derive(Default)]
pub struct TokenDepth {
    brackets: usize,
    prefixes: usize,
}

impl TokenDepth {
    pub fn is_outside_brackets(&self) -> bool {
        self.brackets == 0
    }

    pub fn close_bracket(&mut self) {
        self.brackets = self.brackets.saturating_sub(1);
    }

    pub fn admits(&mut self, next: &Token) -> bool {
        let prefixes = std::mem::take(&mut self.prefixes);
        match next.punctuator() {
            Some(LeftParen | LeftBracket | LeftBrace) => self.brackets += 1,
            Some(RightParen | RightBracket | RightBrace) => self.close_bracket(),
            Some(Bang | Tilde | Minus | Plus | Star | Ampersand | PlusPlus | MinusMinus) => {
                self.prefixes = prefixes + 1;
            }
            _ => {}
        }
        self.brackets.max(self.prefixes) <= limits::NESTING
    }
}

/// Checks the statements from `first` on, which can nest without any braces.
pub fn check_statements(ast: &Ast, first: StatementId) -> Result<(), Diagnostic> {
    let statements = &ast.statements.raw[first.index()..];
    if statements.len() <= limits::NESTING {
        return Ok(());
    }
    let mut depths: Vec<usize> = Vec::with_capacity(statements.len());
    for statement in statements {
        let of = |child: &StatementId| depths[child.index() - first.index()];
        let depth = match &statement.kind {
            StatementKind::Block(items) => items.iter().map(of).max().unwrap_or(0),
            StatementKind::If { then, otherwise, .. } => {
                (of(then) + 1).max(otherwise.as_ref().map_or(0, of))
            }
            StatementKind::While { body, .. }
            | StatementKind::DoWhile { body, .. }
            | StatementKind::For { body, .. }
            | StatementKind::Switch { body, .. } => of(body) + 1,
            StatementKind::Labelled(_, body) => of(body),
            _ => 0,
        };
        if depth > limits::NESTING {
            return Err(too_deep(statement.span));
        }
        depths.push(depth);
    }
    Ok(())
}
