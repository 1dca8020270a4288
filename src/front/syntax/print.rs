//! Prints the syntax tree: statements as an outline, and expressions in prefix form.

use std::fmt::{Result, Write};

use super::ast::*;
use super::token::FloatingSuffix;
use crate::base::listing::Listing;
use crate::base::source::{Names, Position, StringLiteral};
use crate::base::support::with_stack;

pub fn print(ast: &Ast, names: &Names) -> String {
    let mut printer = Printer::new(ast, names);
    let mut items = ast.items.iter().filter(|item| item.provenance == Provenance::Program);
    items.try_for_each(|item| printer.item(item)).expect("a string takes any text");
    printer.text.trim_start().to_owned() + "\n"
}

/// Each function at the top of the file, with its name.
pub fn print_functions(ast: &Ast, names: &Names) -> Vec<(Identifier, Listing)> {
    let print = |item: &Item| {
        let ItemKind::Function(function) = &item.kind else { return None };
        let name = ast.declarators[function.head.declarator].name?;
        let mut printer = Printer { position: name.span.start, ..Printer::new(ast, names) };
        printer.function("function ", function).expect("a string takes any text");
        Some((name, Listing::of_lines(printer.text.trim_start(), printer.positions)))
    };
    ast.items.iter().filter_map(print).collect()
}

struct Printer<'a> {
    ast: &'a Ast,
    names: &'a Names,
    text: String,
    depth: usize,
    /// Of the statement that is being printed, and of each line so far.
    position: Position,
    positions: Vec<Position>,
}

