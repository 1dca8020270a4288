//! Checks the operands of an `asm` statement, and chooses the kind of place that each will have.

use crate::base::ir::Symbol;
use crate::base::machine::assembly::{Alternative, Constraint, Direction, Register, Registers};
use crate::base::source::{Diagnostic, Name, Span};
use crate::front::syntax::ast;
use crate::front::typing::operations::assignment::lvalue;
use crate::front::typing::operations::constant::{self, Constant};
use crate::front::typing::operations::values::{type_of, value};
use crate::front::typing::operations::vectors;
use crate::front::typing::state::{self, Checked, Context};
use crate::front::typing::tree::{ExpressionKind, Local, PlaceKind};
use crate::front::typing::types::Type;

pub struct Operand {
    pub name: Option<Name>,
    pub constraint: Constraint,
    /// A place for an output, and for an input that must be in memory.
    pub subject: state::Operand,
    pub type_: Type,
    pub span: Span,
}

/// The kind of place that an operand will have.
#[derive(Clone, Copy)]
pub enum Choice {
    Integer(i64),
    Address(Symbol, i64),
    Register(Registers),
    /// The register of the output with this number.
    Tied(usize),
    Memory,
}

pub fn text(cx: &Context, written: ast::Text) -> String {
    String::from_utf8_lossy(cx.names.string(written.value)).into()
}

/// The register that `register long x asm("r10")` names.
pub fn variable_register(cx: &mut Context, written: ast::Text) -> Checked<Register> {
    let name = text(cx, written);
    match Register::named(&name) {
        Some(register) if !(Registers::holding(8) & register.into()).is_empty() => Ok(register),
        Some(_) => {
            let error =
                Diagnostic::error(written.span, format!("a variable in `{name}` is not supported"));
            Err(cx.report(error.with_help("copy the register with an `asm` statement")))
        }
        None => Err(cx.error(written.span, format!("there is no register `{name}`"))),
    }
}

/// The operand that a number or a `[name]` refers to.
pub fn find(cx: &Context, operands: &[Operand], reference: &str) -> Option<usize> {
    match reference.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        Some(wanted) => operands
            .iter()
            .position(|operand| operand.name.is_some_and(|name| cx.spelling(name) == wanted)),
        None => reference.parse().ok().filter(|&number| number < operands.len()),
    }
}

impl Operand {
    pub fn check(
        cx: &mut Context,
        written: &ast::AssemblyOperand,
        is_output: bool,
    ) -> Checked<Operand> {
        let (span, mut subject) =
            (cx.ast.expressions[written.value].span, (cx.check_expression)(cx, written.value)?);
        let constraint = Constraint::parse(&text(cx, written.constraint))
            .map_err(|message| cx.error(written.constraint.span, message))?;
        if is_output == (constraint.direction == Direction::In) {
            let rule = if is_output { "an output needs" } else { "an input cannot have" };
            return Err(
                cx.error(written.constraint.span, format!("{rule} `=` or `+` in its constraint"))
            );
        }
        let is_in_memory = |alternative: &Alternative| {
            alternative.allows_memory && alternative.registers.is_empty()
        };
        if is_output {
            let place = lvalue(cx, subject).ok_or_else(|| {
                cx.error(span, "an output must be a variable, a member or an element, not a value")
            })?;
            vectors::prepare_to_write(cx, place);
            if cx.types.is_const(cx.body.places[place].type_) {
                return Err(cx.error(span, "an output cannot be read-only"));
            }
        } else if !constraint.alternatives.iter().all(is_in_memory) || lvalue(cx, subject).is_none()
        {
            subject = state::Operand::Value(value(cx, subject)?);
            cx.require_complete(type_of(cx, subject), span, "this operand")?;
        }
        let type_ = cx.types.unqualified(type_of(cx, subject));
        Ok(Operand { name: written.name.map(|name| name.name), constraint, subject, type_, span })
    }

    pub fn is_read(&self) -> bool {
        self.constraint.direction != Direction::Out
    }

    pub fn is_written(&self) -> bool {
        self.constraint.direction != Direction::In
    }

    /// The local, if the operand is just its name.
    pub fn variable(&self, cx: &Context) -> Option<Local> {
        let place = match self.subject {
            state::Operand::Place(place) => place,
            state::Operand::Value(value) => match cx.body.expressions[value].kind {
                ExpressionKind::Read(place) => place,
                _ => return None,
            },
        };
        if let PlaceKind::Local(local) = cx.body.places[place].kind { Some(local) } else { None }
    }

    /// The best that the alternative with this number allows: a constant, a register, or memory.
    pub fn choose(&self, cx: &Context, operands: &[Operand], number: usize) -> Option<Choice> {
        let alternative = self.constraint.alternatives.get(number)?;
        let Some(reference) = &alternative.tied_to else {
            let registers = Some(self.registers(cx, alternative)).filter(|set| !set.is_empty());
            return (self.as_constant(cx, alternative))
                .or(registers.map(Choice::Register))
                .or(alternative.allows_memory.then_some(Choice::Memory));
        };
        let output = find(cx, operands, reference).filter(|_| !self.is_written())?;
        let Operand { constraint, .. } = &operands[output];
        let shared = operands[output].registers(cx, constraint.alternatives.get(number)?);
        let fits = !shared.is_empty() && (shared - self.capable_registers(cx)).is_empty();
        (fits && constraint.direction == Direction::Out).then_some(Choice::Tied(output))
    }

    fn capable_registers(&self, cx: &Context) -> Registers {
        let is_array = cx.types.element(self.type_).is_some();
        if is_array { Registers::NONE } else { Registers::holding(cx.types.size(self.type_)) }
    }

    /// Those of one class, which is the type's own if the constraint allows both.
    fn registers(&self, cx: &Context, alternative: &Alternative) -> Registers {
        let named = self.variable(cx).and_then(|local| cx.body.usage[local].register);
        let allowed = named
            .filter(|_| !alternative.registers.is_empty())
            .map_or(alternative.registers, Registers::from);
        let allowed = allowed & self.capable_registers(cx);
        let own = if cx.types.as_floating(self.type_).is_some() {
            Registers::SSE
        } else {
            Registers::GENERAL
        };
        if (allowed & own).is_empty() { allowed } else { allowed & own }
    }

    /// Few instructions take an address or all of 64 bits, so those prefer a register.
    fn as_constant(&self, cx: &Context, alternative: &Alternative) -> Option<Choice> {
        let state::Operand::Value(value) = self.subject else { return None };
        let must = alternative.registers.is_empty();
        match constant::initial_value(cx, value).ok()? {
            Constant::Address { symbol, offset } => {
                (must && alternative.allows_symbol).then_some(Choice::Address(symbol, offset))
            }
            number => {
                let exact = number.as_integer()? as i64;
                let signed =
                    if cx.types.size(self.type_) == 4 { (exact as i32).into() } else { exact };
                let is_allowed = alternative.integers.iter().any(|range| range.contains(&exact));
                (is_allowed && (must || i32::try_from(signed).is_ok()))
                    .then_some(Choice::Integer(signed))
            }
        }
    }

    /// Whether it would do if it were a constant.
    pub fn lacks_constant(&self, cx: &Context) -> bool {
        let wants = |alternative: &Alternative| {
            alternative.allows_symbol || !alternative.integers.is_empty()
        };
        self.constraint.alternatives.iter().any(wants)
            && matches!(self.subject, state::Operand::Value(value)
                if constant::initial_value(cx, value).is_err())
    }
}
