//! Settles each symbol once the whole file has been seen: its linkage, its size and its label.

use rustc_hash::FxHashMap;

use super::library::libc;
use super::linkage::variable_alignment;
use super::state::{Alias, Context, Entity, Reach, State};
use super::tree::{Function, PlaceKind};
use super::types::{Arity, Signature, Type, TypeKind};
use crate::base::ir::{Datum, Helper, Helpers, Linkage, Placement, Symbol, SymbolKind};
use crate::base::source::Span;

pub fn settle(cx: &mut Context, functions: &mut [Function]) {
    obey_weak_pragmas(cx);
    resolve_aliases(cx);
    for symbol in cx.globals.symbols.indices() {
        settle_linkage(cx, symbol);
        match cx.globals.symbols[symbol].kind {
            SymbolKind::Object(_) => settle_object(cx, symbol),
            SymbolKind::Function(_) => settle_function(cx, symbol),
        }
    }
    let replacements = merge_shared_labels(cx);
    if !replacements.is_empty() {
        replace_references(cx, functions, &replacements);
    }
}

fn obey_weak_pragmas(cx: &mut Context) {
    for pragma in &cx.ast.weak_pragmas {
        let (name, span) = (pragma.name.name, pragma.name.span);
        let linked = |name| cx.globals.linked.get(&name).copied();
        let symbol = match (linked(name), pragma.target.and_then(|target| linked(target.name))) {
            (Some(declared), _) => declared,
            (None, Some(target)) => {
                let type_ = cx.globals.entities[target].type_;
                let entity = Entity::new(Some(name), type_, span, Reach::Program, State::Declared);
                cx.globals.add(cx.spelling(name), entity, &cx.types)
            }
            (None, None) => continue,
        };
        cx.globals.symbols[symbol].placement.is_weak = true;
        if let Some(target) = pragma.target {
            cx.globals.aliases.push(Alias {
                symbol,
                target: cx.spelling(target.name).into(),
                span,
            });
        }
    }
}

/// Leads each alias, through any others, to a definition.
fn resolve_aliases(cx: &mut Context) {
    let aliases = std::mem::take(&mut cx.globals.aliases);
    if aliases.is_empty() {
        return;
    }
    let symbols = &cx.globals.symbols;
    let mut definitions: FxHashMap<Box<str>, Symbol> = (symbols.iter_enumerated())
        .filter(|&(symbol, _)| cx.globals.entities[symbol].state > State::Declared)
        .map(|(symbol, entry)| (entry.label.clone(), symbol))
        .collect();
    let mut waiting: Vec<_> = aliases.iter().collect();
    loop {
        let count = waiting.len();
        waiting.retain(|alias| {
            let Some(&target) = definitions.get(&alias.target) else { return true };
            definitions.insert(cx.globals.symbols[alias.symbol].label.clone(), target);
            define_alias(cx, alias, target);
            false
        });
        if waiting.len() == count {
            break;
        }
    }
    for Alias { target, span, .. } in waiting {
        cx.error(*span, format!("an alias needs a definition of `{target}` in this file"));
    }
}

fn define_alias(cx: &mut Context, &Alias { symbol, span, .. }: &Alias, target: Symbol) {
    let symbols = &cx.globals.symbols;
    let is_defined = cx.globals.entities[symbol].state == State::Defined
        && symbols[symbol].placement.alias_of != Some(target);
    if is_defined || symbol == target {
        cx.error(span, "an alias cannot have a definition of its own");
    } else if symbols[symbol].object().is_some() != symbols[target].object().is_some() {
        cx.error(span, "a function and a variable cannot be aliases of each other");
    } else {
        cx.globals.symbols[symbol].placement.alias_of = Some(target);
        cx.globals.entities[symbol].state = State::Defined;
        cx.globals.entities[target].is_common = Some(false);
    }
}

fn settle_linkage(cx: &mut Context, symbol: Symbol) {
    let is_strict = cx.is_strict();
    let (entity, entry) = (&cx.globals.entities[symbol], &mut cx.globals.symbols[symbol]);
    let is_private = entity.inline.is_inline_definition() || is_strict && &*entry.label != "main";
    entry.linkage = match entity.reach {
        _ if entity.state <= State::Declared => Linkage::Imported,
        Reach::Program if !is_private => Linkage::Exported,
        _ => Linkage::Local,
    };
    let placement = &mut entry.placement;
    match entry.linkage {
        Linkage::Imported if !entity.is_used => *placement = Placement::default(),
        Linkage::Exported if !entity.has_chosen_visibility => {
            placement.visibility = cx.language.visibility
        }
        Linkage::Local => (placement.visibility, placement.is_weak) = Default::default(),
        _ => {}
    }
    // The body may call the real definition under another name with the same label.
    if entry.linkage == Linkage::Local
        && entity.reach == Reach::Program
        && entity.inline.is_gnu
        && !is_strict
    {
        entry.label = format!("{}.inline", entry.label).into();
    }
}

