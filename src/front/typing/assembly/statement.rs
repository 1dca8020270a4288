//! Checks an `asm` statement, and lowers it to an intrinsic between the copies of its operands.

use super::layout::{Block, Home, Layout};
use super::operands::{self, Choice, Operand, text};
use crate::base::ir::{Assembly, AssemblyOperand, Effect, Intrinsic, Precision, ValueType};
use crate::base::machine::assembly::{self as machine, Register, Registers, Substitute};
use crate::base::source::{Diagnostic, Span};
use crate::front::syntax::ast;
use crate::front::syntax::token::Keyword;
use crate::front::typing::operations::builder::{Builder, integer_of_size};
use crate::front::typing::operations::temporaries::Temporary;
use crate::front::typing::operations::values::address;
use crate::front::typing::state::{self, Checked, Context, Evaluation};
use crate::front::typing::tree::{ExpressionId, ExpressionKind, IntrinsicCall, PlaceId, PlaceKind};
use crate::front::typing::types::{LARGEST_OBJECT, Type};

/// The statement, as an expression to evaluate.
pub fn check(cx: &mut Context, written: &ast::Assembly, span: Span) -> Checked<ExpressionId> {
    let Some(interface) = &written.interface else {
        return Ok(basic(cx, text(cx, written.template), span));
    };
    if written.qualifiers.contains(&Keyword::Goto) || !interface.labels.is_empty() {
        let help = "have the assembly set an output, such as `\"=@ccz\"`, and branch on that";
        return Err(
            cx.report(Diagnostic::error(span, "`asm goto` is not supported").with_help(help))
        );
    }
    let outputs = interface.outputs.iter().map(|operand| (operand, true));
    let operands: Vec<_> = (outputs.chain(interface.inputs.iter().map(|operand| (operand, false))))
        .map(|(operand, is_output)| Operand::check(cx, operand, is_output))
        .collect();
    let (clobbers, clobbers_memory) = check_clobbers(cx, &interface.clobbers)?;
    let operands = operands.into_iter().collect::<Checked<Vec<_>>>()?;
    let Some((alternative, choices)) = choose(cx, &operands) else {
        return refuse_operands(cx, &operands, span);
    };
    let layout = Layout::new(cx, &operands, alternative, &choices, clobbers).ok_or_else(|| {
        let message = "the operands and clobbers of this `asm` need more registers than there \
            are, or the same one twice";
        cx.error(span, message)
    })?;
    let text = finished_text(cx, written.template, &operands, alternative, &layout)?;

    let is_volatile =
        written.qualifiers.contains(&Keyword::Volatile) || interface.outputs.is_empty();
    let uses_memory =
        layout.homes.iter().any(|home| matches!(home, Home::InPlace(_) | Home::InBlock(_)));
    let effect = match (is_volatile, uses_memory) {
        _ if clobbers_memory => Effect::Any,
        (true, true) => Effect::Any,
        (true, false) => Effect::Volatile,
        (false, true) => Effect::Memory,
        (false, false) => Effect::None,
    };
    let assembly =
        Assembly { text, inputs: Vec::new(), outputs: Vec::new(), clobbers: clobbers.0, effect };
    let build = Builder::new(cx, span);
    Lowering { build, assembly, arguments: Vec::new(), receivers: Vec::new(), results: Vec::new() }
        .lower(&operands, &layout)
}

/// Assembly without operands, which may do whatever a function may, but changes no register.
fn basic(cx: &mut Context, text: String, span: Span) -> ExpressionId {
    let assembly = Assembly {
        text,
        inputs: Vec::new(),
        outputs: Vec::new(),
        clobbers: 0,
        effect: Effect::Any,
    };
    cx.body.intrinsic(Intrinsic::Assembly(Box::leak(Box::new(assembly))), &[], Type::VOID, span)
}

/// The registers in the list, and whether it has `"memory"`.
fn check_clobbers(cx: &mut Context, written: &[ast::Text]) -> Checked<(Registers, bool)> {
    written.iter().try_fold((Registers::NONE, false), |(registers, has_memory), &clobber| {
        match text(cx, clobber).as_str() {
            "memory" => Ok((registers, true)),
            name => match machine::clobbered_by(name) {
                Ok(more) => Ok((registers | more, has_memory)),
                Err(message) => Err(cx.error(clobber.span, message)),
            },
        }
    })
}

