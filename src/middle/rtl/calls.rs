//! The call graph, which orders the work on a file's functions.

use index_vec::{IndexVec, index_vec};

use super::function::Function;
use crate::base::graph::{Block, ENTRY, Flow};
use crate::base::ir::{FunctionBody, Inlining, Symbol, Symbols};

/// Who calls whom, among the functions that the file defines. Taking an address counts as a call,
/// since inlining may turn it into one.
pub struct CallGraph {
    /// By the function's place in the list that the graph was made from.
    levels: Vec<usize>,
}

impl CallGraph {
    pub fn new<'a>(
        functions: impl ExactSizeIterator<Item = &'a Function> + Clone,
        symbols: &Symbols,
    ) -> CallGraph {
        // A graph's nodes are blocks: the entry stands for the outside world, which calls all.
        let nodes = || (1..=functions.len()).map(Block::new);
        let mut node_of: IndexVec<Symbol, Option<Block>> = index_vec![None; symbols.len()];
        nodes()
            .zip(functions.clone())
            .for_each(|(node, function)| node_of[function.symbol] = Some(node));
        let callees = |function: &Function| -> Vec<Block> {
            let mut callees = Vec::new();
            function.for_each_symbol(|symbol| callees.extend(node_of[symbol]));
            callees
        };
        let edges: Vec<Vec<Block>> =
            std::iter::once(nodes().collect()).chain(functions.clone().map(callees)).collect();
        let flow = Flow::new(edges.into_iter());
        let is_demanded: Vec<bool> = functions
            .map(|function| symbols[function.symbol].inlining() == Inlining::Always)
            .collect();
        let mut levels = vec![0; flow.block_count()];
        for node in callees_first(&flow, |node| is_demanded[node.index() - 1]) {
            let deepest = flow.successors[node].iter().map(|callee| levels[callee.index()]).max();
            levels[node.index()] = deepest.unwrap_or(0) + 1;
        }
        levels.remove(0);
        CallGraph { levels }
    }

    /// Groups the functions so that each comes in a later wave than those that it calls, but for
    /// one call in each cycle. The functions of a wave are independent of one another.
    pub fn waves<T>(&self, functions: Vec<T>) -> Vec<Vec<T>> {
        let mut waves = Vec::new();
        waves.resize_with(self.levels.iter().copied().max().unwrap_or(0), Vec::new);
        for (function, level) in functions.into_iter().zip(&self.levels) {
            waves[level - 1].push(function);
        }
        waves
    }
}

/// A postorder that breaks each cycle at a callee that does not demand to be inlined, if it can.
fn callees_first(calls: &Flow, is_demanded: impl Fn(Block) -> bool) -> Vec<Block> {
    let firm_edges = |node: Block| match node {
        ENTRY => calls.reverse_postorder[1..].to_vec(),
        _ => calls.successors[node].iter().copied().filter(|&to| is_demanded(to)).collect(),
    };
    let firm = Flow::new((0..calls.block_count()).map(Block::new).map(firm_edges));
    firm.reverse_postorder.into_iter().rev().collect()
}
