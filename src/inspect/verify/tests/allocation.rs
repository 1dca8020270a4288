//! Damaged allocations, with the LTL interpreter as the judge of those that are accepted.

use std::sync::Mutex;

use fastrand::Rng;

use super::damage::{is_call, operations};
use crate::back::ertl::Operation::{self, Move};
use crate::back::ertl::{FrameSlot, Function, Instruction, Place, Source, Temporary, split_edge};
use crate::back::ltl;
use crate::back::regalloc::Allocation;
use crate::back::x86::Register::{self, R10, R15, Rbx};
use crate::back::x86::abi::WORD;
use crate::back::x86::{RegisterClass, abi};
use crate::base::ir::{Address, Base, Size, Slot};
use crate::base::pass::Pass;
use crate::base::settings::Level;
use crate::inspect::interp::Recording;
use crate::inspect::{sample, verify};
use crate::pipeline::observer::{Observer, View};

type Change = fn(&mut Allocation, &mut Rng) -> Option<()>;

/// How often each function is changed.
const ATTEMPTS: usize = 25;

/// Changes each function again and again, keeping the changes that the check accepts. The
/// program must then still work. Gives the complaints, and how many changes were accepted.
fn try_out(change: Change) -> (Vec<String>, usize) {
    let results = Mutex::new((Vec::new(), 0));
    for level in [Level::O0, Level::O2] {
        let (settings, recording) = (sample::settings(level), Recording::new(Pass::Ltl));
        let tables = sample::watch(&settings, |_, symbol, view, context| {
            let View::Allocation { before: Some(before), after } = view else { return };
            let copy = |Allocation { function, registers }: &Allocation| Allocation {
                function: function.clone(),
                registers: registers.clone(),
            };
            let (mut kept, mut random) = (copy(after), Rng::with_seed(symbol.raw().into()));
            let (complaints, accepted) = &mut *results.lock().unwrap();
            for _ in 0..ATTEMPTS {
                let mut changed = copy(&kept);
                let verdict = change(&mut changed, &mut random).map(|()| {
                    verify::allocation::check(before, &changed, &settings, context)?;
                    // A spill outside the frame is for the next stage to notice.
                    verify::ltl::check(&ltl::assign(&changed, context.names, &settings), context)
                });
                match verdict {
                    Some(Ok(())) => (kept, *accepted) = (changed, *accepted + 1),
                    Some(Err(flaw)) => complaints.push(flaw.to_string()),
                    None => {}
                }
            }
            let function = ltl::assign(&kept, context.names, &settings);
            recording.saw(Pass::Ltl, symbol, View::Ltl(&function), context);
        });
        assert_eq!(sample::run(recording, tables).as_deref(), Ok(sample::OUTPUT));
    }
    results.into_inner().unwrap()
}

/// Some changes of the kind do no harm. Gives how many were accepted.
#[track_caller]
fn assert_noticed(phrases: &[&str], change: Change) -> usize {
    let (complaints, accepted) = try_out(change);
    for phrase in phrases {
        assert!(complaints.iter().any(|it| it.contains(phrase)), "no {phrase:?}: {complaints:#?}");
    }
    accepted
}

#[track_caller]
fn assert_allowed(change: Change) {
    let (complaints, accepted) = try_out(change);
    assert_eq!(complaints, [""; 0]);
    assert!(accepted > 0);
}

fn any<T>(items: impl Iterator<Item = T>, random: &mut Rng) -> Option<T> {
    random.choice(items.collect::<Vec<_>>())
}

/// The instructions of some block, and the index of one of them.
fn any_line<'a>(
    function: &'a mut Function,
    random: &mut Rng,
) -> Option<(&'a mut Vec<Instruction<Temporary>>, usize)> {
    let instructions = &mut any(function.blocks.iter_mut(), random)?.instructions;
    random.choice(0..instructions.len()).map(|index| (instructions, index))
}

fn any_pseudo(allocation: &mut Allocation, random: &mut Rng) -> Option<Temporary> {
    let mut named = Vec::new();
    allocation.function.blocks.iter().for_each(|block| block.for_each(|it, _| named.push(it)));
    any(named.into_iter().filter(|it| it.is_pseudo()), random)
}

