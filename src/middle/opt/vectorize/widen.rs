//! Computes a value of the graph for several iterations at once.
//!
//! C computes in `int` what would fit in a byte, so each value is computed in the narrowest lanes
//! that will do. Where only the low bits are wanted, sums and products need no more than those.
//! Comparisons and right shifts need the whole number, and go by its bounds.

use rustc_hash::FxHashMap;

use super::body::{Action, Body};
use super::remark::Obstacle;
use super::resize::{Contents, Vectors, resize};
use super::values::{Definition, Value};
use super::writer::Writer;
use crate::base::ir::Signedness::{self, Signed, Unsigned};
use crate::base::ir::Width::W32;
use crate::base::ir::{
    Access, Address, BinaryOperator, Format, Lane, Load, Operation, Size, Store, VECTOR_BYTES,
    ValueType, VectorBits, VectorOperation, VectorOperator, VectorShift,
};
use crate::base::machine::vectors::VectorBuilder;
use crate::base::settings::Settings;
use crate::middle::rtl::{Function, InstructionKind, Operand, Pseudo};

pub type Widened = Result<Vectors, Obstacle>;

const SIZES: [Size; 4] = [Size::Byte, Size::Word, Size::Long, Size::Quad];

pub struct Widener<'a> {
    pub writer: Writer<'a>,
    pub body: &'a Body,
    /// That of the narrowest access. In narrower lanes, a value would not fill one vector.
    pub narrowest: Size,
    pub index: Pseudo,
    pub firsts: Vec<(Pseudo, Operand)>,
    loaded: Vec<Vectors>,
    known: FxHashMap<(Value, Size), Vectors>,
    /// The instructions that will become parts of addressing modes.
    pub free: usize,
}

