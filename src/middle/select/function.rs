//! Selects a function: how its arguments arrive, its body, and how its result goes back.

use smallvec::{SmallVec, smallvec};

use super::arithmetic::Arithmetic;
use super::homes::{Home, find_homes};
use super::layout::Layout;
use super::nodes::{Node, Nodes, Statement, Variable};
use super::passing::{self, Passing, Plan, Returning};
use super::selector::{Exits, Selector};
use super::tree::Function;
use crate::base::ir::{Intrinsic, Size, ValueType};
use crate::base::settings::Settings;
use crate::front::typing::tree::{self as typed, ExpressionId, Local, PlaceKind};
use crate::front::typing::types::Qualifiers;

pub fn select(
    program: &typed::Program,
    function: &typed::Function,
    settings: &Settings,
) -> Function {
    let layout = Layout { types: &program.types, strict_aliasing: settings.strict_aliasing };
    let types = function.parameters.iter().map(|&local| function.locals[local].type_);
    let plan = Plan::new(layout, types, function.result, function.is_variadic);
    let may_be_resumed = may_be_resumed(program, function);
    let mut nodes = Nodes::with_capacity(2 * function.expressions.len());
    nodes.position = function.span.start;
    let mut selector = Selector {
        program,
        function,
        settings,
        arithmetic: Arithmetic { layout, wraps: settings.wraps, helpers: &program.helpers },
        homes: find_homes(function, layout, may_be_resumed, &mut nodes),
        nodes,
        body: Vec::with_capacity(2 * function.statements.len()),
        label_count: function.label_count,
        exits: Exits::default(),
        returning: plan.returning,
        result_pointer: None,
        dispatch: None,
    };
    let parameters = selector.receive_all(&plan.arguments);
    if may_be_resumed {
        selector.let_locals_escape();
    }
    selector.statement(function.body);
    selector.finish();
    let restricted = selector.restricted(&parameters);
    let Selector { mut nodes, body, label_count, homes, .. } = selector;
    Function {
        symbol: function.symbol,
        position: function.span.start,
        declared_inline: function.declared_inline,
        parameters,
        signature: plan.signature,
        restricted,
        slots: std::mem::take(&mut nodes.slots),
        homes,
        nodes,
        label_count,
        body,
    }
}

/// Whether the function calls one such as `setjmp`, which may return again from any later call.
fn may_be_resumed(program: &typed::Program, function: &typed::Function) -> bool {
    function.places.iter().any(|place| match place.kind {
        PlaceKind::Static(symbol) => {
            program.symbols[symbol].function().is_some_and(|traits| traits.returns_twice)
        }
        _ => false,
    })
}

