//! The notation for operations, loads, stores and calls that the selection tree and RTL share.

use index_vec::IndexVec;

use crate::base::ir::Signedness::{Signed, Unsigned};
use crate::base::ir::{
    Access, Address, Base, BinaryOperator, Call, Callee, Condition, Extended, FloatCondition,
    FloatOperation, FloatOperator, FloatUnary, Format, Intrinsic, Lane, Load, Operation, Parameter,
    Precision, Scale, Size, Slot, SlotInfo, Store, Test, UnaryOperator, ValueType, VectorOperation,
    Width,
};
use crate::base::listing::{Context, Listing};
use crate::base::support::put;

/// Appends one operand.
type Operand<'a, T> = &'a dyn Fn(&mut String, T);

/// `u` marks an unsigned operator, `:32` one that works on 32 bits, and `:f64` a floating one.
/// `@` marks an intrinsic.
pub struct Notation<'a> {
    pub context: Context<'a>,
    slots: Vec<String>,
}

impl<'a> Notation<'a> {
    pub fn new(context: Context<'a>, slots: &IndexVec<Slot, SlotInfo>) -> Notation<'a> {
        Notation { context, slots: context.spell("slot", slots.iter().map(|slot| slot.name)) }
    }

    pub fn declare_slots<'s>(
        &self,
        listing: &mut Listing,
        slots: impl Iterator<Item = (Slot, &'s SlotInfo)>,
    ) {
        for (slot, info) in slots {
            listing.heading(format!("  slot {}: {} bytes", self.slots[slot.index()], info.size));
        }
    }

    pub fn operation<T: Copy>(
        &self,
        text: &mut String,
        width: Width,
        operation: Operation<T>,
        operand: Operand<T>,
    ) {
        match operation {
            Operation::Constant(value) => put!(*text, value),
            Operation::Copy(value) => operand(text, value),
            Operation::Extend(extension, value) => {
                let name = if extension.signedness == Signed { "sext" } else { "zext" };
                put!(*text, name, extension.from.bits(), suffix(width), " ");
                operand(text, value);
            }
            Operation::Truncate(value) => {
                put!(*text, "trunc ");
                operand(text, value);
            }
            Operation::Unary(operator, value) => {
                put!(*text, unary_name(operator), suffix(width), " ");
                operand(text, value);
            }
            Operation::Float(precision, operation) => {
                float(text, precision, width, operation, operand)
            }
            Operation::Vector(operation) => {
                put!(*text, &*vector_name(operation));
                let mut separator = " ";
                operation.map(|value| {
                    put!(*text, std::mem::replace(&mut separator, ", "));
                    operand(text, value);
                });
            }
            Operation::Binary(operator, left, right, _) => {
                operand(text, left);
                put!(*text, " ", operator_sign(operator), suffix(width), " ");
                operand(text, right);
            }
            Operation::Test(test) => self.test(text, test, operand),
            Operation::Select(test, then, otherwise) => {
                put!(*text, "select ");
                self.test(text, test, operand);
                for value in [then, otherwise] {
                    put!(*text, ", ");
                    operand(text, value);
                }
            }
            Operation::Address(address) => {
                put!(*text, "lea", suffix(width));
                self.address(text, address, operand);
            }
        }
    }

    pub fn test<T: Copy>(&self, text: &mut String, test: Test<T>, operand: Operand<T>) {
        operand(text, test.left);
        let unsigned = if test.condition.is_unsigned() { "u" } else { "" };
        put!(*text, " ", condition_sign(test.condition), unsigned, suffix(test.width), " ");
        operand(text, test.right);
    }

    fn address<T: Copy>(&self, text: &mut String, address: Address<T>, operand: Operand<T>) {
        put!(*text, "[");
        match address.base {
            Base::Value(base) => operand(text, base),
            Base::Slot(slot) => put!(*text, "&", &*self.slots[slot.index()]),
            Base::Symbol(symbol) => put!(*text, "&", self.context.label(symbol)),
        }
        if let Some(index) = address.index {
            put!(*text, " + ");
            operand(text, index.value);
            if index.scale != Scale::ONE {
                put!(*text, "*", index.scale.factor());
            }
        }
        if address.offset != 0 {
            put!(
                *text,
                if address.offset < 0 { " - " } else { " + " },
                address.offset.unsigned_abs()
            );
        }
        put!(*text, "]");
    }

    /// `M[...]` is a word of memory; smaller sizes are given in bits.
    fn memory<T: Copy>(
        &self,
        text: &mut String,
        access: Access,
        address: Address<T>,
        operand: Operand<T>,
    ) {
        put!(*text, if access.volatile { "volatile M" } else { "M" });
        match access.format {
            Format::Integer(Size::Quad) => {}
            Format::Integer(size) => put!(*text, size.bits()),
            format => put!(*text, format.type_().name()),
        }
        self.address(text, address, operand);
    }

    pub fn load<T: Copy>(&self, text: &mut String, load: &Load<T>, operand: Operand<T>) {
        if load.access.size() < Size::Long {
            put!(*text, if load.signedness == Signed { "sext " } else { "zext " });
        }
        self.memory(text, load.access, load.address, operand);
    }

    pub fn store<T: Copy>(&self, text: &mut String, store: &Store<T>, operand: Operand<T>) {
        self.memory(text, store.access, store.address, operand);
        put!(*text, " ← ");
        operand(text, store.value);
    }

    pub fn call<T: Copy>(&self, text: &mut String, call: &Call<T>, operand: Operand<T>) {
        match call.callee {
            Callee::Direct(symbol) => put!(*text, "call ", self.context.label(symbol)),
            Callee::Indirect(pointer) => {
                put!(*text, "call *");
                operand(text, pointer);
            }
            Callee::Intrinsic(intrinsic) => {
                put!(*text, "@", &*intrinsic_name(intrinsic, self.context))
            }
        }
        put!(*text, "(");
        for (index, &argument) in call.arguments.iter().enumerate() {
            put!(*text, if index == 0 { "" } else { ", " });
            put!(*text, &*parameter_prefix(call.signature.parameters[index]));
            operand(text, argument);
        }
        put!(*text, ")");
    }
}

pub fn intrinsic_name(intrinsic: Intrinsic, context: Context) -> String {
    use Intrinsic::*;
    let plain = match intrinsic {
        AtomicLoad(size) => return format!("atomic_load{}", size.bits()),
        AtomicExchange(size) => return format!("atomic_exchange{}", size.bits()),
        AtomicAdd(size) => return format!("atomic_add{}", size.bits()),
        AtomicCompareExchange(size) => {
            return format!("atomic_compare_exchange{}", size.bits());
        }
        Allocate { alignment } => return format!("allocate[{alignment}]"),
        ThreadAddress(symbol) => {
            return format!("thread_address[{}]", context.label(symbol));
        }
        Extended(operation) => return format!("extended[{}]", extended_name(operation)),
        Assembly(assembly) => return format!("asm[{:?}]", assembly.text),
        Fence => "fence",
        Barrier => "barrier",
        IsConstant => "is_constant",
        Escape => "escape",
        SaveStack => "save_stack",
        RestoreStack => "restore_stack",
        StartVariadic => "start_variadic",
        FrameAddress => "frame_address",
        Prefetch => "prefetch",
        Trap => "trap",
    };
    plain.to_owned()
}

/// What stands before an argument or parameter that is not a plain value.
pub fn parameter_prefix(parameter: Parameter) -> String {
    match parameter {
        Parameter::Value(_) => String::new(),
        Parameter::Block { size, .. } => format!("block[{size}] "),
        Parameter::ExtendedResults(count) => format!("extended[{count}] "),
    }
}

fn float<T: Copy>(
    text: &mut String,
    precision: Precision,
    width: Width,
    operation: FloatOperation<T>,
    operand: Operand<T>,
) {
    use FloatOperation::*;
    let own = ValueType::from(precision).name();
    let (left, sign, right) = match operation {
        Constant(bits) => return put!(*text, &*float_literal(precision, bits)),
        Binary(operator, left, right) => (Some(left), float_operator_sign(operator), right),
        Compare(condition, left, right) => (Some(left), float_condition_sign(condition), right),
        Unary(FloatUnary::Negate, value) => (None, "neg", value),
        Unary(FloatUnary::Absolute, value) => (None, "abs", value),
        Unary(FloatUnary::SquareRoot, value) => (None, "sqrt", value),
        Convert(value) => (None, "convert", value),
        FromInteger(Width::W32, value) => (None, "from_i32", value),
        FromInteger(_, value) => (None, "from_i64", value),
        ToInteger(value) => (None, if width == Width::W32 { "to_i32" } else { "to_i64" }, value),
        FromBits(value) => (None, "from_bits", value),
        ToBits(value) => (None, "to_bits", value),
    };
    if let Some(left) = left {
        operand(text, left);
        put!(*text, " ");
    }
    put!(*text, sign, ":", own, " ");
    operand(text, right);
}

/// The fewest digits that give the number back, with C's suffix for a `float`.
pub fn float_literal(precision: Precision, bits: u64) -> String {
    match precision {
        Precision::Single => format!("{:?}f", f32::from_bits(bits as u32)),
        Precision::Double => format!("{:?}", f64::from_bits(bits)),
    }
}

/// The operation's name in the source, such as `AddSaturating(Unsigned)`, becomes
/// `add_saturating_unsigned`. The lanes follow a colon, and a pattern stands in brackets.
fn vector_name<T>(operation: VectorOperation<T>) -> String {
    use VectorOperation::*;
    let words = |name: &dyn std::fmt::Debug| heck::AsSnakeCase(format!("{name:?}")).to_string();
    match operation {
        Constant(bits) => format!("{:#034x}", u128::from(bits)),
        Unary(operator, _) => words(&operator),
        Binary(operator, lane, ..) => format!("{}:{}", words(&operator), lane.name()),
        Shift(shift, size, ..) => format!("shift_{}:{}", words(&shift), Lane::Integer(size).name()),
        ShiftBytes(count, _) => format!("shift_bytes[{count}]"),
        Permute(permutation, pattern, _) => {
            format!("permute_{}[{pattern:#04x}]", words(&permutation))
        }
        Shuffle(precision, pattern, ..) => {
            format!("shuffle[{pattern:#04x}]:{}", Lane::Float(precision).name())
        }
        FromScalar(type_, _) => format!("from_scalar:{}", type_.name()),
        ToScalar(type_, _) => format!("to_scalar:{}", type_.name()),
        SignBits(size, _) => format!("sign_bits:{}", Lane::Integer(size).name()),
    }
}

fn extended_name(operation: Extended) -> String {
    match operation {
        Extended::Binary(operator) => float_operator_sign(operator).to_owned(),
        Extended::Compare(condition) => float_condition_sign(condition).to_owned(),
        Extended::From(type_) => format!("from {}", type_.name()),
        Extended::To(type_) => format!("to {}", type_.name()),
    }
}

fn float_operator_sign(operator: FloatOperator) -> &'static str {
    match operator {
        FloatOperator::Add => "+",
        FloatOperator::Subtract => "-",
        FloatOperator::Multiply => "*",
        FloatOperator::Divide => "/",
        FloatOperator::Minimum => "min",
        FloatOperator::Maximum => "max",
    }
}

