//! The search of a union-find forest (Tarjan and van Leeuwen, 1984), which its users link themselves.

use std::ops::IndexMut;

/// A root is its own parent. Halves the path on the way there.
pub fn find_root<I: Copy + Eq>(
    parents: &mut (impl IndexMut<I, Output = I> + ?Sized),
    mut member: I,
) -> I {
    while parents[member] != member {
        parents[member] = parents[parents[member]];
        member = parents[member];
    }
    member
}
