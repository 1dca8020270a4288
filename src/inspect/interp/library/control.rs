//! The ways to leave a function other than by returning, and what a program asks of its process.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::Function;
use super::call::{Call, Interpreter, call_pointer, int, word};
use crate::base::ir::Size;
use crate::inspect::interp::stop::{self, Continuation, Fault, Step, Stop};
use crate::inspect::interp::value::Results;

pub fn find(name: &str) -> Option<Function> {
    Some(match name {
        "exit" => |call| {
            let status = call.word()?;
            exit(call.interpreter, status)
        },
        "_exit" | "_Exit" => |call| stop::exit(call.word()?),
        "atexit" => |call| {
            let handler = call.word()?;
            call.library().exit_handlers.push(handler);
            int(0)
        },
        "abort" => |_| Fault::Abort.stop("the program calls `abort`"),
        "__assert_fail" => |call| {
            let condition = call.string()?;
            Fault::Abort
                .stop(format!("the assertion `{}` fails", String::from_utf8_lossy(&condition)))
        },
        "setjmp" | "_setjmp" | "sigsetjmp" | "__sigsetjmp" => set_jump,
        "longjmp" | "_longjmp" | "siglongjmp" => long_jump,
        "getenv" => |call| call.string().and(word(0)),
        "__errno_location" => |call| word(call.errno_location()),
        _ => return None,
    })
}

/// Runs what `atexit` was given and the destructors, and ends the program.
pub fn exit<T>(interpreter: &mut dyn Interpreter, status: i64) -> Step<T> {
    while let Some(handler) = interpreter.process().1.exit_handlers.pop() {
        call_pointer(interpreter, handler, &[])?;
    }
    stop::exit(status)
}

/// The buffer gets the continuation and then a checksum, by which `longjmp` trusts it.
fn set_jump(call: &mut Call) -> Step<Results> {
    let Continuation { depth, serial, block, started, stack_pointer, registers } =
        call.interpreter.continuation();
    let mut words = [depth, serial, block, started, stack_pointer].map(|word| word as i64).to_vec();
    words.extend(registers);
    words.push(checksum(&words));
    let (buffer, bytes) = (call.word()?, words.into_iter().flat_map(i64::to_le_bytes));
    call.memory().store_bytes(buffer, &bytes.collect::<Vec<_>>())?;
    int(0)
}

fn long_jump(call: &mut Call) -> Step<Results> {
    let (buffer, value) = (call.word()?, call.int()?);
    let mut words = [0; 12];
    for (word, offset) in words.iter_mut().zip((0..).step_by(8)) {
        *word = call.memory().load(buffer.wrapping_add(offset), Size::Quad)?;
    }
    let [depth, serial, block, started, stack_pointer, ..] = words.map(|word| word as usize);
    let [_, _, _, _, _, registers @ .., sum] = words;
    if checksum(&words[..11]) != sum {
        return Fault::Access.stop("`longjmp` is given a buffer that `setjmp` has not filled");
    }
    let to = Continuation { depth, serial, block, started, stack_pointer, registers };
    Err(Box::new(Stop::LongJump(to, if value == 0 { 1 } else { value.into() })))
}

/// Never zero, so that a cleared buffer is refused.
fn checksum(words: &[i64]) -> i64 {
    FxBuildHasher.hash_one(words) as i64 | 1
}