fn float_condition_sign(condition: FloatCondition) -> &'static str {
    use FloatCondition::*;
    match condition {
        Equal => "==",
        NotEqual => "!=",
        Less => "<",
        LessOrEqual => "<=",
        Greater => ">",
        GreaterOrEqual => ">=",
        Unordered => "unordered",
    }
}

fn unary_name(operator: UnaryOperator) -> &'static str {
    match operator {
        UnaryOperator::LeadingZeros => "leading_zeros",
        UnaryOperator::TrailingZeros => "trailing_zeros",
        UnaryOperator::CountOnes => "count_ones",
        UnaryOperator::SwapBytes => "swap_bytes",
    }
}

fn suffix(width: Width) -> &'static str {
    if width == Width::W32 { ":32" } else { "" }
}

fn operator_sign(operator: BinaryOperator) -> &'static str {
    use BinaryOperator::*;
    match operator {
        Add => "+",
        Subtract => "-",
        Multiply => "*",
        MultiplyHigh(Signed) => "*high",
        MultiplyHigh(Unsigned) => "*highu",
        Divide(Signed) => "/",
        Divide(Unsigned) => "/u",
        Remainder(Signed) => "%",
        Remainder(Unsigned) => "%u",
        And => "&",
        Or => "|",
        Xor => "^",
        ShiftLeft => "<<",
        ShiftRight(Signed) => ">>",
        ShiftRight(Unsigned) => ">>u",
        RotateLeft => "rol",
    }
}

fn condition_sign(condition: Condition) -> &'static str {
    use Condition::*;
    match condition {
        Equal => "==",
        NotEqual => "!=",
        Less | Below => "<",
        LessOrEqual | BelowOrEqual => "<=",
        Greater | Above => ">",
        GreaterOrEqual | AboveOrEqual => ">=",
    }
}
