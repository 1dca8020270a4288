//! Selects expressions.

use smallvec::SmallVec;

use super::arithmetic::{absolute, count_ones};
use super::calls::{self, CallSite};
use super::layout::Piece;
use super::nodes::{Node, NodeKind};
use super::selector::Selector;
use super::{aggregates, variadic};
use crate::base::algebra::Terms;
use crate::base::ir::Width::{W32, W64};
use crate::base::ir::{
    Address, Base, BinaryOperator, Callee, Condition, FloatOperation, Intrinsic, Linkage,
    Operation, Size, Symbol, UnaryOperator, ValueType, Width,
};
use crate::base::settings::Level;
use crate::base::support::with_stack;
use crate::front::typing::tree::{self as typed, ExpressionId, ExpressionKind};
use crate::front::typing::types::Type;

impl Selector<'_> {
    /// The value if it is a scalar, and else its address.
    pub fn value(&mut self, id: ExpressionId) -> Node {
        let typed::Expression { ref kind, type_, span } = self.function.expressions[id];
        let outer = std::mem::replace(&mut self.nodes.position, span.start);
        let node = with_stack(|| {
            if self.is_compound(kind, type_) {
                self.compound_value(id)
            } else {
                self.value_of(kind, type_)
            }
        });
        self.nodes.position = outer;
        node
    }

    /// An integer that is zero just where the expression is.
    pub fn condition(&mut self, expression: ExpressionId) -> Node {
        let type_ = self.type_of(expression);
        if self.layout().is_compound_number(type_) {
            return self.in_steps(|selector| {
                let number = selector.number(expression);
                let truth = selector.numbers().convert_number(number, type_, Type::BOOL);
                selector.numbers().number_value(truth, Type::BOOL)
            });
        }
        let value = self.value(expression);
        if self.nodes[value].type_.is_float() {
            self.arithmetic.is_nonzero(&mut self.nodes, value)
        } else {
            value
        }
    }

    /// An expression whose value is not wanted.
    pub fn effect(&mut self, expression: ExpressionId) -> Node {
        let typed::Expression { kind, type_, .. } = &self.function.expressions[expression];
        match kind {
            ExpressionKind::Update(update) if !self.is_compound(kind, *type_) => {
                self.update(update, false)
            }
            _ => self.value(expression),
        }
    }

    /// An expression whose value is returned. The caller extends a narrow result itself, so a
    /// call here stays a tail call.
    pub fn returned(&mut self, expression: ExpressionId) -> Node {
        let result = self.type_of(expression);
        if self.layout().format(result).size() < Size::Long {
            self.returned_narrow(expression, result)
        } else {
            self.value(expression)
        }
    }

    /// Converts each arm of a conditional by itself, to undo the promotion of a call there.
    fn returned_narrow(&mut self, expression: ExpressionId, result: Type) -> Node {
        let (layout, type_) = (self.layout(), self.type_of(expression));
        let function = self.function;
        let is_plain = |operand: ExpressionId| {
            let type_ = function.expressions[operand].type_;
            layout.is_scalar(type_) && !layout.format(type_).type_().is_float()
        };
        with_stack(|| match self.function.expressions[expression].kind {
            ExpressionKind::Call(ref call) if type_ == result => self.call(call, type_),
            ExpressionKind::Convert(operand)
                if is_plain(operand)
                    && (type_ == result
                        || (self.type_of(operand) == result
                            && layout.format(type_).size() >= Size::Long)) =>
            {
                self.returned_narrow(operand, result)
            }
            ExpressionKind::Conditional { condition, then, otherwise } => {
                let condition = self.condition(condition);
                let [then, otherwise] =
                    [then, otherwise].map(|arm| self.returned_narrow(arm, result));
                self.nodes.add(W32, NodeKind::Conditional(condition, then, otherwise))
            }
            ExpressionKind::Comma(first, second) => {
                let (first, second) = (self.effect(first), self.returned_narrow(second, result));
                self.nodes.sequence(first, second)
            }
            _ => {
                let value = self.value(expression);
                self.arithmetic.convert(&mut self.nodes, value, type_, result)
            }
        })
    }

    fn value_of(&mut self, kind: &ExpressionKind, type_: Type) -> Node {
        let own = self.layout().format(type_).type_();
        let width = own.width();
        match *kind {
            ExpressionKind::Integer(value) => self.nodes.number(width, value),
            ExpressionKind::Bits(ref bits) => self.nodes.constant_of(own, **bits as i64),
            ExpressionKind::Complex(..) => unreachable!("a complex number is computed in steps"),
            ExpressionKind::Lanes(ref lanes) => self.vector_of(lanes, type_),
            ExpressionKind::Packed(ref operation) => {
                let operation = operation.map(|operand| self.value(operand));
                self.nodes.packed(operation)
            }
            ExpressionKind::Read(place) => self.read(place),
            ExpressionKind::AddressOf(place) => self.pointer_to(place),
            ExpressionKind::Convert(operand) => {
                let (value, from) = (self.value(operand), self.type_of(operand));
                self.arithmetic.convert(&mut self.nodes, value, from, type_)
            }
            ExpressionKind::Reinterpret(operand) => {
                let value = self.value(operand);
                self.nodes.reinterpret(value, own)
            }
            ExpressionKind::Expect(operand, holds) => {
                let value = self.value(operand);
                if self.nodes.constant(value).is_some() {
                    value
                } else {
                    self.nodes.add(own, NodeKind::Expect(value, holds))
                }
            }
            ExpressionKind::Negate(operand) => {
                let value = self.value(operand);
                self.arithmetic.negate(&mut self.nodes, value, type_)
            }
            ExpressionKind::Complement(operand) => {
                let value = self.value(operand);
                self.nodes.apply_constant(width, BinaryOperator::Xor, value, -1)
            }
            ExpressionKind::Not(operand) => {
                let value = self.condition(operand);
                self.nodes.compare(width, value, Condition::Equal, 0)
            }
            ExpressionKind::Unary(operator, operand) => match (operator, self.value(operand)) {
                (UnaryOperator::CountOnes, value) if !self.settings.extensions.has_popcnt => {
                    count_ones(&mut self.nodes, value)
                }
                (_, value) => self.nodes.build(width, Operation::Unary(operator, value)),
            },
            ExpressionKind::FloatUnary(operator, operand) => {
                let ValueType::Float(precision) = own else { unreachable!("checked by typing") };
                let value = self.value(operand);
                self.nodes.float(precision, FloatOperation::Unary(operator, value))
            }
            ExpressionKind::Binary(operator, left, right) => {
                let (left, right) = (self.operand(left, type_), self.operand(right, type_));
                self.arithmetic.binary(&mut self.nodes, operator, type_, left, right)
            }
            ExpressionKind::Compare(comparison, left, right) => {
                let (compared, operands) =
                    (self.type_of(left), [left, right].map(|side| self.value(side)));
                self.arithmetic.compare(&mut self.nodes, width, comparison, compared, operands)
            }
            ExpressionKind::And(left, right) => {
                let kind = NodeKind::And(self.condition(left), self.condition(right));
                self.nodes.add(width, kind)
            }
            ExpressionKind::Or(left, right) => {
                let kind = NodeKind::Or(self.condition(left), self.condition(right));
                self.nodes.add(width, kind)
            }
            ExpressionKind::Conditional { condition, then, otherwise } => {
                self.conditional(condition, [then, otherwise], type_)
            }
            ExpressionKind::Comma(first, second) => {
                let (first, second) = (self.effect(first), self.value(second));
                self.nodes.sequence(first, second)
            }
            ExpressionKind::After(statement, value) => {
                let statements = self.enclosed(statement);
                let value = value.map(|value| self.value(value));
                value.map_or(statements, |value| self.nodes.sequence(statements, value))
            }
            ExpressionKind::Assign(place, value) => self.assign(place, value),
            ExpressionKind::Update(ref update) => self.update(update, update.yields_old_value),
            ExpressionKind::Call(ref call) => {
                let result = self.call(call, type_);
                self.arithmetic.narrow(&mut self.nodes, result, type_)
            }
            ExpressionKind::Intrinsic(ref call) => self.intrinsic(call, type_),
            ExpressionKind::NextArgument(list) => self.next_argument(list, type_),
        }
    }

    /// The arms of a small value are copied to one place. A choice between their addresses would
    /// keep both in memory.
    fn conditional(
        &mut self,
        condition: ExpressionId,
        arms: [ExpressionId; 2],
        type_: Type,
    ) -> Node {
        let (layout, condition) = (self.layout(), self.condition(condition));
        let is_small = !layout.is_scalar(type_) && layout.pieces(type_).is_some();
        let place = is_small.then(|| layout.scratch(&mut self.nodes, type_));
        let [then, otherwise] = arms.map(|arm| match place {
            Some(place) => self.copy(place, None, arm),
            None => self.value(arm),
        });
        let choice = self
            .nodes
            .add(layout.format(type_).type_(), NodeKind::Conditional(condition, then, otherwise));
        place.map_or(choice, |place| self.nodes.sequence(choice, place))
    }

    /// An operand of arithmetic in `type_`. Scaling an index may wrap, as addresses do, and that
    /// leaves the rules free to multiply it out.
    pub fn operand(&mut self, expression: ExpressionId, type_: Type) -> Node {
        match self.function.expressions[expression].kind {
            ExpressionKind::Binary(typed::BinaryOperator::Multiply, index, stride)
                if self.layout().is_pointer(type_) =>
            {
                let (index, stride) = (self.value(index), self.value(stride));
                self.nodes.apply(W64, BinaryOperator::Multiply, index, stride)
            }
            _ => self.value(expression),
        }
    }

    fn call(&mut self, call: &typed::Call, result: Type) -> Node {
        let pointer = self.value(call.callee);
        let arguments: SmallVec<[_; 6]> = call
            .arguments
            .iter()
            .map(|&argument| (self.type_of(argument), self.value(argument)))
            .collect();
        let callee = match self.nodes.definition(pointer) {
            Some(Operation::Address(Address { base: Base::Symbol(symbol), offset: 0, .. })) => {
                Callee::Direct(symbol)
            }
            _ => Callee::Indirect(pointer),
        };
        if let (Callee::Direct(symbol), &[(_, value)]) = (callee, &arguments[..])
            && let Some(width) = self.absolute_value_width(symbol)
            && [result, arguments[0].0].iter().all(|&type_| self.is_integer_of(width, type_))
        {
            return self.in_steps(|selector| absolute(&mut selector.nodes, width, value));
        }
        let site = CallSite { callee, arguments: &arguments, result, variadic: call.variadic };
        calls::call(self.arithmetic, &mut self.nodes, site)
    }

    /// The width of the library's `abs` or of its kin, which need no call at any level.
    fn absolute_value_width(&self, callee: Symbol) -> Option<Width> {
        let entry = &self.program.symbols[callee];
        let width = match &*entry.label {
            "abs" => W32,
            "labs" | "llabs" => W64,
            _ => return None,
        };
        (entry.linkage == Linkage::Imported && self.settings.library.assumes(&entry.label))
            .then_some(width)
    }

    fn is_integer_of(&self, width: Width, type_: Type) -> bool {
        let types = self.layout().types;
        types.is_integer(type_) && 8 * types.size(type_) == width.bits()
    }

    fn intrinsic(&mut self, call: &typed::IntrinsicCall, type_: Type) -> Node {
        if call.intrinsic == Intrinsic::IsConstant && self.settings.level == Level::O0 {
            return self.nodes.constant_of(ValueType::I32, 0);
        }
        let arguments: SmallVec<[_; 4]> =
            call.arguments.iter().map(|&argument| self.value(argument)).collect();
        let node = self.nodes.intrinsic(call.intrinsic, &arguments);
        if call.receivers.is_empty() {
            return self.arithmetic.narrow(&mut self.nodes, node, type_);
        }
        let types = call.intrinsic.signature().results;
        let variables: SmallVec<_> =
            types.into_iter().map(|type_| self.nodes.new_variable(type_)).collect();
        let mut steps = self.nodes.add(W64, NodeKind::Receive(variables.clone(), node));
        for (&local, variable) in call.receivers.iter().zip(variables) {
            let (type_, result) = (self.function.locals[local].type_, self.nodes.read(variable));
            let value = self.arithmetic.narrow(&mut self.nodes, result, type_);
            let assignment = self.set_local(local, 0, type_, value);
            steps = self.nodes.sequence(steps, assignment);
        }
        steps
    }

    fn next_argument(&mut self, list: ExpressionId, type_: Type) -> Node {
        let (layout, list) = (self.layout(), self.value(list));
        let pointer = variadic::next_argument(layout, &mut self.nodes, list, type_);
        if !layout.is_scalar(type_) {
            return pointer;
        }
        let piece = Piece::untyped(0, layout.format(type_));
        aggregates::load_as(&mut self.nodes, pointer, piece, layout.signedness(type_))
    }
}
