//! `va_arg`, as section 3.5.7 of the System V supplement describes it: an argument comes from the
//! register save area while enough registers are left there, and else from the stack.

use super::aggregates::{self, offset_by};
use super::layout::{Layout, Piece};
use super::nodes::{Node, NodeKind, Nodes};
use crate::base::algebra::Terms;
use crate::base::ir::BinaryOperator::{Add, And};
use crate::base::ir::Width::{W32, W64};
use crate::base::ir::{Condition, Size, ValueType};
use crate::base::machine::convention::{Class, EIGHTBYTE, va_list};
use crate::front::typing::types::Type;

/// How the save area holds the registers of one class.
#[derive(Clone, Copy, PartialEq)]
struct Registers {
    /// The field of the `va_list` that tells where the next one is.
    cursor: u32,
    stride: u32,
    end: u32,
}

const INTEGERS: Registers =
    Registers { cursor: va_list::INTEGER_OFFSET, stride: EIGHTBYTE, end: va_list::INTEGERS_END };
const FLOATS: Registers = Registers {
    cursor: va_list::FLOAT_OFFSET,
    stride: va_list::FLOAT_STRIDE,
    end: va_list::FLOATS_END,
};

impl Registers {
    fn of(type_: ValueType) -> Registers {
        if type_.is_integer() { INTEGERS } else { FLOATS }
    }

    fn cursor(self) -> Piece {
        Piece::untyped(self.cursor, Size::Long)
    }
}

/// Yields the address of the next argument in the `va_list` that `list` points to.
pub fn next_argument(layout: Layout, nodes: &mut Nodes, list: Node, type_: Type) -> Node {
    nodes.bind(list, |nodes, list| {
        let on_stack = from_stack(layout, nodes, list, type_);
        let Class::Registers(parts) = layout.class(type_) else { return on_stack };
        let has_room = has_room(nodes, list, &parts);
        let in_registers = match parts[..] {
            [(0, only)] if layout.types.size(type_) <= EIGHTBYTE => {
                next_register(nodes, list, only)
            }
            _ => gather(layout, nodes, list, type_, &parts),
        };
        nodes.add(W64, NodeKind::Conditional(has_room, in_registers, on_stack))
    })
}

fn has_room(nodes: &mut Nodes, list: Node, parts: &[(u32, ValueType)]) -> Node {
    let mut all = nodes.number(W32, 1);
    for class in [INTEGERS, FLOATS] {
        let count = parts.iter().filter(|&&(_, part)| Registers::of(part) == class).count() as u32;
        if count > 0 {
            let (next, last) =
                (aggregates::load(nodes, list, class.cursor()), class.end - count * class.stride);
            let fits = nodes.compare(W32, next, Condition::BelowOrEqual, last.into());
            all = nodes.add(W32, NodeKind::And(all, fits));
        }
    }
    all
}

/// Yields the address of the next saved register of this type's class.
fn next_register(nodes: &mut Nodes, list: Node, type_: ValueType) -> Node {
    let (class, start) = (Registers::of(type_), nodes.open());
    let cursor = aggregates::load(nodes, list, class.cursor());
    let cursor = nodes.keep(cursor);
    let next = nodes.apply_constant(W32, Add, cursor, class.stride.into());
    aggregates::store(nodes, list, class.cursor(), next);
    let area = aggregates::load(nodes, list, Piece::untyped(va_list::SAVE_AREA, Size::Quad));
    let offset = nodes.resize(cursor, W64);
    let address = nodes.apply(W64, Add, area, offset);
    nodes.close(start, address)
}

/// The registers of one value lie apart in the save area, so they are copied together.
fn gather(
    layout: Layout,
    nodes: &mut Nodes,
    list: Node,
    type_: Type,
    parts: &[(u32, ValueType)],
) -> Node {
    let (start, whole) = (nodes.open(), layout.scratch(nodes, type_));
    for &(offset, part) in parts {
        let register = next_register(nodes, list, part);
        let value = aggregates::load(nodes, register, Piece::untyped(0, part));
        aggregates::store(nodes, whole, Piece::untyped(offset, part), value);
    }
    nodes.close(start, whole)
}

fn from_stack(layout: Layout, nodes: &mut Nodes, list: Node, type_: Type) -> Node {
    let (start, field) = (nodes.open(), Piece::untyped(va_list::OVERFLOW_AREA, Size::Quad));
    let (mut address, alignment) =
        (aggregates::load(nodes, list, field), layout.stack_alignment(type_));
    if alignment > EIGHTBYTE {
        let beyond = offset_by(nodes, address, alignment - 1);
        address = nodes.apply_constant(W64, And, beyond, -i64::from(alignment));
    }
    let address = nodes.keep(address);
    let next = offset_by(nodes, address, layout.types.size(type_).next_multiple_of(EIGHTBYTE));
    aggregates::store(nodes, list, field, next);
    nodes.close(start, address)
}
