//! Library call simplification: expands in line the calls of the C library that are really loads,
//! stores or single instructions.
//!
//!     memcpy(&word, p, 4);    becomes    word = *(uint32_t *)p;
//!
//! Needs SSA form, and keeps it. Runs after inlining, which makes many sizes constant.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::rounding::fold_rounding;
use crate::base::ir::BinaryOperator::{And, Multiply, Or, Xor};
use crate::base::ir::Width::W64;
use crate::base::ir::{
    Access, Address, Base, Condition, Datum, FloatOperation, FloatUnary, Operation, Parameter,
    Size, Test, ValueType, Width,
};
use crate::middle::opt::analysis::Facts;
use crate::middle::opt::outcome::Outcome;
use crate::middle::rtl::{Emitter, Function, InstructionKind, Operand, Pseudo, Terminator};

/// Beyond this many bytes a call is shorter and no slower.
const MOST_BYTES: u32 = 96;
/// An overlapping copy holds all its bytes in registers.
const MOST_MOVED: u32 = 16;
const MOST_COMPARED: u32 = 16;

pub fn run(function: &mut Function, facts: &Facts) -> Outcome {
    let has_folded = fold_rounding(function, facts);
    let names = || function.calls().filter_map(|call| facts.library_name(call));
    if !names().any(|name| name.starts_with("mem") || name.starts_with("fabs") || name == "strlen")
    {
        return Outcome::Changed.provided(has_folded);
    }
    let compares = names().any(|name| name == "memcmp");
    let expander = Expander {
        string_lengths: string_lengths(function, facts),
        ordered_uses: if compares { ordered_uses(function) } else { IndexVec::new() },
    };
    let has_expanded = function.rewrite_instructions(|emitter, instruction| {
        let InstructionKind::Call { results, call } = &instruction.kind else { return None };
        let types: SmallVec<[_; 3]> =
            call.signature.parameters.iter().copied().map(Parameter::type_).collect();
        let result = instruction.result().filter(|_| results.len() == 1);
        let site = Site {
            arguments: &call.arguments,
            result: result.map(|result| (result, emitter.type_of(result))),
        };
        let is_plain = call.signature.has_only_values() && results.len() <= 1;
        expander.expand(emitter, facts.library_name(call).filter(|_| is_plain)?, &types, site)
    });
    Outcome::Changed.provided(has_folded || has_expanded)
}

struct Expander {
    /// Of the pseudo-registers that point to constant strings.
    string_lengths: FxHashMap<Operand, i64>,
    /// How often each pseudo-register is used for more than a test against zero.
    ordered_uses: IndexVec<Pseudo, u32>,
}

#[derive(Clone, Copy)]
struct Site<'a> {
    arguments: &'a [Operand],
    result: Option<(Pseudo, ValueType)>,
}

impl Site<'_> {
    /// Whether the result, if it is used, has this type. A call without a prototype may have any.
    fn gives(self, wanted: ValueType) -> bool {
        self.result.is_none_or(|(_, type_)| type_ == wanted)
    }

    fn size(self, most: u32) -> Option<u32> {
        u32::try_from(self.arguments[2].immediate()?).ok().filter(|&size| size <= most)
    }
}

impl Expander {
    fn expand(
        &self,
        emitter: &mut Emitter,
        name: &str,
        types: &[ValueType],
        site: Site,
    ) -> Option<()> {
        const WORD: ValueType = ValueType::I64;
        let first = *site.arguments.first()?;
        let value = match (name, types) {
            ("memcpy", [WORD, WORD, _]) if site.gives(WORD) => {
                copy(emitter, site, site.size(MOST_BYTES)?)
            }
            ("memmove", [WORD, WORD, _]) if site.gives(WORD) => {
                copy(emitter, site, site.size(MOST_MOVED)?)
            }
            ("memset", &[WORD, ValueType::Integer(width), _]) if site.gives(WORD) => {
                fill(emitter, site, width, site.size(MOST_BYTES)?)
            }
            ("memcmp", [WORD, WORD, _])
                if site.gives(ValueType::I32) && self.ordered_uses[site.result?.0] == 0 =>
            {
                differs(emitter, site, site.size(MOST_COMPARED)?)
            }
            ("strlen", [WORD]) if site.gives(WORD) => {
                Operation::Constant(*self.string_lengths.get(&first)?)
            }
            ("fabs", &[type_ @ ValueType::F64]) | ("fabsf", &[type_ @ ValueType::F32])
                if site.gives(type_) =>
            {
                let ValueType::Float(precision) = type_ else { return None };
                Operation::Float(precision, FloatOperation::Unary(FloatUnary::Absolute, first))
            }
            _ => return None,
        };
        site.result.into_iter().for_each(|(result, _)| emitter.set(result, value));
        Some(())
    }
}

