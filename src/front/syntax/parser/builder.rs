//! The grammar's actions: they add nodes to the tree and keep track of typedef names.
//!
//! `start`, `end` and `at` count tokens.

use std::cell::RefCell;

use smallvec::SmallVec;

use super::chain::{Chain, OperatorStack, Waiting};
use super::typedefs::Typedefs;
use crate::base::source::{Name, Span, StringLiteral};
use crate::front::syntax::ast::*;
use crate::front::syntax::operator::BinaryOperator;
use crate::front::syntax::token::{Encoding, Keyword, Token};

/// Gathered in place, so that a call costs one allocation.
pub type ArgumentList = SmallVec<[ExpressionId; 4]>;

/// A declaration whose names are still being read.
#[derive(Clone, Copy)]
pub struct Declaring {
    id: DeclarationId,
    is_typedef: bool,
}

/// A `*` and what follows it.
pub struct Pointer {
    qualifiers: Vec<Keyword>,
    attributes: Vec<Attribute>,
    span: Span,
}

impl Pointer {
    pub fn new(span: Span) -> Pointer {
        Pointer { qualifiers: Vec::new(), attributes: Vec::new(), span }
    }

    pub fn qualify(mut self, qualifier: Keyword, span: Span) -> Pointer {
        self.qualifiers.push(qualifier);
        Pointer { span: self.span.to(span), ..self }
    }

    pub fn attribute(mut self, attributes: Vec<Attribute>) -> Pointer {
        self.attributes.extend(attributes);
        self
    }
}

pub struct Builder<'a> {
    pub ast: &'a mut Ast,
    pub tokens: &'a [Token],
    pub typedefs: &'a RefCell<Typedefs>,
    /// Whether some of these tokens stand for code that was dropped.
    pub damaged: bool,
    pub operators: OperatorStack,
}

pub fn character((value, encoding): (i32, Encoding)) -> ExpressionKind {
    match encoding {
        Encoding::Plain => ExpressionKind::Character(value),
        _ => ExpressionKind::WideCharacter(value, encoding),
    }
}

pub fn string((value, encoding): (StringLiteral, Encoding)) -> ExpressionKind {
    match encoding {
        Encoding::Plain | Encoding::Utf8 => ExpressionKind::String(value),
        _ => ExpressionKind::WideString(value, encoding),
    }
}

