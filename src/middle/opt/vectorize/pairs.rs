//! Superword-level parallelism (Larsen and Amarasinghe, PLDI 2000): two doubles that are computed
//! alike and stored side by side, as the parts of a complex number are, are computed as one vector.
//!
//!     p->x = a * k; p->y = b * k;    becomes    p->{x, y} = {a, b} * {k, k};
//!
//! Needs SSA form, and keeps it. Dead code elimination removes the scalar code that is left unused.

use index_vec::IndexVec;

use super::floats::vector_operator;
use crate::base::graph::Block;
use crate::base::ir::{
    Access, Address, FloatOperation, Format, Lane, Load, Operation, Precision, Signedness, Store,
    ValueType, VectorOperation, VectorOperator,
};
use crate::base::machine::Addressing;
use crate::middle::opt::analysis::Definitions;
use crate::middle::opt::outcome::Outcome;
use crate::middle::rtl::{Function, Instruction, InstructionKind, Operand, Pseudo};

const DOUBLE: Format = Format::Float(Precision::Double);
const MOST_DEPTH: u32 = 6;
/// How far apart the two stores, or two loads, may be.
const MOST_APART: usize = 16;

/// How a vector is made of two values.
enum Pack {
    /// Loaded from this address, at the instruction with this index.
    Loaded(Address<Operand>, usize),
    Computed(VectorOperator, Box<[Pack; 2]>),
    Gathered([Operand; 2]),
}

struct Pair {
    stores: [usize; 2],
    address: Address<Operand>,
    pack: Pack,
}

pub fn run(function: &mut Function) -> Outcome {
    if function.instructions().all(|instruction| stored_double(instruction).is_none()) {
        return Outcome::Unchanged;
    }
    let (definitions, uses) = (Definitions::new(function), function.use_counts());
    let pairs_in =
        |block| Finder { function, definitions: &definitions, uses: &uses, block }.pairs();
    let plans: IndexVec<Block, Vec<Pair>> = function.blocks.indices().map(pairs_in).collect();
    let chosen = || plans.iter_enumerated().filter(|(_, pairs)| !pairs.is_empty());
    chosen().for_each(|(block, pairs)| rewrite(function, block, pairs));
    Outcome::Changed.provided(chosen().next().is_some())
}

fn stored_double(instruction: &Instruction) -> Option<Store<Operand>> {
    let InstructionKind::Store(store) = instruction.kind else { return None };
    (store.access.format == DOUBLE && !store.access.volatile).then_some(store)
}

struct Finder<'a> {
    function: &'a Function,
    definitions: &'a Definitions,
    uses: &'a IndexVec<Pseudo, u32>,
    block: Block,
}

