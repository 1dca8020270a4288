//! Selects places: their addresses, and the reads and writes of scalars and aggregates there.

use super::aggregates;
use super::arithmetic::Change;
use super::homes::Home;
use super::layout::Piece;
use super::nodes::{Node, Variable};
use super::selector::Selector;
use crate::base::algebra::Terms;
use crate::base::ir::Width::W64;
use crate::base::ir::{Access, Address, Base, Intrinsic, Load, Operation, Size, Store};
use crate::base::support::with_stack;
use crate::front::typing::tree::{
    self as typed, ExpressionId, ExpressionKind, Local, PlaceId, PlaceKind,
};
use crate::front::typing::types::Bits;

impl Selector<'_> {
    pub fn variable(&self, place: PlaceId) -> Option<Variable> {
        let PlaceKind::Local(local) = self.function.places[place].kind else { return None };
        match self.homes[local] {
            Home::Variable(variable) => Some(variable),
            Home::Slot(_) | Home::Behind(_) => None,
        }
    }

    pub fn bits_of(&self, place: PlaceId) -> Option<Bits> {
        let PlaceKind::Member(_, field) = self.function.places[place].kind else { return None };
        self.program.types.field(field).bits
    }

    pub fn pointer_to_local(&mut self, local: Local) -> Node {
        match self.homes[local] {
            Home::Slot(slot) => self.nodes.address_of_slot(slot),
            Home::Behind(pointer) => self.nodes.read(pointer),
            Home::Variable(_) => unreachable!("a variable has no address"),
        }
    }

    pub fn pointer_to(&mut self, place: PlaceId) -> Node {
        match self.function.places[place].kind {
            PlaceKind::Local(local) => self.pointer_to_local(local),
            PlaceKind::Static(symbol)
                if self.program.symbols[symbol]
                    .object()
                    .is_some_and(|object| object.is_thread_local) =>
            {
                self.nodes.intrinsic(Intrinsic::ThreadAddress(symbol), &[])
            }
            PlaceKind::Static(symbol) => {
                self.nodes.build(W64, Operation::Address(Base::Symbol(symbol).into()))
            }
            PlaceKind::Temporary(vector) if self.layout().is_scalar(self.type_of(vector)) => self
                .in_steps(|selector| {
                    let vector = selector.value(vector);
                    selector.nodes.in_memory(vector)
                }),
            PlaceKind::Dereference(pointer) | PlaceKind::Temporary(pointer) => self.value(pointer),
            PlaceKind::Member(record, field) => {
                let record = with_stack(|| self.pointer_to(record));
                aggregates::offset_by(
                    &mut self.nodes,
                    record,
                    self.program.types.field(field).offset,
                )
            }
            PlaceKind::Part(whole, part) => {
                let (whole, size) = (
                    self.pointer_to(whole),
                    self.program.types.size(self.function.places[place].type_),
                );
                aggregates::offset_by(&mut self.nodes, whole, part * size)
            }
            PlaceKind::Literal(ref initializer) => {
                let (filling, pointer) =
                    (self.initialize(initializer), self.pointer_to_local(initializer.local));
                self.nodes.sequence(filling, pointer)
            }
        }
    }

    fn address_of(&mut self, place: PlaceId) -> Address<Node> {
        let pointer = self.pointer_to(place);
        aggregates::address(&mut self.nodes, pointer, 0)
    }

    fn load(&mut self, place: PlaceId) -> Load<Node> {
        let signedness = self.layout().signedness(self.function.places[place].type_);
        Load {
            address: self.address_of(place),
            access: self.layout().access(self.function, place),
            signedness,
        }
    }

    pub fn read(&mut self, place: PlaceId) -> Node {
        let type_ = self.function.places[place].type_;
        if let Some(variable) = self.variable(place) {
            self.nodes.read(variable)
        } else if let Some(lane) = self.extracted_lane(place) {
            lane
        } else if !self.layout().is_scalar(type_) || self.program.types.is_void(type_) {
            self.pointer_to(place)
        } else {
            let load = self.load(place);
            self.nodes.load(load)
        }
    }

    pub fn assign(&mut self, place: PlaceId, source: ExpressionId) -> Node {
        let type_ = self.function.places[place].type_;
        if let Some(variable) = self.variable(place) {
            let value = self.value(source);
            self.nodes.assign(variable, value)
        } else if !self.layout().is_scalar(type_) {
            let to = self.pointer_to(place);
            self.copy(to, Some(place), source)
        } else {
            let (address, value) = (self.address_of(place), self.value(source));
            self.nodes.store(Store {
                address,
                access: self.layout().access(self.function, place),
                value,
            })
        }
    }

    /// Copies a value that is no scalar to `to`, which points to `target` or to new room. Yields `to`.
    pub fn copy(&mut self, to: Node, target: Option<PlaceId>, source: ExpressionId) -> Node {
        let (layout, function, type_) = (self.layout(), self.function, self.type_of(source));
        if layout.is_compound_number(type_) {
            return self.in_steps(|selector| {
                let (to, number) = (selector.nodes.keep(to), selector.number(source));
                selector.numbers().store_number(to, type_, Access::untyped(Size::Quad), number);
                to
            });
        }
        let origin = match function.expressions[source].kind {
            ExpressionKind::Read(place) => Some(place),
            _ => None,
        };
        let places = || target.into_iter().chain(origin);
        let mut types = places().map(|place| function.places[place].type_).chain([type_]);
        let pieces = if types.any(|type_| layout.types.holds_volatile(type_)) {
            aggregates::volatile_words(layout.types.size(type_))
        } else if origin.is_none() || places().any(|place| layout.is_in_union(function, place)) {
            // The source may be part of a union, so the types of its fields say nothing.
            layout.pieces(type_).map(|pieces| pieces.into_iter().map(Piece::without_type).collect())
        } else {
            layout.pieces(type_)
        };
        let pointers = [to, self.value(source)];
        aggregates::copy(
            &mut self.nodes,
            &self.program.helpers,
            pointers,
            layout.types.size(type_),
            pieces.as_deref(),
        )
    }

    pub fn update(&mut self, update: &typed::Update, yields_old_value: bool) -> Node {
        let type_ = self.function.places[update.place].type_;
        let change = Change { arithmetic: self.arithmetic, update, type_, yields_old_value };
        if let Some(variable) = self.variable(update.place) {
            let operand = self.operand(update.operand, update.computed_in);
            let old = self.nodes.read(variable);
            return change
                .build(&mut self.nodes, old, operand, |nodes, new| nodes.assign(variable, new));
        }
        let (load, operand) =
            (self.load(update.place), self.operand(update.operand, update.computed_in));
        self.nodes.bind_address(load.address, |nodes, address| {
            let old = nodes.load(Load { address, ..load });
            change.build(nodes, old, operand, |nodes, value| {
                nodes.store(Store { address, access: load.access, value })
            })
        })
    }
}
