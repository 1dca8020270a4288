//! The functions and static objects of the file, with what the checker knows of each.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::ir::{
    Datum, FunctionTraits, Linkage, Object, Piece, Placement, Symbol, SymbolEntry, SymbolKind,
    Symbols,
};
use crate::base::source::{Name, Span};
use crate::front::attributes::Format;
use crate::front::syntax::ast::Provenance;
use crate::front::typing::tree::Function;
use crate::front::typing::types::{Enumeration, Type, Types};

#[derive(Default)]
pub struct Globals {
    pub symbols: Symbols,
    pub entities: IndexVec<Symbol, Entity>,
    /// The entities with linkage, whether or not they are in scope.
    pub linked: FxHashMap<Name, Symbol>,
    /// The functions that the file defines, earlier or later.
    pub defined_functions: FxHashSet<Name>,
    /// Each function of the C library for which one on `long` is called instead, with that one.
    pub long_twins: Vec<(&'static str, &'static str)>,
    /// Equal strings share one array.
    pub strings: FxHashMap<Box<[u8]>, Symbol>,
    /// Functions, each with a stand-in for it that has other widths of `int`.
    pub adapters: Vec<(Symbol, Symbol)>,
    /// For a function that has a name of the library's, the symbol that says it is the program's own.
    pub markers: FxHashMap<Symbol, Symbol>,
    /// `__minicc_wide_format`, once it is declared.
    pub format_widener: Option<Symbol>,
    /// The enumerations that are `int` here, and unsigned on the platform.
    pub unsigned_enumerations: FxHashSet<Enumeration>,
    /// The symbols that are other names for some label.
    pub aliases: Vec<Alias>,
    /// The nested functions within the outermost one that is being checked.
    pub nested: Vec<Nested>,
    /// The functions that are being checked, the innermost last.
    pub open_functions: Vec<Symbol>,
}

pub struct Alias {
    pub symbol: Symbol,
    pub target: Box<str>,
    pub span: Span,
}

/// A nested function before it has its static link.
pub struct Nested {
    pub function: Function,
    pub parent: Symbol,
    /// This many of its first locals stand for those of its parent.
    pub inherited: usize,
}

pub struct Entity {
    pub name: Option<Name>,
    pub type_: Type,
    /// Its definition, or else its first declaration.
    pub span: Span,
    pub reach: Reach,
    pub state: State,
    pub is_used: bool,
    /// Who wrote the declaration at `span`.
    pub provenance: Provenance,
    pub inline: InlineWords,
    /// Whether `asm("name")` or `weakref` chose its label, which another symbol may then have too.
    pub has_chosen_label: bool,
    /// Whether an attribute or a pragma chose its visibility.
    pub has_chosen_visibility: bool,
    /// What the attribute `common` or `nocommon` says.
    pub is_common: Option<bool>,
    /// Whether a function is seen never to return, which matters only to warnings.
    pub is_endless: bool,
    /// What the attribute `format` says.
    pub format: Option<Format>,
}

/// What a function's declarations at file scope have said of `inline`.
#[derive(Clone, Copy, Default)]
pub struct InlineWords {
    /// One said `inline` without `extern`.
    pub plain: bool,
    pub with_extern: bool,
    /// One did not say it.
    pub absent: bool,
    /// One had the attribute `gnu_inline`.
    pub is_gnu: bool,
}

impl InlineWords {
    pub fn is_inline(self) -> bool {
        self.plain || self.with_extern
    }

    /// Whether a definition only serves this file's calls, while another file has the real one.
    pub fn is_inline_definition(self) -> bool {
        match self.is_gnu {
            true => self.with_extern && !self.plain,
            false => self.plain && !self.with_extern && !self.absent,
        }
    }
}

/// C's linkage: how far the name refers to this same entity.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Block,
    File,
    Program,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum State {
    Predeclared,
    Declared,
    /// An object that is zero unless a later declaration initializes it.
    Tentative,
    Defined,
}

impl Entity {
    pub fn new(name: Option<Name>, type_: Type, span: Span, reach: Reach, state: State) -> Entity {
        Entity {
            name,
            type_,
            span,
            reach,
            state,
            is_used: false,
            provenance: Provenance::Program,
            inline: InlineWords::default(),
            has_chosen_label: false,
            has_chosen_visibility: false,
            is_common: None,
            is_endless: false,
            format: None,
        }
    }

    /// Where the file declares it, if it does.
    pub fn written_at(&self) -> Option<Span> {
        (self.state != State::Predeclared).then_some(self.span)
    }
}

impl Globals {
    /// The symbol's linkage and size are settled once the whole file has been seen.
    pub fn add(&mut self, label: impl Into<Box<str>>, entity: Entity, types: &Types) -> Symbol {
        let kind = match types.signature(entity.type_) {
            Some(_) => SymbolKind::Function(FunctionTraits::default()),
            None => SymbolKind::Object(Object::default()),
        };
        self.entities.push(entity);
        self.symbols.push(SymbolEntry {
            label: label.into(),
            linkage: Linkage::Local,
            placement: Placement::default(),
            kind,
        })
    }

    /// Adds a definition under a label that starts with `stem` and is like no other.
    pub fn add_numbered(&mut self, stem: &str, entity: Entity, types: &Types) -> Symbol {
        self.add(format!("{stem}.{}", self.symbols.len()), entity, types)
    }

    /// Adds an object without a name.
    pub fn add_literal(
        &mut self,
        stem: &str,
        type_: Type,
        pieces: Vec<Piece>,
        types: &Types,
    ) -> Symbol {
        let entity = Entity::new(None, type_, Span::default(), Reach::Block, State::Defined);
        let symbol = self.add_numbered(stem, entity, types);
        self.object(symbol).pieces = pieces;
        symbol
    }

    /// A read-only array of these characters and a zero.
    pub fn string(&mut self, text: &[u8], types: &mut Types) -> Symbol {
        if let Some(&symbol) = self.strings.get(text) {
            return symbol;
        }
        let bytes: Box<[u8]> = [text, &[0]].concat().into();
        let type_ = types.array_of(Type::CHAR, Some(bytes.len() as u32));
        let pieces = vec![Piece { offset: 0, datum: Datum::Bytes(bytes) }];
        let symbol = self.add_literal(".Lstring", type_, pieces, types);
        self.object(symbol).read_only = true;
        self.strings.insert(text.into(), symbol);
        symbol
    }

    pub fn traits(&mut self, symbol: Symbol) -> Option<&mut FunctionTraits> {
        match &mut self.symbols[symbol].kind {
            SymbolKind::Function(traits) => Some(traits),
            SymbolKind::Object(_) => None,
        }
    }

    pub fn object(&mut self, symbol: Symbol) -> &mut Object {
        match &mut self.symbols[symbol].kind {
            SymbolKind::Object(object) => object,
            SymbolKind::Function { .. } => unreachable!("the symbol was declared as an object"),
        }
    }
}
