//! Prints the typed tree: statements as an outline, and each operation with its type.

use std::fmt::{Debug, Result, Write};

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::operations::constant::Number;
use super::tree::*;
use super::types::{Type, spell};
use crate::base::ir::{Datum, Intrinsic, Linkage, SymbolEntry};
use crate::base::listing::Listing;
use crate::base::source::{Names, Position};
use crate::base::support::with_stack;

pub fn print(program: &Program, names: &Names) -> String {
    let mut text = String::new();
    for entry in program.symbols.iter().filter(|entry| entry.linkage != Linkage::Imported) {
        write_object(&mut text, program, entry).expect("a string takes any text");
    }
    for function in &program.functions {
        text += &format!("\n{}", print_function(program, function, names));
    }
    text.trim_start().to_owned()
}

pub fn print_function(program: &Program, function: &Function, names: &Names) -> Listing {
    let (locals, position) = (local_names(function, names), function.span.start);
    let (text, positions) = Default::default();
    let mut printer =
        Printer { program, function, names, locals, text, depth: 0, position, positions };
    printer.function().expect("a string takes any text");
    Listing::of_lines(printer.text.trim_start(), printer.positions)
}

fn write_object(text: &mut String, program: &Program, entry: &SymbolEntry) -> Result {
    let Some(object) = entry.object() else { return Ok(()) };
    write!(text, "object {}, {} bytes", entry.label, object.size)?;
    for piece in &object.pieces {
        write!(text, "\n  at {}: ", piece.offset)?;
        match &piece.datum {
            Datum::Integer { value, .. } => write!(text, "{value}"),
            Datum::Bytes(bytes) => write!(text, "\"{}\"", bytes.escape_ascii()),
            Datum::Address { symbol, offset } => {
                let offset = if *offset == 0 { String::new() } else { format!("{offset:+}") };
                write!(text, "&{}{offset}", program.symbols[*symbol].label)
            }
        }?;
    }
    writeln!(text)
}

/// The source's names, numbered from the second variable of a name on.
fn local_names(function: &Function, names: &Names) -> IndexVec<Local, String> {
    let mut counts = FxHashMap::default();
    let name_of = |variable: &Variable| {
        let spelling = variable.name.map_or("unnamed", |name| names.spelling(name));
        match *counts.entry(spelling).and_modify(|count| *count += 1).or_insert(1) {
            1 => spelling.into(),
            count => format!("{spelling}#{count}"),
        }
    };
    function.locals.iter().map(name_of).collect()
}

struct Printer<'a> {
    program: &'a Program,
    function: &'a Function,
    names: &'a Names,
    locals: IndexVec<Local, String>,
    text: String,
    depth: usize,
    /// Of the statement that is being printed, and of each line so far.
    position: Position,
    positions: Vec<Position>,
}

