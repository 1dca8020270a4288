//! Gives the pseudo-registers of a function their numbers and types.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::{Body, Line, Target, Value, ValueKind, Word};
use super::{Parsed, mistake};
use crate::base::ir::{Operation, ValueType, VariableInfo};
use crate::base::source::{Diagnostic, Names, Span, nearest};
use crate::middle::rtl::Pseudo;

/// `#7` keeps its number, so that the dumps call it what the file does. A larger one than this is
/// kept as a name, since a function pays for every number below its largest.
const LARGEST_NUMBER: usize = 1024;

pub struct Pseudos<'a> {
    by_name: FxHashMap<&'a str, Pseudo>,
}

/// Where a pseudo-register is first given a type, or else first set.
#[derive(Clone, Copy)]
struct Definition {
    type_: Option<ValueType>,
    span: Span,
}

impl<'a> Pseudos<'a> {
    /// Fills `table` with all that the body sets.
    pub fn new(
        body: &Body<'a>,
        table: &mut IndexVec<Pseudo, VariableInfo>,
        names: &mut Names,
    ) -> Parsed<Pseudos<'a>> {
        let (order, definitions) = definitions(body)?;
        let numbered: FxHashSet<usize> = order.iter().filter_map(|name| number(name)).collect();
        let mut free = (0..).filter(|number| !numbered.contains(number));
        let mut by_name = FxHashMap::default();
        for text in order {
            let (index, name) = match number(text) {
                Some(index) => (index, None),
                None => (free.next().expect("numbers never end"), Some(names.intern(text))),
            };
            let unused = VariableInfo { name: None, type_: ValueType::I64 };
            table.resize(table.len().max(index + 1), unused);
            table[index] =
                VariableInfo { name, type_: definitions[text].type_.unwrap_or(unused.type_) };
            by_name.insert(text, Pseudo::new(index));
        }
        Ok(Pseudos { by_name })
    }

    pub fn get(&self, Word { text, span }: Word) -> Parsed<Pseudo> {
        self.by_name.get(text).copied().ok_or_else(|| {
            let error = Diagnostic::error(span, format!("nothing sets `{text}`"));
            error.with_suggestion(nearest(text, self.by_name.keys().copied())).into()
        })
    }
}

fn number(name: &str) -> Option<usize> {
    let number = name.strip_prefix('#')?.parse().ok()?;
    (number <= LARGEST_NUMBER && name == format!("#{number}")).then_some(number)
}

/// The names in the order in which they are first set, and what is known of each.
fn definitions<'a>(body: &Body<'a>) -> Parsed<(Vec<&'a str>, FxHashMap<&'a str, Definition>)> {
    check_distinct(body.parameters.iter().map(|&(name, _)| name))?;
    let parameters =
        body.parameters.iter().map(|&(name, parameter)| (name, Some(parameter.type_())));
    let targets = body.lines.iter().flat_map(|(line, _)| line.targets()).copied();
    let (mut order, mut definitions) = (Vec::new(), FxHashMap::default());
    for (Word { text, span }, type_) in parameters.chain(targets) {
        let known = definitions.entry(text).or_insert_with(|| {
            order.push(text);
            Definition { type_, span }
        });
        match (known.type_, type_) {
            (None, Some(_)) => *known = Definition { type_, span },
            (Some(first), Some(second)) if first != second => {
                let (first, second) = (first.name(), second.name());
                let error = Diagnostic::error(span, format!("this makes `{text}` an {second}"));
                return Err(error
                    .with_note(known.span, format!("but here it is an {first}"))
                    .into());
            }
            _ => {}
        }
    }
    // A floating or vector constant tells a type only where nothing else does.
    for ((name, _), value) in body.lines.iter().filter_map(|(line, _)| copied(line)) {
        if let ValueKind::Decimal(_) | ValueKind::Bits(..) = value.kind {
            definitions
                .entry(name.text)
                .and_modify(|known| _ = known.type_.get_or_insert(value.own_type()));
        }
    }
    Ok((order, definitions))
}

fn copied<'a>(line: &Line<'a>) -> Option<(Target<'a>, Value<'a>)> {
    if let Line::Compute(target, Operation::Copy(value)) = *line {
        Some((target, value))
    } else {
        None
    }
}

/// Of names that are all set at once.
pub fn check_distinct<'a>(mut names: impl Iterator<Item = Word<'a>>) -> Parsed<()> {
    let mut seen = FxHashSet::default();
    match names.find(|name| !seen.insert(name.text)) {
        Some(name) => mistake(name.span, format!("`{}` is set twice at once", name.text)),
        None => Ok(()),
    }
}
