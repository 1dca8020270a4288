//! Operand folding, by maximal munch within a block (Appel, *Modern Compiler Implementation*,
//! chapter 9): plans which RTL instructions become a part of their only user.
//!
//!     t = [p]; x = x + t              becomes    addq (p), x
//!     t = [p]; u = t + x; [p] = u     becomes    addq x, (p)
//!     t = x & 4; if t != 0            becomes    testq $4, x; jne
//!     c = a <u b; z = x + y + c       becomes    cmpq b, a; adcq y, z
//!     z = x >>u 52 | y << 12          becomes    shrdq $52, y, z
//!     t = a > b (floats); if t != 0   becomes    comisd b, a; ja

use index_vec::{IndexVec, index_vec};

use super::instruction::Alu;
use crate::base::graph::Block;
use crate::base::ir::BinaryOperator::{Add, Or, ShiftLeft, ShiftRight, Subtract};
use crate::base::ir::{
    BinaryOperator, Condition, Extension, FloatOperation, Load, Operation, Signedness, Size, Store,
    Test, Width,
};
use crate::middle::rtl::{self, InstructionKind, Operand, Pseudo, Terminator};

pub struct Folds<'a> {
    function: &'a rtl::Function,
    values: IndexVec<Pseudo, Value<'a>>,
}

#[derive(Clone, Copy, Default)]
struct Value<'a> {
    definitions: u32,
    uses: u32,
    /// The latest definition, with its block and the stretch of code that it is in.
    definition: Option<(&'a InstructionKind, Block, u32)>,
    is_folded: bool,
    is_zero_extended: bool,
}

impl<'a> Folds<'a> {
    pub fn new(function: &'a rtl::Function) -> Folds<'a> {
        let values = index_vec![Value::default(); function.pseudos.len()];
        let mut folds = Folds { function, values };
        for block in &function.blocks {
            block.definitions().for_each(|pseudo| folds.values[pseudo].definitions += 1);
            block.for_each_use(|pseudo| folds.values[pseudo].uses += 1);
        }
        let mut stretch = 0;
        for (block, body) in function.blocks.iter_enumerated() {
            stretch = folds.fold_block(block, body, stretch + 1);
        }
        folds
    }

    /// Within a stretch, nothing changes memory or a variable, and only a load can trap.
    fn fold_block(&mut self, block: Block, body: &'a rtl::BasicBlock, mut stretch: u32) -> u32 {
        for instruction in &body.instructions {
            match instruction.kind {
                InstructionKind::Compute { operation: Operation::Address(_), .. } => {}
                InstructionKind::Compute { result, operation } => {
                    if let Operation::Test(test) | Operation::Select(test, ..) = operation {
                        self.fold_into_test(test, stretch);
                    }
                    match operation {
                        Operation::Binary(operator @ (Add | Subtract), left, right, _) => {
                            self.fold_carry(operator, left, right, stretch)
                        }
                        Operation::Binary(Or, left, right, _) => {
                            self.fold_shifts(result, [left, right], stretch)
                        }
                        Operation::Extend(Extension::UNSIGNED_LONG, Operand::Pseudo(narrow)) => {
                            self.values[narrow].is_zero_extended = true
                        }
                        _ => {}
                    }
                    operation.for_each(|operand| self.fold_load(operand, stretch));
                }
                InstructionKind::Store(ref store) => self.fold_update(store, stretch),
                InstructionKind::Load { .. } | InstructionKind::Call { .. } => {}
            }
            let is_quiet = match instruction.kind {
                InstructionKind::Load { load, .. } => !load.access.volatile,
                _ => instruction.is_pure(),
            };
            if let Some(result) = instruction.result() {
                self.values[result].definition = Some((&instruction.kind, block, stretch));
            }
            let sets_variable = instruction.result().is_some_and(|result| self.is_variable(result));
            stretch += u32::from(!is_quiet || sets_variable);
        }
        if let Terminator::Branch(test, _) = body.terminator {
            self.fold_into_test(test, stretch);
            test.map(|operand| self.fold_load(operand, stretch));
        }
        stretch
    }

    /// The operand's definition, if it can move down to its only use.
    fn movable(&self, operand: Operand, stretch: u32) -> Option<&'a InstructionKind> {
        let Value { uses, definition, .. } = self.values[operand.pseudo()?];
        let (kind, _, defined_in) = definition?;
        (uses == 1 && defined_in == stretch).then_some(kind)
    }

    fn movable_operation(&self, operand: Operand, stretch: u32) -> Option<Operation<Operand>> {
        match *self.movable(operand, stretch)? {
            InstructionKind::Compute { operation, .. } => Some(operation),
            _ => None,
        }
    }

    fn fold(&mut self, operand: Operand) {
        self.values[operand.pseudo().expect("it has a definition")].is_folded = true;
    }

    fn fold_load(&mut self, operand: Operand, stretch: u32) {
        if let Some(InstructionKind::Load { .. }) = self.movable(operand, stretch) {
            self.fold(operand);
        }
    }

    fn fold_into_test(&mut self, test: Test<Operand>, stretch: u32) {
        let suits = |operation: &Operation<Operand>| match operation {
            Operation::Binary(BinaryOperator::And, ..) => true,
            Operation::Float(_, FloatOperation::Compare(..)) => test.condition.is_equality(),
            _ => false,
        };
        if let Some(operation) = self.movable_operation(test.left, stretch).filter(suits)
            && test.right == Operand::ZERO
        {
            self.fold(test.left);
            if let Operation::Binary(_, left, right, _) = operation
                && test.condition.is_equality()
                && !self.fold_if(right, stretch, is_single_bit)
            {
                self.fold_if(left, stretch, is_single_bit);
            }
        }
    }

