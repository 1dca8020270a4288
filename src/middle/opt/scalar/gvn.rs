//! Global value numbering, dominator-based (Briggs, Cooper and Simpson, 1997). Each instruction is
//! simplified by the algebraic rules, and dropped if its value is available. That propagates
//! copies and constants, removes redundant loads and calls, forwards stores to loads, and folds
//! the branches that earlier ones decide.
//!
//!     x = a + b; y = b + a;    becomes    x = a + b; y = x;
//!
//! Needs SSA form, and keeps it. Leaves what is no longer used to dead code elimination.

use index_vec::{IndexVec, index_vec};

use super::assumptions::Assumptions;
use super::available::{Available, initial_value};
use super::divide::without_dividing;
use super::sccp::Ranges;
use crate::base::algebra::{Interval, Terms, Verdict, demanded_part, simplify, simplify_test};
use crate::base::graph::{Block, ENTRY, Shape};
use crate::base::ir::{
    Address, Base, Call, Callee, Condition, Load, Operation, Size, Store, Test, ValueType, Width,
};
use crate::base::machine::fold_address;
use crate::base::support::Lists;
use crate::middle::opt::analysis::{AliasAnalysis, CanonicalLoop, Facts, Root};
use crate::middle::opt::outcome::Outcome;
use crate::middle::opt::values::Values;
use crate::middle::rtl::{
    Function, Instruction, InstructionKind, Operand, Pseudo, Results, Terminator,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Divisions {
    Keep,
    /// Multiply in place of dividing by a constant. This is done on the way, because it is here
    /// that the most is known of the dividend.
    Expand,
}

pub fn run(
    function: &mut Function,
    shape: &Shape,
    facts: &Facts,
    ranges: Ranges,
    divisions: Divisions,
) -> Outcome {
    let mut numberer = Numberer {
        shape,
        ranges,
        divisions,
        aliases: AliasAnalysis::new(function, shape, facts),
        incoming: function.incoming_edges(),
        assumptions: Assumptions::new(&shape.dominators, function.pseudos.len()),
        available: Available::new(shape),
        replacements: function.pseudos.indices().map(Operand::from).collect(),
        states: index_vec![State::Waiting; function.blocks.len()],
        values: Values::new(function, shape),
    };
    numberer.values.expect(function.blocks.iter().map(|block| block.instructions.len()).sum());
    shape.dominators.preorder.iter().for_each(|&block| numberer.block(function, block));
    let mut outcome = Outcome::Changed;
    for (block, state) in function.blocks.iter_mut().zip(numberer.states) {
        if let State::Decided(edge) = state {
            block.terminator.keep_only(edge);
            outcome = Outcome::Reshaped;
        }
    }
    numberer.values.finish(function);
    outcome
}

/// Whether some loop passes round only the value that it was entered with. The walk meets a header
/// before its back edge, so only another walk can make use of that.
pub fn left_idle_parameter(function: &Function, shape: &Shape) -> bool {
    CanonicalLoop::all(shape).any(|canonical| {
        let [entry, back] =
            [canonical.entry_edge(), canonical.back_edge()].map(|edge| function.edge(edge));
        entry.arguments.iter().zip(&back.arguments).any(|(first, next)| first == next)
    })
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Waiting,
    Dead,
    Open,
    /// The block always takes this edge.
    Decided(usize),
}

struct Numberer<'a> {
    shape: &'a Shape,
    ranges: Ranges,
    divisions: Divisions,
    aliases: AliasAnalysis<'a>,
    incoming: Lists<Block, (Block, usize)>,
    assumptions: Assumptions<'a>,
    available: Available<'a>,
    replacements: IndexVec<Pseudo, Operand>,
    states: IndexVec<Block, State>,
    values: Values<'a>,
}

