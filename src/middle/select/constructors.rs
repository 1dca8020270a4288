//! Shorthands for the trees that selection builds most often.

use super::nodes::{Node, NodeKind, Nodes, Variable};
use crate::base::algebra::Terms;
use crate::base::ir::{
    Base, Call, Condition, Extension, Intrinsic, Load, Operation, Slot, Store, Test, ValueType,
    VariableInfo, Width,
};

impl Nodes {
    pub(super) fn new_variable(&mut self, type_: ValueType) -> Variable {
        self.variables.push(VariableInfo { name: None, type_ })
    }

    pub(super) fn constant_of(&mut self, type_: ValueType, bits: i64) -> Node {
        self.build(type_.width(), Operation::of_bits(type_, bits))
    }

    pub(super) fn zero(&mut self, type_: ValueType) -> Node {
        self.constant_of(type_, 0)
    }

    pub(super) fn address_of_slot(&mut self, slot: Slot) -> Node {
        self.build(Width::W64, Operation::Address(Base::Slot(slot).into()))
    }

    pub(super) fn read(&mut self, variable: Variable) -> Node {
        self.add(self.variables[variable].type_, NodeKind::Variable(variable))
    }

    pub(super) fn assign(&mut self, variable: Variable, value: Node) -> Node {
        self.add(self.variables[variable].type_, NodeKind::Assign(variable, value))
    }

    pub(super) fn load(&mut self, load: Load<Node>) -> Node {
        self.add(load.access.type_(), NodeKind::Load(load))
    }

    pub(super) fn store(&mut self, store: Store<Node>) -> Node {
        self.add(store.access.type_(), NodeKind::Store(store))
    }

    pub(super) fn sequence(&mut self, first: Node, second: Node) -> Node {
        self.add(self[second].type_, NodeKind::Sequence(first, second))
    }

    pub(super) fn compare(
        &mut self,
        width: Width,
        left: Node,
        condition: Condition,
        constant: i64,
    ) -> Node {
        let right = self.number(self[left].type_.width(), constant);
        self.build(
            width,
            Operation::Test(Test { condition, width: self[left].type_.width(), left, right }),
        )
    }

    /// Extends an integer with zeros, or truncates it.
    pub(super) fn resize(&mut self, value: Node, width: Width) -> Node {
        match (self[value].type_.width(), width) {
            (Width::W32, Width::W64) => {
                self.build(width, Operation::Extend(Extension::UNSIGNED_LONG, value))
            }
            (Width::W64, Width::W32) => self.build(width, Operation::Truncate(value)),
            _ => value,
        }
    }

    pub(super) fn reinterpret(&mut self, value: Node, type_: ValueType) -> Node {
        self.build(type_.width(), Operation::reinterpret(value, self[value].type_, type_))
    }

    /// The type of a call without a result means nothing.
    pub(super) fn call(&mut self, call: Call<Node>) -> Node {
        let type_ = call.signature.sole_result().unwrap_or(ValueType::I64);
        self.add(type_, NodeKind::Call(Box::new(call)))
    }

    pub(super) fn intrinsic(&mut self, intrinsic: Intrinsic, arguments: &[Node]) -> Node {
        self.call(Call::of_intrinsic(intrinsic, arguments))
    }
}
