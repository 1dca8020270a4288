//! Selects the expressions that one tree cannot compute: those on 128-bit integers, `long double`s
//! and complex numbers, and the assignments to bit-fields. They are computed in steps.

use super::bit_fields::BitField;
use super::complex::Number;
use super::layout::Form;
use super::nodes::{Node, Variable};
use super::real::Real;
use super::selector::Selector;
use crate::base::ir::{Access, Width};
use crate::base::support::with_stack;
use crate::front::typing::tree::{
    self as typed, Comparison, ExpressionId, ExpressionKind, PlaceId,
};
use crate::front::typing::types::Type;

/// A place that has been found, and may now be read and written many times.
#[derive(Clone, Copy)]
pub enum Found {
    Variable(Variable),
    Memory(Node, Access),
    BitField(BitField),
}

impl Selector<'_> {
    /// Whether the operation must be computed in steps.
    pub fn is_compound(&self, kind: &ExpressionKind, type_: Type) -> bool {
        let is_compound = |type_| self.layout().is_compound_number(type_);
        let is_special = |place: PlaceId| {
            is_compound(self.function.places[place].type_) || self.bits_of(place).is_some()
        };
        match *kind {
            ExpressionKind::Integer(_)
            | ExpressionKind::Bits(_)
            | ExpressionKind::Complex(..)
            | ExpressionKind::Negate(_)
            | ExpressionKind::Complement(_) => is_compound(type_),
            ExpressionKind::Convert(_) if self.layout().types.is_void(type_) => false,
            ExpressionKind::Convert(operand) | ExpressionKind::Binary(_, _, operand) => {
                is_compound(type_) || is_compound(self.type_of(operand))
            }
            ExpressionKind::Compare(_, left, right) => {
                [left, right].map(|operand| self.type_of(operand)).into_iter().any(is_compound)
            }
            ExpressionKind::Read(place) | ExpressionKind::Assign(place, _) => is_special(place),
            ExpressionKind::Update(ref update) => {
                is_special(update.place) || is_compound(update.computed_in)
            }
            _ => false,
        }
    }

    pub fn compound_value(&mut self, expression: ExpressionId) -> Node {
        self.in_steps(|selector| {
            let (number, type_) = (selector.number(expression), selector.type_of(expression));
            selector.numbers().number_value(number, type_)
        })
    }

    /// Takes the steps that compute a number of any type.
    pub fn number(&mut self, expression: ExpressionId) -> Number {
        let typed::Expression { ref kind, type_, span } = self.function.expressions[expression];
        if !self.is_compound(kind, type_) {
            let value = self.value(expression);
            return self.numbers().number_of_value(value, type_);
        }
        let outer = std::mem::replace(&mut self.nodes.position, span.start);
        let number = with_stack(|| self.number_of(kind, type_));
        self.nodes.position = outer;
        number
    }

    fn number_of(&mut self, kind: &ExpressionKind, type_: Type) -> Number {
        let part = self.numbers().part(type_);
        match *kind {
            ExpressionKind::Integer(value) => self.numbers().constant(value as u128, type_).into(),
            ExpressionKind::Bits(ref bits) => self.numbers().constant(**bits, type_).into(),
            ExpressionKind::Complex(real, imaginary) => {
                let [real, imaginary] = self.operands(real, imaginary);
                Number { imaginary: Some(imaginary.real), ..real }
            }
            ExpressionKind::Convert(operand) => {
                let (number, from) = (self.number(operand), self.type_of(operand));
                self.numbers().convert_number(number, from, type_)
            }
            ExpressionKind::Negate(operand) => {
                self.number(operand).map(|real| self.numbers().negate(real, part))
            }
            ExpressionKind::Complement(operand) => self.complement(operand, part),
            ExpressionKind::Binary(operator, left, right) => {
                let [left, right] = self.operands(left, right);
                self.numbers().combine(operator, type_, left, right)
            }
            ExpressionKind::Compare(comparison, left, right) => {
                self.comparison(comparison, left, right, self.layout().width(type_))
            }
            ExpressionKind::Read(place) => {
                let found = self.find(place);
                self.fetch(found, type_)
            }
            ExpressionKind::Assign(place, value) => {
                let (found, number) = (self.find(place), self.number(value));
                self.put(found, self.function.places[place].type_, number)
            }
            ExpressionKind::Update(ref update) => self.compound_update(update),
            _ => unreachable!("nothing else is compound"),
        }
    }

    /// The second operand's effects must not change the first.
    fn operands(&mut self, left: ExpressionId, right: ExpressionId) -> [Number; 2] {
        let mut first = self.number(left);
        if !matches!(self.function.expressions[right].kind, ExpressionKind::Bits(_))
            && !self.reads_local(right)
        {
            first = first.map(|real| self.numbers().detach(real));
        }
        [first, self.number(right)]
    }

    fn reads_local(&self, expression: ExpressionId) -> bool {
        matches!(self.function.expressions[expression].kind, ExpressionKind::Read(place)
            if matches!(self.function.places[place].kind, typed::PlaceKind::Local(_)))
    }

    fn complement(&mut self, operand: ExpressionId, part: Type) -> Number {
        let (number, mut numbers) = (self.number(operand), self.numbers());
        if let Some(imaginary) = number.imaginary {
            return Number { imaginary: Some(numbers.negate(imaginary, part)), ..number };
        }
        let ones = numbers.constant(u128::MAX, part);
        numbers.binary(typed::BinaryOperator::BitXor, part, number.real, ones).into()
    }

    fn comparison(
        &mut self,
        comparison: Comparison,
        left: ExpressionId,
        right: ExpressionId,
        width: Width,
    ) -> Number {
        let (type_, [left, right]) = (self.type_of(left), self.operands(left, right));
        let truth = self.numbers().compare_numbers(width, comparison, type_, left, right);
        self.numbers().scalar(truth).into()
    }

    fn compound_update(&mut self, update: &typed::Update) -> Number {
        let typed::Update { place, operator, operand, computed_in, yields_old_value } = *update;
        let type_ = self.function.places[place].type_;
        let (found, operand) = (self.find(place), self.number(operand));
        let mut old = self.fetch(found, type_);
        let mut numbers = self.numbers();
        if yields_old_value {
            old = old.map(|real| numbers.detach(real));
        }
        let widened = numbers.convert_number(old, type_, computed_in);
        let new = numbers.combine(operator, computed_in, widened, operand);
        let new = numbers.convert_number(new, computed_in, type_);
        let new = self.put(found, type_, new);
        if yields_old_value { old } else { new }
    }

    fn find(&mut self, place: PlaceId) -> Found {
        if let Some(variable) = self.variable(place) {
            return Found::Variable(variable);
        }
        let (layout, pointer) = (self.layout(), self.pointer_to(place));
        let (pointer, access) = (self.nodes.keep(pointer), layout.access(self.function, place));
        let signedness = layout.signedness(self.function.places[place].type_);
        match self.bits_of(place) {
            Some(bits) => {
                Found::BitField(BitField { pointer, bits, signedness, volatile: access.volatile })
            }
            None => Found::Memory(pointer, access),
        }
    }

    /// The scalar type in which a bit-field of this type is read and written.
    fn carrier(&self, type_: Type) -> Type {
        match self.layout().form(type_) {
            Form::Wide if self.layout().types.is_signed(type_) => Type::LONG,
            Form::Wide => Type::UNSIGNED_LONG,
            _ => type_,
        }
    }

    fn of_carrier(&mut self, value: Node, type_: Type) -> Number {
        let (carrier, number) = (self.carrier(type_), self.numbers().scalar(value));
        if carrier == type_ { number } else { self.numbers().convert(number, carrier, type_) }
            .into()
    }

    fn fetch(&mut self, found: Found, type_: Type) -> Number {
        let value = match found {
            Found::Memory(pointer, access) => {
                return self.numbers().load_number(pointer, type_, access);
            }
            Found::Variable(variable) => self.nodes.read(variable),
            Found::BitField(field) => {
                let width = self.layout().width(self.carrier(type_));
                field.read(&mut self.nodes, width)
            }
        };
        self.of_carrier(value, type_)
    }

    /// Gives what the place then holds.
    pub fn put(&mut self, found: Found, type_: Type, number: Number) -> Number {
        let (Real::Scalar(value) | Real::Wide([value, _]) | Real::Extended(value)) = number.real;
        match found {
            Found::Memory(pointer, access) => {
                self.numbers().store_number(pointer, type_, access, number)
            }
            Found::Variable(variable) => {
                let assignment = self.nodes.assign(variable, value);
                self.nodes.perform(assignment);
            }
            Found::BitField(field) => {
                let held = field.write(&mut self.nodes, value);
                return self.of_carrier(held, type_);
            }
        }
        number
    }
}
