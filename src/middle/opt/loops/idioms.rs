//! Loop idiom recognition (Pinter and Pinter, POPL 1991): a loop that only fills an array, copies
//! one or searches for a zero byte becomes a call of the library, which does that faster.
//!
//!     for (i = 0; i < n; i++) a[i] = 0;    becomes    memset(a, 0, n * sizeof *a);
//!
//! Needs SSA form and rotated loops.

use smallvec::SmallVec;

use crate::base::graph::Shape;
use crate::base::ir::BinaryOperator::{Add, Multiply};
use crate::base::ir::Width::W64;
use crate::base::ir::{
    Address, Call, Callee, Condition, Helper, Load, Operation, Signature, Size, Store, ValueType,
};
use crate::middle::opt::analysis::{
    AliasAnalysis, CanonicalLoop, CountedLoop, Definitions, LiveOuts, Recurrences,
};
use crate::middle::opt::outcome::Outcome;
use crate::middle::opt::summary::FileSummary;
use crate::middle::rtl::{Function, Instruction, InstructionKind, Operand, Terminator};

/// A loop that is known to store fewer bytes than this is quicker than the call.
const LEAST_BYTES: usize = 128;

enum Idiom {
    Fill(CountedLoop, Store<Operand>, Operand),
    Copy(CountedLoop, Store<Operand>, Load<Operand>),
    Length(Load<Operand>),
}

impl Idiom {
    fn helper(&self) -> Helper {
        match self {
            Idiom::Fill(..) => Helper::Fill,
            Idiom::Copy(..) => Helper::Move,
            Idiom::Length(_) => Helper::Length,
        }
    }
}

pub fn run(function: &mut Function, shape: &Shape, summary: &FileSummary) -> Outcome {
    let simple: Vec<_> =
        CanonicalLoop::all(shape).filter(|canonical| canonical.header == canonical.latch).collect();
    if simple.is_empty() {
        return Outcome::Unchanged;
    }
    let (definitions, live_outs) = (Definitions::new(function), LiveOuts::new(function, shape));
    let aliases = AliasAnalysis::new(function, shape, &summary.facts);
    let recognize = |canonical: CanonicalLoop| {
        let recurrences = Recurrences::new(function, shape, &definitions, canonical);
        let idiom =
            Recognizer { function, recurrences: &recurrences, aliases: &aliases }.idiom()?;
        let has_closed_form =
            live_outs.of(canonical.loop_).iter().all(|&value| recurrences.is_affine(value));
        Some((summary.helper(idiom.helper()).filter(|_| has_closed_form)?, idiom, recurrences))
    };
    let found: Vec<_> = simple.into_iter().filter_map(recognize).collect();
    for (symbol, idiom, recurrences) in &found {
        let CanonicalLoop { loop_, preheader, .. } = recurrences.canonical;
        let trip_count = call(function, recurrences, idiom, Callee::Direct(*symbol));
        recurrences.define_final_values(function, preheader, live_outs.of(loop_), trip_count);
        let exit = function.edge(recurrences.canonical.exit_edge()).clone();
        function.blocks[preheader].terminator = Terminator::Jump(exit);
    }
    Outcome::COPIED_BLOCKS.provided(!found.is_empty())
}

struct Recognizer<'a> {
    function: &'a Function,
    recurrences: &'a Recurrences<'a>,
    aliases: &'a AliasAnalysis<'a>,
}

impl Recognizer<'_> {
    fn idiom(&self) -> Option<Idiom> {
        let body = &self.function.blocks[self.recurrences.canonical.header];
        let effects: SmallVec<[_; 3]> =
            body.instructions.iter().filter(|instruction| !instruction.is_pure()).take(3).collect();
        if !effects.iter().all(|instruction| self.recurrences.is_contiguous(instruction)) {
            return None;
        }
        match effects.iter().map(|instruction| &instruction.kind).collect::<SmallVec<[_; 3]>>()[..]
        {
            [&InstructionKind::Store(store)] => {
                Some(Idiom::Fill(self.long_loop(store)?, store, self.byte_of(store)?))
            }
            [&InstructionKind::Load { result, load, .. }, &InstructionKind::Store(store)] => {
                let [from, to] = [(load.address, load.access), (store.address, store.access)]
                    .map(|(address, access)| self.aliases.location(address, access));
                let is_copy =
                    store.value == result.into() && load.access.size() == store.access.size();
                (is_copy && !from.may_share_object(&to)).then_some(Idiom::Copy(
                    self.long_loop(store)?,
                    store,
                    load,
                ))
            }
            [&InstructionKind::Load { result, load, .. }] => {
                let goes_on = self.recurrences.canonical.continuation(self.function)?;
                let is_search = (goes_on.condition, goes_on.left, goes_on.right)
                    == (Condition::NotEqual, result.into(), Operand::ZERO);
                (is_search && load.access.size() == Size::Byte).then_some(Idiom::Length(load))
            }
            _ => None,
        }
    }

    fn long_loop(&self, store: Store<Operand>) -> Option<CountedLoop> {
        let counted = self.recurrences.counted?;
        let is_short = counted
            .constant_trip_count()
            .is_some_and(|count| count * (store.access.size().bytes() as usize) < LEAST_BYTES);
        (counted.is_countable() && !is_short).then_some(counted)
    }

    /// The value that the store gives each of its bytes.
    fn byte_of(&self, store: Store<Operand>) -> Option<Operand> {
        let size = store.access.size();
        if size == Size::Byte {
            return self.recurrences.is_invariant(store.value).then_some(store.value);
        }
        let defined = || self.recurrences.definitions.operation(self.function, store.value)?.bits();
        let bytes = store.value.immediate().or_else(defined)?.to_le_bytes();
        bytes[..size.bytes() as usize]
            .iter()
            .all(|&byte| byte == bytes[0])
            .then_some(Operand::Immediate(bytes[0].into()))
    }
}

/// Makes the call in the preheader, and gives the loop's trip count.
fn call(
    function: &mut Function,
    recurrences: &Recurrences,
    idiom: &Idiom,
    callee: Callee<Operand>,
) -> Operand {
    const WORD: ValueType = ValueType::I64;
    let preheader = recurrences.canonical.preheader;
    let start = |function: &mut Function, address: Address<Operand>| {
        recurrences.first_address(function, address)
    };
    let append_call = |function: &mut Function, arguments: &[Operand], types: &[ValueType]| {
        let (result, body) = (function.new_pseudo(WORD), &mut function.blocks[preheader]);
        let call = Box::new(Call {
            callee,
            arguments: arguments.into(),
            signature: Signature::of_values(types, &[WORD]),
        });
        body.instructions.push(Instruction {
            kind: InstructionKind::Call { results: smallvec::smallvec![result], call },
            position: body.position,
        });
        Operand::from(result)
    };
    let (counted, store, source, type_) = match *idiom {
        Idiom::Fill(counted, store, byte) => (counted, store, byte, ValueType::I32),
        Idiom::Copy(counted, store, load) => (counted, store, start(function, load.address), WORD),
        Idiom::Length(load) => {
            let string = start(function, load.address);
            let length = append_call(function, &[string], &[WORD]);
            return function.append(
                preheader,
                W64,
                Operation::wrapping(Add, length, Operand::Immediate(1)),
            );
        }
    };
    let (to, trip_count) =
        (start(function, store.address), counted.trip_count(function, preheader));
    let size = Operand::Immediate(store.access.size().bytes() as i32);
    let bytes = function.append(preheader, W64, Operation::wrapping(Multiply, trip_count, size));
    append_call(function, &[to, source, bytes], &[WORD, type_, WORD]);
    trip_count
}
