//! Computes a value of the graph for several iterations at once.
//!
//! C computes in `int` what would fit in a byte, so each value is computed in the narrowest lanes
//! that will do. Where only the low bits are wanted, sums and products need no more than those.
//! Comparisons and right shifts need the whole number, and go by its bounds.

use rustc_hash::FxHashMap;

use super::body::{Action, Body};
use super::reductions::{Accumulator, Reduction};
use super::remark::Obstacle;
use super::resize::{Contents, Vectors, resize};
use super::values::{Definition, Value};
use super::writer::Writer;
use crate::base::ir::Signedness::{self, Signed, Unsigned};
use crate::base::ir::Width::{W32, W64};
use crate::base::ir::{Access, Address, BinaryOperator, Condition, FloatOperation, FloatOperator, FloatUnary, Format, Lane, Load, Operation, Precision, Size, Store, Test, VECTOR_BYTES, ValueType, VectorBits, VectorOperation, VectorOperator, VectorShift, VectorUnary};
use crate::base::settings::Settings;
use crate::base::target::vectors::VectorBuilder;
use crate::middle::rtl::{Function, Instruction, InstructionKind, Operand, Pseudo};

pub type Widened = Result<Vectors, Obstacle>;

const SIZES: [Size; 4] = [Size::Byte, Size::Word, Size::Long, Size::Quad];

/// The vector loop, but for its blocks and its counting.
pub struct Code {
    pub setup: Vec<Instruction>,
    pub body: Vec<Instruction>,
    /// Makes the reductions' results, after the loop.
    pub finish: Vec<Instruction>,
    /// Counts the iterations that are done, in 64 bits.
    pub index: Pseudo,
    /// Each is still to be given the value that this one has in the first iteration.
    pub firsts: Vec<(Pseudo, Operand)>,
    pub accumulators: Vec<Accumulator>,
    pub cost: usize,
}

pub struct Widener<'a> {
    pub writer: Writer<'a>,
    pub body: &'a Body,
    /// That of the narrowest access. In narrower lanes, a value would not fill one vector.
    pub narrowest: Size,
    index: Pseudo,
    firsts: Vec<(Pseudo, Operand)>,
    loaded: Vec<Vectors>,
    known: FxHashMap<(Value, Size), Vectors>,
    /// The instructions that will become parts of addressing modes.
    free: usize,
}

