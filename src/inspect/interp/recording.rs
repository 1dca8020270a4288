//! The observer that keeps each function at one stage, and then runs them.

use std::io;
use std::sync::{Mutex, OnceLock};

use index_vec::IndexVec;

use super::library::{Interpreter, Streams};
use super::machine::{self, Machine};
use super::rtl::{Routine, RtlInterpreter};
use super::stop::{Fault, STALE_JUMP, Stop};
use super::{leaks, process};
use crate::back::ertl::Temporary;
use crate::back::x86::Register;
use crate::base::ir::{Symbol, Symbols};
use crate::base::listing::Context;
use crate::base::pass::Pass;
use crate::base::source::{Diagnostic, Names, Position, Sources, Span};
use crate::middle::rtl;
use crate::pipeline::observer::{Observer, View};

/// How many of the innermost calls a message looks at.
const CALLS_SHOWN: usize = 4;

pub struct Recording {
    /// The pass that makes the representation to run.
    stage: Pass,
    pub lists_leaks: bool,
    symbols: OnceLock<Symbols>,
    rtl: Routines<Routine>,
    ertl: Routines<machine::Routine<Temporary>>,
    ltl: Routines<machine::Routine<Register>>,
}

pub struct Ending {
    pub status: u8,
    /// The fault that stopped the program, or else its leaks.
    pub complaints: Vec<Diagnostic>,
}

struct Routines<T>(Mutex<Vec<(Symbol, T)>>);

impl<T> Routines<T> {
    fn new() -> Routines<T> {
        Routines(Mutex::new(Vec::new()))
    }

    fn put(&self, symbol: Symbol, routine: T) {
        self.0.lock().expect("a panic ends the process").push((symbol, routine));
    }

    fn by_symbol(self, symbols: &Symbols) -> IndexVec<Symbol, Option<T>> {
        let mut routines: IndexVec<Symbol, _> = symbols.iter().map(|_| None).collect();
        for (symbol, routine) in self.0.into_inner().expect("a panic ends the process") {
            routines[symbol] = Some(routine);
        }
        routines
    }
}

impl Observer for Recording {
    fn saw(&self, pass: Pass, function: Symbol, view: View, context: Context) {
        match view {
            _ if pass != self.stage => return,
            View::Ertl(code) => self.ertl.put(function, machine::Routine::of_ertl(code)),
            View::Ltl(code) => self.ltl.put(function, machine::Routine::of_ltl(code)),
            _ => return,
        }
        self.symbols.get_or_init(|| context.symbols.clone());
    }

    fn saw_final_rtl(&self, function: &rtl::Function, context: Context) {
        if self.stage == Pass::Rtl {
            self.rtl.put(function.symbol, Routine::new(function, context.symbols));
            self.symbols.get_or_init(|| context.symbols.clone());
        }
    }
}

impl Recording {
    /// `stage` is [`Pass::Rtl`], [`Pass::Ertl`] or [`Pass::Ltl`].
    pub fn new(stage: Pass) -> Recording {
        let (rtl, ertl, ltl) = (Routines::new(), Routines::new(), Routines::new());
        Recording { stage, lists_leaks: false, symbols: OnceLock::new(), rtl, ertl, ltl }
    }

    /// Runs `main` with these `words` as its arguments. Gives `None` if there is no such
    /// function, and an error if the output cannot be written.
    pub fn run(
        self,
        names: &Names,
        sources: &Sources,
        words: &[&[u8]],
        streams: Streams,
    ) -> Option<io::Result<Ending>> {
        let Recording { stage, lists_leaks, symbols, rtl, ertl, ltl } = self;
        let symbols = &symbols.into_inner()?;
        let main = symbols.position(|entry| &*entry.label == "main")?;
        let main = symbols[main].placement.alias_of.unwrap_or(main);
        let run =
            Run { stage, lists_leaks, context: Context { names, sources, symbols }, main, words };
        let (rtl, ertl, ltl) =
            (rtl.by_symbol(symbols), ertl.by_symbol(symbols), ltl.by_symbol(symbols));
        // Borrowed anew, so that the streams live no longer than the symbols.
        let Streams { input, output, is_interactive } = streams;
        let streams = Streams { input, output, is_interactive };
        let process = match process::load(run.context, streams) {
            Ok(process) => process,
            Err(stop) => return Some(run.ending(*stop, &[])),
        };
        Some(match stage {
            Pass::Ertl => run.finish(Machine::new(&ertl, ertl[main].as_ref()?, process)),
            Pass::Ltl => run.finish(Machine::new(&ltl, ltl[main].as_ref()?, process)),
            _ => run.finish(RtlInterpreter::new(&rtl, rtl[main].as_ref()?, process)),
        })
    }
}

struct Run<'a> {
    stage: Pass,
    lists_leaks: bool,
    context: Context<'a>,
    main: Symbol,
    words: &'a [&'a [u8]],
}

impl Run<'_> {
    fn finish<'a>(&self, mut interpreter: impl Interpreter<'a>) -> io::Result<Ending> {
        let Err(stop) = process::run(&mut interpreter, self.main, self.words);
        if let (Stop::Exit(status), true) = (&*stop, self.lists_leaks) {
            let complaints = leaks::leaks(interpreter.process().0);
            let status =
                if *status == 0 && !complaints.is_empty() { leaks::STATUS } else { *status };
            return Ok(Ending { status, complaints });
        }
        let mut places = interpreter.backtrace(1 + CALLS_SHOWN);
        places.dedup();
        self.ending(*stop, &places)
    }

    fn ending(&self, stop: Stop, places: &[(Symbol, Position)]) -> io::Result<Ending> {
        let (fault, message, notes) = match stop {
            Stop::Exit(status) => return Ok(Ending { status, complaints: Vec::new() }),
            Stop::CannotWrite(error) => return Err(error),
            Stop::Fault(fault, message, notes) => (fault, message, notes),
            Stop::LongJump(..) => (Fault::Access, STALE_JUMP.to_owned(), Vec::new()),
        };
        let span = places.first().map_or(Span::default(), |&(_, position)| Span::at(position));
        let mut complaint = match (fault, places.first()) {
            (Fault::Miscompiled, Some(&(function, _))) => {
                let (stage, function) = (self.stage.name(), self.context.label(function));
                let heading = format!("internal fault by pass `{stage}`, in function `{function}`");
                Diagnostic::error(span, format!("{heading}: {message}"))
                    .with_help("this is a bug in minicc, unless a call does not match its function")
            }
            (Fault::Unknown, _) => Diagnostic::error(span, message)
                .with_help("`--run` links the program with the whole C library"),
            _ => Diagnostic::error(span, message),
        };
        for &(caller, position) in places.iter().skip(1) {
            let note = format!("called from here, in `{}`", self.context.label(caller));
            complaint = complaint.with_note(Span::at(position), note);
        }
        complaint.notes.extend(notes.into_iter().map(|(at, note)| (Span::at(at), note.to_owned())));
        Ok(Ending { status: fault.status(), complaints: vec![complaint] })
    }
}
