//! Checks a whole file.

use rustc_hash::FxHashSet;

use super::declarators::resolve;
use super::declarators::specifiers::Specified;
use super::functions::{self, Head};
use super::library::{adapters, own_results, wide_int};
use super::linkage::Named;
use super::state::{Body, Context, Evaluation, Globals, Reach, Scoped, State};
use super::tree::{Function, Program};
use super::types::{Type, Types};
use super::{capacity, declarations, describe, expressions, linkage, symbols, warnings};
use crate::base::ir::{Inlining, Symbol};
use crate::base::source::{Diagnostic, Diagnostics, Name, Names, Sources, nearest};
use crate::front::language::Language;
use crate::front::syntax::ast::{self, Ast, ItemKind, Provenance};
use crate::front::syntax::token::Keyword;

/// Gives the typed tree, unless there has been an error, here or in an earlier stage.
pub fn check(
    ast: &Ast,
    language: &Language,
    names: &Names,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) -> Option<Program> {
    let dialect = language.dialect;
    let mut cx = Context {
        ast,
        names,
        sources,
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
        debug_info: language.has_debug_info.then(Default::default),
        function_name: None,
        undeclared: Default::default(),
        constexpr_objects: Default::default(),
        support_functions: Default::default(),
        has_unmet_constraint: false,
        evaluation: Evaluation::Live,
        check_expression: expressions::check,
        define_nested: functions::define_nested,
    };
    let mut functions = items(&mut cx);
    warnings::wide_int::check(&mut cx, &functions);
    for (target, adapter) in std::mem::take(&mut cx.globals.adapters) {
        functions.push(adapters::define(&mut cx, target, adapter));
    }
    if cx.is_strict() {
        require_main(&mut cx);
    }
    own_results::mark_definitions(&mut cx);
    symbols::settle(&mut cx, &mut functions);
    capacity::check_static_data(&mut cx);
    if dialect.has_wide_int() {
        wide_int::link_to_long_twins(&mut cx);
    }
    let helpers = symbols::helpers(&mut cx);
    let program = Program {
        debug_info: describe::file(&mut cx),
        types: cx.types,
        symbols: cx.globals.symbols,
        functions,
        helpers,
        assembly: assembly(ast, names).collect(),
    };
    (!cx.diagnostics.has_errors()).then_some(program)
}

/// The functions to which the user gives a body.
fn defined_functions(ast: &Ast) -> impl Iterator<Item = Name> {
    ast.items.iter().filter_map(|item| match &item.kind {
        ItemKind::Function(function) if item.provenance == Provenance::Program => {
            Some(ast.declarators[function.head.declarator].name?.name)
        }
        _ => None,
    })
}

fn assembly(ast: &Ast, names: &Names) -> impl Iterator<Item = String> {
    ast.items.iter().filter_map(|item| match item.kind {
        ItemKind::Assembly(text) => Some(String::from_utf8_lossy(names.string(text.value)).into()),
        _ => None,
    })
}

/// A function of a header, whose body is checked and compiled only if it is used.
struct Deferred<'a> {
    symbol: Symbol,
    head: Head,
    written: &'a ast::Function,
    provenance: Provenance,
}

fn items(cx: &mut Context) -> Vec<Function> {
    let (mut functions, mut deferred) = (Vec::new(), Vec::new());
    let mut seen = FxHashSet::default();
    let defined_twice: FxHashSet<_> =
        defined_functions(cx.ast).filter(|&name| !seen.insert(name)).collect();
    for &ast::Item { ref kind, provenance, .. } in &cx.ast.items {
        (cx.bindings.provenance, cx.tags.provenance) = (provenance, provenance);
        match kind {
            _ if cx.diagnostics.should_stop() => break,
            ItemKind::Function(written) => {
                let Ok(head) = functions::head(cx, written) else { continue };
                let Named { identifier, specified, .. } = &head.named;
                let is_in_header = provenance != Provenance::Program;
                let is_needless = defined_twice.contains(&identifier.name)
                    || is_in_header && specified.attributes.traits.inlining != Inlining::Always;
                if is_needless && is_gnu_inline_definition(cx, specified) {
                    declare_only(cx, &head);
                } else if is_in_header && (specified.is_inline || specified.is(Keyword::Static)) {
                    let is_own = cx.globals.defined_functions.contains(&identifier.name);
                    let symbol = declare_only(cx, &head).filter(|_| !is_own);
                    deferred.extend(symbol.map(|symbol| Deferred {
                        symbol,
                        head,
                        written,
                        provenance,
                    }));
                } else {
                    functions::define(cx, &head, written, &mut functions);
                }
            }
            ItemKind::Declaration(declaration) => {
                declarations::check(cx, *declaration, &mut Vec::new())
            }
            ItemKind::Assembly(_) | ItemKind::Empty => {}
        }
    }
    define_used(cx, deferred, &mut functions);
    functions
}

/// GNU's `extern inline`: a body to inline, of a function that is really defined elsewhere.
fn is_gnu_inline_definition(cx: &Context, specified: &Specified) -> bool {
    let is_gnu = specified.attributes.is_gnu_inline || cx.language.has_gnu89_inline;
    is_gnu && specified.is_inline && specified.is(Keyword::Extern)
}

/// Declares a function as the library's would be, so that the file may declare or define it too.
fn declare_only(cx: &mut Context, head: &Head) -> Option<Symbol> {
    let specified = Specified { storage: None, is_inline: false, ..head.named.specified };
    let named = Named { specified, ..head.named };
    resolve::valid(named.type_).and_then(|_| linkage::declare(cx, &named, State::Declared)).ok()
}

/// One such function may use another, which is most often an earlier one.
fn define_used(cx: &mut Context, mut deferred: Vec<Deferred>, functions: &mut Vec<Function>) {
    deferred.reverse();
    loop {
        let count = deferred.len();
        deferred.retain(|&Deferred { symbol, ref head, written, provenance }| {
            let is_visible = cx.globals.linked.get(&head.named.identifier.name) == Some(&symbol);
            if !is_visible || !cx.globals.entities[symbol].is_used {
                return true;
            }
            (cx.bindings.provenance, cx.tags.provenance) = (provenance, provenance);
            if head.named.specified.is(Keyword::Static) {
                cx.globals.entities[symbol].reach = Reach::File;
            }
            if provenance == Provenance::BuiltIn {
                cx.globals.defined_functions.insert(head.named.identifier.name);
            }
            cx.globals.entities[symbol].inline = Default::default();
            functions::define(cx, head, written, functions);
            false
        });
        if deferred.len() == count {
            return;
        }
    }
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
