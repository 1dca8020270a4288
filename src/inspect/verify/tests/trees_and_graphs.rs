//! Damaged selection trees and RTL.

use super::damage::{Damage, assert_rejected};
use crate::base::graph::{Block, ENTRY};
use crate::base::ir::{Base, Index, Operation, Scale, ValueType, Width};
use crate::base::listing::Context;
use crate::base::pass::Pass;
use crate::base::settings::Level;
use crate::inspect::sample::{self, Sample};
use crate::inspect::verify::rtl::{self, Form};
use crate::inspect::verify::{Verifier, tree};
use crate::middle::rtl::{
    Edge, Function, Instruction, InstructionKind, Operand, Pseudo, Switch, Terminator,
};
use crate::middle::select::{self, Statement};
use crate::pipeline::observer::{Observer, View};

fn flip(width: &mut Width) {
    *width = if *width == Width::W32 { Width::W64 } else { Width::W32 };
}

fn resize(type_: &mut ValueType) {
    *type_ = if *type_ == ValueType::I32 { ValueType::I64 } else { ValueType::I32 };
}

#[test]
fn damaged_trees_are_rejected() {
    let (program, settings) = (Sample::new().program, sample::settings(Level::O0));
    let select_again = |_, view: View, _: Context| {
        let View::Select(tree) = view else { return None };
        let function = program.functions.iter().find(|function| function.symbol == tree.symbol)?;
        Some(select::select(&program, function, &settings))
    };
    let damages: &[Damage<select::Function>] = &[
        ("an operand is i64, but i32", |f| f.signature.results.first_mut().map(resize)),
        ("is taken as", |f| {
            resize(&mut f.nodes.variables[*f.parameters.first()?].type_);
            Some(())
        }),
        ("slot 1 does not exist", |f| f.slots.pop().map(drop)),
        ("does not end with a return", |f| {
            f.body.push((Statement::Goto(0.into()), f.position));
            Some(())
        }),
        ("stands 0 times", |f| {
            let target = f.body.iter().find_map(|entry| match entry.0 {
                Statement::Branch(_, then, _) => Some(then),
                _ => None,
            })?;
            f.body.retain(|entry| !matches!(entry.0, Statement::Label(label) if label == target));
            Some(())
        }),
    ];
    assert_rejected(Level::O0, select_again, tree::check, damages);
}

fn instructions(function: &mut Function) -> impl Iterator<Item = &mut Instruction> {
    function.blocks.iter_mut().flat_map(|block| &mut block.instructions)
}

fn edges(function: &mut Function) -> impl Iterator<Item = &mut Edge> {
    function.blocks.iter_mut().flat_map(|block| block.terminator.edges_mut())
}

fn switch(function: &mut Function) -> Option<&mut Switch> {
    function.blocks.iter_mut().find_map(|block| match &mut block.terminator {
        Terminator::Switch(switch) => Some(&mut **switch),
        _ => None,
    })
}

/// Starts a block with a new computation, and gives its result.
fn compute(
    function: &mut Function,
    block: Block,
    width: Width,
    operation: Operation<Operand>,
) -> Option<Pseudo> {
    let (result, position) = (function.new_pseudo(width), function.position);
    let instruction = Instruction::compute(result, operation, position);
    function.blocks.get_mut(block)?.instructions.insert(0, instruction);
    Some(result)
}

fn replace_last_parameter(function: &mut Function) -> Option<()> {
    let old = function.blocks[ENTRY].parameters.pop()?;
    let new = function.new_pseudo(function.type_of(old));
    function.blocks[ENTRY].parameters.push(new);
    Some(())
}

/// Defines a value on one way into a join, and uses it at the join.
fn use_beyond_a_join(function: &mut Function) -> Option<()> {
    let flow = function.flow();
    let ranks = flow.ranks(&flow.reverse_postorder);
    let (join, last) =
        function.blocks.indices().find_map(|join| match flow.predecessors[join] {
            [first, .., last] if first != last && ranks[last] < ranks[join] => Some((join, last)),
            _ => None,
        })?;
    let value = compute(function, last, Width::W64, Operation::Constant(1))?;
    compute(function, join, Width::W64, Operation::Copy(value.into())).map(drop)
}

