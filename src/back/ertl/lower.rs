//! Lowers RTL to ERTL (Leroy, *A Formally Verified Compiler Back-end*, 2009, for the family of
//! languages): makes the calling convention and x86's two-address form explicit.
//!
//!     z = x + y; r = call f(z)    becomes    movq x, z; addq y, z
//!                                            movq z, %rdi; call f; movq %rax, r
//!
//! Needs RTL out of SSA form, with its blocks in reverse postorder.

use super::arithmetic::compute;
use super::builder::Builder;
use super::calls::{self, Outgoing};
use super::entry::Entry;
use super::folding::Folds;
use super::function::{BasicBlock, FrameSlot, Function, Terminator, flow_of};
use super::instruction::Operation;
use super::intrinsics::lower_intrinsic;
use super::operand::Place;
use super::overwrites::Overwrites;
use super::switch::lower_switch;
use super::wide::WideResults;
use crate::back::x86::{Register, abi};
use crate::base::graph::{ENTRY, Shape};
use crate::base::ir::{Store, Symbols, VariableInfo, Width};
use crate::base::settings::Settings;
use crate::middle::rtl::{self, Estimate, InstructionKind, Operand};

/// Also gives the shape of the new graph.
pub fn lower(source: &rtl::Function, symbols: &Symbols, settings: &Settings) -> (Function, Shape) {
    let machine = [VariableInfo { name: None, type_: Width::W64.into() }; Register::COUNT];
    let shape = Shape::new(source.flow());
    let estimate = Estimate::new(source, &shape, symbols);
    let empty_block = |(block, frequency): (&rtl::BasicBlock, f32)| BasicBlock {
        frequency,
        ..BasicBlock::new(Terminator::Unreachable, block.position)
    };
    let function = Function {
        symbol: source.symbol,
        position: source.position,
        blocks: source.blocks.iter().zip(estimate.frequencies(&shape)).map(empty_block).collect(),
        temporaries: machine.iter().chain(&source.pseudos).copied().collect(),
        slots: source.slots.iter().copied().map(FrameSlot::Object).collect(),
        has_frame_pointer: settings.keeps_frame_pointer,
        wants_stack_guard: symbols[source.symbol]
            .function()
            .and_then(|traits| traits.wants_stack_guard),
        may_be_resumed: source.may_be_resumed(symbols),
    };
    let folds = Folds::new(source);
    let mut builder = Builder {
        function,
        overwrites: Overwrites::new(source, &folds),
        folds,
        symbols,
        for_shared_library: settings.for_shared_library,
        extensions: settings.extensions,
        aligned_starts: Default::default(),
        wide_twins: Default::default(),
        block: ENTRY,
        position: source.position,
        flags: None,
    };
    let entry = Entry::new(&mut builder, source);
    for (slot, &object) in source.slots.iter_enumerated() {
        if object.alignment > abi::STACK_ALIGNMENT {
            builder.align_within_slot(slot, object);
        }
    }
    let frame_is_private =
        !source.exposes_frame() && !builder.function.may_be_resumed && !source.debug.keeps_frame;
    let mut lowering = Lowering {
        source,
        estimate,
        builder,
        entry,
        outgoing: Outgoing::default(),
        frame_is_private,
    };
    for (block, body) in source.blocks.iter_enumerated() {
        lowering.builder.block = block;
        lowering.builder.function.blocks[block]
            .instructions
            .reserve(2 * body.instructions.len() + 1);
        lowering.block(body);
    }
    let function = lowering.builder.function;
    let has_same_edges = |(block, body): (_, &BasicBlock<_>)| {
        body.terminator.targets() == &shape.flow.successors[block]
    };
    let is_alike = function.blocks.len() == source.blocks.len()
        && function.blocks.iter_enumerated().all(has_same_edges);
    let shape = if is_alike { shape } else { Shape::new(flow_of(&function.blocks)) };
    (function, shape)
}

struct Lowering<'a> {
    source: &'a rtl::Function,
    estimate: Estimate,
    builder: Builder<'a>,
    entry: Entry<'a>,
    outgoing: Outgoing,
    /// Whether nothing can need the frame once the function has made its last call.
    frame_is_private: bool,
}

impl Lowering<'_> {
    fn block(&mut self, body: &rtl::BasicBlock) {
        let tail_call = self.source.tail_call_in(body).filter(|call| {
            self.frame_is_private && calls::fits_tail_call(call, &self.entry.incoming)
        });
        let mut wide_results = WideResults::default();
        for instruction in
            &body.instructions[..body.instructions.len() - usize::from(tail_call.is_some())]
        {
            self.builder.position = instruction.position;
            self.builder.overwrites.pass(instruction);
            self.instruction(instruction, &mut wide_results);
            for &result in instruction.results() {
                wide_results.forget_uses_of(result);
            }
        }
        let last = body.instructions.last().filter(|_| tail_call.is_some());
        self.builder.position = last.map_or(body.position, |call| call.position);
        match tail_call {
            Some(call) => calls::tail_call(&mut self.builder, call, &self.entry.incoming),
            None => self.terminator(&body.terminator),
        }
    }

    fn instruction(&mut self, instruction: &rtl::Instruction, wide_results: &mut WideResults) {
        let builder = &mut self.builder;
        match instruction.kind {
            InstructionKind::Compute { result, .. } | InstructionKind::Load { result, .. }
                if builder.folds.folded(result.into()).is_some() => {}
            InstructionKind::Compute { result, operation } => {
                compute(builder, wide_results, result, operation)
            }
            InstructionKind::Load { result, ref load, .. }
                if builder.folds.is_loaded_extended(result.into()) =>
            {
                builder.load_wide(load, result)
            }
            InstructionKind::Load { result, ref load, .. } => builder.load(load, result.into()),
            InstructionKind::Store(ref store) => self.store(store),
            InstructionKind::Call { ref call, ref results } => match call.intrinsic() {
                Some(intrinsic) => lower_intrinsic(builder, &self.entry, intrinsic, call, results),
                None => calls::call(builder, &mut self.outgoing, call, results),
            },
        }
    }

    fn store(&mut self, store: &Store<Operand>) {
        let (builder, size) = (&mut self.builder, store.access.size());
        let update = builder.folds.update(store);
        let from = builder.beside_memory(size, update.map_or(store.value, |(_, operand)| operand));
        let to = Place::Memory(builder.address(store.address));
        builder.push(match update {
            Some((operator, _)) => Operation::Alu { operator, size, from, to },
            None => Operation::Move { size, from, to },
        });
    }

    fn terminator(&mut self, terminator: &rtl::Terminator) {
        let builder = &mut self.builder;
        match terminator {
            rtl::Terminator::Jump(edge) => builder.end(Terminator::Jump(edge.target)),
            rtl::Terminator::Branch(test, [then, otherwise]) => {
                let condition = builder.compare(*test);
                builder.branch(
                    condition,
                    [then.target, otherwise.target],
                    self.estimate.chances[builder.block][0],
                );
            }
            rtl::Terminator::Switch(switch) => {
                let default = &self.source.blocks[switch.edges[0].target];
                let is_exhaustive = default.instructions.is_empty()
                    && matches!(default.terminator, rtl::Terminator::Unreachable);
                lower_switch(builder, switch, is_exhaustive)
            }
            rtl::Terminator::Return(values) => self.entry.return_(builder, values),
            rtl::Terminator::Unreachable => builder.end(Terminator::Unreachable),
        }
    }
}
