//! The tests of conservative coalescing, which pass a merge only if it cannot make the graph harder
//! to colour: Briggs's (Briggs, Cooper and Torczon, 1994) and George's (George and Appel, 1996).
//!
//! Both fail because of *obstacles*: significant neighbours that the merge would add to the kept
//! node. In an interpreter, a few nodes have thousands of neighbours and of moves, and each move
//! is tried many times. So the obstacles of a large node are remembered, and its neighbours are
//! walked again only when too few of those remain.

use rustc_hash::FxHashMap;

use super::graph::{HUB_DEGREE, Node};
use super::steps::Rule;
use super::working::Working;

#[derive(Default)]
pub struct ConservativeTests {
    /// What stood in the way when a large node last failed to merge, by the kept and the merged node.
    obstacles: FxHashMap<(Node, Node), Vec<Node>>,
}

impl ConservativeTests {
    /// The rule, if there is one, that allows the merge.
    pub fn may_merge(&mut self, working: &Working, kept: Node, merged: Node) -> Option<Rule> {
        let neighbours = &working.graph.nodes[merged].neighbours;
        if neighbours.len() < HUB_DEGREE {
            return test(working, kept, merged);
        }
        let is_obstacle = |&node: &Node| {
            working.is_present(node)
                && working.is_significant(node)
                && !working.graph.interfere(node, kept)
        };
        if let Some(known) = self.obstacles.get_mut(&(kept, merged))
            && at_least(obstacles_to_fail(working, kept, merged), known, is_obstacle)
        {
            return None;
        }
        let rule = test(working, kept, merged);
        if rule.is_none() {
            self.obstacles
                .insert((kept, merged), neighbours.iter().copied().filter(is_obstacle).collect());
        }
        rule
    }
}

fn test(working: &Working, kept: Node, merged: Node) -> Option<Rule> {
    let Working { graph, k, .. } = working;
    let neighbours = graph.nodes[merged].neighbours.iter().copied();
    let mut significant =
        neighbours.filter(|&node| working.is_present(node) && working.is_significant(node));
    if graph.is_precoloured(kept) {
        return significant
            .all(|node| graph.nodes[node].forbidden.contains(kept))
            .then_some(Rule::George);
    }
    let before = all_significant_neighbours(working, kept);
    let most_lost =
        working.significant_neighbours(merged).min(working.significant_neighbours(kept));
    let (mut gained, mut lost) = (gained_colours(working, kept, merged), 0);
    for neighbour in significant {
        if gained > 0 && before + gained >= k + most_lost {
            return None;
        }
        let is_common = graph.interfere(neighbour, kept);
        gained += u32::from(!is_common);
        // A common neighbour loses an edge in the merge.
        lost += u32::from(is_common && working.degree(neighbour) == *k);
    }
    let significant = before + gained - lost;
    if significant < *k {
        Some(Rule::Briggs { significant })
    } else {
        (gained == 0).then_some(Rule::George)
    }
}

/// A precoloured node counts as significant.
fn all_significant_neighbours(working: &Working, node: Node) -> u32 {
    working.significant_neighbours(node) + working.graph.nodes[node].forbidden.len()
}

/// How many precoloured neighbours the merge would add to the kept node.
fn gained_colours(working: &Working, kept: Node, merged: Node) -> u32 {
    let nodes = &working.graph.nodes;
    nodes[merged].forbidden.without(nodes[kept].forbidden).len()
}

/// How many obstacles make both tests fail, if no common neighbour ceases to be significant.
fn obstacles_to_fail(working: &Working, kept: Node, merged: Node) -> usize {
    if working.graph.is_precoloured(kept) {
        return 1;
    }
    let room = working.k.saturating_sub(all_significant_neighbours(working, kept));
    room.max(1).saturating_sub(gained_colours(working, kept, merged)) as usize
}

/// Whether `count` of the nodes still qualify. Drops the others that it meets on the way.
fn at_least(count: usize, nodes: &mut Vec<Node>, qualifies: impl Fn(&Node) -> bool) -> bool {
    let mut found = 0;
    while found < count.min(nodes.len()) {
        if qualifies(&nodes[found]) {
            found += 1;
        } else {
            nodes.swap_remove(found);
        }
    }
    found == count
}
