//! Evaluates a tree once for several uses, by giving its value to a temporary.
//!
//! Longer computations are written as steps: between `open` and `close`, `perform` and `keep` each
//! add one to a sequence.

use super::nodes::{Node, NodeKind, Nodes};
use crate::base::algebra::Terms;
use crate::base::ir::{Address, Base, Operation, SlotInfo};

/// Where a sequence of steps starts.
#[must_use]
pub struct Start(usize);

impl Nodes {
    pub(super) fn open(&self) -> Start {
        Start(self.steps.len())
    }

    /// One tree that takes the steps since `start`, and then yields `value`.
    pub(super) fn close(&mut self, Start(start): Start, value: Node) -> Node {
        self.steps.split_off(start).into_iter().rfold(value, |rest, step| self.sequence(step, rest))
    }

    pub(super) fn perform(&mut self, step: Node) {
        self.steps.push(step);
    }

    /// Evaluates `value` as the next step, and gives a tree that yields it any number of times.
    pub(super) fn keep(&mut self, mut value: Node) -> Node {
        // A sequence often ends with an address, which the rules should see.
        while let NodeKind::Sequence(first, second) = self[value].kind {
            self.perform(first);
            value = second;
        }
        if self.is_fixed(value) { value } else { self.hold(value) }
    }

    fn hold(&mut self, value: Node) -> Node {
        let temporary = self.new_variable(self[value].type_);
        let assignment = self.assign(temporary, value);
        self.perform(assignment);
        self.read(temporary)
    }

    /// Whether the tree is a leaf that always has the same value.
    fn is_fixed(&self, value: Node) -> bool {
        match self.definition(value) {
            Some(Operation::Address(Address { base, index: None, .. })) => {
                !matches!(base, Base::Value(_))
            }
            definition => definition.is_some_and(|operation| operation.bits().is_some()),
        }
    }

    /// The address of new room in the frame, for an intermediate result.
    pub(super) fn scratch(&mut self, size: u32, alignment: u32) -> Node {
        let slot = self.slots.push(SlotInfo::unnamed(size, alignment));
        self.address_of_slot(slot)
    }

    /// Whether the tree is the address of such room, which only one expression writes.
    pub(super) fn is_scratch(&self, pointer: Node) -> bool {
        let Some(Operation::Address(address)) = self.definition(pointer) else { return false };
        matches!(address.base, Base::Slot(slot) if slot.index() >= self.local_slots)
    }

    /// Evaluates `value` once, for a `body` that may read it any number of times.
    pub(super) fn bind(
        &mut self,
        value: Node,
        body: impl FnOnce(&mut Nodes, Node) -> Node,
    ) -> Node {
        let start = self.open();
        let value = if self.is_fixed(value) { value } else { self.hold(value) };
        let result = body(self, value);
        self.close(start, result)
    }

    /// The same, for a `body` that assigns to no variable.
    pub(super) fn share(
        &mut self,
        value: Node,
        body: impl FnOnce(&mut Nodes, Node) -> Node,
    ) -> Node {
        match self[value].kind {
            NodeKind::Variable(_) => body(self, value),
            _ => self.bind(value, body),
        }
    }

    /// Evaluates `value` before `body`, unless `body` cannot tell that it is evaluated later.
    pub(super) fn before_reading(
        &mut self,
        value: Node,
        body: impl FnOnce(&mut Nodes, Node) -> Node,
    ) -> Node {
        if self.writes(value) { self.bind(value, body) } else { body(self, value) }
    }

    /// Computes an address without an index once, for a `body` that uses it several times.
    pub(super) fn bind_address(
        &mut self,
        address: Address<Node>,
        body: impl FnOnce(&mut Nodes, Address<Node>) -> Node,
    ) -> Node {
        match address.base {
            Base::Value(base) => self.bind(base, |nodes, base| {
                body(nodes, Address { base: Base::Value(base), ..address })
            }),
            Base::Slot(_) | Base::Symbol(_) => body(self, address),
        }
    }
}
