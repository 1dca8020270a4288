//! Builds a function's control-flow graph from its lines. A φ function becomes copies, in a new
//! block on each edge that leads to it.

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use super::instructions::{Writer, check_signature, integer};
use super::pseudos::{Pseudos, check_distinct};
use super::symbols::SymbolTable;
use super::syntax::{Body, Destination, Line, Value, ValueKind, Word};
use super::{Parsed, mistake};
use crate::base::graph::{Block, ENTRY};
use crate::base::ir::{Buffer, Operation, Signature, SlotInfo};
use crate::base::source::{Diagnostic, Names, Span, limits, nearest};
use crate::middle::rtl::{BasicBlock, Edge, Function, InstructionKind, Switch, Terminator, tidy};

pub fn build<'a>(
    body: &Body<'a>,
    symbols: &mut SymbolTable<'a>,
    names: &mut Names,
) -> Parsed<Function> {
    let parameters = body.parameters.iter().map(|&(_, parameter)| parameter).collect();
    let mut function = Function {
        symbol: body.symbol,
        position: body.name.span.start,
        declared_inline: body.is_inline,
        debug: Default::default(),
        signature: Signature { parameters, variadic: body.is_variadic, ..Signature::default() },
        restricted: 0,
        blocks: index_vec![BasicBlock::default()],
        pseudos: IndexVec::new(),
        slots: IndexVec::new(),
    };
    let pseudos = Pseudos::new(body, &mut function.pseudos, names)?;
    let parameters = body.parameters.iter().map(|&(name, _)| pseudos.get(name));
    function.blocks[ENTRY].parameters = parameters.collect::<Parsed<_>>()?;
    let (slots, span) = (FxHashMap::default(), body.name.span);
    let writer = Writer { function, pseudos, slots, symbols, block: ENTRY, span };
    let mut builder = Builder {
        writer,
        labels: FxHashMap::default(),
        label: "",
        is_open: true,
        ways: FxHashMap::default(),
    };
    builder.declare(body, names)?;
    builder.settle_results(body)?;
    for (line, span) in &body.lines {
        builder.line(line, *span)?;
    }
    builder.finish(body)
}

struct Builder<'a, 't> {
    writer: Writer<'a, 't>,
    labels: FxHashMap<&'a str, Label<'a>>,
    /// The latest label, by which φ functions know the lines after it.
    label: &'a str,
    /// Whether the latest block still lacks its terminator.
    is_open: bool,
    /// For two labels, the block that each edge so far from the one to the other goes through.
    ways: FxHashMap<(&'a str, &'a str), Vec<Block>>,
}

struct Label<'a> {
    block: Block,
    span: Span,
    phis: Vec<Phi<'a>>,
}

struct Phi<'a> {
    result: Word<'a>,
    /// By the label that they come from.
    choices: FxHashMap<&'a str, Vec<Value<'a>>>,
}

