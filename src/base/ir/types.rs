//! The types of values, and the sizes of accesses to memory.

/// What a variable or a register holds. A pointer is a 64-bit integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ValueType {
    Integer(Width),
    Float(Precision),
    Vector,
}

impl ValueType {
    pub const I32: ValueType = ValueType::Integer(Width::W32);
    pub const I64: ValueType = ValueType::Integer(Width::W64);
    pub const F32: ValueType = ValueType::Float(Precision::Single);
    pub const F64: ValueType = ValueType::Float(Precision::Double);

    /// How many bits it has, whatever they mean.
    #[inline]
    pub fn width(self) -> Width {
        match self {
            ValueType::Integer(width) => width,
            ValueType::Float(precision) => precision.width(),
            ValueType::Vector => Width::W128,
        }
    }

    pub fn size(self) -> Size {
        self.width().size()
    }

    pub fn is_float(self) -> bool {
        matches!(self, ValueType::Float(_))
    }

    pub fn is_integer(self) -> bool {
        matches!(self, ValueType::Integer(_))
    }

    pub fn name(self) -> &'static str {
        match self {
            ValueType::I32 => "i32",
            ValueType::I64 => "i64",
            ValueType::F32 => "f32",
            ValueType::F64 => "f64",
            _ => "v128",
        }
    }
}

impl From<Width> for ValueType {
    fn from(width: Width) -> ValueType {
        if width == Width::W128 { ValueType::Vector } else { ValueType::Integer(width) }
    }
}

impl From<Precision> for ValueType {
    fn from(precision: Precision) -> ValueType {
        ValueType::Float(precision)
    }
}

/// IEEE 754's binary32 and binary64.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Precision {
    Single,
    Double,
}

impl Precision {
    #[inline]
    pub fn width(self) -> Width {
        match self {
            Precision::Single => Width::W32,
            Precision::Double => Width::W64,
        }
    }

    pub fn other(self) -> Precision {
        match self {
            Precision::Single => Precision::Double,
            Precision::Double => Precision::Single,
        }
    }

    /// The number that the low bits stand for.
    pub fn decode(self, bits: u64) -> f64 {
        match self {
            Precision::Single => f32::from_bits(bits as u32).into(),
            Precision::Double => f64::from_bits(bits),
        }
    }

    /// The bits of the nearest number that this precision has.
    pub fn encode(self, number: f64) -> u64 {
        match self {
            Precision::Single => (number as f32).to_bits().into(),
            Precision::Double => number.to_bits(),
        }
    }
}

/// The width of a value.
///
/// The compiler holds a 32-bit constant sign-extended in an `i64`. On the machine, nothing may
/// be assumed of the upper half of a register that holds a 32-bit value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Width {
    W32,
    W64,
    /// Only of a vector, which no `i64` holds. Asked about one, this width answers as `W64` does.
    W128,
}

impl Width {
    pub fn bits(self) -> u32 {
        self.size().bits()
    }

    pub fn size(self) -> Size {
        match self {
            Width::W32 => Size::Long,
            Width::W64 => Size::Quad,
            Width::W128 => Size::Octa,
        }
    }

    /// Drops the bits that this width does not have.
    pub fn wrap(self, value: i64) -> i64 {
        self.size().sign_extend(value)
    }

    pub fn unsigned(self, value: i64) -> u64 {
        self.size().zero_extend(value) as u64
    }

    pub fn least(self) -> i64 {
        -1 << (self.bits().min(64) - 1)
    }

    pub fn greatest(self) -> i64 {
        !self.least()
    }

    /// The value, if it is in this width's signed range.
    pub fn fit(self, value: i128) -> Option<i64> {
        i64::try_from(value).ok().filter(|&value| self.wrap(value) == value)
    }
}

/// The size of an access to memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Size {
    Byte = 1,
    Word = 2,
    Long = 4,
    Quad = 8,
    /// Only of a vector.
    Octa = 16,
}

impl Size {
    /// The largest integer of at most `bytes`, or else a byte.
    pub fn within(bytes: u32) -> Size {
        match bytes {
            0 | 1 => Size::Byte,
            2 | 3 => Size::Word,
            4..8 => Size::Long,
            _ => Size::Quad,
        }
    }

    /// Covers a range of bytes with the fewest accesses, each given with its offset.
    pub fn covering(mut bytes: std::ops::Range<u32>) -> impl Iterator<Item = (u32, Size)> {
        std::iter::from_fn(move || {
            let size = (!bytes.is_empty()).then(|| Size::within(bytes.end - bytes.start))?;
            let next = bytes.start + size.bytes();
            Some((std::mem::replace(&mut bytes.start, next), size))
        })
    }

    pub fn bytes(self) -> u32 {
        self as u32
    }

    pub fn bits(self) -> u32 {
        8 * self.bytes()
    }

    /// The width of the register that holds a value of this size.
    pub fn width(self) -> Width {
        match self {
            Size::Octa => Width::W128,
            Size::Quad => Width::W64,
            _ => Width::W32,
        }
    }

    pub fn doubled(self) -> Size {
        if self >= Size::Quad { Size::Octa } else { Size::within(2 * self.bytes()) }
    }

    pub fn sign_extend(self, value: i64) -> i64 {
        let unused = 64u32.saturating_sub(self.bits());
        value << unused >> unused
    }

    pub fn zero_extend(self, value: i64) -> i64 {
        let unused = 64u32.saturating_sub(self.bits());
        ((value as u64) << unused >> unused) as i64
    }
}
