//! Reads a loop's blocks into a graph of values and a list of accesses. Branches become
//! selections, which is if-conversion once more, but without a budget.

use rustc_hash::FxHashMap;

use super::remark::Obstacle;
use super::values::{Definition, Graph, Value};
use crate::base::algebra::Interval;
use crate::base::graph::Block;
use crate::base::ir::{Access, Address, Base, Operation, Signedness, ValueType};
use crate::middle::opt::analysis::{CountedLoop, Recurrences};
use crate::middle::rtl::{
    Edge, Function, Instruction, InstructionKind, Operand, Pseudo, Terminator,
};

const MOST_SIZE: usize = 150;
/// The ways through the body are followed one by one, and each branch may double them.
const MOST_BRANCHES: usize = 8;

pub struct Body {
    pub graph: Graph,
    pub counted: CountedLoop,
    /// In the order of the code.
    pub accesses: Vec<ArrayAccess>,
    pub carried: Vec<Carried>,
    /// Roughly what one iteration costs, beside its counting.
    pub size: usize,
}

/// An access that moves on by its own size with each iteration.
#[derive(Clone, Copy)]
pub struct ArrayAccess {
    pub address: Address<Operand>,
    pub access: Access,
    pub action: Action,
}

#[derive(Clone, Copy)]
pub enum Action {
    Load(Signedness),
    Store(Value),
}

/// A parameter of the header that is no induction variable.
pub struct Carried {
    pub variable: Pseudo,
    pub old: Value,
    pub new: Value,
    /// What the back edge passes for it.
    pub next: Operand,
}

impl Body {
    pub fn of(function: &Function, recurrences: &Recurrences) -> Result<Body, Obstacle> {
        let (shape, canonical) = (recurrences.shape, recurrences.canonical);
        let blocks = shape.loops.blocks(canonical.loop_);
        if shape.exits(canonical.loop_).any(|(from, _)| from != canonical.latch) {
            return Err(Obstacle::EarlyExit);
        }
        let counted =
            recurrences.counted.filter(CountedLoop::is_countable).ok_or(Obstacle::Uncounted)?;
        let bodies = || blocks.iter().map(|&block| &function.blocks[block]);
        let branches = bodies().filter(|body| body.terminator.edges().len() > 1).count() - 1;
        if bodies().map(|body| body.size()).sum::<usize>() > MOST_SIZE || branches > MOST_BRANCHES {
            return Err(Obstacle::TooLarge);
        }
        let body = Body {
            graph: Graph::default(),
            counted,
            accesses: Vec::new(),
            carried: Vec::new(),
            size: 3 * branches,
        };
        let mut reader = Reader { function, recurrences, values: FxHashMap::default(), body };
        blocks.iter().try_for_each(|&block| reader.block(block))?;
        let back = function.edge(canonical.back_edge());
        for (&variable, &next) in
            function.blocks[canonical.header].parameters.iter().zip(&back.arguments)
        {
            if !recurrences.is_affine(variable) {
                let [old, new] = [variable.into(), next]
                    .map(|operand| reader.value(operand, function.type_of(variable)));
                reader.body.carried.push(Carried { variable, old, new, next });
            }
        }
        Ok(reader.body)
    }
}

struct Reader<'a> {
    function: &'a Function,
    recurrences: &'a Recurrences<'a>,
    values: FxHashMap<Pseudo, Value>,
    body: Body,
}

