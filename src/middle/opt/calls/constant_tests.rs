//! Answers `__builtin_constant_p`, once inlining has made constant all that it will.
//!
//!     known = is_constant(8); unknown = is_constant(n);    becomes    known = 1; unknown = 0;

use crate::base::ir::{Intrinsic, Operation};
use crate::middle::rtl::{Function, InstructionKind};

/// Returns whether there was any such question.
pub fn answer_constant_tests(function: &mut Function) -> bool {
    if function.calls().all(|call| call.intrinsic() != Some(Intrinsic::IsConstant)) {
        return false;
    }
    function.rewrite_instructions(|emitter, instruction| {
        let InstructionKind::Call { call, .. } = &instruction.kind else { return None };
        (call.intrinsic()? == Intrinsic::IsConstant).then(|| {
            let answer = Operation::Constant(call.arguments[0].immediate().is_some().into());
            instruction.result().into_iter().for_each(|result| emitter.set(result, answer));
        })
    })
}
