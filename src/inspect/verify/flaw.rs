//! What a check finds wrong, and where.

use std::fmt::{self, Write};

use crate::base::graph::Block;
use crate::base::listing::{Context, Listing};
use crate::base::source::Position;

/// How many lines are shown on each side of the one at fault.
const SURROUNDINGS: usize = 4;

pub type Verdict<T = ()> = Result<T, Flaw>;

/// A line of a block, as the block is printed. The terminator is the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Site {
    pub block: Block,
    pub line: usize,
}

#[derive(Debug)]
pub struct Flaw {
    pub message: String,
    pub site: Option<Site>,
    excerpt: String,
}

/// Returns a [`Flaw`] with the message, unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::inspect::verify::flaw::Flaw::new(format!($($message)+)));
        }
    };
}

pub(super) use require;

impl Flaw {
    pub fn new(message: String) -> Flaw {
        Flaw { message, site: None, excerpt: String::new() }
    }

    pub fn at(self, site: Site) -> Flaw {
        Flaw { site: Some(site), ..self }
    }

    pub fn coming_from(mut self, position: Position, context: Context) -> Flaw {
        if let Some(location) = context.sources.locate(position) {
            let path = context.sources.path(location.file).display();
            _ = write!(self.message, " (from {path}:{}:{})", location.line, location.column);
        }
        self
    }

    /// Adds the lines around the site. Only a function whose indices are in range can be printed.
    pub fn quoting(mut self, listing: &Listing, context: Context) -> Flaw {
        let Some(Site { block, line }) = self.site else { return self };
        let label = format!("L{}:", block.index());
        let lines = listing.lines.iter().skip_while(|printed| printed.text != label).skip(1);
        let mut origin = None;
        for (index, printed) in lines.take_while(|printed| printed.position.is_some()).enumerate() {
            if index == line {
                origin = printed.position;
            }
            if index.abs_diff(line) <= SURROUNDINGS {
                let mark = if index == line { '>' } else { ' ' };
                _ = write!(self.excerpt, "\n  {mark} {}", printed.text.trim_start());
            }
        }
        match origin {
            Some(position) => self.coming_from(position, context),
            None => self,
        }
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(site) = self.site {
            write!(formatter, "at L{}, ", site.block.index())?;
        }
        write!(formatter, "{}{}", self.message, self.excerpt)
    }
}

pub trait Locate {
    /// Says where the flaw is, if there is one.
    fn at(self, block: Block, line: usize) -> Self;
}

impl<T> Locate for Verdict<T> {
    fn at(self, block: Block, line: usize) -> Self {
        self.map_err(|flaw| flaw.at(Site { block, line }))
    }
}

/// Runs `check` on what `visit` hands out, as far as the first flaw.
pub fn check_each<T>(
    visit: impl FnOnce(&mut dyn FnMut(T)),
    mut check: impl FnMut(T) -> Verdict,
) -> Verdict {
    let mut verdict = Ok(());
    visit(&mut |item| {
        if verdict.is_ok() {
            verdict = check(item);
        }
    });
    verdict
}
