//! `--check-coloring`: checks an answer against the graphs that the allocator builds.

use std::sync::Mutex;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::answer::{Answer, Part};
use super::sheet::{FirstRounds, registers};
use crate::back::ertl::{Names, Temporary};
use crate::back::regalloc::colouring::Node;
use crate::back::regalloc::{Live, Round, node_of, temporary_of};
use crate::base::ir::{Size, Symbol};
use crate::base::listing::{Context, comma_separated};
use crate::base::pass::Pass;
use crate::base::source::{Diagnostic, Diagnostics, Position, Span, limits, nearest};
use crate::inspect::explain::{lower_neighbours, moves};
use crate::pipeline::observer::{Observer, View};

const SAME_FLAGS: &str = "the flags must be those that made the sheet";

pub struct Marker {
    answer: Answer,
    first_rounds: FirstRounds,
    /// By the function's name.
    marks: Mutex<FxHashMap<String, Marks>>,
}

/// What has been found of one function, in all its classes of registers.
#[derive(Default)]
struct Marks {
    values: Vec<String>,
    mistakes: Vec<Diagnostic>,
    moves: usize,
    student: Score,
    allocator: Score,
}

#[derive(Default)]
struct Score {
    spilled: usize,
    coalesced: usize,
}

type Colours = IndexVec<Node, Option<Node>>;

impl Marker {
    pub fn new(answer: Answer) -> Marker {
        Marker { answer, first_rounds: FirstRounds::default(), marks: Mutex::default() }
    }

    /// Reports the mistakes, and gives the verdict that holds if there are none.
    pub fn finish(self, diagnostics: &mut Diagnostics) -> String {
        let mut marks = self.marks.into_inner().expect("a panic ends the process");
        let mut parts: Vec<_> = self.answer.parts.into_iter().collect();
        parts.sort_by_key(|(_, part)| part.heading.start);
        let mut verdict = String::new();
        for (name, part) in parts {
            let Some(marks) = marks.remove(&name) else {
                let message = format!("no function `{name}` reaches the allocator");
                diagnostics.report(Diagnostic::error(part.heading, message).with_help(SAME_FLAGS));
                continue;
            };
            let Marks { values, mistakes, moves, student, allocator } = marks;
            let omissions = omissions(&part, &values);
            omissions.into_iter().chain(mistakes).for_each(|mistake| diagnostics.report(mistake));
            verdict += &format!(
                "{name}: the colouring is valid. It spills {} of {} values and coalesces {} of \
                 {moves} moves; minicc spills {} and coalesces {}.\n",
                student.spilled,
                values.len(),
                student.coalesced,
                allocator.spilled,
                allocator.coalesced
            );
        }
        verdict
    }
}

/// Names what only the answer has, and what only the function has.
fn omissions(part: &Part, values: &[String]) -> Vec<Diagnostic> {
    let mut strays: FxHashMap<_, _> = part.choices.iter().collect();
    let missing: Vec<_> = values.iter().filter(|value| strays.remove(value).is_none()).collect();
    let mut strays: Vec<_> = strays.into_iter().collect();
    strays.sort_by_key(|(_, choice)| choice.span.start);
    let mut errors = Vec::new();
    if !missing.is_empty() {
        let message = format!("the answer leaves out `{}`", comma_separated(&missing));
        errors.push(Diagnostic::error(part.heading, message));
    }
    for (name, choice) in strays.into_iter().take(limits::ERRORS) {
        let error = Diagnostic::error(choice.span, format!("the graph has no value `{name}`"));
        errors.push(match nearest(name, missing.iter().map(|value| value.as_str())) {
            None => error.with_help(SAME_FLAGS),
            near => error.with_suggestion(near),
        });
    }
    errors
}

impl Observer for Marker {
    fn saw(&self, _: Pass, function: Symbol, view: View, context: Context) {
        let name = context.label(function);
        if let (View::Round(round), Some(part)) = (view, self.answer.parts.get(name))
            && self.first_rounds.note(round)
        {
            let mut marks = self.marks.lock().expect("a panic ends the process");
            let names = Names::new(round.function, context);
            marks.entry(name.to_owned()).or_default().add(round, part, &names);
        }
    }