impl<'a> Printer<'a> {
    fn new(ast: &'a Ast, names: &'a Names) -> Printer<'a> {
        let (text, position, positions) = Default::default();
        Printer { ast, names, text, depth: 0, position, positions }
    }

    fn put(&mut self, text: &str) -> Result {
        self.text.write_str(text)
    }

    fn line(&mut self, opening: &str) -> Result {
        self.positions.push(self.position);
        write!(self.text, "\n{:1$}{opening}", "", 2 * self.depth)
    }

    fn name(&mut self, before: &str, identifier: Identifier) -> Result {
        write!(self.text, "{before}{}", self.names.spelling(identifier.name))
    }

    fn indented(&mut self, lines: impl FnOnce(&mut Self) -> Result) -> Result {
        let outer = (self.depth, self.position);
        self.depth += 1;
        with_stack(|| lines(self))?;
        (self.depth, self.position) = outer;
        Ok(())
    }

    fn separated<T>(&mut self, items: &[T], each: impl Fn(&mut Self, &T) -> Result) -> Result {
        for (index, item) in items.iter().enumerate() {
            self.put(if index == 0 { "" } else { ", " })?;
            with_stack(|| each(self, item))?;
        }
        Ok(())
    }

    fn item(&mut self, item: &Item) -> Result {
        match &item.kind {
            ItemKind::Function(function) => self.function("\nfunction ", function),
            ItemKind::Assembly(text) => self.line("asm ").and_then(|()| self.string(text.value)),
            ItemKind::Declaration(declaration) => self.declaration(*declaration),
            ItemKind::Empty => Ok(()),
        }
    }

    fn function(&mut self, heading: &str, function: &Function) -> Result {
        self.line(heading)?;
        self.typed(function.head)?;
        let mut declarations = function.parameter_declarations.iter();
        self.indented(|this| declarations.try_for_each(|&one| this.declaration(one)))?;
        self.body(function.body)
    }

    fn string(&mut self, value: StringLiteral) -> Result {
        write!(self.text, "\"{}\"", self.names.string(value).escape_ascii())
    }

    fn attributes(&mut self, before: &str, attributes: &[Attribute]) -> Result {
        if attributes.is_empty() {
            return Ok(());
        }
        write!(self.text, "{before}[[")?;
        self.separated(attributes, |this, attribute| {
            this.put(attribute.name.spelling())?;
            attribute.arguments.iter().try_for_each(|&argument| this.optional(" ", Some(argument)))
        })?;
        self.put("]]")
    }

    fn assembly(&mut self, assembly: &Assembly) -> Result {
        self.line("asm ")?;
        assembly.qualifiers.iter().try_for_each(|qualifier| write!(self.text, "{qualifier} "))?;
        self.string(assembly.template.value)?;
        let Some(interface) = &assembly.interface else { return Ok(()) };
        for operands in [&interface.outputs, &interface.inputs] {
            self.put(" : ")?;
            self.separated(operands, |this, operand| {
                this.string(operand.constraint.value)?;
                this.optional(" ", Some(operand.value))
            })?;
        }
        self.put(" : ")?;
        self.separated(&interface.clobbers, |this, clobber| this.string(clobber.value))?;
        interface.labels.iter().try_for_each(|&label| self.name(" goto ", label))
    }

    fn declaration(&mut self, id: DeclarationId) -> Result {
        let (specifiers, names) = match &self.ast.declarations[id].kind {
            DeclarationKind::Names(specifiers, names) => (*specifiers, names),
            DeclarationKind::StaticAssert(condition, _) => {
                return self.headed("assert ", *condition);
            }
        };
        self.line("declare ")?;
        self.specifiers(specifiers)?;
        for (index, declared) in names.iter().enumerate() {
            self.put(if index == 0 { "" } else { "," })?;
            self.declarator(declared.declarator)?;
            self.optional(" : ", declared.bit_width)?;
            if let Some(initializer) = declared.initializer {
                self.put(" = ")?;
                self.initializer(initializer)?;
            }
        }
        Ok(())
    }

    fn typed(&mut self, typed: Typed) -> Result {
        self.specifiers(typed.specifiers)?;
        self.declarator(typed.declarator)
    }

    fn specifiers(&mut self, id: SpecifiersId) -> Result {
        for (index, word) in self.ast.specifiers[id].words.iter().enumerate() {
            self.put(if index == 0 { "" } else { " " })?;
            match &word.kind {
                SpecifierKind::Keyword(keyword) => self.put(keyword.spelling()),
                SpecifierKind::TypedefName(name) => self.put(self.names.spelling(*name)),
                SpecifierKind::Record(record) => self.record(record),
                SpecifierKind::Enum(enumeration) => self.enumeration(enumeration),
                SpecifierKind::Alignas(alignment) => self.form("_Alignas", None, &[*alignment]),
                SpecifierKind::Atomic(type_) => self.form("_Atomic", Some(*type_), &[]),
                SpecifierKind::Typeof { operand, keeps_qualifiers } => {
                    let word = if *keeps_qualifiers { "typeof" } else { "typeof_unqual" };
                    match *operand {
                        TypeOrValue::Type(type_) => self.form(word, Some(type_), &[]),
                        TypeOrValue::Value(value) => self.form(word, None, &[value]),
                    }
                }
                SpecifierKind::Attributes(attributes) => self.attributes("", attributes),
            }?;
        }
        Ok(())
    }

    fn record(&mut self, record: &RecordSpecifier) -> Result {
        self.put(if record.is_union { "union" } else { "struct" })?;
        self.attributes(" ", &record.attributes)?;
        record.tag.map_or(Ok(()), |tag| self.name(" ", tag))?;
        let Some(members) = &record.members else { return Ok(()) };
        self.put(" {")?;
        self.indented(|this| members.iter().try_for_each(|&member| this.declaration(member)))?;
        self.line("}")
    }

    fn enumeration(&mut self, enumeration: &EnumSpecifier) -> Result {
        self.put("enum")?;
        self.attributes(" ", &enumeration.attributes)?;
        enumeration.tag.map_or(Ok(()), |tag| self.name(" ", tag))?;
        if let Some(underlying) = enumeration.underlying {
            self.put(" : ")?;
            self.specifiers(underlying)?;
        }
        let Some(enumerators) = &enumeration.enumerators else { return Ok(()) };
        self.put(" {")?;
        self.separated(enumerators, |this, &(name, value)| {
            this.name("", name)?;
            this.optional(" = ", value)
        })?;
        self.put("}")
    }

    /// Writes a declarator as C does, after a space.
    fn declarator(&mut self, id: DeclaratorId) -> Result {
        let Declarator { name, derivations, attributes, label, .. } = &self.ast.declarators[id];
        let is_pointer =
            |index: usize| matches!(derivations[index].kind, DerivationKind::Pointer { .. });
        let wraps_pointer = |index: usize| index > 0 && is_pointer(index - 1) && !is_pointer(index);
        self.put(if name.is_none() && derivations.is_empty() { "" } else { " " })?;
        for (index, derivation) in derivations.iter().enumerate().rev() {
            self.put(if wraps_pointer(index) { "(" } else { "" })?;
            if let DerivationKind::Pointer { qualifiers } = &derivation.kind {
                self.put("*")?;
                qualifiers.iter().try_for_each(|qualifier| write!(self.text, "{qualifier} "))?;
            }
        }
        name.map_or(Ok(()), |name| self.name("", name))?;
        for (index, derivation) in derivations.iter().enumerate() {
            self.put(if wraps_pointer(index) { ")" } else { "" })?;
            match &derivation.kind {
                DerivationKind::Pointer { .. } => {}
                DerivationKind::Array { length, .. } => {
                    self.put("[")?;
                    self.optional("", *length)?;
                    self.put("]")?;
                }
                DerivationKind::Function { parameters, variadic } => {
                    self.put("(")?;
                    self.separated(parameters, |this, &parameter| this.typed(parameter))?;
                    self.put(if *variadic { ", ...)" } else { ")" })?;
                }
                DerivationKind::UnspecifiedArray { .. } => self.put("[*]")?,
                DerivationKind::OldStyleFunction { names } => {
                    self.put("(")?;
                    self.separated(names, |this, &name| this.name("", name))?;
                    self.put(")")?;
                }
            }
        }
        if let Some(label) = label {
            self.put(" asm ")?;
            self.string(label.value)?;
        }
        self.attributes(" ", attributes)
    }

    fn designators(&mut self, designators: &[Designator]) -> Result {
        designators.iter().try_for_each(|designator| {
            let (first, last) = match *designator {
                Designator::Member(member) => return self.name(".", member),
                Designator::Index(index) => (index, None),
                Designator::Range(first, last) => (first, Some(last)),
            };
            self.optional("[", Some(first))?;
            self.optional(" ... ", last)?;
            self.put("]")
        })
    }

    fn initializer(&mut self, initializer: Initializer) -> Result {
        let list = match initializer {
            Initializer::Expression(value) => return self.expression(value),
            Initializer::List(list) => &self.ast.lists[list],
        };
        self.put("{")?;
        self.separated(&list.items, |this, item| {
            this.designators(&item.designators)?;
            this.put(if item.designators.is_empty() { "" } else { " = " })?;
            this.initializer(item.value)
        })?;
        self.put("}")
    }

    /// The statement under a heading, where a block needs no heading of its own.
    fn body(&mut self, id: StatementId) -> Result {
        self.indented(|this| match &this.ast.statements[id].kind {
            StatementKind::Block(items) => items.iter().try_for_each(|&item| this.statement(item)),
            _ => this.statement(id),
        })
    }

    fn headed(&mut self, heading: &str, value: ExpressionId) -> Result {
        self.line(heading)?;
        self.expression(value)
    }

    fn statement(&mut self, id: StatementId) -> Result {
        self.position = self.ast.statements[id].span.start;
        match self.ast.statements[id].kind {
            StatementKind::Empty => self.line("skip"),
            StatementKind::Expression(value) => self.headed("", value),
            StatementKind::Declaration(declaration) => self.declaration(declaration),
            StatementKind::Block(_) => self.line("block").and_then(|()| self.body(id)),
            StatementKind::If { .. } => self.if_chain(id),
            StatementKind::While { condition, body } => {
                self.headed("while ", condition).and_then(|()| self.body(body))
            }
            StatementKind::DoWhile { body, condition } => {
                self.line("do")?;
                self.body(body)?;
                self.headed("repeat while ", condition)
            }
            StatementKind::For { start, condition, step, body } => {
                self.line("for")?;
                self.body(start)?;
                self.line("while")?;
                self.optional(" ", condition)?;
                self.optional(", step ", step)?;
                self.body(body)
            }
            StatementKind::Switch { value, body } => {
                self.headed("switch ", value).and_then(|()| self.body(body))
            }
            StatementKind::Labelled(label, body) => {
                match label {
                    Label::Named(name) => self.line("").and_then(|()| self.name("", name)),
                    Label::Case(value) => self.headed("case ", value),
                    Label::CaseRange(first, last) => self
                        .headed("case ", first)
                        .and_then(|()| self.optional(" ... ", Some(last))),
                    Label::Default => self.line("default"),
                }?;
                self.put(":")?;
                with_stack(|| self.statement(body))
            }
            StatementKind::Goto(label) => self.line("goto").and_then(|()| self.name(" ", label)),
            StatementKind::ComputedGoto(address) => self.headed("goto *", address),
            StatementKind::LocalLabels(ref labels) => {
                self.line("labels ")?;
                self.separated(labels, |this, &label| this.name("", label))
            }
            StatementKind::Assembly(ref assembly) => self.assembly(assembly),
            StatementKind::Function(ref function) => self.function("function ", function),
            StatementKind::Break => self.line("break"),
            StatementKind::Continue => self.line("continue"),
            StatementKind::Return(value) => {
                self.line("return").and_then(|()| self.optional(" ", value))
            }
        }
    }

    fn if_chain(&mut self, mut id: StatementId) -> Result {
        let mut heading = "if ";
        while let StatementKind::If { condition, then, otherwise } = self.ast.statements[id].kind {
            self.position = self.ast.statements[id].span.start;
            self.headed(heading, condition)?;
            self.body(then)?;
            let Some(next) = otherwise else { return Ok(()) };
            (heading, id) = ("else if ", next);
        }
        self.line("else")?;
        self.body(id)
    }

    fn optional(&mut self, before: &str, value: Option<ExpressionId>) -> Result {
        let Some(value) = value else { return Ok(()) };
        self.put(before)?;
        with_stack(|| self.expression(value))
    }

    /// `(operator <type> operand ...)`, without its closing parenthesis.
    fn open_form(
        &mut self,
        operator: &str,
        type_: Option<Typed>,
        operands: &[ExpressionId],
    ) -> Result {
        write!(self.text, "({operator}")?;
        if let Some(type_) = type_ {
            self.put(" <")?;
            self.typed(type_)?;
            self.put(">")?;
        }
        operands.iter().try_for_each(|&operand| self.optional(" ", Some(operand)))
    }

    fn form(&mut self, operator: &str, type_: Option<Typed>, operands: &[ExpressionId]) -> Result {
        self.open_form(operator, type_, operands)?;
        self.put(")")
    }

    fn expression(&mut self, id: ExpressionId) -> Result {
        match self.ast.expressions[id].kind {
            ExpressionKind::Invalid => self.put("?"),
            ExpressionKind::Integer(literal) => {
                let unsigned = if literal.unsigned { "u" } else { "" };
                write!(
                    self.text,
                    "{}{unsigned}{}",
                    { literal.value },
                    &"ll"[..literal.longs.into()]
                )?;
                self.put(if literal.is_imaginary { "i" } else { "" })
            }
            ExpressionKind::Floating(literal) => {
                let suffix = match literal.suffix {
                    FloatingSuffix::Float => "f",
                    FloatingSuffix::Double => "",
                    FloatingSuffix::LongDouble => "l",
                };
                write!(self.text, "{}{suffix}", self.names.string(literal.digits).escape_ascii())?;
                self.put(if literal.is_imaginary { "i" } else { "" })
            }
            ExpressionKind::WideCharacter(value, encoding) => {
                write!(self.text, "{}'\\x{value:x}'", encoding.prefix())
            }
            ExpressionKind::WideString(string, encoding) => {
                self.put(encoding.prefix()).and_then(|()| self.string(string))
            }
            ExpressionKind::Boolean(truth) => write!(self.text, "{truth}"),
            ExpressionKind::Nullptr => self.put("nullptr"),
            ExpressionKind::OrElse { condition, otherwise } => {
                self.form("?:", None, &[condition, otherwise])
            }
            ExpressionKind::AlignOfValue(operand) => self.form("_Alignof", None, &[operand]),
            ExpressionKind::Statements(block) => {
                self.put("(block")?;
                self.body(block).and_then(|()| self.put(")"))
            }
            ExpressionKind::LabelAddress(label) => self.name("&&", label),
            ExpressionKind::NextArgument(list, type_) => self.form("va_arg", Some(type_), &[list]),
            ExpressionKind::OffsetOf(type_, ref path) => {
                self.open_form("offsetof", Some(type_), &[])?;
                self.put(" ")?;
                self.designators(path).and_then(|()| self.put(")"))
            }
            ExpressionKind::TypesCompatible(first, second) => {
                self.open_form("compatible", Some(first), &[])?;
                self.put(" <")?;
                self.typed(second).and_then(|()| self.put(">)"))
            }
            ExpressionKind::Character(value) => match i8::try_from(value) {
                Ok(byte) => write!(self.text, "'{}'", byte.cast_unsigned().escape_ascii()),
                Err(_) => write!(self.text, "{value}"),
            },
            ExpressionKind::String(string) => self.string(string),
            ExpressionKind::Name(name) => self.put(self.names.spelling(name)),
            ExpressionKind::Unary(operator, operand) => {
                let side = if operator.is_postfix() { "post" } else { "" };
                self.form(&format!("{side}{}", operator.spelling()), None, &[operand])
            }
            ExpressionKind::Binary(operator, Operands { left, right, .. }) => {
                self.form(operator.spelling(), None, &[left, right])
            }
            ExpressionKind::Assign(operator, Operands { left, right, .. }) => {
                let operator = format!("{}=", operator.map_or("", |operator| operator.spelling()));
                self.form(&operator, None, &[left, right])
            }
            ExpressionKind::Conditional { condition, then, otherwise } => {
                self.form("?:", None, &[condition, then, otherwise])
            }
            ExpressionKind::Member { object, member, arrow } => {
                self.open_form(if arrow { "->" } else { "." }, None, &[object])?;
                self.name(" ", member).and_then(|()| self.put(")"))
            }
            ExpressionKind::Index(array, index) => self.form("[]", None, &[array, index]),
            ExpressionKind::Call(callee, ref arguments) => {
                self.form("call", None, &[&[callee], &**arguments].concat())
            }
            ExpressionKind::Cast(type_, operand) => self.form("cast", Some(type_), &[operand]),
            ExpressionKind::SizeOfValue(operand) => self.form("sizeof", None, &[operand]),
            ExpressionKind::SizeOf(type_) => self.form("sizeof", Some(type_), &[]),
            ExpressionKind::AlignOf(type_) => self.form("_Alignof", Some(type_), &[]),
            ExpressionKind::Literal(type_, list) => {
                self.open_form("literal", Some(type_), &[])?;
                self.put(" ")?;
                self.initializer(Initializer::List(list)).and_then(|()| self.put(")"))
            }
            ExpressionKind::Generic(control, ref arms) => {
                self.open_form("_Generic", None, &[control])?;
                for arm in arms {
                    self.put(" ")?;
                    self.form(arm.type_.map_or("default", |_| "case"), arm.type_, &[arm.value])?;
                }
                self.put(")")
            }
        }
    }
}
