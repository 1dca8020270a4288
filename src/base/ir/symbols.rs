//! The functions and static objects of one file, as the linker sees them.

use index_vec::IndexVec;

use crate::base::support::index_type;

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
    pub placement: Placement,
    pub kind: SymbolKind,
}

/// What the program asks of the linker for a symbol.
#[derive(Clone, Debug, Default)]
pub struct Placement {
    pub visibility: Visibility,
    /// Another file's definition wins over this one, and an imported one may be missing: null.
    pub is_weak: bool,
    /// Something that the compiler cannot see may use the symbol, so it stays as it is.
    pub is_retained: bool,
    pub section: Option<Box<str>>,
    /// The symbol has no definition of its own, and is another name for this one.
    pub alias_of: Option<Symbol>,
}

/// Who sees an exported symbol from outside its shared library, in ELF's terms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Visibility {
    #[default]
    Default,
    Protected,
    Hidden,
    Internal,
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
    Function(FunctionTraits),
    Object(Object),
}

/// What a function's declarations say of it.
#[derive(Clone, Copy, Debug, Default)]
pub struct FunctionTraits {
    pub never_returns: bool,
    /// As `setjmp` and `vfork` do.
    pub returns_twice: bool,
    pub inlining: Inlining,
    pub is_cold: bool,
    /// The attribute `stack_protect`, or `no_stack_protector`.
    pub wants_stack_guard: Option<bool>,
    /// The least alignment of its code, or zero.
    pub alignment: u32,
    /// The priority with which it runs before `main`, and after it. Lower numbers start first.
    pub constructor: Option<u16>,
    pub destructor: Option<u16>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Inlining {
    Never,
    #[default]
    Allowed,
    Always,
}

impl FunctionTraits {
    /// The priority of a constructor or destructor that names none.
    pub const LAST: u16 = u16::MAX;
}

#[derive(Clone, Debug, Default)]
pub struct Object {
    /// Zero for an imported object of incomplete type.
    pub size: u32,
    pub alignment: u32,
    pub read_only: bool,
    /// Each thread has its own.
    pub is_thread_local: bool,
    /// Several files may define it without a value, and the linker makes them one.
    pub is_common: bool,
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
    /// The low `size` bytes of `value`, which may also be the bits of a floating number.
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
            SymbolKind::Function(_) => None,
        }
    }

    pub fn function(&self) -> Option<&FunctionTraits> {
        match &self.kind {
            SymbolKind::Function(traits) => Some(traits),
            SymbolKind::Object(_) => None,
        }
    }

    pub fn inlining(&self) -> Inlining {
        self.function().map_or(Inlining::Never, |traits| traits.inlining)
    }

    pub fn never_returns(&self) -> bool {
        self.function().is_some_and(|traits| traits.never_returns)
    }

    /// Whether the symbol is used by something other than this file's code and data.
    pub fn has_unseen_uses(&self) -> bool {
        let runs_by_itself =
            |traits: &FunctionTraits| traits.constructor.or(traits.destructor).is_some();
        self.linkage != Linkage::Imported
            && (self.placement.is_retained || self.function().is_some_and(runs_by_itself))
    }

    /// Whether the symbol may turn out to be defined by another file, at link time or later.
    pub fn is_replaceable(&self, in_shared_library: bool) -> bool {
        let Placement { visibility, is_weak, .. } = self.placement;
        match self.linkage {
            Linkage::Local => false,
            Linkage::Exported => {
                is_weak || (in_shared_library && visibility == Visibility::Default)
            }
            Linkage::Imported => true,
        }
    }
}
