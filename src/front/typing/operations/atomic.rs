//! Sequentially consistent accesses to an object of any type, given its address.
//!
//! An object of 1, 2, 4 or 8 bytes is reached as an integer, by the atomic intrinsics. Any other
//! goes through the generic functions of libatomic, as in gcc. Values have the unqualified type
//! of the object.

use super::conversions::convert;
use super::temporaries::Temporary;
use crate::base::ir::{Intrinsic, Size};
use crate::base::source::Span;
use crate::front::typing::state::{Checked, Context};
use crate::front::typing::tree::{
    Call, Comparison, ExpressionId, ExpressionKind, PlaceId, PlaceKind, StatementKind,
};
use crate::front::typing::types::{Arity, Qualifiers, Rank, Signature, Type};

/// `__ATOMIC_SEQ_CST`.
const SEQUENTIALLY_CONSISTENT: i64 = 5;

pub fn load(cx: &mut Context, address: ExpressionId) -> ExpressionId {
    let object = Object::at(cx, address);
    match object.word {
        Some(word) => object.operate(cx, word, Intrinsic::AtomicLoad(word.size), &[address]),
        None => object.fetch_by_library(cx, "__atomic_load", &[address]),
    }
}

/// Stores the value, and yields what the object held before.
pub fn exchange(cx: &mut Context, address: ExpressionId, value: ExpressionId) -> ExpressionId {
    let object = Object::at(cx, address);
    match object.word {
        Some(word) => {
            let bits = word.bits_of(cx, value);
            object.operate(cx, word, Intrinsic::AtomicExchange(word.size), &[address, bits])
        }
        None => {
            let value = in_memory(cx, value);
            object.fetch_by_library(cx, "__atomic_exchange", &[address, value])
        }
    }
}

/// Stores the value, and yields it.
pub fn store(cx: &mut Context, address: ExpressionId, value: ExpressionId) -> ExpressionId {
    let mut effects = Vec::new();
    let [address, value] =
        [address, value].map(|operand| Temporary::holding(cx, operand, &mut effects));
    let [address, stored, result] = [address, value, value].map(|operand| operand.read(cx));
    effects.push(exchange(cx, address, stored));
    cx.body.sequence(&effects, result)
}

/// Whether [`fetch_add`] can be used on an object of this type.
pub fn can_add(cx: &Context, type_: Type) -> bool {
    (cx.types.as_integer(type_).is_some() || cx.types.pointee(type_).is_some())
        && cx.types.size(type_) <= 8
}

/// Adds an integer, which counts bytes for a pointer, and yields the old value.
pub fn fetch_add(cx: &mut Context, address: ExpressionId, addend: ExpressionId) -> ExpressionId {
    let object = Object::at(cx, address);
    let word = object.word.expect("the caller has asked `can_add`");
    let addend = convert(cx, addend, word.type_);
    object.operate(cx, word, Intrinsic::AtomicAdd(word.size), &[address, addend])
}

