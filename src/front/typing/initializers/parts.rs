//! The parts of an initializer, where a later one overrides an earlier.

use std::collections::BTreeMap;

use crate::base::ir::Datum;
use crate::front::typing::tree::ExpressionId;

pub struct Part {
    pub offset: u32,
    pub size: u32,
    pub content: Content,
}

pub enum Content {
    Value(ExpressionId),
    Known(Datum),
    /// Forgets what earlier parts put here.
    Cleared,
}

#[derive(Default)]
pub struct Parts {
    list: Vec<Part>,
    /// How far the parts reach.
    end: u32,
    /// Whether a designator has gone back before that point.
    has_gone_back: bool,
}

impl Parts {
    pub fn push(&mut self, offset: u32, size: u32, content: Content) {
        self.has_gone_back |= offset < self.end;
        self.end = self.end.max(offset + size);
        self.list.push(Part { offset, size, content });
    }

    pub fn push_known(&mut self, offset: u32, datum: Datum) {
        self.push(offset, datum.size(), Content::Known(datum));
    }

    pub fn clear(&mut self, offset: u32, size: u32) {
        if offset < self.end {
            self.push(offset, size, Content::Cleared);
        }
    }

    /// The parts that count, in the order in which they were written. No two overlap.
    pub fn finish(self) -> Vec<Part> {
        if !self.has_gone_back {
            return self.list;
        }
        let mut by_offset: BTreeMap<u32, (usize, Part)> = BTreeMap::new();
        for (order, part) in self.list.into_iter().flat_map(into_single_bytes).enumerate() {
            while let Some((&offset, (_, earlier))) =
                by_offset.range(..part.offset + part.size).next_back()
                && offset + earlier.size > part.offset
            {
                by_offset.remove(&offset);
            }
            if !matches!(part.content, Content::Cleared) && part.size > 0 {
                by_offset.insert(part.offset, (order, part));
            }
        }
        let mut kept: Vec<_> = by_offset.into_values().collect();
        kept.sort_unstable_by_key(|&(order, _)| order);
        kept.into_iter().map(|(_, part)| part).collect()
    }
}

/// Splits a string, so that one character of it can be overridden.
fn into_single_bytes(part: Part) -> Vec<Part> {
    let Content::Known(Datum::Bytes(bytes)) = &part.content else { return vec![part] };
    let single = |(offset, &byte): (u32, &u8)| {
        let datum = Datum::Integer { size: 1, value: byte.cast_signed().into() };
        Part { offset, size: 1, content: Content::Known(datum) }
    };
    (part.offset..).zip(bytes.iter()).map(single).collect()
}
