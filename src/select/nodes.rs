//! The expressions of the selection tree, and the smart constructors that build them.

use index_vec::IndexVec;
use smallvec::SmallVec;

use super::memory::{Load, Store};
use crate::algebra::{Interval, Operation, Terms, Test, simplify};
use crate::source::{Name, Position};
use crate::support::index_type;
use crate::symbols::Symbol;
use crate::x86::{Address, Base, Condition, Width};

index_type!(pub Node);
index_type! {
    /// A scalar that has no address: a variable of the source, or a temporary.
    pub Variable
}

#[derive(Clone, Copy, Debug)]
pub struct VariableInfo {
    pub name: Option<Name>,
    pub width: Width,
}

/// Operands are evaluated from left to right, unless [`Nodes::goes_right_first`].
#[derive(Clone, Debug)]
pub enum Kind {
    Compute(Operation<Node>),
    Variable(Variable),
    Load(Load<Node>),
    /// Yields the value that it stores.
    Store(Store<Node>),
    /// Yields the value that it assigns.
    Assign(Variable, Node),
    Call(Box<Call<Node>>),
    /// Yields 0 or 1, and evaluates the second operand only if the first is not zero.
    And(Node, Node),
    Or(Node, Node),
    /// Evaluates the condition, and then one of the others.
    Conditional(Node, Node, Node),
    /// Yields the second.
    Sequence(Node, Node),
}

#[derive(Clone, Debug)]
pub struct Call<T> {
    pub callee: Callee<T>,
    pub arguments: SmallVec<[T; 4]>,
    pub variadic: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callee<T> {
    Direct(Symbol),
    Indirect(T),
}

impl<T> Callee<T> {
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Callee<U> {
        match self {
            Callee::Direct(symbol) => Callee::Direct(symbol),
            Callee::Indirect(pointer) => Callee::Indirect(convert(pointer)),
        }
    }
}

impl<T: Copy> Call<T> {
    /// The callee, if it is computed, and then the arguments.
    pub fn for_each(&self, mut visit: impl FnMut(T)) {
        if let Callee::Indirect(pointer) = self.callee {
            visit(pointer);
        }
        self.arguments.iter().copied().for_each(visit);
    }

    pub fn map<U>(&self, mut convert: impl FnMut(T) -> U) -> Call<U> {
        let callee = self.callee.map(&mut convert);
        Call {
            callee,
            arguments: self.arguments.iter().copied().map(convert).collect(),
            variadic: self.variadic,
        }
    }

    pub fn direct(&self) -> Option<Symbol> {
        match self.callee {
            Callee::Direct(symbol) => Some(symbol),
            Callee::Indirect(_) => None,
        }
    }
}

impl Kind {
    pub fn for_each_child(&self, mut visit: impl FnMut(Node)) {
        match *self {
            Kind::Compute(ref operation) => operation.for_each(visit),
            Kind::Variable(_) => {}
            Kind::Load(ref load) => load.address.for_each(visit),
            Kind::Store(ref store) => {
                store.address.for_each(&mut visit);
                visit(store.value);
            }
            Kind::Assign(_, value) => visit(value),
            Kind::Call(ref call) => call.for_each(visit),
            Kind::And(first, second) | Kind::Or(first, second) | Kind::Sequence(first, second) => {
                [first, second].into_iter().for_each(visit);
            }
            Kind::Conditional(condition, then, otherwise) => {
                [condition, then, otherwise].into_iter().for_each(visit);
            }
        }
    }
}

/// What evaluating a tree may do, besides giving a value.
mod effect {
    pub const NONE: u8 = 0;
    pub const DEREFERENCES: u8 = 1;
    pub const DIVIDES: u8 = 2;
    pub const WRITES: u8 = 4;
    pub const ASSIGNS: u8 = 8;
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub kind: Kind,
    pub width: Width,
    pub position: Position,
    effects: u8,
    /// The Sethi-Ullman number: how many registers the evaluation takes.
    need: u8,
}

#[derive(Default)]
pub struct Nodes {
    entries: IndexVec<Node, Entry>,
    pub variables: IndexVec<Variable, VariableInfo>,
    /// Where in the source the nodes built next come from.
    pub(super) position: Position,
}

impl std::ops::Index<Node> for Nodes {
    type Output = Entry;

    fn index(&self, node: Node) -> &Entry {
        &self.entries[node]
    }
}

impl Nodes {
    pub(super) fn with_capacity(nodes: usize) -> Nodes {
        Nodes { entries: IndexVec::with_capacity(nodes), ..Nodes::default() }
    }

    /// Where the variable is first read, from `start` on.
    pub fn first_read(&self, variable: Variable, start: Position) -> Option<Position> {
        let reads = self
            .entries
            .iter()
            .filter(|entry| matches!(entry.kind, Kind::Variable(read) if read == variable));
        reads.map(|entry| entry.position).filter(|&position| position >= start).min()
    }

    pub(super) fn add(&mut self, width: Width, kind: Kind) -> Node {
        let (mut effects, mut need) = (self.own_effects(&kind), 0);
        kind.for_each_child(|child| {
            let child = &self.entries[child];
            effects |= child.effects;
            need = if need == child.need && need > 0 {
                need.saturating_add(1)
            } else {
                need.max(child.need)
            };
        });
        let is_leaf = matches!(kind, Kind::Variable(_) | Kind::Compute(Operation::Constant(_)));
        let need = if is_leaf { 0 } else { need.max(1) };
        self.entries.push(Entry { kind, width, position: self.position, effects, need })
    }