impl Selector<'_> {
    /// Gives the variables that the arguments arrive in.
    fn receive_all(&mut self, arguments: &[Passing]) -> Vec<Variable> {
        if self.returning.takes_pointer() {
            self.result_pointer = Some(self.nodes.new_variable(ValueType::I64));
        }
        let mut variables = Vec::from_iter(self.result_pointer);
        for (&local, passing) in self.function.parameters.iter().zip(arguments) {
            match passing {
                Passing::Scalar => variables.push(self.receive_scalar(local)),
                Passing::Parts(parts) => variables.extend(self.receive_parts(local, parts)),
                Passing::Block => {
                    let pointer = self.nodes.new_variable(ValueType::I64);
                    self.homes[local] = Home::Behind(pointer);
                    variables.push(pointer);
                }
            }
        }
        variables
    }

    fn receive_scalar(&mut self, local: Local) -> Variable {
        let type_ = self.function.locals[local].type_;
        let format = self.layout().format(type_);
        let variable = match self.homes[local] {
            Home::Variable(variable) if format.size() >= Size::Long => return variable,
            Home::Variable(variable) => variable,
            Home::Slot(_) | Home::Behind(_) => self.nodes.new_variable(format.type_()),
        };
        let argument = self.nodes.read(variable);
        let value = self.arithmetic.narrow(&mut self.nodes, argument, type_);
        let assignment = self.set_local(local, 0, type_, value);
        self.push(Statement::Evaluate(assignment));
        variable
    }

    fn receive_parts(
        &mut self,
        local: Local,
        parts: &[(u32, ValueType)],
    ) -> SmallVec<[Variable; 2]> {
        let variables = passing::variables_for(&mut self.nodes, parts);
        let (layout, type_) = (self.layout(), self.function.locals[local].type_);
        let stores = self.in_steps(|selector| {
            let pointer = selector.pointer_to_local(local);
            passing::store_parts(layout, &mut selector.nodes, pointer, type_, parts, &variables);
            pointer
        });
        self.push(Statement::Evaluate(stores));
        variables
    }

    fn restricted(&self, parameters: &[Variable]) -> u64 {
        let place = |&local: &Local| {
            let Home::Variable(variable) = self.homes[local] else { return None };
            let qualifiers = self.program.types.qualifiers(self.function.locals[local].type_);
            qualifiers
                .contains(Qualifiers::RESTRICT)
                .then(|| parameters.iter().take(64).position(|&other| other == variable))?
        };
        self.function.parameters.iter().filter_map(place).fold(0, |all, index| all | 1 << index)
    }

    /// The optimizer then takes every call to read and write the locals, as a second return may.
    fn let_locals_escape(&mut self) {
        for local in self.function.locals.indices() {
            let pointer = self.pointer_to_local(local);
            let escape = self.nodes.intrinsic(Intrinsic::Escape, &[pointer]);
            self.push(Statement::Evaluate(escape));
        }
    }

    fn finish(&mut self) {
        self.nodes.position = self.function.closing_brace.start;
        if !matches!(self.body.last(), Some((Statement::Return(_), _))) {
            self.return_(None);
        }
        if let Some((dispatch, target)) = self.dispatch {
            let [default] = self.labels();
            let cases = (1..).zip(self.function.computed_targets.iter().copied()).collect();
            let value = self.nodes.read(target);
            self.push(Statement::Label(dispatch));
            self.push(Statement::Switch { value, cases, default });
            self.push(Statement::Label(default));
            self.push(Statement::Unreachable);
        }
    }

    /// Without a value, each result is zero.
    pub fn return_(&mut self, value: Option<ExpressionId>) {
        let results = match (self.returning.clone(), value) {
            (Returning::Nothing, _) => {
                value.into_iter().for_each(|value| self.evaluate(value));
                smallvec![]
            }
            (Returning::Scalar(_), Some(value)) => smallvec![self.returned(value)],
            (Returning::Scalar(type_), None) => smallvec![self.nodes.zero(type_)],
            (Returning::Parts(parts), Some(value)) => self.returned_parts(value, &parts),
            (Returning::Parts(parts), None) => {
                parts.iter().map(|&(_, type_)| self.nodes.zero(type_)).collect()
            }
            (returning @ (Returning::Memory | Returning::Extended(_)), _) => {
                let pointer = self.nodes.read(self.result_pointer.expect("the plan asks for it"));
                if let Some(value) = value {
                    let copy = self.copy(pointer, None, value);
                    self.push(Statement::Evaluate(copy));
                }
                (returning == Returning::Memory).then_some(pointer).into_iter().collect()
            }
        };
        self.push(Statement::Return(results));
    }

    fn returned_parts(
        &mut self,
        value: ExpressionId,
        parts: &[(u32, ValueType)],
    ) -> SmallVec<[Node; 2]> {
        let (layout, type_, mut results) = (self.layout(), self.type_of(value), SmallVec::new());
        let loads = self.in_steps(|selector| {
            let pointer = selector.value(value);
            results = passing::load_parts(layout, &mut selector.nodes, pointer, type_, parts);
            selector.nodes.zero(ValueType::I64)
        });
        self.push(Statement::Evaluate(loads));
        results
    }
}
