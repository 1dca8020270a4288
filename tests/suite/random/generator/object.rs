//! Chooses the types of objects, defines them, and prints what they hold.

use super::arithmetic::{fit, storable};
use super::context::{Context, Role, Style, Variable};
use super::expression::{expression, passed, value, value_in};
use super::integer::{Int, Range, Scalar};
use super::number::{number_constant, number_expression, number_type};
use super::place::{home_address, new_node, pointer, pointer_type};
use super::types::{Pointer, Type};
use super::value::Value;
use crate::random::code::{Code, code};

/// The definitions that open a block. Mini-C declares them all before it sets any.
#[derive(Default)]
pub struct Definitions {
    declarations: Vec<Code>,
    assignments: Vec<Code>,
}

impl Definitions {
    pub fn add(&mut self, cx: &Context, name: &str, ty: &Type, initial: &Code) {
        let declaration = ty.declare(name);
        if cx.mini {
            self.declarations.push(code!("{};\n", declaration).defining(name));
        }
        let target = if cx.mini { name } else { &declaration };
        self.assignments.push(code!("{} = {};\n", target, initial).defining(name));
    }

    /// Defines a variable with a random type and value, and brings it into scope.
    pub fn add_random(&mut self, cx: &mut Context) {
        let Style { memory, numbers, has_computed_gotos, .. } = cx.frame.style;
        if !cx.mini && !has_computed_gotos && cx.dice.chance(memory / 6) {
            return self.add_variable_length_array(cx);
        }
        let number = number_type(cx).filter(|_| cx.dice.chance(numbers));
        let (ty, role, initial) = match (number, cx.dice.roll(0, 9)) {
            (Some(number), _) => {
                (Type::Number(number), assignable_role(cx), number_expression(cx, number, 1))
            }
            (_, 0..=3) if cx.dice.chance(2 * memory) => local_in_memory(cx),
            (_, 4 | 5) => accumulator(cx),
            _ => {
                let (scalar, value) = (scalar_type(cx), value(cx));
                (Type::Scalar(scalar), assignable_role(cx), storable(cx, value, scalar).code)
            }
        };
        let name = cx.fresh_name("v");
        self.add(cx, &name, &ty, &initial);
        cx.variables.push(Variable { name, ty, role });
    }

    /// Only the elements that it has at its shortest are used.
    fn add_variable_length_array(&mut self, cx: &mut Context) {
        let (name, least) = (cx.fresh_name("v"), cx.dice.roll(1, 8));
        let length = value_in(cx, Range::new(least as i128, least as i128 + 20));
        let element = Type::Scalar(cx.dice.pick(&cx.palette));
        let declaration = element.declare(&format!("{name}[{}]", length.code.text()));
        let ty = element.array(least);
        let set = |cx: &mut Context, leaf: &str, ty: &Type| {
            code!("{} = {};\n", leaf, initializer(cx, ty, 70))
        };
        let fill = each_leaf(cx, &name, &ty, &set);
        self.assignments.push(code!("{};\n{}", declaration, fill).defining(&name));
        cx.variables.push(Variable { name, ty, role: Role::Plain });
    }

    /// The block that these definitions open.
    pub fn around(self, statements: &Code) -> Code {
        let opening: Code = self.declarations.into_iter().chain(self.assignments).collect();
        code!("{\n{}{}}\n", opening, statements)
    }
}

pub fn assignable_role(cx: &mut Context) -> Role {
    let addressable = !cx.mini && cx.dice.chance(cx.frame.style.memory / 2);
    if addressable { Role::Addressable } else { Role::Plain }
}

pub fn new_scalar_type(cx: &mut Context) -> Scalar {
    let int = if !cx.mini && cx.dice.chance(5) { Int::BOOL } else { cx.any_int() };
    if cx.dice.chance(if cx.mini { 12 } else { 50 }) || int.bits < 32 {
        return Scalar::full(int);
    }
    let high =
        cx.dice.pick(&[100, 1000, 32_767, 1_000_000, 1 << 31, 1 << 44, int.range().high / 2]);
    let low = cx.dice.pick(&[-high, -high, -high, 0, 1]);
    Scalar { int, range: int.range().clip(Range::new(low, high)) }
}

