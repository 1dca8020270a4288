//! The abstract syntax tree: the program as it was written, in any dialect.
//!
//! Nodes live in vectors, children before their parents, so a deep tree drops flat.

use index_vec::IndexVec;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::operator::{BinaryOperator, UnaryOperator};
use super::token::{Encoding, FloatingLiteral, IntegerLiteral, Keyword};
use crate::base::ir::Visibility;
use crate::base::source::{Name, Span, StringLiteral};
use crate::base::support::{index_type, roomy};
use crate::front::attributes::AttributeName;

index_type!(pub ExpressionId);
index_type!(pub StatementId);
index_type!(pub DeclarationId);
index_type!(pub SpecifiersId);
index_type!(pub DeclaratorId);
index_type!(pub ListId);

#[derive(Default)]
pub struct Ast {
    pub items: Vec<Item>,
    pub expressions: IndexVec<ExpressionId, Expression>,
    pub statements: IndexVec<StatementId, Statement>,
    pub declarations: IndexVec<DeclarationId, Declaration>,
    pub specifiers: IndexVec<SpecifiersId, Specifiers>,
    pub declarators: IndexVec<DeclaratorId, Declarator>,
    pub lists: IndexVec<ListId, InitializerList>,
    pub weak_pragmas: Vec<WeakPragma>,
    /// The names in code that was dropped after a syntax error, which may have declared them.
    pub skipped_names: FxHashSet<Name>,
    /// What the system's headers declare and nothing mentions, which is not in the tree.
    pub unmentioned_names: Vec<Name>,
    /// Where a message about the file as a whole points.
    pub end: Span,
}

#[derive(Clone, Copy)]
pub struct Identifier {
    pub name: Name,
    pub span: Span,
}

/// `#pragma weak name`, or `#pragma weak name = target`.
pub struct WeakPragma {
    pub name: Identifier,
    pub target: Option<Identifier>,
}

/// A string literal that the compiler reads itself, such as an `asm` template.
#[derive(Clone, Copy)]
pub struct Text {
    pub value: StringLiteral,
    pub span: Span,
}

/// In either syntax. Mere hints have been left out, but for `format`.
pub struct Attribute {
    pub name: AttributeName,
    pub arguments: Box<[ExpressionId]>,
    pub span: Span,
}

pub struct Item {
    pub kind: ItemKind,
    /// Its last token.
    pub end: Span,
    pub provenance: Provenance,
}

/// Who wrote an item.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Provenance {
    #[default]
    Program,
    /// One of the platform's headers.
    System,
    /// One of the compiler's own headers.
    BuiltIn,
}

pub enum ItemKind {
    Function(Function),
    Declaration(DeclarationId),
    Assembly(Text),
    /// A stray `;`.
    Empty,
}

pub struct Function {
    pub head: Typed,
    /// The `int a;` of an old-style definition, `f(a) int a; {}`.
    pub parameter_declarations: Vec<DeclarationId>,
    pub body: StatementId,
    pub closing_brace: Span,
    /// Whether part of the body was dropped after a syntax error.
    pub damaged: bool,
}

pub struct Declaration {
    pub kind: DeclarationKind,
    pub span: Span,
}

pub enum DeclarationKind {
    Names(SpecifiersId, SmallVec<[Declared; 2]>),
    StaticAssert(ExpressionId, Option<StringLiteral>),
}

/// One name of a declaration, or one member of a record.
pub struct Declared {
    pub declarator: DeclaratorId,
    pub initializer: Option<Initializer>,
    pub bit_width: Option<ExpressionId>,
}

/// Specifiers with one declarator: a type name, a parameter or the head of a function.
#[derive(Clone, Copy)]
pub struct Typed {
    pub specifiers: SpecifiersId,
    pub declarator: DeclaratorId,
}

/// The words that open a declaration, such as `static const unsigned long`.
pub struct Specifiers {
    /// There may be no type among them, or no word at all: old C then means `int`.
    pub words: SmallVec<[Specifier; 1]>,
    /// Whether a system header spelled the type, so that its `int` is the platform's.
    pub is_system: bool,
    /// What `#pragma GCC visibility` says here.
    pub visibility: Option<Visibility>,
    pub span: Span,
}