    /// Tells whether it has folded the operand's definition.
    fn fold_if(
        &mut self,
        operand: Operand,
        stretch: u32,
        suits: impl Fn(Operation<Operand>) -> bool,
    ) -> bool {
        let is_suited = self.movable_operation(operand, stretch).is_some_and(suits);
        if is_suited {
            self.fold(operand);
        }
        is_suited
    }

    /// `adc` and `sbb` take the carry on the right, and a like operation on the left.
    fn fold_carry(
        &mut self,
        operator: BinaryOperator,
        left: Operand,
        right: Operand,
        stretch: u32,
    ) {
        if !self.fold_if(right, stretch, is_carry) {
            return;
        }
        let is_plain = |operand| self.operation(operand).is_none();
        if let Some(Operation::Binary(inner, first, second, _)) =
            self.movable_operation(left, stretch)
            && inner == operator
            && is_plain(first)
            && is_plain(second)
        {
            self.fold(left);
        }
    }

    fn fold_shifts(&mut self, result: Pseudo, operands: [Operand; 2], stretch: u32) {
        let shifts = operands.map(|operand| self.movable_operation(operand, stretch));
        if DoubleShift::of(self.function.type_of(result).width(), shifts).is_some() {
            operands.into_iter().for_each(|operand| self.fold(operand));
        }
    }

    fn fold_update(&mut self, store: &Store<Operand>, stretch: u32) {
        if let Some(kind) = self.movable(store.value, stretch)
            && self.as_update(kind, store).is_some()
        {
            self.fold(store.value);
        }
    }

    fn as_update(&self, value: &InstructionKind, store: &Store<Operand>) -> Option<(Alu, Operand)> {
        let InstructionKind::Compute {
            operation: Operation::Binary(operator, left, right, _), ..
        } = *value
        else {
            return None;
        };
        if self.operation(right).is_some() {
            return None;
        }
        let is_old_value = |operand| {
            self.load(operand).is_some_and(|load| {
                load.address == store.address && load.access.size() == store.access.size()
            })
        };
        let other = match (is_old_value(left), is_old_value(right) && operator.is_commutative()) {
            (true, _) => right,
            (false, true) => left,
            (false, false) => return None,
        };
        Some((Alu::of(operator)?, other))
    }

    /// Whether the pseudo-register has several definitions.
    pub fn is_variable(&self, pseudo: Pseudo) -> bool {
        self.values[pseudo].definitions > 1
    }

    /// Whether its last definition is in the block, or it has none but as a parameter.
    pub fn is_defined_in(&self, pseudo: Pseudo, block: Block) -> bool {
        self.values[pseudo].definition.is_none_or(|(_, home, _)| home == block)
    }

    pub fn uses(&self, pseudo: Pseudo) -> u32 {
        self.values[pseudo].uses
    }

    /// The instruction that stands for this operand, if it was folded into its user.
    pub fn folded(&self, operand: Operand) -> Option<&'a InstructionKind> {
        let value = self.values[operand.pseudo()?];
        value.definition.filter(|_| value.is_folded).map(|(kind, ..)| kind)
    }

    pub fn operation(&self, operand: Operand) -> Option<Operation<Operand>> {
        match *self.folded(operand)? {
            InstructionKind::Compute { operation, .. } => Some(operation),
            _ => None,
        }
    }

    /// Whether the operand is loaded, and then wanted in 64 bits as well. One load gives both.
    pub fn is_loaded_extended(&self, operand: Operand) -> bool {
        let Some(value) = operand.pseudo().map(|pseudo| self.values[pseudo]) else { return false };
        let Some((InstructionKind::Load { load, .. }, ..)) = value.definition else { return false };
        (load.signedness == Signedness::Unsigned || load.access.size() == Size::Long)
            && value.is_zero_extended
            && !value.is_folded
            && value.definitions == 1
    }

    pub fn load(&self, operand: Operand) -> Option<&'a Load<Operand>> {
        match self.folded(operand)? {
            InstructionKind::Load { load, .. } => Some(load),
            _ => None,
        }
    }

    /// The operator and operand with which the store changes memory in place, if it does.
    pub fn update(&self, store: &Store<Operand>) -> Option<(Alu, Operand)> {
        self.as_update(self.folded(store.value)?, store)
    }
}

/// The low half of a value of twice the width, shifted right.
pub struct DoubleShift {
    pub high: Operand,
    pub low: Operand,
    pub count: u8,
}

impl DoubleShift {
    /// What the two operations make when they are joined by `|`.
    pub fn of(width: Width, shifts: [Option<Operation<Operand>>; 2]) -> Option<DoubleShift> {
        let find = |wanted| {
            shifts.into_iter().find_map(|shift| match shift? {
                Operation::Binary(operator, value, Operand::Immediate(count @ 1..64), _) => {
                    (operator == wanted).then_some((value, count as u8))
                }
                _ => None,
            })
        };
        let ((high, rest), (low, count)) =
            (find(ShiftLeft)?, find(ShiftRight(Signedness::Unsigned))?);
        (u32::from(count + rest) == width.bits()).then_some(DoubleShift { high, low, count })
    }
}

fn is_single_bit(operation: Operation<Operand>) -> bool {
    matches!(operation, Operation::Binary(ShiftLeft, Operand::Immediate(1), Operand::Pseudo(_), _))
}

fn is_carry(operation: Operation<Operand>) -> bool {
    let Operation::Test(Test { condition, right, .. }) = operation else { return false };
    condition == Condition::Below && right != Operand::ZERO
}
