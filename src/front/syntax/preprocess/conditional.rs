//! `#if` to `#endif`: tracks the open conditionals of one file, and passes over the groups that
//! they leave out.

use super::condition::evaluate;
use super::context::{Context, Result};
use super::directive::{Branch, Directive, Line, Test};
use super::include::OpenFile;
use crate::base::source::{Diagnostic, Name, Span};

#[derive(Default)]
pub struct Conditionals {
    /// Innermost last.
    open: Vec<Conditional>,
    /// The macro of an `#ifndef` that starts the file, and that has no other group.
    guard: Option<Name>,
    /// How many items of the file had been read at the first `#endif` that left none open.
    first_closed_at: Option<usize>,
}

struct Conditional {
    /// The directive that opened it.
    span: Span,
    state: State,
    /// Its `#else`, once that is passed.
    last_group: Option<Span>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// No group has been chosen yet.
    Seeking,
    /// The current group is compiled.
    Chosen,
    /// An earlier group was chosen, or the whole conditional is in a group left out.
    Finished,
}

impl Conditionals {
    /// Obeys a conditional directive whose name has just been read, and leaves the lexer at the
    /// next line to be compiled.
    pub fn obey(&mut self, context: &mut Context, file: &mut OpenFile, first: Branch, span: Span) {
        self.step(context, file, first, span);
        while self.is_skipping() && file.lexer.skip_to_directive(context.diagnostics) {
            let name = file.lexer.next(&mut context.lexicon, context.diagnostics);
            let directive = Directive::named(context.lexicon.text(name));
            if let Some(Directive::Conditional(branch)) = directive {
                self.step(context, file, branch, name.span);
            }
        }
    }

    /// At the end of the file.
    pub fn finish(&self, context: &mut Context) {
        if let Some(innermost) = self.open.last() {
            let error = Diagnostic::error(innermost.span, "this conditional has no `#endif`");
            context.diagnostics.fatal(error);
        }
    }

    /// The macro of the include guard around the whole of `file`, which has been read to its end.
    pub fn include_guard(&self, file: &OpenFile) -> Option<Name> {
        self.guard.filter(|_| self.first_closed_at == Some(file.items_read))
    }

    fn follow_guard(&mut self, file: &OpenFile, branch: Branch, line: Line) {
        match (branch, self.open.len()) {
            (Branch::If(Test::Undefined), 0) if file.items_read == 1 => {
                self.guard = line.peek().name()
            }
            (Branch::Elif(_) | Branch::Else, 1) => self.guard = None,
            (Branch::Endif, 1) => _ = self.first_closed_at.get_or_insert(file.items_read),
            _ => {}
        }
    }

    fn is_skipping(&self) -> bool {
        self.open.last().is_some_and(|innermost| innermost.state != State::Chosen)
    }

    fn step(&mut self, context: &mut Context, file: &mut OpenFile, branch: Branch, span: Span) {
        if matches!(branch, Branch::If(_)) && self.is_skipping() {
            file.lexer.skip_line(context.diagnostics);
            return self.open.push(Conditional { span, state: State::Finished, last_group: None });
        }
        let (lexemes, newline) = file.lexer.line(&mut context.lexicon, context.diagnostics);
        let line = Line { rest: &lexemes, newline };
        self.follow_guard(file, branch, line);
        if let Branch::If(_) = branch {
            self.open.push(Conditional { span, state: State::Seeking, last_group: None });
        }
        let Some(innermost) = self.open.last_mut() else {
            return context.diagnostics.error(span, "this directive has no `#if` before it");
        };
        if branch == Branch::Endif {
            self.open.pop();
        } else {
            innermost.start_group(context, file, branch, span, line);
        }
        if matches!(branch, Branch::Else | Branch::Endif) && !self.is_skipping() {
            context.expect_no_more(line.rest);
        }
    }
}

impl Conditional {
    fn start_group(
        &mut self,
        context: &mut Context,
        file: &OpenFile,
        branch: Branch,
        span: Span,
        line: Line,
    ) {
        if let Some(last_group) = self.last_group {
            let error = Diagnostic::error(span, "only `#endif` can follow `#else`");
            context.diagnostics.report(error.with_note(last_group, "the `#else` is here"));
        }
        if branch == Branch::Else {
            self.last_group = Some(span);
        }
        self.state = match (self.state, branch) {
            (State::Chosen | State::Finished, _) => State::Finished,
            (_, Branch::If(test) | Branch::Elif(test)) => match holds(context, file, test, line) {
                Ok(true) => State::Chosen,
                Ok(false) => State::Seeking,
                Err(error) => {
                    context.diagnostics.report(error);
                    State::Seeking
                }
            },
            _ => State::Chosen,
        };
    }
}

fn holds(context: &mut Context, file: &OpenFile, test: Test, mut line: Line) -> Result<bool> {
    if test == Test::Expression {
        return Ok(evaluate(context, line, &file.place)? != 0);
    }
    let (name, _) = line.macro_name(context)?;
    context.expect_no_more(line.rest);
    Ok(context.macros.get(name).is_some() == (test == Test::Defined))
}
