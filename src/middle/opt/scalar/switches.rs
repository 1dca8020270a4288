//! Switch conversion, a kind of branch coalescing (Uh and Whalley, SAS 1997): turns a chain of tests
//! of one value against constants into a switch, and two tests of a range into one.
//!
//!     'a' <= c && c <= 'z'    becomes    (unsigned)(c - 'a') <= 25
//!
//! Needs SSA form, and keeps it.

use index_vec::{IndexVec, index_vec};

use super::dispatch::switch_on_indices;
use crate::base::algebra::Interval;
use crate::base::graph::{Block, Shape};
use crate::base::ir::{BinaryOperator, Condition, Operation, Test};
use crate::middle::opt::analysis::Facts;
use crate::middle::opt::outcome::Outcome;
use crate::middle::rtl::{Edge, Function, Operand, Switch, Terminator};

/// A shorter chain is as fast as any table.
const LEAST_CASES: usize = 6;

pub fn run(function: &mut Function, shape: &Shape, facts: &Facts) -> Outcome {
    let has_indexed = switch_on_indices(function, facts);
    let mut is_absorbed: IndexVec<Block, bool> = index_vec![false; function.blocks.len()];
    for &block in &shape.loops.order {
        if !is_absorbed[block] {
            let absorbed = form_switch(function, shape, block)
                .or_else(|| form_range_test(function, shape, block));
            absorbed.into_iter().flatten().for_each(|link| is_absorbed[link] = true);
        }
    }
    Outcome::Reshaped.provided(has_indexed || is_absorbed.iter().any(|&absorbed| absorbed))
}

/// The branch of a block that does nothing else, and that only this edge leads to.
fn bare_branch<'a>(
    function: &'a Function,
    shape: &Shape,
    edge: &Edge,
) -> Option<(Test<Operand>, &'a [Edge; 2])> {
    let block = &function.blocks[edge.target];
    let Terminator::Branch(test, edges) = &block.terminator else { return None };
    let is_bare = block.instructions.is_empty() && block.parameters.is_empty();
    (is_bare && shape.sole_predecessor(edge.target).is_some()).then_some((*test, edges))
}

/// Gives the blocks that the switch replaces.
fn form_switch(function: &mut Function, shape: &Shape, block: Block) -> Option<Vec<Block>> {
    let Terminator::Branch(first, edges) = &function.blocks[block].terminator else { return None };
    let as_case = |(test, edges): (Test<Operand>, &'_ [Edge; 2])| {
        let hit = usize::from(test.condition == Condition::NotEqual);
        let case = test
            .right
            .immediate()
            .filter(|_| test.condition.is_equality() && test.left == first.left)?;
        Some((case, edges[hit].clone(), edges[1 - hit].clone()))
    };
    let next = |(_, _, miss): &(i64, Edge, Edge)| as_case(bare_branch(function, shape, miss)?);
    let chain: Vec<_> = std::iter::successors(as_case((*first, edges)), next).collect();
    let (_, _, default) = chain.last().filter(|_| chain.len() >= LEAST_CASES)?;
    let mut switch = Switch {
        value: first.left,
        width: first.width,
        cases: Vec::new(),
        edges: vec![default.clone()],
    };
    for (case, hit, _) in &chain {
        if switch.edges.last() != Some(hit) {
            switch.edges.push(hit.clone());
        }
        switch.cases.push((*case, switch.edges.len() - 1));
    }
    // Of two tests for one value, the first wins.
    switch.cases.sort_unstable();
    switch.cases.dedup_by_key(|&mut (case, _)| case);
    function.blocks[block].terminator = Terminator::Switch(Box::new(switch));
    Some(chain[..chain.len() - 1].iter().map(|(_, _, miss)| miss.target).collect())
}

/// `x - low`, read as unsigned, is at most `high - low` just where `x` is within both bounds.
fn form_range_test(function: &mut Function, shape: &Shape, block: Block) -> Option<Vec<Block>> {
    let Terminator::Branch(first, edges) = &function.blocks[block].terminator else { return None };
    let (first, full) = (*first, Interval::full(first.width));
    let narrowed = |range: Interval, test: Test<Operand>| {
        let is_order = !test.condition.is_equality()
            && !test.condition.is_unsigned()
            && test.left == first.left;
        range.such_that(
            test.condition,
            Interval::point(test.right.immediate().filter(|_| is_order)?),
        )
    };
    let (absorbed, range, targets) = (0..2).find_map(|onward| {
        let (second, last_edges) = bare_branch(function, shape, &edges[onward])?;
        let outside = last_edges.iter().position(|edge| *edge == edges[1 - onward])?;
        let range = narrowed(
            narrowed(full, first.negated_unless(onward == 0))?,
            second.negated_unless(outside == 1),
        )?;
        Some((
            edges[onward].target,
            range,
            [last_edges[1 - outside].clone(), last_edges[outside].clone()],
        ))
    })?;
    let immediate = |value: Option<i64>| Operand::of_constant(value?);
    let (shift, right) = (
        immediate(range.least.checked_neg())?,
        immediate(range.greatest.checked_sub(range.least))?,
    );
    let left = function.append(
        block,
        first.width,
        Operation::wrapping(BinaryOperator::Add, first.left, shift),
    );
    function.blocks[block].terminator = Terminator::Branch(
        Test { condition: Condition::BelowOrEqual, left, right, ..first },
        targets,
    );
    Some(vec![absorbed])
}
