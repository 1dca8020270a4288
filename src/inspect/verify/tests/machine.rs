//! Damaged ERTL, LTL and linear code.

use super::damage::{Damage, assert_rejected, find, insert_after, is_call, operations, remove};
use crate::back::ertl::Operation::{self, Compare, Enter, Leave, Move, SpreadSign, TableAddress};
use crate::back::ertl::{self, Conversion, FrameSlot, Instruction, Place, Source, Temporary};
use crate::back::linear::{self, Line};
use crate::back::ltl;
use crate::back::x86::Register::{self, R10, R15, Rax, Rbx, Rdi, Rdx, Rsp, Xmm0, Xmm1};
use crate::back::x86::abi;
use crate::base::graph::{Block, ENTRY};
use crate::base::ir::Width::{W32, W64};
use crate::base::ir::{Base, Condition, Intrinsic, Precision, Size, ValueType};
use crate::base::listing::Context;
use crate::base::settings::Level;
use crate::inspect::{sample, verify};
use crate::pipeline::observer::View;

fn is_enter<R>(operation: &Operation<R>) -> bool {
    matches!(operation, Enter)
}

fn zero<R>(to: R) -> Operation<R> {
    Move { size: Size::Quad, from: Source::Immediate(0), to: Place::Register(to) }
}

/// Reads a machine register, to no purpose.
fn read(function: &mut ertl::Function, register: Register) -> Operation<Temporary> {
    Operation::copy(W64, register.into(), function.new_temporary(W64))
}

#[test]
fn damaged_ertl_is_rejected() {
    let copy = |_, view: View, _: Context| match view {
        View::Ertl(function) => Some(function.clone()),
        _ => None,
    };
    let damages: &[Damage<ertl::Function>] = &[
        ("does not exist", |f| {
            *f.blocks[ENTRY].terminator.targets_mut().first_mut()? = Block::new(999);
            Some(())
        }),
        ("two operands are in memory", |f| {
            operations(&mut f.blocks).find_map(|it| match it {
                Move { from, to: to @ Place::Memory(_), .. } => {
                    *from = Source::Place(*to);
                    Some(())
                }
                _ => None,
            })
        }),
        ("8 bits of a register", |f| {
            operations(&mut f.blocks).find_map(|it| match it {
                Move { size, to: Place::Register(_), .. } => {
                    *size = Size::Byte;
                    Some(())
                }
                _ => None,
            })
        }),
        ("the flags are read", |f| remove(&mut f.blocks, |it| matches!(it, Compare { .. }))),
        ("the flags are read", |f| {
            insert_after(&mut f.blocks, |it| matches!(it, Compare { .. }), SpreadSign(W32))
        }),
        ("does not end with a jump table", |f| {
            let to = f.new_temporary(W64);
            insert_after(&mut f.blocks, is_enter, TableAddress { block: Block::new(999), to })
        }),
        ("has 32 bits, but 64 are read", |f| {
            let (from, to) = (f.new_temporary(W32), f.new_temporary(W64));
            insert_after(&mut f.blocks, is_enter, Operation::copy(W64, from, to))
        }),
        ("has 64 bits, but 32 are written", |f| {
            let to = f.new_temporary(W64);
            insert_after(&mut f.blocks, is_enter, Operation::copy(W32, Rdi.into(), to))
        }),
        ("`n` is not set on every path", |f| {
            let (instructions, index) = find(&mut f.blocks, is_enter)?;
            let (from, _) = instructions.get(index + 1)?.operation.as_copy()?;
            (from == Temporary::from(Rdi)).then(|| _ = instructions.remove(index + 1))
        }),
        ("of class General, not Sse", |f| {
            let to = f.new_temporary(ValueType::F64);
            insert_after(&mut f.blocks, is_enter, Operation::copy(W64, Rdi.into(), to))
        }),
        ("of class Sse, not General", |f| {
            let to = f.new_temporary(ValueType::F64);
            insert_after(&mut f.blocks, is_enter, zero(to))
        }),
        ("a floating comparison cannot tell", |f| {
            let (precision, left) = (Precision::Double, Temporary::from(Xmm0));
            let compare = Operation::FloatCompare {
                precision,
                is_quiet: false,
                left,
                right: Place::Register(left),
            };
            let set = Operation::Set { condition: Condition::Equal, to: f.new_temporary(W32) };
            insert_after(&mut f.blocks, is_enter, set)?;
            insert_after(&mut f.blocks, is_enter, compare)
        }),
        ("no such conversion from i32 to f64", |f| {
            let (conversion, source, target) = (Conversion::Bits, ValueType::I32, ValueType::F64);
            let (from, to) = (Place::Register(Rdi.into()), f.new_temporary(target));
            let convert = Operation::Convert { conversion, source, target, from, to };
            insert_after(&mut f.blocks, is_enter, convert)
        }),
        ("%xmm1 is read", |f| {
            let reading = Operation::copy(W64, Xmm1.into(), f.new_temporary(ValueType::F64));
            insert_after(&mut f.blocks, is_call, reading)
        }),
        ("%rdx is read", |f| {
            let reading = read(f, Rdx);
            insert_after(&mut f.blocks, is_call, reading)
        }),
        ("%rdi is read", |f| {
            let reading = Instruction::new(read(f, Rdi), f.position);
            f.blocks.get_mut(Block::new(1))?.instructions.insert(0, reading);
            Some(())
        }),
        ("%rbx is read", |f| {
            let reading = read(f, Rbx);
            insert_after(&mut f.blocks, is_enter, reading)
        }),
        ("without leaving its frame", |f| remove(&mut f.blocks, |it| *it == Leave)),
        ("there is no frame to leave", |f| remove(&mut f.blocks, is_enter)),
        ("made a second time", |f| insert_after(&mut f.blocks, is_enter, Enter)),
        ("a call is made without a frame", |f| insert_after(&mut f.blocks, is_enter, Leave)),
    ];
    assert_rejected(Level::O0, copy, verify::ertl::check, damages);
}

