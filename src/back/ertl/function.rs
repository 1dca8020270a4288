//! Blocks of x86 instructions, and the ERTL function made of them.

use index_vec::IndexVec;

use super::instruction::Instruction;
use super::operand::{Callee, Role};
use crate::back::x86::{Register, RegisterSet};
use crate::base::graph::{Block, Flow};
use crate::base::ir::{Condition, Slot, SlotInfo, Symbol, ValueType, VariableInfo, Width};
use crate::base::source::Position;
use crate::base::support::index_type;
use crate::middle::rtl::Pseudo;

index_type! {
    /// A machine register, or from [`Register::COUNT`] on a pseudo-register.
    pub Temporary
}

impl Temporary {
    #[inline]
    pub fn machine(self) -> Option<Register> {
        Register::ALL.get(self.index()).copied()
    }

    #[inline]
    pub fn is_pseudo(self) -> bool {
        self.index() >= Register::COUNT
    }
}

impl From<Register> for Temporary {
    fn from(register: Register) -> Temporary {
        Temporary::new(register as usize)
    }
}

impl From<Pseudo> for Temporary {
    fn from(pseudo: Pseudo) -> Temporary {
        Temporary::new(Register::COUNT + pseudo.index())
    }
}

#[derive(Clone, Debug)]
pub struct Function {
    pub symbol: Symbol,
    pub position: Position,
    /// No machine register is live from one block to the next.
    pub blocks: Code<Temporary>,
    pub temporaries: IndexVec<Temporary, VariableInfo>,
    pub slots: IndexVec<Slot, FrameSlot>,
    /// Whether `%rbp` is kept to point at the frame, and so is not the allocator's to use.
    pub has_frame_pointer: bool,
    /// Whether it calls a function such as `setjmp`, which may return again after any later call.
    /// A slot must then keep its value even where that seems to be dead, so none is shared.
    pub may_be_resumed: bool,
    /// What its attributes say of a stack guard, if anything.
    pub wants_stack_guard: Option<bool>,
}

#[derive(Clone, Copy, Debug)]
pub enum FrameSlot {
    Object(SlotInfo),
    /// This many bytes for pseudo-registers that got no register: a word, or two for vectors.
    Spill(u32),
    /// This function's own argument in this word of the caller's outgoing area.
    Incoming(u32),
    /// An argument on the stack for a function that this one calls.
    Outgoing(u32),
    /// A struct among the incoming arguments, `offset` bytes from the first. Its address may be
    /// taken. A variadic function's unnamed arguments start at a block that has no size.
    IncomingBlock {
        offset: u32,
        size: u32,
    },
    OutgoingBlock {
        offset: u32,
        size: u32,
    },
}

impl FrameSlot {
    /// Whether it lies in the caller's frame.
    pub fn is_incoming(self) -> bool {
        matches!(self, FrameSlot::Incoming(_) | FrameSlot::IncomingBlock { .. })
    }
}

pub type Code<R> = IndexVec<Block, BasicBlock<R>>;

#[derive(Clone, Debug)]
pub struct BasicBlock<R> {
    pub instructions: Vec<Instruction<R>>,
    pub terminator: Terminator<R>,
    /// Where the terminator comes from.
    pub position: Position,
    /// How often the block is estimated to run for each call of the function.
    pub frequency: f32,
    /// Whether the block's moves cut live ranges on purpose, and so must not be coalesced.
    pub splits_ranges: bool,
}

#[derive(Clone, Debug)]
pub enum Terminator<R> {
    Jump(Block),
    /// Goes to the first target if the flags meet the condition, which is `probability` likely.
    Branch {
        condition: Condition,
        targets: [Block; 2],
        probability: f32,
    },
    /// Goes to the target with this index. `table` holds the block's `TableAddress`.
    Table {
        table: R,
        index: R,
        targets: Box<[Block]>,
    },
    /// The caller reads `results`: the callee-saved registers, and any result.
    Return {
        results: RegisterSet,
    },
    /// The callee reads `arguments`, and returns in this function's place.
    TailCall {
        callee: Callee<R>,
        arguments: RegisterSet,
    },
    Unreachable,
}

impl<R: Copy> Terminator<R> {
    #[inline]
    pub fn targets(&self) -> &[Block] {
        match self {
            Terminator::Jump(target) => std::slice::from_ref(target),
            Terminator::Branch { targets, .. } => targets,
            Terminator::Table { targets, .. } => targets,
            _ => &[],
        }
    }

    pub fn targets_mut(&mut self) -> &mut [Block] {
        match self {
            Terminator::Jump(target) => std::slice::from_mut(target),
            Terminator::Branch { targets, .. } => targets,
            Terminator::Table { targets, .. } => targets,
            _ => &mut [],
        }
    }

