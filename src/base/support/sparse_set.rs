//! Briggs and Torczon's sparse set: insertion, removal and clearing in constant time, and
//! iteration in time proportional to the members.

use index_vec::Idx;

pub struct SparseSet<T> {
    members: Vec<T>,
    /// Where in `members` each value is, if it is there at all.
    places: Vec<u32>,
}

impl<T: Idx> SparseSet<T> {
    /// An empty set for indices below `universe`.
    pub fn new(universe: usize) -> Self {
        SparseSet { members: Vec::with_capacity(universe.min(32)), places: vec![0; universe] }
    }

    #[inline]
    pub fn contains(&self, value: T) -> bool {
        self.members.get(self.places[value.index()] as usize) == Some(&value)
    }

    /// Tells whether the value is new.
    #[inline]
    pub fn insert(&mut self, value: T) -> bool {
        let is_new = !self.contains(value);
        if is_new {
            self.places[value.index()] = self.members.len() as u32;
            self.members.push(value);
        }
        is_new
    }

    #[inline]
    pub fn remove(&mut self, value: T) {
        if self.contains(value) {
            let place = self.places[value.index()];
            self.members.swap_remove(place as usize);
            if let Some(moved) = self.members.get(place as usize) {
                self.places[moved.index()] = place;
            }
        }
    }

    pub fn clear(&mut self) {
        self.members.clear();
    }

    pub fn members(&self) -> &[T] {
        &self.members
    }
}

impl<T: Idx> Extend<T> for SparseSet<T> {
    fn extend<Values: IntoIterator<Item = T>>(&mut self, values: Values) {
        for value in values {
            self.insert(value);
        }
    }
}