fn settle_function(cx: &mut Context, symbol: Symbol) {
    let Entity { name, span, reach, state, is_used, .. } = cx.globals.entities[symbol];
    if !is_used || state > State::Declared {
        return;
    }
    let spelling = name.map_or("", |name| cx.spelling(name));
    if reach != Reach::Program {
        let kind = if reach == Reach::File { "static" } else { "nested" };
        cx.error(span, format!("the {kind} function `{spelling}` is used, but never defined"));
    }
    let returns_twice = libc::returns_twice(&cx.globals.symbols[symbol].label);
    cx.globals.traits(symbol).expect("the symbol is a function").returns_twice |= returns_twice;
}

fn settle_object(cx: &mut Context, symbol: Symbol) {
    let Entity { name, mut type_, span, state, is_common, .. } = cx.globals.entities[symbol];
    if let (State::Tentative, Some(name)) = (state, name) {
        if let TypeKind::Array { element, length: None } = *cx.types.kind(type_) {
            type_ = cx.types.array_of(element, Some(1));
        }
        cx.require_complete(type_, span, &format!("`{}`", cx.spelling(name))).ok();
    }
    let entry = &cx.globals.symbols[symbol];
    let is_common = state == State::Tentative
        && is_common.unwrap_or(cx.language.has_common)
        && entry.linkage == Linkage::Exported
        && !entry.placement.is_weak
        && entry.placement.section.is_none();
    // Variables in a section of their own are often read as one array, so nothing may pad them.
    let is_free_to_pad =
        name.is_some() && state > State::Declared && entry.placement.section.is_none();
    let alignment =
        if is_free_to_pad { variable_alignment(cx, type_) } else { cx.types.alignment(type_) };
    let object = cx.globals.object(symbol);
    object.size = object.size.max(cx.types.size(type_));
    object.alignment = object.alignment.max(alignment);
    object.is_common = is_common && !object.is_thread_local;
    object.read_only |= cx.types.is_const(type_) && !cx.types.is_volatile(type_) && !is_common;
}

/// Declarations that have chosen one label mean one thing. Returns the symbol that stands for each
/// of the others: the definition, or else one that is not a weak reference.
fn merge_shared_labels(cx: &mut Context) -> FxHashMap<Symbol, Symbol> {
    let (symbols, entities) = (&cx.globals.symbols, &cx.globals.entities);
    let counts =
        |&symbol: &Symbol| entities[symbol].is_used || symbols[symbol].linkage != Linkage::Imported;
    let mut groups: FxHashMap<&str, Vec<Symbol>> = (symbols.indices().filter(counts))
        .filter(|&symbol| entities[symbol].has_chosen_label)
        .map(|symbol| (&*symbols[symbol].label, Vec::new()))
        .collect();
    for symbol in symbols.indices().filter(counts) {
        groups.entry(&symbols[symbol].label).and_modify(|group| group.push(symbol));
    }
    let (mut replacements, mut clashes) = (FxHashMap::default(), Vec::new());
    for (label, mut group) in groups {
        let is_imported = |symbol: Symbol| symbols[symbol].linkage == Linkage::Imported;
        group.sort_by_key(|&symbol| (is_imported(symbol), symbols[symbol].placement.is_weak));
        for &other in &group[1..] {
            if !is_imported(other) {
                clashes.push((
                    format!("the label `{label}`"),
                    entities[other].span,
                    entities[group[0]].span,
                ));
            } else if symbols[other].object().is_some() == symbols[group[0]].object().is_some() {
                replacements.insert(other, group[0]);
            }
        }
    }
    for (what, span, first) in clashes {
        cx.redefinition(&what, span, first);
    }
    replacements
}

fn replace_references(
    cx: &mut Context,
    functions: &mut [Function],
    replacements: &FxHashMap<Symbol, Symbol>,
) {
    let replace = |symbol: &mut Symbol| *symbol = *replacements.get(symbol).unwrap_or(symbol);
    for place in functions.iter_mut().flat_map(|function| &mut function.places) {
        if let PlaceKind::Static(symbol) = &mut place.kind {
            replace(symbol);
        }
    }
    for (symbol, entry) in cx.globals.symbols.iter_mut_enumerated() {
        if replacements.contains_key(&symbol) {
            entry.placement = Placement::default();
        } else if let SymbolKind::Object(object) = &mut entry.kind {
            for piece in &mut object.pieces {
                if let Datum::Address { symbol, .. } = &mut piece.datum {
                    replace(symbol);
                }
            }
        }
    }
}

/// The library's `memmove` and `memset`. Anything private to the file gives up such a label.
pub fn helpers(cx: &mut Context) -> Helpers {
    let type_ = cx.types.function(Signature {
        result: Type::VOID,
        parameters: [].into_iter().collect(),
        arity: Arity::Unknown,
    });
    Helpers(Helper::ALL.map(Helper::label).map(|label| {
        if let Some(symbol) = cx.globals.symbols.rposition(|entry| &*entry.label == label) {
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
