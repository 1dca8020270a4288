//! A listing as the page takes it: each line knows its row of the source, and each terminator
//! the labels that it leads to, which is all that the page needs to draw the graph.

use serde::ser::{Serialize, Serializer};

use super::source::{Row, Rows};
use crate::back::ertl;
use crate::base::graph::Block;
use crate::base::listing::{Context, Listing};
use crate::base::source::Sources;
use crate::middle::rtl;

pub type Code = Vec<Line>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Line {
    pub text: String,
    pub row: Row,
    pub targets: Vec<u32>,
}

/// An array, since field names would double the size of the page.
impl Serialize for Line {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.targets[..] {
            [] => (&self.text, self.row).serialize(serializer),
            _ => (&self.text, self.row, &self.targets).serialize(serializer),
        }
    }
}

/// The lines of each block in a listing of RTL, ERTL or LTL, without its label.
pub fn blocks(listing: &Listing) -> impl Iterator<Item = &[crate::base::listing::Line]> {
    listing.lines.split(|line| line.position.is_none()).filter(|lines| !lines.is_empty())
}

#[derive(Clone, Copy)]
pub struct Coder<'a> {
    pub rows: &'a Rows,
    pub context: Context<'a>,
}

impl Rows {
    pub fn code(&self, listing: Listing, sources: &Sources) -> Code {
        let line = |crate::base::listing::Line { text, position }| Line {
            text,
            row: position.map_or(0, |position| self.of(position, sources)),
            targets: Vec::new(),
        };
        listing.lines.into_iter().map(line).collect()
    }
}

impl Coder<'_> {
    pub fn plain(self, listing: Listing) -> Code {
        self.rows.code(listing, self.context.sources)
    }

    pub fn rtl(self, function: &rtl::Function, naming: &rtl::Naming) -> Code {
        let targets = |&block: &Block| {
            let edges = function.blocks[block].terminator.edges();
            edges.iter().map(|edge| naming.labels[edge.target]).collect()
        };
        self.graph(
            rtl::print_with(function, naming, self.context),
            naming.order.iter().map(targets),
        )
    }

    pub fn machine<R: Copy>(self, listing: Listing, blocks: &ertl::Code<R>) -> Code {
        let targets = |block: &ertl::BasicBlock<R>| {
            block.terminator.targets().iter().map(|target| target.raw()).collect()
        };
        self.graph(listing, blocks.iter().map(targets))
    }

    /// Takes the targets of each block in turn.
    fn graph(self, listing: Listing, targets: impl DoubleEndedIterator<Item = Vec<u32>>) -> Code {
        let lengths: Vec<usize> = blocks(&listing).map(<[_]>::len).collect();
        let mut code = self.plain(listing);
        let mut end = code.len();
        for (length, targets) in lengths.into_iter().rev().zip(targets.rev()) {
            code[end - 1].targets = targets;
            end -= length + 1;
        }
        code
    }
}
