//! Interned identifiers.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::support::index_type;

index_type! {
    /// An identifier; equal spellings give equal names.
    pub Name
}

#[derive(Default)]
pub struct Names {
    spellings: IndexVec<Name, Box<str>>,
    by_spelling: FxHashMap<Box<str>, Name>,
}

impl Names {
    pub fn intern(&mut self, spelling: &str) -> Name {
        if let Some(&name) = self.by_spelling.get(spelling) {
            return name;
        }
        let name = self.spellings.push(spelling.into());
        self.by_spelling.insert(spelling.into(), name);
        name
    }

    pub fn spelling(&self, name: Name) -> &str {
        &self.spellings[name]
    }
}
