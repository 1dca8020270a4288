//! Runs what the command line never gives the interpreters: SSA form, and wrong code.

use super::recording::Recording;
use crate::back::ertl::{Code, FrameSlot, Operation, Place, Terminator};
use crate::back::x86::{Register, abi};
use crate::back::{ertl, ltl};
use crate::base::ir::{Signedness, Width};
use crate::base::pass::Pass;
use crate::base::settings::Level;
use crate::inspect::sample;
use crate::pipeline::observer::{Observer, View};

#[test]
fn rtl_runs_in_ssa_form() {
    let recording = Recording::new(Pass::Rtl);
    let tables = sample::watch(&sample::settings(Level::O2), |pass, _, view, context| {
        if let (Pass::Ssa, View::Rtl(function)) = (pass, view) {
            recording.saw_final_rtl(function, context);
        }
    });
    assert_eq!(sample::run(recording, tables).as_deref(), Ok(sample::OUTPUT));
}

/// Does the same damage to every function, and gives the machine's complaint.
fn complaint(
    stage: Pass,
    in_ertl: fn(&mut ertl::Function),
    in_ltl: fn(&mut ltl::Function),
) -> String {
    let recording = Recording::new(stage);
    let tables =
        sample::watch(&sample::settings(Level::O0), |pass, symbol, view, context| match view {
            View::Ertl(function) => {
                let mut function = function.clone();
                in_ertl(&mut function);
                recording.saw(pass, symbol, View::Ertl(&function), context);
            }
            View::Ltl(function) => {
                let mut function = function.clone();
                in_ltl(&mut function);
                recording.saw(pass, symbol, View::Ltl(&function), context);
            }
            _ => {}
        });
    sample::run(recording, tables).unwrap_err()
}

#[track_caller]
fn assert_ertl_stops(words: &str, damage: fn(&mut ertl::Function)) {
    let complaint = complaint(Pass::Ertl, damage, |_| {});
    assert!(complaint.contains(words), "{complaint}");
}

#[track_caller]
fn assert_ltl_stops(words: &str, damage: fn(&mut ltl::Function)) {
    let complaint = complaint(Pass::Ltl, |_| {}, damage);
    assert!(complaint.contains(words), "{complaint}");
}

/// Puts what `rewrite` gives in the place of each operation.
fn rewrite<R: Copy>(code: &mut Code<R>, rewrite: impl Fn(Operation<R>) -> Vec<Operation<R>>) {
    for block in code {
        let rewritten = block.instructions.iter().flat_map(|&old| {
            rewrite(old.operation)
                .into_iter()
                .map(move |operation| ertl::Instruction { operation, ..old })
        });
        block.instructions = rewritten.collect();
    }
}

fn remove<R: Copy>(code: &mut Code<R>, is_unwanted: fn(Operation<R>) -> bool) {
    rewrite(code, |operation| if is_unwanted(operation) { vec![] } else { vec![operation] });
}

#[test]
fn a_call_destroys_the_registers_that_it_clobbers() {
    assert_ertl_stops(
        "internal fault by pass `ertl`, in function `main`: %rdi is read",
        |function| {
            let reading = Operation::copy(Width::W64, Register::Rdi.into(), Register::Rsi.into());
            rewrite(&mut function.blocks, |operation| match operation {
                Operation::Call { .. } => vec![operation, reading],
                _ => vec![operation],
            });
        },
    );
}

#[test]
fn the_upper_half_of_a_32_bit_value_is_rubbish() {
    assert_ertl_stops("a jump misses its table", |function| {
        let code = &mut function.blocks;
        if code.iter().any(|block| matches!(block.terminator, Terminator::Table { .. })) {
            rewrite(code, |operation| match operation {
                Operation::Extend { extension, from: Place::Register(from), to, .. }
                    if extension.signedness == Signedness::Unsigned =>
                {
                    vec![Operation::copy(Width::W32, from, to)]
                }
                _ => vec![operation],
            });
        }
    });
}

#[test]
fn what_is_not_set_cannot_be_read() {
    assert_ertl_stops("pseudo-register", |function| {
        remove(&mut function.blocks, |operation| matches!(operation, Operation::Constant { .. }));
    });
    assert_ertl_stops("the flags are read", |function| {
        remove(&mut function.blocks, |operation| matches!(operation, Operation::Compare { .. }));
    });
    assert_ertl_stops("%rdx", |function| {
        remove(&mut function.blocks, |operation| matches!(operation, Operation::SpreadSign(_)));
    });
}

#[test]
fn callee_saved_registers_must_come_back() {
    assert_ltl_stops("is not restored", |function| {
        function.frame.size += abi::WORD * function.frame.saved.drain(..).len() as u32;
    });
    // A spill on top of a saved register.
    assert_ltl_stops("is not restored", |function| {
        let frame = &mut function.frame;
        let spill =
            frame.slots.iter_mut().find(|slot| matches!(slot, (FrameSlot::Spill(_), Some(_))));
        spill.into_iter().for_each(|(_, offset)| *offset = Some(frame.size.into()));
    });
}

#[test]
fn the_stack_must_be_aligned_and_unwound() {
    assert_ltl_stops("the stack is not aligned", |function| function.frame.size += abi::WORD);
    assert_ltl_stops("the return address is not on top", |function| {
        remove(&mut function.blocks, |operation| operation == Operation::Leave);
    });
}
