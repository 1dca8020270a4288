//! Recognizes the call of a builtin, checks it against the prototype, and hands it to its family.

use super::site::Site;
use super::{atomics, bits, floating, library, overflow, queries, stack, vectors};
use crate::base::ir::Intrinsic;
use crate::base::source::{Name, Span};
use crate::front::builtins::{self, Builtin, Definition};
use crate::front::syntax::ast;
use crate::front::typing::library::prototypes::{self, ANY};
use crate::front::typing::operations::builder::Builder;
use crate::front::typing::operations::values::check_value;
use crate::front::typing::operations::{arguments, calls};
use crate::front::typing::state::{Binding, Checked, Context, Operand, Reach};
use crate::front::typing::tree::{ExpressionId, ExpressionKind, StatementKind};
use crate::front::typing::types::{Arity, Signature, Type};
use crate::front::typing::warnings;

/// Checks any call: of a builtin here, and else as that of a function.
pub fn call(
    cx: &mut Context,
    callee: ast::ExpressionId,
    written: &[ast::ExpressionId],
    span: Span,
) -> Checked<Operand> {
    if let ast::ExpressionKind::Name(name) = cx.ast.expressions[callee].kind
        && let Some(definition) = recognize(cx, name)
    {
        let signature = prototypes::signature(cx, definition);
        let site = Site { name, span, signature, arguments: Vec::new() };
        return check(cx, definition.builtin, site, written);
    }
    let (callee, name) = calls::callee(cx, callee);
    let arguments = arguments::check(cx, callee, written);
    warnings::formats::call(cx, callee?, written, &arguments);
    calls::apply(cx, callee?, name, &arguments, span).map(Operand::Value)
}

fn recognize(cx: &mut Context, name: Name) -> Option<Definition> {
    let (spelling, binding) = (cx.spelling(name), cx.bindings.get(name));
    let named = builtins::find(spelling);
    let definition = named.or_else(|| builtins::replacing(spelling))?;
    if cx.is_strict() || cx.globals.defined_functions.contains(&name) {
        return None;
    }
    // `alloca` is in no library, so it is always the builtin.
    let is_builtin_only = named.is_some() || definition.builtin == Builtin::Allocate;
    let is_meant = match binding.map(|declared| declared.meaning) {
        None => is_builtin_only,
        Some(Binding::Global(symbol)) => {
            let (entity, label) = (&cx.globals.entities[symbol], &cx.globals.symbols[symbol].label);
            let is_from_outside = entity.reach == Reach::Program && **label == *spelling;
            let declared = cx.types.signature(entity.type_).filter(|_| is_from_outside)?.clone();
            is_builtin_only
                || cx.language.library.assumes(spelling) && agrees(cx, &declared, definition)
        }
        Some(_) => false,
    };
    is_meant.then_some(definition)
}

/// Whether the program has declared a function as the library has it.
fn agrees(cx: &mut Context, declared: &Signature, definition: Definition) -> bool {
    let known = prototypes::signature(cx, definition);
    let is_generic = known.parameters.contains(&ANY) && declared.parameters.len() == 1;
    *declared == known || is_generic && declared.result == known.result
}

fn check(
    cx: &mut Context,
    builtin: Builtin,
    mut site: Site,
    written: &[ast::ExpressionId],
) -> Checked<Operand> {
    check_count(cx, &site, written.len())?;
    let written = match builtin {
        Builtin::Query(query) => return queries::answer(cx, query, &site, written),
        Builtin::Library => return library::check_call(cx, &site, written).map(Operand::Value),
        // The name of the last parameter may follow, and is of no use.
        Builtin::StartVariadic => {
            for &ignored in &written[1..] {
                cx.unevaluated(|cx| (cx.check_expression)(cx, ignored))?;
            }
            &written[..1]
        }
        _ => written,
    };
    check_arguments(cx, builtin, &mut site, written)?;
    let mut build = Builder::new(cx, site.span);
    let mut result = lower(&mut build, builtin, &site)?;
    if site.signature.result != ANY {
        result = build.convert(result, site.signature.result);
    }
    Ok(Operand::Value(build.finish(result)))
}

fn check_count(cx: &mut Context, site: &Site, given: usize) -> Checked<()> {
    let (wanted, is_variadic) =
        (site.signature.parameters.len(), site.signature.arity == Arity::Variadic);
    if given == wanted || given > wanted && is_variadic {
        return Ok(());
    }
    let what = format!("`{}`", cx.spelling(site.name));
    Err(cx.error(site.span, calls::wrong_count(&what, &site.signature, given)))
}

fn check_arguments(
    cx: &mut Context,
    builtin: Builtin,
    site: &mut Site,
    written: &[ast::ExpressionId],
) -> Checked<()> {
    let values: Vec<_> = written.iter().map(|&argument| check_value(cx, argument)).collect();
    site.arguments = values.into_iter().collect::<Checked<_>>()?;
    for (index, &parameter) in site.signature.parameters.iter().enumerate() {
        let parameter = match builtin {
            Builtin::Bits(_) => bits::operand_type(cx, parameter, site.arguments[index]),
            _ => parameter,
        };
        if parameter != ANY {
            site.arguments[index] = site.coerce(cx, index, parameter)?;
        }
    }
    Ok(())
}

fn lower(build: &mut Builder, builtin: Builtin, site: &Site) -> Checked<ExpressionId> {
    Ok(match builtin {
        Builtin::Bits(operation) => bits::lower(build, operation, site.arguments[0]),
        Builtin::Overflow(operator) => overflow::compute(build, operator, site)?,
        Builtin::OverflowTest(operator) => overflow::test(build, operator, site)?,
        Builtin::Float(operation) => floating::lower(build, operation, site)?,
        Builtin::Atomic(operation) => atomics::lower(build, operation, site)?,
        Builtin::Vector(builtin) => vectors::lower(build, builtin, site)?,
        Builtin::Fortified => library::fortified(build, site)?,
        Builtin::SetJump => library::set_jump(build, site)?,
        Builtin::LongJump => library::long_jump(build, site)?,
        Builtin::StartVariadic => stack::start_variadic(build, site)?,
        Builtin::CopyVariadic => stack::copy_variadic(build, site),
        Builtin::Allocate => stack::allocate(build, site)?,
        Builtin::FrameAddress => stack::frame_address(build, site)?,
        Builtin::ReturnAddress => stack::return_address(build, site)?,
        Builtin::Expect => {
            let value = first(build, site);
            build.constant(site.arguments[1]).map_or(value, |likely| {
                build.node(ExpressionKind::Expect(value, !likely.is_zero()), Type::LONG)
            })
        }
        Builtin::First => first(build, site),
        Builtin::Prefetch => {
            let address = first(build, site);
            build.intrinsic(Intrinsic::Prefetch, &[address], Type::VOID)
        }
        Builtin::Trap => {
            let trap = build.intrinsic(Intrinsic::Trap, &[], Type::VOID);
            build.run(trap);
            unreachable(build)
        }
        Builtin::Unreachable => unreachable(build),
        Builtin::Query(_) | Builtin::Library => unreachable!("these check their own arguments"),
    })
}

fn first(build: &mut Builder, site: &Site) -> ExpressionId {
    site.arguments[1..].iter().for_each(|&hint| build.run(hint));
    site.arguments[0]
}

fn unreachable(build: &mut Builder) -> ExpressionId {
    let statement = build.cx.body.statement(StatementKind::Unreachable, build.span);
    build.node(ExpressionKind::After(statement, None), Type::VOID)
}
