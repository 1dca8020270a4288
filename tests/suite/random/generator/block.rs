//! Blocks of statements of every kind.

use super::branch::{Body, early_exit, guard, if_chain, if_else, labelled, switch};
use super::context::Context;
use super::effect::{effect, store_anywhere};
use super::expression::digest;
use super::gnu::{block_value, computed_goto};
use super::loops::any_loop;
use super::object::Definitions;
use crate::random::code::Code;

pub fn statement(cx: &mut Context) -> Code {
    type Compound = fn(&mut Context, Body) -> Option<Code>;
    let (style, in_c) = (cx.frame.style, usize::from(!cx.mini));
    let exits = &cx.frame.exits;
    let can_jump = usize::from(exits.can_break || !exits.labels.is_empty());
    let compounds: [(usize, Compound); 10] = [
        (100, |_, _| None),
        (style.loops, any_loop),
        (style.branches / 2, if_else),
        (style.branches / 6, guard),
        (style.branches / 10, if_chain),
        (style.branches / 7 * in_c, switch),
        (style.branches / 10 * in_c, labelled),
        (style.branches / 12 + 14 * can_jump, early_exit),
        (8 * usize::from(style.has_computed_gotos), computed_goto),
        (3 * usize::from(cx.gnu && !style.has_computed_gotos), block_value),
    ];
    cx.frame.statements_left = cx.frame.statements_left.saturating_sub(1);
    let may_nest = cx.frame.statements_left > 0;
    let compound = if may_nest { cx.dice.weighted(&compounds)(cx, block) } else { None };
    compound.map_or_else(|| effect(cx), Code::optional)
}

fn block(cx: &mut Context, most: usize) -> Code {
    cx.scoped(|cx| {
        let (first, mut definitions) = (cx.variables.len(), Definitions::default());
        let count = cx.dice.pick(&[0, 0, 0, 1, 2]).min(most - 1);
        (0..count).for_each(|_| definitions.add_random(cx));
        let mut statements: Vec<_> = (0..cx.dice.roll(1, most)).map(|_| statement(cx)).collect();
        if count > 0 {
            let total = digest(cx, first);
            statements.extend(store_anywhere(cx, total));
        }
        definitions.around(&statements.into_iter().collect())
    })
}