impl Builder<'_> {
    pub fn span(&self, start: u32, end: u32) -> Span {
        self.tokens[start as usize].span.to(self.tokens[end as usize - 1].span)
    }

    pub fn identifier(&self, at: u32, name: Name) -> Identifier {
        Identifier { name, span: self.tokens[at as usize].span }
    }

    pub fn keyword_at(&self, at: u32) -> Keyword {
        self.tokens[at as usize].keyword().expect("the rule matched a keyword")
    }

    pub fn item(&mut self, kind: ItemKind, end: u32) {
        let span = self.span(end - 1, end);
        self.ast.items.push(Item { kind, end: span, provenance: Provenance::Program });
    }

    pub fn text(&self, at: u32, value: StringLiteral) -> Text {
        Text { value, span: self.tokens[at as usize].span }
    }

    /// Declares the function, and its parameters again for the body that starts at `end`.
    pub fn function_head(&mut self, head: Typed, end: u32) -> (Typed, u32) {
        self.bring_into_scope(end - 1, head.declarator, false);
        for parameter in self.ast.declarators[head.declarator].parameters().unwrap_or_default() {
            self.bring_into_scope(end, parameter.declarator, false);
        }
        (head, end)
    }

    pub fn function(
        &mut self,
        (head, scope): (Typed, u32),
        parameter_declarations: Vec<DeclarationId>,
        body: StatementId,
        end: u32,
    ) -> Function {
        self.typedefs.borrow_mut().end_scope(scope);
        let closing_brace = self.span(end - 1, end);
        Function { head, parameter_declarations, body, closing_brace, damaged: self.damaged }
    }

    pub fn attribute(
        &mut self,
        id: DeclaratorId,
        attributes: Option<Vec<Attribute>>,
    ) -> DeclaratorId {
        self.ast.declarators[id].attributes.extend(attributes.into_iter().flatten());
        id
    }

    fn bring_into_scope(&self, at: u32, declarator: DeclaratorId, is_type: bool) {
        if let Some(identifier) = self.ast.declarators[declarator].name {
            self.typedefs.borrow_mut().declare(at, identifier.name, is_type);
        }
    }

    pub fn declaration(
        &mut self,
        start: u32,
        specifiers: SpecifiersId,
        names: Vec<Declared>,
        end: u32,
    ) -> DeclarationId {
        let kind = DeclarationKind::Names(specifiers, names.into());
        self.ast.declarations.push(Declaration { kind, span: self.span(start, end) })
    }

    pub fn declare_first(&mut self, first: Typed, end: u32) -> Declaring {
        let kind = DeclarationKind::Names(first.specifiers, SmallVec::new());
        let id = self.ast.declarations.push(Declaration { kind, span: Span::default() });
        let is_typedef = self.ast.specifiers[first.specifiers].has(Keyword::Typedef);
        self.declare(Declaring { id, is_typedef }, None, first.declarator, end)
    }

    pub fn declare(
        &mut self,
        declaring: Declaring,
        attributes: Option<Vec<Attribute>>,
        declarator: DeclaratorId,
        end: u32,
    ) -> Declaring {
        self.attribute(declarator, attributes);
        self.names(declaring).push(Declared { declarator, initializer: None, bit_width: None });
        self.bring_into_scope(end - 1, declarator, declaring.is_typedef);
        declaring
    }

    pub fn label(
        &mut self,
        declaring: Declaring,
        label: Text,
        attributes: Option<Vec<Attribute>>,
    ) -> Declaring {
        let last = self.names(declaring).last().expect("a declarator came before the label");
        let declarator = last.declarator;
        self.ast.declarators[declarator].label = Some(label);
        self.attribute(declarator, attributes);
        declaring
    }

    pub fn bit_field(
        &mut self,
        declarator: Option<DeclaratorId>,
        width: ExpressionId,
        attributes: Option<Vec<Attribute>>,
    ) -> Declared {
        let declarator = declarator.unwrap_or_else(|| self.declarator(None));
        self.attribute(declarator, attributes);
        Declared { declarator, initializer: None, bit_width: Some(width) }
    }

    pub fn initialize(&mut self, declaring: Declaring, initializer: Initializer) -> Declaring {
        let last = self.names(declaring).last_mut().expect("a declarator came before the `=`");
        last.initializer = Some(initializer);
        declaring
    }

    fn names(&mut self, declaring: Declaring) -> &mut SmallVec<[Declared; 2]> {
        match &mut self.ast.declarations[declaring.id].kind {
            DeclarationKind::Names(_, names) => names,
            DeclarationKind::StaticAssert(..) => unreachable!("an assertion is read whole"),
        }
    }

    pub fn end_declaration(&mut self, start: u32, declaring: Declaring, end: u32) -> DeclarationId {
        self.ast.declarations[declaring.id].span = self.span(start, end);
        declaring.id
    }

    pub fn static_assert(
        &mut self,
        start: u32,
        condition: ExpressionId,
        message: Option<StringLiteral>,
        end: u32,
    ) -> DeclarationId {
        let kind = DeclarationKind::StaticAssert(condition, message);
        self.ast.declarations.push(Declaration { kind, span: self.span(start, end) })
    }

    /// Starts a list of specifiers at the token `at`. It stays empty in `main() {}`.
    pub fn no_specifiers(&mut self, at: u32) -> SpecifiersId {
        let Token { span, pragmas, .. } = self.tokens[at as usize];
        let (words, visibility) = (SmallVec::new(), pragmas.visibility);
        self.ast.specifiers.push(Specifiers { words, is_system: false, visibility, span })
    }

    pub fn specifiers(&mut self, at: u32, first: Specifier) -> SpecifiersId {
        let id = self.no_specifiers(at);
        self.specify(id, at, first)
    }

    pub fn specify(&mut self, id: SpecifiersId, at: u32, next: Specifier) -> SpecifiersId {
        let specifiers = &mut self.ast.specifiers[id];
        specifiers.span.end = next.span.end;
        let token = self.tokens[at as usize];
        let spells_type = |keyword: Keyword| keyword.is_basic_type() || keyword == Keyword::Enum;
        specifiers.is_system |= token.is_system && token.keyword().is_some_and(spells_type);
        // Attributes just after a closing brace belong to the type.
        match (specifiers.words.last_mut().map(|last| &mut last.kind), next.kind) {
            (Some(SpecifierKind::Record(record)), SpecifierKind::Attributes(list))
                if record.members.is_some() =>
            {
                record.attributes.extend(list)
            }
            (Some(SpecifierKind::Enum(enumeration)), SpecifierKind::Attributes(list))
                if enumeration.enumerators.is_some() =>
            {
                enumeration.attributes.extend(list)
            }
            (_, kind) => specifiers.words.push(Specifier { kind, span: next.span }),
        }
        id
    }

    /// Starts a list of specifiers with attributes and the word after them.
    pub fn attributed(
        &mut self,
        start: u32,
        attributes: Vec<Attribute>,
        at: u32,
        next: Specifier,
    ) -> SpecifiersId {
        let first = self.specifier(start, SpecifierKind::Attributes(attributes), at);
        let id = self.specifiers(start, first);
        self.specify(id, at, next)
    }

    pub fn specifier(&self, start: u32, kind: SpecifierKind, end: u32) -> Specifier {
        Specifier { kind, span: self.span(start, end) }
    }

    pub fn keyword_specifier(&self, start: u32, keyword: Keyword, end: u32) -> Specifier {
        self.specifier(start, SpecifierKind::Keyword(keyword), end)
    }

    pub fn align_as_type(&mut self, start: u32, type_: Typed, end: u32) -> Specifier {
        let alignment = self.expression(start, ExpressionKind::AlignOf(type_), end);
        self.specifier(start, SpecifierKind::Alignas(alignment), end)
    }

    pub fn record(
        &self,
        start: u32,
        (is_union, attributes): (bool, Vec<Attribute>),
        tag: Option<Identifier>,
        members: Option<Vec<DeclarationId>>,
        end: u32,
    ) -> Specifier {
        let packing = self.tokens[end as usize - 1].pragmas.packing.map(|bytes| bytes.get().into());
        let record = RecordSpecifier { is_union, tag, members, attributes, packing };
        self.specifier(start, SpecifierKind::Record(Box::new(record)), end)
    }

    pub fn enumeration(
        &self,
        start: u32,
        attributes: Vec<Attribute>,
        tag: Option<Identifier>,
        underlying: Option<SpecifiersId>,
        enumerators: Option<Vec<(Identifier, Option<ExpressionId>)>>,
        end: u32,
    ) -> Specifier {
        let enumeration = EnumSpecifier { tag, enumerators, underlying, attributes };
        self.specifier(start, SpecifierKind::Enum(Box::new(enumeration)), end)
    }

    pub fn enumerator(
        &self,
        at: u32,
        identifier: Identifier,
        value: Option<ExpressionId>,
    ) -> (Identifier, Option<ExpressionId>) {
        self.typedefs.borrow_mut().declare(at, identifier.name, false);
        (identifier, value)
    }

    pub fn declarator(&mut self, name: Option<Identifier>) -> DeclaratorId {
        let declarator = Declarator {
            name,
            derivations: Vec::new(),
            parenthesized: false,
            attributes: Vec::new(),
            label: None,
        };
        self.ast.declarators.push(declarator)
    }

    pub fn parenthesize(
        &mut self,
        attributes: Option<Vec<Attribute>>,
        id: DeclaratorId,
    ) -> DeclaratorId {
        self.ast.declarators[id].parenthesized = true;
        self.attribute(id, attributes)
    }

    pub fn point(
        &mut self,
        Pointer { qualifiers, attributes, span }: Pointer,
        id: DeclaratorId,
    ) -> DeclaratorId {
        self.attribute(id, Some(attributes));
        self.derive(id, Derivation { kind: DerivationKind::Pointer { qualifiers }, span })
    }

    pub fn type_name(
        &mut self,
        specifiers: SpecifiersId,
        declarator: Option<DeclaratorId>,
    ) -> Typed {
        Typed { specifiers, declarator: declarator.unwrap_or_else(|| self.declarator(None)) }
    }

    pub fn derive(&mut self, id: DeclaratorId, derivation: Derivation) -> DeclaratorId {
        let derivations = &mut self.ast.declarators[id].derivations;
        if derivations.is_empty() {
            derivations.reserve_exact(1);
        }
        derivations.push(derivation);
        id
    }

    pub fn derive_abstract(&mut self, derivation: Derivation) -> DeclaratorId {
        let id = self.declarator(None);
        self.derive(id, derivation)
    }

    pub fn derivation(&self, start: u32, kind: DerivationKind, end: u32) -> Derivation {
        Derivation { kind, span: self.span(start, end) }
    }

    pub fn parameter(&self, at: u32, parameter: Typed) -> Typed {
        self.bring_into_scope(at, parameter.declarator, false);
        parameter
    }

    pub fn parameters(
        &self,
        start: u32,
        parameters: Vec<Typed>,
        variadic: bool,
        end: u32,
    ) -> Derivation {
        self.typedefs.borrow_mut().end_scope(start);
        self.derivation(start, DerivationKind::Function { parameters, variadic }, end)
    }

    pub fn list(&mut self, start: u32, items: Vec<ListItem>, end: u32) -> ListId {
        self.ast.lists.push(InitializerList { items, span: self.span(start, end) })
    }

    pub fn statement(&mut self, start: u32, kind: StatementKind, end: u32) -> StatementId {
        self.ast.statements.push(Statement { kind, span: self.span(start, end) })
    }

    /// A statement that is a scope of its own.
    pub fn scope(&mut self, start: u32, kind: StatementKind, end: u32) -> StatementId {
        self.typedefs.borrow_mut().end_scope(start);
        self.statement(start, kind, end)
    }

    pub fn labelled(&mut self, (label, span): (Label, Span), body: StatementId) -> StatementId {
        self.ast.statements.push(Statement { kind: StatementKind::Labelled(label, body), span })
    }

    pub fn last_label(&mut self, (label, span): (Label, Span)) -> StatementId {
        let nothing = self.ast.statements.push(Statement { kind: StatementKind::Empty, span });
        self.labelled((label, span), nothing)
    }

    pub fn expression(&mut self, start: u32, kind: ExpressionKind, end: u32) -> ExpressionId {
        self.ast.expressions.push(Expression { kind, span: self.span(start, end) })
    }

    pub fn in_parentheses(&mut self, id: ExpressionId) -> ExpressionId {
        if let ExpressionKind::Binary(_, operands) | ExpressionKind::Assign(_, operands) =
            &mut self.ast.expressions[id].kind
        {
            operands.is_parenthesized = true;
        }
        id
    }

    pub fn binary(
        &mut self,
        start: u32,
        left: ExpressionId,
        at: u32,
        operator: BinaryOperator,
        right: ExpressionId,
        end: u32,
    ) -> ExpressionId {
        let operands =
            Operands { left, operator_span: self.span(at, at + 1), right, is_parenthesized: false };
        self.expression(start, ExpressionKind::Binary(operator, operands), end)
    }

    /// Adds an operand and the operator after it.
    pub fn extend_chain(
        &mut self,
        chain: Chain,
        start: u32,
        operand: ExpressionId,
        at: u32,
        operator: BinaryOperator,
    ) -> Chain {
        let (start, left) = self.group(chain, operator.precedence(), (start, operand), at);
        self.operators.push(Waiting { start, left, at, operator });
        chain
    }

    pub fn end_chain(
        &mut self,
        chain: Chain,
        start: u32,
        last: ExpressionId,
        end: u32,
    ) -> ExpressionId {
        self.group(chain, 0, (start, last), end).1
    }

    /// Applies the waiting operators of at least this precedence to an operand and its start.
    fn group(
        &mut self,
        chain: Chain,
        precedence: u8,
        mut right: (u32, ExpressionId),
        end: u32,
    ) -> (u32, ExpressionId) {
        while let Some(Waiting { start, left, at, operator }) =
            self.operators.pop(chain, precedence)
        {
            right = (start, self.binary(start, left, at, operator, right.1, end));
        }
        right
    }

    pub fn assignment(
        &mut self,
        start: u32,
        left: ExpressionId,
        at: u32,
        operator: Option<BinaryOperator>,
        right: ExpressionId,
        end: u32,
    ) -> ExpressionId {
        let operands =
            Operands { left, operator_span: self.span(at, at + 1), right, is_parenthesized: false };
        self.expression(start, ExpressionKind::Assign(operator, operands), end)
    }
}
