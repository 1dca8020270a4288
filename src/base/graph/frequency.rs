//! Block frequencies from branch probabilities, after Wu and Larus (MICRO 1994).

use index_vec::{IndexVec, index_vec};

use super::flow::{Block, ENTRY};
use super::loops::{Loop, Loops};

/// How many times a loop is taken to run, at least and at most. Only one whose exits are all
/// rare, as an interpreter's are, runs more than the least.
pub const ITERATIONS: f32 = 10.0;
const MOST_ITERATIONS: f32 = 100.0;
/// Keeps long chains and deep nests within the range of a float.
const FREQUENCIES: std::ops::Range<f32> = 1e-6..1e12;

/// How often each block runs for each entry. `chances` gives a block's successors, each with the
/// probability of going there.
pub fn frequencies<Chances: Iterator<Item = (Block, f32)>>(
    loops: &Loops,
    chances: impl Fn(Block) -> Chances,
) -> IndexVec<Block, f32> {
    let mut flow = Propagation {
        loops,
        shares: index_vec![0.0; loops.ranks.len()],
        exits: loops.all().map(|_| Vec::new()).collect(),
        scales: loops.all().map(|_| 0.0).collect(),
    };
    flow.shares[ENTRY] = 1.0;
    for &block in &loops.order {
        if let Some(loop_) = loops.headed_by(block) {
            flow.scales[loop_] = std::mem::replace(&mut flow.shares[block], 1.0);
        }
        let share = flow.shares[block].max(FREQUENCIES.start);
        chances(block).for_each(|(target, chance)| {
            flow.deliver(loops.innermost(block), target, share * chance)
        });
        let ends_here = |&loop_: &Loop| loops.blocks(loop_).last() == Some(&block);
        loops.around(block).take_while(ends_here).for_each(|loop_| flow.leave(loop_));
    }
    flow.into_frequencies()
}

struct Propagation<'a> {
    loops: &'a Loops,
    /// How often each block runs for each iteration of its innermost loop.
    shares: IndexVec<Block, f32>,
    exits: IndexVec<Loop, Vec<(Block, f32)>>,
    /// How often each loop is entered for each iteration of its parent, and then how often it iterates.
    scales: IndexVec<Loop, f32>,
}

impl Propagation<'_> {
    fn deliver(&mut self, within: Option<Loop>, target: Block, flow: f32) {
        match within {
            Some(loop_) if !self.loops.contains(loop_, target) => {
                self.exits[loop_].push((target, flow))
            }
            Some(loop_) if self.loops.header(loop_) == target => {}
            _ => self.shares[target] += flow,
        }
    }

    /// Whatever flows into a loop flows out of it, shared among its exits.
    fn leave(&mut self, loop_: Loop) {
        let (leaving, entering) = (std::mem::take(&mut self.exits[loop_]), self.scales[loop_]);
        let total: f32 = leaving.iter().map(|&(_, flow)| flow).sum::<f32>().max(f32::MIN_POSITIVE);
        for (target, flow) in leaving {
            self.deliver(self.loops.parent(loop_), target, entering * (flow / total));
        }
        self.scales[loop_] = entering * total.recip().clamp(ITERATIONS, MOST_ITERATIONS);
    }

    fn into_frequencies(mut self) -> IndexVec<Block, f32> {
        let scaled = |share: f32, scale: Option<f32>| {
            (share * scale.unwrap_or(1.0)).clamp(FREQUENCIES.start, FREQUENCIES.end)
        };
        for loop_ in self.loops.all().rev() {
            self.scales[loop_] = scaled(
                self.scales[loop_],
                self.loops.parent(loop_).map(|outer| self.scales[outer]),
            );
        }
        for &block in &self.loops.order {
            self.shares[block] = scaled(
                self.shares[block],
                self.loops.innermost(block).map(|loop_| self.scales[loop_]),
            );
        }
        self.shares
    }
}
