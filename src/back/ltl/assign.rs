//! Register assignment (the last step of Appel's allocator, *Modern Compiler Implementation*,
//! chapter 11): puts registers in place of temporaries, drops the moves that coalescing made
//! idle, and makes the frame.
//!
//!     movq %rdi, x; addq y(frame), x    becomes    addq 8(%rsp), %rdi

use std::num::NonZeroU32;

use super::frame::Frame;
use super::function::Function;
use super::shrink_wrap::shrink_wrap;
use crate::back::ertl::{self, Code, FrameSlot};
use crate::back::regalloc::Allocation;
use crate::back::x86::Register;
use crate::base::graph::ENTRY;
use crate::base::listing::comma_separated;
use crate::base::pass::Pass;
use crate::base::settings::Settings;
use crate::base::source::Names;

pub fn assign(allocation: &Allocation, names: &Names, settings: &Settings) -> Function {
    let Allocation { function, registers } = allocation;
    let register_of = |temporary: ertl::Temporary, _| {
        registers[temporary].expect("the last round spills nothing")
    };
    let mut blocks: Code<Register> =
        function.blocks.iter().map(|block| block.map(register_of)).collect();
    let remarks = if settings.verbose_assembly {
        name_variables(&mut blocks, function, names)
    } else {
        Vec::new()
    };
    for block in &mut blocks {
        block.instructions.retain(|instruction| {
            instruction.operation.as_copy().is_none_or(|(from, to)| from != to)
        });
    }
    let frame = Frame::new(&blocks, function, settings);
    let wrapped =
        settings.runs(Pass::ShrinkWrap).then(|| shrink_wrap(&mut blocks, &frame)).flatten();
    let is_framed =
        wrapped.unwrap_or_else(|| blocks.indices().map(|block| block != ENTRY).collect());
    Function {
        symbol: function.symbol,
        position: function.position,
        blocks,
        frame,
        is_framed,
        remarks,
    }
}

/// Gives each instruction a remark that names the variables in its operands.
fn name_variables(
    blocks: &mut Code<Register>,
    function: &ertl::Function,
    names: &Names,
) -> Vec<String> {
    let mut remarks = Vec::new();
    let originals = function.blocks.iter().flat_map(|block| &block.instructions);
    for (instruction, original) in
        blocks.iter_mut().flat_map(|block| &mut block.instructions).zip(originals)
    {
        let mut variables = Vec::new();
        original
            .operation
            .for_each(|temporary, _| variables.extend(function.temporaries[temporary].name));
        if let Some(slot) = original.operation.slot()
            && let FrameSlot::Object(object) = function.slots[slot]
        {
            variables.extend(object.name);
        }
        if !variables.is_empty() {
            remarks.push(comma_separated(variables.into_iter().map(|name| names.spelling(name))));
            instruction.remark = NonZeroU32::new(remarks.len() as u32);
        }
    }
    remarks
}
