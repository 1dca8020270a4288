//! Builds instructions from their text. A constant or an address that is no operand of RTL gets
//! an instruction of its own.

use rustc_hash::FxHashMap;

use super::expressions::base_of;
use super::pseudos::{Pseudos, check_distinct};
use super::symbols::SymbolTable;
use super::syntax::{self, Target, Value, ValueKind, Word};
use super::{Parsed, mistake};
use crate::base::graph::Block;
use crate::base::ir::{
    Address, Base, Call, Callee, Index, Intrinsic, Load, Operation, Parameter, Signature, Slot,
    Store, Symbol, Test, ValueType, VectorOperation, Width,
};
use crate::base::machine::convention::{ArgumentSpace, Location};
use crate::base::machine::{self, Addressing};
use crate::base::source::{Span, limits};
use crate::middle::rtl::{Function, Instruction, InstructionKind, Operand, Pseudo, Results};

pub struct Writer<'a, 't> {
    pub function: Function,
    pub pseudos: Pseudos<'a>,
    pub slots: FxHashMap<&'a str, Slot>,
    pub symbols: &'t mut SymbolTable<'a>,
    /// Where instructions go, and the line that they come from.
    pub block: Block,
    pub span: Span,
}

impl<'a> Writer<'a, '_> {
    pub fn push(&mut self, kind: InstructionKind) {
        let instruction = Instruction { kind, position: self.span.start };
        self.function.blocks[self.block].instructions.push(instruction);
    }

    /// The type that the value has if its place asks for none.
    pub fn type_of(&self, value: Value) -> Parsed<ValueType> {
        let ValueKind::Pseudo(text) = value.kind else { return Ok(value.own_type()) };
        Ok(self.function.type_of(self.pseudos.get(Word { text, span: value.span })?))
    }

    pub fn operand(&mut self, value: Value<'a>, wanted: ValueType) -> Parsed<Operand> {
        Ok(match self.copy(value, wanted)? {
            Operation::Copy(operand) => operand,
            operation => self.temporary(operation, wanted).into(),
        })
    }

    pub fn temporary(&mut self, operation: Operation<Operand>, type_: ValueType) -> Pseudo {
        let result = self.function.new_pseudo(type_);
        self.push(InstructionKind::Compute { result, operation });
        result
    }

    /// The operation that gives the value.
    pub fn copy(&mut self, value: Value<'a>, wanted: ValueType) -> Parsed<Operation<Operand>> {
        let of_bits = |bits: u64| Ok(Operation::of_bits(wanted, bits as i64));
        let (span, given) = (value.span, self.type_of(value)?);
        match (value.kind, wanted) {
            (ValueKind::Integer(_), ValueType::Integer(_)) => {
                let number = integer(value, wanted)?;
                Ok(Operand::of_constant(number)
                    .map_or(Operation::Constant(number), Operation::Copy))
            }
            (ValueKind::Integer(number), ValueType::Float(precision)) => {
                of_bits(precision.encode(number as f64))
            }
            (ValueKind::Decimal(number), ValueType::Float(precision)) => {
                of_bits(precision.encode(number))
            }
            (ValueKind::Pseudo(text), _) if given == wanted => {
                Ok(Operation::Copy(self.pseudos.get(Word { text, span })?.into()))
            }
            (ValueKind::Address(text), ValueType::I64) => {
                Ok(Operation::Address(self.named_base(Word { text, span })?.into()))
            }
            (ValueKind::Bits(ValueType::Vector, bits), ValueType::Vector) => {
                Ok(Operation::Vector(VectorOperation::Constant(bits.into())))
            }
            (ValueKind::Bits(_, bits), _) if given == wanted => of_bits(bits as u64),
            _ => mistake(
                span,
                format!("this is an {}, but an {} is wanted", given.name(), wanted.name()),
            ),
        }
    }

    fn named_base(&self, name: Word) -> Parsed<Base<Operand>> {
        if let Some(&slot) = self.slots.get(name.text) {
            return Ok(Base::Slot(slot));
        }
        let symbol = self.symbols.declared(name, self.slots.keys().copied())?;
        if self.is_thread_local(symbol) {
            return mistake(name.span, "thread-local data is reached through `@thread_address`");
        }
        Ok(Base::Symbol(symbol))
    }

    fn is_thread_local(&self, symbol: Symbol) -> bool {
        self.symbols.entries[symbol].object().is_some_and(|object| object.is_thread_local)
    }

    fn address(
        &mut self,
        address: Address<Value<'a>>,
        type_: ValueType,
    ) -> Parsed<Address<Operand>> {
        let value = base_of(&address);
        let direct = match self.copy(value, type_)? {
            Operation::Address(named)
                if address.index.is_none() || machine::takes_index(&named.base) =>
            {
                named.displaced(address.offset.into())
            }
            _ => None,
        };
        let base = match direct {
            Some(named) => named.base,
            None => Base::Value(self.operand(value, type_)?),
        };
        let index = address.index.map(|Index { value, scale }| {
            self.operand(value, type_).map(|value| Index { value, scale })
        });
        Ok(Address { base, index: index.transpose()?, offset: address.offset })
    }

    pub fn test(&mut self, test: Test<Value<'a>>) -> Parsed<Test<Operand>> {
        let (Test { condition, width, left, right }, type_) = (test, test.width.into());
        Ok(Test {
            condition,
            width,
            left: self.operand(left, type_)?,
            right: self.operand(right, type_)?,
        })
    }

    pub fn compute(&mut self, (name, _): Target, operation: Operation<Value<'a>>) -> Parsed<()> {
        let result = self.pseudos.get(name)?;
        let type_ = self.function.type_of(result);
        let operation = match operation {
            Operation::Copy(value) => self.copy(value, type_)?,
            Operation::Address(address) => Operation::Address(self.address(address, type_)?),
            _ if !type_.is_integer() && operation.result_type(Width::W64).is_integer() => {
                return mistake(
                    name.span,
                    format!("this line gives an integer, not an {}", type_.name()),
                );
            }
            _ => {
                let mut verdict = Ok(());
                let operation = operation.map_with_type(type_, |value, wanted| {
                    self.operand(value, wanted).unwrap_or_else(|error| {
                        verdict = std::mem::replace(&mut verdict, Ok(())).and(Err(error));
                        Operand::ZERO
                    })
                });
                verdict.map(|()| operation)?
            }
        };
        self.push(InstructionKind::Compute { result, operation });
        Ok(())
    }

    pub fn load(&mut self, (name, _): Target, load: Load<Value<'a>>) -> Parsed<()> {
        let Load { address, access, signedness } = load;
        let (result, address) = (self.pseudos.get(name)?, self.address(address, ValueType::I64)?);
        let (load, guards_null) =
            (Load { address, access, signedness }, matches!(address.base, Base::Value(_)));
        self.push(InstructionKind::Load { result, load, guards_null });
        Ok(())
    }

    pub fn store(&mut self, Store { address, access, value }: Store<Value<'a>>) -> Parsed<()> {
        let address = self.address(address, ValueType::I64)?;
        let value = self.operand(value, access.type_())?;
        self.push(InstructionKind::Store(Store { address, access, value }));
        Ok(())
    }

    pub fn call(&mut self, targets: &[Target], call: &syntax::Call<'a>) -> Parsed<()> {
        check_distinct(targets.iter().map(|&(name, _)| name))?;
        let results = targets.iter().map(|&(name, _)| self.pseudos.get(name));
        let results: Results = results.collect::<Parsed<_>>()?;
        let callee = self.callee(call.callee)?;
        let signature = match callee {
            Callee::Intrinsic(intrinsic) => intrinsic.signature(),
            _ => self.signature(call, callee, &results)?,
        };
        if call.arguments.len() != signature.parameters.len() {
            let count = signature.parameters.len();
            return mistake(self.span, format!("the number of arguments must be {count}"));
        }
        let arguments = (call.arguments.iter().zip(&signature.parameters))
            .map(|(&(_, value), parameter)| self.operand(value, parameter.type_()));
        let arguments = arguments.collect::<Parsed<_>>()?;
        self.push(InstructionKind::Call {
            results,
            call: Box::new(Call { callee, arguments, signature }),
        });
        Ok(())
    }

    fn callee(&mut self, callee: syntax::Callee<'a>) -> Parsed<Callee<Operand>> {
        Ok(match callee {
            syntax::Callee::Direct(name) => Callee::Direct(self.symbols.mention(name)?),
            syntax::Callee::Indirect(pointer) => {
                Callee::Indirect(self.operand(pointer, ValueType::I64)?)
            }
            syntax::Callee::Intrinsic(Intrinsic::StartVariadic)
                if !self.function.signature.variadic =>
            {
                return mistake(self.span, "the function has no `...` among its parameters");
            }
            syntax::Callee::Intrinsic(intrinsic) => Callee::Intrinsic(intrinsic),
            syntax::Callee::ThreadAddress(name) => {
                let symbol = self.symbols.declared(name, std::iter::empty())?;
                if !self.is_thread_local(symbol) {
                    return mistake(name.span, "this is not `thread_local` data");
                }
                Callee::Intrinsic(Intrinsic::ThreadAddress(symbol))
            }
        })
    }

    /// A call's signature is what its text shows. A number takes the type of the callee's parameter.
    fn signature(
        &self,
        call: &syntax::Call,
        callee: Callee<Operand>,
        results: &[Pseudo],
    ) -> Parsed<Signature> {
        let symbol = if let Callee::Direct(symbol) = callee { Some(symbol) } else { None };
        let declared = symbol.and_then(|symbol| self.symbols.parameters.get(&symbol));
        let parameter = |(index, &(passing, value)): (usize, &(Option<Parameter>, Value))| {
            let type_ = match (value.kind, declared.and_then(|parameters| parameters.get(index))) {
                (ValueKind::Integer(_), Some(&Parameter::Value(type_ @ ValueType::I32)))
                    if integer(value, type_).is_ok() =>
                {
                    type_
                }
                (ValueKind::Integer(_) | ValueKind::Decimal(_), Some(&Parameter::Value(type_)))
                    if type_.is_float() =>
                {
                    type_
                }
                _ => self.type_of(value)?,
            };
            Ok(passing.unwrap_or(Parameter::Value(type_)))
        };
        let signature = Signature {
            parameters: call.arguments.iter().enumerate().map(parameter).collect::<Parsed<_>>()?,
            results: results.iter().map(|&result| self.function.type_of(result)).collect(),
            // As in C, a function that is not declared may be variadic.
            variadic: call.is_variadic
                || symbol.is_some_and(|symbol| !self.symbols.is_declared(symbol)),
        };
        check_signature(&signature, self.span).map(|()| signature)
    }
}

