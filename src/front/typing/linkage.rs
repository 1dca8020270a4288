//! Names with linkage: joins their declarations, and notes what each asks of the linker.

use super::declarators::attributes::Attributes;
use super::declarators::specifiers::Specified;
use super::library::own_names::{self, Winner};
use super::library::{libc, wide_int};
use super::state::{Alias, Binding, Checked, Context, Entity, Reach, State};
use super::types::{Type, composite};
use crate::base::ir::{Inlining, Symbol};
use crate::base::source::{Diagnostic, Span};
use crate::front::syntax::ast::{Identifier, Provenance, Text};
use crate::front::syntax::token::Keyword;

/// The declaration of one name.
#[derive(Clone, Copy)]
pub struct Named {
    pub identifier: Identifier,
    pub type_: Type,
    pub specified: Specified,
    /// From `asm("name")`.
    pub label: Option<Text>,
}

/// Declares a function, or an object at file scope or with `extern`.
pub fn declare(cx: &mut Context, named: &Named, state: State) -> Checked<Symbol> {
    let Named { identifier: Identifier { name, span }, mut type_, ref specified, .. } = *named;
    let is_function = cx.types.signature(type_).is_some();
    if is_function {
        type_ = wide_int::true_type(cx, name, type_);
    }
    let reach = if specified.is(Keyword::Static) { Reach::File } else { Reach::Program };
    let provenance = cx.bindings.provenance;
    let new = Entity { provenance, ..Entity::new(Some(name), type_, span, reach, state) };
    let symbol = match cx.globals.linked.get(&name) {
        None => add(cx, named, new),
        Some(&earlier) => match redeclare(cx, earlier, &new, specified) {
            Ok(()) => earlier,
            Err(conflict) => {
                match own_names::winner(cx, name, cx.globals.entities[earlier].provenance) {
                    Some(Winner::Later) => add(cx, named, new),
                    // The header's declaration gets a symbol that no name leads to.
                    Some(Winner::Earlier) => {
                        return Ok(cx.globals.add(cx.spelling(name), new, &cx.types));
                    }
                    None => return Err(cx.report(conflict)),
                }
            }
        },
    };
    // What a header says of the library's function is not true of the program's own.
    let is_overridden = provenance == Provenance::System
        && !cx.language.follows_gcc
        && state == State::Declared
        && cx.globals.defined_functions.contains(&name);
    if !is_overridden {
        describe(cx, symbol, named);
    }
    match cx.bindings.get_in_this_scope(name).map(|declared| declared.meaning) {
        Some(Binding::Global(same)) if same == symbol => Ok(symbol),
        _ => own_names::bind(cx, named.identifier, Binding::Global(symbol)).map(|()| symbol),
    }
}

fn add(cx: &mut Context, named: &Named, entity: Entity) -> Symbol {
    let name = named.identifier.name;
    let symbol = cx.globals.add(cx.spelling(name), entity, &cx.types);
    cx.globals.linked.insert(name, symbol);
    symbol
}

/// Joins a declaration to the earlier ones, or says how it conflicts with them.
fn redeclare(
    cx: &mut Context,
    symbol: Symbol,
    new: &Entity,
    specified: &Specified,
) -> Result<(), Diagnostic> {
    let Entity { type_, span, reach, state, .. } = cx.globals.entities[symbol];
    let is_function = cx.types.signature(new.type_).is_some();
    if state == State::Predeclared && is_function {
        cx.globals.entities[symbol] = Entity { is_used: true, ..*new };
        return Ok(());
    }
    let spelling = new.name.map_or("", |name| cx.spelling(name));
    let conflict = |what: String| {
        let error = Diagnostic::error(new.span, format!("`{spelling}` is {what}"));
        error.with_note(span, "the earlier declaration is here")
    };
    let differs = |word: Keyword, has_it: bool| {
        let (now, before) = if has_it { ("", " not") } else { ("not ", "") };
        conflict(format!("{now}`{word}` here, but was{before} before"))
    };
    let inherits_reach = new.reach != Reach::File && (is_function || specified.is(Keyword::Extern));
    let was_thread_local =
        cx.globals.symbols[symbol].object().is_some_and(|object| object.is_thread_local);
    if state == State::Defined && new.state == State::Defined {
        let error = Diagnostic::error(new.span, format!("`{spelling}` is already defined"));
        return Err(error.with_note(span, "the first definition is here"));
    } else if reach != new.reach && !inherits_reach {
        return Err(differs(Keyword::Static, new.reach == Reach::File));
    } else if was_thread_local != specified.is_thread_local {
        return Err(differs(Keyword::ThreadLocal, specified.is_thread_local));
    }
    let type_ = match composite(&mut cx.types, type_, new.type_) {
        Some(composite) => composite,
        None if !wide_int::declarations_agree(&mut cx.types, type_, new.type_) => {
            let (now, before) = (cx.quote(new.type_), cx.quote(type_));
            return Err(conflict(format!("declared as {now}, but was {before} before")));
        }
        None if new.state == State::Defined => new.type_,
        None => type_,
    };
    let entity = &mut cx.globals.entities[symbol];
    entity.type_ = type_;
    if new.state > state {
        (entity.state, entity.span, entity.provenance) = (new.state, new.span, new.provenance);
    }
    Ok(())
}

