//! RTL's instructions, each with its meaning.

use smallvec::SmallVec;

use crate::base::graph::Block;
use crate::base::ir::{
    Access, Address, Call, Callee, Load, Operation, Store, Test, ValueType, Width,
};
use crate::base::machine;
use crate::base::source::Position;
use crate::base::support::index_type;

index_type! {
    /// A pseudo-register.
    pub Pseudo
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operand {
    Pseudo(Pseudo),
    /// An integer, sign-extended to the width that its place asks for. A larger constant is an
    /// instruction, and so is a floating one.
    Immediate(i32),
}

impl Operand {
    pub const ZERO: Operand = Operand::Immediate(0);

    /// The constant as an operand, if the target has such an immediate.
    #[inline]
    pub fn of_constant(value: i64) -> Option<Operand> {
        machine::immediate(value).map(Operand::Immediate)
    }

    #[inline]
    pub fn pseudo(self) -> Option<Pseudo> {
        match self {
            Operand::Pseudo(pseudo) => Some(pseudo),
            Operand::Immediate(_) => None,
        }
    }

    #[inline]
    pub fn immediate(self) -> Option<i64> {
        match self {
            Operand::Pseudo(_) => None,
            Operand::Immediate(value) => Some(value.into()),
        }
    }
}

impl From<Pseudo> for Operand {
    fn from(pseudo: Pseudo) -> Operand {
        Operand::Pseudo(pseudo)
    }
}

pub type Results = SmallVec<[Pseudo; 2]>;
pub type Operands = SmallVec<[Operand; 2]>;

#[derive(Clone, Debug)]
pub struct Instruction {
    pub kind: InstructionKind,
    pub position: Position,
}

#[derive(Clone, Debug)]
pub enum InstructionKind {
    /// Sets `result` to the operation's value at the type of `result`.
    Compute {
        result: Pseudo,
        operation: Operation<Operand>,
    },
    /// Reads memory. While `guards_null`, this load may be the one that stops the program at a
    /// null pointer, so it stays even if nothing uses `result`.
    Load {
        result: Pseudo,
        load: Load<Operand>,
        guards_null: bool,
    },
    Store(Store<Operand>),
    /// Calls a function or an intrinsic. Receives all the results of its signature, or none.
    Call {
        results: Results,
        call: Box<Call<Operand>>,
    },
}

impl Instruction {
    pub fn compute(
        result: Pseudo,
        operation: Operation<Operand>,
        position: Position,
    ) -> Instruction {
        Instruction { kind: InstructionKind::Compute { result, operation }, position }
    }

    pub fn copy(result: Pseudo, source: Operand, position: Position) -> Instruction {
        Instruction::compute(result, Operation::Copy(source), position)
    }

    /// Sets `result`, whose type this is, to zero.
    pub fn clear(result: Pseudo, type_: ValueType, position: Position) -> Instruction {
        match type_ {
            ValueType::Integer(_) => Instruction::copy(result, Operand::ZERO, position),
            ValueType::Float(_) | ValueType::Vector => {
                Instruction::compute(result, Operation::of_bits(type_, 0), position)
            }
        }
    }

    #[inline]
    pub fn results(&self) -> &[Pseudo] {
        match &self.kind {
            InstructionKind::Compute { result, .. } | InstructionKind::Load { result, .. } => {
                std::slice::from_ref(result)
            }
            InstructionKind::Store(_) => &[],
            InstructionKind::Call { results, .. } => results,
        }
    }

    /// The result of an instruction that has just one.
    #[inline]
    pub fn result(&self) -> Option<Pseudo> {
        if let &[only] = self.results() { Some(only) } else { None }
    }

    #[inline]
    pub fn results_mut(&mut self) -> &mut [Pseudo] {
        match &mut self.kind {
            InstructionKind::Compute { result, .. } | InstructionKind::Load { result, .. } => {
                std::slice::from_mut(result)
            }
            InstructionKind::Store(_) => &mut [],
            InstructionKind::Call { results, .. } => results,
        }
    }

    pub fn operation(&self) -> Option<Operation<Operand>> {
        match self.kind {
            InstructionKind::Compute { operation, .. } => Some(operation),
            _ => None,
        }
    }

    /// The address that the instruction reads, writes or computes.
    pub fn address(&self) -> Option<&Address<Operand>> {
        match &self.kind {
            InstructionKind::Compute { operation: Operation::Address(address), .. }
            | InstructionKind::Load { load: Load { address, .. }, .. }
            | InstructionKind::Store(Store { address, .. }) => Some(address),
            _ => None,
        }
    }

    pub fn address_mut(&mut self) -> Option<&mut Address<Operand>> {
        match &mut self.kind {
            InstructionKind::Compute { operation: Operation::Address(address), .. }
            | InstructionKind::Load { load: Load { address, .. }, .. }
            | InstructionKind::Store(Store { address, .. }) => Some(address),
            _ => None,
        }
    }

    pub fn access(&self) -> Option<Access> {
        match self.kind {
            InstructionKind::Load { load: Load { access, .. }, .. }
            | InstructionKind::Store(Store { access, .. }) => Some(access),
            _ => None,
        }
    }

    pub fn call(&self) -> Option<&Call<Operand>> {
        match &self.kind {
            InstructionKind::Call { call, .. } => Some(call),
            _ => None,
        }
    }

    pub fn may_write(&self) -> bool {
        match self.kind {
            InstructionKind::Compute { .. } | InstructionKind::Load { .. } => false,
            InstructionKind::Store(_) | InstructionKind::Call { .. } => true,
        }
    }

    /// Whether the instruction only computes, and cannot stop the program.
    pub fn is_pure(&self) -> bool {
        let InstructionKind::Compute { operation, .. } = &self.kind else { return false };
        !operation.may_trap(Operand::immediate)
    }

    #[inline]
    pub fn for_each_use(&self, mut visit: impl FnMut(Pseudo)) {
        let mut visit = |operand: Operand| operand.pseudo().into_iter().for_each(&mut visit);
        match &self.kind {
            InstructionKind::Compute { operation, .. } => operation.for_each(visit),
            InstructionKind::Load { load, .. } => load.address.for_each(visit),
            InstructionKind::Store(store) => {
                store.address.for_each(&mut visit);
                visit(store.value);
            }
            InstructionKind::Call { call, .. } => call.for_each(visit),
        }
    }

    #[inline]
    pub fn replace_uses(&mut self, mut replace: impl FnMut(Pseudo) -> Operand) {
        let mut replace = |operand: Operand| operand.pseudo().map_or(operand, &mut replace);
        match &mut self.kind {
            InstructionKind::Compute { operation, .. } => *operation = operation.map(replace),
            InstructionKind::Load { load, .. } => load.address = load.address.map(replace),
            InstructionKind::Store(store) => {
                store.address = store.address.map(&mut replace);
                store.value = replace(store.value);
            }
            InstructionKind::Call { call, .. } => {
                if let Callee::Indirect(pointer) = &mut call.callee {
                    *pointer = replace(*pointer);
                }
                call.arguments.iter_mut().for_each(|argument| *argument = replace(*argument));
            }
        }
    }
}

/// Sets the target's parameters to the arguments, all at once, and goes on there. This is how
/// SSA's φ functions are kept: each argument stays with its edge.
#[derive(Clone, Debug)]
pub struct Edge {
    pub target: Block,
    pub arguments: Operands,
    /// The program expects its branch to go another way.
    pub is_unlikely: bool,
}

impl Edge {
    pub fn new(target: Block, arguments: Operands) -> Edge {
        Edge { target, arguments, is_unlikely: false }
    }
}

/// Edges are equal if they do the same.
impl PartialEq for Edge {
    fn eq(&self, other: &Edge) -> bool {
        self.target == other.target && self.arguments == other.arguments
    }
}

impl From<Block> for Edge {
    fn from(target: Block) -> Edge {
        Edge::new(target, Operands::new())
    }
}

#[derive(Clone, Debug, Default)]
pub enum Terminator {
    Jump(Edge),
    /// Takes the first edge if the test holds, else the second.
    Branch(Test<Operand>, [Edge; 2]),
    Switch(Box<Switch>),
    /// Has a value for each result of the function's signature.
    Return(Operands),
    /// Never reached, as after a call of `exit`.
    #[default]
    Unreachable,
}

#[derive(Clone, Debug)]
pub struct Switch {
    pub value: Operand,
    pub width: Width,
    /// In rising order, each with the index of its edge.
    pub cases: Vec<(i64, usize)>,
    /// The first is taken when no case matches.
    pub edges: Vec<Edge>,
}

impl Switch {
    /// The index of the edge that `value` takes.
    pub fn choose(&self, value: i64) -> usize {
        self.cases
            .binary_search_by_key(&value, |&(case, _)| case)
            .map_or(0, |found| self.cases[found].1)
    }
}

impl Terminator {
    pub fn jump(target: Block) -> Terminator {
        Terminator::Jump(target.into())
    }

    #[inline]
    pub fn edges(&self) -> &[Edge] {
        match self {
            Terminator::Jump(edge) => std::slice::from_ref(edge),
            Terminator::Branch(_, edges) => edges,
            Terminator::Switch(switch) => &switch.edges,
            Terminator::Return(_) | Terminator::Unreachable => &[],
        }
    }

    #[inline]
    pub fn edges_mut(&mut self) -> &mut [Edge] {
        match self {
            Terminator::Jump(edge) => std::slice::from_mut(edge),
            Terminator::Branch(_, edges) => edges,
            Terminator::Switch(switch) => &mut switch.edges,
            Terminator::Return(_) | Terminator::Unreachable => &mut [],
        }
    }

    /// Becomes a jump along one of its edges.
    pub fn keep_only(&mut self, edge: usize) {
        *self = Terminator::Jump(Edge { is_unlikely: false, ..self.edges()[edge].clone() });
    }

    /// Visits what the terminator tests or returns, but not the arguments of its edges.
    #[inline]
    pub fn for_each_own_use(&self, visit: impl FnMut(Pseudo)) {
        let operands: &[Operand] = match self {
            Terminator::Branch(test, _) => &[test.left, test.right],
            Terminator::Switch(switch) => &[switch.value],
            Terminator::Return(values) => values,
            Terminator::Jump(_) | Terminator::Unreachable => return,
        };
        operands.iter().filter_map(|operand| operand.pseudo()).for_each(visit);
    }

    #[inline]
    pub fn for_each_use(&self, mut visit: impl FnMut(Pseudo)) {
        self.for_each_own_use(&mut visit);
        for edge in self.edges() {
            edge.arguments.iter().filter_map(|argument| argument.pseudo()).for_each(&mut visit);
        }
    }

    #[inline]
    pub fn replace_uses(&mut self, mut replace: impl FnMut(Pseudo) -> Operand) {
        let mut replace = |operand: Operand| operand.pseudo().map_or(operand, &mut replace);
        match self {
            Terminator::Branch(test, _) => *test = test.map(&mut replace),
            Terminator::Switch(switch) => switch.value = replace(switch.value),
            Terminator::Return(values) => {
                values.iter_mut().for_each(|value| *value = replace(*value))
            }
            Terminator::Jump(_) | Terminator::Unreachable => {}
        }
        for edge in self.edges_mut() {
            edge.arguments.iter_mut().for_each(|argument| *argument = replace(*argument));
        }
    }
}
