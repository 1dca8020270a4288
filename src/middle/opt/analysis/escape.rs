//! Escape analysis: which object each pointer points into, and which objects' addresses escape to
//! where they cannot be followed.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use crate::base::graph::{ENTRY, Shape};
use crate::base::ir::{Access, Address, AliasClass, Base, BinaryOperator, Operation, Slot, Symbol};
use crate::middle::rtl::{
    BasicBlock, Function, Instruction, InstructionKind, Operand, Pseudo, Terminator,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Root {
    Unknown,
    Slot(Slot),
    Symbol(Symbol),
    /// Any of the blocks from the call of `malloc` that has this result.
    Allocation(Pseudo),
    /// What this `restrict` parameter points to.
    Restricted(Pseudo),
}

/// The memory that a load or a store touches.
#[derive(Clone, Copy, Debug)]
pub struct Location {
    pub address: Address<Operand>,
    pub access: Access,
    pub root: Root,
    /// Whether no pointer of unknown root can reach it.
    pub is_hidden: bool,
}

/// After this many sweeps, what comes round a loop is taken as unknown.
const MOST_SWEEPS: usize = 6;

pub struct EscapeAnalysis {
    /// `None` until a definition is seen.
    roots: IndexVec<Pseudo, Option<Root>>,
    escaped: FxHashSet<Root>,
}

impl EscapeAnalysis {
    pub fn new(
        function: &Function,
        shape: &Shape,
        allocates: impl Fn(Symbol) -> bool,
    ) -> EscapeAnalysis {
        let mut escapes = EscapeAnalysis { roots: IndexVec::new(), escaped: FxHashSet::default() };
        let is_source = |instruction: &Instruction| match &instruction.kind {
            InstructionKind::Compute { operation, .. } => {
                matches!(operation, Operation::Address(_))
            }
            InstructionKind::Call { call, .. } => call.direct().is_some_and(&allocates),
            _ => false,
        };
        if function.restricted == 0 && !function.instructions().any(is_source) {
            return escapes;
        }
        escapes.roots = index_vec![None; function.pseudos.len()];
        escapes.give_up_on(&function.blocks[ENTRY]);
        for (index, &parameter) in function.parameters().iter().enumerate().take(64) {
            if function.restricted >> index & 1 == 1 {
                escapes.roots[parameter] = Some(Root::Restricted(parameter));
            }
        }
        if !(0..MOST_SWEEPS).any(|_| escapes.sweep(function, shape, &allocates)) {
            function.blocks.iter().skip(1).for_each(|block| escapes.give_up_on(block));
            escapes.sweep(function, shape, &allocates);
        }
        escapes
    }

    fn give_up_on(&mut self, block: &BasicBlock) {
        block.parameters.iter().for_each(|&parameter| self.roots[parameter] = Some(Root::Unknown));
    }

    /// Tells whether the roots are final.
    fn sweep(
        &mut self,
        function: &Function,
        shape: &Shape,
        allocates: &impl Fn(Symbol) -> bool,
    ) -> bool {
        let mut is_stable = true;
        for &block in &shape.loops.order {
            let body = &function.blocks[block];
            body.instructions.iter().for_each(|instruction| self.note(instruction, allocates));
            if let Terminator::Return(values) = &body.terminator {
                values.iter().for_each(|&value| self.escape(self.root(value)));
            }
            for edge in body.terminator.edges() {
                for (&parameter, &argument) in
                    function.blocks[edge.target].parameters.iter().zip(&edge.arguments)
                {
                    let (old, arriving) = (self.roots[parameter], self.root(argument));
                    let new = Some(old.map_or(arriving, |old| self.either(old, arriving)));
                    is_stable &=
                        new == old || shape.loops.ranks[edge.target] > shape.loops.ranks[block];
                    self.roots[parameter] = new;
                }
            }
        }
        is_stable
    }

    /// Takes account of an instruction, which may be a new one.
    pub fn note(&mut self, instruction: &Instruction, allocates: &impl Fn(Symbol) -> bool) {
        let root = match instruction.kind {
            InstructionKind::Compute { operation, .. } => self.root_of_result(operation),
            InstructionKind::Load { .. } => Root::Unknown,
            InstructionKind::Store(store) => return self.escape(self.root(store.value)),
            InstructionKind::Call { ref call, .. } => {
                call.for_each(|argument| self.escape(self.root(argument)));
                instruction
                    .result()
                    .filter(|_| call.direct().is_some_and(allocates))
                    .map_or(Root::Unknown, Root::Allocation)
            }
        };
        for &result in instruction.results() {
            if root == Root::Unknown && result >= self.roots.len() {
                continue;
            }
            self.roots.resize(self.roots.len().max(result.index() + 1), None);
            self.roots[result] = Some(root);
        }
    }

    fn root_of_result(&mut self, operation: Operation<Operand>) -> Root {
        match operation {
            Operation::Copy(value) => self.root(value),
            Operation::Address(address) => {
                let index = address.index.map_or(Root::Unknown, |index| self.root(index.value));
                self.sum(self.root_of_base(address.base), index)
            }
            Operation::Binary(BinaryOperator::Add, left, right, _) => {
                self.sum(self.root(left), self.root(right))
            }
            Operation::Select(_, then, otherwise) => {
                self.either(self.root(then), self.root(otherwise))
            }
            Operation::Test(_) => Root::Unknown,
            // A difference may be a distance, which is then added to another pointer.
            _ => {
                operation.for_each(|operand| self.escape(self.root(operand)));
                Root::Unknown
            }
        }
    }

    /// Pointer arithmetic stays within its object.
    fn sum(&mut self, first: Root, second: Root) -> Root {
        match (first, second) {
            (root, Root::Unknown) | (Root::Unknown, root) => root,
            _ => self.lose(first, second),
        }
    }

    fn either(&mut self, first: Root, second: Root) -> Root {
        if first == second { first } else { self.lose(first, second) }
    }

    fn lose(&mut self, first: Root, second: Root) -> Root {
        self.escape(first);
        self.escape(second);
        Root::Unknown
    }

    #[inline]
    fn escape(&mut self, root: Root) {
        if root != Root::Unknown {
            self.escaped.insert(root);
        }
    }

    #[inline]
    pub fn root(&self, operand: Operand) -> Root {
        operand.pseudo().and_then(|pseudo| *self.roots.get(pseudo)?).unwrap_or(Root::Unknown)
    }

    fn root_of_base(&self, base: Base<Operand>) -> Root {
        match base {
            Base::Value(value) => self.root(value),
            Base::Slot(slot) => Root::Slot(slot),
            Base::Symbol(symbol) => Root::Symbol(symbol),
        }
    }

    pub fn root_of_address(&self, address: &Address<Operand>) -> Root {
        match (self.root_of_base(address.base), address.index) {
            (Root::Unknown, Some(index)) => self.root(index.value),
            (root, _) => root,
        }
    }

    /// Whether this function lets a pointer to the object go where roots are not followed.
    pub fn has_escaped(&self, root: Root) -> bool {
        root == Root::Unknown || self.escaped.contains(&root)
    }

    /// In no particular order.
    pub fn escaped_symbols(&self) -> impl Iterator<Item = Symbol> {
        self.escaped
            .iter()
            .filter_map(|&root| if let Root::Symbol(symbol) = root { Some(symbol) } else { None })
    }
}

impl Location {
    pub fn may_overlap(&self, other: &Location) -> bool {
        let (first, second) = (self.address, other.address);
        if (first.base, first.index) == (second.base, second.index) {
            let end = |location: &Location| {
                i64::from(location.address.offset) + i64::from(location.access.size().bytes())
            };
            return i64::from(first.offset) < end(other) && i64::from(second.offset) < end(self);
        }
        self.may_share_object(other)
    }

    /// Whether the two may overlap for some offsets.
    pub fn may_share_object(&self, other: &Location) -> bool {
        let may_share_root = match (self.root, other.root) {
            (Root::Unknown, _) | (_, Root::Unknown) => !self.is_hidden && !other.is_hidden,
            (first, second) => first == second,
        };
        may_share_root && self.access.class.may_overlap(other.access.class)
    }

    /// The same bytes, whatever type they have.
    pub fn untyped(&self) -> Location {
        Location { access: Access { class: AliasClass::Any, ..self.access }, ..*self }
    }

    /// Whether the two are the very same bytes.
    pub fn is_same(&self, other: &Location) -> bool {
        self.address == other.address && self.access.size() == other.access.size()
    }
}