impl<'a> Widener<'a> {
    pub fn new(function: &'a mut Function, body: &'a Body, narrowest: Size, settings: &Settings) -> Widener<'a> {
        let position = function.blocks[body.counted.latch].position;
        let mut writer = Writer::new(function, position, settings.extensions.has_sse41);
        let index = writer.variable(ValueType::I64);
        Widener { writer, body, narrowest, index, firsts: Vec::new(), loaded: Vec::new(), known: FxHashMap::default(), free: 0 }
    }

    pub fn write(mut self, reductions: &[Reduction]) -> Result<Code, Obstacle> {
        (0..self.body.accesses.len()).try_for_each(|index| self.access(index))?;
        let mut accumulators = reductions.iter().map(|reduction| reduction.accumulate(&mut self)).collect::<Result<Vec<_>, _>>()?;
        let body = std::mem::take(&mut self.writer.body);
        accumulators.iter_mut().zip(reductions).for_each(|(accumulator, reduction)| reduction.finish(&mut self.writer, accumulator));
        let Widener { writer: Writer { setup, body: finish, .. }, index, firsts, free, .. } = self;
        Ok(Code { cost: body.len() - free, setup, body, finish, index, firsts, accumulators })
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
        let done = if type_ == ValueType::I32 { self.writer.compute(W32, Operation::Truncate(self.index.into())) } else { self.index.into() };
        let step = self.writer.compute(type_, Operation::of_bits(type_, step));
        let distance = self.writer.compute(type_, Operation::wrapping(BinaryOperator::Multiply, done, step));
        self.writer.compute(type_, Operation::wrapping(BinaryOperator::Add, first.into(), distance))
    }

    fn access(&mut self, index: usize) -> Result<(), Obstacle> {
        let scalar = self.body.accesses[index];
        let (size, access) = (scalar.access.size(), Access { format: Format::Vector, member: None, ..scalar.access });
        let start = scalar.address.map(|pointer| self.stepped(pointer, ValueType::I64, size.bytes().into()));
        let addresses = (0..self.count(size)).map(|part| Address { offset: start.offset + (part * VECTOR_BYTES) as i32, ..start });
        let mut loaded = Vectors::new();
        self.free += 2;
        match scalar.action {
            Action::Load(signedness) => {
                for address in addresses {
                    let result = self.writer.variable(ValueType::Vector);
                    self.writer.push(InstructionKind::Load { result, load: Load { address, access, signedness }, guards_null: true });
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
            if size == Size::Byte { [(size, Unsigned), (size, Signed)] } else { [(size, Signed), (size, Unsigned)] }
        });
        let mut fitting = forms.filter(|&(size, signedness)| values.iter().all(|&value| self.body.graph.fits(value, size, signedness)));
        fitting.next().unwrap_or((Size::Quad, Signed))
    }

    /// The same, for an operation that takes the bits of its operands' type with this signedness.
    pub fn lanes_as(&self, values: &[Value], signedness: Signedness) -> Result<(Size, Signedness), Obstacle> {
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
            type_ if size > type_.size() && !is_uniform || size < self.narrowest => return Err(Obstacle::Operation),
            ValueType::Vector => return Err(Obstacle::Operation),
            _ => self.define(value, size)?,
        };
        self.known.insert((value, size), vectors.clone());
        Ok(vectors)
    }

    /// Brings a value that was computed in other lanes, and is whole there, to these.
    fn moved(&mut self, value: Value, vectors: Vectors, from: (Size, Signedness), to: Size) -> Vectors {
        let fits = [Unsigned, Signed].into_iter().find(|&signedness| self.body.graph.fits(value, to, signedness));
        let contents = if from.0 < to { Contents::Numbers(from.1) } else { fits.map_or(Contents::Bits, Contents::Numbers) };
        resize(&mut self.writer, vectors, from.0, to, contents)
    }

    fn lane(&self, value: Value, size: Size) -> Lane {
        if let ValueType::Float(precision) = self.body.graph[value].type_ { Lane::Float(precision) } else { Lane::Integer(size) }
    }

    fn uniform(&self, vector: Operand, size: Size) -> Vectors {
        Vectors::from_elem(vector, self.count(size) as usize)
    }

    fn each(&mut self, vectors: Vectors, mut apply: impl FnMut(&mut Writer, Operand) -> Operand) -> Vectors {
        vectors.into_iter().map(|vector| apply(&mut self.writer, vector)).collect()
    }

    fn zip(&mut self, operator: VectorOperator, lane: Lane, left: Vectors, right: Vectors) -> Vectors {
        left.into_iter().zip(right).map(|(left, right)| self.writer.lanewise(operator, lane, left, right)).collect()
    }

    pub fn lanewise(&mut self, operator: VectorOperator, lane: Lane, [left, right]: [Value; 2]) -> Widened {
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
                    let bits = VectorBits::of_lanes(size, |index| step.wrapping_mul((part * lane.count() + index).into()));
                    self.writer.vector(VectorOperation::Constant(bits))
                });
                let (offsets, first) = (offsets.collect(), self.splat(first, entry.type_, lane));
                Ok(self.zip(VectorOperator::Add, lane, offsets, first))
            }
            Definition::Carried(_) => Err(Obstacle::Recurrence),
            Definition::Minimum(signedness, left, right) => self.extreme(value, VectorOperator::Minimum, signedness, [left, right], size),
            Definition::Maximum(signedness, left, right) => self.extreme(value, VectorOperator::Maximum, signedness, [left, right], size),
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
            Operation::Extend(extension, operand) if size <= extension.from || self.body.graph.fits(operand, extension.from, extension.signedness) => self.bits(operand, size),
            Operation::Extend(extension, operand) if extension.from >= self.narrowest => {
                let narrow = self.bits(operand, extension.from)?;
                Ok(resize(&mut self.writer, narrow, extension.from, size, Contents::Numbers(extension.signedness)))
            }
            Operation::Extend(extension, operand) => {
                let (unused, vectors) = (size.bits() - extension.from.bits(), self.bits(operand, size)?);
                Ok(self.each(vectors, |writer, vector| {
                    let high = writer.shifted_by(VectorShift::Left, size, vector, unused);
                    writer.shifted_by(VectorShift::Right(extension.signedness), size, high, unused)
                }))
            }
            Operation::Binary(operator, left, right, _) => self.binary(value, operator, [left, right], size),
            Operation::Test(test) => {
                let mask = self.mask(test, size)?;
                Ok(self.truth(mask, size))
            }
            Operation::Select(test, then, otherwise) => self.select(test, [then, otherwise], lane),
            Operation::Float(precision, operation) => self.floating(value, precision, operation, size),
            _ => Err(Obstacle::Operation),
        }
    }

    fn binary(&mut self, value: Value, operator: BinaryOperator, operands @ [left, right]: [Value; 2], size: Size) -> Widened {
        let lane = Lane::Integer(size);
        match operator {
            BinaryOperator::Add => self.lanewise(VectorOperator::Add, lane, operands),
            BinaryOperator::Subtract => self.lanewise(VectorOperator::Subtract, lane, operands),
            BinaryOperator::And => self.lanewise(VectorOperator::And, lane, operands),
            BinaryOperator::Or => self.lanewise(VectorOperator::Or, lane, operands),
            BinaryOperator::Xor => self.lanewise(VectorOperator::Xor, lane, operands),
            BinaryOperator::Multiply => self.product(operands, size),
            BinaryOperator::ShiftLeft => self.shifted(VectorShift::Left, left, right, size),
            BinaryOperator::ShiftRight(signedness) => {
                if let Some(average) = self.average(left, right, size) {
                    return average;
                }
                let lanes = self.lanes_as(&[left], signedness)?;
                let shifted = self.shifted(VectorShift::Right(lanes.1), left, right, lanes.0)?;
                Ok(self.moved(value, shifted, lanes, size))
            }
            BinaryOperator::RotateLeft => {
                let own = self.body.graph[value].type_.size();
                let (count, vectors) = (self.body.graph.constant(right).ok_or(Obstacle::Operation)? as u32, self.bits(left, own)?);
                let rotated = self.each(vectors, |writer, vector| {
                    let high = writer.shifted_by(VectorShift::Left, own, vector, count);
                    let low = writer.shifted_by(VectorShift::Right(Unsigned), own, vector, own.bits() - count);
                    writer.lanewise(VectorOperator::Or, Lane::Integer(own), high, low)
                });
                Ok(self.moved(value, rotated, (own, Signed), size))
            }
            BinaryOperator::MultiplyHigh(_) | BinaryOperator::Divide(_) | BinaryOperator::Remainder(_) => Err(Obstacle::Operation),
        }
    }

    /// The machine shifts all lanes by one count.
    fn shifted(&mut self, shift: VectorShift, value: Value, count: Value, size: Size) -> Widened {
        let bits = self.body.graph[value].type_.width().bits();
        let count = match (self.body.graph.constant(count), self.body.graph[count].definition) {
            (Some(count), _) if size != Size::Byte || shift != VectorShift::Right(Signed) => Operand::Immediate(count as i32),
            (Some(count), _) => Operand::Immediate(count.min(7) as i32),
            (None, Definition::Invariant(count)) if size != Size::Byte => {
                self.writer.compute(W32, Operation::wrapping(BinaryOperator::And, count, Operand::Immediate(bits as i32 - 1)))
            }
            _ => return Err(Obstacle::Operation),
        };
        let vectors = self.bits(value, size)?;
        Ok(self.each(vectors, |writer, vector| writer.shifted(shift, size, vector, count)))
    }

    /// Factors that fit lanes of half the size have cheaper products.
    fn product(&mut self, factors @ [left, right]: [Value; 2], size: Size) -> Widened {
        let (graph, lane) = (&self.body.graph, Lane::Integer(size));
        let fit = |size, signedness| size >= self.narrowest && factors.iter().all(|&factor| graph.fits(factor, size, signedness));
        let in_words = [Signed, Unsigned].into_iter().find(|&signedness| size == Size::Long && fit(Size::Word, signedness));
        if let Some(factor) = graph.constant(right).filter(|factor| factor.count_ones() == 1 && factor.ilog2() < size.bits()) {
            let vectors = self.bits(left, size)?;
            Ok(self.each(vectors, |writer, vector| writer.shifted_by(VectorShift::Left, size, vector, factor.ilog2())))
        } else if let Some(signedness) = in_words {
            let low = self.lanewise(VectorOperator::Multiply, Lane::I16, factors)?;
            let high = self.lanewise(VectorOperator::MultiplyHigh(signedness), Lane::I16, factors)?;
            let halves = [VectorOperator::InterleaveLow, VectorOperator::InterleaveHigh];
            Ok(low.into_iter().zip(high).flat_map(|(low, high)| halves.map(|half| self.writer.lanewise(half, Lane::I16, low, high))).collect())
        } else if size == Size::Quad && factors.iter().all(|&factor| graph.fits(factor, Size::Long, Unsigned)) {
            let (left, right) = (self.bits(left, size)?, self.bits(right, size)?);
            Ok(self.zip(VectorOperator::MultiplyEven, Lane::I32, left, right))
        } else {
            self.lanewise(VectorOperator::Multiply, lane, factors)
        }
    }

    /// `(a + b + 1) >> 1` of unsigned bytes or words.
    fn average(&mut self, total: Value, count: Value, size: Size) -> Option<Widened> {
        let graph = &self.body.graph;
        let [sum, one] = graph.split(BinaryOperator::Add, total)?;
        let terms = graph.split(BinaryOperator::Add, sum)?;
        let fit = size <= Size::Word && terms.iter().all(|&term| graph.fits(term, size, Unsigned));
        (fit && [one, count].map(|value| graph.constant(value)) == [Some(1); 2]).then(|| self.lanewise(VectorOperator::Average, Lane::Integer(size), terms))
    }

    /// A value that is clamped to just the range of the lanes is saturated to them.
    fn saturated(&mut self, value: Value, size: Size) -> Option<Widened> {
        let graph = &self.body.graph;
        let signedness = [Unsigned, Signed].into_iter().find(|&signedness| size <= Size::Word && graph.fits(value, size, signedness))?;
        let least = if signedness == Signed { -1 << (size.bits() - 1) } else { 0 };
        let unclamped = |&value: &Value| {
            let (operands, limit) = match graph[value].definition {
                Definition::Maximum(Signed, left, right) => ([left, right], least),
                Definition::Minimum(Signed, left, right) => ([left, right], least + size.zero_extend(-1)),
                _ => return None,
            };
            graph.other_than(operands.into_iter().find(|&operand| graph.constant(operand) == Some(limit))?, operands)
        };
        let raw = std::iter::successors(unclamped(&value), unclamped).last().filter(|_| !graph[value].type_.is_float())?;
        let narrow = |operator| graph.split(operator, raw).filter(|terms| terms.iter().all(|&term| graph.fits(term, size, signedness)));
        let sum = narrow(BinaryOperator::Add).map(|terms| (VectorOperator::AddSaturating(signedness), terms));
        if let Some((operator, terms)) = sum.or(narrow(BinaryOperator::Subtract).map(|terms| (VectorOperator::SubtractSaturating(signedness), terms))) {
            return Some(self.lanewise(operator, Lane::Integer(size), terms));
        }
        let wide = [Size::Word, Size::Long].into_iter().find(|&wide| wide > size && graph.fits(raw, wide, Signed))?;
        ((size, signedness) != (Size::Word, Unsigned)).then(|| {
            let vectors = self.bits(raw, wide)?;
            Ok(resize(&mut self.writer, vectors, wide, size, Contents::Numbers(signedness)))
        })
    }

    fn extreme(&mut self, value: Value, operator: fn(Signedness) -> VectorOperator, signedness: Signedness, operands: [Value; 2], size: Size) -> Widened {
        if self.body.graph[value].type_.is_float() {
            return self.lanewise(operator(Signed), self.lane(value, size), operands);
        }
        let lanes = self.lanes_as(&operands, signedness)?;
        let vectors = self.lanewise(operator(lanes.1), Lane::Integer(lanes.0), operands)?;
        Ok(self.moved(value, vectors, lanes, size))
    }

    /// The unsigned terms of `abs(a - b)`, if they fit lanes of this size.
    pub fn distance_between(&self, value: Value, size: Size) -> Option<[Value; 2]> {
        let Definition::Absolute(difference) = self.body.graph[value].definition else { return None };
        let terms = self.body.graph.split(BinaryOperator::Subtract, difference)?;
        terms.iter().all(|&term| size <= Size::Word && self.body.graph.fits(term, size, Unsigned)).then_some(terms)
    }

    fn absolute(&mut self, value: Value, operand: Value, size: Size) -> Widened {
        if let Some([left, right]) = self.distance_between(value, size) {
            let (lane, excess) = (Lane::Integer(size), VectorOperator::SubtractSaturating(Unsigned));
            let (over, under) = (self.lanewise(excess, lane, [left, right])?, self.lanewise(excess, lane, [right, left])?);
            return Ok(self.zip(VectorOperator::Or, lane, over, under));
        }
        let (own, signedness) = self.exact_lanes(&[operand]);
        let (lane, vectors) = (Lane::Integer(own), self.bits(operand, own)?);
        let magnitudes = self.each(vectors, |writer, vector| {
            let zero = writer.repeated(own, 0);
            let sign = if signedness == Signed { writer.lanewise(VectorOperator::Greater(Signed), lane, zero, vector) } else { zero };
            let flipped = writer.lanewise(VectorOperator::Xor, lane, vector, sign);
            writer.lanewise(VectorOperator::Subtract, lane, flipped, sign)
        });
        Ok(self.moved(value, magnitudes, (own, Unsigned), size))
    }

    /// A mask in lanes of this size, and whether it has its ones where the test holds.
    fn mask(&mut self, test: Test<Value>, size: Size) -> Result<(Vectors, bool), Obstacle> {
        let (operator, lane, operands, holds) = match self.body.graph.float_test(test) {
            Some((condition, operands, holds)) => (VectorOperator::Compare(condition), self.lane(operands[0], size), operands, holds),
            None => {
                let (operands, mirrored) = ([test.left, test.right], [test.right, test.left]);
                let (own, signedness) = self.lanes_as(&operands, if test.condition.is_unsigned() { Unsigned } else { Signed })?;
                let (greater, lane) = (VectorOperator::Greater(signedness), Lane::Integer(own));
                match test.condition.signed() {
                    Condition::Equal => (VectorOperator::Equal, lane, operands, true),
                    Condition::NotEqual => (VectorOperator::Equal, lane, operands, false),
                    Condition::Greater => (greater, lane, operands, true),
                    Condition::LessOrEqual => (greater, lane, operands, false),
                    Condition::Less => (greater, lane, mirrored, true),
                    _ => (greater, lane, mirrored, false),
                }
            }
        };
        let mask = self.lanewise(operator, lane, operands)?;
        Ok((resize(&mut self.writer, mask, lane.size(), size, Contents::Mask), holds))
    }

    fn truth(&mut self, (mask, holds): (Vectors, bool), size: Size) -> Vectors {
        let (one, operator) = (self.writer.repeated(size, 1), if holds { VectorOperator::And } else { VectorOperator::AndNot });
        self.zip(operator, Lane::Integer(size), mask, self.uniform(one, size))
    }

    fn select(&mut self, test: Test<Value>, arms: [Value; 2], lane: Lane) -> Widened {
        let (mask, holds) = self.mask(test, lane.size())?;
        let [then, otherwise] = if holds { arms } else { [arms[1], arms[0]] };
        let (chosen, others) = (self.bits(then, lane.size())?, self.bits(otherwise, lane.size())?);
        Ok(match [then, otherwise].map(|arm| self.body.graph.constant(arm)) {
            [_, Some(0)] => self.zip(VectorOperator::And, lane, mask, chosen),
            [Some(0), _] => self.zip(VectorOperator::AndNot, lane, mask, others),
            _ => (0..mask.len()).map(|part| self.writer.blend(lane, mask[part], chosen[part], others[part])).collect(),
        })
    }

    fn floating(&mut self, value: Value, precision: Precision, operation: FloatOperation<Value>, size: Size) -> Widened {
        let lane = Lane::Float(precision);
        match operation {
            FloatOperation::Binary(operator, left, right) => self.lanewise(vector_operator(operator), lane, [left, right]),
            FloatOperation::Unary(operator, operand) => {
                let (vectors, sign) = (self.bits(operand, size)?, precision.width().least());
                let (operator, mask) = match operator {
                    FloatUnary::Negate => (VectorOperator::Xor, sign),
                    FloatUnary::Absolute => (VectorOperator::And, !sign),
                    FloatUnary::SquareRoot => return Ok(self.converted(VectorUnary::SquareRoot(precision), vectors, size, size)),
                };
                let mask = self.writer.repeated(size, mask);
                Ok(self.zip(operator, lane, vectors, self.uniform(mask, size)))
            }
            FloatOperation::Compare(condition, left, right) => {
                let mask = self.lanewise(VectorOperator::Compare(condition), lane, [left, right])?;
                let mask = resize(&mut self.writer, mask, lane.size(), size, Contents::Mask);
                Ok(self.truth((mask, true), size))
            }
            FloatOperation::Convert(operand) => {
                let from = precision.other().width().size();
                let vectors = self.bits(operand, from)?;
                Ok(self.converted(VectorUnary::Convert(precision), vectors, from, size))
            }
            FloatOperation::FromInteger(_, operand) if self.body.graph.fits(operand, Size::Long, Signed) => {
                let vectors = self.bits(operand, Size::Long)?;
                Ok(self.converted(VectorUnary::FromIntegers(precision), vectors, Size::Long, size))
            }
            FloatOperation::ToInteger(operand) if self.body.graph[value].type_.width() != W64 && self.narrowest <= Size::Long => {
                let vectors = self.bits(operand, lane.size())?;
                let integers = self.converted(VectorUnary::Truncate(precision), vectors, lane.size(), Size::Long);
                Ok(self.moved(value, integers, (Size::Long, Signed), size))
            }
            FloatOperation::FromBits(operand) => self.bits(operand, size),
            FloatOperation::ToBits(operand) => {
                let vectors = self.bits(operand, lane.size())?;
                Ok(self.moved(value, vectors, (lane.size(), Signed), size))
            }
            _ => Err(Obstacle::Operation),
        }
    }

    /// The machine converts between 32-bit and 64-bit lanes in the low half of a vector.
    fn converted(&mut self, conversion: VectorUnary, mut vectors: Vectors, from: Size, to: Size) -> Vectors {
        if from < to {
            vectors = vectors.into_iter().flat_map(|vector| [vector, self.writer.permuted(vector, [2, 3, 2, 3])]).collect();
        }
        let results = self.each(vectors, |writer, vector| writer.vector(VectorOperation::Unary(conversion, vector)));
        if from <= to {
            return results;
        }
        results.chunks(2).map(|pair| self.writer.lanewise(VectorOperator::InterleaveLow, Lane::I64, pair[0], pair[1])).collect()
    }
}

pub fn vector_operator(operator: FloatOperator) -> VectorOperator {
    match operator {
        FloatOperator::Add => VectorOperator::Add,
        FloatOperator::Subtract => VectorOperator::Subtract,
        FloatOperator::Multiply => VectorOperator::Multiply,
        FloatOperator::Divide => VectorOperator::Divide,
    }
}
