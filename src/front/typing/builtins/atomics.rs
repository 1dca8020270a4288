//! The `__atomic` and `__sync` builtins.
//!
//! On x86 an aligned load has acquire order and an aligned store has release order, so for those
//! only the compiler must be held back. Everything else is made sequentially consistent.

use super::site::Site;
use crate::base::ir::Intrinsic;
use crate::front::builtins::{AtomicOperation, AtomicOperator, Passing, Yield};
use crate::front::typing::operations::builder::{Builder, integer_of_size};
use crate::front::typing::operations::{atomic, constant};
use crate::front::typing::state::Checked;
use crate::front::typing::tree::{
    BinaryOperator, Comparison, ExpressionId, ExpressionKind, PlaceId,
};
use crate::front::typing::types::{Qualifiers, Type};

pub fn lower(
    build: &mut Builder,
    operation: AtomicOperation,
    site: &Site,
) -> Checked<ExpressionId> {
    use AtomicOperation::*;
    let first_order = match operation {
        ThreadFence | SignalFence => 0,
        Load(Passing::ByValue) | TestAndSet | Clear | Release => 1,
        Exchange(Passing::ByPointer) | CompareExchange(_) | CompareAndSwap(_) => 3,
        _ => 2,
    };
    let (arguments, orders) = site.arguments.split_at(first_order);
    orders.iter().for_each(|&order| build.run(order));
    let is_sync = site.signature.parameters.len() == first_order;
    let order = orders
        .last()
        .filter(|_| !is_sync)
        .map_or(Order::Sequential, |&order| Order::of(build, order));
    match operation {
        ThreadFence if order == Order::Sequential => {
            Ok(build.intrinsic(Intrinsic::Fence, &[], Type::VOID))
        }
        ThreadFence | SignalFence => Ok(build.intrinsic(Intrinsic::Barrier, &[], Type::VOID)),
        IsLockFree => Ok(is_lock_free(build, arguments)),
        _ => Object::new(build, operation, site)?.access(build, operation, order, site),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    Relaxed,
    /// Consume, acquire, release, or the last two together.
    AcquireRelease,
    Sequential,
}

impl Order {
    /// An order that is known only at run time may be the strongest.
    fn of(build: &Builder, order: ExpressionId) -> Order {
        match constant::integer(build.cx, order) {
            Ok(0) => Order::Relaxed,
            Ok(1..=4) => Order::AcquireRelease,
            _ => Order::Sequential,
        }
    }

    fn hold_back_compiler(self, build: &mut Builder) {
        if self != Order::Relaxed {
            let barrier = build.intrinsic(Intrinsic::Barrier, &[], Type::VOID);
            build.run(barrier);
        }
    }
}

/// Whether the size is 1, 2, 4 or 8: the bit of that number is set in the mask.
fn is_lock_free(build: &mut Builder, arguments: &[ExpressionId]) -> ExpressionId {
    let size = build.hold(arguments[0]);
    let is_small = build.compare_with(Comparison::LessOrEqual, size, 8);
    let mask = build.number(0b1_0001_0110, Type::UNSIGNED_LONG);
    let shifted = build.binary(BinaryOperator::ShiftRight, mask, size);
    let is_listed = build.binary_with(BinaryOperator::BitAnd, shifted, 1);
    build.node(ExpressionKind::And(is_small, is_listed), Type::INT)
}

/// What the first argument points to.
#[derive(Clone, Copy)]
struct Object {
    address: ExpressionId,
    type_: Type,
}

impl Object {
    fn new(build: &mut Builder, operation: AtomicOperation, site: &Site) -> Checked<Object> {
        let (types, mut address) = (&mut build.cx.types, site.arguments[0]);
        if matches!(operation, AtomicOperation::TestAndSet | AtomicOperation::Clear) {
            let pointer = types.pointer_to(integer_of_size(1, false));
            address = build.convert(address, pointer);
        }
        let types = &build.cx.types;
        let is_object = |&type_: &Type| types.size(type_) > 0 && types.element(type_).is_none();
        let Some(type_) = types.pointee(build.type_of(address)).filter(is_object) else {
            return Err(site.mismatch(build.cx, 0, "a pointer to a scalar or a struct"));
        };
        if types.is_const(type_) && !matches!(operation, AtomicOperation::Load(_)) {
            return Err(site.mismatch(build.cx, 0, "a pointer to an object that can be changed"));
        }
        Ok(Object { type_: types.unqualified(type_), address: build.hold(address) })
    }

    fn access(
        self,
        build: &mut Builder,
        operation: AtomicOperation,
        order: Order,
        site: &Site,
    ) -> Checked<ExpressionId> {
        use AtomicOperation::*;
        Ok(match operation {
            Load(passing) => {
                let value = self.load(build, order);
                self.deliver(build, value, passing, site, 1)?
            }
            Store(passing) => {
                let value = self.operand(build, passing, site, 1)?;
                self.store(build, value, order)
            }
            Exchange(passing) => {
                let value = self.operand(build, passing, site, 1)?;
                let old = atomic::exchange(build.cx, self.address, value);
                self.deliver(build, old, passing, site, 2)?
            }
            CompareExchange(passing) => {
                let expected = self.pointer(build, site, 1)?;
                let desired = self.operand(build, passing, site, 2)?;
                atomic::compare_exchange(build.cx, self.address, expected, desired)
            }
            CompareAndSwap(yields) => self.compare_and_swap(build, yields, site)?,
            Update(operator, yields) => self.update(build, operator, yields, site)?,
            TestAndSet => {
                let one = build.number(1, self.type_);
                atomic::exchange(build.cx, self.address, one)
            }
            Clear | Release => {
                self.require_word(build, site)?;
                let zero = build.number(0, self.type_);
                self.store(
                    build,
                    zero,
                    if operation == Clear { order } else { Order::AcquireRelease },
                )
            }
            ThreadFence | SignalFence | IsLockFree => unreachable!("these have no object"),
        })
    }

    fn require_word(self, build: &mut Builder, site: &Site) -> Checked<()> {
        match build.cx.types.is_integer(self.type_) || build.cx.types.pointee(self.type_).is_some()
        {
            true => Ok(()),
            false => Err(site.mismatch(build.cx, 0, "a pointer to an integer or to a pointer")),
        }
    }

    /// An argument that points to another object of the same size.
    fn pointer(self, build: &mut Builder, site: &Site, index: usize) -> Checked<ExpressionId> {
        let types = &build.cx.types;
        let fits = |target| types.is_void(target) || types.size(target) == types.size(self.type_);
        if !types.pointee(build.type_of(site.arguments[index])).is_some_and(fits) {
            let wanted = format!("a pointer to {}", build.cx.quote(self.type_));
            return Err(site.mismatch(build.cx, index, &wanted));
        }
        Ok(site.arguments[index])
    }

    /// An argument that gives a value of the object's type. As in gcc, an integer and a pointer
    /// may stand for each other.
    fn operand(
        self,
        build: &mut Builder,
        passing: Passing,
        site: &Site,
        index: usize,
    ) -> Checked<ExpressionId> {
        let (types, argument) = (&build.cx.types, site.arguments[index]);
        let is_word = |type_| types.is_integer(type_) || types.pointee(type_).is_some();
        if passing == Passing::ByPointer {
            let pointer = self.pointer(build, site, index)?;
            let place = build.place_at(pointer, 0, self.type_);
            Ok(build.read(place))
        } else if is_word(self.type_) && is_word(build.type_of(argument)) {
            Ok(build.convert(argument, self.type_))
        } else {
            site.coerce(build.cx, index, self.type_)
        }
    }

    /// Yields a value, or stores it where an argument points.
    fn deliver(
        self,
        build: &mut Builder,
        value: ExpressionId,
        passing: Passing,
        site: &Site,
        index: usize,
    ) -> Checked<ExpressionId> {
        if passing == Passing::ByValue {
            return Ok(value);
        }
        let pointer = self.pointer(build, site, index)?;
        let place = build.place_at(pointer, 0, self.type_);
        build.write(place, value);
        Ok(build.nothing())
    }

    /// The object as a volatile integer, if one plain instruction reaches it.
    fn as_word(self, build: &mut Builder) -> Option<PlaceId> {
        let size =
            Some(build.cx.types.size(self.type_)).filter(|size| matches!(size, 1 | 2 | 4 | 8))?;
        let word = build.cx.types.qualify(integer_of_size(size, false), Qualifiers::VOLATILE);
        Some(build.place_at(self.address, 0, word))
    }

    fn load(self, build: &mut Builder, order: Order) -> ExpressionId {
        let Some(word) = self.as_word(build).filter(|_| order != Order::Sequential) else {
            return atomic::load(build.cx, self.address);
        };
        let bits = build.read(word);
        let bits = build.hold(bits);
        order.hold_back_compiler(build);
        build.reinterpret(bits, self.type_)
    }

    fn store(self, build: &mut Builder, value: ExpressionId, order: Order) -> ExpressionId {
        let Some(word) = self.as_word(build).filter(|_| order != Order::Sequential) else {
            return atomic::exchange(build.cx, self.address, value);
        };
        let bits = build.reinterpret(value, build.value_type(word));
        let bits = build.hold(bits);
        order.hold_back_compiler(build);
        build.write(word, bits);
        build.nothing()
    }

    fn compare_and_swap(
        self,
        build: &mut Builder,
        yields: Yield,
        site: &Site,
    ) -> Checked<ExpressionId> {
        let expected = self.operand(build, Passing::ByValue, site, 1)?;
        let (old, desired) =
            (build.in_memory(expected), self.operand(build, Passing::ByValue, site, 2)?);
        let succeeds = atomic::compare_exchange(build.cx, self.address, old, desired);
        if yields == Yield::Success {
            return Ok(succeeds);
        }
        build.run(succeeds);
        let old = build.place_at(old, 0, self.type_);
        Ok(build.read(old))
    }

    fn update(
        self,
        build: &mut Builder,
        operator: AtomicOperator,
        yields: Yield,
        site: &Site,
    ) -> Checked<ExpressionId> {
        use AtomicOperator::*;
        self.require_word(build, site)?;
        let word = integer_of_size(build.cx.types.size(self.type_).max(4), false);
        let operand = Object { type_: word, ..self }.operand(build, Passing::ByValue, site, 1)?;
        let types = &build.cx.types;
        let stride = types.pointee(self.type_).filter(|_| matches!(operator, Advance | Retreat));
        let operand = match stride.map(|element| types.size(element).max(1)) {
            Some(stride) => build.binary_with(BinaryOperator::Multiply, operand, stride.into()),
            None => operand,
        };
        let operand =
            if matches!(operator, Subtract | Retreat) { build.negate(operand) } else { operand };
        let operand = build.hold(operand);
        let binary = match operator {
            Add | Subtract | Advance | Retreat => BinaryOperator::Add,
            And | Nand => BinaryOperator::BitAnd,
            Or => BinaryOperator::BitOr,
            Xor => BinaryOperator::BitXor,
        };
        let combine = |build: &mut Builder, old| {
            let old = build.convert(old, word);
            let new = build.binary(binary, old, operand);
            let new = if operator == Nand {
                build.node(ExpressionKind::Complement(new), word)
            } else {
                new
            };
            build.convert(new, self.type_)
        };
        if binary != BinaryOperator::Add || !atomic::can_add(build.cx, self.type_) {
            return atomic::update(build.cx, self.address, yields == Yield::Old, |cx, old| {
                Ok(combine(&mut Builder::new(cx, site.span), old))
            });
        }
        // A copy, since a literal is converted in place.
        let addend = build.convert(operand, word);
        let old = atomic::fetch_add(build.cx, self.address, addend);
        Ok(if yields == Yield::Old { old } else { combine(build, old) })
    }
}
