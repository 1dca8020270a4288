//! The two worked examples of Appel's *Modern Compiler Implementation*, chapter 11, and random graphs.

use std::collections::HashSet;

use fastrand::Rng;

use super::graph::{Graph, Move, Node, SpillCost};
use super::select::{Colouring, colour};

/// Nodes are named by characters: the digits are precoloured, and come first.
const NAMES: &str = "1234abcdefghjkm";

fn node(name: char) -> Node {
    NAMES.find(name).expect("a known name").into()
}

/// An instruction as what it writes, what it reads, whether it is a move, and how often it runs.
type Line = (&'static str, &'static str, bool, f32);

/// Builds the graph of straight-line code. `live_after` adds to what is live after a line.
fn graph_of(code: &[Line], live_after: impl Fn(usize) -> &'static str) -> Graph {
    let mut graph = Graph::new(4, NAMES.len());
    let mut live = String::new();
    for (index, &(writes, reads, is_move, weight)) in code.iter().enumerate().rev() {
        live += live_after(index);
        for written in writes.chars() {
            let others =
                live.chars().filter(|&name| name != written && !(is_move && reads.contains(name)));
            others.for_each(|other| _ = graph.add_edge(node(written), node(other)));
            graph.moves.extend(reads.chars().filter(|_| is_move).map(|read| Move {
                is_eager: false,
                from: node(read),
                to: node(written),
                weight,
            }));
        }
        for name in writes.chars().chain(reads.chars()).filter(char::is_ascii_alphabetic) {
            graph.nodes[node(name)].cost.get_or_insert_default().accesses += weight;
        }
        live = live.replace(|name| writes.contains(name), "") + reads;
    }
    graph
}

fn coloured(graph: &Graph, k: usize) -> Colouring {
    colour(graph.clone(), &(0..k).map(Node::new).collect::<Vec<_>>(), false)
}

fn moves_left(graph: &Graph, colouring: &Colouring) -> usize {
    graph
        .moves
        .iter()
        .filter(|copy| colouring.colours[copy.from] != colouring.colours[copy.to])
        .count()
}

#[test]
fn four_colours_suffice_and_both_moves_go() {
    let plain = [
        ("kj", ""),
        ("g", "j"),
        ("h", "k"),
        ("f", "gh"),
        ("e", "j"),
        ("m", "j"),
        ("b", "f"),
        ("c", "e"),
    ];
    let mut code: Vec<Line> = plain.map(|(writes, reads)| (writes, reads, false, 1.0)).into();
    code.extend([
        ("d", "c", true, 1.0),
        ("k", "m", false, 1.0),
        ("j", "b", true, 1.0),
        ("", "dkj", false, 1.0),
    ]);
    let graph = graph_of(&code, |_| "");
    let colouring = coloured(&graph, 4);
    assert!(colouring.spills.is_empty());
    assert_eq!(moves_left(&graph, &colouring), 0);
}

#[test]
fn the_saved_register_spills_and_one_move_is_left() {
    let mut code = vec![
        ("c", "3", true, 1.0),
        ("a", "1", true, 1.0),
        ("b", "2", true, 1.0),
        ("d", "", false, 1.0),
        ("e", "a", true, 1.0),
        ("d", "db", false, 10.0),
        ("e", "e", false, 10.0),
        ("", "e", false, 10.0),
        ("1", "d", true, 1.0),
        ("3", "c", true, 1.0),
        ("", "13", false, 1.0),
    ];
    let first = coloured(&graph_of(&code, |line| if line == 7 { "bde" } else { "" }), 3);
    assert_eq!(first.spills.iter().map(|spill| spill.node).collect::<Vec<_>>(), [node('c')]);

    code.splice(9..10, [("g", "", false, 1.0), ("3", "g", true, 1.0)]);
    code.splice(0..1, [("f", "3", true, 1.0), ("", "f", false, 1.0)]);
    let graph = graph_of(&code, |line| if line == 8 { "bde" } else { "" });
    let second = coloured(&graph, 3);
    assert!(second.spills.is_empty());
    assert_eq!(moves_left(&graph, &second), 1);
}

fn random_graph(random: &mut Rng, k: usize) -> Graph {
    let count = k + random.usize(1..30);
    let mut graph = Graph::new(k, count);
    for entry in graph.nodes.iter_mut().skip(k) {
        entry.cost = Some(SpillCost { accesses: random.f32(), ..SpillCost::default() });
    }
    for _ in 0..random.usize(..6 * count) {
        let (from, to) = (Node::new(random.usize(k..count)), Node::new(random.usize(..count)));
        match random.u8(..4) {
            _ if from == to => {}
            0 => graph.moves.push(Move { from, to, weight: random.f32(), is_eager: false }),
            _ => _ = graph.add_edge(from, to),
        }
    }
    graph
}

/// Whether removing nodes of fewer than K neighbours empties the graph.
fn simplifies(graph: &Graph, k: usize) -> bool {
    let mut left: Vec<Node> = graph.uncoloured().collect();
    let degree = |left: &[Node], node| {
        left.iter().filter(|&&other| other != node && graph.interfere(other, node)).count()
            + graph.nodes[node].forbidden.len() as usize
    };
    while let Some(index) = left.iter().position(|&node| degree(&left, node) < k) {
        left.swap_remove(index);
    }
    left.is_empty()
}

#[test]
fn neighbours_never_share_a_place_and_coalescing_causes_no_spill() {
    for seed in 0..3000 {
        let mut random = Rng::with_seed(seed);
        let k = random.usize(2..8);
        let graph = random_graph(&mut random, k);
        let colouring = coloured(&graph, k);
        let slot =
            |node| colouring.spills.iter().find(|spill| spill.node == node).map(|spill| spill.slot);
        let place = |node: Node| (colouring.colours[node], slot(node));
        for node in graph.uncoloured() {
            assert_ne!(place(node).0.is_some(), place(node).1.is_some(), "seed {seed}");
            for other in
                graph.nodes.indices().filter(|&other| other != node && graph.interfere(other, node))
            {
                assert_ne!(place(node), place(other), "seed {seed}");
            }
        }
        assert!(colouring.spills.is_empty() || !simplifies(&graph, k), "seed {seed}");
    }
}

/// Too many nodes for a matrix, and a few that have most of the edges.
#[test]
fn a_sparse_graph_knows_its_edges() {
    let (mut random, count) = (Rng::with_seed(0), 5000);
    let (mut graph, mut edges) = (Graph::new(0, count), HashSet::new());
    for _ in 0..100_000 {
        let ends = [(); 2].map(|()| {
            let limit = if random.bool() { 150 } else { count };
            Node::new(random.usize(..limit))
        });
        let (high, low) = (ends[0].max(ends[1]), ends[0].min(ends[1]));
        if high != low {
            assert_eq!(graph.add_edge(ends[0], ends[1]), edges.insert((high, low)));
        }
    }
}
