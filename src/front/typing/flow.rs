//! Finds whether control can run off the end of a function, or leave it at all.

use super::operations::constant::truth;
use super::state::Context;
use super::tree::{ExpressionId, ExpressionKind, StatementId, StatementKind};
use crate::base::ir::{Intrinsic, Symbol};
use crate::base::support::with_stack;

pub struct Exits {
    pub runs_off_the_end: bool,
    pub has_return: bool,
}

pub fn exits(cx: &Context, body: StatementId) -> Exits {
    let mut flow = Flow { cx, has_return: false, has_break: false, has_continue: false };
    let runs_off_the_end = flow.passes(body, true);
    Exits { runs_off_the_end, has_return: flow.has_return }
}

/// Each flag tells that such a statement can be reached.
struct Flow<'a> {
    cx: &'a Context<'a>,
    has_return: bool,
    has_break: bool,
    has_continue: bool,
}

impl Flow<'_> {
    /// Whether control can come out at the end of a statement. Every label counts as reached.
    fn passes(&mut self, id: StatementId, reached: bool) -> bool {
        let seen = match self.cx.body.statements[id].kind {
            StatementKind::Evaluate(value) => return self.completes(value, reached),
            StatementKind::Initialize(_) => return reached,
            StatementKind::Goto(_)
            | StatementKind::ComputedGoto(_)
            | StatementKind::Unreachable => return false,
            StatementKind::Return(_) => &mut self.has_return,
            StatementKind::Break => &mut self.has_break,
            StatementKind::Continue => &mut self.has_continue,
            ref compound => return with_stack(|| self.passes_compound(compound, reached)),
        };
        *seen |= reached;
        false
    }

    fn passes_compound(&mut self, kind: &StatementKind, reached: bool) -> bool {
        match *kind {
            StatementKind::Block(ref items) => {
                items.iter().fold(reached, |reached, &item| self.passes(item, reached))
            }
            StatementKind::Labelled(_, body) => self.passes(body, true),
            StatementKind::If { condition, then, otherwise } => {
                let truth = truth(self.cx, condition);
                let skips = reached && truth != Some(true);
                self.passes(then, reached && truth != Some(false))
                    | otherwise.map_or(skips, |otherwise| self.passes(otherwise, skips))
            }
            StatementKind::While { condition, body, .. } => {
                let (repeats, breaks) = self.loop_body(body, reached);
                let can_fail =
                    condition.is_some_and(|condition| truth(self.cx, condition) != Some(true));
                breaks || (reached || repeats) && can_fail
            }
            StatementKind::DoWhile { body, condition } => {
                let (repeats, breaks) = self.loop_body(body, reached);
                breaks || repeats && truth(self.cx, condition) != Some(true)
            }
            StatementKind::Switch(ref switch) => {
                let outer = std::mem::take(&mut self.has_break);
                let passes = self.passes(switch.body, false);
                std::mem::replace(&mut self.has_break, outer)
                    || passes
                    || reached && switch.default.is_none()
            }
            _ => unreachable!("simple statements are followed by the caller"),
        }
    }

    /// Whether control can go on to the loop's test, and whether it can break out.
    fn loop_body(&mut self, body: StatementId, reached: bool) -> (bool, bool) {
        let outer = (std::mem::take(&mut self.has_continue), std::mem::take(&mut self.has_break));
        let passes = self.passes(body, reached);
        let inner = (passes || self.has_continue, self.has_break);
        (self.has_continue, self.has_break) = outer;
        inner
    }

    /// Whether control can come out of an expression. It cannot from `assert(0)`.
    fn completes(&mut self, id: ExpressionId, reached: bool) -> bool {
        let cx = self.cx;
        let may_be = |condition, value: bool| truth(cx, condition) != Some(!value);
        with_stack(|| match cx.body.expressions[id].kind {
            ExpressionKind::Call(ref call) => {
                let never_returns = |callee: Symbol| {
                    cx.globals.symbols[callee].never_returns()
                        || cx.globals.entities[callee].is_endless
                };
                reached && !cx.body.direct_callee(call.callee).is_some_and(never_returns)
            }
            ExpressionKind::Intrinsic(ref call) => reached && call.intrinsic != Intrinsic::Trap,
            ExpressionKind::Convert(operand) | ExpressionKind::Assign(_, operand) => {
                self.completes(operand, reached)
            }
            ExpressionKind::Comma(first, second) => {
                let reached = self.completes(first, reached);
                self.completes(second, reached)
            }
            ExpressionKind::And(left, right) => {
                self.completes(right, reached) || reached && may_be(left, false)
            }
            ExpressionKind::Or(left, right) => {
                self.completes(right, reached) || reached && may_be(left, true)
            }
            ExpressionKind::Conditional { condition, then, otherwise } => {
                self.completes(then, reached && may_be(condition, true))
                    | self.completes(otherwise, reached && may_be(condition, false))
            }
            ExpressionKind::After(statement, value) => {
                let reached = self.passes(statement, reached);
                value.map_or(reached, |value| self.completes(value, reached))
            }
            _ => reached,
        })
    }
}
