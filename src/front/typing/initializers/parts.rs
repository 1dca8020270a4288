//! The parts of an initializer, where a later one overrides an earlier.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::base::ir::Datum;
use crate::front::typing::tree::ExpressionId;
use crate::front::typing::types::Bits;

#[derive(Clone)]
pub struct Part {
    pub offset: u32,
    pub size: u32,
    /// Only these bits, for a bit-field.
    pub bits: Option<Bits>,
    pub content: Content,
}

impl Part {
    pub fn new(offset: u32, size: u32, content: Content) -> Part {
        Part { offset, size, bits: None, content }
    }

    pub fn known(offset: u32, datum: Datum) -> Part {
        Part::new(offset, datum.size(), Content::Known(datum))
    }

    /// In bits.
    fn range(&self) -> Range<u64> {
        let start = 8 * u64::from(self.offset) + self.bits.map_or(0, |bits| u64::from(bits.shift));
        start..start + self.bits.map_or(8 * u64::from(self.size), |bits| bits.width.into())
    }
}

#[derive(Clone)]
pub enum Content {
    Value(ExpressionId),
    Known(Datum),
    /// Forgets what earlier parts put here.
    Cleared,
}

#[derive(Default)]
pub struct Parts {
    pub list: Vec<Part>,
    /// How far the parts reach, in bits.
    end: u64,
    /// Whether a designator has gone back before that point.
    has_gone_back: bool,
}

impl Parts {
    pub fn push(&mut self, part: Part) {
        let Range { start, end } = part.range();
        self.has_gone_back |= start < self.end;
        self.end = self.end.max(end);
        self.list.push(part);
    }

    pub fn clear(&mut self, offset: u32, size: u32) {
        if 8 * u64::from(offset) < self.end {
            self.push(Part::new(offset, size, Content::Cleared));
        }
    }

    /// The parts that count, in the order in which they were written. No two overlap.
    pub fn finish(self) -> Vec<Part> {
        if !self.has_gone_back {
            return self.list;
        }
        let mut by_start: BTreeMap<u64, (usize, Part)> = BTreeMap::new();
        for (order, part) in self.list.into_iter().flat_map(into_single_bytes).enumerate() {
            let range = part.range();
            while let Some((&start, (_, earlier))) = by_start.range(..range.end).next_back()
                && earlier.range().end > range.start
            {
                by_start.remove(&start);
            }
            if !matches!(part.content, Content::Cleared) && part.size > 0 {
                by_start.insert(range.start, (order, part));
            }
        }
        let mut kept: Vec<_> = by_start.into_values().collect();
        kept.sort_unstable_by_key(|&(order, _)| order);
        kept.into_iter().map(|(_, part)| part).collect()
    }
}

/// Splits a string, so that one character of it can be overridden.
fn into_single_bytes(part: Part) -> Vec<Part> {
    let Content::Known(Datum::Bytes(bytes)) = &part.content else { return vec![part] };
    let single = |(offset, &byte): (u32, &u8)| {
        Part::known(offset, Datum::Integer { size: 1, value: byte.cast_signed().into() })
    };
    (part.offset..).zip(bytes.iter()).map(single).collect()
}