/// Stores `desired` if the object has the bytes that `expected` points to, and else copies the
/// object there. Yields a `_Bool` that tells whether it stored.
pub fn compare_exchange(
    cx: &mut Context,
    address: ExpressionId,
    expected: ExpressionId,
    desired: ExpressionId,
) -> ExpressionId {
    let object @ Object { span, .. } = Object::at(cx, address);
    let Some(word) = object.word else {
        let desired = in_memory(cx, desired);
        return object.call_library(
            cx,
            "__atomic_compare_exchange",
            &[address, expected, desired],
            2,
            Type::BOOL,
        );
    };
    let mut effects = Vec::new();
    let desired = word.bits_of(cx, desired);
    let [address, expected, desired] =
        [address, expected, desired].map(|operand| Temporary::holding(cx, operand, &mut effects));
    let pointer = expected.read(cx);
    let wanted = word.read(cx, pointer);
    let wanted = Temporary::holding(cx, wanted, &mut effects);
    let arguments = [address, wanted, desired].map(|operand| operand.read(cx));
    let found = cx.body.intrinsic(
        Intrinsic::AtomicCompareExchange(word.size),
        &arguments,
        word.type_,
        span,
    );
    let found = Temporary::holding(cx, found, &mut effects);

    let [left, right] = [found, wanted].map(|bits| {
        let bits = bits.read(cx);
        convert(
            cx,
            bits,
            if word.size == Size::Quad { Type::UNSIGNED_LONG } else { Type::UNSIGNED },
        )
    });
    let condition = cx.body.expression(
        ExpressionKind::Compare(Comparison::Equal, left, right),
        Type::INT,
        span,
    );
    let [failure, then] = [0, 1].map(|truth| cx.body.integer(truth, Type::BOOL, span));
    let (pointer, found) = (expected.read(cx), found.read(cx));
    let write_back = word.write(cx, pointer, found);
    let otherwise = cx.body.sequence(&[write_back], failure);
    let outcome = cx.body.expression(
        ExpressionKind::Conditional { condition, then, otherwise },
        Type::BOOL,
        span,
    );
    cx.body.sequence(&effects, outcome)
}

/// Replaces the object's value with what `compute` makes of it, which may run several times:
///
///     old = load(address); do new = compute(old); while (!compare_exchange(address, &old, new));
pub fn update(
    cx: &mut Context,
    address: ExpressionId,
    yields_old_value: bool,
    compute: impl FnOnce(&mut Context, ExpressionId) -> Checked<ExpressionId>,
) -> Checked<ExpressionId> {
    let Object { type_, span, .. } = Object::at(cx, address);
    let mut effects = Vec::new();
    let address = Temporary::holding(cx, address, &mut effects);
    let pointer = address.read(cx);
    let first = load(cx, pointer);
    let (old, new) = (Temporary::holding(cx, first, &mut effects), Temporary::new(cx, type_, span));

    let current = old.read(cx);
    let computed = compute(cx, current)?;
    let computed = convert(cx, computed, type_);
    let step = new.assign(cx, computed);
    let (pointer, expected, desired) = (address.read(cx), old.address(cx), new.read(cx));
    let stored = compare_exchange(cx, pointer, expected, desired);
    let condition = cx.body.expression(ExpressionKind::Not(stored), Type::INT, span);
    let body = cx.body.evaluate(step);
    let retry = cx.body.statement(StatementKind::DoWhile { body, condition }, span);

    let result = if yields_old_value { old.read(cx) } else { new.read(cx) };
    let result = cx.body.expression(ExpressionKind::After(retry, Some(result)), type_, span);
    Ok(cx.body.sequence(&effects, result))
}

/// The address of a copy of the value.
fn in_memory(cx: &mut Context, value: ExpressionId) -> ExpressionId {
    let mut effects = Vec::new();
    let address = Temporary::holding(cx, value, &mut effects).address(cx);
    cx.body.sequence(&effects, address)
}

#[derive(Clone, Copy)]
struct Object {
    type_: Type,
    word: Option<Word>,
    span: Span,
}

impl Object {
    fn at(cx: &Context, address: ExpressionId) -> Object {
        let type_ = cx.types.pointee(cx.body.type_of(address)).expect("an address is a pointer");
        let (type_, span) = (cx.types.unqualified(type_), cx.body.span_of(address));
        let word = match cx.types.size(type_) {
            1 => Some((Size::Byte, Rank::Char)),
            2 => Some((Size::Word, Rank::Short)),
            4 => Some((Size::Long, Rank::Int32)),
            8 => Some((Size::Quad, Rank::Long)),
            _ => None,
        };
        Object {
            type_,
            word: word.map(|(size, rank)| Word { size, type_: Type::integer(rank, false), span }),
            span,
        }
    }

