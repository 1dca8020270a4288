//! Writes the instructions of the vector loop: its accesses in their order, and then its reductions.

use super::reductions::{Accumulator, Reduction};
use super::remark::Obstacle;
use super::widen::Widener;
use super::writer::Writer;
use crate::middle::rtl::{Instruction, Operand, Pseudo};

/// The vector loop, but for its blocks and its counting.
pub struct Code {
    pub setup: Vec<Instruction>,
    pub body: Vec<Instruction>,
    /// Makes the reductions' results, after the loop.
    pub finish: Vec<Instruction>,
    /// Counts the iterations that are done, in 64 bits.
    pub index: Pseudo,
    /// Each is still to be given the value that this one has in the first iteration.
    pub firsts: Vec<(Pseudo, Operand)>,
    pub accumulators: Vec<Accumulator>,
    pub cost: usize,
}

impl Code {
    pub fn write(mut widener: Widener, reductions: &[Reduction]) -> Result<Code, Obstacle> {
        (0..widener.body.accesses.len()).try_for_each(|index| widener.access(index))?;
        let mut accumulators = reductions
            .iter()
            .map(|reduction| reduction.accumulate(&mut widener))
            .collect::<Result<Vec<_>, _>>()?;
        let body = std::mem::take(&mut widener.writer.body);
        accumulators.iter_mut().zip(reductions).for_each(|(accumulator, reduction)| {
            reduction.finish(&mut widener.writer, accumulator)
        });
        let Widener { writer: Writer { setup, body: finish, .. }, index, firsts, free, .. } =
            widener;
        Ok(Code { cost: body.len() - free, setup, body, finish, index, firsts, accumulators })
    }
}
