//! Ground floor: the functions and static objects of one file, as the linker sees them.

use index_vec::IndexVec;

use crate::support::index_type;

index_type! {
    /// A function, a static object or a string literal.
    pub Symbol
}

pub type Symbols = IndexVec<Symbol, SymbolEntry>;

#[derive(Clone, Debug)]
pub struct SymbolEntry {
    /// The name in the assembly, which no other definition in the file has: `main`, `count.2`
    /// for a static local, `.Lstring.5` for a literal.
    pub label: Box<str>,
    pub linkage: Linkage,
    pub kind: SymbolKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Linkage {
    /// Defined here, and invisible to other files.
    Local,
    /// Defined here, and visible to other files.
    Exported,
    /// Defined elsewhere.
    Imported,
}

#[derive(Clone, Debug)]
pub enum SymbolKind {
    Function { never_returns: bool },
    Object(Object),
}

#[derive(Clone, Debug, Default)]
pub struct Object {
    /// Zero for an imported object of incomplete type.
    pub size: u32,
    pub alignment: u32,
    pub read_only: bool,
    /// The initial value, in rising order of offset and without overlap. The rest is zero.
    pub pieces: Vec<Piece>,
}

#[derive(Clone, Debug)]
pub struct Piece {
    pub offset: u32,
    pub datum: Datum,
}

#[derive(Clone, Debug)]
pub enum Datum {
    /// The low `size` bytes of `value`.
    Integer {
        size: u8,
        value: i64,
    },
    Bytes(Box<[u8]>),
    Address {
        symbol: Symbol,
        offset: i64,
    },
}

impl Datum {
    pub fn size(&self) -> u32 {
        match self {
            Datum::Integer { size, .. } => u32::from(*size),
            Datum::Bytes(bytes) => bytes.len() as u32,
            Datum::Address { .. } => 8,
        }
    }
}

impl SymbolEntry {
    pub fn object(&self) -> Option<&Object> {
        match &self.kind {
            SymbolKind::Object(object) => Some(object),
            SymbolKind::Function { .. } => None,
        }
    }

    pub fn never_returns(&self) -> bool {
        matches!(self.kind, SymbolKind::Function { never_returns: true })
    }
}
