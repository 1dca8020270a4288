//! Evaluates constant expressions on the typed tree. Like gcc, it folds more than C asks for:
//! floating arithmetic, addresses within a null pointer's record, and branches that are not taken.

use std::cmp::Ordering;

use super::objects;
use super::value::{Constant, Number};
use crate::base::ir::{FloatUnary, Intrinsic, Symbol};
use crate::base::source::Span;
use crate::base::support::with_stack;
use crate::front::typing::state::{Context, State};
use crate::front::typing::tree::{
    BinaryOperator, Comparison, Expression, ExpressionId, ExpressionKind, PlaceId, PlaceKind,
    StatementKind,
};
use crate::front::typing::types::Type;

#[derive(Clone, Copy)]
pub enum Obstacle {
    /// The part that is known only when the program runs.
    Variable(Span),
    DivisionByZero(Span),
}

type Evaluated<T> = Result<T, Obstacle>;

/// The value of an expression of any scalar type.
pub fn value(cx: &Context, expression: ExpressionId) -> Evaluated<Constant> {
    Evaluator { cx, reads_const_objects: false }.value(expression)
}

/// The value of an integer constant expression.
pub fn integer(cx: &Context, expression: ExpressionId) -> Evaluated<i128> {
    value(cx, expression)?.as_integer().ok_or(Obstacle::Variable(cx.body.span_of(expression)))
}

/// Whether a condition holds, if that is known now.
pub fn truth(cx: &Context, condition: ExpressionId) -> Option<bool> {
    Evaluator { cx, reads_const_objects: false }.truth(condition).ok()
}

/// The value of a static initializer. As in gcc and clang, it may read a `const` object.
pub fn initial_value(cx: &Context, expression: ExpressionId) -> Evaluated<Constant> {
    Evaluator { cx, reads_const_objects: true }.value(expression)
}

/// The value of a node that is a number already.
pub fn literal(cx: &Context, id: ExpressionId) -> Option<Constant> {
    let Expression { ref kind, type_, .. } = cx.body.expressions[id];
    let bits = match *kind {
        ExpressionKind::Integer(value) => i128::from(value).cast_unsigned(),
        ExpressionKind::Bits(ref bits) => **bits,
        _ => return None,
    };
    Some(Constant::Number(Number::from_bits(&cx.types, bits, type_)))
}

struct Evaluator<'a> {
    cx: &'a Context<'a>,
    reads_const_objects: bool,
}

