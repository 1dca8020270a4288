//! Dependence testing. The vector loop makes each access for several iterations before it makes
//! the next. That is wrong only where a later access, in an earlier iteration, meets an earlier one.

use std::ops::RangeInclusive;

use super::body::{Action, ArrayAccess};
use super::remark::Obstacle;
use crate::base::ir::{Address, Size};
use crate::middle::opt::analysis::AliasAnalysis;
use crate::middle::rtl::Operand;

const MOST_CHECKS: usize = 10;

/// A test that must pass before the vector loop may run. Its addresses have no offset.
pub struct OverlapCheck {
    pub earlier: (Address<Operand>, Size),
    pub later: (Address<Operand>, Size),
    /// The earlier accesses' offsets minus the later ones'.
    pub offsets: RangeInclusive<i64>,
}

pub fn overlap_checks(
    accesses: &[ArrayAccess],
    factor: u32,
    aliases: &AliasAnalysis,
) -> Result<Vec<OverlapCheck>, Obstacle> {
    let mut checks: Vec<OverlapCheck> = Vec::new();
    let pairs = accesses
        .iter()
        .enumerate()
        .flat_map(|(index, later)| accesses[..index].iter().map(move |earlier| [earlier, later]));
    for pair in
        pairs.filter(|pair| pair.iter().any(|access| matches!(access.action, Action::Store(_))))
    {
        let [earlier, later] =
            pair.map(|access| (Address { offset: 0, ..access.address }, access.access.size()));
        let difference = i64::from(pair[0].address.offset) - i64::from(pair[1].address.offset);
        let [first, second] = pair.map(|access| aliases.location(access.address, access.access));
        if earlier == later {
            if (1..i64::from(factor * earlier.1.bytes())).contains(&-difference) {
                return Err(Obstacle::Dependence);
            }
        } else if let Some(OverlapCheck { offsets, .. }) =
            checks.iter_mut().find(|check| (check.earlier, check.later) == (earlier, later))
        {
            *offsets = difference.min(*offsets.start())..=difference.max(*offsets.end());
        } else if first.may_share_object(&second) {
            checks.push(OverlapCheck { earlier, later, offsets: difference..=difference });
        }
    }
    if checks.len() > MOST_CHECKS { Err(Obstacle::Overlaps) } else { Ok(checks) }
}
