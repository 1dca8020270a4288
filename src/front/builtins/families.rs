//! The builtins whose names are made of parts: the atomic ones, and those for SSE.

use super::kinds::*;
use crate::base::ir::{self, FloatCondition, Signedness, VectorOperator};

/// Names that follow `__builtin_sse_`. They are minicc's own, for its `<emmintrin.h>`.
pub fn packed(stem: &str) -> Option<(&'static str, PackedOperation)> {
    use PackedOperation::*;
    use Signedness::{Signed, Unsigned};
    use VectorOperator::*;
    const BINARY: &str = "any(any, any)";
    let plain = |operator| (BINARY, Binary(operator, operator));
    let by_sign =
        |operator: fn(Signedness) -> _| (BINARY, Binary(operator(Signed), operator(Unsigned)));
    Some(match stem {
        "min" => by_sign(Minimum),
        "max" => by_sign(Maximum),
        "add_saturating" => by_sign(AddSaturating),
        "subtract_saturating" => by_sign(SubtractSaturating),
        "multiply_high" => by_sign(MultiplyHigh),
        "multiply_even" => plain(MultiplyEven),
        "multiply_add" => plain(MultiplyAdd),
        "and_not" => plain(AndNot),
        "average" => plain(Average),
        "sum_of_differences" => plain(SumOfDifferences),
        "pack_signed" => plain(Pack(Signed)),
        "pack_unsigned" => plain(Pack(Unsigned)),
        "unordered" => plain(Compare(FloatCondition::Unordered)),
        "shift_left" => ("any(any, uint32)", ShiftLeft),
        "shift_right" => ("any(any, uint32)", ShiftRight),
        "shift_bytes" => ("any(any, long)", ShiftBytes),
        "sign_bits" => ("int(any)", SignBits),
        "sqrt" => ("any(any)", SquareRoot),
        "truncate" => ("any(any)", Truncate),
        "round" => ("any(any)", Round),
        "to_float" => ("any(any)", ToFloating(ir::Precision::Single)),
        "to_double" => ("any(any)", ToFloating(ir::Precision::Double)),
        _ => return None,
    })
}

/// The `__atomic` builtins end in memory orders, and the older `__sync` ones ignore further
/// arguments.
pub fn atomic(name: &str) -> Option<(&'static str, AtomicOperation)> {
    use AtomicOperation::*;
    use Passing::{ByPointer, ByValue};
    Some(match name {
        "__atomic_load_n" => ("any(any, int)", Load(ByValue)),
        "__atomic_load" => ("void(any, any, int)", Load(ByPointer)),
        "__atomic_store_n" => ("void(any, any, int)", Store(ByValue)),
        "__atomic_store" => ("void(any, any, int)", Store(ByPointer)),
        "__atomic_exchange_n" => ("any(any, any, int)", Exchange(ByValue)),
        "__atomic_exchange" => ("void(any, any, any, int)", Exchange(ByPointer)),
        "__atomic_compare_exchange_n" => {
            ("bool(any, any, any, bool, int, int)", CompareExchange(ByValue))
        }
        "__atomic_compare_exchange" => {
            ("bool(any, any, any, bool, int, int)", CompareExchange(ByPointer))
        }
        "__atomic_test_and_set" => ("bool(volatile void*, int)", TestAndSet),
        "__atomic_clear" => ("void(volatile void*, int)", Clear),
        "__atomic_thread_fence" => ("void(int)", ThreadFence),
        "__atomic_signal_fence" => ("void(int)", SignalFence),
        "__atomic_always_lock_free" | "__atomic_is_lock_free" => {
            ("bool(size_t, const volatile void*)", IsLockFree)
        }
        "__sync_bool_compare_and_swap" => {
            ("bool(any, any, any, ...)", CompareAndSwap(Yield::Success))
        }
        "__sync_val_compare_and_swap" => ("any(any, any, any, ...)", CompareAndSwap(Yield::Old)),
        "__sync_lock_test_and_set" => ("any(any, any, ...)", Exchange(ByValue)),
        "__sync_lock_release" => ("void(any, ...)", Release),
        "__sync_synchronize" => ("void(...)", ThreadFence),
        "__c11_atomic_fetch_add" => {
            ("any(any, any, int)", Update(AtomicOperator::Advance, Yield::Old))
        }
        "__c11_atomic_fetch_sub" => {
            ("any(any, any, int)", Update(AtomicOperator::Retreat, Yield::Old))
        }
        _ => match name.strip_prefix("__sync_") {
            Some(rest) => ("any(any, any, ...)", update(rest, "fetch_and_", "_and_fetch")?),
            None => {
                ("any(any, any, int)", update(name.strip_prefix("__atomic_")?, "fetch_", "_fetch")?)
            }
        },
    })
}

/// `fetch_add` yields the old value, and `add_fetch` the new one.
fn update(name: &str, old_prefix: &str, new_suffix: &str) -> Option<AtomicOperation> {
    let (operator, yields) = match name.strip_prefix(old_prefix) {
        Some(operator) => (operator, Yield::Old),
        None => (name.strip_suffix(new_suffix)?, Yield::New),
    };
    let operator = match operator {
        "add" => AtomicOperator::Add,
        "sub" => AtomicOperator::Subtract,
        "and" => AtomicOperator::And,
        "or" => AtomicOperator::Or,
        "xor" => AtomicOperator::Xor,
        "nand" => AtomicOperator::Nand,
        _ => return None,
    };
    Some(AtomicOperation::Update(operator, yields))
}