impl Finder<'_> {
    fn instructions(&self) -> &[Instruction] {
        &self.function.blocks[self.block].instructions
    }

    fn pairs(&self) -> Vec<Pair> {
        let (mut pairs, mut next) = (Vec::new(), 0);
        while next < self.instructions().len() {
            let pair = self.pair_from(next);
            next = pair.as_ref().map_or(next, |pair| pair.stores[1]) + 1;
            pairs.extend(pair);
        }
        pairs
    }

    /// The first store is put off until the second, so nothing between them may notice it.
    fn pair_from(&self, first: usize) -> Option<Pair> {
        let low = stored_double(&self.instructions()[first])?;
        let notices = |instruction: &Instruction| match instruction.kind {
            InstructionKind::Load { load, .. } => {
                load.access.volatile || load.access.class.may_overlap(low.access.class)
            }
            _ => !instruction.is_pure(),
        };
        let second = first
            + 1
            + self.instructions()[first + 1..].iter().take(MOST_APART).position(notices)?;
        let high = stored_double(&self.instructions()[second])
            .filter(|high| low.address.displaced(8) == Some(high.address))?;
        let (pack, saving) = self.pack([low.value, high.value], first, MOST_DEPTH);
        (saving >= 0).then_some(Pair { stores: [first, second], address: low.address, pack })
    }

    /// Also gives how many instructions that saves, beside the one store.
    fn pack(&self, values: [Operand; 2], put_off: usize, depth: u32) -> (Pack, i32) {
        let gathered = (Pack::Gathered(values), -1);
        let site = |value| {
            self.definitions.site(value).filter(|&(block, _)| block == self.block && depth > 0)
        };
        let [Some((_, first)), Some((_, second))] = values.map(site) else { return gathered };
        let are_spared =
            values.iter().all(|value| value.pseudo().is_some_and(|value| self.uses[value] == 1));
        match [first, second].map(|index| &self.instructions()[index].kind) {
            [InstructionKind::Load { load: low, .. }, InstructionKind::Load { load: high, .. }] => {
                let between = first.min(second)..first.max(second);
                let is_quiet = between.len() <= MOST_APART
                    && between
                        .clone()
                        .all(|index| index == put_off || !self.instructions()[index].may_write());
                let are_neighbours = low.address.displaced(8) == Some(high.address)
                    && !low.access.volatile
                    && !high.access.volatile;
                if is_quiet && are_neighbours {
                    (Pack::Loaded(low.address, between.end), are_spared.into())
                } else {
                    gathered
                }
            }
            [
                &InstructionKind::Compute {
                    operation:
                        Operation::Float(_, FloatOperation::Binary(operator, low_left, low_right)),
                    ..
                },
                &InstructionKind::Compute {
                    operation:
                        Operation::Float(_, FloatOperation::Binary(other, high_left, high_right)),
                    ..
                },
            ] if operator == other && are_spared => {
                let [left, right] = [[low_left, high_left], [low_right, high_right]]
                    .map(|values| self.pack(values, put_off, depth - 1));
                let saving = 1 + left.1 + right.1;
                if saving < gathered.1 {
                    gathered
                } else {
                    (Pack::Computed(vector_operator(operator), Box::new([left.0, right.0])), saving)
                }
            }
            _ => gathered,
        }
    }
}

fn rewrite(function: &mut Function, block: Block, pairs: &[Pair]) {
    let old = std::mem::take(&mut function.blocks[block].instructions);
    let mut writer = PairWriter { function, before: vec![Vec::new(); old.len()] };
    let mut is_kept = vec![true; old.len()];
    for &Pair { stores: [first, second], address, ref pack } in pairs {
        let value = writer.pack(pack, second);
        writer.before[second].push(InstructionKind::Store(Store {
            address,
            access: Access::untyped(Format::Vector),
            value,
        }));
        (is_kept[first], is_kept[second]) = (false, false);
    }
    let output = &mut writer.function.blocks[block].instructions;
    for ((instruction, before), is_kept) in old.into_iter().zip(writer.before).zip(is_kept) {
        output.extend(
            before.into_iter().map(|kind| Instruction { kind, position: instruction.position }),
        );
        output.extend(is_kept.then_some(instruction));
    }
}

struct PairWriter<'a> {
    function: &'a mut Function,
    /// The new instructions, by the index of the old one that they go before.
    before: Vec<Vec<InstructionKind>>,
}

impl PairWriter<'_> {
    fn pack(&mut self, pack: &Pack, place: usize) -> Operand {
        let (operator, [left, right]) = match pack {
            &Pack::Loaded(address, place) => {
                let result = self.function.new_pseudo(ValueType::Vector);
                let load = Load {
                    address,
                    access: Access::untyped(Format::Vector),
                    signedness: Signedness::Unsigned,
                };
                self.before[place].push(InstructionKind::Load { result, load, guards_null: true });
                return result.into();
            }
            Pack::Computed(operator, operands) => {
                (*operator, operands.each_ref().map(|operand| self.pack(operand, place)))
            }
            Pack::Gathered(values) => (
                VectorOperator::InterleaveLow,
                values.map(|value| {
                    self.compute(VectorOperation::FromScalar(ValueType::F64, value), place)
                }),
            ),
        };
        self.compute(VectorOperation::Binary(operator, Lane::F64, left, right), place)
    }

    fn compute(&mut self, operation: VectorOperation<Operand>, place: usize) -> Operand {
        let result = self.function.new_pseudo(ValueType::Vector);
        self.before[place]
            .push(InstructionKind::Compute { result, operation: Operation::Vector(operation) });
        result.into()
    }
}