    /// An intrinsic that gives the object's bits, as a value of the object's type.
    fn operate(
        self,
        cx: &mut Context,
        word: Word,
        intrinsic: Intrinsic,
        arguments: &[ExpressionId],
    ) -> ExpressionId {
        let bits = cx.body.intrinsic(intrinsic, arguments, word.type_, self.span);
        word.value_of(cx, bits, self.type_)
    }

    /// Calls a function whose last pointer receives the object's value, and yields that.
    fn fetch_by_library(
        self,
        cx: &mut Context,
        label: &'static str,
        pointers: &[ExpressionId],
    ) -> ExpressionId {
        let result = Temporary::new(cx, self.type_, self.span);
        let pointers = [pointers, &[result.address(cx)]].concat();
        let (call, value) =
            (self.call_library(cx, label, &pointers, 1, Type::VOID), result.read(cx));
        cx.body.sequence(&[call], value)
    }

    /// `label(size, pointers..., memory orders...)`
    fn call_library(
        self,
        cx: &mut Context,
        label: &'static str,
        pointers: &[ExpressionId],
        orders: usize,
        result: Type,
    ) -> ExpressionId {
        let mut arguments =
            vec![cx.body.integer(cx.types.size(self.type_).into(), Type::UNSIGNED_LONG, self.span)];
        arguments.extend(pointers);
        arguments.extend(
            (0..orders).map(|_| cx.body.integer(SEQUENTIALLY_CONSISTENT, Type::INT32, self.span)),
        );
        let signature = Signature { result, parameters: Default::default(), arity: Arity::Unknown };
        let callee = cx.support_function(label, signature, self.span);
        let call = Call { callee, arguments: arguments.into(), variadic: false };
        cx.body.expression(ExpressionKind::Call(Box::new(call)), result, self.span)
    }
}

/// The unsigned integer that has an object's size.
#[derive(Clone, Copy)]
struct Word {
    size: Size,
    type_: Type,
    span: Span,
}

impl Word {
    fn bits_of(self, cx: &mut Context, value: ExpressionId) -> ExpressionId {
        self.recast(cx, value, cx.body.type_of(value), self.type_).unwrap_or_else(|| {
            let pointer = in_memory(cx, value);
            self.read(cx, pointer)
        })
    }

    fn value_of(self, cx: &mut Context, bits: ExpressionId, type_: Type) -> ExpressionId {
        self.recast(cx, bits, type_, type_).unwrap_or_else(|| {
            let copy = Temporary::new(cx, type_, self.span);
            let pointer = copy.address(cx);
            let (write, value) = (self.write(cx, pointer, bits), copy.read(cx));
            cx.body.sequence(&[write], value)
        })
    }

    /// Goes between the word and a value of type `object`, if that needs no memory.
    fn recast(
        self,
        cx: &mut Context,
        value: ExpressionId,
        object: Type,
        to: Type,
    ) -> Option<ExpressionId> {
        if cx.types.as_floating(object).is_some() {
            return Some(cx.body.expression(ExpressionKind::Reinterpret(value), to, self.span));
        }
        (cx.types.is_integer(object) || cx.types.pointee(object).is_some())
            .then(|| convert(cx, value, to))
    }

    fn read(self, cx: &mut Context, pointer: ExpressionId) -> ExpressionId {
        let place = self.at(cx, pointer);
        cx.body.expression(ExpressionKind::Read(place), self.type_, self.span)
    }

    fn write(self, cx: &mut Context, pointer: ExpressionId, bits: ExpressionId) -> ExpressionId {
        let place = self.at(cx, pointer);
        cx.body.expression(ExpressionKind::Assign(place, bits), self.type_, self.span)
    }

    fn at(self, cx: &mut Context, pointer: ExpressionId) -> PlaceId {
        let type_ = cx.types.qualify(self.type_, Qualifiers::MAY_ALIAS);
        let pointer_type = cx.types.pointer_to(type_);
        let pointer = convert(cx, pointer, pointer_type);
        cx.body.place(PlaceKind::Dereference(pointer), type_, self.span)
    }
}