impl Printer<'_> {
    fn spell(&self, type_: Type) -> String {
        spell(&self.program.types, self.names, type_)
    }

    fn line(&mut self, opening: &str) -> Result {
        self.positions.push(self.position);
        write!(self.text, "\n{:1$}{opening}", "", 2 * self.depth)
    }

    fn function(&mut self) -> Result {
        let function = self.function;
        let declare = |local: Local| {
            format!("{}: {}", self.locals[local], self.spell(function.locals[local].type_))
        };
        let parameters = function.parameters.iter().map(|&local| declare(local));
        let parameters: Vec<_> =
            parameters.chain(function.is_variadic.then(|| "...".into())).collect();
        let mut is_parameter = vec![false; function.locals.len()];
        function.parameters.iter().for_each(|local| is_parameter[local.index()] = true);
        let others = function.locals.indices().filter(|local| !is_parameter[local.index()]);
        let others: Vec<_> = others.map(|local| format!("  local {}", declare(local))).collect();
        let (label, result) =
            (&self.program.symbols[function.symbol].label, self.spell(function.result));
        self.line(&format!("function {label}({}): {result}", parameters.join(", ")))?;
        others.iter().try_for_each(|local| self.line(local))?;
        for (address, label) in (1..).zip(&function.computed_targets) {
            self.line(&format!("  label L{} has the address {address}", label.index()))?;
        }
        self.body(function.body)
    }

    fn body(&mut self, id: StatementId) -> Result {
        let outer = (self.depth, self.position);
        self.depth += 1;
        with_stack(|| self.statement(id))?;
        (self.depth, self.position) = outer;
        Ok(())
    }

    fn headed(&mut self, heading: &str, value: Option<ExpressionId>) -> Result {
        self.line(heading)?;
        self.operands(value.as_slice())
    }

    fn statement(&mut self, id: StatementId) -> Result {
        self.position = self.function.statements[id].span.start;
        match self.function.statements[id].kind {
            StatementKind::Evaluate(value) => self.line("").and_then(|()| self.expression(value)),
            StatementKind::Initialize(ref initializer) => {
                self.line("").and_then(|()| self.initializer(initializer))
            }
            StatementKind::Block(ref items) => {
                with_stack(|| items.iter().try_for_each(|&item| self.statement(item)))
            }
            StatementKind::If { .. } => self.if_chain(id),
            StatementKind::While { condition, body, step } => {
                self.headed(condition.map_or("forever", |_| "while"), condition)?;
                self.body(body)?;
                step.map_or(Ok(()), |_| self.headed("step", step))
            }
            StatementKind::DoWhile { body, condition } => {
                self.line("do")?;
                self.body(body)?;
                self.headed("repeat while", Some(condition))
            }
            StatementKind::Switch(ref switch) => {
                self.headed("switch", Some(switch.value))?;
                for (value, label) in &switch.cases {
                    write!(self.text, ", {value} -> L{}", label.index())?;
                }
                if let Some(label) = switch.default {
                    write!(self.text, ", default -> L{}", label.index())?;
                }
                self.body(switch.body)
            }
            StatementKind::Labelled(label, body) => {
                self.line(&format!("L{}:", label.index()))?;
                with_stack(|| self.statement(body))
            }
            StatementKind::Goto(label) => self.line(&format!("goto L{}", label.index())),
            StatementKind::ComputedGoto(target) => self.headed("goto", Some(target)),
            StatementKind::Unreachable => self.line("unreachable"),
            StatementKind::Break => self.line("break"),
            StatementKind::Continue => self.line("continue"),
            StatementKind::Return(value) => self.headed("return", value),
        }
    }

    fn if_chain(&mut self, mut id: StatementId) -> Result {
        let mut heading = "if";
        while let StatementKind::If { condition, then, otherwise } =
            self.function.statements[id].kind
        {
            self.position = self.function.statements[id].span.start;
            self.headed(heading, Some(condition))?;
            self.body(then)?;
            let Some(next) = otherwise else { return Ok(()) };
            (heading, id) = ("else if", next);
        }
        self.line("else")?;
        self.body(id)
    }

    fn initializer(&mut self, initializer: &Initializer) -> Result {
        write!(self.text, "(initialize {}", self.locals[initializer.local])?;
        let is_scalar = self.program.types.is_scalar(self.function.locals[initializer.local].type_);
        for part in &initializer.parts {
            if !is_scalar {
                write!(self.text, " @{}", part.offset)?;
            }
            if let Some(bits) = part.bits {
                write!(self.text, ".{}:{}", bits.shift, bits.width)?;
            }
            self.operands(&[part.value])?;
        }
        write!(self.text, ")")
    }

    fn operands(&mut self, operands: &[ExpressionId]) -> Result {
        operands.iter().try_for_each(|&operand| {
            self.text.push(' ');
            with_stack(|| self.expression(operand))
        })
    }

    /// `(operator<type> place operand ...)`
    fn form(
        &mut self,
        operator: &str,
        type_: Type,
        place: Option<PlaceId>,
        operands: &[ExpressionId],
    ) -> Result {
        write!(self.text, "({operator}<{}>", self.spell(type_))?;
        if let Some(place) = place {
            self.text.push(' ');
            with_stack(|| self.place(place))?;
        }
        self.operands(operands)?;
        write!(self.text, ")")
    }

    fn place(&mut self, id: PlaceId) -> Result {
        let Place { ref kind, type_, .. } = self.function.places[id];
        match *kind {
            PlaceKind::Local(local) => self.text.write_str(&self.locals[local]),
            PlaceKind::Static(symbol) => self.text.write_str(&self.program.symbols[symbol].label),
            PlaceKind::Dereference(pointer) => self.form("at", type_, None, &[pointer]),
            PlaceKind::Member(whole, field) => {
                with_stack(|| self.place(whole))?;
                let name = self.program.types.field(field).name;
                name.map_or(Ok(()), |name| write!(self.text, ".{}", self.names.spelling(name)))
            }
            PlaceKind::Part(whole, part) => {
                with_stack(|| self.place(whole))?;
                match self.program.types.as_vector(self.function.places[whole].type_) {
                    Some(_) => write!(self.text, "[{part}]"),
                    None => self.text.write_str(if part == 0 { ".real" } else { ".imaginary" }),
                }
            }
            PlaceKind::Literal(ref initializer) => self.initializer(initializer),
            PlaceKind::Temporary(value) => self.expression(value),
        }
    }

    fn expression(&mut self, id: ExpressionId) -> Result {
        let Expression { ref kind, type_, .. } = self.function.expressions[id];
        let (operator, place, operands) = match *kind {
            ExpressionKind::Integer(value) if type_ == Type::INT => {
                return write!(self.text, "{value}");
            }
            ExpressionKind::Integer(value) if self.program.types.is_signed(type_) => {
                return write!(self.text, "{value}<{}>", self.spell(type_));
            }
            ExpressionKind::Integer(value) => {
                return write!(self.text, "{}<{}>", value.cast_unsigned(), self.spell(type_));
            }
            ExpressionKind::Bits(ref bits) => return self.bits(**bits, type_),
            ExpressionKind::Complex(real, imaginary) => ("complex", None, vec![real, imaginary]),
            ExpressionKind::Lanes(ref lanes) => ("lanes", None, lanes.to_vec()),
            ExpressionKind::Packed(ref operation) => {
                let mut operands = Vec::new();
                let name = format!("{:?}", operation.map(|operand| operands.push(operand)));
                return self.form(
                    &name.replace(", ()", "").replace(' ', ""),
                    type_,
                    None,
                    &operands,
                );
            }
            ExpressionKind::Read(place) => return self.place(place),
            ExpressionKind::AddressOf(place) => {
                return self.text.write_char('&').and_then(|()| self.place(place));
            }
            ExpressionKind::Convert(operand) => ("convert", None, vec![operand]),
            ExpressionKind::Negate(operand) => ("neg", None, vec![operand]),
            ExpressionKind::Complement(operand) => ("complement", None, vec![operand]),
            ExpressionKind::Not(operand) => ("not", None, vec![operand]),
            ExpressionKind::Expect(operand, holds) => {
                (if holds { "likely" } else { "unlikely" }, None, vec![operand])
            }
            ExpressionKind::Unary(operator, operand) => {
                return self.form(&hyphenated(operator), type_, None, &[operand]);
            }
            ExpressionKind::FloatUnary(operator, operand) => {
                return self.form(&hyphenated(operator), type_, None, &[operand]);
            }
            ExpressionKind::Reinterpret(operand) => ("reinterpret", None, vec![operand]),
            ExpressionKind::Binary(operator, left, right) => {
                (binary_name(operator), None, vec![left, right])
            }
            ExpressionKind::Compare(comparison, left, right) => {
                let compared = self.function.expressions[left].type_;
                return self.form(comparison_name(comparison), compared, None, &[left, right]);
            }
            ExpressionKind::And(left, right) => ("andalso", None, vec![left, right]),
            ExpressionKind::Or(left, right) => ("orelse", None, vec![left, right]),
            ExpressionKind::Conditional { condition, then, otherwise } => {
                ("if", None, vec![condition, then, otherwise])
            }
            ExpressionKind::Comma(first, second) => ("sequence", None, vec![first, second]),
            ExpressionKind::Assign(place, value) => ("assign", Some(place), vec![value]),
            ExpressionKind::Update(ref update) => {
                let order = if update.yields_old_value { "post" } else { "update" };
                let operator = format!("{order}-{}", binary_name(update.operator));
                return self.form(
                    &operator,
                    update.computed_in,
                    Some(update.place),
                    &[update.operand],
                );
            }
            ExpressionKind::Call(ref call) => {
                ("call", None, [&[call.callee], &*call.arguments].concat())
            }
            ExpressionKind::Intrinsic(ref call) => return self.intrinsic(call, type_),
            ExpressionKind::NextArgument(list) => ("next-argument", None, vec![list]),
            ExpressionKind::After(statement, value) => return self.after(statement, value, type_),
        };
        self.form(operator, type_, place, &operands)
    }

    fn bits(&mut self, bits: u128, type_: Type) -> Result {
        match Number::from_bits(&self.program.types, bits, type_) {
            Number::Real(real) => write!(self.text, "{real}"),
            Number::Integer(value) if self.program.types.is_signed(type_) => {
                write!(self.text, "{value}")
            }
            Number::Integer(_) => write!(self.text, "{bits}"),
        }?;
        write!(self.text, "<{}>", self.spell(type_))
    }

    fn intrinsic(&mut self, call: &IntrinsicCall, type_: Type) -> Result {
        let name = match call.intrinsic {
            Intrinsic::Assembly(assembly) => format!("asm {:?}", assembly.text),
            other => hyphenated(other),
        };
        self.form(&name, type_, None, &call.arguments)?;
        call.receivers.iter().try_for_each(|&local| write!(self.text, " -> {}", self.locals[local]))
    }

    fn after(
        &mut self,
        statement: StatementId,
        value: Option<ExpressionId>,
        type_: Type,
    ) -> Result {
        write!(self.text, "(after<{}>", self.spell(type_))?;
        self.body(statement)?;
        if value.is_some() {
            self.headed("  yield", value)?;
        }
        write!(self.text, ")")
    }
}

