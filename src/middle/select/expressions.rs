//! Selects expressions, places and initializers, which contain one another.

use index_vec::IndexVec;

use super::aggregates::{self, INLINE_BYTES};
use super::arithmetic::{Arithmetic, Change};
use super::homes::Home;
use super::layout::Layout;
use super::nodes::{Node, NodeKind, Nodes, Variable};
use crate::base::algebra::Terms;
use crate::base::ir::Width::{W32, W64};
use crate::base::ir::{
    Access, Address, Base, BinaryOperator, Call, Callee, Condition, Linkage, Load, Operation,
    Parameter, Signature, Size, Store, Symbol, Test,
};
use crate::base::support::with_stack;
use crate::front::typing::tree::{
    self as typed, ExpressionId, ExpressionKind, Local, PlaceId, PlaceKind,
};
use crate::front::typing::types::Type;

pub struct Selector<'a> {
    pub program: &'a typed::Program,
    pub function: &'a typed::Function,
    pub arithmetic: Arithmetic<'a>,
    pub homes: IndexVec<Local, Home>,
    pub nodes: Nodes,
}

impl<'a> Selector<'a> {
    fn layout(&self) -> Layout<'a> {
        self.arithmetic.layout
    }

    fn type_of(&self, expression: ExpressionId) -> Type {
        self.function.expressions[expression].type_
    }

    /// The value of an aggregate is its address.
    pub fn value(&mut self, expression: ExpressionId) -> Node {
        let expression = &self.function.expressions[expression];
        let outer = std::mem::replace(&mut self.nodes.position, expression.span.start);
        let node = with_stack(|| self.value_of(&expression.kind, expression.type_));
        self.nodes.position = outer;
        node
    }

    /// An expression whose value is not wanted.
    pub fn effect(&mut self, expression: ExpressionId) -> Node {
        match &self.function.expressions[expression].kind {
            ExpressionKind::Update(update) => self.update(update, false),
            _ => self.value(expression),
        }
    }

    /// An expression whose value is returned. The caller extends a narrow result itself, so a
    /// call here stays a tail call.
    pub fn returned(&mut self, expression: ExpressionId) -> Node {
        let result = self.type_of(expression);
        if self.layout().size(result) < Size::Long {
            self.returned_narrow(expression, result)
        } else {
            self.value(expression)
        }
    }

    /// Converts each arm of a conditional by itself, to undo the promotion of a call there.
    fn returned_narrow(&mut self, expression: ExpressionId, result: Type) -> Node {
        let (layout, type_) = (self.layout(), self.type_of(expression));
        with_stack(|| match self.function.expressions[expression].kind {
            ExpressionKind::Call(ref call) if type_ == result => self.call(call, type_),
            ExpressionKind::Convert(operand)
                if type_ == result
                    || (self.type_of(operand) == result && layout.size(type_) >= Size::Long) =>
            {
                self.returned_narrow(operand, result)
            }
            ExpressionKind::Conditional { condition, then, otherwise } => {
                let condition = self.value(condition);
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
        let width = self.layout().width(type_);
        match *kind {
            ExpressionKind::Integer(value) => self.nodes.number(width, value),
            ExpressionKind::Read(place) => self.read(place),
            ExpressionKind::AddressOf(place) => self.pointer_to(place),
            ExpressionKind::Convert(operand) => {
                let (value, from) = (self.value(operand), self.type_of(operand));
                self.arithmetic.convert(&mut self.nodes, value, from, type_)
            }
            ExpressionKind::Negate(operand) => {
                let (zero, value) = (self.nodes.number(width, 0), self.value(operand));
                self.arithmetic.binary(
                    &mut self.nodes,
                    typed::BinaryOperator::Subtract,
                    type_,
                    zero,
                    value,
                )
            }
            ExpressionKind::Complement(operand) => {
                let value = self.value(operand);
                self.nodes.apply_constant(width, BinaryOperator::Xor, value, -1)
            }
            ExpressionKind::Not(operand) => {
                let value = self.value(operand);
                self.nodes.compare(width, value, Condition::Equal, 0)
            }
            ExpressionKind::Binary(operator, left, right) => {
                let (left, right) = (self.operand(left, type_), self.operand(right, type_));
                self.arithmetic.binary(&mut self.nodes, operator, type_, left, right)
            }
            ExpressionKind::Compare(comparison, left, right) => {
                let condition = self.arithmetic.condition(comparison, self.type_of(left));
                let (left, right) = (self.value(left), self.value(right));
                let test = Test { condition, width: self.nodes[left].type_.width(), left, right };
                self.nodes.build(width, Operation::Test(test))
            }
            ExpressionKind::And(left, right) => {
                let kind = NodeKind::And(self.value(left), self.value(right));
                self.nodes.add(width, kind)
            }
            ExpressionKind::Or(left, right) => {
                let kind = NodeKind::Or(self.value(left), self.value(right));
                self.nodes.add(width, kind)
            }
            ExpressionKind::Conditional { condition, then, otherwise } => {
                let kind = NodeKind::Conditional(
                    self.value(condition),
                    self.value(then),
                    self.value(otherwise),
                );
                self.nodes.add(width, kind)
            }
            ExpressionKind::Comma(first, second) => {
                let (first, second) = (self.effect(first), self.value(second));
                self.nodes.sequence(first, second)
            }
            ExpressionKind::Assign(place, value) => self.assign(place, value),
            ExpressionKind::Update(ref update) => self.update(update, update.yields_old_value),
            ExpressionKind::Call(ref call) => {
                let result = self.call(call, type_);
                self.arithmetic.narrow(&mut self.nodes, result, type_)
            }
            _ => todo!(),
        }
    }

    /// An operand of arithmetic in `type_`. Scaling an index may wrap, as addresses do, and that
    /// leaves the rules free to multiply it out.
    fn operand(&mut self, expression: ExpressionId, type_: Type) -> Node {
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

    fn variable(&self, place: PlaceId) -> Option<Variable> {
        let PlaceKind::Local(local) = self.function.places[place].kind else { return None };
        match self.homes[local] {
            Home::Variable(variable) => Some(variable),
            Home::Slot(_) => None,
        }
    }

    fn pointer_to_local(&mut self, local: Local) -> Node {
        let Home::Slot(slot) = self.homes[local] else { unreachable!("a variable has no address") };
        self.nodes.build(W64, Operation::Address(Base::Slot(slot).into()))
    }

    fn pointer_to(&mut self, place: PlaceId) -> Node {
        match self.function.places[place].kind {
            PlaceKind::Local(local) => self.pointer_to_local(local),
            PlaceKind::Static(symbol) => {
                self.nodes.build(W64, Operation::Address(Base::Symbol(symbol).into()))
            }
            PlaceKind::Dereference(pointer) | PlaceKind::Temporary(pointer) => self.value(pointer),
            PlaceKind::Member(record, field) => {
                let record = with_stack(|| self.pointer_to(record));
                aggregates::offset_by(
                    &mut self.nodes,
                    record,
                    self.program.types.field(field).offset,
                )
            }
            PlaceKind::Part(..) => todo!(),
            PlaceKind::Literal(ref initializer) => {
                let (filling, pointer) =
                    (self.initialize(initializer), self.pointer_to_local(initializer.local));
                self.nodes.sequence(filling, pointer)
            }
        }
    }

    fn address_of(&mut self, place: PlaceId) -> Address<Node> {
        let pointer = self.pointer_to(place);
        aggregates::address(&mut self.nodes, pointer, 0)
    }

    fn load(&mut self, place: PlaceId) -> Load<Node> {
        let signedness = self.layout().signedness(self.function.places[place].type_);
        Load {
            address: self.address_of(place),
            access: self.layout().access(self.function, place),
            signedness,
        }
    }

    fn read(&mut self, place: PlaceId) -> Node {
        let type_ = self.function.places[place].type_;
        if let Some(variable) = self.variable(place) {
            self.nodes.read(variable)
        } else if self.layout().is_aggregate(type_) || self.layout().is_void(type_) {
            self.pointer_to(place)
        } else {
            let load = self.load(place);
            self.nodes.load(load)
        }
    }

    fn assign(&mut self, place: PlaceId, source: ExpressionId) -> Node {
        let type_ = self.function.places[place].type_;
        if let Some(variable) = self.variable(place) {
            let value = self.value(source);
            self.nodes.assign(variable, value)
        } else if self.layout().is_aggregate(type_) {
            let to = self.pointer_to(place);
            self.copy(to, Some(place), source)
        } else {
            let (address, value) = (self.address_of(place), self.value(source));
            self.nodes.store(Store {
                address,
                access: self.layout().access(self.function, place),
                value,
            })
        }
    }

    /// Copies an aggregate to `to`, which points to `target` or into a local being initialized.
    fn copy(&mut self, to: Node, target: Option<PlaceId>, source: ExpressionId) -> Node {
        let (layout, function, type_) = (self.layout(), self.function, self.type_of(source));
        let origin = match function.expressions[source].kind {
            ExpressionKind::Read(place) => Some(place),
            _ => None,
        };
        let places = || target.into_iter().chain(origin);
        let mut types = places().map(|place| function.places[place].type_).chain([type_]);
        let pieces = if types.any(|it| layout.types.holds_volatile(it)) {
            aggregates::volatile_words(layout.types.size(type_))
        } else if origin.is_none() || places().any(|place| layout.is_in_union(function, place)) {
            None
        } else {
            layout.pieces(type_)
        };
        let pointers = [to, self.value(source)];
        aggregates::copy(
            &mut self.nodes,
            &self.program.helpers,
            pointers,
            layout.types.size(type_),
            pieces.as_deref(),
        )
    }

    fn update(&mut self, update: &typed::Update, yields_old_value: bool) -> Node {
        let type_ = self.function.places[update.place].type_;
        let change = Change { arithmetic: self.arithmetic, update, type_, yields_old_value };
        if let Some(variable) = self.variable(update.place) {
            let operand = self.operand(update.operand, update.computed_in);
            let old = self.nodes.read(variable);
            return change
                .build(&mut self.nodes, old, operand, |nodes, new| nodes.assign(variable, new));
        }
        let (load, operand) =
            (self.load(update.place), self.operand(update.operand, update.computed_in));
        self.nodes.bind_address(load.address, |nodes, address| {
            let old = nodes.load(Load { address, ..load });
            change.build(nodes, old, operand, |nodes, value| {
                nodes.store(Store { address, access: load.access, value })
            })
        })
    }

    fn call(&mut self, call: &typed::Call, result: Type) -> Node {
        let pointer = self.value(call.callee);
        let arguments: smallvec::SmallVec<[Node; 4]> =
            call.arguments.iter().map(|&argument| self.value(argument)).collect();
        let callee = match self.nodes.definition(pointer) {
            Some(Operation::Address(Address { base: Base::Symbol(symbol), offset: 0, .. })) => {
                Callee::Direct(symbol)
            }
            _ => Callee::Indirect(pointer),
        };
        let parameters = arguments
            .iter()
            .map(|&argument| Parameter::Value(self.nodes[argument].type_))
            .collect();
        let results = (!self.layout().is_void(result))
            .then(|| self.layout().width(result).into())
            .into_iter()
            .collect();
        let call = Call {
            callee,
            arguments,
            signature: Signature { parameters, results, variadic: call.variadic },
        };
        let width = self.layout().width(result);
        if let Some(expanded) = call
            .direct()
            .filter(|_| width == W64)
            .and_then(|it| self.expand_library_call(it, &call.arguments))
        {
            return expanded;
        }
        self.nodes.add(width, NodeKind::Call(Box::new(call)))
    }

    /// A small `memcpy` or `memset` is how C spells a load or store of raw bytes.
    fn expand_library_call(&mut self, callee: Symbol, arguments: &[Node]) -> Option<Node> {
        let (&[to, source, size], entry) = (arguments, &self.program.symbols[callee]) else {
            return None;
        };
        let size =
            u32::try_from(self.nodes.constant(size)?).ok().filter(|&size| size <= INLINE_BYTES)?;
        let helpers = &self.program.helpers;
        match &*entry.label {
            _ if entry.linkage != Linkage::Imported || self.nodes[to].type_.width() != W64 => None,
            "memcpy" if self.nodes[source].type_.width() == W64 => {
                Some(aggregates::copy(&mut self.nodes, helpers, [to, source], size, None))
            }
            "memset" => {
                let byte = self.nodes.constant(source)? as u8;
                Some(self.nodes.share(to, |nodes, to| {
                    let filling = aggregates::fill(nodes, helpers, to, 0..size, byte);
                    nodes.sequence(filling, to)
                }))
            }
            _ => None,
        }
    }

    /// Gives a local a scalar value.
    pub fn set_local(&mut self, local: Local, offset: u32, type_: Type, value: Node) -> Node {
        if let Home::Variable(variable) = self.homes[local] {
            return self.nodes.assign(variable, value);
        }
        let pointer = self.pointer_to_local(local);
        let address = aggregates::address(&mut self.nodes, pointer, offset);
        let volatile = self.program.types.is_volatile(self.function.locals[local].type_);
        let access = Access { volatile, ..Access::untyped(self.layout().size(type_)) };
        self.nodes.store(Store { address, access, value })
    }

    pub fn initialize(&mut self, initializer: &typed::Initializer) -> Node {
        let local = initializer.local;
        let mut steps = self.clear_gaps(initializer);
        for &typed::InitializerPart { offset, value, .. } in &initializer.parts {
            let type_ = self.type_of(value);
            let step = if self.layout().is_aggregate(type_) {
                let start = self.pointer_to_local(local);
                let to = aggregates::offset_by(&mut self.nodes, start, offset);
                self.copy(to, None, value)
            } else {
                let value = self.value(value);
                self.set_local(local, offset, type_, value)
            };
            steps = Some(steps.map_or(step, |before| self.nodes.sequence(before, step)));
        }
        steps.unwrap_or_else(|| self.nodes.number(W64, 0))
    }

    /// Clears what the parts of an initializer leave out.
    fn clear_gaps(&mut self, initializer: &typed::Initializer) -> Option<Node> {
        let (local, types) = (initializer.local, &self.program.types);
        let type_ = self.function.locals[local].type_;
        if let Home::Variable(variable) = self.homes[local] {
            return initializer.parts.is_empty().then(|| {
                let zero = self.nodes.number(self.layout().width(type_), 0);
                self.nodes.assign(variable, zero)
            });
        }
        let covered = initializer
            .parts
            .iter()
            .map(|part| part.offset..part.offset + types.size(self.type_of(part.value)));
        let gaps = aggregates::gaps(
            covered.collect(),
            types.size(type_),
            self.layout().pieces(type_).as_deref(),
        );
        let start = self.pointer_to_local(local);
        gaps.into_iter().fold(None, |before, gap| {
            let step = aggregates::fill(&mut self.nodes, &self.program.helpers, start, gap, 0);
            Some(before.map_or(step, |before| self.nodes.sequence(before, step)))
        })
    }
}
