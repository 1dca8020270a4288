//! Static links for nested functions (Appel, *Modern Compiler Implementation*, chapter 6).
//!
//! A function whose variables escape into nested ones keeps a table of their addresses in its
//! frame, after its own static link. It passes that table to its children as a first argument.
//!
//!     int f(int x) { int g(void) { return x; } return g(); }
//!
//! becomes
//!
//!     int g(void **link) { return *(int *)link[1]; }
//!     int f(int x) { void *frame[] = { 0, &x }; return g(frame); }

use rustc_hash::{FxHashMap, FxHashSet};

use super::state::{Body, Context, Nested};
use super::tree::*;
use super::types::Type;
use crate::base::ir::Symbol;
use crate::base::source::{Diagnostic, Span};

/// A function, whose nodes have been moved into `body` to be worked on.
struct Level {
    function: Function,
    body: Body,
    parent: Option<usize>,
    depth: usize,
    /// This many of its first locals stand for those of its parent.
    inherited: usize,
    /// Its own locals that nested functions use, each with its slot in the table.
    escaping: FxHashMap<Local, usize>,
    /// The parameter that points to its parent's table, if it needs one.
    link: Option<Local>,
    table: Option<Local>,
}

struct Family {
    /// A parent comes before its children.
    levels: Vec<Level>,
    by_symbol: FxHashMap<Symbol, usize>,
    /// `void **`.
    link_type: Type,
}

/// Turns a function and those nested in it into ordinary functions, the innermost first.
pub fn add_static_links(
    cx: &mut Context,
    outermost: Function,
    nested: Vec<Nested>,
) -> Vec<Function> {
    let link_type = cx.types.pointer_to(Type::VOID_POINTER);
    let mut family = Family { levels: Vec::new(), by_symbol: FxHashMap::default(), link_type };
    family.add(outermost, None, 0);
    for Nested { function, parent, inherited } in nested.into_iter().rev() {
        // A function inside a constant expression is dropped with the locals around it.
        let parent = family.by_symbol.get(&parent).copied();
        if parent.is_some_and(|parent| inherited <= family.levels[parent].body.locals.len()) {
            family.add(function, parent, inherited);
        }
    }
    family.find_escapes();
    family.add_links_for_calls();
    (0..family.levels.len()).for_each(|level| family.add_table(cx, level));
    for level in 0..family.levels.len() {
        family.pass_links(cx, level);
        family.reach_outer_variables(cx, level);
    }
    family.levels.into_iter().rev().map(Level::finish).collect()
}

impl Family {
    fn add(&mut self, mut function: Function, parent: Option<usize>, inherited: usize) {
        let mut body = Body::default();
        swap_nodes(&mut function, &mut body);
        body.usage.resize(body.locals.len(), Default::default());
        self.by_symbol.insert(function.symbol, self.levels.len());
        let depth = parent.map_or(0, |parent| self.levels[parent].depth + 1);
        let escaping = FxHashMap::default();
        self.levels.push(Level {
            function,
            body,
            parent,
            depth,
            inherited,
            escaping,
            link: None,
            table: None,
        });
    }

    /// The places of a function that name a variable of an outer one, and that function.
    fn outer_variables(&self, level: usize) -> Vec<(PlaceId, Local, usize)> {
        let outer = |(id, place): (PlaceId, &Place)| {
            let PlaceKind::Local(local) = place.kind else { return None };
            let mut owner = level;
            while local.index() < self.levels[owner].inherited {
                owner = self.levels[owner].parent?;
            }
            (owner != level).then_some((id, local, owner))
        };
        self.levels[level].body.places.iter_enumerated().filter_map(outer).collect()
    }

    fn find_escapes(&mut self) {
        for level in 1..self.levels.len() {
            for (_, local, owner) in self.outer_variables(level) {
                let Level { escaping, body, .. } = &mut self.levels[owner];
                let slot = escaping.len() + 1;
                escaping.entry(local).or_insert(slot);
                body.locals[local].address_taken = true;
                self.link_up(level, owner);
            }
        }
    }

    /// Gives a link to each function from `level` out to `ancestor`. Tells whether any lacked one.
    fn link_up(&mut self, mut level: usize, ancestor: usize) -> bool {
        let mut is_changed = false;
        while let Level { parent: Some(parent), link, function, body, .. } = &mut self.levels[level]
            && level != ancestor
        {
            if link.is_none() {
                let parameter = body.local(None, self.link_type, 8, function.span);
                function.parameters.insert(0, *link.insert(parameter));
                is_changed = true;
            }
            level = *parent;
        }
        is_changed
    }

    /// The function whose table a call of `symbol` must pass.
    fn table_for(&self, symbol: Symbol) -> Option<usize> {
        let callee = &self.levels[*self.by_symbol.get(&symbol)?];
        callee.link.and(callee.parent)
    }

    /// The calls in a function that must pass a link, and whose table that is.
    fn linked_calls(&self, level: usize) -> Vec<(ExpressionId, usize)> {
        let body = &self.levels[level].body;
        let linked = |(id, expression): (ExpressionId, &Expression)| {
            let ExpressionKind::Call(call) = &expression.kind else { return None };
            Some((id, self.table_for(body.direct_callee(call.callee)?)?))
        };
        body.expressions.iter_enumerated().filter_map(linked).collect()
    }

