//! Gives locals their first values.

use super::aggregates;
use super::bit_fields::BitField;
use super::compound::Found;
use super::homes::Home;
use super::nodes::Node;
use super::selector::Selector;
use crate::base::algebra::Terms;
use crate::base::ir::Width::W64;
use crate::base::ir::{Access, Store};
use crate::front::typing::tree::{self as typed, Local};
use crate::front::typing::types::Type;

impl Selector<'_> {
    /// Gives a local a scalar value.
    pub fn set_local(&mut self, local: Local, offset: u32, type_: Type, value: Node) -> Node {
        if let Home::Variable(variable) = self.homes[local] {
            return self.nodes.assign(variable, value);
        }
        let pointer = self.pointer_to_local(local);
        let address = aggregates::address(&mut self.nodes, pointer, offset);
        let volatile = self.program.types.is_volatile(self.function.locals[local].type_);
        let access = Access { volatile, ..Access::untyped(self.layout().format(type_)) };
        self.nodes.store(Store { address, access, value })
    }

    pub fn initialize(&mut self, initializer: &typed::Initializer) -> Node {
        let local = initializer.local;
        let mut steps = self.clear_gaps(initializer);
        for part in &initializer.parts {
            let step = self.set_part(local, part);
            steps = Some(steps.map_or(step, |before| self.nodes.sequence(before, step)));
        }
        steps.unwrap_or_else(|| self.nodes.number(W64, 0))
    }

    fn set_part(&mut self, local: Local, part: &typed::InitializerPart) -> Node {
        let (layout, type_) = (self.layout(), self.type_of(part.value));
        if layout.is_scalar(type_) && part.bits.is_none() {
            let value = self.value(part.value);
            return self.set_local(local, part.offset, type_, value);
        }
        let start = self.pointer_to_local(local);
        let pointer = aggregates::offset_by(&mut self.nodes, start, part.offset);
        let Some(bits) = part.bits else { return self.copy(pointer, None, part.value) };
        let volatile = layout.types.is_volatile(self.function.locals[local].type_);
        let field = BitField { pointer, bits, signedness: layout.signedness(type_), volatile };
        self.in_steps(|selector| {
            let number = selector.number(part.value);
            selector.put(Found::BitField(field), type_, number);
            pointer
        })
    }

    /// Clears what the parts of an initializer leave out.
    fn clear_gaps(&mut self, initializer: &typed::Initializer) -> Option<Node> {
        let (local, types) = (initializer.local, &self.program.types);
        let type_ = self.function.locals[local].type_;
        if let Home::Variable(variable) = self.homes[local] {
            return initializer.parts.is_empty().then(|| {
                let zero = self.nodes.zero(self.layout().format(type_).type_());
                self.nodes.assign(variable, zero)
            });
        }
        let covered = initializer
            .parts
            .iter()
            .filter(|part| part.bits.is_none())
            .map(|part| part.offset..part.offset + types.size(self.type_of(part.value)));
        let gaps = aggregates::gaps(
            covered.collect(),
            types.size(type_),
            self.layout().pieces(type_).as_deref(),
        );
        let start = self.pointer_to_local(local);
        gaps.into_iter().fold(None, |before, gap| {
            let step = aggregates::fill(&mut self.nodes, &self.program.helpers, start, gap, 0);
            Some(before.map_or(step, |before| self.nodes.sequence(before, step)))
        })
    }
}
