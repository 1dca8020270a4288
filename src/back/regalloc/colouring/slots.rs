//! Stack slot colouring (Appel, *Modern Compiler Implementation*, section 11.2): spilled nodes that
//! do not interfere share a slot. Slots never run out, so every move that can be is coalesced.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Graph, Node};
use crate::base::support::find_root;

/// The slot of each of the `spilled` nodes, which are leaders, as the ends of the `moves` are.
pub fn share_slots(
    graph: &Graph,
    leaders: &IndexVec<Node, Node>,
    spilled: &[Node],
    moves: impl Iterator<Item = (Node, Node)>,
) -> FxHashMap<Node, usize> {
    if spilled.is_empty() {
        return FxHashMap::default();
    }
    let numbers: FxHashMap<Node, usize> = spilled.iter().copied().zip(0..).collect();
    let mut groups = Groups {
        parents: (0..spilled.len()).collect(),
        conflicts: vec![FxHashSet::default(); spilled.len()],
    };
    for (first, &node) in spilled.iter().enumerate() {
        for &second in
            graph.nodes[node].neighbours.iter().filter_map(|&other| numbers.get(&leaders[other]))
        {
            groups.conflicts[first].insert(second);
            groups.conflicts[second].insert(first);
        }
    }
    for (from, to) in moves.filter_map(|(from, to)| numbers.get(&from).zip(numbers.get(&to))) {
        groups.coalesce(*from, *to);
    }
    let slots = groups.colour();
    spilled.iter().enumerate().map(|(number, &node)| (node, slots[groups.find(number)])).collect()
}

struct Groups {
    parents: Vec<usize>,
    /// Between the roots of groups.
    conflicts: Vec<FxHashSet<usize>>,
}

impl Groups {
    fn find(&mut self, member: usize) -> usize {
        find_root(&mut self.parents, member)
    }

    fn coalesce(&mut self, first: usize, second: usize) {
        let mut roots = [self.find(first), self.find(second)];
        roots.sort_by_key(|&root| self.conflicts[root].len());
        let [merged, kept] = roots;
        if kept == merged || self.conflicts[kept].contains(&merged) {
            return;
        }
        self.parents[merged] = kept;
        for other in std::mem::take(&mut self.conflicts[merged]) {
            self.conflicts[other].remove(&merged);
            self.conflicts[other].insert(kept);
            self.conflicts[kept].insert(other);
        }
    }

    /// Gives each group the lowest slot that no earlier one in conflict with it has.
    fn colour(&self) -> Vec<usize> {
        let mut slots: Vec<usize> = Vec::new();
        for conflicts in &self.conflicts {
            let taken: FxHashSet<usize> =
                conflicts.iter().filter_map(|&other| slots.get(other).copied()).collect();
            slots.extend((0..=taken.len()).find(|slot| !taken.contains(slot)));
        }
        slots
    }
}