/// The offsets of the slots in use that are of some kind.
fn offsets(
    function: &mut ltl::Function,
    is_wanted: fn(&FrameSlot) -> bool,
) -> impl Iterator<Item = &mut i64> {
    let slots = function.frame.slots.iter_mut().filter(move |(kind, _)| is_wanted(kind));
    slots.filter_map(|(_, offset)| offset.as_mut())
}

fn is_spill(kind: &FrameSlot) -> bool {
    matches!(kind, FrameSlot::Spill(_))
}

fn copy_ltl(view: View) -> Option<ltl::Function> {
    match view {
        View::Ltl(function) => Some(function.clone()),
        _ => None,
    }
}

#[test]
fn damaged_ltl_is_rejected() {
    let damages: &[Damage<ltl::Function>] = &[
        ("overlap", |f| {
            let mut spills = offsets(f, is_spill);
            let first = *spills.next()?;
            *spills.next()? = first;
            Some(())
        }),
        ("is not aligned to 8", |f| offsets(f, is_spill).max().map(|offset| *offset -= 4)),
        ("outside the frame", |f| offsets(f, is_spill).next().map(|offset| *offset += 4096)),
        ("the stack pointer moves", |f| {
            insert_after(&mut f.blocks, is_enter, Operation::Intrinsic(Intrinsic::RestoreStack))
        }),
        ("a frame that grows has no pointer", |f| {
            f.frame.is_dynamic = true;
            Some(())
        }),
        ("outside the area for them", |f| (f.frame.outgoing > 0).then(|| f.frame.outgoing -= 8)),
        ("has no place", |f| f.frame.slots.iter_mut().find_map(|slot| slot.1.take()).map(drop)),
        ("where the caller puts it", |f| {
            offsets(f, |it| matches!(it, FrameSlot::Incoming(_))).next().map(|it| *it += 8)
        }),
        ("where the callee looks", |f| {
            offsets(f, |it| matches!(it, FrameSlot::Outgoing(_))).next().map(|it| *it += 8)
        }),
        ("misaligned by 8", |f| find(&mut f.blocks, is_call).map(|_| f.frame.size += 8)),
        ("%r10 is saved, but", |f| {
            *f.frame.saved.first_mut()? = R10;
            Some(())
        }),
        ("%r15 is written, but", |f| insert_after(&mut f.blocks, is_enter, zero(R15))),
        ("%rsp is used", |f| insert_after(&mut f.blocks, is_enter, zero(Rsp))),
        ("moved to itself", |f| {
            insert_after(&mut f.blocks, is_call, Operation::copy(W32, Rax, Rax))
        }),
        ("%rbx is used without the frame", |f| {
            insert_after(&mut f.blocks, |it| *it == Leave, zero(Rbx))
        }),
        ("is used without the frame", |f| {
            let uses_spill = |it: &Operation<Register>| {
                let base = it.address().map(|address| address.base);
                matches!(base, Some(Base::Slot(slot)) if is_spill(&f.frame.slots[slot].0))
            };
            let mut all = f.blocks.iter().flat_map(|block| &block.instructions);
            let access = all.find(|it| uses_spill(&it.operation))?.operation.map(|_, _| Rax);
            insert_after(&mut f.blocks, |it| *it == Leave, access)
        }),
        ("is marked as inside", |f| {
            f.is_framed[ENTRY] = true;
            Some(())
        }),
        ("%rdx is read", |f| {
            insert_after(&mut f.blocks, is_call, Operation::copy(W64, Rdx, abi::RESULT))
        }),
    ];
    assert_rejected(Level::O2, |_, view, _| copy_ltl(view), verify::ltl::check, damages);
}