/// Checks that the calling convention can do it.
pub fn check_signature(signature: &Signature, span: Span) -> Parsed<()> {
    let integers = signature.results.iter().filter(|type_| type_.is_integer()).count();
    let size = |parameter: &Parameter| match *parameter {
        Parameter::Block { size, alignment } => u64::from(size) + u64::from(alignment),
        _ => 0,
    };
    let mut space = ArgumentSpace::default();
    let is_stacked_vector = |&parameter: &Parameter| {
        matches!(
            (space.place(parameter), parameter.type_()),
            (Location::Stack(_), ValueType::Vector)
        )
    };
    if integers.max(signature.results.len() - integers) > 2 {
        mistake(span, "at most two results can be integers, and two others")
    } else if signature.parameters.iter().map(size).sum::<u64>() > limits::FRAME_SIZE {
        mistake(span, "these blocks are over the limit on the size of a frame")
    } else if signature.parameters.iter().any(is_stacked_vector) {
        mistake(span, "no register is left for a vector: pass it as `block[16, align 16]`")
    } else {
        Ok(())
    }
}

/// An integer that fits the type, as a signed or an unsigned number.
pub fn integer(value: Value, type_: ValueType) -> Parsed<i64> {
    let width = type_.width();
    match value.kind {
        ValueKind::Integer(number)
            if [width.wrap(number), width.unsigned(number) as i64].contains(&number) =>
        {
            Ok(width.wrap(number))
        }
        _ => mistake(value.span, format!("this is not an integer of {} bits", width.bits())),
    }
}
