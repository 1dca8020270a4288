//! Program text that knows how it may be made simpler.
//!
//! The generator marks each part that can give way to something smaller without making the program
//! undefined, so the shrinker needs to know nothing of C.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// Like `format!`, with only `{}` for holes, and arguments that keep their marks.
macro_rules! code {
    ($template:expr $(, $part:expr)* $(,)?) => {
        $crate::random::code::Code::fill($template, &[$($part.to_owned().into()),*])
    };
}
pub(super) use code;

#[derive(Clone)]
pub struct Code(Rc<Node>);

enum Node {
    Text(String),
    Sequence(Vec<Code>),
    /// Any of `simpler` may stand in for `full`.
    Reducible {
        full: Code,
        simpler: Vec<Code>,
    },
    /// Part of the definition of `name`, wanted only while other code mentions that name.
    Definition {
        name: String,
        code: Code,
    },
}

impl Code {
    pub fn empty() -> Self {
        Self::from_iter([])
    }

    pub fn fill(template: &str, parts: &[Self]) -> Self {
        let texts: Vec<Self> = template.split("{}").map(Self::from).collect();
        assert_eq!(texts.len(), parts.len() + 1, "holes in {template:?}");
        let rest = parts.iter().zip(&texts[1..]).flat_map(|(part, text)| [part, text]);
        texts[..1].iter().chain(rest).cloned().collect()
    }

    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        items.into_iter().flat_map(|item| [", ".into(), item]).skip(1).collect()
    }

    pub fn or_simpler(self, simpler: impl IntoIterator<Item = Self>) -> Self {
        Self(Rc::new(Node::Reducible { full: self, simpler: simpler.into_iter().collect() }))
    }

    pub fn optional(self) -> Self {
        self.or_simpler([Self::empty()])
    }

    pub fn defining(self, name: &str) -> Self {
        Self(Rc::new(Node::Definition { name: name.to_owned(), code: self }))
    }

    /// The same text without its marks, for a part that must stay equal to a copy of itself.
    pub fn frozen(&self) -> Self {
        self.text().into()
    }

    pub fn text(&self) -> String {
        let mut result = String::new();
        self.visit("", &mut |_, text| result.push_str(text));
        result
    }

    /// The text, indented by its braces.
    pub fn source(&self) -> String {
        let (mut result, mut depth) = (String::new(), 0);
        for line in self.text().lines() {
            depth -= usize::from(line.starts_with('}'));
            result.extend([&"  ".repeat(depth), line, "\n"]);
            depth += usize::from(line.ends_with('{'));
        }
        result
    }

    /// Shows each piece of text, with the name whose definition it is in.
    fn visit<'a>(&'a self, owner: &'a str, see: &mut impl FnMut(&'a str, &'a str)) {
        match &*self.0 {
            Node::Text(text) => see(owner, text),
            Node::Sequence(parts) => parts.iter().for_each(|part| part.visit(owner, see)),
            Node::Reducible { full, .. } => full.visit(owner, see),
            Node::Definition { name, code } => code.visit(name, see),
        }
    }

    pub fn without_unused_definitions(&self) -> Self {
        let mut mentions = HashMap::<&str, Vec<&str>>::new();
        self.visit("", &mut |owner, text| {
            let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
            for word in words.filter(|word| !word.is_empty()) {
                mentions.entry(owner).or_default().push(word);
            }
        });
        let (mut used, mut pending) = (HashSet::new(), vec![""]);
        while let Some(name) = pending.pop() {
            used.insert(name);
            pending.extend(mentions.remove(name).unwrap_or_default());
        }
        self.keeping(&used)
    }

    fn keeping(&self, used: &HashSet<&str>) -> Self {
        match &*self.0 {
            Node::Text(_) => self.clone(),
            Node::Sequence(parts) => parts.iter().map(|part| part.keeping(used)).collect(),
            Node::Reducible { full, simpler } => full.keeping(used).or_simpler(simpler.clone()),
            Node::Definition { name, .. } if !used.contains(name.as_str()) => Self::empty(),
            Node::Definition { name, code } => code.keeping(used).defining(name),
        }
    }

    /// Passes over `skip` reducible parts, and gives the whole with each stand-in for the next.
    ///
    /// Parts count from the outside in and from the end backwards, so large steps come first, and a
    /// use comes before the definition that its removal frees.
    pub fn reductions(&self, skip: &mut usize) -> Option<Vec<Self>> {
        let within = |part: &Self, skip: &mut usize, rebuild: &dyn Fn(Self) -> Self| {
            Some(part.reductions(skip)?.into_iter().map(rebuild).collect())
        };
        match &*self.0 {
            Node::Text(_) => None,
            Node::Sequence(parts) => (0..parts.len()).rev().find_map(|at| {
                within(&parts[at], skip, &|part| {
                    [&parts[..at], &[part], &parts[at + 1..]].concat().into_iter().collect()
                })
            }),
            Node::Reducible { simpler, .. } if *skip == 0 => Some(simpler.clone()),
            Node::Reducible { full, simpler } => {
                *skip -= 1;
                within(full, skip, &|full| full.or_simpler(simpler.clone()))
            }
            Node::Definition { name, code } => within(code, skip, &|code| code.defining(name)),
        }
    }
}

impl From<String> for Code {
    fn from(text: String) -> Self {
        Self(Rc::new(Node::Text(text)))
    }
}

impl From<&str> for Code {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<usize> for Code {
    fn from(number: usize) -> Self {
        number.to_string().into()
    }
}

impl FromIterator<Self> for Code {
    fn from_iter<I: IntoIterator<Item = Self>>(parts: I) -> Self {
        Self(Rc::new(Node::Sequence(parts.into_iter().collect())))
    }
}