/// The first alternative that suits every operand.
fn choose(cx: &Context, operands: &[Operand]) -> Option<(usize, Vec<Choice>)> {
    let count = operands.first().map_or(1, |operand| operand.constraint.alternatives.len());
    (0..count).find_map(|alternative| {
        let choices = operands.iter().map(|operand| operand.choose(cx, operands, alternative));
        Some((alternative, choices.collect::<Option<_>>()?))
    })
}

/// Headers have inline functions whose operands only inlining would make constant. There, and in
/// dead code, the complaint is left to the assembler, which sees only the code that is used.
fn refuse_operands(cx: &mut Context, operands: &[Operand], span: Span) -> Checked<ExpressionId> {
    let unsuited = operands.iter().find(|operand| operand.choose(cx, operands, 0).is_none());
    let operand = unsuited.expect("the first alternative has failed");
    if !operand.lacks_constant(cx) {
        let message = format!(
            "this operand of type {} does not suit its constraint",
            cx.quote(operand.type_)
        );
        return Err(cx.error(operand.span, message));
    }
    let (message, help) = (
        "this operand of `asm` must be a constant",
        "if it comes from a parameter, make the function a macro",
    );
    let function = cx.globals.open_functions.last().map(|&symbol| &cx.globals.entities[symbol]);
    if cx.evaluation == Evaluation::Live
        && !function.is_some_and(|function| function.inline.is_inline())
    {
        return Err(cx.report(Diagnostic::error(operand.span, message).with_help(help)));
    }
    cx.has_unmet_constraint = true;
    for expression in &mut cx.body.expressions {
        if let ExpressionKind::Intrinsic(call) = &expression.kind
            && call.intrinsic == Intrinsic::IsConstant
        {
            expression.kind = ExpressionKind::Integer(0);
        }
    }
    let place = cx.sources.locate(operand.span.start).map_or(String::new(), |location| {
        format!("{}:{}: ", cx.sources.path(location.file).display(), location.line)
    });
    Ok(basic(cx, format!(".error {:?}", format!("{place}{message}; {help}")), span))
}

fn finished_text(
    cx: &mut Context,
    template: ast::Text,
    operands: &[Operand],
    alternative: usize,
    layout: &Layout,
) -> Checked<String> {
    let substitutes: Vec<_> = (operands.iter().zip(&layout.homes))
        .map(|(operand, &home)| Substitute {
            location: layout.location(cx, home),
            size: cx.types.size(operand.type_),
        })
        .collect();
    let find =
        |reference: &str| operands::find(cx, operands, reference).map(|index| &substitutes[index]);
    let mut text = machine::expand(&text(cx, template), find)
        .map_err(|message| cx.error(template.span, message))?;
    if let Some(Block { carrier, base, .. }) =
        layout.block.filter(|block| block.carrier != block.base)
    {
        text.insert_str(0, &machine::copy_register(carrier, base));
    }
    for (operand, &home) in operands.iter().zip(&layout.homes) {
        if let (Some(condition), Home::Register(demand)) =
            (&operand.constraint.alternatives[alternative].flag, home)
        {
            text += &machine::store_flag(condition, layout.registers[demand]);
        }
    }
    Ok(text)
}

struct Lowering<'b, 'a> {
    build: Builder<'b, 'a>,
    assembly: Assembly,
    arguments: Vec<ExpressionId>,
    receivers: Vec<Temporary>,
    /// Where each output goes afterwards, and what yields it.
    results: Vec<(PlaceId, Output)>,
}

enum Output {
    /// The bits of the output's own type.
    Bits(ExpressionId),
    /// A byte that is 0 or 1.
    Flag(ExpressionId),
}

impl Lowering<'_, '_> {
    fn lower(mut self, operands: &[Operand], layout: &Layout) -> Checked<ExpressionId> {
        let block = layout.block.map(|block| self.block(block)).transpose()?;
        for (operand, &home) in operands.iter().zip(&layout.homes) {
            match (home, operand.subject) {
                (Home::Address(symbol, _), _) => {
                    self.build.cx.globals.symbols[symbol].placement.is_retained = true
                }
                (Home::Register(demand), _) => self.in_register(operand, layout.registers[demand]),
                (Home::InBlock(offset), _) => {
                    self.in_block(operand, block.expect("it has an operand"), offset)
                }
                (Home::InPlace(demand), state::Operand::Place(place)) => {
                    let pointer = address(self.build.cx, place, operand.type_, operand.span)?;
                    self.input(pointer, layout.registers[demand]);
                }
                _ => {}
            }
        }
        let Lowering { mut build, assembly, arguments, receivers, results } = self;
        let call = IntrinsicCall {
            intrinsic: Intrinsic::Assembly(Box::leak(Box::new(assembly))),
            arguments: arguments.into(),
            receivers: receivers.iter().map(|receiver| receiver.local).collect(),
        };
        let call = build.node(ExpressionKind::Intrinsic(Box::new(call)), Type::VOID);
        build.run(call);
        for (place, result) in results {
            let value = match result {
                Output::Bits(bits) => build.reinterpret(bits, build.value_type(place)),
                Output::Flag(flag) => flag,
            };
            build.write(place, value);
        }
        let nothing = build.nothing();
        Ok(build.finish(nothing))
    }

