//! Memory access coalescing (Davidson and Jinturkar, PLDI 1994): follows each byte of a value back
//! to where it came from, and so finds the wide loads, wide stores and byte swaps that portable
//! code spells byte by byte.
//!
//!     p[0] | p[1] << 8 | p[2] << 16 | p[3] << 24    becomes    M32[p]
//!     p[0] = 1; p[1] = 2;                           becomes    M16[p] = 0x201
//!
//! Needs SSA form, and keeps it.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::lanes::{Lanes, Run, Source};
use super::retype::retype_accesses;
use crate::base::graph::{Block, Shape};
use crate::base::ir::BinaryOperator::{Add, And, Or, ShiftRight, Xor};
use crate::base::ir::{Access, Address, Operation, Signedness, Size, Store, UnaryOperator};
use crate::middle::opt::outcome::Outcome;
use crate::middle::rtl::{Emitter, Function, Instruction, InstructionKind, Operand, Pseudo};

/// What takes the place of an instruction.
enum Replacement {
    Value(Run),
    Store(Address<Operand>, Size, Stored),
    Nothing,
    /// The same load, which no longer has to stay for a null pointer's sake.
    Unguarded,
}

#[derive(Clone, Copy)]
enum Stored {
    Constant(i64),
    Bytes(Run),
}

pub fn run(function: &mut Function, shape: &Shape) -> Outcome {
    let has_retyped = retype_accesses(function);
    let mut finder = Finder {
        function,
        lanes: index_vec![None; function.pseudos.len()],
        plan: FxHashMap::default(),
        epoch: 0,
    };
    shape.dominators.preorder.iter().for_each(|&block| finder.search(block));
    let plan = finder.plan;
    if plan.is_empty() {
        return Outcome::Changed.provided(has_retyped);
    }
    let sizes: Vec<_> = function.blocks.iter().map(|block| block.instructions.len()).collect();
    let mut places = function
        .blocks
        .indices()
        .zip(sizes)
        .flat_map(|(block, size)| (0..size).map(move |index| (block, index)));
    function.rewrite_instructions(|emitter, instruction| {
        plan.get(&places.next()?).map(|replacement| replacement.emit(emitter, instruction))
    });
    Outcome::Changed
}

struct Finder<'a> {
    function: &'a Function,
    lanes: IndexVec<Pseudo, Option<Lanes>>,
    plan: FxHashMap<(Block, usize), Replacement>,
    /// Counts the points past which a load cannot be put off.
    epoch: u32,
}