    fn watches_allocator(&self) -> bool {
        true
    }
}

impl Marks {
    fn add(&mut self, round: &Round, part: &Part, names: &Names) {
        let name = |node| names.temporary(temporary_of(node));
        let span = |node| part.choices[name(node)].span;
        let colours = self.colours(round, part, names);
        let clashes =
            round.graph.uncoloured().filter(|&node| colours[node].is_some()).flat_map(|node| {
                let (neighbours, colours) = (lower_neighbours(round, node), &colours);
                neighbours
                    .into_iter()
                    .filter(move |&other| colours[other] == colours[node])
                    .map(move |other| (node, other))
            });
        for (node, other) in clashes.take(limits::ERRORS) {
            let (first, second, register) =
                (name(other), name(node), colours[node].map_or("", name));
            let error = if round.graph.is_precoloured(other) {
                Diagnostic::error(
                    span(node),
                    format!(
                        "`{second}` interferes with {register}, so it cannot have that register"
                    ),
                )
            } else {
                let message = format!(
                    "`{first}` and `{second}` interfere, so they cannot both have {register}"
                );
                Diagnostic::error(span(node), message)
                    .with_note(span(other), format!("`{first}` gets it here"))
            };
            self.mistakes.push(match meeting(round, [node, other].map(temporary_of)) {
                Some((position, [written, live])) => {
                    let (written, live) = (names.temporary(written), names.temporary(live));
                    error.with_note(
                        Span::at(position),
                        format!("here `{written}` is written while `{live}` is live"),
                    )
                }
                None => error,
            });
        }
        let moves = moves(round);
        self.moves += moves.len();
        self.student.add(round, &moves, &colours);
        self.allocator.add(round, &moves, &round.colouring.colours);
    }

    /// The answer's colour for each node. A machine register is its own.
    fn colours(&mut self, round: &Round, part: &Part, names: &Names) -> Colours {
        let graph = round.graph;
        let mut colours: Colours =
            graph.nodes.indices().map(|node| graph.is_precoloured(node).then_some(node)).collect();
        for node in graph.uncoloured() {
            let name = names.temporary(temporary_of(node));
            self.values.push(name.to_owned());
            let Some(choice) = part.choices.get(name) else { continue };
            let Some(written) = &choice.register else { continue };
            let register =
                round.palette.iter().find(|register| register.name(Size::Quad) == written);
            colours[node] = register.map(|&register| node_of(register));
            if register.is_none() {
                let error = Diagnostic::error(
                    choice.span,
                    format!("{written} is not a colour for `{name}`"),
                );
                self.mistakes
                    .push(error.with_help(format!("the colours are {}", registers(round))));
            }
        }
        colours
    }
}

impl Score {
    fn add(&mut self, round: &Round, moves: &[(Node, Node)], colours: &Colours) {
        let is_coalesced =
            |&&(from, to): &&(Node, Node)| colours[from].is_some() && colours[from] == colours[to];
        self.spilled += round.graph.uncoloured().filter(|&node| colours[node].is_none()).count();
        self.coalesced += moves.iter().filter(is_coalesced).count();
    }
}

/// Why two values interfere: a place where one is written and the other is live, in that order.
fn meeting(round: &Round, [first, second]: [Temporary; 2]) -> Option<(Position, [Temporary; 2])> {
    let mut live = Live::new(round.function, round.liveness);
    for (block, body) in round.function.blocks.iter_enumerated() {
        live.start(block);
        for instruction in body.instructions.iter().rev() {
            let operation = &instruction.operation;
            let mut written: Vec<Temporary> =
                operation.fixed_writes().iter().map(Into::into).collect();
            operation
                .for_each(|temporary, role| written.extend(role.writes().then_some(temporary)));
            let meet = |&[one, other]: &[Temporary; 2]| {
                written.contains(&one)
                    && operation.as_copy() != Some((other, one))
                    && live.all().contains(&other)
            };
            if let Some(pair) = [[first, second], [second, first]].into_iter().find(meet) {
                return Some((instruction.position, pair));
            }
            live.step(operation);
        }
    }
    None
}
