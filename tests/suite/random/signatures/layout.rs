//! Code that reports how a compiler lays a record out.

use fastrand::Rng;

use super::types::{Member, Record, Type};
use super::values::Value;
use crate::random::code::{Code, code};

/// Reports the size, the alignment, each member's place, and the bytes of a static object.
pub fn report_layout(random: &mut Rng, record: &Record) -> Code {
    let name = record.name();
    let whole = code!("FACT(sizeof({}));\nFACT(_Alignof({}));\n", name, name).optional();
    let members: Code =
        record.members.iter().map(|member| place(&name, member).optional()).collect();
    let value = Value::random(random, &Type::Record(record.clone()));
    let object = code!("static {} object = {};\n", name, value.initializer());
    let image = code!("{\n{}BYTES(object);\n{}}\n", object, value.check("object")).optional();
    code!("{}{}{}", whole, members, image).optional()
}

/// A bit-field has no offset, so its place shows in the bits that a store to it sets.
fn place(record: &str, member: &Member) -> Code {
    if member.is_bit_field {
        code!("{\nstatic {} object;\nobject.{} = -1;\nBYTES(object);\n}\n", record, member.name)
    } else {
        code!("FACT(offsetof({}, {}));\n", record, member.name)
    }
}
