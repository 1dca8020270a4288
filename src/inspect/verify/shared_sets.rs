//! Sets of integers that share their structure, as Okasaki and Gill's Patricia trees.
//!
//! A dataflow fact is kept for every block, and neighbouring facts are nearly alike. Shared, they
//! cost what they differ by, rather than the number of blocks times the number of live values.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use crate::base::support::index_type;

index_type! {
    /// The root of a tree.
    pub Set
}

pub const EMPTY: Set = Set::from_raw_unchecked(0);

/// The members are below 2^63.
pub struct SharedSets {
    nodes: IndexVec<Set, Node>,
    /// The nodes from here on belong to the set being edited alone, and so change in place.
    first_private: Set,
    unions: FxHashMap<[Set; 2], Set>,
}

#[derive(Clone, Copy)]
struct Node {
    span: Span,
    /// Both are empty in a leaf, and neither is in any other node.
    halves: [Set; 2],
}

/// An aligned range of integers: their common leading bits, then a one, then zeros.
#[derive(Clone, Copy, PartialEq)]
struct Span(u64);

impl Span {
    fn of(member: u64) -> Span {
        Span(member << 1 | 1)
    }

    fn marker(self) -> u64 {
        1 << self.0.trailing_zeros()
    }

    fn covers(self, other: Span) -> bool {
        self.0.abs_diff(other.0) < self.marker()
    }

    /// Which half holds a smaller span.
    fn half(self, inner: Span) -> usize {
        usize::from(inner.0 > self.0)
    }

    /// The least span that covers two disjoint ones.
    fn around(self, other: Span) -> Span {
        let marker = 1u64 << ((self.0 ^ other.0).ilog2());
        Span(self.0 & marker.wrapping_neg() | marker)
    }
}

impl SharedSets {
    pub fn new() -> SharedSets {
        let nodes = index_vec![Node { span: Span::of(0), halves: [EMPTY; 2] }];
        SharedSets { first_private: nodes.next_idx(), nodes, unions: FxHashMap::default() }
    }

    /// Keeps every set made so far as it is. Of the sets that `insert` and `remove` give from
    /// here on, each replaces the one before.
    pub fn freeze(&mut self) {
        self.first_private = self.nodes.next_idx();
    }

    pub fn insert(&mut self, set: Set, member: u64) -> Set {
        let (wanted, Node { span, mut halves }) = (Span::of(member), self.nodes[set]);
        if set == EMPTY || !span.covers(wanted) {
            let leaf = self.nodes.push(Node { span: wanted, halves: [EMPTY; 2] });
            return if set == EMPTY { leaf } else { self.join(set, leaf) };
        }
        if span != wanted {
            halves[span.half(wanted)] = self.insert(halves[span.half(wanted)], member);
        }
        self.with_halves(set, halves)
    }

    pub fn remove(&mut self, set: Set, member: u64) -> Set {
        let (unwanted, Node { span, mut halves }) = (Span::of(member), self.nodes[set]);
        if set == EMPTY || !span.covers(unwanted) {
            return set;
        }
        let half = span.half(unwanted);
        halves[half] = self.remove(halves[half], member);
        if halves[half] == EMPTY { halves[1 - half] } else { self.with_halves(set, halves) }
    }

    /// The least member that agrees with `sample` in all but its `free_bits` lowest bits.
    pub fn first_like(&self, mut set: Set, sample: u64, free_bits: u32) -> Option<u64> {
        let range = Span((sample >> free_bits << 1 | 1) << free_bits);
        while set != EMPTY {
            let Node { span, halves } = self.nodes[set];
            set = match range.covers(span) {
                true if span.marker() == 1 => return Some(span.0 >> 1),
                true => halves[0],
                false if span.covers(range) => halves[span.half(range)],
                false => EMPTY,
            };
        }
        None
    }

    pub fn first(&self, set: Set) -> Option<u64> {
        self.first_like(set, 0, 63)
    }

    /// Adds `arriving` to `known`, and tells whether that added a member.
    pub fn merge(&mut self, known: &mut Set, arriving: Set) -> bool {
        self.freeze();
        let union = self.union(*known, arriving);
        std::mem::replace(known, union) != union
    }

    /// Gives `first` itself if it holds all of `second`.
    fn union(&mut self, first: Set, second: Set) -> Set {
        if first == second || second == EMPTY {
            return first;
        }
        if first == EMPTY {
            return second;
        }
        // The second time round a loop, block after block asks for the same unions of subtrees.
        if let Some(&known) = self.unions.get(&[first, second]) {
            return known;
        }
        let union = self.unite_roots(first, second);
        self.unions.insert([first, second], union);
        union
    }

    fn unite_roots(&mut self, first: Set, second: Set) -> Set {
        let (ours, theirs) = (self.nodes[first], self.nodes[second]);
        let span = if ours.span.marker() >= theirs.span.marker() { ours.span } else { theirs.span };
        if !span.covers(ours.span) || !span.covers(theirs.span) {
            return self.join(first, second);
        }
        let halves_of = |set: Set, node: Node| match node.span == span {
            true => node.halves,
            false if span.half(node.span) == 0 => [set, EMPTY],
            false => [EMPTY, set],
        };
        let (left, right) = (halves_of(first, ours), halves_of(second, theirs));
        match [0, 1].map(|half| self.union(left[half], right[half])) {
            halves if halves == left => first,
            halves if halves == right => second,
            halves => self.nodes.push(Node { span, halves }),
        }
    }

    /// Unites two trees whose spans are disjoint.
    fn join(&mut self, first: Set, second: Set) -> Set {
        let (ours, theirs) = (self.nodes[first].span, self.nodes[second].span);
        let halves = if ours.0 < theirs.0 { [first, second] } else { [second, first] };
        self.nodes.push(Node { span: ours.around(theirs), halves })
    }

    fn with_halves(&mut self, set: Set, halves: [Set; 2]) -> Set {
        let node = &mut self.nodes[set];
        if node.halves != halves && set < self.first_private {
            let span = node.span;
            return self.nodes.push(Node { span, halves });
        }
        node.halves = halves;
        set
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn shared_sets_behave_as_separate_ones() {
        for seed in 0..200 {
            let mut random = fastrand::Rng::with_seed(seed);
            let universe: Vec<u64> = (0..40).map(|_| random.u64(..) >> random.u32(1..64)).collect();
            let mut sets = SharedSets::new();
            let mut all = vec![(EMPTY, BTreeSet::new())];
            for _ in 0..40 {
                let (mut set, mut model) = random.choice(&all).unwrap().clone();
                sets.freeze();
                for _ in 0..6 {
                    let [added, removed] = [(); 2].map(|()| *random.choice(&universe).unwrap());
                    set = sets.insert(set, added);
                    set = sets.remove(set, removed);
                    model.insert(added);
                    model.remove(&removed);
                }
                all.push((set, model.clone()));
                let (other, members) = random.choice(&all).unwrap();
                assert_eq!(sets.merge(&mut set, *other), !members.is_subset(&model));
                all.push((set, &model | members));
            }
            for (set, model) in &all {
                assert_eq!(sets.first(*set), model.first().copied());
                for (&sample, free) in universe.iter().flat_map(|it| [(it, 0), (it, 3), (it, 32)]) {
                    let expected = model.iter().find(|&it| it >> free == sample >> free);
                    assert_eq!(sets.first_like(*set, sample, free), expected.copied());
                }
            }
        }
    }
}