impl<'a> Builder<'a, '_> {
    fn new_block(&mut self) -> Block {
        self.writer.function.blocks.push(BasicBlock::default())
    }

    /// Notes the slots, the labels and the φ functions, which lines before them may need.
    fn declare(&mut self, body: &Body<'a>, names: &mut Names) -> Parsed<()> {
        let (mut head, mut frame) = (None, 0);
        for (line, span) in &body.lines {
            match *line {
                Line::Slot { name, size, alignment } => {
                    frame += u64::from(size) + u64::from(alignment);
                    if frame > limits::FRAME_SIZE {
                        return mistake(*span, "this takes the frame over the limit on its size");
                    }
                    // The text does not say what is an array, so the stack protector assumes the worst.
                    let (label, buffer) = (Some(names.intern(name.text)), Buffer::Text);
                    let slot = self.writer.function.slots.push(SlotInfo {
                        name: label,
                        size,
                        alignment,
                        buffer,
                    });
                    if self.writer.slots.insert(name.text, slot).is_some() {
                        return mistake(
                            name.span,
                            format!("there is a slot `{}` already", name.text),
                        );
                    }
                }
                Line::Label(name) => {
                    let label =
                        Label { block: self.new_block(), span: name.span, phis: Vec::new() };
                    if let Some(first) = self.labels.insert(name.text, label) {
                        let error = Diagnostic::error(
                            name.span,
                            format!("there is a label `{}` already", name.text),
                        );
                        return Err(error.with_note(first.span, "it is here").into());
                    }
                    head = Some(name.text);
                }
                Line::Phi((result, _), ref written) => {
                    let Some(label) = head.and_then(|name| self.labels.get_mut(name)) else {
                        return mistake(*span, "a φ function must come first after a label");
                    };
                    let mut choices = FxHashMap::<_, Vec<_>>::default();
                    written.iter().for_each(|&(from, value)| {
                        choices.entry(from.text).or_default().push(value)
                    });
                    label.phis.push(Phi { result, choices });
                }
                _ => head = None,
            }
        }
        Ok(())
    }

    fn settle_results(&mut self, body: &Body) -> Parsed<()> {
        let first_return = body.lines.iter().find_map(|(line, _)| match line {
            Line::Return(values) => Some(&values[..]),
            _ => None,
        });
        let returned =
            first_return.unwrap_or_default().iter().map(|&value| self.writer.type_of(value));
        self.writer.function.signature.results = match &body.results {
            Some(results) => results[..].into(),
            None => returned.collect::<Parsed<_>>()?,
        };
        check_signature(&self.writer.function.signature, body.name.span)
    }

    fn line(&mut self, line: &Line<'a>, span: Span) -> Parsed<()> {
        if let Line::Label(label) = *line {
            return self.enter(label);
        }
        self.writer.span = span;
        if !self.is_open && !matches!(line, Line::Slot { .. }) {
            (self.writer.block, self.is_open) = (self.new_block(), true);
        }
        let terminator = match *line {
            Line::Label(_) | Line::Slot { .. } | Line::Phi(..) => return Ok(()),
            Line::Compute(target, operation) => return self.writer.compute(target, operation),
            Line::Load(target, load) => return self.writer.load(target, load),
            Line::Store(store) => return self.writer.store(store),
            Line::Call(ref targets, ref call) => return self.writer.call(targets, call),
            Line::Goto(destination) => Terminator::Jump(self.edge(destination)?),
            Line::If(test, then, Some(otherwise)) => Terminator::Branch(
                self.writer.test(test)?,
                [self.edge(then)?, self.edge(otherwise)?],
            ),
            Line::If(test, then, None) => {
                let (test, then, next) =
                    (self.writer.test(test)?, self.edge(then)?, self.new_block());
                self.end(Terminator::Branch(test, [then, next.into()]));
                (self.writer.block, self.is_open) = (next, true);
                return Ok(());
            }
            Line::Switch(value, ref cases, default) => self.switch(value, cases, default)?,
            Line::Return(ref values) => self.return_(values)?,
            Line::Unreachable => Terminator::Unreachable,
        };
        self.end(terminator);
        Ok(())
    }

    fn end(&mut self, terminator: Terminator) {
        let block = &mut self.writer.function.blocks[self.writer.block];
        (block.terminator, block.position, self.is_open) =
            (terminator, self.writer.span.start, false);
    }

    /// A block that is still open falls into the label.
    fn enter(&mut self, label: Word<'a>) -> Parsed<()> {
        if self.is_open {
            let edge = self.edge(Destination { label, is_unlikely: false })?;
            self.end(Terminator::Jump(edge));
        }
        (self.writer.block, self.writer.span) = (self.labels[label.text].block, label.span);
        (self.label, self.is_open) = (label.text, true);
        Ok(())
    }

    fn switch(
        &mut self,
        value: Value<'a>,
        written: &[(Value<'a>, Destination<'a>)],
        default: Destination<'a>,
    ) -> Parsed<Terminator> {
        let type_ = self.writer.type_of(value)?;
        if !type_.is_integer() {
            return mistake(value.span, "a switch needs an integer");
        }
        let value = self.writer.operand(value, type_)?;
        let (mut taken, mut seen) = (Vec::new(), FxHashSet::default());
        for &(case, destination) in written {
            let number = integer(case, type_)?;
            if !seen.insert(number) {
                return mistake(case.span, format!("there is a case {number} already"));
            }
            taken.push((number, self.edge(destination)?));
        }
        let mut edges = vec![self.edge(default)?];
        let mut indices = FxHashMap::from_iter([(edges[0].target, 0)]);
        let case = |(number, edge): (i64, Edge)| {
            let index = indices.entry(edge.target).or_insert_with(|| {
                edges.push(edge);
                edges.len() - 1
            });
            (number, *index)
        };
        let mut cases: Vec<_> = taken.into_iter().map(case).collect();
        cases.sort_unstable();
        Ok(Terminator::Switch(Box::new(Switch { value, width: type_.width(), cases, edges })))
    }

    fn return_(&mut self, values: &[Value<'a>]) -> Parsed<Terminator> {
        let types = self.writer.function.signature.results.clone();
        if values.len() != types.len() {
            let results = ["no result", "one result", "two results"]
                .get(types.len())
                .unwrap_or(&"more results");
            return mistake(self.writer.span, format!("the function has {results}"));
        }
        let operands =
            values.iter().zip(types).map(|(&value, type_)| self.writer.operand(value, type_));
        Ok(Terminator::Return(operands.collect::<Parsed<_>>()?))
    }

    fn edge(&mut self, Destination { label: name, is_unlikely }: Destination<'a>) -> Parsed<Edge> {
        let Some(Label { block, phis, .. }) = self.labels.get(name.text) else {
            let error = Diagnostic::error(name.span, format!("there is no label `{}`", name.text));
            return Err(error
                .with_suggestion(nearest(name.text, self.labels.keys().copied()))
                .into());
        };
        let ways = self.ways.entry((self.label, name.text)).or_default();
        let is_uniform =
            |phi: &Phi| phi.choices.get(self.label).is_some_and(|values| values.len() == 1);
        let target = match ways.first() {
            _ if phis.is_empty() => *block,
            Some(&shared) if phis.iter().all(is_uniform) => shared,
            _ => {
                let copies = phis
                    .iter()
                    .map(|phi| Ok((phi.result, phi.choice(self.label, ways.len(), name)?)));
                copy_on_edge(&mut self.writer, &copies.collect::<Parsed<Vec<_>>>()?, *block)?
            }
        };
        ways.push(target);
        Ok(Edge { is_unlikely, ..target.into() })
    }

    fn finish(mut self, body: &Body<'a>) -> Parsed<Function> {
        for (line, _) in &body.lines {
            match line {
                Line::Label(name) => {
                    self.label = name.text;
                    check_distinct(self.labels[name.text].phis.iter().map(|phi| phi.result))?;
                }
                Line::Phi(_, choices) => self.check_sources(choices)?,
                _ => {}
            }
        }
        let (mut function, last) = (self.writer.function, self.writer.block);
        if self.is_open && function.flow().reverse_postorder.contains(&last) {
            let error = Diagnostic::error(self.writer.span, "the function runs off its end here");
            return Err(error.with_help("end it with `return`, `goto` or `unreachable`").into());
        }
        tidy(&mut function);
        Ok(function)
    }

    /// A φ function has one value for each block that leads to it, or one for each edge.
    fn check_sources(&self, choices: &[(Word<'a>, Value)]) -> Parsed<()> {
        let mut counts = FxHashMap::<_, usize>::default();
        for (from, _) in choices {
            let count = *counts.entry(from.text).and_modify(|count| *count += 1).or_insert(1);
            if count > self.ways.get(&(from.text, self.label)).map_or(0, Vec::len) {
                let other = if count == 1 { "" } else { " other" };
                return mistake(
                    from.span,
                    format!("no{other} edge leads from `{}` to `{}`", from.text, self.label),
                );
            }
        }
        Ok(())
    }
}

impl<'a> Phi<'a> {
    /// Its value on the edge that has `earlier` others before it from the same label.
    fn choice(&self, from: &str, earlier: usize, edge: Word) -> Parsed<Value<'a>> {
        let values = self.choices.get(from).map_or(&[][..], Vec::as_slice);
        values.get(if values.len() == 1 { 0 } else { earlier }).copied().ok_or_else(|| {
            let source = if from.is_empty() { "the entry".to_owned() } else { format!("`{from}`") };
            let message = format!("this φ function has no value for an edge from {source}");
            Diagnostic::error(self.result.span, message)
                .with_note(edge.span, "it is this edge")
                .into()
        })
    }
}

/// Gives a block that makes all the copies at once, and goes on to `target`.
fn copy_on_edge<'a>(
    writer: &mut Writer<'a, '_>,
    copies: &[(Word, Value<'a>)],
    target: Block,
) -> Parsed<Block> {
    let block =
        writer.function.blocks.push(BasicBlock::forwarding(target.into(), writer.span.start));
    let outer = (std::mem::replace(&mut writer.block, block), writer.span);
    let results: FxHashSet<_> = copies.iter().map(|(result, _)| result.text).collect();
    let mut assignments = Vec::new();
    for &(name, value) in copies {
        let result = writer.pseudos.get(name)?;
        let type_ = writer.function.type_of(result);
        let mut operation = writer.copy(value, type_)?;
        writer.span = name.span;
        // Another of the copies may overwrite it first.
        if matches!(value.kind, ValueKind::Pseudo(text) if results.contains(text)) {
            operation = Operation::Copy(writer.temporary(operation, type_).into());
        }
        assignments.push((name.span, InstructionKind::Compute { result, operation }));
    }
    for (span, assignment) in assignments {
        writer.span = span;
        writer.push(assignment);
    }
    (writer.block, writer.span) = outer;
    Ok(block)
}
