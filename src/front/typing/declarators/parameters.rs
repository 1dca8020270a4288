//! What a function's list of parameters declares.

use super::specifiers::allow_implicit_int;
use crate::base::source::{Diagnostic, Name, Span};
use crate::front::language::Standard;
use crate::front::syntax::ast::{Identifier, Typed};
use crate::front::syntax::library::header_help;
use crate::front::typing::state::{Binding, Checked, Context, Declared, Tag};
use crate::front::typing::types::{Arity, Type};

#[derive(Default)]
pub struct Parameters {
    pub list: Vec<Parameter>,
    tags: Vec<(Name, Declared<Tag>)>,
    enumerators: Vec<(Name, Declared<Binding>)>,
}

impl Parameters {
    /// Gathers the parameters that `declare` checks, in a scope of their own.
    pub fn gather(
        cx: &mut Context,
        declare: impl FnOnce(&mut Context) -> Vec<Parameter>,
    ) -> Parameters {
        let mark = cx.body.mark();
        let is_enumerator = |(_, declared): &(Name, Declared<Binding>)| {
            matches!(declared.meaning, Binding::Enumerator(..))
        };
        let parameters = cx.scoped(|cx| Parameters {
            list: declare(cx),
            tags: cx.tags.innermost().collect(),
            enumerators: cx.bindings.innermost().filter(is_enumerator).collect(),
        });
        cx.body.rewind(mark);
        parameters
    }

    /// The tags and constants that the parameters' types declare are in scope in the body too.
    pub fn declare_types(&self, cx: &mut Context) {
        for (name, tag) in &self.tags {
            cx.tags.declare(*name, tag.span, tag.meaning);
        }
        for (name, enumerator) in &self.enumerators {
            cx.bindings.declare(*name, enumerator.span, enumerator.meaning);
        }
    }
}

#[derive(Clone, Copy)]
pub struct Parameter {
    pub name: Option<Identifier>,
    /// With its qualifiers, and a pointer in place of an array or a function.
    pub type_: Type,
    pub is_register: bool,
    /// Whether it is written as an array.
    pub is_array: bool,
    /// Its declaration, if that has lengths which the function must evaluate when it starts.
    pub variable: Option<Typed>,
    pub span: Span,
}

/// What `()` says of a function's parameters.
pub fn arity_of_empty_list(cx: &Context, is_defined: bool) -> Arity {
    let is_empty = match cx.language.standard {
        Standard::C89 => false,
        Standard::C23 => is_defined || cx.language.follows_gcc,
        _ => is_defined && !cx.is_lenient(),
    };
    if is_empty { Arity::Fixed } else { Arity::Unknown }
}

/// A lone name among parameters is more often a type whose header is missing than old C.
pub fn allow_untyped_parameter(
    cx: &mut Context,
    Identifier { name, span }: Identifier,
) -> Checked<()> {
    let spelling = cx.spelling(name);
    match header_help(spelling).filter(|_| spelling.ends_with("_t")) {
        Some(help) => {
            let error = Diagnostic::error(span, format!("unknown type name `{spelling}`"));
            Err(cx.report(error.with_help(help)))
        }
        None => allow_implicit_int(cx, span, &format!("parameter `{spelling}` has no type")),
    }
}
