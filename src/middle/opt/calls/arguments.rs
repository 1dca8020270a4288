//! Interprocedural constant propagation (Callahan, Cooper, Kennedy and Torczon, 1986) and dead
//! argument elimination, for the functions whose every call is in sight. A parameter that is never
//! used, or is the same constant at every call, is no longer passed.
//!
//!     static f(a, b, c) { return a + b; } ... f(x, 1, y)    becomes    f(a) { return a + 1; } ... f(x)
//!
//! Needs SSA form, and keeps it.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use crate::base::graph::ENTRY;
use crate::base::ir::{Address, Base, Call, Operation, Parameter, Symbol};
use crate::middle::opt::summary::FileSummary;
use crate::middle::rtl::{Function, Instruction, InstructionKind, Operand};

/// What the calls so far pass for one parameter.
#[derive(Clone, Copy, PartialEq)]
enum Passed {
    Nothing,
    Always(Operation<Operand>),
    Various,
    /// It makes no difference.
    Unused,
}

/// `None` for a function that must keep its signature.
type Candidates = IndexVec<Symbol, Option<(usize, Vec<Passed>)>>;

/// Tells which of the functions have changed.
pub fn run(functions: &mut [Function], summary: &FileSummary) -> Vec<bool> {
    let mut candidates: Candidates = index_vec![None; summary.usage.len()];
    for (index, function) in functions.iter().enumerate() {
        if !summary.usage[function.symbol].has_other_uses && !function.signature.variadic {
            candidates[function.symbol] = Some((index, parameters_of(function)));
        }
    }
    for function in functions.iter() {
        let constants = constants_in(function);
        function.calls().for_each(|call| note_call(&mut candidates, functions, call, &constants));
    }
    let stays = |passed: &Passed| matches!(passed, Passed::Various | Passed::Nothing);
    for candidate in &mut candidates {
        candidate.take_if(|(_, parameters)| parameters.iter().all(stays));
    }
    let rewrite = |function: &mut Function| {
        let mut has_changed = false;
        for instruction in function.blocks.iter_mut().flat_map(|block| &mut block.instructions) {
            if let InstructionKind::Call { call, .. } = &mut instruction.kind
                && let Some((_, parameters)) =
                    call.direct().and_then(|callee| candidates[callee].as_ref())
            {
                let mut kept = parameters.iter().chain(parameters).map(stays);
                call.arguments.retain(|_| kept.next() == Some(true));
                call.signature.parameters.retain(|_| kept.next() == Some(true));
                has_changed = true;
            }
        }
        let own = candidates[function.symbol].as_ref();
        own.inspect(|(_, parameters)| drop_parameters(function, parameters)).is_some()
            || has_changed
    };
    functions.iter_mut().map(rewrite).collect()
}

fn parameters_of(function: &Function) -> Vec<Passed> {
    let uses = function.use_counts();
    // Without one, a struct that was put on the stack might fit the registers, and be read there.
    let is_plain = function.signature.has_only_values();
    let passed = |(&pseudo, parameter): (_, &Parameter)| match parameter {
        Parameter::Value(_) if is_plain && uses[pseudo] == 0 => Passed::Unused,
        Parameter::Value(_) if is_plain => Passed::Nothing,
        _ => Passed::Various,
    };
    function.parameters().iter().zip(&function.signature.parameters).map(passed).collect()
}

/// The constants that are no immediates.
fn constants_in(function: &Function) -> FxHashMap<Operand, Operation<Operand>> {
    let constant = |instruction: &Instruction| {
        let operation = instruction.operation()?;
        let is_address =
            matches!(operation, Operation::Address(Address { base: Base::Symbol(_), .. }));
        (is_address || operation.bits().is_some())
            .then_some((instruction.result()?.into(), operation))
    };
    function.instructions().filter_map(constant).collect()
}

fn note_call(
    candidates: &mut Candidates,
    functions: &[Function],
    call: &Call<Operand>,
    constants: &FxHashMap<Operand, Operation<Operand>>,
) {
    let Some(candidate) = call.direct().map(|callee| &mut candidates[callee]) else { return };
    candidate
        .take_if(|(index, _)| functions[*index].signature.parameters != call.signature.parameters);
    for (passed, argument) in
        candidate.iter_mut().flat_map(|(_, parameters)| parameters).zip(&call.arguments)
    {
        let constant =
            argument.immediate().map(Operation::Constant).or(constants.get(argument).copied());
        *passed = match (*passed, constant) {
            (Passed::Unused, _) => Passed::Unused,
            (Passed::Nothing, Some(constant)) => Passed::Always(constant),
            (Passed::Always(known), Some(constant)) if known == constant => Passed::Always(known),
            _ => Passed::Various,
        };
    }
}

fn drop_parameters(function: &mut Function, parameters: &[Passed]) {
    function.debug.lacks_parameters = true;
    let entry = &mut function.blocks[ENTRY];
    let types = std::mem::take(&mut function.signature.parameters);
    let restricted = std::mem::take(&mut function.restricted);
    let passings = parameters.iter().enumerate();
    for ((pseudo, type_), (index, &passed)) in
        std::mem::take(&mut entry.parameters).into_iter().zip(types).zip(passings)
    {
        match passed {
            Passed::Unused => {}
            Passed::Always(constant) => entry
                .instructions
                .insert(0, Instruction::compute(pseudo, constant, function.position)),
            Passed::Nothing | Passed::Various => {
                if index < 64 {
                    function.restricted |= (restricted >> index & 1) << entry.parameters.len();
                }
                entry.parameters.push(pseudo);
                function.signature.parameters.push(type_);
            }
        }
    }
}
