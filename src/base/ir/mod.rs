//! The vocabulary that the selection tree, RTL and the back end share: types, constants,
//! operators, accesses to memory, calls and symbols. It names no machine's registers.

mod address;
mod call;
mod floating;
mod helper;
mod intrinsic;
mod memory;
mod operation;
mod operator;
mod reachable;
mod signature;
mod storage;
mod symbols;
mod types;
mod vector;
mod vector_meaning;

pub use address::{Address, Base, Index, Scale};
pub use call::{Call, Callee};
pub use floating::{FloatCondition, FloatOperation, FloatOperator, FloatUnary};
pub use helper::{Helper, Helpers};
pub use intrinsic::{Assembly, AssemblyOperand, Effect, Extended, Intrinsic};
pub use memory::{Access, AliasClass, Format, Load, Member, Scalar, Store};
pub use operation::{Operation, Overflow, Test};
pub use operator::{BinaryOperator, Condition, Extension, Signedness, UnaryOperator};
pub use reachable::{Dropping, FunctionBody, reachable_symbols};
pub use signature::{Parameter, Signature};
pub use storage::{Buffer, Slot, SlotInfo, VariableInfo};
pub use symbols::{
    Datum, FunctionTraits, Inlining, Linkage, Object, Piece, Placement, Symbol, SymbolEntry,
    SymbolKind, Symbols, Visibility,
};
pub use types::{Precision, Size, ValueType, Width};
pub use vector::{
    Lane, Permutation, VECTOR_BYTES, VectorBits, VectorOperation, VectorOperator, VectorShift,
    VectorUnary,
};
