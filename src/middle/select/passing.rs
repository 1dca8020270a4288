//! How C's values are passed to and from functions. Calls and entries follow the same plan.

use smallvec::SmallVec;

use super::aggregates::{self, shifted};
use super::layout::{Layout, Piece, words};
use super::nodes::{Node, Nodes, Variable};
use crate::base::algebra::Terms;
use crate::base::ir::{BinaryOperator, Format, Parameter, Signature, ValueType};
use crate::base::machine::convention::{ArgumentSpace, Class, EIGHTBYTE, FLOAT_ARGUMENTS};
use crate::front::typing::types::Type;

/// The offset and type of each part of a value that takes a register.
pub type Parts = SmallVec<[(u32, ValueType); 2]>;

pub struct Plan {
    pub arguments: SmallVec<[Passing; 4]>,
    pub returning: Returning,
    pub signature: Signature,
}

pub enum Passing {
    Scalar,
    Parts(Parts),
    Block,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Returning {
    Nothing,
    Scalar(ValueType),
    Parts(Parts),
    /// The caller passes a pointer to the place for the result, and gets it back.
    Memory,
    Extended(u8),
}

impl Returning {
    fn of(layout: Layout, type_: Type) -> Returning {
        if layout.types.is_void(type_) {
            return Returning::Nothing;
        }
        if layout.is_scalar(type_) {
            return Returning::Scalar(layout.format(type_).type_());
        }
        match layout.class(type_) {
            Class::Registers(parts) => Returning::Parts(parts),
            Class::Extended(count) => Returning::Extended(count),
            Class::Memory => Returning::Memory,
        }
    }

    pub fn takes_pointer(&self) -> bool {
        matches!(self, Returning::Memory | Returning::Extended(_))
    }

    /// The signature of a function that returns so, and has no parameters of its own.
    fn signature(&self) -> Signature {
        let mut signature = Signature::default();
        match *self {
            Returning::Nothing => {}
            Returning::Scalar(type_) => signature.results.push(type_),
            Returning::Parts(ref parts) => signature.results.extend(types_of(parts)),
            Returning::Memory => {
                signature = Signature::of_values(&[ValueType::I64], &[ValueType::I64])
            }
            Returning::Extended(count) => {
                signature.parameters.push(Parameter::ExtendedResults(count))
            }
        }
        signature
    }
}

impl Plan {
    pub fn new(
        layout: Layout,
        parameters: impl Iterator<Item = Type>,
        result: Type,
        variadic: bool,
    ) -> Plan {
        let returning = Returning::of(layout, result);
        let signature = Signature { variadic, ..returning.signature() };
        let mut space = ArgumentSpace::of(&signature);
        let mut plan = Plan { arguments: SmallVec::new(), returning, signature };
        for type_ in parameters {
            let first = plan.signature.parameters.len();
            plan.add(layout, type_, space);
            plan.signature.parameters[first..].iter().for_each(|&new| _ = space.place(new));
        }
        plan
    }

    fn add(&mut self, layout: Layout, type_: Type, space: ArgumentSpace) {
        let parameters = &mut self.signature.parameters;
        // A vector that finds no register is aligned on the stack, as a block is.
        let passing = if layout.is_scalar(type_)
            && (layout.format(type_) != Format::Vector || space.floats < FLOAT_ARGUMENTS)
        {
            parameters.push(Parameter::Value(layout.format(type_).type_()));
            Passing::Scalar
        } else if let Class::Registers(parts) = layout.class(type_)
            && space.has_registers_for(types_of(&parts))
        {
            parameters.extend(types_of(&parts).map(Parameter::Value));
            Passing::Parts(parts)
        } else {
            let size = layout.types.size(type_).next_multiple_of(EIGHTBYTE);
            parameters.push(Parameter::Block { size, alignment: layout.stack_alignment(type_) });
            Passing::Block
        };
        self.arguments.push(passing);
    }
}

fn types_of(parts: &[(u32, ValueType)]) -> impl Iterator<Item = ValueType> {
    parts.iter().map(|&(_, type_)| type_)
}

pub fn variables_for(nodes: &mut Nodes, parts: &[(u32, ValueType)]) -> SmallVec<[Variable; 2]> {
    types_of(parts).map(|type_| nodes.new_variable(type_)).collect()
}

/// The accesses that cover one part. Going field by field lets a struct stay out of memory.
fn pieces_in(layout: Layout, type_: Type, start: u32) -> SmallVec<[Piece; 4]> {
    let bytes = start..layout.types.size(type_).min(start + EIGHTBYTE);
    let fields = layout.pieces(type_).into_iter().flatten();
    let pieces: SmallVec<_> =
        fields.filter(|piece| bytes.contains(&piece.offset)).map(Piece::without_type).collect();
    if pieces.is_empty() { words(bytes).collect() } else { pieces }
}

/// Takes the steps that read each part of the value at `pointer`.
pub fn load_parts(
    layout: Layout,
    nodes: &mut Nodes,
    pointer: Node,
    type_: Type,
    parts: &[(u32, ValueType)],
) -> SmallVec<[Node; 2]> {
    let pointer = nodes.keep(pointer);
    let load_part = |&(start, part): &(u32, ValueType)| {
        if part == ValueType::Vector {
            let vector = aggregates::load(nodes, pointer, Piece::untyped(start, part));
            return nodes.keep(vector);
        }
        let width = part.width();
        let mut bits = nodes.number(width, 0);
        for piece in pieces_in(layout, type_, start) {
            let value = aggregates::load_bits(nodes, pointer, piece, width);
            let value = shifted(nodes, value, 8 * (piece.offset - start) as i32);
            bits = nodes.apply(width, BinaryOperator::Or, bits, value);
        }
        let value = nodes.reinterpret(bits, part);
        nodes.keep(value)
    };
    parts.iter().map(load_part).collect()
}

/// Takes the steps that write the parts, from these variables, to the value at `pointer`.
pub fn store_parts(
    layout: Layout,
    nodes: &mut Nodes,
    pointer: Node,
    type_: Type,
    parts: &[(u32, ValueType)],
    variables: &[Variable],
) {
    for (&(start, part), &variable) in parts.iter().zip(variables) {
        if part == ValueType::Vector {
            let vector = nodes.read(variable);
            aggregates::store(nodes, pointer, Piece::untyped(start, part), vector);
            continue;
        }
        for piece in pieces_in(layout, type_, start) {
            let value = nodes.read(variable);
            let bits = nodes.reinterpret(value, part.width().into());
            let bits = shifted(nodes, bits, -8 * (piece.offset - start) as i32);
            aggregates::store_bits(nodes, pointer, piece, bits);
        }
    }
}
