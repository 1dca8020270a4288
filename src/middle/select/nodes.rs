//! The expressions and statements of the selection tree, and the smart constructors that build them.

use index_vec::IndexVec;
use smallvec::SmallVec;

use crate::base::algebra::{Interval, Terms, simplify};
use crate::base::ir::{
    Address, Base, Call, Effect, Intrinsic, Load, Operation, Slot, SlotInfo, Store, ValueType,
    VariableInfo, Width,
};
use crate::base::source::Position;
use crate::base::support::index_type;
pub use crate::front::typing::tree::Label;

index_type!(pub Node);
index_type! {
    /// A scalar that has no address: a variable of the source, or a temporary.
    pub Variable
}

/// Operands are evaluated from left to right, unless [`Nodes::goes_right_first`].
#[derive(Clone, Debug)]
pub enum NodeKind {
    Compute(Operation<Node>),
    Variable(Variable),
    Load(Load<Node>),
    /// Yields the value that it stores.
    Store(Store<Node>),
    /// Yields the value that it assigns.
    Assign(Variable, Node),
    /// Yields its first result, if it has any.
    Call(Box<Call<Node>>),
    /// Assigns each result of a call to its variable, and yields zero.
    Receive(SmallVec<[Variable; 2]>, Node),
    /// Runs statements inside an expression, and yields zero.
    Statements(Box<[(Statement, Position)]>),
    /// Yields its operand, which is expected to be zero unless this is true.
    Expect(Node, bool),
    /// Yields 0 or 1, and evaluates the second operand only if the first is not zero.
    And(Node, Node),
    Or(Node, Node),
    /// Evaluates the condition, and then one of the others.
    Conditional(Node, Node, Node),
    /// Yields the second.
    Sequence(Node, Node),
}

#[derive(Clone, Debug)]
pub enum Statement {
    Evaluate(Node),
    Label(Label),
    Goto(Label),
    /// Goes to the first label unless the condition is zero.
    Branch(Node, Label, Label),
    Switch {
        value: Node,
        cases: Vec<(i64, Label)>,
        default: Label,
    },
    /// Has a value for each result of the function's signature.
    Return(SmallVec<[Node; 2]>),
    Unreachable,
}

impl Statement {
    /// The trees that the statement evaluates.
    pub fn roots(&self) -> &[Node] {
        match self {
            Statement::Evaluate(root)
            | Statement::Branch(root, ..)
            | Statement::Switch { value: root, .. } => std::slice::from_ref(root),
            Statement::Return(roots) => roots,
            Statement::Label(_) | Statement::Goto(_) | Statement::Unreachable => &[],
        }
    }
}