pub fn scalar_type(cx: &mut Context) -> Scalar {
    if cx.dice.chance(70) { cx.dice.pick(&cx.palette) } else { new_scalar_type(cx) }
}

/// An array of one or two dimensions, a record, or an array of records or pointers.
pub fn aggregate_type(cx: &mut Context) -> Type {
    let scalar = Type::Scalar(cx.dice.pick(&cx.palette));
    let element = cx.dice.pick(&cx.homes).element;
    match cx.dice.roll(0, 5) {
        0 => scalar.array(cx.dice.roll(3, 8)).array(cx.dice.roll(2, 6)),
        1 => element.array(cx.dice.roll(2, 4)),
        2..=4 if element.scalar().is_none() => element,
        _ => scalar.array(cx.dice.pick(&[2, 3, 4, 7, 8, 12, 16])),
    }
}

fn accumulator(cx: &mut Context) -> (Type, Role, Code) {
    let int = if cx.mini { Int::WIDE } else { cx.dice.pick(&[Int::SIGNED, Int::LONG]) };
    let limit = int.range().high >> cx.dice.pick(&[0, 1, 8, 16]);
    let initial = value_in(cx, Range::around_zero(limit / 4));
    let role = Role::Accumulator { room: limit - limit / 4, repeats: cx.frame.repeats };
    (Type::Scalar(Scalar { int, range: Range::around_zero(limit) }), role, initial.code)
}

fn local_in_memory(cx: &mut Context) -> (Type, Role, Code) {
    if cx.mini || cx.dice.chance(55) {
        let ty = pointer_type(cx);
        let initial = allocation(cx, &ty).unwrap_or_else(|| pointer(cx, &ty, cx.variables.len()));
        return (Type::Pointer(ty), assignable_role(cx), initial);
    }
    let ty = aggregate_type(cx);
    let is_copy = ty.is_record() && cx.dice.chance(50);
    let initial = if is_copy { passed(cx, &ty) } else { initializer(cx, &ty, 30) };
    (ty, cx.dice.pick(&[Role::Plain, Role::Addressable]), initial)
}

/// Now and then, fresh memory for a pointer to point at.
fn allocation(cx: &mut Context, ty: &Pointer) -> Option<Code> {
    match *ty.to {
        _ if cx.dice.chance(75) => None,
        Type::Struct(record) if ty.span == 1 => Some(new_node(cx, record)),
        _ if may_be_zero(cx, &ty.to) => {
            Some(code!("calloc({}, sizeof({}))", ty.span, ty.to.name()))
        }
        _ => None,
    }
}

fn may_be_zero(cx: &Context, ty: &Type) -> bool {
    match ty {
        Type::Scalar(scalar) => scalar.range.has(0),
        Type::Number(_) => true,
        Type::Pointer(pointer) => pointer.nullable,
        Type::Array(element, _) => may_be_zero(cx, element),
        Type::Struct(record) | Type::Union(record) => {
            cx.records[*record].iter().all(|member| may_be_zero(cx, &member.ty))
        }
    }
}

/// An initializer in which about `computed` percent of the integers are not constants.
pub fn initializer(cx: &mut Context, ty: &Type, computed: usize) -> Code {
    cx.spend(2);
    let parts: Vec<(String, Type)> = match ty {
        Type::Scalar(scalar) if cx.dice.chance(computed) => {
            let value = expression(cx, 0);
            return storable(cx, value, *scalar).code;
        }
        Type::Scalar(scalar) => return cx.constant_in(scalar.range).code,
        Type::Number(number) if cx.dice.chance(computed) => {
            return number_expression(cx, *number, 0);
        }
        Type::Number(number) => return number_constant(cx, *number),
        Type::Pointer(pointer) if pointer.nullable && cx.dice.chance(30) => return "0".into(),
        Type::Pointer(pointer) => return home_address(cx, pointer),
        Type::Array(element, length) => {
            (0..*length).map(|index| (format!("[{index}]"), (**element).clone())).collect()
        }
        Type::Struct(record) => {
            cx.records[*record].iter().map(|m| (format!(".{}", m.name), m.ty.clone())).collect()
        }
        Type::Union(record) => {
            let whole = cx.records[*record][0].ty.clone();
            return code!("{ {} }", initializer(cx, &whole, computed));
        }
    };
    let designated = cx.dice.chance(15);
    let mut items = Vec::new();
    for (designator, ty) in parts {
        if designated && !items.is_empty() && may_be_zero(cx, &ty) && cx.dice.chance(60) {
            continue;
        }
        let item = initializer(cx, &ty, computed);
        items.push(if designated { code!("{} = {}", designator, item) } else { item });
    }
    let zeros = may_be_zero(cx, ty).then(|| Code::from("{ 0 }"));
    code!("{ {} }", Code::list(items)).or_simpler(zeros)
}

