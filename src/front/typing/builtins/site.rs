//! One call of a builtin, and the complaints about its arguments.

use crate::base::source::{Name, Span};
use crate::front::typing::operations::assignment::{Destination, coerce};
use crate::front::typing::operations::constant;
use crate::front::typing::state::{Checked, Context, Reported};
use crate::front::typing::tree::ExpressionId;
use crate::front::typing::types::{Signature, Type};

pub struct Site {
    pub name: Name,
    pub span: Span,
    pub signature: Signature,
    /// Converted as the prototype says.
    pub arguments: Vec<ExpressionId>,
}

impl Site {
    /// "argument 2 of `name`", for the argument at index 1.
    pub fn describe(&self, cx: &Context, index: usize) -> String {
        format!("argument {} of `{}`", index + 1, cx.spelling(self.name))
    }

    pub fn mismatch(&self, cx: &mut Context, index: usize, wanted: &str) -> Reported {
        let argument = self.arguments[index];
        let found = cx.quote(cx.body.type_of(argument));
        let message = format!("{} must be {wanted}, not {found}", self.describe(cx, index));
        cx.error(cx.body.span_of(argument), message)
    }

    pub fn coerce(&self, cx: &mut Context, index: usize, type_: Type) -> Checked<ExpressionId> {
        let destination = Destination::Argument { position: index + 1, callee: Some(self.name) };
        coerce(cx, self.arguments[index], type_, destination)
    }

    /// An argument that must be an integer constant of the kind that `wanted` describes.
    pub fn constant(
        &self,
        cx: &mut Context,
        index: usize,
        wanted: &str,
        is_allowed: impl Fn(i128) -> bool,
    ) -> Checked<i128> {
        let argument = self.arguments[index];
        constant::integer(cx, argument).ok().filter(|&value| is_allowed(value)).ok_or_else(|| {
            let message = format!("{} must be {wanted}", self.describe(cx, index));
            cx.error(cx.body.span_of(argument), message)
        })
    }
}
