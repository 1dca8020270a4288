//! Constant folding of the library's rounding functions, whose results are exact.
//!
//!     y = floor(2.5);    becomes    y = 2.0;

use rustc_hash::FxHashMap;

use crate::base::ir::{FloatOperation, Operation, ValueType};
use crate::middle::opt::analysis::{Definitions, Facts};
use crate::middle::rtl::{Function, Instruction, Pseudo};

/// Tells whether it changed anything.
pub fn fold_rounding(function: &mut Function, facts: &Facts) -> bool {
    let rounding = |instruction: &Instruction| rounding(facts.standard_name(instruction.call()?)?);
    if function.instructions().all(|instruction| rounding(instruction).is_none()) {
        return false;
    }
    let definitions = Definitions::new(function);
    let fold = |instruction: &Instruction| {
        let (round, result) = (rounding(instruction)?, instruction.result()?);
        let &[argument] = &instruction.call()?.arguments[..] else { return None };
        let Operation::Float(precision, FloatOperation::Constant(bits)) =
            definitions.operation(function, argument)?
        else {
            return None;
        };
        let rounded = FloatOperation::Constant(precision.encode(round(precision.decode(bits))));
        (function.type_of(result) == ValueType::Float(precision))
            .then_some((result, Operation::Float(precision, rounded)))
    };
    let folded: FxHashMap<Pseudo, _> = function.instructions().filter_map(fold).collect();
    function.rewrite_instructions(|emitter, instruction| {
        let (&result, &constant) = folded.get_key_value(&instruction.result()?)?;
        emitter.set(result, constant);
        Some(())
    })
}

fn rounding(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name.strip_suffix('f').unwrap_or(name) {
        "floor" => libm::floor,
        "ceil" => libm::ceil,
        "trunc" => libm::trunc,
        "round" => libm::round,
        _ => return None,
    })
}
