//! The map from a position to its file, line and column.
//!
//! Each reading of a file takes the next range of positions, so a header that is included twice
//! has two, and a position also tells through which `#include` it was reached.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::decode::Decoded;
use super::inlining::Inlinings;
use super::span::{Position, Span};
use crate::base::support::index_type;

index_type! {
    /// The name of a file, its own or one given by `#line`. Numbered from zero, without gaps.
    pub FileName
}

/// A position as the user counts it: from one, after `#line`, and with a column for each character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    pub file: FileName,
    pub line: u32,
    pub column: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The file being compiled.
    Main,
    /// A header on disk, and the `#include` that asked for it.
    Header(Span),
    /// A header embedded in the compiler, and the `#include` that asked for it.
    BuiltIn(Span),
    /// Directives made from the command line.
    CommandLine,
}

/// Whose text a file is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Author {
    #[default]
    Program,
    /// Found through `-isystem`, or marked by `#pragma GCC system_header`. It draws no warnings,
    /// but is in the program's dialect, since minicc may compile that library too.
    Vendor,
    /// In the system's folders or embedded in the compiler. It draws no warnings, and its `int` is
    /// the platform's.
    System,
}

#[derive(Default)]
pub struct Sources {
    /// In rising order of position.
    files: Vec<File>,
    names: IndexVec<FileName, PathBuf>,
    by_name: FxHashMap<PathBuf, FileName>,
    /// Each use of a macro in the text, and the macro's name in its definition.
    macro_uses: Vec<(Span, Span)>,
    pub inlinings: Inlinings,
}

struct File {
    name: FileName,
    origin: Origin,
    start: Position,
    content: Arc<Decoded>,
    /// In rising order of `from`.
    renumberings: Vec<Renumbering>,
    /// The offsets of the bytes that continue a UTF-8 character, which take no column.
    continuations: OnceLock<Vec<u32>>,
}

/// The effect of a `#line`: the line of index `from` has this number, in this file.
#[derive(Clone, Copy)]
struct Renumbering {
    from: usize,
    file: FileName,
    line: u32,
    author: Author,
}

impl Sources {
    /// Gives a range of positions to one reading of a file.
    pub fn add(
        &mut self,
        path: &Path,
        origin: Origin,
        author: Author,
        content: Arc<Decoded>,
    ) -> Span {
        let start = Position(self.files.last().map_or(0, |file| file.end().0) + 1);
        let name = self.intern(path);
        let renumberings = vec![Renumbering { from: 0, file: name, line: 1, author }];
        let continuations = OnceLock::new();
        let file = File { name, origin, start, content, renumberings, continuations };
        let span = Span::new(start, file.end());
        self.inlinings.last_in_files = span.end;
        self.files.push(file);
        span
    }

    fn intern(&mut self, path: &Path) -> FileName {
        *self.by_name.entry(path.to_owned()).or_insert_with(|| self.names.push(path.to_owned()))
    }

    /// Obeys a `#line` that ends at `newline`.
    pub fn renumber(&mut self, newline: Position, line: u32, path: Option<&Path>) {
        let name = path.map(|path| self.intern(path));
        if let Some(next) = self.renumbering_after(newline) {
            *next = Renumbering { line, file: name.unwrap_or(next.file), ..*next };
        }
    }

    /// Names the author of the lines after that of `position`.
    pub fn set_author(&mut self, position: Position, author: Author) {
        if let Some(next) = self.renumbering_after(position) {
            next.author = author;
        }
    }

    /// Starts a renumbering, as yet without effect, on the line after that of `position`.
    fn renumbering_after(&mut self, position: Position) -> Option<&mut Renumbering> {
        let index = self.files.partition_point(|file| file.start <= position).checked_sub(1)?;
        let file = &mut self.files[index];
        let last = *file.renumberings.last()?;
        let from = last.from.max(file.line_index(file.offset(position)) + 1);
        if from > last.from {
            let line = last.line + (from - last.from) as u32;
            file.renumberings.push(Renumbering { from, line, ..last });
        }
        file.renumberings.last_mut()
    }

    pub fn record_macro_use(&mut self, usage: Span, definition: Span) {
        self.macro_uses.push((usage, definition));
    }

    /// The definition of the macro whose expansion has this span.
    pub fn macro_behind(&self, span: Span) -> Option<Span> {
        self.macro_uses.iter().find(|(usage, _)| *usage == span).map(|&(_, definition)| definition)
    }

    /// The file that a position is in, and its offset there.
    fn place(&self, position: Position) -> Option<(&File, u32)> {
        let position = self.inlinings.in_file(position);
        let file =
            self.files[..self.files.partition_point(|file| file.start <= position)].last()?;
        Some((file, file.offset(position)))
    }

    /// The text of the file that a position of the preprocessor's is in, and where it starts.
    pub fn content_at(&self, position: Position) -> (Arc<Decoded>, Position) {
        let (file, _) = self.place(position).expect("the position is in a file");
        (Arc::clone(&file.content), file.start)
    }

    /// Takes a few binary searches. `None` only for the default position.
    pub fn locate(&self, position: Position) -> Option<Location> {
        let (file, offset) = self.place(position)?;
        let index = file.line_index(offset);
        let Renumbering { from, file: name, line, .. } = file.renumbering(index);
        let column =
            file.characters_before(offset) - file.characters_before(file.line_start(index));
        Some(Location { file: name, line: line + (index - from) as u32, column: column + 1 })
    }

