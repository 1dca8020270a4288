//! Functions that take their last parameters as `...`. Each call still passes them all.

use super::context::{Context, Function, Variable};
use super::number::Number;
use super::types::Type;
use crate::random::code::{Code, code};

/// The name of the type that an unnamed argument of this type is passed as.
fn promoted(ty: &Type) -> String {
    match ty {
        Type::Scalar(scalar) => scalar.int.promoted().name.to_owned(),
        Type::Number(Number::Float) => Number::Double.name().to_owned(),
        _ => ty.name(),
    }
}

/// Now and then makes some of the parameters unnamed. The last named one must need no promotion.
pub fn make_variadic(cx: &mut Context, function: &mut Function) {
    let types = &function.parameters;
    let counts =
        (1..types.len()).filter(|&named| promoted(&types[named - 1]) == types[named - 1].name());
    function.named = cx.dice.pick_from(counts).filter(|_| !cx.mini && cx.dice.chance(20));
}

/// Nothing converts an unnamed argument to its parameter's type, so a cast must.
pub fn unnamed_argument(ty: &Type, argument: &Code) -> Code {
    if ty.is_record() { argument.clone() } else { code!("({}){}", ty.name(), argument) }
}

/// Defines the parameters after the first `named` as local variables.
pub fn fetch_unnamed(parameters: &[Variable], named: usize) -> Code {
    let fetch = |Variable { name, ty, .. }: &Variable| {
        code!("{} = va_arg(list, {});\n", ty.declare(name), promoted(ty))
    };
    let fetches: Code = parameters[named..].iter().map(fetch).collect();
    code!(
        "va_list list;\nva_start(list, {});\n{}va_end(list);\n",
        parameters[named - 1].name,
        fetches
    )
}
