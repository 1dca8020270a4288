//! The typed tree: a program with its names resolved and every conversion spelled out.
//!
//! Nothing here depends on the dialect. Operands are evaluated in the order in which they are
//! listed. Nodes live in vectors that belong to their function, so a deep tree drops flat.

use index_vec::IndexVec;

use super::types::{Field, Type, Types};
use crate::source::{Name, Span};
use crate::support::index_type;
use crate::symbols::{Symbol, Symbols};

index_type!(pub ExpressionId);
index_type!(pub PlaceId);
index_type!(pub StatementId);
index_type! {
    /// A parameter, an automatic variable or the object of a compound literal.
    pub Local
}
index_type! {
    /// A named label, a `case` or a `default`.
    pub Label
}

pub struct Program {
    pub types: Types,
    pub symbols: Symbols,
    pub functions: Vec<Function>,
    pub helpers: Helpers,
}

/// The C library's functions that copy and clear large objects.
#[derive(Clone, Copy)]
pub struct Helpers {
    pub memmove: Symbol,
    pub memset: Symbol,
}

pub struct Function {
    pub symbol: Symbol,
    /// The function's name in its definition.
    pub span: Span,
    pub closing_brace: Span,
    pub declared_inline: bool,
    pub result: Type,
    pub parameters: Vec<Local>,
    pub body: StatementId,
    pub label_count: usize,
    pub locals: IndexVec<Local, Variable>,
    pub statements: IndexVec<StatementId, Statement>,
    pub expressions: IndexVec<ExpressionId, Expression>,
    pub places: IndexVec<PlaceId, Place>,
}

pub struct Variable {
    pub name: Option<Name>,
    pub type_: Type,
    /// That of its type, or up to 16 for `_Alignas` and for an array of 16 bytes or more.
    pub alignment: u32,
    pub span: Span,
    /// Whether it is the operand of an [`ExpressionKind::AddressOf`].
    pub address_taken: bool,
}

pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

/// A condition is an expression of any scalar type, and holds unless it is zero.
pub enum StatementKind {
    Evaluate(ExpressionId),
    Initialize(Box<Initializer>),
    Block(Box<[StatementId]>),
    If {
        condition: ExpressionId,
        then: StatementId,
        otherwise: Option<StatementId>,
    },
    /// `while` and `for`. A `continue` goes on with the step.
    While {
        condition: Option<ExpressionId>,
        body: StatementId,
        step: Option<ExpressionId>,
    },
    DoWhile {
        body: StatementId,
        condition: ExpressionId,
    },
    Switch(Box<Switch>),
    Labelled(Label, StatementId),
    Goto(Label),
    Break,
    Continue,
    /// Without a value, a function that has a result returns zero.
    Return(Option<ExpressionId>),
}

pub struct Switch {
    /// Promoted already; the cases are distinct values of its type.
    pub value: ExpressionId,
    pub cases: Vec<(i64, Label)>,
    pub default: Option<Label>,
    pub body: StatementId,
}

/// Gives a local its first value: each part in turn, and zero wherever no part reaches.
pub struct Initializer {
    pub local: Local,
    pub parts: Vec<InitializerPart>,
}

/// Stores as many bytes as the value's type has. The value is a scalar, a record, or an array
/// read from a string literal. A later part may overwrite some of an earlier one.
pub struct InitializerPart {
    pub offset: u32,
    pub value: ExpressionId,
}

pub struct Expression {
    pub kind: ExpressionKind,
    pub type_: Type,
    pub span: Span,
}

pub enum ExpressionKind {
    /// A value of the node's type, extended to 64 bits as that type's signedness says.
    Integer(i64),
    Read(PlaceId),
    /// `&place`, and the decay of an array or a function.
    AddressOf(PlaceId),
    /// Converts a scalar to the node's scalar type, or anything to `void`.
    Convert(ExpressionId),
    Negate(ExpressionId),
    Complement(ExpressionId),
    Not(ExpressionId),
    /// Arithmetic in the node's type, which has 4 or 8 bytes. Both operands have that size,
    /// but for a shift's count. An offset that is added to a pointer is in bytes already.
    Binary(BinaryOperator, ExpressionId, ExpressionId),
    /// Compares two pointers, or two integers of one promoted type.
    Compare(Comparison, ExpressionId, ExpressionId),
    And(ExpressionId, ExpressionId),
    Or(ExpressionId, ExpressionId),
    Conditional {
        condition: ExpressionId,
        then: ExpressionId,
        otherwise: ExpressionId,
    },
    Comma(ExpressionId, ExpressionId),
    /// The value has the place's type, which is a scalar or a record.
    Assign(PlaceId, ExpressionId),
    Update(Box<Update>),
    Call(Box<Call>),
}

/// `place op= operand`, `++place` and `place++`. Finds the place, evaluates the operand, and only
/// then reads the place, converts it to `computed_in`, operates, converts back and stores.
pub struct Update {
    pub place: PlaceId,
    pub operator: BinaryOperator,
    /// As the right operand of an [`ExpressionKind::Binary`] of type `computed_in`.
    pub operand: ExpressionId,
    pub computed_in: Type,
    pub yields_old_value: bool,
}

/// The node's type is the result's type as the callee returns it.
pub struct Call {
    /// A pointer to a function.
    pub callee: ExpressionId,
    /// Scalars, converted to the parameters' types or promoted.
    pub arguments: Box<[ExpressionId]>,
    /// Whether the callee is variadic, or may be because it has no prototype.
    pub variadic: bool,
}

/// Something that has an address, or could have one.
pub struct Place {
    pub kind: PlaceKind,
    /// With the qualifiers that it inherits from the records around it.
    pub type_: Type,
    pub span: Span,
}

pub enum PlaceKind {
    Local(Local),
    Static(Symbol),
    /// `*pointer`; `a[i]` is `*(a + i)`.
    Dereference(ExpressionId),
    /// A direct member of a record; `p->f` is `(*p).f`.
    Member(PlaceId, Field),
    /// A compound literal inside a function, initialized each time that it is evaluated.
    Literal(Box<Initializer>),
    /// Wherever a value of record type lies, as in `(a = b).f`.
    Temporary(ExpressionId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOperator {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// Divides a difference of pointers by the constant size of an element: nothing remains.
    DivideExactly,
    Remainder,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}
