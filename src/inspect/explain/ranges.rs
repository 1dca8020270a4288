//! Live ranges, measured along a listing of ERTL.

use index_vec::{IndexVec, index_vec};
use serde::Serialize;

use crate::back::ertl::{BasicBlock, Role, Temporary};
use crate::back::regalloc::{Live, Round};

/// Line `n` has two points: `2n` as it starts, and `2n + 1` as it ends.
type Point = u32;

#[derive(Clone, Default, Serialize)]
pub struct Range {
    /// The first and the last point of each stretch where the temporary is live.
    spans: Vec<[Point; 2]>,
    /// Even where it is read, and odd where it is written.
    accesses: Vec<Point>,
}

pub type Ranges = IndexVec<Temporary, Range>;

/// The listing has `length` lines, and ends with one for each label, instruction and terminator.
pub fn ranges(round: &Round, length: usize) -> Ranges {
    let ranges = index_vec![Range::default(); round.function.temporaries.len()];
    let mut walk = Walk { ranges, point: 2 * length as Point };
    let mut live = Live::new(round.function, round.liveness);
    for (block, body) in round.function.blocks.iter_enumerated().rev() {
        walk.pass(round.liveness.at_end(block));
        live.start(block);
        walk.block(body, &mut live);
    }
    for range in &mut walk.ranges {
        range.spans.reverse();
        range.accesses.sort_unstable();
        range.accesses.dedup();
    }
    walk.ranges
}

/// Goes up the listing, as liveness does.
struct Walk {
    ranges: Ranges,
    point: Point,
}

impl Walk {
    fn block(&mut self, body: &BasicBlock<Temporary>, live: &mut Live) {
        self.pass(&live.all());
        body.terminator.for_each(|temporary, role| self.access(temporary, role));
        body.terminator
            .fixed_reads()
            .iter()
            .for_each(|register| self.access(register.into(), Role::Read));
        for operation in body.instructions.iter().rev().map(|instruction| &instruction.operation) {
            self.pass(&live.all());
            live.step(operation);
            self.pass(&live.all());
            operation.for_each(|temporary, role| self.access(temporary, role));
            operation
                .fixed_reads()
                .iter()
                .for_each(|register| self.access(register.into(), Role::Read));
            operation
                .fixed_writes()
                .iter()
                .for_each(|register| self.access(register.into(), Role::Write));
        }
        // The label.
        self.pass(&live.all());
        self.pass(&live.all());
    }

    /// Moves up by one point, where these are live.
    fn pass(&mut self, live: &[Temporary]) {
        self.point -= 1;
        for &temporary in live {
            let spans = &mut self.ranges[temporary].spans;
            match spans.last_mut() {
                Some([first, _]) if *first == self.point + 1 => *first = self.point,
                _ => spans.push([self.point; 2]),
            }
        }
    }

    /// Notes an access by the line that starts at this point.
    fn access(&mut self, temporary: Temporary, role: Role) {
        let accesses = &mut self.ranges[temporary].accesses;
        accesses.extend(role.reads().then_some(self.point));
        accesses.extend(role.writes().then_some(self.point + 1));
    }
}
