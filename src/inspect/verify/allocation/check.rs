//! Puts the allocation's registers into its code, and compares that with the code from before.

use super::holders::Holders;
use super::{equations, steps};
use crate::back::ertl::{self, Function, Names, Temporary, flow_of};
use crate::back::regalloc::{Allocation, class_of, palette};
use crate::back::x86::{RegisterClass, RegisterSet};
use crate::base::ir::Size;
use crate::base::listing::Context;
use crate::base::settings::Settings;
use crate::inspect::verify::flaw::{Verdict, check_each, require};
use crate::inspect::verify::instructions::{check_indices, check_instructions};

pub fn check(
    before: &Function,
    allocation: &Allocation,
    settings: &Settings,
    context: Context,
) -> Verdict {
    let after = &with_registers(allocation, settings, context)?;
    check_indices(&after.blocks, after.slots.len())?;
    let mut holders = Holders::new(before, after, context);
    check_instructions(&after.blocks, |temporary| class_of(after, temporary))
        .and_then(|()| steps::pair(before, after, &mut holders))
        .and_then(|steps| equations::prove(&steps, &holders, &flow_of(&after.blocks)))
        .map_err(|flaw| flaw.quoting(&ertl::print(after, context), context))
}

/// The allocated function, naming only machine registers.
fn with_registers(
    allocation: &Allocation,
    settings: &Settings,
    context: Context,
) -> Verdict<Function> {
    let Allocation { function, registers } = allocation;
    let palettes =
        RegisterClass::ALL.map(|class| RegisterSet::of(&palette(function, class, settings)));
    let register_of = |temporary: Temporary| registers.get(temporary).copied().flatten();
    let check_register = |temporary: Temporary| {
        let name = || Names::new(function, context).temporary(temporary).to_owned();
        let register = register_of(temporary);
        let is_allowed = |register| match temporary.machine() {
            Some(own) => own == register,
            None => palettes[class_of(function, temporary) as usize].contains(register),
        };
        require!(
            register.is_some_and(is_allowed),
            "`{}` is given {}",
            name(),
            register.map_or("no register".into(), |register| {
                format!("{}, which it may not have", register.name(Size::Quad))
            })
        );
        Ok(())
    };
    for body in &function.blocks {
        check_each(|visit| body.for_each(|temporary, _| visit(temporary)), check_register)?;
    }
    let located = |temporary, _| register_of(temporary).map_or(temporary, Temporary::from);
    Ok(Function {
        blocks: function.blocks.iter().map(|body| body.map(located)).collect(),
        ..function.clone()
    })
}
