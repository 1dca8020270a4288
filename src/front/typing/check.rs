//! Checks a whole file.

use super::declarators::specifiers::Specified;
use super::functions::{self, Head};
use super::library::wide_int;
use super::state::{Body, Context, Evaluation, Globals, Reach, Scoped, State};
use super::tree::{Function, Program};
use super::types::{Type, Types};
use super::{capacity, declarations, expressions, linkage};
use crate::base::ir::Symbol;
use crate::base::source::{Diagnostic, Diagnostics, Name, Names, nearest};
use crate::front::language::Language;
use crate::front::syntax::ast::{self, Ast, ItemKind};

/// Gives the typed tree, unless there has been an error, here or in an earlier stage.
pub fn check(
    ast: &Ast,
    language: &Language,
    names: &Names,
    diagnostics: &mut Diagnostics,
) -> Option<Program> {
    let dialect = language.dialect;
    let mut cx = Context {
        ast,
        names,
        dialect,
        language,
        diagnostics,
        error_count: 0,
        types: Types::new(language),
        bindings: Scoped::new(),
        tags: Scoped::new(),
        globals: Globals {
            defined_functions: defined_functions(ast).collect(),
            long_twins: wide_int::available_twins(ast, names),
            ..Globals::default()
        },
        body: Body::default(),
        function_name: None,
        undeclared: Default::default(),
        constexpr_objects: Default::default(),
        support_functions: Default::default(),
        evaluation: Evaluation::Live,
        check_expression: expressions::check,
    };
    let mut functions = items(&mut cx);
    for (target, adapter) in std::mem::take(&mut cx.globals.adapters) {
        functions.push(wide_int::adapter_function(&mut cx, target, adapter));
    }
    if cx.is_strict() {
        require_main(&mut cx);
    }
    linkage::settle(&mut cx);
    capacity::check_static_data(&mut cx);
    if dialect.has_wide_int() {
        wide_int::link_to_long_twins(&mut cx);
    }
    let helpers = linkage::helpers(&mut cx);
    let program = Program {
        types: cx.types,
        symbols: cx.globals.symbols,
        functions,
        helpers,
        assembly: Vec::new(),
    };
    (!cx.diagnostics.has_errors()).then_some(program)
}

/// The functions to which the user gives a body.
fn defined_functions(ast: &Ast) -> impl Iterator<Item = Name> {
    ast.items.iter().filter_map(|item| match &item.kind {
        ItemKind::Function(function) if !item.is_built_in => {
            Some(ast.declarators[function.head.declarator].name?.name)
        }
        _ => None,
    })
}

fn items(cx: &mut Context) -> Vec<Function> {
    let (mut functions, mut built_in) = (Vec::new(), Vec::new());
    for item in &cx.ast.items {
        match &item.kind {
            _ if cx.diagnostics.should_stop() => break,
            ItemKind::Function(written) => {
                let Ok(head) = functions::head(cx, written) else { continue };
                if item.is_built_in {
                    built_in
                        .extend(declare_built_in(cx, &head).map(|symbol| (symbol, head, written)));
                } else {
                    functions.extend(functions::define(cx, &head, written));
                }
            }
            ItemKind::Declaration(declaration) => {
                declarations::check(cx, *declaration, &mut Vec::new())
            }
            ItemKind::Assembly(_) => todo!("syntax"),
            ItemKind::Empty => {}
        }
    }
    functions.extend(define_built_in(cx, built_in));
    functions
}

/// A function with a body in a built-in header is at first only declared, as the library's would
/// be, so that the file may declare it too. Returns its symbol unless the file also defines it.
fn declare_built_in(cx: &mut Context, head: &Head) -> Option<Symbol> {
    let specified = Specified { storage: None, ..head.specified };
    let symbol =
        linkage::declare(cx, head.identifier, head.type_, &specified, State::Declared).ok()?;
    cx.globals.defined_functions.insert(head.identifier.name).then_some(symbol)
}

/// Only those that are used get their bodies. One may use an earlier one.
fn define_built_in(
    cx: &mut Context,
    candidates: Vec<(Symbol, Head, &ast::Function)>,
) -> Vec<Function> {
    let mut functions = Vec::new();
    for (symbol, head, written) in candidates.into_iter().rev() {
        if cx.globals.entities[symbol].is_used {
            cx.globals.entities[symbol].reach = Reach::File;
            functions.extend(functions::define(cx, &head, written));
        }
    }
    functions
}

fn require_main(cx: &mut Context) {
    let defined = || cx.globals.defined_functions.iter().map(|&name| (name, cx.spelling(name)));
    let Some((main, _)) = defined().find(|&(_, spelling)| spelling == "main") else {
        let near = nearest("main", defined().map(|(_, spelling)| spelling));
        let error = Diagnostic::error(cx.ast.end, "a mini-C program needs a function `int main()`");
        cx.report(match near {
            Some(near) => error.with_help(format!("is `{near}` misspelt?")),
            None => error,
        });
        return;
    };
    let Some(entity) = cx.globals.linked.get(&main).map(|&symbol| &cx.globals.entities[symbol])
    else {
        return;
    };
    let signature = cx.types.signature(entity.type_);
    if signature
        .is_some_and(|signature| signature.result != Type::INT || !signature.parameters.is_empty())
    {
        cx.extension(entity.span, "a `main` other than `int main()`");
    }
}