impl Evaluator<'_> {
    fn variable(&self, id: ExpressionId) -> Obstacle {
        Obstacle::Variable(self.cx.body.span_of(id))
    }

    fn number(&self, id: ExpressionId) -> Evaluated<Number> {
        if let Constant::Number(number) = self.value(id)? {
            Ok(number)
        } else {
            Err(self.variable(id))
        }
    }

    fn truth(&self, id: ExpressionId) -> Evaluated<bool> {
        match self.value(id)? {
            Constant::Number(number) => Ok(!number.is_zero()),
            Constant::Complex(real, imaginary) => Ok(!real.is_zero() || !imaginary.is_zero()),
            Constant::Address { symbol, .. } if self.may_be_null(symbol) => Err(self.variable(id)),
            Constant::Address { .. } => Ok(true),
        }
    }

    fn may_be_null(&self, symbol: Symbol) -> bool {
        self.cx.globals.symbols[symbol].placement.is_weak
    }

    fn value(&self, id: ExpressionId) -> Evaluated<Constant> {
        literal(self.cx, id).map_or_else(|| with_stack(|| self.operation(id)), Ok)
    }

    fn operation(&self, id: ExpressionId) -> Evaluated<Constant> {
        let (types, Expression { kind, type_, span }) =
            (&self.cx.types, &self.cx.body.expressions[id]);
        let (type_, variable) = (*type_, Obstacle::Variable(*span));
        Ok(match *kind {
            _ if !types.is_scalar(type_) => return Err(variable),
            ExpressionKind::Complex(real, imaginary) => {
                Constant::Complex(self.number(real)?, self.number(imaginary)?)
            }
            ExpressionKind::Read(place) => self.read(place).ok_or(variable)?,
            ExpressionKind::AddressOf(place) => self.address(place)?,
            ExpressionKind::Convert(operand) if type_ == Type::BOOL => {
                Constant::integer(self.truth(operand)?)
            }
            ExpressionKind::Convert(operand) => self
                .value(operand)?
                .convert(types, self.cx.body.type_of(operand), type_)
                .ok_or(variable)?,
            ExpressionKind::Reinterpret(operand) => {
                let bits = self.number(operand)?.bits() & (u128::MAX >> (128 - types.width(type_)));
                Constant::Number(Number::from_bits(types, bits, type_))
            }
            ExpressionKind::Negate(operand)
            | ExpressionKind::Complement(operand)
            | ExpressionKind::FloatUnary(_, operand) => {
                self.unary(kind, self.value(operand)?, type_).ok_or(variable)?
            }
            ExpressionKind::Expect(operand, _) => self.value(operand)?,
            ExpressionKind::Intrinsic(ref call) if call.intrinsic == Intrinsic::IsConstant => {
                Constant::integer(0)
            }
            ExpressionKind::Not(operand) => Constant::integer(!self.truth(operand)?),
            ExpressionKind::Binary(operator, left, right) => {
                // The right operand first, so that a long sum of variables is given up at once.
                let (right, left) = (self.value(right)?, self.value(left)?);
                self.binary(operator, left, right, type_, *span)?
            }
            ExpressionKind::Compare(comparison, left, right) => {
                let signed = types.is_signed(self.cx.body.type_of(left));
                let (right, left) = (self.value(right)?, self.value(left)?);
                Constant::integer(self.compare(comparison, left, right, signed).ok_or(variable)?)
            }
            ExpressionKind::And(left, right) => {
                Constant::integer(self.truth(left)? && self.truth(right)?)
            }
            ExpressionKind::Or(left, right) => {
                Constant::integer(self.truth(left)? || self.truth(right)?)
            }
            ExpressionKind::Conditional { condition, then, otherwise } => {
                self.value(if self.truth(condition)? { then } else { otherwise })?
            }
            ExpressionKind::After(statement, Some(value))
                if matches!(&self.cx.body.statements[statement].kind,
                    StatementKind::Block(items) if items.is_empty()) =>
            {
                self.value(value)?
            }
            _ => return Err(variable),
        })
    }

    fn unary(
        &self,
        operation: &ExpressionKind,
        operand: Constant,
        type_: Type,
    ) -> Option<Constant> {
        let types = &self.cx.types;
        let negated = |number: Number| number.negated(types, types.real_type(type_));
        Some(match (operation, operand) {
            (ExpressionKind::Negate(_), Constant::Number(number)) => {
                Constant::Number(negated(number))
            }
            (ExpressionKind::Negate(_), Constant::Complex(real, imaginary)) => {
                Constant::Complex(negated(real), negated(imaginary))
            }
            (ExpressionKind::Complement(_), Constant::Number(number)) => {
                Constant::Number(Number::from_bits(types, !number.bits(), type_))
            }
            (ExpressionKind::Complement(_), Constant::Complex(real, imaginary)) => {
                Constant::Complex(real, negated(imaginary))
            }
            (
                ExpressionKind::FloatUnary(FloatUnary::Absolute, _),
                Constant::Number(Number::Real(real)),
            ) => Constant::Number(Number::Real(real.absolute())),
            _ => return None,
        })
    }

    fn binary(
        &self,
        operator: BinaryOperator,
        left: Constant,
        right: Constant,
        type_: Type,
        span: Span,
    ) -> Evaluated<Constant> {
        use BinaryOperator::{Add, Subtract};
        use Constant::Address;
        Ok(match (operator, left, right) {
            (Add, address @ Address { .. }, Constant::Number(bytes))
            | (Add, Constant::Number(bytes), address @ Address { .. }) => {
                displaced(address, bytes.bits() as i64)
            }
            (Subtract, Address { .. }, Constant::Number(bytes)) => {
                displaced(left, (bytes.bits() as i64).wrapping_neg())
            }
            (Subtract, Address { symbol, offset }, Address { symbol: other, offset: start })
                if symbol == other =>
            {
                Constant::integer(self.cx.types.wrap(i128::from(offset) - i128::from(start), type_))
            }
            (_, Address { .. }, _) | (_, _, Address { .. }) => {
                return Err(Obstacle::Variable(span));
            }
            _ => left
                .operate(operator, right, &self.cx.types, type_)
                .ok_or(Obstacle::DivisionByZero(span))?,
        })
    }

    fn compare(
        &self,
        comparison: Comparison,
        left: Constant,
        right: Constant,
        signed: bool,
    ) -> Option<bool> {
        use Constant::{Address, Complex};
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        let order = match (left, right) {
            (Constant::Number(left), Constant::Number(right)) => left.compare(right, signed),
            (Complex(a, b), Complex(c, d)) => a
                .compare(c, signed)
                .zip(b.compare(d, signed))
                .map(|(real, imaginary)| real.then(imaginary)),
            (Address { symbol, offset }, Address { symbol: other, offset: second })
                if symbol == other =>
            {
                Some(offset.cmp(&second))
            }
            // Of two different places, only a null pointer is known to differ from the other.
            (Address { symbol, .. }, null) | (null, Address { symbol, .. })
                if is_equality && null.as_integer() == Some(0) && !self.may_be_null(symbol) =>
            {
                Some(Ordering::Greater)
            }
            _ => return None,
        };
        Some(match comparison {
            Comparison::Unordered => order.is_none(),
            Comparison::NotEqual => order != Some(Ordering::Equal),
            Comparison::Equal => order.is_some_and(Ordering::is_eq),
            Comparison::Less => order.is_some_and(Ordering::is_lt),
            Comparison::LessOrEqual => order.is_some_and(Ordering::is_le),
            Comparison::Greater => order.is_some_and(Ordering::is_gt),
            Comparison::GreaterOrEqual => order.is_some_and(Ordering::is_ge),
        })
    }

    fn address(&self, id: PlaceId) -> Evaluated<Constant> {
        let (types, place) = (&self.cx.types, &self.cx.body.places[id]);
        let is_thread_local = |symbol: Symbol| {
            self.cx.globals.symbols[symbol].object().is_some_and(|object| object.is_thread_local)
        };
        let (whole, offset) = match place.kind {
            PlaceKind::Static(symbol) if !is_thread_local(symbol) => {
                return Ok(Constant::Address { symbol, offset: 0 });
            }
            PlaceKind::Dereference(pointer) => return self.value(pointer),
            PlaceKind::Member(whole, field) => (whole, types.field(field).offset),
            PlaceKind::Part(whole, part) => (whole, part * types.size(place.type_)),
            _ => return Err(Obstacle::Variable(place.span)),
        };
        Ok(displaced(with_stack(|| self.address(whole))?, offset.into()))
    }

    fn read(&self, id: PlaceId) -> Option<Constant> {
        let Context { types, globals, body, constexpr_objects, .. } = self.cx;
        let place = &body.places[id];
        if let PlaceKind::Part(whole, part) = place.kind
            && let PlaceKind::Temporary(complex) = body.places[whole].kind
        {
            let (real, imaginary) = self.value(complex).ok()?.parts()?;
            return Some(Constant::Number(if part == 0 { real } else { imaginary? }));
        }
        if !self.reads_const_objects && constexpr_objects.is_empty() {
            return None;
        }
        let Constant::Address { symbol, offset } = self.address(id).ok()? else { return None };
        let (entry, entity) = (&globals.symbols[symbol], &globals.entities[symbol]);
        let object = entry.object()?;
        let is_fixed = (object.read_only || types.is_const(entity.type_))
            && !entry.placement.is_weak
            && entry.placement.alias_of.is_none();
        let may_read = self.reads_const_objects && is_fixed || constexpr_objects.contains(&symbol);
        if !may_read || entity.state != State::Defined || types.is_volatile(place.type_) {
            return None;
        }
        let bits = body.bits(id, types);
        let last =
            types.size(entity.type_).checked_sub(bits.map_or(types.size(place.type_), |_| 1))?;
        let offset = u32::try_from(offset).ok().filter(|&offset| offset <= last)?;
        objects::read(types, &object.pieces, offset, types.unqualified(place.type_), bits)
    }
}

/// The pointer that lies so many bytes further.
fn displaced(pointer: Constant, bytes: i64) -> Constant {
    match pointer {
        Constant::Address { symbol, offset } => {
            Constant::Address { symbol, offset: offset.wrapping_add(bytes) }
        }
        Constant::Number(address) => {
            Constant::integer((address.bits() as u64).wrapping_add_signed(bytes))
        }
        Constant::Complex(..) => unreachable!("no pointer is complex"),
    }
}
