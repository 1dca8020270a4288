//! The notation for operations, loads, stores and calls that the selection tree and RTL share.

use index_vec::IndexVec;

use crate::base::ir::{
    Access, Address, Assembly, AssemblyOperand, Base, Call, Callee, FloatOperation, Intrinsic,
    Load, Operation, Parameter, Precision, Scale, Size, Slot, SlotInfo, Store, Test, ValueType,
    VectorOperation, Width,
};
use crate::base::listing::{Context, Listing};
use crate::base::machine::assembly::Register;
use crate::base::support::put;
use crate::base::vocabulary::{Spelled, intrinsic_name, is_infix, memory_name, operator_name};

/// The alignment that goes without saying.
pub const USUAL_ALIGNMENT: u32 = 8;

/// Appends one operand.
type Operand<'a, T> = &'a dyn Fn(&mut String, T);

pub struct Notation<'a> {
    pub context: Context<'a>,
    pub slots: Vec<String>,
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
            let mut text = format!("  slot {}: {} bytes", self.slots[slot.index()], info.size);
            if info.alignment != USUAL_ALIGNMENT {
                put!(text, " [align ", info.alignment, "]");
            }
            listing.heading(text);
        }
    }

    pub fn operation<T: Copy>(
        &self,
        text: &mut String,
        width: Width,
        operation: Operation<T>,
        operand: Operand<T>,
    ) {
        let name = operator_name(operation, width);
        match operation {
            Operation::Constant(value) => put!(*text, value),
            Operation::Float(precision, FloatOperation::Constant(bits)) => {
                put!(*text, &*float_literal(precision, bits))
            }
            Operation::Vector(VectorOperation::Constant(bits)) => {
                put!(*text, &*format!("{:#034x}:v128", u128::from(bits)))
            }
            Operation::Copy(value) => operand(text, value),
            Operation::Select(test, then, otherwise) => {
                put!(*text, &*name, " ");
                self.test(text, test, operand);
                for value in [then, otherwise] {
                    put!(*text, ", ");
                    operand(text, value);
                }
            }
            Operation::Address(address) => {
                put!(*text, &*name);
                self.address(text, address, operand);
            }
            _ if is_infix(&operation) => {
                operands(text, operation, ["", &format!(" {name} ")], operand)
            }
            _ => operands(text, operation, [&(name + &pattern(operation) + " "), ", "], operand),
        }
    }

    pub fn test<T: Copy>(&self, text: &mut String, test: Test<T>, operand: Operand<T>) {
        self.operation(text, test.width, Operation::Test(test), operand);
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
        put!(*text, &*displacement(address.offset.into()), "]");
    }

    fn memory<T: Copy>(
        &self,
        text: &mut String,
        access: Access,
        address: Address<T>,
        operand: Operand<T>,
    ) {
        put!(*text, if access.volatile { "volatile " } else { "" }, &*memory_name(access.format));
        self.address(text, address, operand);
    }

    pub fn load<T: Copy>(&self, text: &mut String, load: &Load<T>, operand: Operand<T>) {
        if load.access.size() < Size::Long {
            put!(*text, load.signedness.spelling(), " ");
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
            Callee::Intrinsic(intrinsic) => put!(*text, &*intrinsic_text(intrinsic, self.context)),
        }
        put!(*text, "(");
        for (index, &argument) in call.arguments.iter().enumerate() {
            put!(*text, if index == 0 { "" } else { ", " });
            put!(*text, &*parameter_prefix(call.signature.parameters[index]));
            operand(text, argument);
        }
        if call.signature.variadic {
            put!(*text, if call.arguments.is_empty() { "..." } else { ", ..." });
        }
        put!(*text, ")");
    }
}

/// Writes `opening` before the first operand, and `separator` before each later one.
fn operands<T: Copy>(
    text: &mut String,
    operation: Operation<T>,
    [mut opening, separator]: [&str; 2],
    operand: Operand<T>,
) {
    operation.for_each(|value| {
        put!(*text, std::mem::replace(&mut opening, separator));
        operand(text, value);
    });
}

/// The constant that is part of some vector operators.
fn pattern<T>(operation: Operation<T>) -> String {
    use VectorOperation::{Permute, ShiftBytes, Shuffle};
    match operation {
        Operation::Vector(ShiftBytes(count, _)) => format!("[{count}]"),
        Operation::Vector(Permute(_, pattern, _) | Shuffle(_, pattern, ..)) => {
            format!("[{pattern:#04x}]")
        }
        _ => String::new(),
    }
}

/// What follows an address that lies this many bytes further on.
pub fn displacement(offset: i64) -> String {
    match offset {
        0 => String::new(),
        1.. => format!(" + {offset}"),
        _ => format!(" - {}", offset.unsigned_abs()),
    }
}

/// What follows a name to tell its type. A 64-bit integer goes without saying.
pub fn type_suffix(type_: ValueType) -> String {
    if type_ == ValueType::I64 { String::new() } else { format!(":{}", type_.name()) }
}

pub fn quoted(bytes: &[u8]) -> String {
    format!("\"{}\"", bytes.escape_ascii())
}

pub fn intrinsic_text(intrinsic: Intrinsic, context: Context) -> String {
    let name = intrinsic_name(intrinsic);
    match intrinsic {
        Intrinsic::Allocate { alignment } => format!("@{name}[{alignment}]"),
        Intrinsic::ThreadAddress(symbol) => format!("@{name}[{}]", context.label(symbol)),
        Intrinsic::Assembly(assembly) => format!("@{name}[{}]", assembly_text(assembly)),
        _ => format!("@{name}"),
    }
}

fn assembly_text(assembly: &Assembly) -> String {
    let mut text = quoted(assembly.text.as_bytes()) + ", " + assembly.effect.spelling();
    for (role, operands) in [("in", &assembly.inputs), ("out", &assembly.outputs)] {
        for &AssemblyOperand { register, type_ } in operands {
            put!(text, ", ", role, " ", &*Register(register).name(8), &*type_suffix(type_));
        }
    }
    for register in (0..32).filter(|register| assembly.clobbers >> register & 1 == 1) {
        put!(text, ", clobber ", &*Register(register).name(8));
    }
    text
}

/// What stands before an argument or parameter that is not a plain value.
pub fn parameter_prefix(parameter: Parameter) -> String {
    match parameter {
        Parameter::Value(_) => String::new(),
        Parameter::Block { size, alignment: ..=USUAL_ALIGNMENT } => format!("block[{size}] "),
        Parameter::Block { size, alignment } => format!("block[{size}, align {alignment}] "),
        Parameter::ExtendedResults(count) => format!("extended[{count}] "),
    }
}

/// The fewest digits that give the number back, with C's suffix for a `float`. An infinity or a
/// NaN is given by its bits.
pub fn float_literal(precision: Precision, bits: u64) -> String {
    match precision {
        _ if !precision.decode(bits).is_finite() => {
            format!("{bits:#x}{}", type_suffix(precision.into()))
        }
        Precision::Single => format!("{:?}f", f32::from_bits(bits as u32)),
        Precision::Double => format!("{:?}", f64::from_bits(bits)),
    }
}
