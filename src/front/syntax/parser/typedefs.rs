//! Which names are types at the point that the parser has reached.

use crate::base::source::Name;

#[derive(Default)]
pub struct Typedefs {
    /// `None` for a name that has never been a type.
    is_type: Vec<Option<bool>>,
    /// Each name whose kind was flipped in a scope that may yet end, and the token that did it.
    flipped: Vec<(u32, Name)>,
}

impl Typedefs {
    pub fn is_type(&self, name: Name) -> bool {
        self.is_type.get(name.index()) == Some(&Some(true))
    }

    pub fn was_ever_type(&self, name: Name) -> bool {
        matches!(self.is_type.get(name.index()), Some(Some(_)))
    }

    pub fn declare(&mut self, at: u32, name: Name, is_type: bool) {
        if self.is_type(name) != is_type {
            self.is_type.resize(self.is_type.len().max(name.index() + 1), None);
            self.is_type[name.index()] = Some(is_type);
            self.flipped.push((at, name));
        }
    }

    /// Ends the scope that began at the token `start`.
    pub fn end_scope(&mut self, start: u32) {
        while let Some((_, name)) = self.flipped.pop_if(|&mut (at, _)| at >= start) {
            self.is_type[name.index()] = Some(!self.is_type(name));
        }
    }

    /// Keeps what is declared now for the rest of the file.
    pub fn commit(&mut self) {
        self.flipped.clear();
    }

    pub fn names(&self) -> impl Iterator<Item = Name> {
        (0..self.is_type.len()).map(Name::new).filter(|&name| self.is_type(name))
    }
}
