//! The loads and calls whose values are at hand: from an earlier load, store or call that nothing
//! has made stale, or from an object that keeps its initial value.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::base::graph::{Block, Shape, UndoLog};
use crate::base::ir::{
    Address, Base, Call, Callee, Datum, Load, Object, Operation, Size, ValueType, VectorBits,
    VectorOperation,
};
use crate::base::machine::Addressing;
use crate::middle::opt::analysis::{
    AliasAnalysis, ClobberSearch, Footprint, Location, Point, Subject,
};
use crate::middle::opt::values::Values;
use crate::middle::rtl::{Function, Operand};

type Arguments = SmallVec<[Operand; 4]>;
type Bytes = (Address<Operand>, Size);
/// A value, and the point from which on it is at hand.
type Held = (Operand, Point);

pub struct Available<'a> {
    shape: &'a Shape,
    search: ClobberSearch<'a>,
    contents: FxHashMap<Bytes, Held>,
    /// The contents to go back to on leaving a block's subtree.
    shadowed: UndoLog<(Bytes, Held)>,
    results: FxHashMap<(Callee<Operand>, Arguments), Held>,
}

/// The place after the last instruction written.
fn here(values: &Values) -> Point {
    Point { block: values.block, index: values.output.len() }
}

impl<'a> Available<'a> {
    pub fn new(shape: &'a Shape) -> Available<'a> {
        Available {
            shape,
            search: ClobberSearch::new(&shape.flow),
            contents: FxHashMap::default(),
            shadowed: UndoLog::default(),
            results: FxHashMap::default(),
        }
    }

    /// Forgets what the blocks that do not dominate this one have stored.
    pub fn enter(&mut self, block: Block) {
        self.shadowed.unwind(&self.shape.dominators, block, |(bytes, old)| {
            _ = self.contents.insert(bytes, old)
        });
    }

    /// Notes that the location holds the low bytes of `value` now.
    pub fn note_contents(&mut self, values: &Values, location: &Location, value: Operand) {
        let bytes = (location.address, location.access.size());
        if !location.access.volatile
            && let Some(older) = self.contents.insert(bytes, (value, here(values)))
        {
            self.shadowed.record(values.block, (bytes, older));
        }
    }

    pub fn contents(
        &mut self,
        function: &Function,
        values: &Values,
        aliases: &AliasAnalysis,
        location: &Location,
    ) -> Option<Operand> {
        let &(value, since) = self.contents.get(&(location.address, location.access.size()))?;
        self.still_holds(function, values, aliases, Subject::Contents(location, value), since)
            .then_some(value)
    }

    pub fn note_result(
        &mut self,
        values: &Values,
        callee: Callee<Operand>,
        arguments: Arguments,
        result: Operand,
    ) {
        self.results.insert((callee, arguments), (result, here(values)));
    }

    /// The result of an earlier call of a function that only reads.
    pub fn result(
        &mut self,
        function: &Function,
        values: &Values,
        aliases: &AliasAnalysis,
        call: &Call<Operand>,
    ) -> Option<Operand> {
        let &(result, since) = self.results.get(&(call.callee, call.arguments.clone()))?;
        let holds = match aliases.facts.effects(call).reads {
            Footprint::NOTHING => self.shape.dominators.dominates(since.block, values.block),
            reads => self.still_holds(function, values, aliases, Subject::Reads(reads), since),
        };
        holds.then_some(result)
    }

    fn still_holds(
        &mut self,
        function: &Function,
        values: &Values,
        aliases: &AliasAnalysis,
        subject: Subject,
        since: Point,
    ) -> bool {
        self.shape.dominators.dominates(since.block, values.block)
            && !self.search.finds_clobber(
                aliases,
                &function.blocks,
                subject,
                since,
                (values.block, &values.output),
            )
    }
}

/// What a load finds in an object that is never written.
pub fn initial_value(aliases: &AliasAnalysis, load: &Load<Operand>) -> Option<Operation<Operand>> {
    let Base::Symbol(symbol) = load.address.base else { return None };
    let object =
        aliases.facts.symbols[symbol].object().filter(|_| aliases.facts.is_constant(symbol))?;
    let offset = u32::try_from(load.address.offset).ok()?;
    if let Some((0, &Datum::Address { symbol, offset })) = datum_at(object, offset) {
        let address = Address::from(Base::Symbol(symbol)).displaced(offset);
        return address.filter(|_| load.access.type_() == ValueType::I64).map(Operation::Address);
    }
    if load.access.type_() == ValueType::Vector {
        let halves = [
            initial_bits(object, offset, Size::Quad)?,
            initial_bits(object, offset + 8, Size::Quad)?,
        ];
        let bits = VectorBits::of_lanes(Size::Quad, |half| halves[half as usize]);
        return Some(Operation::Vector(VectorOperation::Constant(bits)));
    }
    let bits = initial_bits(object, offset, load.access.size())?;
    Some(Operation::of_bits(load.access.type_(), load.extension().apply(bits)))
}

/// The bytes that an object starts with, unless an address is among them.
pub fn initial_bits(object: &Object, offset: u32, size: Size) -> Option<i64> {
    let byte = |offset| match datum_at(object, offset) {
        None => (offset < object.size).then_some(0),
        Some((within, Datum::Integer { value, .. })) => Some(value.to_le_bytes()[within]),
        Some((within, Datum::Bytes(bytes))) => Some(bytes[within]),
        Some((_, Datum::Address { .. })) => None,
    };
    (offset..offset + size.bytes())
        .rev()
        .try_fold(0, |high: i64, offset| Some(high << 8 | i64::from(byte(offset)?)))
}

/// The datum that covers a byte, and the byte's place in it.
fn datum_at(object: &Object, offset: u32) -> Option<(usize, &Datum)> {
    let piece =
        object.pieces[..object.pieces.partition_point(|piece| piece.offset <= offset)].last()?;
    (offset - piece.offset < piece.datum.size())
        .then_some(((offset - piece.offset) as usize, &piece.datum))
}
