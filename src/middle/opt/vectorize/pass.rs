//! Decides for each innermost loop whether it can be vectorized, and whether that pays.

use super::body::Body;
use super::code::Code;
use super::dependences;
use super::reductions::Reduction;
use super::remark::{Obstacle, Remark, Success};
use super::versioning::{self, Plan};
use super::widen::Widener;
use crate::base::graph::Shape;
use crate::base::ir::VECTOR_BYTES;
use crate::middle::opt::analysis::{
    AliasAnalysis, CanonicalLoop, Definitions, LiveOuts, Recurrences,
};
use crate::middle::opt::outcome::Outcome;
use crate::middle::opt::summary::FileSummary;
use crate::middle::rtl::{Estimate, Function};

/// The vector code must take at most this share of the instructions of the iterations that it does.
const WORTHWHILE: f32 = 0.7;
/// What the counter, its test and the jump cost, in either loop.
const OVERHEAD: usize = 2;
/// A loop that starts less often than this for each call is kept small.
const RARE: f32 = 0.01;
const MOST_INSTRUCTIONS: usize = 400;

pub fn run(
    function: &mut Function,
    shape: &Shape,
    summary: &FileSummary,
    remarks: &mut Vec<Remark>,
) -> Outcome {
    let (definitions, live_outs) = (Definitions::new(function), LiveOuts::new(function, shape));
    let aliases = AliasAnalysis::new(function, shape, &summary.facts);
    let frequencies = Estimate::new(function, shape, summary.facts.symbols).frequencies(shape);
    let mut plans = Vec::new();
    for canonical in
        CanonicalLoop::all(shape).filter(|canonical| !shape.loops.has_children(canonical.loop_))
    {
        let recurrences = Recurrences::new(function, shape, &definitions, canonical);
        let plan = match frequencies[canonical.preheader] < RARE {
            true => Err(Obstacle::Short),
            false => plan(function, recurrences, &aliases, summary),
        };
        let success =
            |plan: &Plan| Success { factor: plan.factor, overlap_checks: plan.checks.len() };
        let verdict = plan.as_ref().map(success).map_err(|&obstacle| obstacle);
        remarks.push(Remark { position: function.blocks[canonical.latch].position, verdict });
        plans.extend(plan);
    }
    let outcome = Outcome::COPIED_BLOCKS.provided(!plans.is_empty());
    plans.into_iter().for_each(|plan| versioning::carry_out(function, plan, &live_outs));
    outcome
}

fn plan<'a>(
    function: &mut Function,
    recurrences: Recurrences<'a>,
    aliases: &AliasAnalysis,
    summary: &FileSummary,
) -> Result<Plan<'a>, Obstacle> {
    let mut body = Body::of(function, &recurrences)?;
    let narrowest =
        body.accesses.iter().map(|access| access.access.size()).min().ok_or(Obstacle::NoArray)?;
    let factor = VECTOR_BYTES / narrowest.bytes();
    if body.counted.constant_trip_count().is_some_and(|count| count < factor as usize) {
        return Err(Obstacle::Short);
    }
    let reductions = Reduction::all(&mut body, summary.settings.is_associative)?;
    let checks = dependences::overlap_checks(&body.accesses, factor, aliases)?;
    let code =
        Code::write(Widener::new(function, &body, narrowest, summary.settings), &reductions)?;
    let scalar_cost = (body.size + OVERHEAD) * factor as usize;
    // Two at a time, a plain copy gains too little for the tests in front of it, if it is short.
    let is_slight = factor == 2 && body.size == body.accesses.len() && reductions.is_empty();
    if is_slight
        || code.cost > MOST_INSTRUCTIONS
        || (code.cost + OVERHEAD) as f32 > WORTHWHILE * scalar_cost as f32
    {
        return Err(Obstacle::Unprofitable);
    }
    Ok(Plan { recurrences, counted: body.counted, factor, checks, code })
}
