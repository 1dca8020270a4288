//! A whole program: its library, records, globals and functions.

use super::arithmetic::MINI_C_HELPERS;
use super::context::{Context, Home, Role, Variable};
use super::function::{function, main_function};
use super::integer::{Int, Scalar};
use super::number::{FINGERPRINT, Number};
use super::object::{aggregate_type, constructor, initializer, new_scalar_type, scalar_type};
use super::place::pointer_type;
use super::types::{Member, Pointer, Type};
use crate::random::code::{Code, code};
use crate::support::Dialect;

const MINI_C_OBSERVE: &str = "int observe(int n) {\nreturn putchar(33 + wrap(n, 89));\n}\n";

const C_LIBRARY: [(&str, &str); 8] = [
    ("va_list", "#include <stdarg.h>\n"),
    ("fingerprint", FINGERPRINT),
    ("putchar", "int putchar(int);\n"),
    ("malloc", "void *malloc(unsigned long);\n"),
    ("calloc", "void *calloc(unsigned long, unsigned long);\n"),
    ("memset", "void *memset(void *, int, unsigned long);\n"),
    ("memmove", "void *memmove(void *, const void *, unsigned long);\n"),
    ("observe", "static void observe(unsigned long n) {\nputchar(33 + n % 89);\n}\n"),
];

pub fn generate(dialect: Dialect, seed: u64) -> Code {
    let cx = &mut Context::new(seed, dialect);
    let mini_c_library = [MINI_C_HELPERS[0], MINI_C_HELPERS[1], ("observe", MINI_C_OBSERVE)];
    let library: &[_] = if cx.mini { &mini_c_library } else { &C_LIBRARY };
    let mut parts: Vec<_> =
        library.iter().map(|&(name, text)| code!("{}", text).defining(name)).collect();

    cx.palette = (0..cx.dice.roll(2, 4)).map(|_| new_scalar_type(cx)).collect();
    if !cx.mini {
        parts.extend(integer_homes(cx));
        parts.extend(number_homes(cx));
    }
    for _ in 0..cx.dice.roll(1, 2) {
        parts.extend(structure(cx));
    }
    if !cx.mini {
        parts.extend((0..cx.dice.roll(2, 5)).map(|_| any_global(cx)));
    }
    parts.extend((0..cx.dice.roll(2, 6)).map(|_| function(cx)));
    parts.push(main_function(cx));
    parts.into_iter().collect::<Code>().without_unused_definitions()
}

/// An array of each type in the palette, and perhaps of rows, of pointers and of unions.
fn integer_homes(cx: &mut Context) -> Vec<Code> {
    if cx.dice.chance(50) {
        cx.palette.push(Scalar::full(Int::BYTE));
    }
    let mut parts = Vec::new();
    for scalar in cx.palette.clone() {
        let length = cx.dice.pick(&[4, 8, 9, 12, 16]);
        parts.push(home(cx, Type::Scalar(scalar), length));
    }
    if cx.dice.chance(30) {
        let pointer = Type::Pointer(pointer_type(cx));
        parts.push(home(cx, pointer, 2));
    }
    if cx.dice.chance(50) {
        let row = Type::Scalar(cx.dice.pick(&cx.palette)).array(cx.dice.roll(4, 8));
        parts.push(home(cx, row, 4));
    }
    if cx.dice.chance(40) {
        let view = |int: Int| Type::Scalar(Scalar::full(int)).array(64 / int.bits as usize);
        let mut members = vec![Type::Scalar(Scalar::full(Int::UNSIGNED_LONG))];
        members.extend((0..3).map(|_| view(cx.any_int())));
        let ty = Type::Union(cx.records.len());
        parts.extend([record(cx, &ty, members), home(cx, ty, 2)]);
    }
    parts
}

/// Chooses the program's floating and 128-bit types, and gives each an array.
fn number_homes(cx: &mut Context) -> Vec<Code> {
    use Number::{Double, Float, LongDouble, Unsigned128};
    let chances =
        [(Float, 40), (Double, 55), (LongDouble, 20), (Unsigned128, 35 * usize::from(cx.gnu))];
    let chosen = chances.into_iter().filter(|&(_, percent)| cx.dice.chance(percent));
    cx.numbers = chosen.map(|(number, _)| number).collect();
    cx.numbers.clone().into_iter().map(|number| home(cx, Type::Number(number), 4)).collect()
}

