//! Branch relaxation (Szymanski, CACM 1978): every jump starts short, and those that cannot reach
//! their targets grow, until none needs to.
//!
//!     jmp L; (200 bytes) L:    starts as    eb ??    and ends as    e9 c8 00 00 00

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::chunk::{Chunk, Mark};
use super::encoding::{Jump, pad_with_nops};
use crate::back::assembly::Section;
use crate::back::x86::Label;
use crate::base::support::index_type;

/// A chain of jumps can take a round for each link, so after this many rounds all are made long.
const MOST_ROUNDS: usize = 64;

index_type!(Target);

/// A chunk with gaps where its jumps and its padding will be.
pub struct Draft {
    pub section: Section,
    pub alignment: u32,
    pub bytes: Vec<u8>,
    pub zeros: u32,
    gaps: Vec<Gap>,
    marks: Vec<(Point, Mark)>,
    targets: IndexVec<Target, Point>,
    by_label: FxHashMap<Label, Target>,
}

/// The place after so many bytes and so many gaps.
#[derive(Clone, Copy, Default)]
struct Point {
    bytes: u32,
    gaps: u32,
}

struct Gap {
    /// How many bytes come before it.
    bytes: u32,
    size: u32,
    /// The size of all the gaps up to its end.
    total: u32,
    filling: Filling,
}

#[derive(Clone, Copy)]
enum Filling {
    /// Up to a multiple of this many bytes.
    Nops(u32),
    Jump(Jump, Target),
}

impl Draft {
    pub fn new(section: Section, alignment: u32) -> Draft {
        let (bytes, gaps, marks, targets, by_label) = Default::default();
        Draft { section, alignment, bytes, zeros: 0, gaps, marks, targets, by_label }
    }

    fn point(&self, offset: usize) -> Point {
        Point { bytes: offset as u32, gaps: self.gaps.len() as u32 }
    }

    /// Marks a place among the bytes since the last gap.
    pub fn mark_at(&mut self, offset: usize, mark: Mark) {
        self.marks.push((self.point(offset), mark));
    }

    pub fn mark(&mut self, mark: Mark) {
        self.mark_at(self.bytes.len(), mark);
    }

    pub fn define(&mut self, label: Label) {
        if label == Label::Repeat {
            self.by_label.remove(&label);
        }
        if matches!(label, Label::Block(_) | Label::Repeat | Label::Overrun) {
            let target = self.target(label);
            self.targets[target] = self.point(self.bytes.len());
        }
        self.mark(Mark::Label(label));
    }

    fn target(&mut self, label: Label) -> Target {
        *self.by_label.entry(label).or_insert_with(|| self.targets.push(Point::default()))
    }

    pub fn jump(&mut self, jump: Jump, label: Label) {
        let target = self.target(label);
        self.add_gap(Jump::SHORT, Filling::Jump(jump, target));
    }

    pub fn align(&mut self, alignment: u32) {
        self.alignment = self.alignment.max(alignment);
        self.add_gap(0, Filling::Nops(alignment));
    }

    fn add_gap(&mut self, size: u32, filling: Filling) {
        self.gaps.push(Gap { bytes: self.bytes.len() as u32, size, total: 0, filling });
    }

    pub fn finish(mut self) -> Chunk {
        for round in 0.. {
            self.measure_gaps();
            if !self.grow_jumps(round == MOST_ROUNDS) {
                break;
            }
        }
        let marks = self.marks.iter().map(|&(point, mark)| (self.offset(point), mark)).collect();
        let bytes = if self.gaps.is_empty() { self.bytes } else { self.fill_gaps() };
        Chunk { section: self.section, alignment: self.alignment, bytes, zeros: self.zeros, marks }
    }

    fn measure_gaps(&mut self) {
        let mut total = 0;
        for gap in &mut self.gaps {
            if let Filling::Nops(alignment) = gap.filling {
                gap.size = (gap.bytes + total).wrapping_neg() % alignment;
            }
            total += gap.size;
            gap.total = total;
        }
    }

    /// Returns whether any has grown.
    fn grow_jumps(&mut self, grows_all: bool) -> bool {
        let mut has_grown = false;
        for index in 0..self.gaps.len() {
            if let gap @ &Gap { size: Jump::SHORT, filling: Filling::Jump(jump, target), .. } =
                &self.gaps[index]
                && (grows_all || i8::try_from(self.distance(gap, target)).is_err())
            {
                (self.gaps[index].size, has_grown) = (jump.long_size(), true);
            }
        }
        has_grown
    }

    fn offset(&self, point: Point) -> u32 {
        point.bytes + self.gaps[..point.gaps as usize].last().map_or(0, |gap| gap.total)
    }

    fn distance(&self, gap: &Gap, target: Target) -> i32 {
        self.offset(self.targets[target]).wrapping_sub(gap.bytes + gap.total) as i32
    }

    fn fill_gaps(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.offset(self.point(self.bytes.len())) as usize);
        let mut copied = 0;
        for gap in &self.gaps {
            bytes.extend_from_slice(&self.bytes[copied..gap.bytes as usize]);
            copied = gap.bytes as usize;
            match gap.filling {
                Filling::Nops(_) => pad_with_nops(&mut bytes, copied + gap.total as usize),
                Filling::Jump(jump, to) => jump.write(&mut bytes, gap.size, self.distance(gap, to)),
            }
        }
        bytes.extend_from_slice(&self.bytes[copied..]);
        bytes
    }
}