fn any_register(random: &mut Rng) -> Option<Register> {
    random.choice(abi::palette(
        RegisterClass::General,
        sample::settings(Level::O0).registers,
        false,
    ))
}

fn in_slot(slot: Slot) -> Place<Temporary> {
    Place::Memory(Base::Slot(slot).into())
}

fn copy(from: Place<Temporary>, to: Place<Temporary>) -> Instruction<Temporary> {
    let operation = Move { size: Size::Quad, from: Source::Place(from), to };
    Instruction::new(operation, Default::default())
}

#[test]
fn a_wrong_register_is_noticed() {
    assert_noticed(&["which must still hold", "but it is later taken from"], |it, random| {
        let pseudo = any_pseudo(it, random)?;
        it.registers[pseudo] = any_register(random);
        Some(())
    });
}

#[test]
fn a_missing_or_forbidden_register_is_noticed() {
    let phrases = ["is given no register", "%r15, which it may not have"];
    let accepted = assert_noticed(&phrases, |it, random| {
        let pseudo = any_pseudo(it, random)?;
        it.registers[pseudo] = random.bool().then_some(R15);
        Some(())
    });
    assert_eq!(accepted, 0);
}

#[test]
fn a_value_left_where_a_call_destroys_it_is_noticed() {
    assert_noticed(&["this overwrites %r10"], |it, _| {
        keep_across_call(it, Place::Register(R10.into()))
    });
}

#[test]
fn saving_a_value_around_a_call_is_allowed() {
    assert_allowed(|it, _| {
        let slot = it.function.slots.push(FrameSlot::Spill(WORD));
        keep_across_call(it, in_slot(slot))
    });
}

/// Puts away the value of %rbx before a call, where it is about to be read, and fetches it after.
fn keep_across_call(allocation: &mut Allocation, refuge: Place<Temporary>) -> Option<()> {
    let Allocation { function, registers } = allocation;
    let first_use = |instruction: &Instruction<Temporary>| {
        let mut found = None;
        instruction.operation.for_each(|it, role| {
            found = found.or((registers[it] == Some(Rbx)).then_some(role));
        });
        found
    };
    function.blocks.iter_mut().find_map(|block| {
        let instructions = &mut block.instructions;
        let call = instructions.iter().position(|it| is_call(&it.operation))?;
        instructions[call + 1..].iter().find_map(first_use).filter(|role| role.reads())?;
        let home = Place::Register(Rbx.into());
        instructions.insert(call + 1, copy(refuge, home));
        instructions.insert(call, copy(home, refuge));
        Some(())
    })
}

#[test]
fn a_lost_instruction_is_noticed() {
    let phrases = ["is missing", "was not here before", "nothing puts"];
    assert_noticed(&phrases, |it, random| {
        any_line(&mut it.function, random)
            .map(|(instructions, index)| _ = instructions.remove(index))
    });
}

#[test]
fn instructions_out_of_order_are_noticed() {
    assert_noticed(&["was not here before", "later taken from"], |it, random| {
        let (instructions, index) = any_line(&mut it.function, random)?;
        instructions.swap(index.checked_sub(1)?, index);
        Some(())
    });
}

#[test]
fn a_move_of_too_few_bits_is_noticed() {
    assert_noticed(&["this moves 32 bits"], |it, random| {
        let sizes = operations(&mut it.function.blocks).filter_map(|operation| match operation {
            Move { size: size @ Size::Quad, to: Place::Register(_), .. } => Some(size),
            _ => None,
        });
        any(sizes, random).map(|size| *size = Size::Long)
    });
}

#[test]
fn a_store_of_too_few_bits_is_noticed() {
    assert_noticed(&["nothing puts"], |it, random| {
        let sizes = operations(&mut it.function.blocks).filter_map(|operation| match operation {
            Move { size: size @ Size::Quad, to: Place::Memory(_), .. } => Some(size),
            _ => None,
        });
        any(sizes, random).map(|size| *size = Size::Long)
    });
}