    pub fn author(&self, position: Position) -> Author {
        let Some((file, offset)) = self.place(position) else { return Author::Program };
        match file.renumberings[..] {
            [only] => only.author,
            _ => file.renumbering(file.line_index(offset)).author,
        }
    }

    /// Whether the position is in one of the system's headers or the compiler's.
    pub fn is_system(&self, position: Position) -> bool {
        self.author(position) == Author::System
    }

    pub fn path(&self, file: FileName) -> &Path {
        &self.names[file]
    }

    /// Every name that a [`Location`] can hold, in order.
    pub fn file_names(&self) -> impl Iterator<Item = (FileName, &Path)> {
        self.names.iter_enumerated().map(|(name, path)| (name, path.as_path()))
    }

    /// The text of the line around `position` without its newline, and the position's offset in it.
    pub fn line_around(&self, position: Position) -> Option<(&[u8], usize)> {
        let (file, offset) = self.place(position)?;
        let index = file.line_index(offset);
        let (text, start) = (&file.content.text, file.line_start(index));
        let end = file.content.line_breaks().get(index).map_or(text.len(), |&next| next as usize);
        let line = &text[start as usize..end];
        Some((line.strip_suffix(b"\n").unwrap_or(line), (offset - start) as usize))
    }

    /// Where the file being compiled starts, even if it is empty.
    pub fn start_of_main(&self) -> Position {
        let main = self.files.iter().find(|file| file.origin == Origin::Main);
        main.map(|file| file.start).unwrap_or_default()
    }

    /// Where a reading of a file starts, counting the readings from zero.
    pub fn start_of_reading(&self, index: usize) -> Option<Position> {
        self.files.get(index).map(|file| file.start)
    }

    /// Each reading of a file, in order.
    pub fn readings(&self) -> impl Iterator<Item = (FileName, Origin, &Decoded)> {
        self.files.iter().map(|file| (file.name, file.origin, &*file.content))
    }

    /// The file and the index of the line as they were saved, whatever `#line` says.
    pub fn saved_line(&self, position: Position) -> Option<(FileName, usize)> {
        self.place(position).map(|(file, offset)| (file.name, file.line_index(offset)))
    }

    pub fn origin(&self, position: Position) -> Option<Origin> {
        self.place(position).map(|(file, _)| file.origin)
    }

    /// The `#include` directives that lead to `position`, innermost first.
    pub fn include_chain(&self, position: Position) -> impl Iterator<Item = Span> {
        let includer = |position| match self.origin(position)? {
            Origin::Header(directive) | Origin::BuiltIn(directive) => Some(directive),
            Origin::Main | Origin::CommandLine => None,
        };
        std::iter::successors(includer(position), move |directive| includer(directive.start))
    }

    /// A key that sorts positions as the preprocessor meets them.
    pub fn reading_order(&self, position: Position) -> Vec<Position> {
        let mut key = vec![position];
        key.extend(self.include_chain(position).map(|directive| directive.start));
        if self.origin(key[key.len() - 1]) == Some(Origin::CommandLine) {
            // It is read before the main file, although its positions come after.
            key.push(Position::default());
        }
        key.reverse();
        key
    }

    /// The headers read from disk, each once and in order: what `-MD` lists after the source.
    pub fn headers(&self) -> Vec<(&Path, Author)> {
        let mut seen = FxHashSet::default();
        let on_disk = self.files.iter().filter(|file| matches!(file.origin, Origin::Header(_)));
        on_disk
            .filter(|file| seen.insert(file.name))
            .map(|file| (self.path(file.name), file.renumberings[0].author))
            .collect()
    }
}

impl File {
    fn end(&self) -> Position {
        Position(self.start.0 + self.content.text.len() as u32)
    }

    /// The end of the file is shown at its last newline.
    fn offset(&self, position: Position) -> u32 {
        (position.0 - self.start.0).min((self.content.text.len() as u32).saturating_sub(1))
    }

    fn line_index(&self, offset: u32) -> usize {
        self.content.line_breaks().partition_point(|&start| start <= offset)
    }

    fn renumbering(&self, line_index: usize) -> Renumbering {
        let after = self.renumberings.partition_point(|renumbering| renumbering.from <= line_index);
        self.renumberings[after - 1]
    }

    fn line_start(&self, index: usize) -> u32 {
        self.content.line_breaks()[..index].last().copied().unwrap_or(0)
    }

    fn characters_before(&self, offset: u32) -> u32 {
        let continuations = self.continuations.get_or_init(|| continuations(&self.content.text));
        offset - continuations.partition_point(|&byte| byte < offset) as u32
    }
}

fn continuations(text: &[u8]) -> Vec<u32> {
    let mut offsets = Vec::new();
    if text.is_ascii() {
        return offsets;
    }
    let mut start = 0;
    for chunk in text.utf8_chunks() {
        let valid = chunk.valid();
        let inside = (0..valid.len()).filter(|&offset| !valid.is_char_boundary(offset));
        offsets.extend(inside.map(|offset| (start + offset) as u32));
        start += valid.len() + chunk.invalid().len();
    }
    offsets
}
