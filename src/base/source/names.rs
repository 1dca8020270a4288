//! Interned identifiers and string literals.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::base::support::index_type;

index_type! {
    /// An identifier; equal spellings give equal names.
    pub Name
}
index_type! {
    /// The value of a string literal; equal bytes give equal indices.
    pub StringLiteral
}

#[derive(Default)]
pub struct Names {
    spellings: IndexVec<Name, Box<str>>,
    /// Keyed by bytes, so that the lexer need not check the encoding of a name it has seen.
    by_spelling: FxHashMap<Box<[u8]>, Name>,
    strings: IndexVec<StringLiteral, Box<[u8]>>,
    by_value: FxHashMap<Box<[u8]>, StringLiteral>,
}

impl Names {
    pub fn intern(&mut self, spelling: &str) -> Name {
        self.intern_utf8(spelling.as_bytes())
    }

    pub fn intern_utf8(&mut self, spelling: &[u8]) -> Name {
        if let Some(&name) = self.by_spelling.get(spelling) {
            return name;
        }
        let name = self.spellings.push(String::from_utf8_lossy(spelling).into());
        self.by_spelling.insert(spelling.into(), name);
        name
    }

    pub fn spelling(&self, name: Name) -> &str {
        &self.spellings[name]
    }

    pub fn intern_string(&mut self, value: &[u8]) -> StringLiteral {
        if let Some(&literal) = self.by_value.get(value) {
            return literal;
        }
        let literal = self.strings.push(value.into());
        self.by_value.insert(value.into(), literal);
        literal
    }

    /// The bytes of a literal, escapes decoded, without the terminating zero.
    pub fn string(&self, literal: StringLiteral) -> &[u8] {
        &self.strings[literal]
    }
}
