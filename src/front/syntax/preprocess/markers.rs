//! The line markers of `-E`, in gcc's form: `# 12 "file.h" 1 3`.
//!
//! Flag 1 enters a file and flag 2 returns to one. Every file that was read gets its marker, even
//! one that holds only macros, since ccache learns from them what an object depends on. Flag 3
//! marks a header that draws no warnings, and 4 one whose `int` is the platform's.

use std::os::unix::ffi::OsStrExt;

use crate::base::source::{Author, FileName, Location, Position, Sources, Span};
use crate::front::syntax::literal::quote;

/// A longer gap is crossed by a line marker.
const MOST_BLANK_LINES: u32 = 8;

#[derive(Default)]
pub struct Markers {
    /// What a reader of the output takes the current line for.
    place: Option<(FileName, u32, Author)>,
    /// The `#include`s that such a reader is inside, outermost first.
    open: Vec<Span>,
    /// How many of the readings of files have had their marker.
    announced: usize,
}

impl Markers {
    pub fn count_newline(&mut self) {
        self.place = self.place.map(|(file, line, author)| (file, line + 1, author));
    }

    /// Makes the next line of `output` that of `position`, and by `author`.
    pub fn go_to(
        &mut self,
        sources: &Sources,
        position: Position,
        author: Author,
        output: &mut Vec<u8>,
    ) {
        self.announce_files(sources, Some(position), output);
        self.enter_file_of(sources, position, output);
        self.go_to_line(sources, position, author, output);
    }

    /// Marks the files read before `position`, or else all, that have had no marker yet.
    pub fn announce_files(
        &mut self,
        sources: &Sources,
        position: Option<Position>,
        output: &mut Vec<u8>,
    ) {
        if self.place.is_none() {
            self.mark(sources, sources.start_of_main(), Author::Program, "", output);
        }
        while let Some(start) = sources.start_of_reading(self.announced) {
            if sources.include_chain(start).next().is_some() {
                // In search of a macro's `(`, the preprocessor may have read further than this.
                if position
                    .is_some_and(|at| sources.reading_order(at) < sources.reading_order(start))
                {
                    return;
                }
                self.enter_file_of(sources, start, output);
            }
            self.announced += 1;
        }
        if position.is_none() {
            self.enter_file_of(sources, sources.start_of_main(), output);
        }
    }

    fn enter_file_of(&mut self, sources: &Sources, position: Position, output: &mut Vec<u8>) {
        let mut chain: Vec<Span> = sources.include_chain(position).collect();
        chain.reverse();
        while !chain.starts_with(&self.open) {
            let directive = self.open.pop().expect("every chain starts with the empty one");
            self.mark(sources, directive.start, sources.author(directive.start), " 2", output);
        }
        for (depth, &directive) in chain.iter().enumerate().skip(self.open.len()) {
            self.go_to_line(sources, directive.start, sources.author(directive.start), output);
            let inside = chain.get(depth + 1).map_or(position, |next| next.start);
            self.mark(sources, inside, sources.author(inside), " 1", output);
            self.open.push(directive);
        }
    }

    fn go_to_line(
        &mut self,
        sources: &Sources,
        position: Position,
        author: Author,
        output: &mut Vec<u8>,
    ) {
        let Some(Location { file, line, .. }) = sources.locate(position) else { return };
        let near = self.place.filter(|&(current, _, by)| current == file && by == author);
        match near.and_then(|(_, current, _)| line.checked_sub(current)) {
            Some(gap @ ..=MOST_BLANK_LINES) => {
                output.extend((0..gap).map(|_| b'\n'));
                self.place = Some((file, line, author));
            }
            _ => self.mark(sources, position, author, "", output),
        }
    }

    fn mark(
        &mut self,
        sources: &Sources,
        position: Position,
        author: Author,
        step: &str,
        output: &mut Vec<u8>,
    ) {
        let Some(Location { file, line, .. }) = sources.locate(position) else { return };
        let flags = match author {
            Author::Program => "",
            Author::Vendor => " 3",
            Author::System => " 3 4",
        };
        output.extend(format!("# {line} ").bytes());
        output.extend(quote(sources.path(file).as_os_str().as_bytes()));
        output.extend(format!("{step}{flags}\n").bytes());
        self.place = Some((file, line, author));
    }
}
