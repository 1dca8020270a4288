//! Gives an access the type that its value really has. A struct that was copied word by word would
//! otherwise take its floating fields through the integer registers.
//!
//!     x = M[p]; y = from_bits x;    becomes    y = Mf64[p];

use crate::base::ir::{FloatOperation, Format, Operation, Store};
use crate::middle::opt::analysis::Definitions;
use crate::middle::rtl::{Function, Instruction, InstructionKind, Operand};

/// Tells whether it changed anything.
pub fn retype_accesses(function: &mut Function) -> bool {
    let reinterprets = |instruction: &Instruction| {
        matches!(
            instruction.operation(),
            Some(Operation::Float(_, FloatOperation::FromBits(_) | FloatOperation::ToBits(_)))
        )
    };
    if !function.instructions().any(reinterprets) {
        return false;
    }
    let (definitions, mut has_changed) = (Definitions::new(function), false);
    for block in function.blocks.indices() {
        for index in 0..function.blocks[block].instructions.len() {
            let better = match function.blocks[block].instructions[index].kind {
                InstructionKind::Store(store) => store_as_float(function, &definitions, store),
                _ => None,
            };
            has_changed |=
                better.map(|kind| function.blocks[block].instructions[index].kind = kind).is_some();
        }
    }
    load_as_floats(function, &definitions) || has_changed
}

fn store_as_float(
    function: &Function,
    definitions: &Definitions,
    mut store: Store<Operand>,
) -> Option<InstructionKind> {
    let Operation::Float(precision, FloatOperation::ToBits(number)) =
        definitions.operation(function, store.value)?
    else {
        return None;
    };
    (store.access.size() == precision.width().size()).then(|| {
        (store.access.format, store.value) = (Format::Float(precision), number);
        InstructionKind::Store(store)
    })
}

/// The load takes over the conversion's result, and the conversion is left dead.
fn load_as_floats(function: &mut Function, definitions: &Definitions) -> bool {
    let uses = function.use_counts();
    let conversion = |instruction: &Instruction| match instruction.operation()? {
        Operation::Float(precision, FloatOperation::FromBits(Operand::Pseudo(bits)))
            if uses[bits] == 1 =>
        {
            let size = definitions.instruction(function, bits.into())?.access()?.size();
            (size == precision.width().size()).then_some((instruction.result()?, precision, bits))
        }
        _ => None,
    };
    let conversions: Vec<_> = function.instructions().filter_map(conversion).collect();
    for &(number, precision, bits) in &conversions {
        let [source, user] = [bits, number]
            .map(|value| definitions.site(value.into()).expect("an instruction defines it"));
        if let InstructionKind::Load { result, load, .. } =
            &mut function.blocks[source.0].instructions[source.1].kind
        {
            (*result, load.access.format) = (number, Format::Float(precision));
        }
        function.blocks[user.0].instructions[user.1].kind =
            InstructionKind::Compute { result: bits, operation: Operation::Constant(0) };
    }
    !conversions.is_empty()
}