impl NodeKind {
    pub fn for_each_child(&self, mut visit: impl FnMut(Node)) {
        match *self {
            NodeKind::Compute(ref operation) => operation.for_each(visit),
            NodeKind::Variable(_) | NodeKind::Statements(_) => {}
            NodeKind::Load(ref load) => load.address.for_each(visit),
            NodeKind::Store(ref store) => {
                store.address.for_each(&mut visit);
                visit(store.value);
            }
            NodeKind::Expect(value, _)
            | NodeKind::Assign(_, value)
            | NodeKind::Receive(_, value) => visit(value),
            NodeKind::Call(ref call) => call.for_each(visit),
            NodeKind::And(first, second)
            | NodeKind::Or(first, second)
            | NodeKind::Sequence(first, second) => {
                [first, second].into_iter().for_each(visit);
            }
            NodeKind::Conditional(condition, then, otherwise) => {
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
    pub kind: NodeKind,
    pub type_: ValueType,
    pub position: Position,
    effects: u8,
    /// The Sethi-Ullman number: how many registers the evaluation takes.
    need: u8,
}

#[derive(Default)]
pub struct Nodes {
    entries: IndexVec<Node, Entry>,
    pub variables: IndexVec<Variable, VariableInfo>,
    pub(super) slots: IndexVec<Slot, SlotInfo>,
    /// How many of the variables, and of the slots, are the typed tree's locals. The others are
    /// temporaries, each used only inside the tree that sets it.
    local_variables: usize,
    pub(super) local_slots: usize,
    /// The steps of the sequences that are still open.
    pub(super) steps: Vec<Node>,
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

    /// The variables and slots that are made from now on are temporaries.
    pub(super) fn end_locals(&mut self) {
        (self.local_variables, self.local_slots) = (self.variables.len(), self.slots.len());
    }

    pub fn is_local(&self, variable: Variable) -> bool {
        variable.index() < self.local_variables
    }

    /// The statements inside all the expressions.
    pub fn inner_statements(&self) -> impl Iterator<Item = &(Statement, Position)> {
        self.entries.iter().flat_map(|entry| match &entry.kind {
            NodeKind::Statements(statements) => &statements[..],
            _ => &[],
        })
    }

    /// Where the variable is first read, from `start` on.
    pub fn first_read(&self, variable: Variable, start: Position) -> Option<Position> {
        let reads = self
            .entries
            .iter()
            .filter(|entry| matches!(entry.kind, NodeKind::Variable(read) if read == variable));
        reads.map(|entry| entry.position).filter(|&position| position >= start).min()
    }

    pub(super) fn add(&mut self, type_: impl Into<ValueType>, kind: NodeKind) -> Node {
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
        let is_leaf =
            matches!(kind, NodeKind::Variable(_) | NodeKind::Compute(Operation::Constant(_)));
        let need = if is_leaf { 0 } else { need.max(1) };
        self.entries.push(Entry {
            kind,
            type_: type_.into(),
            position: self.position,
            effects,
            need,
        })
    }

    fn own_effects(&self, kind: &NodeKind) -> u8 {
        match kind {
            NodeKind::Compute(operation) if operation.may_trap(|node| self.constant(node)) => {
                effect::DIVIDES
            }
            NodeKind::Load(load) if load.access.volatile => effect::WRITES,
            NodeKind::Load(Load { address: Address { base: Base::Value(_), .. }, .. }) => {
                effect::DEREFERENCES
            }
            NodeKind::Call(call)
                if call.intrinsic().map(Intrinsic::effect) == Some(Effect::None) =>
            {
                effect::NONE
            }
            NodeKind::Store(_) | NodeKind::Call(_) => effect::WRITES,
            NodeKind::Assign(variable, _) if self.is_local(*variable) => effect::ASSIGNS,
            NodeKind::Receive(..) | NodeKind::Statements(_) => effect::WRITES | effect::ASSIGNS,
            _ => effect::NONE,
        }
    }

    /// Gives a node another form with the same value and effects.
    pub(super) fn replace(&mut self, node: Node, kind: NodeKind) {
        self.entries[node].kind = kind;
    }

    /// Whether evaluating the tree may change memory or a variable.
    pub(super) fn writes(&self, node: Node) -> bool {
        self[node].effects & (effect::WRITES | effect::ASSIGNS) != 0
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
        let (kind, width) = (&self[node].kind, self[node].type_.width());
        match kind {
            NodeKind::Compute(Operation::Constant(value)) => Interval::point(*value),
            NodeKind::Compute(operation) if depth > 0 => {
                Interval::of(width, operation.map(|operand| self.bounds_within(operand, depth - 1)))
            }
            NodeKind::Load(load) => Interval::extended(load.extension(), width),
            NodeKind::And(..) | NodeKind::Or(..) => Interval::new(0, 1),
            _ => Interval::full(width),
        }
    }
}

impl Terms for Nodes {
    type Term = Node;

    fn definition(&self, node: Node) -> Option<Operation<Node>> {
        match self[node].kind {
            NodeKind::Compute(operation) => Some(operation),
            _ => None,
        }
    }

    fn build(&mut self, width: Width, operation: Operation<Node>) -> Node {
        match simplify(self, width, operation) {
            Operation::Copy(node) => node,
            operation => self.add(operation.result_type(width), NodeKind::Compute(operation)),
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
            (NodeKind::Variable(first), NodeKind::Variable(second)) => first == second,
            (NodeKind::Compute(Constant(first)), NodeKind::Compute(Constant(second))) => {
                first == second
            }
            _ => false,
        }
    }

    fn has_one_use(&self, _: Node) -> bool {
        true
    }
}