impl Reader<'_> {
    fn block(&mut self, block: Block) -> Result<(), Obstacle> {
        let (shape, canonical, body) =
            (self.recurrences.shape, self.recurrences.canonical, &self.function.blocks[block]);
        let goes_back = |edge: &Edge| {
            edge.target != canonical.header
                && shape.loops.contains(canonical.loop_, edge.target)
                && shape.loops.ranks[edge.target] <= shape.loops.ranks[block]
        };
        if matches!(body.terminator, Terminator::Switch(_))
            || body.terminator.edges().iter().any(goes_back)
        {
            return Err(Obstacle::Jumps);
        }
        for (index, &parameter) in
            body.parameters.iter().enumerate().filter(|_| block != canonical.header)
        {
            let arriving = self.arriving(shape.dominators.parent(block), (block, index));
            self.values
                .insert(parameter, arriving.expect("the block is reached from its dominator"));
        }
        let is_conditional = !shape.dominators.dominates(block, canonical.latch);
        body.instructions
            .iter()
            .try_for_each(|instruction| self.instruction(instruction, is_conditional))
    }

    /// What a join's parameter gets on the ways there from the end of `from`, if there are any.
    fn arriving(&mut self, from: Block, wanted @ (join, index): (Block, usize)) -> Option<Value> {
        let (function, ranks) = (self.function, &self.recurrences.shape.loops.ranks);
        let type_ = function.type_of(function.blocks[join].parameters[index]);
        let mut along = |edge: &Edge| match edge.target {
            target if target == join => Some(self.value(edge.arguments[index], type_)),
            target if ranks[target] < ranks[join] => self.arriving(target, wanted),
            _ => None,
        };
        match &function.blocks[from].terminator {
            Terminator::Branch(test, edges) => match edges.each_ref().map(along) {
                [Some(then), Some(otherwise)] => {
                    let test = test.map_with_type(|operand, type_| self.value(operand, type_));
                    Some(self.body.graph.compute(type_, Operation::Select(test, then, otherwise)))
                }
                [then, otherwise] => then.or(otherwise),
            },
            terminator => along(terminator.edges().first()?),
        }
    }

    fn instruction(
        &mut self,
        instruction: &Instruction,
        is_conditional: bool,
    ) -> Result<(), Obstacle> {
        let (address, access, action) = match instruction.kind {
            InstructionKind::Call { .. } => return Err(Obstacle::Call),
            InstructionKind::Compute { .. } if !instruction.is_pure() => {
                return Err(Obstacle::Operation);
            }
            InstructionKind::Compute { result, operation } => {
                let type_ = self.function.type_of(result);
                let operation =
                    operation.map_with_type(type_, |operand, type_| self.value(operand, type_));
                let value = self.body.graph.compute(type_, operation);
                self.values.insert(result, value);
                self.body.size += usize::from(!self.recurrences.is_affine(result));
                return Ok(());
            }
            InstructionKind::Load { result, load, .. } => {
                let (type_, definition) =
                    (load.access.type_(), Definition::Loaded(self.body.accesses.len()));
                let value = self.body.graph.add(
                    definition,
                    type_,
                    Interval::extended(load.extension(), type_.width()),
                );
                self.values.insert(result, value);
                (load.address, load.access, Action::Load(load.signedness))
            }
            InstructionKind::Store(store) => (
                store.address,
                store.access,
                Action::Store(self.value(store.value, store.access.type_())),
            ),
        };
        self.body.accesses.push(ArrayAccess { address, access, action });
        self.body.size += 1;
        match address.base {
            _ if access.volatile => Err(Obstacle::Volatile),
            _ if access.type_() == ValueType::Vector => Err(Obstacle::Operation),
            _ if is_conditional => Err(Obstacle::ConditionalAccess),
            _ if self.recurrences.is_contiguous(instruction) => Ok(()),
            Base::Value(pointer) if !self.recurrences.is_invariant(pointer) => {
                Err(Obstacle::Scattered)
            }
            _ => Err(Obstacle::FixedAccess),
        }
    }

    fn value(&mut self, operand: Operand, type_: ValueType) -> Value {
        let pseudo = match operand {
            Operand::Immediate(value) => return self.body.graph.number(type_, value.into()),
            Operand::Pseudo(pseudo) => pseudo,
        };
        let (graph, full) = (&mut self.body.graph, Interval::full(type_.width()));
        if let Some(&known) = self.values.get(&pseudo) {
            known
        } else if self.recurrences.is_invariant(operand) {
            let definitions = self.recurrences.definitions;
            match definitions
                .operation(self.function, operand)
                .and_then(|operation| operation.bits())
            {
                Some(bits) => graph.number(type_, bits),
                None => graph.add(
                    Definition::Invariant(operand),
                    type_,
                    definitions.bounds(self.function, operand),
                ),
            }
        } else {
            let step = self.recurrences.step(operand);
            graph.add(
                step.map_or(Definition::Carried(pseudo), |step| Definition::Stepping(pseudo, step)),
                type_,
                full,
            )
        }
    }
}