impl Finder<'_> {
    fn search(&mut self, block: Block) {
        let instructions = &self.function.blocks[block].instructions;
        let (mut stores, mut first_of_epoch) = (Vec::new(), 0);
        self.epoch += 1;
        for (index, instruction) in instructions.iter().enumerate() {
            let is_plain = instruction
                .access()
                .is_some_and(|access| !access.volatile && access.type_().is_integer());
            match instruction.kind {
                InstructionKind::Compute { result, operation } if instruction.is_pure() => {
                    self.compute((block, index), first_of_epoch, result, operation);
                    continue;
                }
                InstructionKind::Load { result, load, .. } if is_plain => {
                    self.lanes[result] = Lanes::loaded(&load, self.epoch);
                    self.merge_stores(block, &mut stores);
                    continue;
                }
                InstructionKind::Store(store) if is_plain => {
                    if stores.last().is_some_and(|(_, last): &(_, Store<_>)| {
                        !have_one_base(last.address, store.address)
                    }) {
                        self.merge_stores(block, &mut stores);
                    }
                    stores.push((index, store));
                }
                _ => self.merge_stores(block, &mut stores),
            }
            (self.epoch, first_of_epoch) = (self.epoch + 1, index + 1);
        }
        self.merge_stores(block, &mut stores);
    }

    /// As far back as it can be followed, or else just from the operand itself.
    fn lanes_of(&self, operand: Operand) -> Option<Lanes> {
        let pseudo = operand.pseudo()?;
        let is_current = |lanes: &Lanes| match lanes.source {
            Source::Memory(_, epoch) => epoch == self.epoch,
            _ => true,
        };
        Some(
            self.lanes[pseudo]
                .filter(is_current)
                .unwrap_or(Lanes::whole(pseudo, self.function.width(pseudo))),
        )
    }

    fn compute(
        &mut self,
        (block, index): (Block, usize),
        first_of_epoch: usize,
        result: Pseudo,
        operation: Operation<Operand>,
    ) {
        let width = self.function.width(result);
        self.lanes[result] = Lanes::computed(width, operation, |operand| self.lanes_of(operand));
        let (Operation::Binary(Or | Add | Xor, ..), Some(lanes)) = (operation, self.lanes[result])
        else {
            return;
        };
        let Some(run) = lanes.as_run() else { return };
        if let Source::Memory(address, _) = run.source {
            let earlier = self.function.blocks[block].instructions[..index]
                .iter()
                .enumerate()
                .skip(first_of_epoch);
            for (index, instruction) in earlier.rev().take(MOST_LOOKED_BACK) {
                if let InstructionKind::Load { load, guards_null: true, .. } = instruction.kind
                    && have_one_base(load.address, address)
                {
                    self.plan.insert((block, index), Replacement::Unguarded);
                }
            }
        }
        self.plan.insert((block, index), Replacement::Value(run));
    }

    /// Takes stores to one base, between which nothing reads memory.
    fn merge_stores(&mut self, block: Block, stores: &mut Vec<(usize, Store<Operand>)>) {
        stores.sort_by_key(|(_, store)| store.address.offset);
        let end =
            |store: &Store<Operand>| store.address.offset + store.access.size().bytes() as i32;
        if stores.windows(2).all(|pair| end(&pair[0].1) <= pair[1].1.address.offset) {
            for mut row in stores.chunk_by(|first, second| end(&first.1) == second.1.address.offset)
            {
                while row.len() > 1 {
                    row = &row[self.merge_first(block, row).unwrap_or(1)..];
                }
            }
        }
        stores.clear();
    }

    /// Makes one store of the first few in a row, and tells how many those are.
    fn merge_first(&mut self, block: Block, row: &[(usize, Store<Operand>)]) -> Option<usize> {
        let address = row[0].1.address;
        let (count, size, stored) =
            [Size::Quad, Size::Long, Size::Word].into_iter().find_map(|size| {
                let ends_there = |(_, store): &(_, Store<Operand>)| {
                    store.address.offset - address.offset + store.access.size().bytes() as i32
                        == size.bytes() as i32
                };
                let count = row.iter().take(8).position(ends_there).filter(|&last| last > 0)? + 1;
                Some((count, size, self.stored(&row[..count], size)?))
            })?;
        let indices = || row[..count].iter().map(|&(index, _)| index);
        self.plan.extend(indices().map(|index| ((block, index), Replacement::Nothing)));
        self.plan.insert((block, indices().max()?), Replacement::Store(address, size, stored));
        Some(count)
    }

    fn stored(&self, row: &[(usize, Store<Operand>)], size: Size) -> Option<Stored> {
        let place =
            |store: &Store<Operand>| (store.address.offset - row[0].1.address.offset) as usize;
        let constant = row.iter().try_fold(0, |all, (_, store)| {
            Some(
                all | store.access.size().zero_extend(store.value.immediate()?)
                    << (8 * place(store)),
            )
        });
        if let Some(constant) = constant.map(|constant| size.sign_extend(constant)) {
            return Operand::of_constant(constant).map(|_| Stored::Constant(constant));
        }
        let mut parts = row.iter().map(|(_, store)| {
            Some(self.lanes_of(store.value)?.low(store.access.size()).shifted_up(place(store)))
        });
        let first = parts.next()??;
        let run = parts.try_fold(first, |all, part| all.joined(part?))?.as_run()?;
        (run.size == size && matches!(run.source, Source::Value(_))).then_some(Stored::Bytes(run))
    }
}

/// How far above a wide load its narrow ones are looked for.
const MOST_LOOKED_BACK: usize = 40;

fn have_one_base(first: Address<Operand>, second: Address<Operand>) -> bool {
    (first.base, first.index) == (second.base, second.index)
}

impl Replacement {
    fn emit(&self, emitter: &mut Emitter, old: &Instruction) {
        match (self, &old.kind) {
            (&Replacement::Value(run), &InstructionKind::Compute { result, .. }) => {
                let (value, width) = (gather(emitter, run), emitter.type_of(result).width());
                let value = emitter.resize(value, run.size.width(), width);
                emitter.set(result, Operation::Copy(value));
            }
            (&Replacement::Store(address, size, stored), _) => {
                let value = match stored {
                    Stored::Constant(constant) => emitter.constant(size.width(), constant),
                    Stored::Bytes(run) => gather(emitter, run),
                };
                emitter.store(address, Access::untyped(size), value);
            }
            (Replacement::Unguarded, &InstructionKind::Load { result, load, .. }) => {
                emitter.push(InstructionKind::Load { result, load, guards_null: false });
            }
            _ => {}
        }
    }
}

/// The value that the run of bytes makes, extended with zeros.
fn gather(emitter: &mut Emitter, Run { source, start, size, is_reversed }: Run) -> Operand {
    let (width, unused) = (size.width(), i64::from(size.width().bits() - size.bits()));
    let lowest = match source {
        Source::Memory(address, _) => {
            emitter.load(Address { offset: start, ..address }, Access::untyped(size), true)
        }
        Source::Value(pseudo) => {
            let own = emitter.type_of(pseudo).width();
            let shifted = emitter.apply_constant(
                own,
                ShiftRight(Signedness::Unsigned),
                pseudo.into(),
                8 * i64::from(start),
            );
            emitter.resize(shifted, own, width)
        }
    };
    if !is_reversed {
        return emitter.apply_constant(width, And, lowest, size.zero_extend(-1));
    }
    let swapped = emitter.compute(width, Operation::Unary(UnaryOperator::SwapBytes, lowest));
    emitter.apply_constant(width, ShiftRight(Signedness::Unsigned), swapped, unused)
}