impl Numberer<'_> {
    fn block(&mut self, function: &mut Function, block: Block) {
        let dominators = &self.shape.dominators;
        let mut entrances =
            self.live_edges(block).filter(|&(from, _)| !dominators.dominates(block, from));
        let (first, second) = (entrances.next(), entrances.next());
        drop(entrances);
        if block != ENTRY
            && (first.is_none() || self.states[dominators.parent(block)] == State::Dead)
        {
            self.states[block] = State::Dead;
            return;
        }
        let instructions = self.values.open(function, block);
        self.assumptions.enter(&mut self.values);
        self.available.enter(block);
        if let (Some((from, edge)), None) = (first, second)
            && let (Terminator::Branch(test, _), State::Open) =
                (&function.blocks[from].terminator, self.states[from])
        {
            self.assumptions.assume(&mut self.values, test.negated_unless(edge == 0));
        }
        if block != ENTRY {
            self.parameters(function, block);
        }
        // A loop may lead back through the part of this block that is still to come.
        let is_reentered = self.shape.loops.depth(block) > 0 || self.shape.is_irreducible;
        function.blocks[block].instructions = if is_reentered {
            instructions.iter().filter(|instruction| instruction.may_write()).cloned().collect()
        } else {
            Vec::new()
        };
        for instruction in instructions {
            self.instruction(function, instruction);
        }
        self.states[block] = self.terminator(function, block);
        self.values.close(function);
    }

    fn live_edges(&self, block: Block) -> impl Iterator<Item = (Block, usize)> {
        self.incoming[block].iter().copied().filter(|&(from, edge)| match self.states[from] {
            State::Waiting | State::Open => true,
            State::Dead => false,
            State::Decided(taken) => taken == edge,
        })
    }

    /// A parameter that is always given one value is that value.
    fn parameters(&mut self, function: &Function, block: Block) {
        let is_settled =
            self.live_edges(block).any(|(from, _)| self.states[from] != State::Waiting);
        for (index, &parameter) in function.blocks[block].parameters.iter().enumerate() {
            let width = self.values.width(parameter);
            let (mut only, mut is_constant, mut bounds) = (None, true, None::<Interval>);
            for edge in self.live_edges(block) {
                let argument = self.replaced(function.edge(edge).arguments[index]);
                if argument != parameter.into() {
                    is_constant &= *only.get_or_insert(argument) == argument;
                    let is_final = self.states[edge.0] != State::Waiting;
                    let arriving = if is_final {
                        self.values.bounds(width, argument)
                    } else {
                        Interval::full(width)
                    };
                    bounds = Some(bounds.map_or(arriving, |so_far| so_far.union(arriving)));
                }
            }
            let bounds = bounds.unwrap_or(Interval::full(width));
            let proven = self.ranges.of(parameter).and_then(|range| range.intersection(bounds));
            self.values.set_bounds(parameter, proven.unwrap_or(bounds));
            if let Some(value) = only.filter(|_| is_constant && is_settled) {
                self.replace(parameter, value, 1);
            } else if let Some(twin) = self.equal_parameter(function, block, index) {
                self.replace(parameter, twin, 0);
            }
        }
    }

    /// One of the few parameters before this one that is always given the same value.
    fn equal_parameter(&self, function: &Function, block: Block, index: usize) -> Option<Operand> {
        const LOOK_BACK: usize = 8;
        let parameters = &function.blocks[block].parameters;
        let is_equal = |&other: &usize| {
            let agrees = |edge| {
                let [own, other] =
                    [index, other].map(|place| self.replaced(function.edge(edge).arguments[place]));
                own == other
            };
            self.values.type_of(parameters[other]) == self.values.type_of(parameters[index])
                && self.live_edges(block).all(agrees)
        };
        (index.saturating_sub(LOOK_BACK)..index)
            .find(is_equal)
            .map(|other| self.replaced(parameters[other].into()))
    }

    fn replace(&mut self, pseudo: Pseudo, value: Operand, uses_lost: u32) {
        if value != pseudo.into() {
            self.replacements[pseudo] = value;
            self.values.inherit(pseudo, value, uses_lost);
        }
    }

    fn replaced(&self, operand: Operand) -> Operand {
        operand
            .pseudo()
            .and_then(|pseudo| self.replacements.get(pseudo).copied())
            .unwrap_or(operand)
    }

    /// The replacement, or the constant that it is known to be here.
    fn resolved(&self, operand: Operand) -> Operand {
        let value = self.replaced(operand);
        let constant =
            self.values.bounds(Width::W64, value).as_point().and_then(Operand::of_constant);
        constant.unwrap_or(value)
    }

    fn instruction(&mut self, function: &Function, mut instruction: Instruction) {
        instruction.replace_uses(|pseudo| self.resolved(pseudo.into()));
        self.values.position = instruction.position;
        let written = self.values.output.len();
        match instruction.kind {
            InstructionKind::Compute { result, operation } => self.compute(result, operation),
            InstructionKind::Load { result, load, guards_null } => {
                self.load(function, result, load, guards_null)
            }
            InstructionKind::Store(store) => self.store(store),
            InstructionKind::Call { results, call } => self.call(function, results, call),
        }
        self.values.output[written..].iter().for_each(|new| self.aliases.note(new));
    }

    fn type_of(&self, operand: Operand) -> ValueType {
        operand.pseudo().map_or(ValueType::I64, |pseudo| self.values.type_of(pseudo))
    }

    fn keep(&mut self, kind: InstructionKind) {
        self.values.keep(Instruction { kind, position: self.values.position });
    }

    fn compute(&mut self, result: Pseudo, operation: Operation<Operand>) {
        let width = self.values.width(result);
        let operation = match simplify(&mut self.values, width, operation) {
            open @ Operation::Test(test) => {
                self.decide(test).map_or(open, |held| Operation::Constant(held.into()))
            }
            open @ Operation::Select(test, then, otherwise) => self
                .decide(test)
                .map_or(open, |held| Operation::Copy(if held { then } else { otherwise })),
            division @ Operation::Binary(operator, left, right, _)
                if operator.is_division() && self.divisions == Divisions::Expand =>
            {
                without_dividing(&mut self.values, width, operator, left, right)
                    .map_or(division, Operation::Copy)
            }
            simple => simple,
        };
        let value = self.values.number_of(width, operation, Some(result));
        self.replace(result, value, matches!(operation, Operation::Copy(_)).into());
    }

    fn decide(&self, test: Test<Operand>) -> Option<bool> {
        let is_address = match self.values.definition(test.left) {
            Some(Operation::Address(Address { base, index: None, .. })) => match base {
                Base::Slot(_) => true,
                Base::Symbol(symbol) => !self.aliases.facts.symbols[symbol].placement.is_weak,
                Base::Value(_) => false,
            },
            _ => false,
        };
        if is_address && test.right == Operand::ZERO && test.condition.is_equality() {
            return Some(test.condition == Condition::NotEqual);
        }
        self.assumptions.decide(test, self.values.block)
    }

    fn load(
        &mut self,
        function: &Function,
        result: Pseudo,
        load: Load<Operand>,
        guards_null: bool,
    ) {
        let load = Load { address: fold_address(&self.values, load.address), ..load };
        let location = self.aliases.location(load.address, load.access);
        if !load.access.volatile {
            let known = self.available.contents(function, &self.values, &self.aliases, &location);
            if let Some(operation) = known
                .map(|value| load.of_stored(value, self.type_of(value)))
                .or_else(|| initial_value(&self.aliases, &load))
            {
                return self.compute(result, operation);
            }
        }
        let is_safe = self.assumptions.assume_accessed(load.address, self.values.block)
            || matches!(location.root, Root::Slot(_) | Root::Symbol(_));
        self.keep(InstructionKind::Load { result, load, guards_null: guards_null && !is_safe });
        self.available.note_contents(&self.values, &location, result.into());
    }

    fn store(&mut self, Store { address, access, value }: Store<Operand>) {
        let address = fold_address(&self.values, address);
        let (mut stored, size) = (value, access.size());
        while size < Size::Long
            && let Some(part) =
                demanded_part(&self.values, Width::W32, stored, size.zero_extend(-1))
        {
            stored = part;
        }
        self.assumptions.assume_accessed(address, self.values.block);
        self.keep(InstructionKind::Store(Store { address, access, value: stored }));
        self.available.note_contents(&self.values, &self.aliases.location(address, access), stored);
    }

    fn call(&mut self, function: &Function, results: Results, mut call: Box<Call<Operand>>) {
        if let Callee::Indirect(pointer) = call.callee
            && let Some(Operation::Address(Address {
                base: Base::Symbol(callee), offset: 0, ..
            })) = self.values.definition(pointer)
            && self.aliases.facts.symbols[callee].object().is_none()
        {
            call.callee = Callee::Direct(callee);
        }
        let only_reads = self.aliases.facts.effects(&call).only_reads();
        let (&[result], true) = (&results[..], only_reads) else {
            return self.keep(InstructionKind::Call { results, call });
        };
        let known = self.available.result(function, &self.values, &self.aliases, &call);
        if let Some(value) = known.filter(|value| {
            value
                .pseudo()
                .is_some_and(|pseudo| self.values.type_of(pseudo) == self.values.type_of(result))
        }) {
            return self.replace(result, value, 0);
        }
        let (callee, arguments) = (call.callee, call.arguments.clone());
        self.keep(InstructionKind::Call { results, call });
        self.available.note_result(&self.values, callee, arguments, result.into());
    }

    fn terminator(&mut self, function: &mut Function, block: Block) -> State {
        let body = &mut function.blocks[block];
        self.values.position = body.position;
        body.terminator.replace_uses(|pseudo| self.replaced(pseudo.into()));
        match &mut body.terminator {
            Terminator::Branch(test, _) => {
                let resolved = test.map(|operand| self.resolved(operand));
                let outcome = match simplify_test(&mut self.values, resolved) {
                    Verdict::Known(held) => Some(held),
                    Verdict::Open(simpler) => {
                        *test = simpler;
                        self.decide(simpler)
                    }
                };
                outcome.map_or(State::Open, |held| State::Decided(usize::from(!held)))
            }
            Terminator::Switch(switch) => {
                let value = self.values.bounds(switch.width, switch.value).as_point();
                value.map_or(State::Open, |value| State::Decided(switch.choose(value)))
            }
            _ => State::Open,
        }
    }
}
