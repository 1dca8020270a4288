//! Alias analysis: whether an instruction may touch a location. Accesses are told apart by their
//! offsets from one base, by the objects that they are rooted in, and by field and type.

use super::effects::{Effects, Footprint};
use super::escape::{EscapeAnalysis, Location, Root};
use super::facts::Facts;
use crate::base::graph::Shape;
use crate::base::ir::{Access, Address};
use crate::middle::rtl::{Function, Instruction, InstructionKind, Operand};

pub struct AliasAnalysis<'a> {
    pub facts: &'a Facts<'a>,
    pub escapes: EscapeAnalysis,
}

impl<'a> AliasAnalysis<'a> {
    pub fn new(function: &Function, shape: &Shape, facts: &'a Facts) -> AliasAnalysis<'a> {
        AliasAnalysis {
            facts,
            escapes: EscapeAnalysis::new(function, shape, |callee| facts.of[callee].allocates),
        }
    }

    pub fn note(&mut self, instruction: &Instruction) {
        self.escapes.note(instruction, &|callee| self.facts.of[callee].allocates);
    }

    pub fn location(&self, address: Address<Operand>, access: Access) -> Location {
        let root = match self.escapes.root_of_address(&address) {
            Root::Symbol(symbol) if self.facts.symbols[symbol].placement.alias_of.is_some() => {
                Root::Unknown
            }
            root => root,
        };
        let is_ours = !matches!(root, Root::Symbol(symbol) if !self.facts.of[symbol].is_hidden);
        Location { address, access, root, is_hidden: is_ours && !self.escapes.has_escaped(root) }
    }

    /// What a load or a store touches.
    pub fn location_of(&self, instruction: &Instruction) -> Option<Location> {
        match instruction.kind {
            InstructionKind::Load { ref load, .. } => {
                Some(self.location(load.address, load.access))
            }
            InstructionKind::Store(ref store) => Some(self.location(store.address, store.access)),
            _ => None,
        }
    }

    /// The location as other functions know it, where `by_class` is what a pointer to it implies.
    fn footprint(&self, location: &Location, by_class: Footprint) -> Footprint {
        match location.root {
            Root::Symbol(symbol) if self.facts.of[symbol].is_hidden => Footprint::hidden(symbol),
            Root::Restricted(_) => by_class,
            _ if location.is_hidden => Footprint::NOTHING,
            // Rewriting can obscure a pointer to a hidden object, but never send it out of the function.
            Root::Unknown => self.hidden_in_doubt().fold(by_class, |all, one| all | one),
            _ => by_class,
        }
    }

    fn hidden_in_doubt(&self) -> impl Iterator<Item = Footprint> {
        self.escapes
            .escaped_symbols()
            .filter(|&symbol| self.facts.of[symbol].is_hidden)
            .map(Footprint::hidden)
    }

    pub fn write_set(&self, location: &Location) -> Footprint {
        self.footprint(location, Footprint::write_set(location.access.class))
    }

    pub fn read_set(&self, location: &Location) -> Footprint {
        match location.root {
            Root::Symbol(symbol) if self.facts.is_constant(symbol) => Footprint::NOTHING,
            _ => self.footprint(location, Footprint::read_set(location.access.class)),
        }
    }

    #[inline]
    pub fn may_write(&self, instruction: &Instruction, location: &Location) -> bool {
        match &instruction.kind {
            InstructionKind::Store(store) => {
                self.location(store.address, store.access).may_overlap(location)
                    && !self.is_constant(location)
            }
            InstructionKind::Call { call, .. } => {
                self.facts.effects(call).writes.meets(self.read_set(location))
            }
            _ => false,
        }
    }

    pub fn may_read(&self, instruction: &Instruction, location: &Location) -> bool {
        match &instruction.kind {
            InstructionKind::Load { load, .. } => {
                self.location(load.address, load.access).may_overlap(location)
            }
            InstructionKind::Call { call, .. } => {
                self.facts.effects(call).reads.meets(self.write_set(location))
            }
            _ => false,
        }
    }

    pub fn is_constant(&self, location: &Location) -> bool {
        matches!(location.root, Root::Symbol(symbol) if self.facts.is_constant(symbol))
    }

    /// What the instruction does, as a function called from here would notice.
    pub fn effects(&self, instruction: &Instruction) -> Effects {
        let mut effects = Effects::default();
        match instruction.kind {
            InstructionKind::Compute { .. } => effects.may_not_return = !instruction.is_pure(),
            InstructionKind::Load { ref load, guards_null, .. } => {
                effects.reads = self.read_set(&self.location(load.address, load.access));
                (effects.is_observable, effects.may_not_return) =
                    (load.access.volatile, guards_null);
            }
            InstructionKind::Store(ref store) => {
                effects.writes = self.write_set(&self.location(store.address, store.access));
                effects.is_observable = store.access.volatile;
            }
            InstructionKind::Call { ref call, .. } => effects = self.facts.effects(call),
        }
        effects
    }

    /// Whether a trap must not be moved across the instruction, since someone could tell.
    pub fn is_observable(&self, instruction: &Instruction) -> bool {
        match &instruction.kind {
            InstructionKind::Compute { .. } => false,
            InstructionKind::Load { load, .. } => load.access.volatile,
            InstructionKind::Store(store) => store.access.volatile,
            InstructionKind::Call { call, .. } => self.facts.effects(call).is_observable,
        }
    }

    /// What a call of the function does. What it does to its own frame and to memory that it has
    /// just allocated is no concern of the caller's.
    pub fn summarize(&self, function: &Function, shape: &Shape) -> Effects {
        let ranks = &shape.loops.ranks;
        let goes_back =
            |&from: &_| shape.flow.successors[from].iter().any(|&to| ranks[to] <= ranks[from]);
        let mut total = Effects {
            may_not_return: shape.loops.order.iter().any(goes_back),
            ..Effects::default()
        };
        for instruction in function.instructions() {
            let mut effects = self.effects(instruction);
            if instruction.call().is_some_and(|call| call.direct() == Some(function.symbol)) {
                effects = Effects { may_not_return: true, ..Effects::default() };
            } else if self.location_of(instruction).is_some_and(|location| {
                matches!(location.root, Root::Slot(_) | Root::Allocation(_))
            }) {
                (effects.reads, effects.writes) = (Footprint::NOTHING, Footprint::NOTHING);
            }
            total |= effects;
        }
        total
    }
}