impl<'a> Widener<'a> {
    pub fn new(
        function: &'a mut Function,
        body: &'a Body,
        narrowest: Size,
        settings: &Settings,
    ) -> Widener<'a> {
        let position = function.blocks[body.counted.latch].position;
        let mut writer = Writer::new(function, position, settings.extensions.has_sse41);
        let index = writer.variable(ValueType::I64);
        Widener {
            writer,
            body,
            narrowest,
            index,
            firsts: Vec::new(),
            loaded: Vec::new(),
            known: FxHashMap::default(),
            free: 0,
        }
    }

    /// How many vectors a value takes in lanes of this size.
    fn count(&self, size: Size) -> u32 {
        size.bytes() / self.narrowest.bytes()
    }

    /// What an affine value is in the first of the iterations at hand.
    fn stepped(&mut self, value: Operand, type_: ValueType, step: i64) -> Operand {
        let known = self.firsts.iter().find(|&&(_, other)| other == value).map(|&(first, _)| first);
        let first = known.unwrap_or_else(|| self.writer.function.new_pseudo(type_));
        self.firsts.extend(known.is_none().then_some((first, value)));
        let done = if type_ == ValueType::I32 {
            self.writer.compute(W32, Operation::Truncate(self.index.into()))
        } else {
            self.index.into()
        };
        let step = self.writer.compute(type_, Operation::of_bits(type_, step));
        let distance =
            self.writer.compute(type_, Operation::wrapping(BinaryOperator::Multiply, done, step));
        self.writer.compute(type_, Operation::wrapping(BinaryOperator::Add, first.into(), distance))
    }

    pub fn access(&mut self, index: usize) -> Result<(), Obstacle> {
        let scalar = self.body.accesses[index];
        let (size, access) = (
            scalar.access.size(),
            Access { format: Format::Vector, member: None, ..scalar.access },
        );
        let start = scalar
            .address
            .map(|pointer| self.stepped(pointer, ValueType::I64, size.bytes().into()));
        let addresses = (0..self.count(size))
            .map(|part| Address { offset: start.offset + (part * VECTOR_BYTES) as i32, ..start });
        let mut loaded = Vectors::new();
        self.free += 2;
        match scalar.action {
            Action::Load(signedness) => {
                for address in addresses {
                    let result = self.writer.variable(ValueType::Vector);
                    self.writer.push(InstructionKind::Load {
                        result,
                        load: Load { address, access, signedness },
                        guards_null: true,
                    });
                    loaded.push(result.into());
                }
            }
            Action::Store(value) => {
                for (address, value) in addresses.zip(self.bits(value, size)?) {
                    self.writer.push(InstructionKind::Store(Store { address, access, value }));
                }
            }
        }
        self.loaded.push(loaded);
        Ok(())
    }

    /// The narrowest lanes that hold each of the integers whole, and how they are read there.
    pub fn exact_lanes(&self, values: &[Value]) -> (Size, Signedness) {
        let forms = SIZES.into_iter().filter(|&size| size >= self.narrowest).flat_map(|size| {
            // These are the signednesses in which the machine has the most operations.
            if size == Size::Byte {
                [(size, Unsigned), (size, Signed)]
            } else {
                [(size, Signed), (size, Unsigned)]
            }
        });
        let mut fitting = forms.filter(|&(size, signedness)| {
            values.iter().all(|&value| self.body.graph.fits(value, size, signedness))
        });
        fitting.next().unwrap_or((Size::Quad, Signed))
    }

    /// The same, for an operation that takes the bits of its operands' type with this signedness.
    pub fn lanes_as(
        &self,
        values: &[Value],
        signedness: Signedness,
    ) -> Result<(Size, Signedness), Obstacle> {
        let graph = &self.body.graph;
        if signedness == Signed || values.iter().all(|&value| graph[value].bounds.is_natural()) {
            return Ok(self.exact_lanes(values));
        }
        let size = graph[values[0]].type_.size();
        if size < self.narrowest { Err(Obstacle::Operation) } else { Ok((size, Unsigned)) }
    }

    /// The value's low bits in lanes of this size. An integer narrower than them is sign-extended,
    /// and a floating value must have just that size.
    pub fn bits(&mut self, value: Value, size: Size) -> Widened {
        if let Some(known) = self.known.get(&(value, size)) {
            return Ok(known.clone());
        }
        let entry = self.body.graph[value];
        let (exact, signedness) = self.exact_lanes(&[value]);
        let is_uniform = self.body.graph.constant(value).is_some();
        let vectors = match entry.type_ {
            ValueType::Integer(_) if exact < size && !is_uniform => {
                let signedness = if entry.bounds.is_natural() { Unsigned } else { signedness };
                let narrow = self.bits(value, exact)?;
                resize(&mut self.writer, narrow, exact, size, Contents::Numbers(signedness))
            }
            type_ if size > type_.size() && !is_uniform || size < self.narrowest => {
                return Err(Obstacle::Operation);
            }
            ValueType::Vector => return Err(Obstacle::Operation),
            _ => self.define(value, size)?,
        };
        self.known.insert((value, size), vectors.clone());
        Ok(vectors)
    }

    /// Brings a value that was computed in other lanes, and is whole there, to these.
    pub(super) fn moved(
        &mut self,
        value: Value,
        vectors: Vectors,
        from: (Size, Signedness),
        to: Size,
    ) -> Vectors {
        let fits = [Unsigned, Signed]
            .into_iter()
            .find(|&signedness| self.body.graph.fits(value, to, signedness));
        let contents = if from.0 < to {
            Contents::Numbers(from.1)
        } else {
            fits.map_or(Contents::Bits, Contents::Numbers)
        };
        resize(&mut self.writer, vectors, from.0, to, contents)
    }

    pub(super) fn lane(&self, value: Value, size: Size) -> Lane {
        if let ValueType::Float(precision) = self.body.graph[value].type_ {
            Lane::Float(precision)
        } else {
            Lane::Integer(size)
        }
    }

    pub(super) fn uniform(&self, vector: Operand, size: Size) -> Vectors {
        Vectors::from_elem(vector, self.count(size) as usize)
    }

    pub(super) fn each(
        &mut self,
        vectors: Vectors,
        mut apply: impl FnMut(&mut Writer, Operand) -> Operand,
    ) -> Vectors {
        vectors.into_iter().map(|vector| apply(&mut self.writer, vector)).collect()
    }

    pub(super) fn zip(
        &mut self,
        operator: VectorOperator,
        lane: Lane,
        left: Vectors,
        right: Vectors,
    ) -> Vectors {
        left.into_iter()
            .zip(right)
            .map(|(left, right)| self.writer.lanewise(operator, lane, left, right))
            .collect()
    }

    pub fn lanewise(
        &mut self,
        operator: VectorOperator,
        lane: Lane,
        [left, right]: [Value; 2],
    ) -> Widened {
        let (left, right) = (self.bits(left, lane.size())?, self.bits(right, lane.size())?);
        Ok(self.zip(operator, lane, left, right))
    }

    fn define(&mut self, value: Value, size: Size) -> Widened {
        let (entry, lane) = (self.body.graph[value], self.lane(value, size));
        if let Some(saturated) = self.saturated(value, size) {
            return saturated;
        }
        match entry.definition {
            Definition::Invariant(scalar) => Ok(self.splat(scalar, entry.type_, lane)),
            Definition::Loaded(index) => {
                let own = (self.body.accesses[index].access.size(), Signed);
                Ok(self.moved(value, self.loaded[index].clone(), own, size))
            }
            Definition::Stepping(variable, step) => {
                let first = self.stepped(variable.into(), entry.type_, step);
                let offsets = (0..self.count(size)).map(|part| {
                    let bits = VectorBits::of_lanes(size, |index| {
                        step.wrapping_mul((part * lane.count() + index).into())
                    });
                    self.writer.vector(VectorOperation::Constant(bits))
                });
                let (offsets, first) = (offsets.collect(), self.splat(first, entry.type_, lane));
                Ok(self.zip(VectorOperator::Add, lane, offsets, first))
            }
            Definition::Carried(_) => Err(Obstacle::Recurrence),
            Definition::Minimum(signedness, left, right) => {
                self.extreme(value, VectorOperator::Minimum, signedness, [left, right], size)
            }
            Definition::Maximum(signedness, left, right) => {
                self.extreme(value, VectorOperator::Maximum, signedness, [left, right], size)
            }
            Definition::Absolute(operand) => self.absolute(value, operand, size),
            Definition::Computed(operation) => self.operation(value, operation, size),
        }
    }

    fn splat(&mut self, mut scalar: Operand, type_: ValueType, lane: Lane) -> Vectors {
        if type_ != lane.type_() {
            scalar = self.writer.compute(W32, Operation::Truncate(scalar));
        }
        let vector = self.writer.splat(lane, scalar);
        self.uniform(vector, lane.size())
    }

    fn operation(&mut self, value: Value, operation: Operation<Value>, size: Size) -> Widened {
        let lane = self.lane(value, size);
        if let Some(bits) = operation.bits() {
            let vector = self.writer.repeated(size, bits);
            return Ok(self.uniform(vector, size));
        }
        match operation {
            Operation::Truncate(operand) => self.bits(operand, size),
            Operation::Extend(extension, operand)
                if size <= extension.from
                    || self.body.graph.fits(operand, extension.from, extension.signedness) =>
            {
                self.bits(operand, size)
            }
            Operation::Extend(extension, operand) if extension.from >= self.narrowest => {
                let narrow = self.bits(operand, extension.from)?;
                Ok(resize(
                    &mut self.writer,
                    narrow,
                    extension.from,
                    size,
                    Contents::Numbers(extension.signedness),
                ))
            }
            Operation::Extend(extension, operand) => {
                let (unused, vectors) =
                    (size.bits() - extension.from.bits(), self.bits(operand, size)?);
                Ok(self.each(vectors, |writer, vector| {
                    let high = writer.shifted_by(VectorShift::Left, size, vector, unused);
                    writer.shifted_by(VectorShift::Right(extension.signedness), size, high, unused)
                }))
            }
            Operation::Binary(operator, left, right, _) => {
                self.binary(value, operator, [left, right], size)
            }
            Operation::Test(test) => {
                let mask = self.mask(test, size)?;
                Ok(self.truth(mask, size))
            }
            Operation::Select(test, then, otherwise) => self.select(test, [then, otherwise], lane),
            Operation::Float(precision, operation) => {
                self.floating(value, precision, operation, size)
            }
            _ => Err(Obstacle::Operation),
        }
    }
}
