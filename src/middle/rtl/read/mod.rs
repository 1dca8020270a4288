//! Reads RTL from its text, as `--emit=rtl` prints it or as a person writes it (docs/rtl.md).
//!
//! No word is reserved, so that a new operator never takes a name from an old file. What a word
//! means depends on where it stands, which is why this parser is written by hand, over a [`Cursor`].
//!
//! The whole file is parsed first. Then each function's names are resolved, and it is built.
//!
//! [`Cursor`]: cursor::Cursor

mod attributes;
mod calls;
mod cursor;
mod data;
mod declarations;
mod expressions;
mod graph;
mod instructions;
mod pseudos;
mod statements;
mod symbols;
mod syntax;

use index_vec::IndexVec;

use self::cursor::Cursor;
use super::file::File;
use super::function::Function;
use crate::base::ir::{Parameter, Signature, Symbols};
use crate::base::listing::comma_separated;
use crate::base::notation::parameter_prefix;
use crate::base::source::{Diagnostic, Diagnostics, Input, Names, Sources, Span, Warning};

type Parsed<T> = Result<T, Box<Diagnostic>>;

fn mistake<T>(span: Span, message: impl Into<String>) -> Parsed<T> {
    Err(Diagnostic::error(span, message).into())
}

/// Gives `None` after an error. The functions are tidy and have no φ, and still have to be verified.
pub fn read(
    input: Input,
    sources: &mut Sources,
    names: &mut Names,
    diagnostics: &mut Diagnostics,
) -> Option<File> {
    let (text, start) = input.into_text(sources, diagnostics)?;
    let cursor = Cursor::new(&text, start);
    let declarations::File { mut symbols, bodies, assembly } =
        declarations::file(cursor, diagnostics)?;
    let mut functions = Vec::new();
    for body in &bodies {
        match graph::build(body, &mut symbols, names) {
            Ok(function) => functions.push(function),
            Err(_) if diagnostics.should_stop() => break,
            Err(error) => diagnostics.report(*error),
        }
    }
    if diagnostics.has_errors() {
        return None;
    }
    let (symbols, helpers) = symbols.finish();
    warn_of_mismatches(&functions, &symbols, diagnostics);
    Some(File { symbols, functions, helpers, assembly })
}

/// It is no error, since C may call a function through a pointer of another type.
fn warn_of_mismatches(functions: &[Function], symbols: &Symbols, diagnostics: &mut Diagnostics) {
    let mut bodies: IndexVec<_, _> = symbols.iter().map(|_| None).collect();
    functions.iter().for_each(|function| bodies[function.symbol] = Some(function));
    for instruction in functions.iter().flat_map(Function::instructions) {
        let Some(call) = instruction.call() else { continue };
        let Some(callee) = call.direct().and_then(|symbol| bodies[symbol]) else { continue };
        let (given, wanted) = (&call.signature, &callee.signature);
        let takes_arguments = match wanted.variadic {
            true => given.variadic && given.parameters.starts_with(&wanted.parameters),
            false => given.parameters == wanted.parameters,
        };
        if !takes_arguments || !wanted.results.starts_with(&given.results) {
            let (name, given, wanted) =
                (&symbols[callee.symbol].label, spell(given), spell(wanted));
            let message = format!("this calls `{name}` as `{given}`, but it is `{wanted}`");
            let warning =
                Diagnostic::warning(Warning::CallMismatch, Span::at(instruction.position), message);
            diagnostics.report(warning.with_note(Span::at(callee.position), "it is defined here"));
        }
    }
}

fn spell(signature: &Signature) -> String {
    let parameter = |&parameter: &Parameter| parameter_prefix(parameter) + parameter.type_().name();
    let dots = signature.variadic.then(|| "...".to_owned());
    let parameters = comma_separated(signature.parameters.iter().map(parameter).chain(dots));
    match comma_separated(signature.results.iter().map(|type_| type_.name())) {
        results if results.is_empty() => format!("({parameters})"),
        results => format!("({parameters}) → {results}"),
    }
}
