//! Prints the syntax tree: statements as an outline, and expressions in prefix form.

use std::fmt::{Result, Write};

use super::ast::*;
use crate::base::source::Names;
use crate::base::support::with_stack;

pub fn print(ast: &Ast, names: &Names) -> String {
    let mut printer = Printer { ast, names, text: String::new(), depth: 0 };
    let mut items = ast.items.iter().filter(|item| !item.is_built_in);
    items.try_for_each(|item| printer.item(item)).expect("a string takes any text");
    printer.text.trim_start().to_owned() + "\n"
}

struct Printer<'a> {
    ast: &'a Ast,
    names: &'a Names,
    text: String,
    depth: usize,
}

impl Printer<'_> {
    fn put(&mut self, text: &str) -> Result {
        self.text.write_str(text)
    }

    fn line(&mut self, opening: &str) -> Result {
        write!(self.text, "\n{:1$}{opening}", "", 2 * self.depth)
    }

    fn name(&mut self, before: &str, identifier: Identifier) -> Result {
        write!(self.text, "{before}{}", self.names.spelling(identifier.name))
    }

    fn indented(&mut self, lines: impl FnOnce(&mut Self) -> Result) -> Result {
        self.depth += 1;
        with_stack(|| lines(self))?;
        self.depth -= 1;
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
            ItemKind::Function(function) => {
                self.line("\nfunction ")?;
                self.typed(function.head)?;
                self.body(function.body)
            }
            ItemKind::Declaration(declaration) => self.declaration(*declaration),
            ItemKind::Empty => Ok(()),
        }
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
            }?;
        }
        Ok(())
    }

    fn record(&mut self, record: &RecordSpecifier) -> Result {
        self.put(if record.is_union { "union" } else { "struct" })?;
        record.tag.map_or(Ok(()), |tag| self.name(" ", tag))?;
        let Some(members) = &record.members else { return Ok(()) };
        self.put(" {")?;
        self.indented(|this| members.iter().try_for_each(|&member| this.declaration(member)))?;
        self.line("}")
    }

    fn enumeration(&mut self, enumeration: &EnumSpecifier) -> Result {
        self.put("enum")?;
        enumeration.tag.map_or(Ok(()), |tag| self.name(" ", tag))?;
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
        let Declarator { name, derivations, .. } = &self.ast.declarators[id];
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
            }
        }
        Ok(())
    }

    fn initializer(&mut self, initializer: Initializer) -> Result {
        let list = match initializer {
            Initializer::Expression(value) => return self.expression(value),
            Initializer::List(list) => &self.ast.lists[list],
        };
        self.put("{")?;
        self.separated(&list.items, |this, item| {
            for designator in &item.designators {
                match *designator {
                    Designator::Member(member) => this.name(".", member)?,
                    Designator::Index(index) => {
                        this.optional("[", Some(index)).and_then(|()| this.put("]"))?
                    }
                }
            }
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
                    Label::Default => self.line("default"),
                }?;
                self.put(":")?;
                with_stack(|| self.statement(body))
            }
            StatementKind::Goto(label) => self.line("goto").and_then(|()| self.name(" ", label)),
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
                write!(self.text, "{}{unsigned}{}", literal.value, &"ll"[..literal.longs.into()])
            }
            ExpressionKind::Character(value) => match i8::try_from(value) {
                Ok(byte) => write!(self.text, "'{}'", byte.cast_unsigned().escape_ascii()),
                Err(_) => write!(self.text, "{value}"),
            },
            ExpressionKind::String(string) => {
                write!(self.text, "\"{}\"", self.names.string(string).escape_ascii())
            }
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
