//! Selects the vectors that are put together from lanes, and the lanes that are taken out of one.
//! A vector of 16 bytes is a scalar here, and any other an aggregate.

use super::aggregates;
use super::layout::Piece;
use super::nodes::{Node, Nodes};
use super::selector::Selector;
use crate::base::algebra::Terms;
use crate::base::ir::VectorOperation::{Constant, FromScalar, ShiftBytes, ToScalar};
use crate::base::ir::Width::{W32, W128};
use crate::base::ir::{
    Extension, Format, Lane, Operation, Size, VECTOR_BYTES, VectorBits, VectorOperation,
    VectorOperator,
};
use crate::base::machine::vectors::VectorBuilder;
use crate::front::typing::tree::{ExpressionId, PlaceId, PlaceKind};
use crate::front::typing::types::Type;

/// Each operation is the next step.
impl VectorBuilder for Nodes {
    type Value = Node;

    fn vector(&mut self, operation: VectorOperation<Node>) -> Node {
        let result = self.packed(operation);
        self.keep(result)
    }

    fn count(&mut self, count: u32) -> Node {
        self.number(W32, count.into())
    }

    fn has_sse41(&self) -> bool {
        false
    }
}

impl Nodes {
    pub(super) fn packed(&mut self, operation: VectorOperation<Node>) -> Node {
        self.build(operation.result_type().width(), Operation::Vector(operation))
    }

    /// Takes the step that stores a vector in new room, and gives the address.
    pub(super) fn in_memory(&mut self, vector: Node) -> Node {
        let room = self.scratch(VECTOR_BYTES, VECTOR_BYTES);
        aggregates::store(self, room, Piece::untyped(0, Format::Vector), vector);
        room
    }
}

impl Selector<'_> {
    pub fn vector_of(&mut self, lanes: &[ExpressionId], type_: Type) -> Node {
        self.in_steps(|selector| match selector.program.types.lane(type_) {
            Some(lane) => selector.in_register(lanes, lane),
            None => selector.in_scratch(lanes, type_),
        })
    }

    /// Joins neighbours into ever wider lanes.
    fn in_register(&mut self, lanes: &[ExpressionId], lane: Lane) -> Node {
        let values: Vec<_> = lanes.iter().map(|&lane| self.value(lane)).collect();
        let nodes = &mut self.nodes;
        let bits = values.iter().map(|&value| nodes.definition(value)?.bits());
        if let Some(bits) = bits.collect::<Option<Vec<_>>>() {
            let bits = VectorBits::of_lanes(lane.size(), |index| bits[index as usize]);
            return nodes.build(W128, Operation::Vector(Constant(bits)));
        } else if values.iter().all(|&value| nodes.same(value, values[0])) {
            return nodes.splat(lane, values[0]);
        }
        let alone = |value| nodes.vector(FromScalar(lane.type_(), value));
        let (mut parts, mut size) =
            (values.into_iter().map(alone).collect::<Vec<_>>(), lane.size());
        while parts.len() > 1 {
            let join = |pair: &[Node]| {
                nodes.lanewise(VectorOperator::InterleaveLow, Lane::Integer(size), pair[0], pair[1])
            };
            parts = parts.chunks(2).map(join).collect();
            size = size.doubled();
        }
        parts[0]
    }

    fn in_scratch(&mut self, lanes: &[ExpressionId], type_: Type) -> Node {
        let layout = self.layout();
        let room = layout.scratch(&mut self.nodes, type_);
        for (index, &lane) in (0..).zip(lanes) {
            let element = self.type_of(lane);
            let to =
                aggregates::offset_by(&mut self.nodes, room, index * layout.types.size(element));
            if layout.is_scalar(element) {
                let value = self.value(lane);
                aggregates::store(
                    &mut self.nodes,
                    to,
                    Piece::untyped(0, layout.format(element)),
                    value,
                );
            } else {
                let copy = self.copy(to, None, lane);
                self.nodes.perform(copy);
            }
        }
        room
    }

    /// Reads the place, if it is a lane of a vector that has no address.
    pub fn extracted_lane(&mut self, place: PlaceId) -> Option<Node> {
        let PlaceKind::Part(whole, index) = self.function.places[place].kind else { return None };
        let lane = self.program.types.lane(self.function.places[whole].type_)?;
        let mut vector = match self.function.places[whole].kind {
            PlaceKind::Temporary(vector) => self.value(vector),
            _ => self.variable(whole).map(|variable| self.nodes.read(variable))?,
        };
        if index > 0 {
            vector = self.nodes.packed(ShiftBytes(-((index * lane.size().bytes()) as i8), vector));
        }
        let value = self.nodes.packed(ToScalar(lane.type_(), vector));
        if lane.size() >= Size::Long {
            return Some(value);
        }
        let signedness = self.layout().signedness(self.function.places[place].type_);
        Some(
            self.nodes
                .build(W32, Operation::Extend(Extension { from: lane.size(), signedness }, value)),
        )
    }
}
