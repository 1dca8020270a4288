//! Interned identifiers and string literals.

use std::hash::Hasher;
use std::ops::Range;

use hashbrown::HashTable;
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHasher};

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
    /// All the spellings, end to end.
    text: String,
    ranges: IndexVec<Name, Range<u32>>,
    /// Each name with its hash, which saves reading the text when the table grows.
    by_spelling: HashTable<(Name, u32)>,
    strings: IndexVec<StringLiteral, Box<[u8]>>,
    by_value: FxHashMap<Box<[u8]>, StringLiteral>,
}

impl Names {
    pub fn intern(&mut self, spelling: &str) -> Name {
        self.intern_utf8(spelling.as_bytes())
    }

    /// Takes bytes, so that the lexer need not check the encoding of a name that it has seen.
    pub fn intern_utf8(&mut self, spelling: &[u8]) -> Name {
        let mut hasher = FxHasher::default();
        hasher.write(spelling);
        let hash = hasher.finish() as u32;
        // The table reads both ends of a hash.
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let is_same =
            |&(name, _): &(Name, u32)| self.text.as_bytes()[self.range(name)] == *spelling;
        if let Some(&(name, _)) = self.by_spelling.find(spread(hash), is_same) {
            return name;
        }
        let start = self.text.len() as u32;
        self.text += str::from_utf8(spelling).expect("the scanner takes only letters for a name");
        let name = self.ranges.push(start..self.text.len() as u32);
        self.by_spelling.insert_unique(spread(hash), (name, hash), |&(_, hash)| spread(hash));
        name
    }

    #[inline]
    pub fn spelling(&self, name: Name) -> &str {
        &self.text[self.range(name)]
    }

    #[inline]
    fn range(&self, name: Name) -> Range<usize> {
        self.ranges[name].start as usize..self.ranges[name].end as usize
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