/// The index of the first jump, and that of the start of its target.
fn first_jump(function: &linear::Function) -> Option<(usize, usize)> {
    let (jump, target) =
        function.lines.iter().enumerate().find_map(|(index, line)| match *line {
            Line::Jump { target, .. } => Some((index, target)),
            _ => None,
        })?;
    let is_start = |line: &Line| matches!(*line, Line::Start { block, .. } if block == target);
    Some((jump, function.lines.iter().position(is_start)?))
}

#[test]
fn damaged_linear_code_is_rejected() {
    let settings = sample::settings(Level::O2);
    let linearize = |_, view: View, _: Context| Some(linear::linearize(copy_ltl(view)?, &settings));
    let damages: &[Damage<linear::Function>] = &[
        ("which has no label", |f| {
            let (_, start) = first_jump(f)?;
            let Line::Start { is_target, .. } = &mut f.lines[start] else { return None };
            *is_target = false;
            Some(())
        }),
        ("leads to the next line", |f| {
            let (jump, start) = first_jump(f).filter(|(jump, start)| jump < start)?;
            f.lines.drain(jump + 1..start);
            Some(())
        }),
        ("which only jumps on", |f| {
            let (_, start) = first_jump(f)?;
            let onward = Line::Jump { condition: None, target: ENTRY, position: f.position };
            f.lines.insert(start + 1, onward);
            Some(())
        }),
        ("marked", |f| {
            let (_, start) = first_jump(f)?;
            let Line::Start { is_framed, .. } = &mut f.lines[start] else { return None };
            *is_framed = !*is_framed;
            Some(())
        }),
        ("runs off its end", |f| f.lines.pop().map(drop)),
        ("nothing leads to", |f| {
            f.lines.push(Line::Trap);
            Some(())
        }),
        ("is missing", |f| f.tables.pop().map(drop)),
    ];
    assert_rejected(Level::O2, linearize, |it, _| verify::linear::check(it), damages);
}
