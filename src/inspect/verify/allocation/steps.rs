//! Pairs the instructions from before and after allocation, and reduces both versions of each
//! block to one list of moves, reads and writes.

use index_vec::IndexVec;
use smallvec::SmallVec;

use super::holders::{Constant, Holder, Holders, Home, Side, Term};
use crate::back::ertl::{
    FrameSlot, Function, Operation, Place, Role, Source, Temporary, Terminator,
};
use crate::back::x86::RegisterSet;
use crate::base::graph::Block;
use crate::base::ir::{Address, Base, Size, VectorOperation, Width};
use crate::inspect::verify::flaw::{Locate, Verdict, require};

/// A pair of holders has the one from before allocation first.
#[derive(Clone, Copy)]
pub enum Step {
    Move {
        side: Side,
        from: Holder,
        to: Holder,
        width: Width,
    },
    /// Both versions of an instruction read an operand, and must find the same in it.
    Read([Holder; 2], Width),
    /// Both versions of an instruction write their result, which is then the same.
    Write([Holder; 2]),
    /// An instruction, such as a call, leaves anything at all in a register.
    Destroy(Holder),
}

/// Each step has its line in the block after allocation.
pub type Steps = IndexVec<Block, Vec<(Step, usize)>>;

pub fn pair(before: &Function, after: &Function, holders: &mut Holders) -> Verdict<Steps> {
    require!(after.blocks.len() >= before.blocks.len(), "a block is gone");
    let mut pairing = Pairing { before, after, holders, steps: Vec::new(), line: 0 };
    let steps_of = |block| {
        pairing.block(block).at(block, pairing.line)?;
        Ok(std::mem::take(&mut pairing.steps))
    };
    after.blocks.indices().map(steps_of).collect()
}

/// The operations of a block, in which a slot that stands in for a register looks like one.
fn operations(function: &Function, block: Block) -> impl Iterator<Item = Operation<Home>> {
    let home = |place: Place<Home>| match place {
        Place::Memory(Address { base: Base::Slot(slot), index: None, offset: 0 }) => {
            match function.slots[slot] {
                FrameSlot::Spill(_) => Place::Register(Home::Spill(slot)),
                FrameSlot::Incoming(index) => Place::Register(Home::Incoming(index)),
                _ => place,
            }
        }
        _ => place,
    };
    function.blocks.get(block).into_iter().flat_map(|body| &body.instructions).map(
        move |instruction| {
            let mut operation =
                instruction.operation.map(|temporary, _| Home::Temporary(temporary));
            operation.places_mut().into_iter().flatten().for_each(|place| *place = home(*place));
            operation
        },
    )
}

/// The source, destination and width of an operation that the allocator may add or drop.
fn as_move(operation: Operation<Home>, side: Side) -> Option<(Term, Home, Width)> {
    let constant = |constant, to, width| Some((Term::Constant(constant), to, width));
    match operation {
        Operation::Move {
            size: size @ (Size::Long | Size::Quad | Size::Octa),
            from,
            to: Place::Register(to),
        } => match from {
            Source::Immediate(value) => constant(Constant::Integer(value.into()), to, size.width()),
            Source::Place(Place::Register(from)) => {
                Some((Term::Home(side, from), to, size.width()))
            }
            Source::Place(Place::Memory(_)) => None,
        },
        Operation::Constant { value, to } => constant(Constant::Integer(value), to, Width::W64),
        Operation::FloatConstant { precision, bits, to } => {
            constant(Constant::Float(precision, bits), to, precision.width())
        }
        Operation::Vector { operation: VectorOperation::Constant(bits), to, .. } => {
            constant(Constant::Vector(bits), to, Width::W128)
        }
        Operation::Lea { width, address, to }
            if address.index.is_none() && !matches!(address.base, Base::Value(_)) =>
        {
            constant(Constant::Address(address.map(drop)), to, width)
        }
        Operation::LinkedAddress { symbol, to } => {
            constant(Constant::LinkedAddress(symbol), to, Width::W64)
        }
        Operation::TableAddress { block, to } => constant(Constant::Table(block), to, Width::W64),
        _ => None,
    }
}

type Operands = SmallVec<[(Home, Role); 8]>;

/// The registers that an instruction names, and then those that it reads or writes unnamed.
fn operands(operation: Operation<Home>) -> Operands {
    let mut operands = Operands::new();
    operation.for_each(|home, role| operands.push((home, role)));
    operands.extend(fixed(operation.fixed_reads(), Role::Read));
    operands.extend(fixed(operation.fixed_results(), Role::Write));
    operands
}

fn fixed(registers: RegisterSet, role: Role) -> impl Iterator<Item = (Home, Role)> {
    registers.iter().map(move |register| (Home::Temporary(register.into()), role))
}

fn terminator_operands(terminator: &Terminator<Temporary>) -> Operands {
    let mut operands: Operands = fixed(terminator.fixed_reads(), Role::Read).collect();
    terminator.for_each(|temporary, role| operands.push((Home::Temporary(temporary), role)));
    operands
}

