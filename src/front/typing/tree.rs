//! The typed tree: a program with its names resolved and every conversion spelled out.
//!
//! Nothing here depends on the dialect. Operands are evaluated in the order in which they are
//! listed. Nodes live in vectors that belong to their function, so a deep tree drops flat.

use std::ops::Range;

use index_vec::IndexVec;

use super::debug_info::DebugInfo;
pub use super::types::Local;
use super::types::{Bits, Field, Type, Types};
use crate::base::ir::{
    FloatUnary, FunctionBody, Helpers, Intrinsic, Symbol, Symbols, UnaryOperator, VectorOperation,
};
use crate::base::source::{Name, Span};
use crate::base::support::index_type;

index_type!(pub ExpressionId);
index_type!(pub PlaceId);
index_type!(pub StatementId);
index_type! {
    /// A named label, a `case` or a `default`.
    pub Label
}

pub struct Program {
    pub types: Types,
    pub symbols: Symbols,
    pub functions: Vec<Function>,
    pub helpers: Helpers,
    /// The `asm` declarations outside functions.
    pub assembly: Vec<String>,
    /// Only under `-g`.
    pub debug_info: Option<DebugInfo>,
}

pub struct Function {
    pub symbol: Symbol,
    /// The function's name in its definition.
    pub span: Span,
    pub closing_brace: Span,
    pub declared_inline: bool,
    pub result: Type,
    pub parameters: Vec<Local>,
    pub is_variadic: bool,
    pub body: StatementId,
    pub label_count: usize,
    /// The labels whose addresses are taken. The "address" of each is its place here, from one.
    pub computed_targets: Vec<Label>,
    pub locals: IndexVec<Local, Variable>,
    pub statements: IndexVec<StatementId, Statement>,
    pub expressions: IndexVec<ExpressionId, Expression>,
    pub places: IndexVec<PlaceId, Place>,
}

impl FunctionBody for Function {
    fn symbol(&self) -> Symbol {
        self.symbol
    }

    fn is_declared_inline(&self) -> bool {
        self.declared_inline
    }

    fn for_each_symbol(&self, mut visit: impl FnMut(Symbol)) {
        for place in &self.places {
            if let PlaceKind::Static(symbol) = place.kind {
                visit(symbol);
            }
        }
    }
}

#[derive(Clone)]
pub struct Variable {
    pub name: Option<Name>,
    pub type_: Type,
    /// That of its type, or more for `_Alignas` and for an array of 16 bytes or more.
    pub alignment: u32,
    pub span: Span,
    /// Whether it is the operand of an [`ExpressionKind::AddressOf`], or a compound literal.
    pub address_taken: bool,
    /// The numbers of the block that declares it and of the blocks within that one. Two variables
    /// whose ranges do not meet never exist together.
    pub blocks: Range<u32>,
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
    /// Goes to one of the function's `computed_targets`.
    ComputedGoto(ExpressionId),
    /// The program promises never to get here.
    Unreachable,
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
    /// Only these bits are stored, for a bit-field.
    pub bits: Option<Bits>,
    pub value: ExpressionId,
}

pub struct Expression {
    pub kind: ExpressionKind,
    pub type_: Type,
    pub span: Span,
}

pub enum ExpressionKind {
    /// A value of the node's type, an integer or pointer of at most 64 bits, extended to 64 as
    /// that type's signedness says.
    Integer(i64),
    /// The bits of a value of the node's type, which is a real floating type or has 128 bits.
    Bits(Box<u128>),
    /// The complex number with these real and imaginary parts.
    Complex(ExpressionId, ExpressionId),
    /// The vector with these elements.
    Lanes(Box<[ExpressionId]>),
    /// One instruction of the machine, on vectors of 16 bytes whatever their elements.
    Packed(Box<VectorOperation<ExpressionId>>),
    /// Reading a bit-field gives its value in the node's type, which is the place's.
    Read(PlaceId),
    /// `&place`, and the decay of an array or a function.
    AddressOf(PlaceId),
    /// Converts a scalar to the node's scalar type, or anything to `void`.
    Convert(ExpressionId),
    Negate(ExpressionId),
    /// Of a complex number, the conjugate.
    Complement(ExpressionId),
    Not(ExpressionId),
    /// Yields the integer, which the program expects to be zero unless this is true.
    Expect(ExpressionId, bool),
    /// An operator on a 32- or 64-bit integer of the node's type.
    Unary(UnaryOperator, ExpressionId),
    /// An operator on a `float` or `double` of the node's type.
    FloatUnary(FloatUnary, ExpressionId),
    /// Takes the bits of a 32- or 64-bit integer as a floating number of that size, or the reverse.
    /// Also takes one vector as another of its size, if both or neither fit a register.
    Reinterpret(ExpressionId),
    /// Arithmetic in the node's type, which is promoted. Both operands have its size, but for a
    /// shift's count, and one operand of complex arithmetic may have the type of the parts.
    /// An offset that is added to a pointer is in bytes already.
    Binary(BinaryOperator, ExpressionId, ExpressionId),
    /// Compares two pointers, or two numbers of one promoted type.
    Compare(Comparison, ExpressionId, ExpressionId),
    And(ExpressionId, ExpressionId),
    Or(ExpressionId, ExpressionId),
    Conditional {
        condition: ExpressionId,
        then: ExpressionId,
        otherwise: ExpressionId,
    },
    Comma(ExpressionId, ExpressionId),
    /// The value has the place's type, which is a scalar or a record. Yields what the place then
    /// holds, which for a bit-field may be less.
    Assign(PlaceId, ExpressionId),
    Update(Box<Update>),
    Call(Box<Call>),
    Intrinsic(Box<IntrinsicCall>),
    /// `va_arg`: takes an argument of the node's type from the `va_list` at this address.
    NextArgument(ExpressionId),
    /// Runs the statement, which may jump out of the expression, and then yields the value.
    After(StatementId, Option<ExpressionId>),
}

/// The arguments are integers, pointers, `float`s and `double`s, as wide as the intrinsic's
/// signature says; narrower integers count as 32 bits.
pub struct IntrinsicCall {
    pub intrinsic: Intrinsic,
    pub arguments: Box<[ExpressionId]>,
    /// These get the results, if any are given. Else the node yields the only result, if there is
    /// one, cut to the node's type.
    pub receivers: Box<[Local]>,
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
    /// Scalars and records, converted to the parameters' types or promoted.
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
    /// The real part of a complex number, which is number 0, or the imaginary part; or a lane of
    /// a vector. A local with a lane that is written counts as having its address taken.
    Part(PlaceId, u32),
    /// A compound literal inside a function, initialized each time that it is evaluated.
    Literal(Box<Initializer>),
    /// Wherever a value of record, complex or vector type lies, as in `(a = b).f`.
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
    /// Of real floating numbers: either is a NaN.
    Unordered,
}