/// Statements that apply `visit` to each number and pointer in an object.
fn each_leaf(
    cx: &mut Context,
    object: &str,
    ty: &Type,
    visit: &impl Fn(&mut Context, &str, &Type) -> Code,
) -> Code {
    match ty {
        Type::Scalar(_) | Type::Number(_) | Type::Pointer(_) => visit(cx, object, ty),
        Type::Array(element, length) => cx.scoped(|cx| {
            let i = cx.fresh_name("i");
            cx.frame.repeats *= length;
            let body = each_leaf(cx, &format!("{object}[{i}]"), element, visit);
            code!("for (int {} = 0; {} < {}; {}++) {\n{}}\n", i, i, length, i, body)
        }),
        Type::Struct(record) | Type::Union(record) => {
            let mut members = cx.records[*record].clone();
            members.truncate(if matches!(ty, Type::Union(_)) { 1 } else { usize::MAX });
            let prefix =
                object.strip_prefix('*').map_or(format!("{object}."), |p| format!("{p}->"));
            members
                .iter()
                .map(|m| each_leaf(cx, &format!("{prefix}{}", m.name), &m.ty, visit))
                .collect()
        }
    }
}

pub fn observe(cx: &mut Context, value: &Code) -> Code {
    cx.spend(25);
    code!("observe({});\n", value).optional()
}

/// Prints all that a variable holds. A pointer to a structure shows that structure.
pub fn dump(cx: &mut Context, variable: &Variable) -> Code {
    let show = |cx: &mut Context, leaf: &str, ty: &Type| match ty {
        Type::Number(number) => observe(cx, &number.fingerprint(&leaf.into())),
        Type::Pointer(Pointer { nullable: true, .. }) => observe(cx, &code!("!{}", leaf)),
        Type::Pointer(Pointer { to, .. }) => match **to {
            Type::Scalar(_) => observe(cx, &code!("*{}", leaf)),
            Type::Struct(record) => observe(cx, &code!("{}->{}", leaf, cx.records[record][0].name)),
            _ => Code::empty(),
        },
        _ => observe(cx, &leaf.into()),
    };
    let code = match variable.ty.pointer().map(|pointer| &*pointer.to) {
        Some(ty @ Type::Struct(_)) => each_leaf(cx, &format!("*{}", variable.name), ty, &show),
        _ => each_leaf(cx, &variable.name, &variable.ty, &show),
    };
    code.optional()
}

/// Defines `new_S0` and its like, which allocate a structure and set all of it.
pub fn constructor(cx: &mut Context, record: usize) -> Code {
    let seed = Value::of("seed".into(), Scalar { int: cx.int(), range: Range::below(256) });
    let set = |cx: &mut Context, leaf: &str, ty: &Type| {
        let initial = match ty {
            Type::Pointer(pointer) if pointer.nullable => "0".into(),
            Type::Pointer(pointer) if *pointer.to == Type::Struct(record) => "node".into(),
            Type::Pointer(pointer) => home_address(cx, pointer),
            Type::Scalar(scalar) if cx.dice.chance(50) => fit(cx, seed.clone(), scalar.range).code,
            _ => initializer(cx, ty, 0),
        };
        code!("{} = {};\n", leaf, initial)
    };
    let (name, ty) = (format!("new_S{record}"), Type::Struct(record));
    let (body, ty) = (each_leaf(cx, "*node", &ty, &set), ty.name());
    let opening = code!("{} *node;\nnode = malloc(sizeof({}));\n", ty, ty);
    code!("{} *{}(int seed) {\n{}{}return node;\n}\n", ty, name, opening, body).defining(&name)
}
