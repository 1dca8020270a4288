//! A list for each key, all in one allocation.

use std::marker::PhantomData;
use std::ops::Index;

use index_vec::Idx;

#[derive(Clone, Debug)]
pub struct Lists<Key, Item> {
    /// The list of key `k` is `items[bounds[k]..bounds[k + 1]]`.
    bounds: Vec<u32>,
    items: Vec<Item>,
    key: PhantomData<Key>,
}

impl<Key: Idx, Item: Copy> Lists<Key, Item> {
    pub fn with_capacity(keys: usize, items: usize) -> Self {
        let mut bounds = Vec::with_capacity(keys + 1);
        bounds.push(0);
        Lists { bounds, items: Vec::with_capacity(items), key: PhantomData }
    }

    /// Adds the list of the next key.
    pub fn push(&mut self, list: impl IntoIterator<Item = Item>) {
        self.items.extend(list);
        self.bounds.push(self.items.len() as u32);
    }

    /// Groups items by their keys, which are below `keys`. Each list keeps the order of `pairs`.
    pub fn group(keys: usize, pairs: impl Iterator<Item = (Key, Item)> + Clone) -> Self {
        let mut bounds = vec![0; keys + 2];
        pairs.clone().for_each(|(key, _)| bounds[key.index() + 2] += 1);
        for key in 2..bounds.len() {
            bounds[key] += bounds[key - 1];
        }
        let total = bounds[keys + 1] as usize;
        let mut items = pairs.clone().next().map_or(Vec::new(), |(_, any)| vec![any; total]);
        // Filling a list moves its start, kept one place late, on to its end.
        pairs.for_each(|(key, item)| {
            let next = &mut bounds[key.index() + 1];
            items[*next as usize] = item;
            *next += 1;
        });
        bounds.pop();
        Lists { bounds, items, key: PhantomData }
    }

    pub fn key_count(&self) -> usize {
        self.bounds.len() - 1
    }
}

impl<Key: Idx, Item> Index<Key> for Lists<Key, Item> {
    type Output = [Item];

    #[inline]
    fn index(&self, key: Key) -> &[Item] {
        &self.items[self.bounds[key.index()] as usize..self.bounds[key.index() + 1] as usize]
    }
}