pub struct Specifier {
    pub kind: SpecifierKind,
    pub span: Span,
}

pub enum SpecifierKind {
    Keyword(Keyword),
    TypedefName(Name),
    Record(Box<RecordSpecifier>),
    Enum(Box<EnumSpecifier>),
    /// `_Alignas(type)` is read as `_Alignas(_Alignof(type))`.
    Alignas(ExpressionId),
    /// `_Atomic(type)`.
    Atomic(Typed),
    Typeof {
        operand: TypeOrValue,
        keeps_qualifiers: bool,
    },
    Attributes(Vec<Attribute>),
}

#[derive(Clone, Copy)]
pub enum TypeOrValue {
    Type(Typed),
    Value(ExpressionId),
}

pub struct RecordSpecifier {
    pub is_union: bool,
    pub tag: Option<Identifier>,
    pub members: Option<Vec<DeclarationId>>,
    /// Those after the keyword and after the closing brace.
    pub attributes: Vec<Attribute>,
    /// What `#pragma pack` says at the closing brace.
    pub packing: Option<u32>,
}

pub struct EnumSpecifier {
    pub tag: Option<Identifier>,
    pub enumerators: Option<Vec<(Identifier, Option<ExpressionId>)>>,
    /// The type after the colon in `enum e : long`.
    pub underlying: Option<SpecifiersId>,
    /// Those after the keyword and after the closing brace.
    pub attributes: Vec<Attribute>,
}

pub struct Declarator {
    pub name: Option<Identifier>,
    /// From the name outwards: in `*a[3]`, the array and then the pointer.
    pub derivations: Vec<Derivation>,
    pub parenthesized: bool,
    /// Those anywhere in it and after it.
    pub attributes: Vec<Attribute>,
    /// The name in the assembly, from `asm("name")`.
    pub label: Option<Text>,
}

pub struct Derivation {
    pub kind: DerivationKind,
    pub span: Span,
}

pub enum DerivationKind {
    Pointer {
        qualifiers: Vec<Keyword>,
    },
    Array {
        qualifiers: Vec<Keyword>,
        length: Option<ExpressionId>,
    },
    /// `[*]`: in a prototype, a variable length that is not given.
    UnspecifiedArray {
        qualifiers: Vec<Keyword>,
    },
    Function {
        parameters: Vec<Typed>,
        variadic: bool,
    },
    /// `(a, b)`: names without types.
    OldStyleFunction {
        names: Vec<Identifier>,
    },
}

#[derive(Clone, Copy)]
pub enum Initializer {
    Expression(ExpressionId),
    List(ListId),
}

pub struct InitializerList {
    pub items: Vec<ListItem>,
    pub span: Span,
}

pub struct ListItem {
    pub designators: Box<[Designator]>,
    pub value: Initializer,
}

pub enum Designator {
    Member(Identifier),
    Index(ExpressionId),
    /// `[first ... last]`.
    Range(ExpressionId, ExpressionId),
}

pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

pub enum StatementKind {
    Empty,
    Expression(ExpressionId),
    Declaration(DeclarationId),
    Block(Vec<StatementId>),
    If {
        condition: ExpressionId,
        then: StatementId,
        otherwise: Option<StatementId>,
    },
    While {
        condition: ExpressionId,
        body: StatementId,
    },
    DoWhile {
        body: StatementId,
        condition: ExpressionId,
    },
    For {
        start: StatementId,
        condition: Option<ExpressionId>,
        step: Option<ExpressionId>,
        body: StatementId,
    },
    Switch {
        value: ExpressionId,
        body: StatementId,
    },
    /// The statement's span is that of the label alone.
    Labelled(Label, StatementId),
    Goto(Identifier),
    /// `goto *address`.
    ComputedGoto(ExpressionId),
    /// `__label__ a, b;`
    LocalLabels(Box<[Identifier]>),
    Assembly(Box<Assembly>),
    /// A nested function.
    Function(Box<Function>),
    Break,
    Continue,
    Return(Option<ExpressionId>),
}

/// `asm qualifiers (template : outputs : inputs : clobbers : labels)`.
pub struct Assembly {
    /// `volatile`, `inline` and `goto`.
    pub qualifiers: Vec<Keyword>,
    pub template: Text,
    /// `None` for basic assembly, which has no colon, and in whose template `%` is not special.
    pub interface: Option<Box<AssemblyInterface>>,
}