    /// Makes the block, and returns its address.
    fn block(&mut self, Block { size, carrier, base }: Block) -> Checked<ExpressionId> {
        let (cx, span) = (&mut *self.build.cx, self.build.span);
        if u64::from(size) > LARGEST_OBJECT {
            return Err(cx.too_large(span));
        }
        let type_ = cx.types.array_of(Type::UINT128, Some(size / 16));
        let pointer = Temporary::new(cx, type_, span).address(cx);
        self.input(pointer, carrier);
        if base != carrier {
            self.assembly.clobbers |= Registers::from(base).0;
        }
        Ok(pointer)
    }

    fn in_register(&mut self, operand: &Operand, register: Register) {
        let value = self.prepare(operand);
        if operand.is_read() {
            self.input(value, register);
        }
        let state::Operand::Place(place) = operand.subject else { return };
        if operand.is_written() {
            let is_flag = operand.constraint.alternatives[0].flag.is_some();
            let size = if is_flag { 1 } else { self.build.size_of(value) };
            let (type_, passed) = carried_as(self.build.cx, register, size);
            let receiver = Temporary::new(self.build.cx, type_, operand.span);
            let received = receiver.read(self.build.cx);
            self.assembly.outputs.push(passed);
            self.receivers.push(receiver);
            self.results.push((
                place,
                if is_flag { Output::Flag(received) } else { Output::Bits(received) },
            ));
        }
    }

    fn in_block(&mut self, operand: &Operand, block: ExpressionId, offset: u32) {
        let (value, copy) =
            (self.prepare(operand), self.build.place_at(block, offset, operand.type_));
        if operand.is_read() {
            self.build.write(copy, value);
        }
        if let (true, state::Operand::Place(place)) = (operand.is_written(), operand.subject) {
            self.results.push((place, Output::Bits(self.build.read(copy))));
        }
    }

    /// Returns what reads an operand. Any pointer that leads to it is computed now, and only once.
    fn prepare(&mut self, operand: &Operand) -> ExpressionId {
        let place = match operand.subject {
            state::Operand::Place(place) => place,
            state::Operand::Value(value) => return value,
        };
        let mut root = place;
        while let PlaceKind::Member(whole, _) | PlaceKind::Part(whole, _) =
            self.build.cx.body.places[root].kind
        {
            root = whole;
        }
        if let PlaceKind::Dereference(pointer) = self.build.cx.body.places[root].kind {
            self.build.cx.body.places[root].kind = PlaceKind::Dereference(self.build.hold(pointer));
        }
        self.build.read(place)
    }

    fn input(&mut self, value: ExpressionId, register: Register) {
        let size = self.build.size_of(value);
        let (type_, passed) = carried_as(self.build.cx, register, size);
        let bits = self.build.reinterpret(value, type_);
        self.arguments.push(self.build.hold(bits));
        self.assembly.inputs.push(passed);
    }
}

/// The type in which so many bytes pass through a register.
fn carried_as(cx: &mut Context, register: Register, size: u32) -> (Type, AssemblyOperand) {
    let (in_tree, type_) = match (register.is_sse(), size) {
        (true, 4) => (Type::FLOAT, ValueType::Float(Precision::Single)),
        (true, 16) => (cx.types.vector_of(Type::LONG, 2), ValueType::Vector),
        (true, _) => (Type::DOUBLE, ValueType::Float(Precision::Double)),
        (false, 8) => (Type::UNSIGNED_LONG, ValueType::I64),
        (false, _) => (integer_of_size(size, false), ValueType::I32),
    };
    (in_tree, AssemblyOperand { register: register.0, type_ })
}