#[test]
fn a_wrong_constant_is_noticed() {
    assert_noticed(&["is taken for the constant"], |it, random| {
        match any(operations(&mut it.function.blocks), random)? {
            Move { from: Source::Immediate(value), .. } => *value += 1,
            Operation::Constant { value, .. } => *value ^= 1 << 40,
            Operation::Lea { address, .. } => address.offset += 1,
            _ => return None,
        }
        Some(())
    });
}

#[test]
fn a_wrong_slot_is_noticed() {
    assert_noticed(&["slot", "incoming"], |it, random| {
        let Function { blocks, slots, .. } = &mut it.function;
        let other = random.choice(slots.indices().collect::<Vec<_>>())?;
        let places = operations(blocks).flat_map(|it| it.places_mut().into_iter().flatten());
        let is_slot =
            |it: &&mut _| matches!(it, Place::Memory(Address { base: Base::Slot(_), .. }));
        any(places.filter(is_slot), random).map(|place| *place = in_slot(other))
    });
}

#[test]
fn a_changed_edge_is_noticed() {
    let accepted = assert_noticed(&["has changed its target"], |it, random| {
        let targets = any(it.function.blocks.iter_mut(), random)?.terminator.targets_mut();
        (targets.len() > 1 && targets[0] != targets[1]).then(|| targets.swap(0, 1))
    });
    assert_eq!(accepted, 0);
}

/// Puts a new block on some edge, and gives its instructions.
fn on_any_edge<'a>(
    function: &'a mut Function,
    random: &mut Rng,
) -> Option<&'a mut Vec<Instruction<Temporary>>> {
    let from = any(function.blocks.indices(), random)?;
    let to = *random.choice(function.blocks[from].terminator.targets())?;
    let middle = split_edge(&mut function.blocks, from, to);
    Some(&mut function.blocks[middle].instructions)
}

#[test]
fn a_harmful_move_on_an_edge_is_noticed() {
    assert_noticed(&["is later taken from the constant 77"], |it, random| {
        let to = Place::Register(any_register(random)?.into());
        let operation = Move { size: Size::Quad, from: Source::Immediate(77), to };
        let position = it.function.position;
        on_any_edge(&mut it.function, random)?.push(Instruction::new(operation, position));
        Some(())
    });
}

#[test]
fn moves_on_edges_are_allowed() {
    assert_allowed(|it, random| {
        let slot = in_slot(it.function.slots.push(FrameSlot::Spill(WORD)));
        let spare = Place::Register(R10.into());
        let constant = Operation::Constant { value: 1 << 40, to: R10.into() };
        let moves = [Instruction::new(constant, it.function.position), copy(spare, slot)];
        on_any_edge(&mut it.function, random)?.extend(moves);
        Some(())
    });
}

#[test]
fn a_detour_through_a_slot_is_allowed() {
    assert_allowed(|it, random| {
        let slot = in_slot(it.function.slots.push(FrameSlot::Spill(WORD)));
        let (instructions, index) = any_line(&mut it.function, random)?;
        let Move { size, from: from @ Source::Place(Place::Register(_)), to } =
            instructions[index].operation
        else {
            return None;
        };
        let is_possible = size == Size::Quad && !to.is_memory();
        is_possible.then(|| {
            instructions[index].operation = Move { size, from, to: slot };
            instructions.insert(index + 1, copy(slot, to));
        })
    });
}

#[test]
fn a_spill_in_the_slot_of_an_argument_is_allowed() {
    assert_allowed(|it, _| {
        let Function { blocks, slots, .. } = &mut it.function;
        let used: Vec<_> = operations(blocks).filter_map(|it| Some(it.address()?.base)).collect();
        let is_free = |(slot, kind): &(Slot, &FrameSlot)| {
            matches!(kind, FrameSlot::Incoming(_)) && !used.contains(&Base::Slot(*slot))
        };
        let (free, _) = slots.iter_enumerated().find(is_free)?;
        let spill = in_slot(slots.position(|kind| matches!(kind, FrameSlot::Spill(_)))?);
        let places = operations(blocks).flat_map(|it| it.places_mut().into_iter().flatten());
        places.filter(|place| **place == spill).map(|place| *place = in_slot(free)).last()
    });
}