#[derive(Default)]
pub struct AssemblyInterface {
    pub outputs: Vec<AssemblyOperand>,
    pub inputs: Vec<AssemblyOperand>,
    pub clobbers: Vec<Text>,
    pub labels: Vec<Identifier>,
}

/// `[name] "constraint" (value)`.
pub struct AssemblyOperand {
    pub name: Option<Identifier>,
    pub constraint: Text,
    pub value: ExpressionId,
}

#[derive(Clone, Copy)]
pub enum Label {
    Named(Identifier),
    Case(ExpressionId),
    /// `case first ... last`.
    CaseRange(ExpressionId, ExpressionId),
    Default,
}

pub struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
}

pub enum ExpressionKind {
    /// Stands for text whose error has been reported.
    Invalid,
    Integer(IntegerLiteral),
    Floating(FloatingLiteral),
    Character(i32),
    /// A character constant with a prefix.
    WideCharacter(i32, Encoding),
    String(StringLiteral),
    /// Its bytes are code units of 16 or 32 bits, each with its low byte first.
    WideString(StringLiteral, Encoding),
    Boolean(bool),
    Nullptr,
    Name(Name),
    Unary(UnaryOperator, ExpressionId),
    Binary(BinaryOperator, Operands),
    /// `=`, or with an operator `+=` and its kin.
    Assign(Option<BinaryOperator>, Operands),
    Conditional {
        condition: ExpressionId,
        then: ExpressionId,
        otherwise: ExpressionId,
    },
    /// `condition ?: otherwise`.
    OrElse {
        condition: ExpressionId,
        otherwise: ExpressionId,
    },
    Member {
        object: ExpressionId,
        member: Identifier,
        arrow: bool,
    },
    Index(ExpressionId, ExpressionId),
    Call(ExpressionId, Box<[ExpressionId]>),
    Cast(Typed, ExpressionId),
    SizeOfValue(ExpressionId),
    SizeOf(Typed),
    AlignOfValue(ExpressionId),
    AlignOf(Typed),
    Literal(Typed, ListId),
    Generic(ExpressionId, Box<[Association]>),
    /// The statement expression `({ ... })`, with its block.
    Statements(StatementId),
    /// `&&label`.
    LabelAddress(Identifier),
    /// `__builtin_va_arg`.
    NextArgument(ExpressionId, Typed),
    /// `__builtin_offsetof`. The first designator is a member, and none is a range.
    OffsetOf(Typed, Box<[Designator]>),
    /// `__builtin_types_compatible_p`.
    TypesCompatible(Typed, Typed),
}

/// What stands on either side of an infix operator.
#[derive(Clone, Copy)]
pub struct Operands {
    pub left: ExpressionId,
    pub operator_span: Span,
    pub right: ExpressionId,
    /// Whether the whole operation stands in parentheses, which tell warnings that it is meant.
    pub is_parenthesized: bool,
}

/// An arm of `_Generic`; `default` has no type.
pub struct Association {
    pub type_: Option<Typed>,
    pub value: ExpressionId,
}

impl Specifiers {
    pub fn has(&self, keyword: Keyword) -> bool {
        self.words.iter().any(|word| matches!(word.kind, SpecifierKind::Keyword(k) if k == keyword))
    }
}

impl Declarator {
    /// The parameters that have types, if this declares a function.
    pub fn parameters(&self) -> Option<&[Typed]> {
        match &self.derivations.first()?.kind {
            DerivationKind::Function { parameters, .. } => Some(parameters),
            DerivationKind::OldStyleFunction { .. } => Some(&[]),
            _ => None,
        }
    }
}

impl Ast {
    pub fn new() -> Ast {
        Ast {
            items: roomy(),
            expressions: roomy(),
            statements: roomy(),
            declarations: roomy(),
            specifiers: roomy(),
            declarators: roomy(),
            ..Ast::default()
        }
    }

    pub fn initializer_span(&self, initializer: Initializer) -> Span {
        match initializer {
            Initializer::Expression(expression) => self.expressions[expression].span,
            Initializer::List(list) => self.lists[list].span,
        }
    }
}
