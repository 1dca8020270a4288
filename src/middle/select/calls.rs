//! Builds a call from the trees of its arguments.

use smallvec::SmallVec;

use super::aggregates;
use super::arithmetic::Arithmetic;
use super::nodes::{Node, NodeKind, Nodes};
use super::passing::{self, Passing, Plan, Returning};
use crate::base::ir::{Call, Callee};
use crate::base::machine::convention::EIGHTBYTE;
use crate::front::typing::types::Type;

/// What a call is made of. An argument that is no scalar is given by its address.
pub struct CallSite<'a> {
    pub callee: Callee<Node>,
    pub arguments: &'a [(Type, Node)],
    pub result: Type,
    pub variadic: bool,
}

/// Yields the result if it is a scalar, and else its address.
pub fn call(arithmetic: Arithmetic, nodes: &mut Nodes, site: CallSite) -> Node {
    let layout = arithmetic.layout;
    let types = site.arguments.iter().map(|&(type_, _)| type_);
    let Plan { arguments: passings, returning, signature } =
        Plan::new(layout, types, site.result, site.variadic);
    let start = nodes.open();
    let place = (!layout.is_scalar(site.result)).then(|| layout.scratch(nodes, site.result));
    let mut call = Call { callee: site.callee, arguments: SmallVec::new(), signature };
    call.arguments.extend(place.filter(|_| returning.takes_pointer()));
    if passings.iter().all(|passing| matches!(passing, Passing::Scalar)) {
        call.arguments.extend(site.arguments.iter().map(|&(_, value)| value));
    } else {
        call.callee = site.callee.map(|pointer| nodes.keep(pointer));
        pass_in_steps(arithmetic, nodes, site.arguments, &passings, &mut call.arguments);
    }
    let call = nodes.call(call);
    match (place, returning) {
        (None, _) => {}
        (Some(place), Returning::Parts(parts)) => {
            let variables = passing::variables_for(nodes, &parts);
            let reception =
                nodes.add(nodes[place].type_, NodeKind::Receive(variables.clone(), call));
            nodes.perform(reception);
            passing::store_parts(layout, nodes, place, site.result, &parts, &variables);
        }
        (Some(_), _) => nodes.perform(call),
    }
    nodes.close(start, place.unwrap_or(call))
}

fn pass_in_steps(
    arithmetic: Arithmetic,
    nodes: &mut Nodes,
    arguments: &[(Type, Node)],
    passings: &[Passing],
    passed: &mut SmallVec<[Node; 4]>,
) {
    let layout = arithmetic.layout;
    let last_writer = arguments.iter().rposition(|&(_, value)| nodes.writes(value));
    for (index, (&(type_, value), passing)) in arguments.iter().zip(passings).enumerate() {
        match passing {
            Passing::Scalar => passed.push(nodes.keep(value)),
            Passing::Parts(parts) => {
                passed.extend(passing::load_parts(layout, nodes, value, type_, parts));
            }
            Passing::Block if layout.is_scalar(type_) => passed.push(nodes.in_memory(value)),
            Passing::Block => {
                let (mut pointer, size) = (nodes.keep(value), layout.types.size(type_));
                // The call copies whole eightbytes, and only after all the arguments are evaluated.
                let is_unfit = size % EIGHTBYTE != 0 || Some(index) < last_writer;
                if is_unfit && !nodes.is_scratch(pointer) {
                    let original = std::mem::replace(&mut pointer, layout.scratch(nodes, type_));
                    let copy = aggregates::copy(
                        nodes,
                        arithmetic.helpers,
                        [pointer, original],
                        size,
                        None,
                    );
                    nodes.perform(copy);
                }
                passed.push(pointer);
            }
        }
    }
}
