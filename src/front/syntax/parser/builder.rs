//! The grammar's actions: they add nodes to the tree and keep track of typedef names.
//!
//! `start`, `end` and `at` count tokens.

use std::cell::RefCell;

use smallvec::{SmallVec, smallvec};

use super::chain::{Chain, OperatorStack, Waiting};
use super::typedefs::Typedefs;
use crate::base::source::{Name, Span, StringLiteral};
use crate::front::syntax::ast::*;
use crate::front::syntax::operator::BinaryOperator;
use crate::front::syntax::token::{Attributes, Keyword, Token};

/// Gathered in place, so that a call costs one allocation.
pub type ArgumentList = SmallVec<[ExpressionId; 4]>;

/// A declaration whose names are still being read.
#[derive(Clone, Copy)]
pub struct Declaring {
    id: DeclarationId,
    is_typedef: bool,
}

pub struct Builder<'a> {
    pub ast: &'a mut Ast,
    pub tokens: &'a [Token],
    pub typedefs: &'a RefCell<Typedefs>,
    /// Whether some of these tokens stand for code that was dropped.
    pub damaged: bool,
    pub operators: OperatorStack,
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
        self.ast.items.push(Item { kind, end: self.span(end - 1, end), is_built_in: false });
    }

    /// Declares the function, and its parameters again for the body that starts at `end`.
    pub fn function_head(
        &mut self,
        start: u32,
        specifiers: SpecifiersId,
        declarator: DeclaratorId,
        end: u32,
    ) -> Typed {
        self.gather_attributes(start, declarator, end);
        self.bring_into_scope(end - 1, declarator, false);
        for parameter in self.ast.declarators[declarator].parameters().unwrap_or_default() {
            self.bring_into_scope(end, parameter.declarator, false);
        }
        Typed { specifiers, declarator }
    }

    pub fn function(&mut self, head: Typed, body: StatementId, end: u32) {
        let closing_brace = self.span(end - 1, end);
        self.item(
            ItemKind::Function(Function { head, body, closing_brace, damaged: self.damaged }),
            end,
        );
    }

    /// Gives a declarator the attributes among its tokens and just after them.
    fn gather_attributes(&mut self, start: u32, declarator: DeclaratorId, end: u32) {
        let gathered = &mut self.ast.declarators[declarator].attributes;
        for token in &self.tokens[start as usize..=end as usize] {
            gathered.never_returns |= token.attributes.never_returns;
            gathered.may_be_unused |= token.attributes.may_be_unused;
        }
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

    pub fn declare_first(
        &mut self,
        start: u32,
        specifiers: SpecifiersId,
        declarator: DeclaratorId,
        end: u32,
    ) -> Declaring {
        let kind = DeclarationKind::Names(specifiers, SmallVec::new());
        let id = self.ast.declarations.push(Declaration { kind, span: Span::default() });
        let is_typedef = self.ast.specifiers[specifiers].has(Keyword::Typedef);
        self.declare(Declaring { id, is_typedef }, start, declarator, end)
    }

    pub fn declare(
        &mut self,
        declaring: Declaring,
        start: u32,
        declarator: DeclaratorId,
        end: u32,
    ) -> Declaring {
        self.gather_attributes(start, declarator, end);
        self.names(declaring).push(Declared { declarator, initializer: None, bit_width: None });
        self.bring_into_scope(end - 1, declarator, declaring.is_typedef);
        declaring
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

    pub fn specifiers(&mut self, first: Specifier) -> SpecifiersId {
        self.ast.specifiers.push(Specifiers { span: first.span, words: smallvec![first] })
    }

    pub fn specify(&mut self, id: SpecifiersId, next: Specifier) -> SpecifiersId {
        let specifiers = &mut self.ast.specifiers[id];
        specifiers.span.end = next.span.end;
        specifiers.words.push(next);
        id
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
        is_union: bool,
        tag: Option<Identifier>,
        members: Option<Vec<DeclarationId>>,
        end: u32,
    ) -> Specifier {
        let record = RecordSpecifier { is_union, tag, members };
        self.specifier(start, SpecifierKind::Record(Box::new(record)), end)
    }

    pub fn enumeration(
        &self,
        start: u32,
        tag: Option<Identifier>,
        enumerators: Option<Vec<(Identifier, Option<ExpressionId>)>>,
        end: u32,
    ) -> Specifier {
        let enumeration = EnumSpecifier { tag, enumerators };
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
            attributes: Attributes::default(),
        };
        self.ast.declarators.push(declarator)
    }

    pub fn parenthesize(&mut self, id: DeclaratorId) -> DeclaratorId {
        self.ast.declarators[id].parenthesized = true;
        id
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

    pub fn parameter(&self, specifiers: SpecifiersId, at: u32, declarator: DeclaratorId) -> Typed {
        self.bring_into_scope(at, declarator, false);
        Typed { specifiers, declarator }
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

    pub fn binary(
        &mut self,
        start: u32,
        left: ExpressionId,
        at: u32,
        operator: BinaryOperator,
        right: ExpressionId,
        end: u32,
    ) -> ExpressionId {
        let operands = Operands { left, operator_span: self.span(at, at + 1), right };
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
        let operands = Operands { left, operator_span: self.span(at, at + 1), right };
        self.expression(start, ExpressionKind::Assign(operator, operands), end)
    }
}
