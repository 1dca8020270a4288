//! Dead function elimination, by reachability: a file keeps only the functions and objects that
//! something visible leads to.
//!
//!     static int unused(void) { ... }    becomes    nothing

use index_vec::{IndexVec, index_vec};

use super::function::Function;
use crate::base::ir::{Base, Callee, Datum, Intrinsic, Linkage, Symbol, Symbols};

/// `keeps` names further functions to keep, whether they are used or not.
pub fn reachable_symbols<'a>(
    functions: impl Iterator<Item = &'a Function>,
    symbols: &Symbols,
    keeps: impl Fn(&Function) -> bool,
) -> IndexVec<Symbol, bool> {
    let mut bodies: IndexVec<Symbol, Option<&Function>> = index_vec![None; symbols.len()];
    functions.for_each(|function| bodies[function.symbol] = Some(function));
    let is_root = |&symbol: &Symbol| {
        let entry = &symbols[symbol];
        entry.linkage == Linkage::Exported
            || entry.has_unseen_uses()
            || bodies[symbol].is_some_and(&keeps)
    };
    let mut pending: Vec<Symbol> = symbols.indices().filter(is_root).collect();
    let mut is_reached = index_vec![false; symbols.len()];
    while let Some(symbol) = pending.pop() {
        if std::mem::replace(&mut is_reached[symbol], true) {
            continue;
        }
        for instruction in bodies[symbol].into_iter().flat_map(Function::instructions) {
            if let Some(Callee::Direct(used) | Callee::Intrinsic(Intrinsic::ThreadAddress(used))) =
                instruction.call().map(|call| call.callee)
            {
                pending.push(used);
            }
            if let Some(Base::Symbol(used)) = instruction.address().map(|address| address.base) {
                pending.push(used);
            }
        }
        pending.extend(symbols[symbol].placement.alias_of);
        for piece in symbols[symbol].object().into_iter().flat_map(|object| &object.pieces) {
            if let Datum::Address { symbol: used, .. } = piece.datum {
                pending.push(used);
            }
        }
    }
    is_reached
}