/// A structure, with its constructor and its home. Its first member is an integer.
fn structure(cx: &mut Context) -> Vec<Code> {
    let index = cx.records.len();
    let ty = Type::Struct(index);
    let mut members = vec![Type::Scalar(cx.dice.pick(&cx.palette))];
    for _ in 0..cx.dice.roll(1, 4) {
        if !cx.mini && cx.dice.chance(15) {
            members.extend((0..cx.dice.roll(1, 4)).map(|_| bit_field(cx)));
        }
        members.push(match cx.dice.roll(0, 9) {
            0 => Type::Pointer(Pointer::new(ty.clone(), 1)),
            1 if index > 0 || !cx.mini => Type::Pointer(pointer_type(cx)),
            2 if !cx.mini => cx.dice.pick(&cx.homes).element,
            3 if !cx.mini => Type::Scalar(cx.dice.pick(&cx.palette)).array(cx.dice.roll(2, 5)),
            4 | 5 if !cx.numbers.is_empty() => Type::Number(cx.dice.pick(&cx.numbers)),
            _ => Type::Scalar(scalar_type(cx)),
        });
    }
    if cx.mini || cx.dice.chance(50) {
        members.push(Type::Pointer(Pointer { nullable: true, ..Pointer::new(ty.clone(), 1) }));
    }
    let mut parts = vec![record(cx, &ty, members)];
    if !cx.mini {
        let length = cx.dice.roll(2, 4);
        parts.push(home(cx, ty, length));
    }
    parts.push(constructor(cx, index));
    parts
}

/// Leaves room in an `int`, which is what it promotes to, for an increment.
fn bit_field(cx: &mut Context) -> Type {
    let bits = cx.dice.pick(&[2, 2, 3, 5, 7, 8, 9, 13, 16, 17, 24, 30]);
    Type::Scalar(Scalar::full(Int::bit_field(bits, cx.dice.chance(50))))
}

fn record(cx: &mut Context, ty: &Type, members: Vec<Type>) -> Code {
    let name = |(index, ty)| Member { name: format!("m{index}"), ty };
    let members: Vec<_> = members.into_iter().enumerate().map(name).collect();
    let lines: Code = members.iter().map(|member| code!("{};\n", member.declare())).collect();
    let tag = format!("S{}", cx.records.len());
    cx.records.push(members);
    code!("{} {\n{}};\n", ty.name(), lines).defining(&tag)
}

fn home(cx: &mut Context, element: Type, length: usize) -> Code {
    let name = cx.fresh_name("g");
    cx.homes.push(Home { name: name.clone(), element: element.clone(), length });
    global(cx, "", Variable { name, ty: element.array(length), role: Role::Addressable })
}

fn any_global(cx: &mut Context) -> Code {
    let scalar = Type::Scalar(cx.dice.pick(&cx.palette));
    let (qualifier, ty, role) = match cx.dice.roll(0, 9) {
        0 => ("volatile ", scalar, Role::Plain),
        1 => ("const ", scalar.array(8), Role::Fixed),
        2 => ("", Type::Pointer(pointer_type(cx)), Role::Addressable),
        3..=5 => ("", aggregate_type(cx), cx.dice.pick(&[Role::Plain, Role::Addressable])),
        _ => ("", scalar, cx.dice.pick(&[Role::Plain, Role::Addressable])),
    };
    let name = cx.fresh_name("g");
    global(cx, qualifier, Variable { name, ty, role })
}

fn global(cx: &mut Context, qualifier: &str, variable: Variable) -> Code {
    let (linkage, declaration) =
        (cx.dice.pick(&["", "static "]), variable.ty.declare(&variable.name));
    let initial = initializer(cx, &variable.ty, 0);
    let code = code!("{}{}{} = {};\n", linkage, qualifier, declaration, initial);
    let code = code.defining(&variable.name);
    cx.variables.push(variable);
    cx.globals += 1;
    code
}