const IN_EITHER_FORM: &[Damage<Function>] = &[
    ("L999, which does not exist", |f| edges(f).next().map(|edge| edge.target = Block::new(999))),
    ("leads to the entry", |f| edges(f).next().map(|edge| edge.target = ENTRY)),
    ("arguments for", |f| edges(f).next().map(|edge| edge.arguments.push(Operand::ZERO))),
    ("#0 does not exist", |f| {
        f.pseudos.clear();
        Some(())
    }),
    ("slot 1 does not exist", |f| f.slots.pop().map(drop)),
    ("out of order", |f| switch(f).map(|switch| switch.cases.swap(0, 1))),
    ("has no edge", |f| switch(f).map(|switch| switch.cases[0].1 = 99)),
    ("case 4294967296 does not fit", |f| switch(f).map(|switch| switch.cases.push((1 << 32, 0)))),
    ("is i32, but i64 is wanted", |f| switch(f).map(|switch| flip(&mut switch.width))),
    ("does not fit in 32 bits", |f| {
        compute(f, ENTRY, Width::W32, Operation::Constant(1 << 31)).map(drop)
    }),
    ("a truncation gives 32 bits", |f| {
        compute(f, ENTRY, Width::W64, Operation::Truncate(Operand::ZERO)).map(drop)
    }),
    ("0 results, but the signature has 1", |f| {
        f.signature.results.is_empty().then(|| f.signature.results.push(ValueType::I64))
    }),
    ("a load of", |f| {
        let load = f
            .instructions()
            .find(|instruction| matches!(instruction.kind, InstructionKind::Load { .. }))?
            .result()?;
        resize(&mut f.pseudos[load].type_);
        Some(())
    }),
    ("but i64 is wanted", |f| {
        instructions(f).find_map(|instruction| match &mut instruction.kind {
            InstructionKind::Store(store) if store.access.size().width() == Width::W32 => {
                store.value.pseudo().map(|_| store.access.format = ValueType::I64.into())
            }
            _ => None,
        })
    }),
    ("both a symbol and an index", |f| {
        let mut addresses = instructions(f).filter_map(Instruction::address_mut);
        let address = addresses.find(|address| matches!(address.base, Base::Symbol(_)))?;
        address.index = Some(Index { value: Operand::ZERO, scale: Scale::ONE });
        Some(())
    }),
];

fn assert_rejected_after(wanted: Pass, damages: &[Damage<Function>]) {
    let copy = |pass, view: View, _: Context| match view {
        View::Rtl(function) if pass == wanted => Some(function.clone()),
        _ => None,
    };
    let check =
        |function: &Function, context: Context| rtl::check(function, Form::after(wanted), context);
    assert_rejected(Level::O2, copy, check, &[IN_EITHER_FORM, damages].concat());
}

#[test]
fn damaged_graphs_are_rejected() {
    assert_rejected_after(
        Pass::Rtl,
        &[
            ("is not set on every path", use_beyond_a_join),
            ("`n` is not set on every path", replace_last_parameter),
            ("outside SSA form", |f| {
                let target = edges(f).next()?.target;
                let parameter = f.new_pseudo(Width::W64);
                f.blocks[target].parameters.push(parameter);
                let arriving = edges(f).filter(|edge| edge.target == target);
                arriving.for_each(|edge| edge.arguments.push(Operand::ZERO));
                Some(())
            }),
        ],
    );
}

#[test]
fn damaged_ssa_form_is_rejected() {
    assert_rejected_after(
        Pass::Ssa,
        &[
            ("does not dominate this use", use_beyond_a_join),
            ("`n` has no definition", replace_last_parameter),
            ("is already defined in", |f| {
                let again =
                    f.instructions().find(|instruction| instruction.result().is_some())?.clone();
                f.blocks.last_mut()?.instructions.push(again);
                Some(())
            }),
            ("does not dominate this use", |f| {
                let value = compute(f, ENTRY, Width::W64, Operation::Constant(1))?;
                compute(f, ENTRY, Width::W64, Operation::Copy(value.into())).map(drop)
            }),
            ("is i32, but i64 is wanted", |f| {
                let narrow = compute(f, ENTRY, Width::W32, Operation::Constant(1))?;
                let is_wide = |&pseudo: &Pseudo| f.width(pseudo) == Width::W64;
                let mut joins = f.blocks.iter_enumerated().skip(1);
                let (join, index) = joins.find_map(|(join, body)| {
                    Some((join, body.parameters.iter().position(is_wide)?))
                })?;
                edges(f)
                    .find(|edge| edge.target == join)
                    .map(|edge| edge.arguments[index] = narrow.into())
            }),
        ],
    );
}

/// The driver reports a panic as an internal fault, with the pass and the function.
#[test]
#[should_panic = "at L0, `n` has no definition (from sample.c:9:"]
fn the_verifier_stops_at_a_flaw_and_says_where_it_is() {
    let settings = sample::settings(Level::O2);
    sample::watch(&settings, |pass, symbol, view, context| {
        if let (Pass::Ssa, View::Rtl(function), "print") = (pass, view, context.label(symbol)) {
            let mut function = function.clone();
            replace_last_parameter(&mut function);
            Verifier(&settings).saw(pass, symbol, View::Rtl(&function), context);
        }
    });
}
