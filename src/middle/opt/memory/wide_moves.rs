//! Store merging, a form of memory access coalescing (Davidson and Jinturkar, PLDI 1994):
//! neighbouring words that are cleared or copied go two at a time.
//!
//!     M[p] = 0; M[p + 8] = 0;    becomes    Mv128[p] = 0;
//!
//! Needs SSA form, and keeps it. Runs late, since other passes see less in a vector than in words.

use index_vec::IndexVec;

use crate::base::ir::{
    Access, Address, AliasClass, Format, Load, Operation, Signedness, Size, Store, ValueType,
};
use crate::base::machine::Addressing;
use crate::base::support::remove_at;
use crate::middle::opt::outcome::Outcome;
use crate::middle::rtl::{BasicBlock, Function, Instruction, InstructionKind, Operand, Pseudo};

/// The instructions that copy two words: two loads and two stores.
const COPY: usize = 4;

pub fn run(function: &mut Function) -> Outcome {
    let has_pair =
        |block: &BasicBlock| block.instructions.windows(2).any(|two| stored(two).is_some());
    if !function.blocks.iter().any(has_pair) {
        return Outcome::Unchanged;
    }
    let (uses, mut has_changed) = (function.use_counts(), false);
    for block in function.blocks.indices() {
        let mut instructions = std::mem::take(&mut function.blocks[block].instructions);
        let mut spare = Vec::new();
        let mut index = 0;
        while index < instructions.len() {
            let (rest, start) = (&mut instructions[index..], index);
            let copies =
                rest.chunks_exact(COPY).take_while(|chunk| copied(chunk, &uses).is_some()).count();
            // A wide load must wait for words that have just been stored, as a lone pair of fields
            // often has.
            let is_of_bytes = || {
                rest[..COPY]
                    .iter()
                    .filter_map(Instruction::access)
                    .all(|access| access.class == AliasClass::Any)
            };
            if copies > 1 || (copies == 1 && is_of_bytes()) {
                for chunk in rest.chunks_exact_mut(COPY).take(copies) {
                    widen_copy(function, chunk, &uses);
                    spare.extend([index + 2, index + 3]);
                    index += COPY;
                }
            } else if let Some((address, [Operand::ZERO, Operand::ZERO])) = stored(rest) {
                let zero = function.new_pseudo(ValueType::Vector);
                rest[0].kind = InstructionKind::Compute {
                    result: zero,
                    operation: Operation::of_bits(ValueType::Vector, 0),
                };
                rest[1].kind = vector_store(address, zero);
                index += 2;
            }
            has_changed |= index > start;
            index = index.max(start + 1);
        }
        remove_at(&mut instructions, spare);
        function.blocks[block].instructions = instructions;
    }
    Outcome::Changed.provided(has_changed)
}

/// The lower address, if the accesses are of two words side by side.
fn pair(
    first: (Address<Operand>, Access),
    second: (Address<Operand>, Access),
) -> Option<Address<Operand>> {
    let are_words =
        [first.1, second.1].iter().all(|access| access.size() == Size::Quad && !access.volatile);
    (are_words && first.0.displaced(8) == Some(second.0)).then_some(first.0)
}

/// Where the first two instructions store two words, and what.
fn stored(instructions: &[Instruction]) -> Option<(Address<Operand>, [Operand; 2])> {
    let [InstructionKind::Store(low), InstructionKind::Store(high)] =
        instructions.first_chunk()?.each_ref().map(|instruction| &instruction.kind)
    else {
        return None;
    };
    Some((pair((low.address, low.access), (high.address, high.access))?, [low.value, high.value]))
}

/// From where to where the instructions copy two words that nothing else needs.
fn copied(
    instructions: &[Instruction],
    uses: &IndexVec<Pseudo, u32>,
) -> Option<[Address<Operand>; 2]> {
    let loaded = |index: usize| match instructions[index].kind {
        InstructionKind::Load { result, load, .. } if uses[result] == 1 => {
            Some((Operand::from(result), (load.address, load.access)))
        }
        _ => None,
    };
    let ((low, first), (high, second), (to, values)) =
        (loaded(0)?, loaded(1)?, stored(&instructions[2..])?);
    // So have the words that are moved about within one object, such as a stack.
    (values == [low, high] && to.base != first.0.base).then_some([pair(first, second)?, to])
}

/// Leaves the last two instructions to be removed.
fn widen_copy(
    function: &mut Function,
    instructions: &mut [Instruction],
    uses: &IndexVec<Pseudo, u32>,
) {
    let ([from, to], result) =
        (copied(instructions, uses).expect("they copy"), function.new_pseudo(ValueType::Vector));
    let load = Load {
        address: from,
        access: Access::untyped(Format::Vector),
        signedness: Signedness::Unsigned,
    };
    instructions[0].kind = InstructionKind::Load { result, load, guards_null: true };
    instructions[1].kind = vector_store(to, result);
}

fn vector_store(address: Address<Operand>, value: Pseudo) -> InstructionKind {
    InstructionKind::Store(Store {
        address,
        access: Access::untyped(Format::Vector),
        value: value.into(),
    })
}
