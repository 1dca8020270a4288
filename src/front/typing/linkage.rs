//! Names with linkage: joins their declarations, and settles each symbol at the end of the file.

use super::declarators::specifiers::Specified;
use super::library::{libc, wide_int};
use super::state::{Binding, Checked, Context, Entity, Reach, Reported, State};
use super::types::{Arity, Signature, Type, TypeKind, composite};
use crate::base::ir::{FunctionTraits, Helper, Helpers, Linkage, Symbol, SymbolKind};
use crate::base::source::{Diagnostic, Span};
use crate::front::syntax::ast::Identifier;
use crate::front::syntax::token::Keyword;

/// Declares a function, or an object at file scope or with `extern`.
pub fn declare(
    cx: &mut Context,
    identifier: Identifier,
    type_: Type,
    specified: &Specified,
    state: State,
) -> Checked<Symbol> {
    let Identifier { name, span } = identifier;
    let is_function = cx.types.signature(type_).is_some();
    let type_ = if is_function { wide_int::true_type(cx, name, type_) } else { type_ };
    let previous = cx.globals.linked.get(&name).copied();
    let reach = match previous {
        _ if specified.is(Keyword::Static) => Reach::File,
        Some(symbol) if is_function || specified.is(Keyword::Extern) => {
            cx.globals.entities[symbol].reach
        }
        _ => Reach::Program,
    };
    let entity = Entity::new(Some(name), type_, span, reach, state);
    let symbol = match previous {
        Some(symbol) => redeclare(cx, symbol, entity).map(|()| symbol)?,
        None => cx.globals.add(cx.spelling(name), entity, &cx.types),
    };
    cx.globals.linked.insert(name, symbol);
    if is_function {
        note_function(cx, identifier, symbol, specified);
    }
    match cx.bindings.get_in_this_scope(name).map(|declared| declared.meaning) {
        Some(Binding::Global(same)) if same == symbol => Ok(symbol),
        _ => cx.bind(identifier, Binding::Global(symbol)).map(|()| symbol),
    }
}

fn note_function(cx: &mut Context, identifier: Identifier, symbol: Symbol, specified: &Specified) {
    let spelling = cx.spelling(identifier.name);
    let is_the_librarys = !cx.globals.defined_functions.contains(&identifier.name);
    if specified.never_returns
        || specified.attributes.never_returns
        || is_the_librarys && libc::never_returns(spelling)
    {
        cx.globals.symbols[symbol].kind = SymbolKind::Function(FunctionTraits {
            never_returns: true,
            ..FunctionTraits::default()
        });
    }
    if spelling == "__minicc_wide_format" {
        cx.globals.format_widener = Some(symbol);
    }
    if cx.bindings.is_at_file_scope() {
        let entity = &mut cx.globals.entities[symbol];
        entity.is_inline |= specified.is_inline;
        entity.is_only_inline &= specified.is_inline && !specified.is(Keyword::Extern);
    }
}

fn redeclare(cx: &mut Context, symbol: Symbol, new: Entity) -> Checked<()> {
    let Entity { type_, span, reach, state, .. } = cx.globals.entities[symbol];
    let quoted = format!("`{}`", cx.globals.symbols[symbol].label);
    if state == State::Predeclared && cx.types.signature(new.type_).is_some() {
        cx.globals.entities[symbol] = Entity { is_used: true, ..new };
        return Ok(());
    } else if state == State::Defined && new.state == State::Defined {
        return Err(cx.redefinition(&quoted, new.span, span));
    } else if reach != new.reach {
        let (now, before) = if new.reach == Reach::File { ("", " not") } else { (" not", "") };
        let message = format!("{quoted} is{now} `static` here, but was{before} before");
        return Err(conflict(cx, message, new.span, span));
    }
    let type_ = match composite(&mut cx.types, type_, new.type_) {
        Some(composite) => composite,
        None if !wide_int::declarations_agree(&mut cx.types, type_, new.type_) => {
            let message = format!(
                "{quoted} is declared as {}, but was {} before",
                cx.quote(new.type_),
                cx.quote(type_)
            );
            return Err(conflict(cx, message, new.span, span));
        }
        None if new.state == State::Defined => new.type_,
        None => type_,
    };
    let entity = &mut cx.globals.entities[symbol];
    entity.type_ = type_;
    if new.state > state {
        (entity.state, entity.span) = (new.state, new.span);
    }
    Ok(())
}

fn conflict(cx: &mut Context, message: String, span: Span, previous: Span) -> Reported {
    cx.report(
        Diagnostic::error(span, message).with_note(previous, "the earlier declaration is here"),
    )
}

/// The ABI aligns an array variable of 16 bytes or more to 16.
pub fn variable_alignment(cx: &Context, type_: Type) -> u32 {
    let is_large_array = cx.types.element(type_).is_some() && cx.types.size(type_) >= 16;
    if is_large_array { 16 } else { cx.types.alignment(type_) }
}

/// Gives every symbol its linkage, and every object its size.
pub fn settle(cx: &mut Context) {
    let is_strict = cx.is_strict();
    for symbol in (0..cx.globals.symbols.len()).map(Symbol::new) {
        let entity = &cx.globals.entities[symbol];
        let entry = &mut cx.globals.symbols[symbol];
        let is_hidden_function =
            entity.is_inline && entity.is_only_inline || is_strict && &*entry.label != "main";
        entry.linkage = match entity.reach {
            _ if entity.state <= State::Declared => Linkage::Imported,
            Reach::Program if !is_hidden_function => Linkage::Exported,
            _ => Linkage::Local,
        };
        if entry.object().is_some() {
            settle_object(cx, symbol);
        } else if entity.reach == Reach::File && entity.state == State::Declared && entity.is_used {
            let message =
                format!("the static function `{}` is used, but never defined", entry.label);
            cx.error(cx.globals.entities[symbol].span, message);
        }
    }
}

fn settle_object(cx: &mut Context, symbol: Symbol) {
    let Entity { name, mut type_, span, state, .. } = cx.globals.entities[symbol];
    if state == State::Tentative {
        if let TypeKind::Array { element, length: None } = *cx.types.kind(type_) {
            type_ = cx.types.array_of(element, Some(1));
        }
        let subject = format!("`{}`", cx.globals.symbols[symbol].label);
        cx.require_complete(type_, span, &subject).ok();
    }
    let is_variable = name.is_some() && state > State::Declared;
    let alignment =
        if is_variable { variable_alignment(cx, type_) } else { cx.types.alignment(type_) };
    let object = cx.globals.object(symbol);
    object.size = cx.types.size(type_);
    object.alignment = object.alignment.max(alignment);
    object.read_only |= cx.types.is_const(type_) && !cx.types.is_volatile(type_);
}

/// The library's `memmove` and `memset`. Anything private to the file gives up such a label.
pub fn helpers(cx: &mut Context) -> Helpers {
    let type_ = cx.types.function(Signature {
        result: Type::VOID,
        parameters: [].into_iter().collect(),
        arity: Arity::Unknown,
    });
    Helpers(Helper::ALL.map(Helper::label).map(|label| {
        if let Some(symbol) = cx.globals.symbols.position(|entry| &*entry.label == label) {
            if cx.globals.symbols[symbol].linkage != Linkage::Local {
                return symbol;
            }
            cx.globals.symbols[symbol].label = format!("{label}.local").into();
        }
        let entity = Entity::new(None, type_, Span::default(), Reach::Program, State::Declared);
        let symbol = cx.globals.add(label, entity, &cx.types);
        cx.globals.symbols[symbol].linkage = Linkage::Imported;
        symbol
    }))
}