/// Notes what the words, the attributes and the label of a declaration say of its symbol.
pub fn describe(cx: &mut Context, symbol: Symbol, named: &Named) {
    let attributes = &named.specified.attributes;
    if let Some(label) = named.label {
        choose_label(cx, symbol, label);
    }
    place(cx, symbol, attributes, named.identifier.span);
    if cx.globals.symbols[symbol].object().is_none() {
        return describe_function(cx, symbol, named);
    }
    let alignment = named.specified.requested_alignment(cx, named.type_);
    let object = cx.globals.object(symbol);
    object.alignment = object.alignment.max(alignment);
    object.is_thread_local = named.specified.is_thread_local;
    let entity = &mut cx.globals.entities[symbol];
    entity.is_common = attributes.is_common.or(entity.is_common);
}

fn spelled(cx: &Context, text: Text) -> Box<str> {
    String::from_utf8_lossy(cx.names.string(text.value)).into()
}

fn choose_label(cx: &mut Context, symbol: Symbol, written: Text) {
    let label = spelled(cx, written);
    let is_symbol_character = |letter: char| letter.is_alphanumeric() || "_.$@".contains(letter);
    let earlier = &cx.globals.symbols[symbol].label;
    if label.is_empty() || !label.chars().all(is_symbol_character) {
        cx.error(written.span, "this is not a name that the assembler takes");
    } else if cx.globals.entities[symbol].has_chosen_label && *earlier != label {
        cx.error(written.span, format!("an earlier declaration has chosen the label `{earlier}`"));
    } else {
        cx.globals.symbols[symbol].label = label;
        cx.globals.entities[symbol].has_chosen_label = true;
    }
}

fn place(cx: &mut Context, symbol: Symbol, attributes: &Attributes, span: Span) {
    match attributes.alias {
        Some(target) if attributes.is_weak_reference => {
            choose_label(cx, symbol, target);
            let entity = &mut cx.globals.entities[symbol];
            (entity.reach, entity.state) = (Reach::Program, State::Declared);
        }
        Some(target) => {
            cx.globals.aliases.push(Alias {
                symbol,
                target: spelled(cx, target),
                span: target.span,
            });
        }
        None if attributes.is_weak && cx.globals.entities[symbol].reach != Reach::Program => {
            cx.error(span, "a `static` name cannot be weak");
        }
        None => {}
    }
    let section = attributes.section.map(|section| spelled(cx, section));
    let (placement, entity) =
        (&mut cx.globals.symbols[symbol].placement, &mut cx.globals.entities[symbol]);
    placement.is_weak |= attributes.is_weak || attributes.is_weak_reference;
    placement.is_retained |= attributes.is_retained;
    placement.section = section.or(placement.section.take());
    entity.is_used |= attributes.is_retained;
    if let Some(visibility) = attributes.visibility.filter(|_| !entity.has_chosen_visibility) {
        (placement.visibility, entity.has_chosen_visibility) = (visibility, true);
    }
}

fn describe_function(
    cx: &mut Context,
    symbol: Symbol,
    Named { identifier, specified, .. }: &Named,
) {
    let spelling = cx.spelling(identifier.name);
    let is_the_librarys = !cx.globals.defined_functions.contains(&identifier.name)
        && cx.language.library.assumes(spelling);
    let Attributes { traits: said, alignment, is_gnu_inline, .. } = specified.attributes;
    let traits = cx.globals.traits(symbol).expect("the symbol is a function");
    traits.never_returns |= said.never_returns
        || specified.never_returns
        || is_the_librarys && libc::never_returns(spelling);
    traits.returns_twice |= said.returns_twice;
    traits.wants_stack_guard = traits.wants_stack_guard.or(said.wants_stack_guard);
    traits.is_cold |= said.is_cold;
    traits.alignment = traits.alignment.max(alignment);
    traits.constructor = traits.constructor.or(said.constructor);
    traits.destructor = traits.destructor.or(said.destructor);
    if traits.inlining == Inlining::Allowed {
        traits.inlining = said.inlining;
    }
    let entity = &mut cx.globals.entities[symbol];
    entity.format = specified.attributes.format.or(entity.format);
    if spelling == "__minicc_wide_format" {
        cx.globals.format_widener = Some(symbol);
    }
    if cx.bindings.is_at_file_scope() {
        let words = &mut cx.globals.entities[symbol].inline;
        words.is_gnu |= is_gnu_inline || cx.language.has_gnu89_inline;
        match (specified.is_inline, specified.is(Keyword::Extern)) {
            (true, true) => words.with_extern = true,
            (true, false) => words.plain = true,
            (false, _) => words.absent = true,
        }
    }
}

/// The ABI aligns an array variable of 16 bytes or more to 16.
pub fn variable_alignment(cx: &Context, type_: Type) -> u32 {
    let is_large_array = cx.types.element(type_).is_some() && cx.types.size(type_) >= 16;
    cx.types.alignment(type_).max(if is_large_array { 16 } else { 1 })
}
