//! Dead function elimination, by reachability: a file keeps only the functions and objects that
//! something visible leads to.
//!
//!     static int unused(void) { ... }    becomes    nothing

use index_vec::{IndexVec, index_vec};

use super::symbols::{Datum, Linkage, Symbol, Symbols};

/// A function's body, at whichever stage.
pub trait FunctionBody {
    fn symbol(&self) -> Symbol;
    fn is_declared_inline(&self) -> bool;
    fn for_each_symbol(&self, visit: impl FnMut(Symbol));
}

/// Which of the functions that nothing uses are dropped.
#[derive(Clone, Copy, PartialEq)]
pub enum Dropping {
    Nothing,
    /// As in gcc, even at -O0.
    OnlyInline,
    All,
}

pub fn reachable_symbols<'a, F: FunctionBody + 'a>(
    functions: impl IntoIterator<Item = &'a F>,
    symbols: &Symbols,
    dropping: Dropping,
) -> IndexVec<Symbol, bool> {
    let mut bodies: IndexVec<Symbol, Option<&F>> = index_vec![None; symbols.len()];
    functions.into_iter().for_each(|function| bodies[function.symbol()] = Some(function));
    let is_kept = |body: &F| match dropping {
        Dropping::Nothing => true,
        Dropping::OnlyInline => !body.is_declared_inline(),
        Dropping::All => false,
    };
    let is_root = |&symbol: &Symbol| {
        let entry = &symbols[symbol];
        entry.linkage == Linkage::Exported
            || entry.has_unseen_uses()
            || bodies[symbol].is_some_and(is_kept)
    };
    let mut pending: Vec<Symbol> = symbols.indices().filter(is_root).collect();
    let mut is_reached = index_vec![false; symbols.len()];
    while let Some(symbol) = pending.pop() {
        if std::mem::replace(&mut is_reached[symbol], true) {
            continue;
        }
        bodies[symbol].inspect(|body| body.for_each_symbol(|used| pending.push(used)));
        pending.extend(symbols[symbol].placement.alias_of);
        for piece in symbols[symbol].object().into_iter().flat_map(|object| &object.pieces) {
            if let Datum::Address { symbol: used, .. } = piece.datum {
                pending.push(used);
            }
        }
    }
    is_reached
}
