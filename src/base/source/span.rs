//! Places in the source.

/// A byte in any of the files read so far: each file takes its own range of positions.
/// The default position is in no file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position(pub u32);

/// The bytes from `start` up to `end`.
///
/// Macros and includes can join tokens from anywhere, so `end` may precede `start` or lie in
/// another file. Such a span is shown by its start alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: Position,
    pub end: Position,
}

impl Span {
    pub fn new(start: Position, end: Position) -> Span {
        Span { start, end }
    }

    /// The empty span at `position`.
    pub fn at(position: Position) -> Span {
        Span::new(position, position)
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span::new(self.start, last.end)
    }
}
