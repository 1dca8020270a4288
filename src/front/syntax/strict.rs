//! Checks that a tree lies within the grammar of mini-C, and refuses each extension by name.

use std::fmt::Display;

use super::ast::*;
use super::operator::{BinaryOperator, UnaryOperator};
use super::token::Keyword;
use crate::base::source::{Diagnostic, Diagnostics, Dialect, Span};
use crate::base::support::with_stack;

/// Whether the program is mini-C.
pub fn check(ast: &Ast, diagnostics: &mut Diagnostics) -> bool {
    let mut strict = Strict { ast, diagnostics, is_mini_c: true };
    for item in &ast.items {
        match &item.kind {
            ItemKind::Function(function) => strict.function(function),
            ItemKind::Declaration(declaration) => strict.outer_declaration(*declaration),
            ItemKind::Assembly(text) => strict.refuse(text.span, "inline assembly"),
            ItemKind::Empty => strict.refuse(item.end, "a `;` outside a function"),
        }
    }
    strict.is_mini_c
}

struct Strict<'a> {
    ast: &'a Ast,
    diagnostics: &'a mut Diagnostics,
    is_mini_c: bool,
}

/// The two kinds of type that a declaration can start with.
#[derive(Clone, Copy)]
enum Base {
    Int,
    Struct,
}

