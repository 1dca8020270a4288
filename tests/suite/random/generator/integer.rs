//! C's integer types, and ranges of their values.

/// The integers from `low` to `high`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: i128,
    pub high: i128,
}

impl Range {
    pub const TRUTH: Self = Self::new(0, 1);

    pub const fn new(low: i128, high: i128) -> Self {
        Self { low, high }
    }

    pub const fn around_zero(magnitude: i128) -> Self {
        Self::new(-magnitude, magnitude)
    }

    /// The indices of an array.
    pub fn below(length: usize) -> Self {
        Self::new(0, length as i128 - 1)
    }

    pub fn has(self, number: i128) -> bool {
        self.low <= number && number <= self.high
    }

    pub fn covers(self, other: Self) -> bool {
        self.has(other.low) && self.has(other.high)
    }

    pub fn width(self) -> i128 {
        self.high - self.low
    }

    pub fn magnitude(self) -> i128 {
        self.high.max(-self.low)
    }

    pub fn nearest(self, number: i128) -> i128 {
        number.clamp(self.low, self.high)
    }

    /// The part of `other` within this range, or else this range's nearest end.
    pub fn clip(self, other: Self) -> Self {
        Self::new(self.nearest(other.low), self.nearest(other.high))
    }

    pub fn union(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// The results of an operator that is monotonic in each operand.
    pub fn combine(self, other: Self, operator: impl Fn(i128, i128) -> i128) -> Self {
        let corners =
            [self.low, self.high].map(|a| [other.low, other.high].map(|b| operator(a, b)));
        let corners = corners.as_flattened().iter();
        corners.map(|&corner| Self::new(corner, corner)).reduce(Self::union).unwrap()
    }
}

/// An integer type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Int {
    pub name: &'static str,
    /// What follows the digits of a literal of this type.
    pub suffix: &'static str,
    pub bits: u32,
    pub signed: bool,
    pub is_bit_field: bool,
}

impl Int {
    /// The one integer type of mini-C.
    pub const WIDE: Self = Self::new("int", "", 64, true);
    pub const BOOL: Self = Self::new("_Bool", "", 1, false);
    pub const BYTE: Self = Self::new("unsigned char", "", 8, false);
    pub const SIGNED: Self = Self::new("int", "", 32, true);
    pub const UNSIGNED: Self = Self::new("unsigned", "u", 32, false);
    pub const LONG: Self = Self::new("long", "L", 64, true);
    pub const UNSIGNED_LONG: Self = Self::new("unsigned long", "uL", 64, false);

    /// The types of C but `_Bool`, the common ones twice.
    pub const ALL: [Self; 14] = [
        Self::new("char", "", 8, true),
        Self::new("signed char", "", 8, true),
        Self::BYTE,
        Self::new("short", "", 16, true),
        Self::new("unsigned short", "", 16, false),
        Self::SIGNED,
        Self::SIGNED,
        Self::SIGNED,
        Self::UNSIGNED,
        Self::UNSIGNED,
        Self::LONG,
        Self::LONG,
        Self::new("long long", "LL", 64, true),
        Self::UNSIGNED_LONG,
    ];

    const fn new(name: &'static str, suffix: &'static str, bits: u32, signed: bool) -> Self {
        Self { name, suffix, bits, signed, is_bit_field: false }
    }

    /// Its name is that of the type it promotes to, so `bits` must be less than 32.
    pub fn bit_field(bits: u32, signed: bool) -> Self {
        Self { bits, signed, is_bit_field: true, ..Self::SIGNED }
    }

    pub fn range(self) -> Range {
        let low = if self.signed { -(1 << (self.bits - 1)) } else { 0 };
        Range::new(low, low + (1 << self.bits) - 1)
    }

    pub fn promoted(self) -> Self {
        if self.bits < 32 { Self::SIGNED } else { self }
    }

    pub fn to_unsigned(self) -> Self {
        if self.bits <= 32 { Self::UNSIGNED } else { Self::UNSIGNED_LONG }
    }

    /// The usual arithmetic conversions, on promoted types.
    pub fn common(self, other: Self) -> Self {
        if (self.bits, !self.signed) >= (other.bits, !other.signed) { self } else { other }
    }

    /// The range of a value after its conversion to this type.
    pub fn convert(self, range: Range) -> Range {
        if self.range().covers(range) { range } else { self.range() }
    }
}

/// An integer type, and the values that an object of it is allowed to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scalar {
    pub int: Int,
    pub range: Range,
}

impl Scalar {
    pub fn full(int: Int) -> Self {
        Self { int, range: int.range() }
    }

    /// Whether any value may be stored, since its conversion lands in range.
    pub fn is_full(self) -> bool {
        self.range == self.int.range()
    }
}