fn at(pointer: Operand, offset: u32) -> Address<Operand> {
    Address { offset: offset as i32, ..Address::at(pointer) }
}

/// Loads come before stores in each run of [`MOST_MOVED`] bytes, so that such a copy may overlap.
fn copy(emitter: &mut Emitter, site: Site, size: u32) -> Operation<Operand> {
    let (to, from) = (site.arguments[0], site.arguments[1]);
    for start in (0..size).step_by(MOST_MOVED as usize) {
        let pieces = || Size::covering(start..size.min(start + MOST_MOVED));
        let load = |(offset, size)| emitter.load(at(from, offset), Access::untyped(size), true);
        let values: SmallVec<[_; 8]> = pieces().map(load).collect();
        for ((offset, size), value) in pieces().zip(values) {
            emitter.store(at(to, offset), Access::untyped(size), value);
        }
    }
    Operation::Copy(to)
}

fn fill(emitter: &mut Emitter, site: Site, width: Width, size: u32) -> Operation<Operand> {
    let (to, byte) =
        (site.arguments[0], emitter.apply_constant(width, And, site.arguments[1], 0xff));
    let byte = emitter.resize(byte, width, W64);
    let word = emitter.apply_constant(W64, Multiply, byte, i64::from_le_bytes([1; 8]));
    for (offset, size) in Size::covering(0..size) {
        let value = emitter.resize(word, W64, size.width());
        emitter.store(at(to, offset), Access::untyped(size), value);
    }
    Operation::Copy(to)
}

/// One if the bytes differ anywhere, else zero.
fn differs(emitter: &mut Emitter, site: Site, size: u32) -> Operation<Operand> {
    let (mut all, width) = (Operand::ZERO, Size::within(size).width());
    for (offset, size) in Size::covering(0..size) {
        let [left, right] = [0, 1].map(|side| {
            emitter.load(at(site.arguments[side], offset), Access::untyped(size), true)
        });
        let difference = emitter.apply(size.width(), Xor, left, right);
        let difference = emitter.resize(difference, size.width(), width);
        all = emitter.apply(width, Or, all, difference);
    }
    Operation::Test(Test { condition: Condition::NotEqual, width, left: all, right: Operand::ZERO })
}

fn string_lengths(function: &Function, facts: &Facts) -> FxHashMap<Operand, i64> {
    let length = |operation| {
        let Operation::Address(Address { base: Base::Symbol(symbol), offset, .. }) = operation
        else {
            return None;
        };
        let object = facts.symbols[symbol].object().filter(|_| facts.is_constant(symbol))?;
        let piece = object.pieces.first().filter(|piece| piece.offset == 0)?;
        let Datum::Bytes(bytes) = &piece.datum else { return None };
        memchr::memchr(0, bytes.get(usize::try_from(offset).ok()?..)?)
    };
    let strings = function.instructions().filter_map(|instruction| {
        Some((instruction.result()?.into(), length(instruction.operation()?)? as i64))
    });
    strings.collect()
}

fn ordered_uses(function: &Function) -> IndexVec<Pseudo, u32> {
    let mut uses = function.use_counts();
    let in_branches = function.blocks.iter().filter_map(|block| match block.terminator {
        Terminator::Branch(test, _) => Some(test),
        _ => None,
    });
    let in_values =
        function.instructions().filter_map(|instruction| match instruction.operation()? {
            Operation::Test(test) => Some(test),
            _ => None,
        });
    for test in in_branches
        .chain(in_values)
        .filter(|test| test.condition.is_equality() && test.right == Operand::ZERO)
    {
        test.left.pseudo().into_iter().for_each(|tested| uses[tested] -= 1);
    }
    uses
}
