//! Applies each kind of damage to each function that has a place for it.

use std::sync::Mutex;

use crate::back::ertl::{Code, Instruction, Operation};
use crate::base::listing::Context;
use crate::base::pass::Pass;
use crate::base::settings::Level;
use crate::inspect::sample;
use crate::inspect::verify::flaw::Verdict;
use crate::pipeline::observer::View;

/// Words of the complaint, and the damage, which gives `None` if the function has no place for it.
pub type Damage<F> = (&'static str, fn(&mut F) -> Option<()>);

/// Every damaged function must be rejected, and for each kind some function with the expected
/// words. `copy` makes the function to damage from a view that it recognizes.
pub fn assert_rejected<F>(
    level: Level,
    copy: impl Fn(Pass, View, Context) -> Option<F> + Sync,
    check: impl Fn(&F, Context) -> Verdict + Sync,
    damages: &[Damage<F>],
) {
    let complaints = Mutex::new(vec![Vec::new(); damages.len()]);
    sample::watch(&sample::settings(level), |pass, symbol, view, context| {
        for (index, (words, damage)) in damages.iter().enumerate() {
            let Some(mut function) = copy(pass, view, context) else { return };
            if index == 0 {
                check(&function, context).unwrap();
            }
            if damage(&mut function).is_some() {
                let Err(flaw) = check(&function, context) else {
                    panic!("`{}` passes despite {words:?}", context.label(symbol));
                };
                complaints.lock().unwrap()[index].push(flaw.to_string());
            }
        }
    });
    for ((words, _), complaints) in damages.iter().zip(complaints.into_inner().unwrap()) {
        assert!(complaints.iter().any(|it| it.contains(words)), "no {words:?} in {complaints:#?}");
    }
}

pub fn operations<R>(code: &mut Code<R>) -> impl Iterator<Item = &mut Operation<R>> {
    code.iter_mut().flat_map(|block| &mut block.instructions).map(|it| &mut it.operation)
}

/// The instructions of the first block with such an operation, and its index among them.
pub fn find<R>(
    code: &mut Code<R>,
    is_wanted: impl Fn(&Operation<R>) -> bool,
) -> Option<(&mut Vec<Instruction<R>>, usize)> {
    code.iter_mut().find_map(|block| {
        let index = block.instructions.iter().position(|it| is_wanted(&it.operation))?;
        Some((&mut block.instructions, index))
    })
}

pub fn remove<R>(code: &mut Code<R>, is_wanted: impl Fn(&Operation<R>) -> bool) -> Option<()> {
    find(code, is_wanted).map(|(instructions, index)| _ = instructions.remove(index))
}

pub fn insert_after<R>(
    code: &mut Code<R>,
    is_wanted: impl Fn(&Operation<R>) -> bool,
    operation: Operation<R>,
) -> Option<()> {
    let (instructions, index) = find(code, is_wanted)?;
    instructions.insert(index + 1, Instruction::new(operation, instructions[index].position));
    Some(())
}

pub fn is_call<R>(operation: &Operation<R>) -> bool {
    matches!(operation, Operation::Call { .. })
}