impl Strict<'_> {
    fn report(&mut self, diagnostic: Diagnostic) {
        self.is_mini_c = false;
        self.diagnostics.report(diagnostic);
    }

    fn refuse(&mut self, span: Span, feature: impl Display) {
        let error = Diagnostic::error(span, format!("{feature} is not part of mini-C"));
        self.report(error.with_help(Dialect::EXTENSION_HELP));
    }

    fn function(&mut self, function: &Function) {
        let declarator = &self.ast.declarators[function.head.declarator];
        let base = self.base(function.head.specifiers);
        match declarator.derivations.split_first() {
            Some((
                Derivation { kind: DerivationKind::Function { parameters, variadic }, span },
                rest,
            )) => {
                self.shape(base, declarator, rest);
                parameters.iter().for_each(|&parameter| self.parameter(parameter));
                if *variadic {
                    self.refuse(*span, "a variadic function");
                }
            }
            Some((Derivation { kind: DerivationKind::OldStyleFunction { .. }, span }, _)) => {
                self.report(Diagnostic::error(*span, "each parameter needs a type, such as `int`"));
            }
            _ => {
                let span = self.ast.statements[function.body].span;
                self.report(Diagnostic::error(span, "expected a list of parameters before `{`"));
            }
        }
        self.statement(function.body);
    }

    fn parameter(&mut self, parameter: Typed) {
        let declarator = &self.ast.declarators[parameter.declarator];
        let base = self.base(parameter.specifiers);
        if base.is_some() && declarator.name.is_none() {
            let span = self.ast.specifiers[parameter.specifiers].span;
            self.report(Diagnostic::error(span, "this parameter has no name"));
        }
        self.shape(base, declarator, &declarator.derivations);
    }

    /// Outside functions, mini-C has only `struct x { ... };`.
    fn outer_declaration(&mut self, id: DeclarationId) {
        let declaration = &self.ast.declarations[id];
        let DeclarationKind::Names(specifiers, names) = &declaration.kind else {
            return self.variables(id);
        };
        if let [Specifier { kind: SpecifierKind::Record(record), .. }] =
            &*self.ast.specifiers[*specifiers].words
            && let RecordSpecifier { is_union: false, tag: Some(_), members: Some(members), .. } =
                &**record
        {
            members.iter().for_each(|&member| self.variables(member));
        } else if self.base(*specifiers).is_none() {
            return;
        } else if names.is_empty() {
            self.refuse(declaration.span, "a forward declaration");
        }
        if let Some(first) = names.first() {
            let declarator = &self.ast.declarators[first.declarator];
            let feature = declarator.parameters().map_or("a global variable", |_| "a prototype");
            self.refuse(declarator.name.map_or(declaration.span, |name| name.span), feature);
        }
    }

    fn variables(&mut self, id: DeclarationId) {
        let declaration = &self.ast.declarations[id];
        let DeclarationKind::Names(specifiers, names) = &declaration.kind else {
            return self.refuse(declaration.span, "`_Static_assert`");
        };
        let base = self.base(*specifiers);
        if base.is_some() && names.is_empty() {
            self.refuse(declaration.span, "a declaration without a name");
        }
        for declared in names {
            let declarator = &self.ast.declarators[declared.declarator];
            self.shape(base, declarator, &declarator.derivations);
            if let Some(initializer) = declared.initializer {
                self.refuse(
                    self.ast.initializer_span(initializer),
                    "an initializer in a declaration",
                );
            }
            if let Some(width) = declared.bit_width {
                self.refuse(self.ast.expressions[width].span, "a bit-field");
            }
            if let Some(label) = declarator.label {
                self.refuse(label.span, "an assembly label");
            }
        }
    }

    /// Refuses any specifiers but `int` and `struct x`.
    fn base(&mut self, id: SpecifiersId) -> Option<Base> {
        let specifiers = &self.ast.specifiers[id];
        if specifiers.words.is_empty() {
            self.report(Diagnostic::error(specifiers.span, "this declaration has no type"));
        }
        let mut base = None;
        for word in &specifiers.words {
            base = Some(self.specifier(word)?);
        }
        if let Some(second) = specifiers.words.get(1) {
            self.report(Diagnostic::error(second.span, "expected a name, not a second type"));
            return None;
        }
        base
    }

    fn specifier(&mut self, word: &Specifier) -> Option<Base> {
        match &word.kind {
            SpecifierKind::Keyword(Keyword::Int) => return Some(Base::Int),
            SpecifierKind::Keyword(keyword) => self.refuse(word.span, format_args!("`{keyword}`")),
            SpecifierKind::Record(record) => match **record {
                RecordSpecifier { is_union: true, .. } => self.refuse(word.span, "`union`"),
                RecordSpecifier { members: None, .. } => return Some(Base::Struct),
                RecordSpecifier { tag: None, .. } => {
                    self.refuse(word.span, "a struct without a name")
                }
                _ => {
                    let feature = "defining a struct inside another declaration";
                    self.refuse(word.span, feature);
                }
            },
            SpecifierKind::TypedefName(_) => self.refuse(word.span, "a `typedef` name"),
            SpecifierKind::Enum(_) => self.refuse(word.span, "`enum`"),
            SpecifierKind::Alignas(_) => self.refuse(word.span, "`_Alignas`"),
            SpecifierKind::Atomic(_) => self.refuse(word.span, "`_Atomic`"),
            SpecifierKind::Typeof { .. } => self.refuse(word.span, "`typeof`"),
            SpecifierKind::Attributes(_) => self.refuse(word.span, "an attribute"),
        }
        None
    }

    /// An `int` is derived in no way, and a struct by exactly one `*`.
    fn shape(&mut self, base: Option<Base>, declarator: &Declarator, derivations: &[Derivation]) {
        let (Some(base), Some(name)) = (base, declarator.name) else { return };
        for (index, derivation) in derivations.iter().enumerate() {
            let feature = match (&derivation.kind, base) {
                (DerivationKind::Array { .. } | DerivationKind::UnspecifiedArray { .. }, _) => {
                    "an array"
                }
                (DerivationKind::OldStyleFunction { .. }, _) => "a prototype",
                (DerivationKind::Function { .. }, _) if index == 0 => "a prototype",
                (DerivationKind::Function { .. }, _) => "a function pointer",
                (DerivationKind::Pointer { qualifiers }, _) if !qualifiers.is_empty() => {
                    return self.refuse(derivation.span, format_args!("`{}`", qualifiers[0]));
                }
                _ if index + 1 < derivations.len() => continue,
                _ if index > 0 => "a pointer to a pointer",
                (_, Base::Int) => "a pointer to `int`",
                (_, Base::Struct) => continue,
            };
            return self.refuse(derivation.span, feature);
        }
        if matches!(base, Base::Struct) && derivations.is_empty() {
            self.refuse(name.span, "a struct that is not behind a pointer");
        } else if declarator.parenthesized {
            self.refuse(name.span, "a declared name in parentheses");
        }
    }

    fn block(&mut self, items: &[StatementId]) {
        let mut after_statement = false;
        for &item in items {
            let statement = &self.ast.statements[item];
            let is_declaration = matches!(statement.kind, StatementKind::Declaration(_));
            if is_declaration && after_statement {
                self.refuse(statement.span, "a declaration after a statement");
            }
            after_statement |= !is_declaration && !self.is_stand_in(statement);
            self.statement(item);
        }
    }

    /// Whether this stands for dropped code, which may have been a declaration.
    fn is_stand_in(&self, statement: &Statement) -> bool {
        matches!(statement.kind, StatementKind::If { condition, .. }
            if matches!(self.ast.expressions[condition].kind, ExpressionKind::Invalid))
    }

    fn statement(&mut self, id: StatementId) {
        let statement = &self.ast.statements[id];
        let (feature, body) = match statement.kind {
            StatementKind::Empty => return,
            StatementKind::Expression(value) | StatementKind::Return(Some(value)) => {
                return self.expression(value);
            }
            StatementKind::Declaration(declaration) => return self.variables(declaration),
            StatementKind::Block(ref items) => return with_stack(|| self.block(items)),
            StatementKind::If { condition, then, otherwise } => {
                return self.conditional(condition, [Some(then), otherwise]);
            }
            StatementKind::While { condition, body } => {
                return self.conditional(condition, [Some(body), None]);
            }
            StatementKind::DoWhile { body, .. } => ("`do`", Some(body)),
            StatementKind::For { body, .. } => ("`for`", Some(body)),
            StatementKind::Switch { .. } => ("`switch`", None),
            StatementKind::Labelled(_, body) => ("a label", Some(body)),
            StatementKind::Goto(_) | StatementKind::ComputedGoto(_) => ("`goto`", None),
            StatementKind::LocalLabels(_) => ("`__label__`", None),
            StatementKind::Assembly(_) => ("inline assembly", None),
            StatementKind::Function(_) => ("a function inside another", None),
            StatementKind::Break => ("`break`", None),
            StatementKind::Continue => ("`continue`", None),
            StatementKind::Return(None) => ("`return` without a value", None),
        };
        self.refuse(statement.span, feature);
        if let Some(body) = body {
            with_stack(|| self.statement(body));
        }
    }

    fn conditional(&mut self, condition: ExpressionId, branches: [Option<StatementId>; 2]) {
        self.expression(condition);
        with_stack(|| branches.into_iter().flatten().for_each(|branch| self.statement(branch)));
    }

    fn expression(&mut self, id: ExpressionId) {
        let Expression { ref kind, span } = self.ast.expressions[id];
        let feature = match *kind {
            ExpressionKind::Invalid | ExpressionKind::Character(_) | ExpressionKind::Name(_) => {
                return;
            }
            // The literals that mini-C lacks were refused as they became tokens.
            ExpressionKind::Integer(_) => return,
            ExpressionKind::String(_)
            | ExpressionKind::WideString(..)
            | ExpressionKind::WideCharacter(..)
            | ExpressionKind::Floating(_) => {
                self.is_mini_c = false;
                return;
            }
            ExpressionKind::Unary(UnaryOperator::Negate | UnaryOperator::Not, operand)
            | ExpressionKind::Member { object: operand, arrow: true, .. } => {
                return self.expressions(&[operand]);
            }
            ExpressionKind::Unary(operator, _) => {
                return self
                    .refuse(span, format_args!("the unary operator `{}`", operator.spelling()));
            }
            ExpressionKind::Binary(operator, operands) => return self.binary(operator, operands),
            ExpressionKind::Assign(None, operands) => return self.assignment(operands),
            ExpressionKind::Assign(Some(operator), Operands { operator_span, .. }) => {
                return self.refuse(
                    operator_span,
                    format_args!("the operator `{}=`", operator.spelling()),
                );
            }
            ExpressionKind::Call(callee, ref arguments) => {
                match self.ast.expressions[callee].kind {
                    ExpressionKind::Name(_) => return self.expressions(arguments),
                    _ => "a call through a pointer",
                }
            }
            ExpressionKind::SizeOf(type_) if self.is_plain_struct(type_) => return,
            ExpressionKind::SizeOf(_) => "`sizeof` of anything but a struct",
            ExpressionKind::SizeOfValue(_) => "`sizeof` of an expression",
            ExpressionKind::Conditional { .. } | ExpressionKind::OrElse { .. } => {
                "the operator `?:`"
            }
            ExpressionKind::Member { .. } => "the operator `.`",
            ExpressionKind::Index(..) => "indexing with `[]`",
            ExpressionKind::Cast(..) => "a cast",
            ExpressionKind::AlignOf(_) | ExpressionKind::AlignOfValue(_) => "`_Alignof`",
            ExpressionKind::Literal(..) => "a compound literal",
            ExpressionKind::Generic(..) => "`_Generic`",
            ExpressionKind::Boolean(_) | ExpressionKind::Nullptr => "this constant",
            ExpressionKind::Statements(_) => "a statement expression",
            ExpressionKind::LabelAddress(_) => "the address of a label",
            ExpressionKind::NextArgument(..) => "`va_arg`",
            ExpressionKind::OffsetOf(..) => "`offsetof`",
            ExpressionKind::TypesCompatible(..) => "`__builtin_types_compatible_p`",
        };
        self.refuse(span, feature);
    }

    fn expressions(&mut self, ids: &[ExpressionId]) {
        with_stack(|| ids.iter().for_each(|&id| self.expression(id)));
    }

    fn binary(&mut self, operator: BinaryOperator, operands: Operands) {
        use BinaryOperator::{BitAnd, BitOr, BitXor, Comma, Remainder, ShiftLeft, ShiftRight};
        if matches!(operator, Remainder | ShiftLeft | ShiftRight | BitAnd | BitXor | BitOr | Comma)
        {
            self.refuse(
                operands.operator_span,
                format_args!("the operator `{}`", operator.spelling()),
            );
        }
        self.expressions(&[operands.left, operands.right]);
    }

    fn assignment(&mut self, Operands { left, right, .. }: Operands) {
        use ExpressionKind::{Index, Invalid, Member, Name, Unary};
        let target = &self.ast.expressions[left];
        if !matches!(
            target.kind,
            Name(_) | Member { .. } | Invalid | Index(..) | Unary(UnaryOperator::Dereference, _)
        ) {
            let message = "the left side of `=` must be a variable or a field";
            self.report(Diagnostic::error(target.span, message));
        }
        self.expressions(&[left, right]);
    }

    fn is_plain_struct(&self, type_: Typed) -> bool {
        let words = &*self.ast.specifiers[type_.specifiers].words;
        self.ast.declarators[type_.declarator].derivations.is_empty()
            && matches!(words, [Specifier { kind: SpecifierKind::Record(record), .. }]
                if !record.is_union && record.members.is_none())
    }
}
