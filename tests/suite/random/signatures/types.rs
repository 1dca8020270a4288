//! Random types: every kind of scalar, and records of them with bit-fields and attributes.

use fastrand::Rng;

use crate::random::code::{Code, code};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scalar {
    Integer { name: &'static str, bits: u32, is_signed: bool },
    Real(Precision),
    Complex(Precision),
    Pointer,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precision {
    Single,
    Double,
    Extended,
}

#[derive(Clone)]
pub enum Type {
    Scalar(Scalar),
    Array(Box<Type>, usize),
    Record(Record),
}

#[derive(Clone)]
pub struct Record {
    pub tag: String,
    pub is_union: bool,
    /// Only those that have a name.
    pub members: Vec<Member>,
}

#[derive(Clone)]
pub struct Member {
    pub name: String,
    /// For a bit-field, an integer of its width.
    pub ty: Type,
    pub is_bit_field: bool,
}

const fn integer(name: &'static str, bits: u32, is_signed: bool) -> Scalar {
    Scalar::Integer { name, bits, is_signed }
}

const INT: Scalar = integer("int", 32, true);

const INTEGERS: [Scalar; 11] = [
    integer("_Bool", 1, false),
    integer("signed char", 8, true),
    integer("unsigned char", 8, false),
    integer("short", 16, true),
    integer("unsigned short", 16, false),
    INT,
    integer("unsigned", 32, false),
    integer("long", 64, true),
    integer("unsigned long", 64, false),
    integer("__int128", 128, true),
    integer("unsigned __int128", 128, false),
];

/// Records stay small, because most of the convention's rules are for those of at most 16 bytes.
const MOST_SCALARS: usize = 12;

pub fn pick<T: Clone>(random: &mut Rng, items: &[T]) -> T {
    items[random.usize(..items.len())].clone()
}

impl Precision {
    fn name(self) -> &'static str {
        ["float", "double", "long double"][self as usize]
    }
}

impl Scalar {
    pub fn random(random: &mut Rng) -> Self {
        use Precision::{Double, Extended, Single};
        let precision = pick(random, &[Single, Single, Single, Double, Double, Double, Extended]);
        match random.u8(..20) {
            0..=9 => pick(random, &INTEGERS),
            10..=16 => Self::Real(precision),
            17 | 18 => Self::Complex(precision),
            _ => Self::Pointer,
        }
    }
}

impl Type {
    /// The type that an unnamed argument of this type has.
    pub fn promoted(self) -> Self {
        match self {
            Self::Scalar(Scalar::Integer { bits: ..32, .. }) => Self::Scalar(INT),
            Self::Scalar(Scalar::Real(Precision::Single)) => {
                Self::Scalar(Scalar::Real(Precision::Double))
            }
            _ => self,
        }
    }

    /// The declaration of `name` with this type, without a semicolon.
    pub fn declare(&self, name: &str) -> String {
        match self {
            Self::Scalar(Scalar::Integer { name: integer, .. }) => format!("{integer} {name}"),
            Self::Scalar(Scalar::Real(precision)) => format!("{} {name}", precision.name()),
            Self::Scalar(Scalar::Complex(precision)) => {
                format!("_Complex {} {name}", precision.name())
            }
            Self::Scalar(Scalar::Pointer) => format!("void *{name}"),
            Self::Array(element, length) => element.declare(&format!("{name}[{length}]")),
            Self::Record(record) => format!("{} {name}", record.name()),
        }
    }

    pub fn name(&self) -> String {
        self.declare("").trim_end().to_owned()
    }

    fn scalar_count(&self) -> usize {
        match self {
            Self::Scalar(_) => 1,
            Self::Array(element, length) => element.scalar_count() * length,
            Self::Record(record) => {
                record.members.iter().map(|member| member.ty.scalar_count()).sum()
            }
        }
    }
}

impl Record {
    pub fn name(&self) -> String {
        format!("{} {}", if self.is_union { "union" } else { "struct" }, self.tag)
    }

    /// A new record, which may contain the `earlier` ones, and its definition.
    pub fn random(random: &mut Rng, earlier: &[Self]) -> (Self, Code) {
        let tag = format!("R{}", earlier.len());
        let mut record = Self { tag, is_union: random.u8(..5) == 0, members: Vec::new() };
        let bit_fields = pick(random, &[0, 0, 0, 30, 80]);
        let mut lines = String::new();
        for number in 0..pick(random, &[1, 1, 2, 2, 2, 3, 3, 4, 6]) {
            if random.u8(..100) < bit_fields / 3 {
                lines += &padding(random);
            }
            let name = format!("m{number}");
            let (member, declaration) = match random.u8(..100) < bit_fields {
                true => bit_field(random, name),
                false => ordinary_member(random, name, earlier),
            };
            lines += &format!("{declaration}{};\n", attribute(random, 4));
            record.members.push(member);
        }
        let mut definition = code!("{} {\n{}}{};\n", record.name(), lines, attribute(random, 12));
        if random.u8(..12) == 0 {
            let limit = pick(random, &[1, 2, 4, 8]);
            definition = code!("#pragma pack(push, {})\n{}#pragma pack(pop)\n", limit, definition);
        }
        let definition = definition.defining(&record.tag);
        (record, definition)
    }
}

/// Each of `packed` and `aligned`, with a chance of `percent`.
fn attribute(random: &mut Rng, percent: u8) -> String {
    let mut text = String::new();
    if random.u8(..100) < percent {
        text += " __attribute__((packed))";
    }
    if random.u8(..100) < percent {
        text += &format!(" __attribute__((aligned({})))", 1 << random.u8(..=6));
    }
    text
}

fn ordinary_member(random: &mut Rng, name: String, earlier: &[Record]) -> (Member, String) {
    let small =
        earlier.iter().cloned().map(Type::Record).filter(|ty| ty.scalar_count() <= MOST_SCALARS);
    let inner = random.choice(small.collect::<Vec<_>>()).filter(|_| random.u8(..5) == 0);
    let mut ty = inner.unwrap_or_else(|| Type::Scalar(Scalar::random(random)));
    if random.u8(..6) == 0 {
        let length = random.usize(1..=(MOST_SCALARS / ty.scalar_count()).min(5));
        ty = Type::Array(Box::new(ty), length);
    }
    let declaration = ty.declare(&name);
    (Member { name, ty, is_bit_field: false }, declaration)
}

/// An integer type, with any width up to its own. minicc refuses a width of more than 64.
fn narrowed_integer(random: &mut Rng) -> (&'static str, u32, bool) {
    let Scalar::Integer { name, bits, is_signed } = pick(random, &INTEGERS) else {
        unreachable!("these are all integers")
    };
    let bits = bits.min(64);
    (name, if random.u8(..8) == 0 { bits } else { random.u32(1..=bits) }, is_signed)
}

fn bit_field(random: &mut Rng, name: String) -> (Member, String) {
    let (base, bits, is_signed) = narrowed_integer(random);
    let declaration = format!("{base} {name} : {bits}");
    (
        Member { name, ty: Type::Scalar(integer(base, bits, is_signed)), is_bit_field: true },
        declaration,
    )
}

/// A bit-field without a name, and often without a width.
fn padding(random: &mut Rng) -> String {
    let (base, bits, _) = narrowed_integer(random);
    format!("{base} : {};\n", if random.bool() { 0 } else { bits })
}
