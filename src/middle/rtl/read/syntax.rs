//! The functions as they are written, with their names not yet resolved.

use crate::base::ir::{Intrinsic, Load, Operation, Parameter, Store, Symbol, Test, ValueType};
use crate::base::source::Span;

pub struct Body<'a> {
    pub symbol: Symbol,
    pub name: Word<'a>,
    pub is_inline: bool,
    pub parameters: Vec<(Word<'a>, Parameter)>,
    pub is_variadic: bool,
    /// If the heading does not tell them, the first `return` does.
    pub results: Option<Vec<ValueType>>,
    pub lines: Vec<(Line<'a>, Span)>,
}

#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
}

/// A pseudo-register that a line sets, and its type if the line tells that.
pub type Target<'a> = (Word<'a>, Option<ValueType>);

#[derive(Clone, Copy)]
pub struct Value<'a> {
    pub kind: ValueKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum ValueKind<'a> {
    Pseudo(&'a str),
    /// Of a slot or a symbol.
    Address(&'a str),
    /// These two take the type that their place asks for.
    Integer(i64),
    Decimal(f64),
    Bits(ValueType, u128),
}

/// The base of every address is a [`Value`], whatever it names.
pub enum Line<'a> {
    Label(Word<'a>),
    Slot {
        name: Word<'a>,
        size: u32,
        alignment: u32,
    },
    Compute(Target<'a>, Operation<Value<'a>>),
    Load(Target<'a>, Load<Value<'a>>),
    Store(Store<Value<'a>>),
    Call(Vec<Target<'a>>, Call<'a>),
    /// Each value stands with the label of the block that brings it.
    Phi(Target<'a>, Vec<(Word<'a>, Value<'a>)>),
    Goto(Destination<'a>),
    /// Without a second destination, it goes on to the next line.
    If(Test<Value<'a>>, Destination<'a>, Option<Destination<'a>>),
    Switch(Value<'a>, Vec<(Value<'a>, Destination<'a>)>, Destination<'a>),
    Return(Vec<Value<'a>>),
    Unreachable,
}

#[derive(Clone, Copy)]
pub struct Destination<'a> {
    pub label: Word<'a>,
    pub is_unlikely: bool,
}

pub struct Call<'a> {
    pub callee: Callee<'a>,
    /// One that is not a plain value comes with the way that it is passed.
    pub arguments: Vec<(Option<Parameter>, Value<'a>)>,
    pub is_variadic: bool,
}

#[derive(Clone, Copy)]
pub enum Callee<'a> {
    Direct(Word<'a>),
    Indirect(Value<'a>),
    Intrinsic(Intrinsic),
    ThreadAddress(Word<'a>),
}

impl<'a> Line<'a> {
    pub fn targets(&self) -> &[Target<'a>] {
        match self {
            Line::Compute(target, _) | Line::Load(target, _) | Line::Phi(target, _) => {
                std::slice::from_ref(target)
            }
            Line::Call(targets, _) => targets,
            _ => &[],
        }
    }
}

impl Value<'_> {
    /// The type that a value other than a pseudo-register has where its place asks for none.
    pub fn own_type(self) -> ValueType {
        match self.kind {
            ValueKind::Decimal(_) => ValueType::F64,
            ValueKind::Bits(type_, _) => type_,
            _ => ValueType::I64,
        }
    }
}
