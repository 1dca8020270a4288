//! The types of objects. They say more than C's do: what an integer holds, what a pointer reaches.

use super::integer::Scalar;
use super::number::Number;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    Scalar(Scalar),
    Number(Number),
    Pointer(Pointer),
    Array(Box<Type>, usize),
    /// Indexes the program's list of records.
    Struct(usize),
    /// Likewise. Its members have one size and no padding, so any may be read after any other.
    Union(usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pointer {
    pub to: Box<Type>,
    /// How many elements there are at least, from the one it points at.
    pub span: usize,
    pub nullable: bool,
}

impl Pointer {
    pub fn new(to: Type, span: usize) -> Self {
        Self { to: Box::new(to), span, nullable: false }
    }
}

#[derive(Clone)]
pub struct Member {
    pub name: String,
    pub ty: Type,
}

impl Member {
    pub fn declare(&self) -> String {
        match self.ty.scalar().map(|scalar| scalar.int).filter(|int| int.is_bit_field) {
            Some(int) => format!(
                "{} {} : {}",
                if int.signed { "signed" } else { "unsigned" },
                self.name,
                int.bits
            ),
            None => self.ty.declare(&self.name),
        }
    }

    pub fn is_bit_field(&self) -> bool {
        self.ty.scalar().is_some_and(|scalar| scalar.int.is_bit_field)
    }
}

impl Type {
    pub fn is_record(&self) -> bool {
        matches!(self, Self::Struct(_) | Self::Union(_))
    }

    pub fn array(self, length: usize) -> Self {
        Self::Array(Box::new(self), length)
    }

    pub fn scalar(&self) -> Option<Scalar> {
        match self {
            Self::Scalar(scalar) => Some(*scalar),
            _ => None,
        }
    }

    pub fn pointer(&self) -> Option<&Pointer> {
        match self {
            Self::Pointer(pointer) => Some(pointer),
            _ => None,
        }
    }

    /// The size in bytes, if this is made of integers that may hold any bits at all.
    pub fn raw_size(&self) -> Option<usize> {
        match self {
            Self::Scalar(scalar) if scalar.is_full() && scalar.int.bits >= 8 => {
                Some(scalar.int.bits as usize / 8)
            }
            Self::Array(element, length) => Some(element.raw_size()? * length),
            _ => None,
        }
    }

    /// The declaration of `name` with this type, without a semicolon.
    pub fn declare(&self, name: &str) -> String {
        match self {
            Self::Scalar(scalar) => format!("{} {name}", scalar.int.name),
            Self::Number(number) => format!("{} {name}", number.name()),
            Self::Struct(index) => format!("struct S{index} {name}"),
            Self::Union(index) => format!("union S{index} {name}"),
            Self::Array(element, length) => element.declare(&format!("{name}[{length}]")),
            Self::Pointer(Pointer { to, .. }) if matches!(**to, Self::Array(..)) => {
                to.declare(&format!("(*{name})"))
            }
            Self::Pointer(Pointer { to, .. }) => to.declare(&format!("*{name}")),
        }
    }

    /// The name of the type, as in a cast.
    pub fn name(&self) -> String {
        self.declare("").trim_end().to_owned()
    }
}