    fn own_effects(&self, kind: &Kind) -> u8 {
        match kind {
            Kind::Compute(operation) if operation.may_trap(|node| self.constant(node)) => {
                effect::DIVIDES
            }
            Kind::Load(load) if load.access.volatile => effect::WRITES,
            Kind::Load(Load { address: Address { base: Base::Value(_), .. }, .. }) => {
                effect::DEREFERENCES
            }
            Kind::Store(_) | Kind::Call(_) => effect::WRITES,
            // A temporary is used only inside the tree that sets it.
            Kind::Assign(variable, _) if self.variables[*variable].name.is_some() => {
                effect::ASSIGNS
            }
            _ => effect::NONE,
        }
    }

    /// Gives a node another form with the same value and effects.
    pub(super) fn replace(&mut self, node: Node, kind: Kind) {
        self.entries[node].kind = kind;
    }

    pub(super) fn read(&mut self, variable: Variable) -> Node {
        self.add(self.variables[variable].width, Kind::Variable(variable))
    }

    pub(super) fn assign(&mut self, variable: Variable, value: Node) -> Node {
        self.add(self.variables[variable].width, Kind::Assign(variable, value))
    }

    pub(super) fn load(&mut self, load: Load<Node>) -> Node {
        self.add(load.access.size.width(), Kind::Load(load))
    }

    pub(super) fn store(&mut self, store: Store<Node>) -> Node {
        self.add(store.access.size.width(), Kind::Store(store))
    }

    pub(super) fn sequence(&mut self, first: Node, second: Node) -> Node {
        self.add(self[second].width, Kind::Sequence(first, second))
    }

    pub(super) fn compare(
        &mut self,
        width: Width,
        left: Node,
        condition: Condition,
        constant: i64,
    ) -> Node {
        let right = self.number(self[left].width, constant);
        self.build(width, Operation::Test(Test { condition, width: self[left].width, left, right }))
    }

    /// Evaluates `value` once, for a `body` that may read it any number of times.
    pub(super) fn bind(
        &mut self,
        value: Node,
        body: impl FnOnce(&mut Nodes, Node) -> Node,
    ) -> Node {
        let is_fixed = match self[value].kind {
            Kind::Compute(Operation::Constant(_)) => true,
            Kind::Compute(Operation::Address(Address { base, index: None, .. })) => {
                !matches!(base, Base::Value(_))
            }
            _ => false,
        };
        if is_fixed {
            return body(self, value);
        }
        let temporary = self.variables.push(VariableInfo { name: None, width: self[value].width });
        let (binding, copy) = (self.assign(temporary, value), self.read(temporary));
        let result = body(self, copy);
        self.sequence(binding, result)
    }

    /// The same, for a `body` that assigns to no variable.
    pub(super) fn share(
        &mut self,
        value: Node,
        body: impl FnOnce(&mut Nodes, Node) -> Node,
    ) -> Node {
        match self[value].kind {
            Kind::Variable(_) => body(self, value),
            _ => self.bind(value, body),
        }
    }

    /// Evaluates `value` before `body`, unless `body` cannot tell that it is evaluated later.
    pub(super) fn before_reading(
        &mut self,
        value: Node,
        body: impl FnOnce(&mut Nodes, Node) -> Node,
    ) -> Node {
        if self[value].effects & (effect::WRITES | effect::ASSIGNS) == 0 {
            body(self, value)
        } else {
            self.bind(value, body)
        }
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

    /// Whether evaluating the tree may change a variable.
    pub fn assigns(&self, node: Node) -> bool {
        self[node].effects & effect::ASSIGNS != 0
    }

    /// Sethi-Ullman order: the operand that needs more registers goes first, if nothing can tell.
    pub fn goes_right_first(&self, left: Node, right: Node) -> bool {
        let effects = self[left].effects | self[right].effects;
        self[right].need > self[left].need
            && matches!(effects, effect::NONE | effect::DEREFERENCES | effect::DIVIDES)
    }

    /// Looks only `depth` levels down, to keep selection linear.
    fn bounds_within(&self, node: Node, depth: u32) -> Interval {
        let Entry { kind, width, .. } = &self[node];
        match kind {
            Kind::Compute(Operation::Constant(value)) => Interval::point(*value),
            Kind::Compute(operation) if depth > 0 => Interval::of(
                *width,
                operation.map(|operand| self.bounds_within(operand, depth - 1)),
            ),
            Kind::Load(load) => Interval::extended(load.extension(), *width),
            Kind::And(..) | Kind::Or(..) => Interval::new(0, 1),
            _ => Interval::full(*width),
        }
    }
}

impl Terms for Nodes {
    type Term = Node;

    fn definition(&self, node: Node) -> Option<Operation<Node>> {
        match self[node].kind {
            Kind::Compute(operation) => Some(operation),
            _ => None,
        }
    }

    fn build(&mut self, width: Width, operation: Operation<Node>) -> Node {
        match simplify(self, width, operation) {
            Operation::Copy(node) => node,
            operation => self.add(width, Kind::Compute(operation)),
        }
    }

    fn bounds(&self, _: Width, node: Node) -> Interval {
        self.bounds_within(node, 2)
    }

    fn is_pure(&self, node: Node) -> bool {
        self[node].effects == effect::NONE
    }

    fn same(&self, first: Node, second: Node) -> bool {
        use Operation::Constant;
        match (&self[first].kind, &self[second].kind) {
            (Kind::Variable(first), Kind::Variable(second)) => first == second,
            (Kind::Compute(Constant(first)), Kind::Compute(Constant(second))) => first == second,
            _ => false,
        }
    }

    fn has_one_use(&self, _: Node) -> bool {
        true
    }
}