/// A variant's name without its fields: `AtomicAdd(Long)` becomes `atomic-add`.
fn hyphenated(variant: impl Debug) -> String {
    let mut name = String::new();
    for letter in format!("{variant:?}").chars().take_while(char::is_ascii_alphanumeric) {
        if letter.is_ascii_uppercase() && !name.is_empty() {
            name.push('-');
        }
        name.push(letter.to_ascii_lowercase());
    }
    name
}

fn binary_name(operator: BinaryOperator) -> &'static str {
    match operator {
        BinaryOperator::Add => "add",
        BinaryOperator::Subtract => "sub",
        BinaryOperator::Multiply => "mul",
        BinaryOperator::Divide => "div",
        BinaryOperator::DivideExactly => "div-exact",
        BinaryOperator::Remainder => "rem",
        BinaryOperator::BitAnd => "and",
        BinaryOperator::BitOr => "or",
        BinaryOperator::BitXor => "xor",
        BinaryOperator::ShiftLeft => "shl",
        BinaryOperator::ShiftRight => "shr",
    }
}

fn comparison_name(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Unordered => "unordered",
        Comparison::Equal => "eq",
        Comparison::NotEqual => "ne",
        Comparison::Less => "lt",
        Comparison::LessOrEqual => "le",
        Comparison::Greater => "gt",
        Comparison::GreaterOrEqual => "ge",
    }
}
