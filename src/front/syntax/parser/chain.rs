//! The operators of an infix chain that still wait for their right operand.

use crate::front::syntax::ast::ExpressionId;
use crate::front::syntax::operator::BinaryOperator;

/// An operator at the token `at`, whose left operand begins at the token `start`.
pub struct Waiting {
    pub start: u32,
    pub left: ExpressionId,
    pub at: u32,
    pub operator: BinaryOperator,
}

/// Where a chain's operators begin on the stack, above those of the chains around it.
#[derive(Clone, Copy)]
pub struct Chain(usize);

/// Within one chain, each operator binds tighter than the one below it.
#[derive(Default)]
pub struct OperatorStack(Vec<Waiting>);

impl OperatorStack {
    pub fn begin(&self) -> Chain {
        Chain(self.0.len())
    }

    pub fn push(&mut self, waiting: Waiting) {
        self.0.push(waiting);
    }

    /// The chain's last operator, if it has at least this precedence.
    pub fn pop(&mut self, chain: Chain, precedence: u8) -> Option<Waiting> {
        let is_in_chain = self.0.len() > chain.0;
        self.0.pop_if(|last| is_in_chain && last.operator.precedence() >= precedence)
    }
}
