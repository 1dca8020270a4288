//! The notation for operations, loads, stores and calls that the selection tree and RTL share.

use index_vec::IndexVec;

use super::memory::{Access, Load, Store};
use super::nodes::{Call, Callee};
use super::tree::SlotInfo;
use crate::algebra::{Operation, Test};
use crate::listing::{Context, Listing};
use crate::support::put;
use crate::x86::Signedness::{Signed, Unsigned};
use crate::x86::{Address, Base, BinaryOperator, Condition, Scale, Size, Slot, Width};

/// Appends one operand.
type Operand<'a, T> = &'a dyn Fn(&mut String, T);

/// `u` marks an unsigned operator, and `:32` one that works on 32 bits.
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
            if index.scale != Scale::One {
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
        if access.size != Size::Quad {
            put!(*text, access.size.bits());
        }
        self.address(text, address, operand);
    }

    pub fn load<T: Copy>(&self, text: &mut String, load: &Load<T>, operand: Operand<T>) {
        if load.access.size < Size::Long {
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
        }
        put!(*text, "(");
        for (index, &argument) in call.arguments.iter().enumerate() {
            put!(*text, if index == 0 { "" } else { ", " });
            operand(text, argument);
        }
        put!(*text, ")");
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