    /// Whether the function is left here.
    pub fn is_exit(&self) -> bool {
        matches!(self, Terminator::Return { .. } | Terminator::TailCall { .. })
    }

    /// Each target, with the chance of going there.
    pub fn chances(&self) -> impl Iterator<Item = (Block, f32)> {
        let targets = self.targets();
        let chance = move |index| match *self {
            Terminator::Branch { probability, .. } => [probability, 1.0 - probability][index],
            _ => 1.0 / targets.len() as f32,
        };
        targets.iter().enumerate().map(move |(index, &target)| (target, chance(index)))
    }

    pub fn map<S>(&self, mut convert: impl FnMut(R, Role) -> S) -> Terminator<S> {
        use Terminator::*;
        let mut read = |register| convert(register, Role::Read);
        match *self {
            Jump(target) => Jump(target),
            Branch { condition, targets, probability } => {
                Branch { condition, targets, probability }
            }
            Table { table, index, ref targets } => {
                Table { table: read(table), index: read(index), targets: targets.clone() }
            }
            Return { results } => Return { results },
            TailCall { callee, arguments } => TailCall { callee: callee.map(read), arguments },
            Unreachable => Unreachable,
        }
    }

    /// Visits the registers that the terminator names, all of which it reads.
    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(R, Role)) {
        match *self {
            Terminator::Table { table, index, .. } => {
                [table, index].into_iter().for_each(|register| visit(register, Role::Read))
            }
            Terminator::TailCall { callee: Callee::Indirect(pointer), .. } => {
                visit(pointer, Role::Read)
            }
            _ => {}
        }
    }

    /// The machine registers that the terminator reads without naming them.
    pub fn fixed_reads(&self) -> RegisterSet {
        match *self {
            Terminator::Return { results: registers }
            | Terminator::TailCall { arguments: registers, .. } => registers,
            _ => RegisterSet::EMPTY,
        }
    }
}

impl<R: Copy> BasicBlock<R> {
    pub fn new(terminator: Terminator<R>, position: Position) -> BasicBlock<R> {
        BasicBlock {
            instructions: Vec::new(),
            terminator,
            position,
            frequency: 0.0,
            splits_ranges: false,
        }
    }

    /// Where the block's first instruction, or else its terminator, comes from.
    pub fn start(&self) -> Position {
        self.instructions.first().map_or(self.position, |first| first.position)
    }

    pub fn calls(&self) -> bool {
        self.instructions.iter().any(|instruction| instruction.operation.is_call())
    }

    /// Visits every register that the block names, in order.
    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(R, Role)) {
        self.instructions.iter().for_each(|instruction| instruction.operation.for_each(&mut visit));
        self.terminator.for_each(visit);
    }

    pub fn map<S>(&self, mut convert: impl FnMut(R, Role) -> S) -> BasicBlock<S> {
        let instruction =
            |old: &Instruction<R>| Instruction::new(old.operation.map(&mut convert), old.position);
        BasicBlock {
            instructions: self.instructions.iter().map(instruction).collect(),
            terminator: self.terminator.map(convert),
            position: self.position,
            frequency: self.frequency,
            splits_ranges: self.splits_ranges,
        }
    }
}

pub fn flow_of<R: Copy>(code: &Code<R>) -> Flow {
    Flow::new(code.iter().map(|block| block.terminator.targets().iter().copied()))
}

/// Puts one new, empty block on all the edges from `from` to `to`.
pub fn split_edge<R: Copy>(code: &mut Code<R>, from: Block, to: Block) -> Block {
    let (middle, source) = (code.next_idx(), &mut code[from]);
    let chance: f32 = source
        .terminator
        .chances()
        .filter(|&(target, _)| target == to)
        .map(|(_, chance)| chance)
        .sum();
    source
        .terminator
        .targets_mut()
        .iter_mut()
        .filter(|target| **target == to)
        .for_each(|target| *target = middle);
    let block = BasicBlock {
        frequency: source.frequency * chance,
        ..BasicBlock::new(Terminator::Jump(to), source.position)
    };
    code.push(block)
}

impl Function {
    pub fn width(&self, temporary: Temporary) -> Width {
        self.temporaries[temporary].type_.width()
    }

    pub fn new_temporary(&mut self, type_: impl Into<ValueType>) -> Temporary {
        self.temporaries.push(VariableInfo { name: None, type_: type_.into() })
    }

    /// A new pseudo-register with the name and type of another.
    pub fn twin(&mut self, temporary: Temporary) -> Temporary {
        self.temporaries.push(self.temporaries[temporary])
    }
}