    /// A function that calls a sibling with a link needs one too, and so on.
    fn add_links_for_calls(&mut self) {
        let mut is_changed = true;
        while std::mem::take(&mut is_changed) {
            for level in (1..self.levels.len()).rev() {
                for (_, owner) in self.linked_calls(level) {
                    is_changed |= self.link_up(level, owner);
                }
            }
        }
    }

    /// Gives the parent of a function with a link its table, which it fills when it starts.
    fn add_table(&mut self, cx: &mut Context, child: usize) {
        let Some(parent) = self.levels[child].link.and(self.levels[child].parent) else { return };
        let Level { function, body, escaping, link, table: table @ None, .. } =
            &mut self.levels[parent]
        else {
            return;
        };
        let span = function.span;
        let type_ = cx.types.array_of(Type::VOID_POINTER, Some(escaping.len() as u32 + 1));
        let local = *table.insert(body.local(None, type_, 8, span));
        body.locals[local].address_taken = true;
        let mut slots: Vec<_> =
            escaping.iter().map(|(&variable, &slot)| (slot, variable)).collect();
        slots.sort_unstable();
        let own_link =
            link.map(|link| (0, body.read(PlaceKind::Local(link), self.link_type, span)));
        let addresses = slots
            .into_iter()
            .map(|(slot, variable)| (slot, address(body, variable, Type::VOID_POINTER, span)));
        let part = |(slot, value)| InitializerPart { offset: 8 * slot as u32, bits: None, value };
        let parts = own_link.into_iter().chain(addresses).map(part).collect();
        let fill =
            body.statement(StatementKind::Initialize(Box::new(Initializer { local, parts })), span);
        function.body = body.block([fill, function.body], body.statements[function.body].span);
    }

    /// The address of the table of `owner`, from within `level`.
    fn table(&mut self, level: usize, owner: usize, span: Span) -> ExpressionId {
        let distance = self.levels[level].depth - self.levels[owner].depth;
        let Level { body, link, table, .. } = &mut self.levels[level];
        if distance == 0 {
            return address(body, table.expect("a child has a link"), self.link_type, span);
        }
        let first =
            body.read(PlaceKind::Local(link.expect("it was given one")), self.link_type, span);
        (1..distance).fold(first, |table, _| read_slot(body, table, 0, self.link_type, span))
    }

    fn pass_links(&mut self, cx: &mut Context, level: usize) {
        let mut callees = FxHashSet::default();
        for (id, owner) in self.linked_calls(level) {
            let table = self.table(level, owner, self.levels[level].body.span_of(id));
            if let ExpressionKind::Call(call) = &mut self.levels[level].body.expressions[id].kind {
                call.arguments = [&[table], &*call.arguments].concat().into();
                callees.insert(call.callee);
            }
        }
        let body = &self.levels[level].body;
        for id in body.expressions.indices().filter(|id| !callees.contains(id)) {
            if body.direct_callee(id).is_some_and(|symbol| self.table_for(symbol).is_some()) {
                refuse_address(cx, body.span_of(id));
            }
        }
    }

    fn reach_outer_variables(&mut self, cx: &mut Context, level: usize) {
        for (place, local, owner) in self.outer_variables(level) {
            let Place { type_, span, .. } = self.levels[level].body.places[place];
            let (table, slot) =
                (self.table(level, owner, span), self.levels[owner].escaping[&local]);
            let body = &mut self.levels[level].body;
            let pointer = read_slot(body, table, slot, cx.types.pointer_to(type_), span);
            body.places[place].kind = PlaceKind::Dereference(pointer);
        }
    }
}

impl Level {
    fn finish(mut self) -> Function {
        // Nothing refers to the copies any more, and they must take no room in the frame.
        for copy in &mut self.body.locals.raw[..self.inherited] {
            *copy = Variable {
                name: None,
                type_: Type::INT,
                alignment: 1,
                address_taken: false,
                ..copy.clone()
            };
        }
        swap_nodes(&mut self.function, &mut self.body);
        self.function
    }
}

fn swap_nodes(function: &mut Function, body: &mut Body) {
    std::mem::swap(&mut function.locals, &mut body.locals);
    std::mem::swap(&mut function.statements, &mut body.statements);
    std::mem::swap(&mut function.expressions, &mut body.expressions);
    std::mem::swap(&mut function.places, &mut body.places);
}

fn address(body: &mut Body, local: Local, pointer_type: Type, span: Span) -> ExpressionId {
    let place = body.place(PlaceKind::Local(local), body.locals[local].type_, span);
    body.expression(ExpressionKind::AddressOf(place), pointer_type, span)
}

fn read_slot(
    body: &mut Body,
    table: ExpressionId,
    slot: usize,
    type_: Type,
    span: Span,
) -> ExpressionId {
    let offset = body.integer(8 * slot as i64, Type::LONG, span);
    let sum = ExpressionKind::Binary(BinaryOperator::Add, table, offset);
    let entry = body.expression(sum, body.type_of(table), span);
    let pointer = body.read(PlaceKind::Dereference(entry), Type::VOID_POINTER, span);
    body.expression(ExpressionKind::Convert(pointer), type_, span)
}

/// A pointer has no room for a link. gcc writes code on the stack instead, which must then be executable.
fn refuse_address(cx: &mut Context, span: Span) {
    let message =
        "taking the address of a nested function that uses outer variables is not supported";
    let help = "pass it those variables as arguments, or make them `static`";
    cx.report(Diagnostic::error(span, message).with_help(help));
}