/// Whether two terminators differ at most in their registers and their targets.
fn are_alike(first: &Terminator<Temporary>, second: &Terminator<Temporary>) -> bool {
    use Terminator::*;
    let same_kind = match (first.map(|_, _| ()), second.map(|_, _| ())) {
        (Branch { condition, .. }, Branch { condition: other, .. }) => condition == other,
        (TailCall { callee, .. }, TailCall { callee: other, .. }) => callee == other,
        _ => std::mem::discriminant(first) == std::mem::discriminant(second),
    };
    same_kind && first.fixed_reads() == second.fixed_reads()
}

struct Pairing<'a, 'b> {
    before: &'a Function,
    after: &'a Function,
    holders: &'a mut Holders<'b>,
    steps: Vec<(Step, usize)>,
    line: usize,
}

impl Pairing<'_, '_> {
    /// Between two pairs, the moves from before allocation go last. Going backwards, they then
    /// tell how many bits matter before the allocator's moves are asked to carry them.
    fn block(&mut self, block: Block) -> Verdict {
        let (mut old, mut new) = (operations(self.before, block), operations(self.after, block));
        self.line = 0;
        loop {
            let new = self.skip_moves(&mut new, Side::After);
            match (self.skip_moves(&mut old, Side::Before), new) {
                (None, None) => return self.terminator(block),
                (old, new) => self.instruction(old, new)?,
            }
            self.line += 1;
        }
    }

    /// Makes steps of the moves, and gives the first other operation.
    fn skip_moves(
        &mut self,
        operations: &mut impl Iterator<Item = Operation<Home>>,
        side: Side,
    ) -> Option<Operation<Home>> {
        for operation in operations {
            let Some((from, to, width)) = as_move(operation, side) else { return Some(operation) };
            let [from, to] = [from, Term::Home(side, to)].map(|term| self.holders.number(term));
            // LTL drops a move of a register to itself, so even one of 32 bits loses nothing.
            if from != to {
                self.push(Step::Move { side, from, to, width });
            }
            self.line += usize::from(side == Side::After);
        }
        None
    }

    fn instruction(
        &mut self,
        old: Option<Operation<Home>>,
        new: Option<Operation<Home>>,
    ) -> Verdict {
        let shape = |side: Option<Operation<Home>>| side.map(|operation| operation.map(|_, _| ()));
        require!(new.is_some(), "an instruction is missing");
        require!(shape(old) == shape(new), "this instruction was not here before allocation");
        let [old_operands, new_operands] =
            [old, new].map(|side| side.map(operands).unwrap_or_default());
        self.operands(&old_operands, &new_operands);
        if let Some(new) = new {
            for (home, _) in fixed(new.fixed_writes() - new.fixed_results(), Role::Write) {
                let holder = self.holders.number(Term::Home(Side::After, home));
                self.push(Step::Destroy(holder));
            }
        }
        Ok(())
    }

    fn terminator(&mut self, block: Block) -> Verdict {
        let new = &self.after.blocks[block].terminator;
        let Some(old) = self.before.blocks.get(block).map(|body| &body.terminator) else {
            require!(matches!(new, Terminator::Jump(_)), "a new block does not end with a jump");
            return Ok(());
        };
        require!(are_alike(old, new), "the block ended otherwise before allocation");
        let targets = new.targets().iter().map(|&target| self.destination(target));
        require!(targets.eq(old.targets().iter().copied()), "an edge has changed its target");
        self.operands(&terminator_operands(old), &terminator_operands(new));
        if let Terminator::TailCall { .. } = old {
            let stacked =
                operations(self.before, block).flat_map(operands).filter_map(|(home, role)| {
                    matches!((home, role), (Home::Incoming(_), Role::Write))
                        .then_some((home, Role::Read))
                });
            let stacked = stacked.collect();
            self.operands(&stacked, &stacked);
        }
        Ok(())
    }

    /// Where an edge leads, beyond any new blocks on it.
    fn destination(&self, mut block: Block) -> Block {
        let known = self.before.blocks.len();
        for _ in known..self.after.blocks.len() {
            match self.after.blocks[block].terminator {
                Terminator::Jump(target) if block.index() >= known => block = target,
                _ => break,
            }
        }
        block
    }

    /// Every read comes before any write.
    fn operands(&mut self, old: &Operands, new: &Operands) {
        let mut writes = SmallVec::<[Step; 2]>::new();
        for (&(old, role), &(new, _)) in old.iter().zip(new) {
            let terms = [Term::Home(Side::Before, old), Term::Home(Side::After, new)];
            let pair = terms.map(|term| self.holders.number(term));
            if role.reads() {
                let width = match old {
                    Home::Temporary(temporary) => self.before.width(temporary),
                    Home::Spill(_) | Home::Incoming(_) => Width::W64,
                };
                self.push(Step::Read(pair, width));
            }
            writes.extend(role.writes().then_some(Step::Write(pair)));
        }
        writes.into_iter().for_each(|write| self.push(write));
    }

    fn push(&mut self, step: Step) {
        self.steps.push((step, self.line));
    }
}
