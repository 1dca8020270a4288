//! The table of gcc's builtin functions that minicc has. The preprocessor answers `__has_builtin`
//! from it, and the type checker takes each one's meaning and prototype from it.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::base::ir::{self, FloatCondition, Signedness, VectorOperator};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Bits(BitOperation),
    /// Its third argument says what the result must fit: it points there, or has that type.
    Overflow(Arithmetic),
    OverflowTest(Arithmetic),
    Float(FloatOperation),
    Atomic(AtomicOperation),
    Vector(VectorBuiltin),
    Query(Query),
    StartVariadic,
    CopyVariadic,
    Allocate,
    Expect,
    /// Yields its first argument. The others are hints, evaluated only for their effects.
    First,
    Prefetch,
    Trap,
    Unreachable,
    FrameAddress,
    ReturnAddress,
    SetJump,
    LongJump,
    /// A call of the C library's function of that name.
    Library,
    /// `__NAME_chk`, which is `NAME` with the size of the destination as one more argument.
    Fortified,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BitOperation {
    LeadingZeros,
    TrailingZeros,
    FirstSet,
    RedundantSignBits,
    CountOnes,
    Parity,
    SwapBytes,
    Absolute,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FloatOperation {
    IsNan,
    IsInfinite,
    InfinitySign,
    IsFinite,
    IsNormal,
    SignBit,
    Classify,
    IsGreater,
    IsGreaterOrEqual,
    IsLess,
    IsLessOrEqual,
    IsUnordered,
    IsLessOrGreater,
    Infinity,
    QuietNan,
    SignalingNan,
    Absolute,
    CopySign,
    SquareRoot,
    Complex,
    Part(u8),
    Conjugate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AtomicOperation {
    Load(Passing),
    Store(Passing),
    Exchange(Passing),
    CompareExchange(Passing),
    /// The `__sync` form, which takes the expected value itself.
    CompareAndSwap(Yield),
    Update(AtomicOperator, Yield),
    TestAndSet,
    Clear,
    Release,
    ThreadFence,
    SignalFence,
    IsLockFree,
}

/// How an atomic operation takes and gives the object's values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    ByValue,
    ByPointer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Yield {
    Old,
    New,
    Success,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AtomicOperator {
    /// As in gcc, these two move a pointer by bytes.
    Add,
    Subtract,
    /// These two move it by elements, as `<stdatomic.h>` must.
    Advance,
    Retreat,
    And,
    Or,
    Xor,
    Nand,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VectorBuiltin {
    Shuffle,
    ShuffleByConstants,
    Convert,
    Packed(PackedOperation),
}

/// The instructions of SSE2 that no operator of C stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PackedOperation {
    /// For signed lanes, and for any others.
    Binary(VectorOperator, VectorOperator),
    ShiftLeft,
    ShiftRight,
    ShiftBytes,
    SignBits,
    SquareRoot,
    Truncate,
    Round,
    ToFloating(ir::Precision),
}

/// The builtins that the compiler answers without evaluating every argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Query {
    IsConstant,
    Choose,
    ClassifyType,
    ObjectSize,
    File,
    Line,
    Function,
}

#[derive(Clone, Copy)]
pub struct Definition {
    pub builtin: Builtin,
    /// As C would write it, with some more types. `any` is not converted. `int32` and `uint32` are
    /// the platform's `int` and `unsigned`. `real` and `complex` have the precision below.
    pub prototype: &'static str,
    /// What the name's suffix says: `sin` is on `double`, `sinf` and `sinl` on the others.
    pub precision: Precision,
}

#[derive(Clone, Copy)]
pub enum Precision {
    Float,
    Double,
    LongDouble,
}

/// Names that follow `__builtin_`, with the prototype and the meaning that they share.
#[rustfmt::skip]
const EXPANDED: &[(&str, &str, Builtin)] = {
    use Arithmetic::{Add, Multiply, Subtract};
    use BitOperation::*;
    use Builtin::*;
    use FloatOperation::*;
    use self::Query::*;
    &[
        ("clz", "int(unsigned)", Bits(LeadingZeros)),
        ("clzl clzll", "int(size_t)", Bits(LeadingZeros)),
        ("ctz", "int(unsigned)", Bits(TrailingZeros)),
        ("ctzl ctzll", "int(size_t)", Bits(TrailingZeros)),
        ("ffs", "int(unsigned)", Bits(FirstSet)),
        ("ffsl ffsll", "int(size_t)", Bits(FirstSet)),
        ("clrsb", "int(unsigned)", Bits(RedundantSignBits)),
        ("clrsbl clrsbll", "int(size_t)", Bits(RedundantSignBits)),
        ("popcount", "int(unsigned)", Bits(CountOnes)),
        ("popcountl popcountll", "int(size_t)", Bits(CountOnes)),
        ("parity", "int(unsigned)", Bits(Parity)),
        ("parityl parityll", "int(size_t)", Bits(Parity)),
        ("bswap16", "uint16(uint16)", Bits(SwapBytes)),
        ("bswap32", "uint32(uint32)", Bits(SwapBytes)),
        ("bswap64", "size_t(size_t)", Bits(SwapBytes)),
        ("bswap128", "uint128(uint128)", Bits(SwapBytes)),
        ("abs", "int(int)", Bits(BitOperation::Absolute)),
        ("labs imaxabs", "long(long)", Bits(BitOperation::Absolute)),
        ("llabs", "llong(llong)", Bits(BitOperation::Absolute)),

        ("add_overflow", "bool(any, any, any)", Overflow(Add)),
        ("sub_overflow", "bool(any, any, any)", Overflow(Subtract)),
        ("mul_overflow", "bool(any, any, any)", Overflow(Multiply)),
        ("add_overflow_p", "bool(any, any, any)", OverflowTest(Add)),
        ("sub_overflow_p", "bool(any, any, any)", OverflowTest(Subtract)),
        ("mul_overflow_p", "bool(any, any, any)", OverflowTest(Multiply)),
        ("sadd_overflow", "bool(int, int, int*)", Overflow(Add)),
        ("ssub_overflow", "bool(int, int, int*)", Overflow(Subtract)),
        ("smul_overflow", "bool(int, int, int*)", Overflow(Multiply)),
        ("uadd_overflow", "bool(unsigned, unsigned, unsigned*)", Overflow(Add)),
        ("usub_overflow", "bool(unsigned, unsigned, unsigned*)", Overflow(Subtract)),
        ("umul_overflow", "bool(unsigned, unsigned, unsigned*)", Overflow(Multiply)),
        ("saddl_overflow", "bool(long, long, long*)", Overflow(Add)),
        ("ssubl_overflow", "bool(long, long, long*)", Overflow(Subtract)),
        ("smull_overflow", "bool(long, long, long*)", Overflow(Multiply)),
        ("uaddl_overflow", "bool(size_t, size_t, size_t*)", Overflow(Add)),
        ("usubl_overflow", "bool(size_t, size_t, size_t*)", Overflow(Subtract)),
        ("umull_overflow", "bool(size_t, size_t, size_t*)", Overflow(Multiply)),
        ("saddll_overflow", "bool(llong, llong, llong*)", Overflow(Add)),
        ("ssubll_overflow", "bool(llong, llong, llong*)", Overflow(Subtract)),
        ("smulll_overflow", "bool(llong, llong, llong*)", Overflow(Multiply)),
        ("uaddll_overflow", "bool(ullong, ullong, ullong*)", Overflow(Add)),
        ("usubll_overflow", "bool(ullong, ullong, ullong*)", Overflow(Subtract)),
        ("umulll_overflow", "bool(ullong, ullong, ullong*)", Overflow(Multiply)),

        ("isnan isnanf isnanl", "int(any)", Float(IsNan)),
        ("isinf isinff isinfl", "int(any)", Float(IsInfinite)),
        ("isinf_sign", "int(any)", Float(InfinitySign)),
        ("isfinite finite finitef finitel", "int(any)", Float(IsFinite)),
        ("isnormal", "int(any)", Float(IsNormal)),
        ("signbit signbitf signbitl", "int(any)", Float(SignBit)),
        ("fpclassify", "int(int, int, int, int, int, any)", Float(Classify)),
        ("isgreater", "int(any, any)", Float(IsGreater)),
        ("isgreaterequal", "int(any, any)", Float(IsGreaterOrEqual)),
        ("isless", "int(any, any)", Float(IsLess)),
        ("islessequal", "int(any, any)", Float(IsLessOrEqual)),
        ("isunordered", "int(any, any)", Float(IsUnordered)),
        ("islessgreater", "int(any, any)", Float(IsLessOrGreater)),
        ("inf huge_val", "real()", Float(Infinity)),
        ("nan", "real(const char*)", Float(QuietNan)),
        ("nans", "real(const char*)", Float(SignalingNan)),
        ("fabs", "real(real)", Float(FloatOperation::Absolute)),
        ("copysign", "real(real, real)", Float(CopySign)),
        ("sqrt", "real(real)", Float(SquareRoot)),
        ("complex", "any(any, any)", Float(Complex)),
        ("creal", "real(complex)", Float(Part(0))),
        ("cimag", "real(complex)", Float(Part(1))),
        ("conj", "complex(complex)", Float(Conjugate)),

        ("shuffle", "any(any, any, ...)", Vector(VectorBuiltin::Shuffle)),
        ("shufflevector", "any(any, any, any, ...)", Vector(VectorBuiltin::ShuffleByConstants)),
        // A predefined macro of this name turns the type that is written into a value.
        ("convertvector", "any(any, any)", Vector(VectorBuiltin::Convert)),

        ("constant_p", "int(any)", Query(IsConstant)),
        ("choose_expr", "any(any, any, any)", Query(Choose)),
        ("classify_type", "int(any)", Query(ClassifyType)),
        ("object_size dynamic_object_size", "size_t(any, any)", Query(ObjectSize)),
        ("FILE", "const char*()", Query(File)),
        ("LINE", "int()", Query(Line)),
        ("FUNCTION", "const char*()", Query(Function)),

        ("va_start c23_va_start", "void(va_list, ...)", StartVariadic),
        ("va_copy", "void(va_list, va_list)", CopyVariadic),
        ("va_end", "void(va_list)", First),
        ("alloca", "void*(size_t)", Allocate),
        ("alloca_with_align", "void*(size_t, size_t)", Allocate),
        ("expect", "long(long, long)", Expect),
        ("expect_with_probability", "long(long, long, double)", First),
        ("assume_aligned", "void*(const volatile void*, size_t, ...)", First),
        ("extract_return_addr", "void*(void*)", First),
        ("__clear_cache", "void(void*, void*)", First),
        ("prefetch", "void(const volatile void*, ...)", Prefetch),
        ("trap", "void()", Trap),
        ("unreachable", "void()", Unreachable),
        ("frame_address", "void*(unsigned)", FrameAddress),
        ("return_address", "void*(unsigned)", ReturnAddress),
        ("setjmp", "int32(void*)", SetJump),
        ("longjmp", "void(void*, int32)", LongJump),
        ("__memcpy_chk __memmove_chk __mempcpy_chk", "void*(void*, const void*, size_t, size_t)", Fortified),
        ("__memset_chk", "void*(void*, int32, size_t, size_t)", Fortified),
        ("__strcpy_chk __stpcpy_chk __strcat_chk", "char*(char*, const char*, size_t)", Fortified),
        ("__strncpy_chk __stpncpy_chk __strncat_chk", "char*(char*, const char*, size_t, size_t)", Fortified),
    ]
};

/// Names that follow `__builtin_sse_`. They are minicc's own, for its `<emmintrin.h>`.
fn packed(stem: &str) -> Option<(&'static str, PackedOperation)> {
    use PackedOperation::*;
    use Signedness::{Signed, Unsigned};
    use VectorOperator::*;
    const BINARY: &str = "any(any, any)";
    let plain = |operator| (BINARY, Binary(operator, operator));
    let by_sign =
        |operator: fn(Signedness) -> _| (BINARY, Binary(operator(Signed), operator(Unsigned)));
    Some(match stem {
        "min" => by_sign(Minimum),
        "max" => by_sign(Maximum),
        "add_saturating" => by_sign(AddSaturating),
        "subtract_saturating" => by_sign(SubtractSaturating),
        "multiply_high" => by_sign(MultiplyHigh),
        "multiply_even" => plain(MultiplyEven),
        "multiply_add" => plain(MultiplyAdd),
        "and_not" => plain(AndNot),
        "average" => plain(Average),
        "sum_of_differences" => plain(SumOfDifferences),
        "pack_signed" => plain(Pack(Signed)),
        "pack_unsigned" => plain(Pack(Unsigned)),
        "unordered" => plain(Compare(FloatCondition::Unordered)),
        "shift_left" => ("any(any, uint32)", ShiftLeft),
        "shift_right" => ("any(any, uint32)", ShiftRight),
        "shift_bytes" => ("any(any, long)", ShiftBytes),
        "sign_bits" => ("int(any)", SignBits),
        "sqrt" => ("any(any)", SquareRoot),
        "truncate" => ("any(any)", Truncate),
        "round" => ("any(any)", Round),
        "to_float" => ("any(any)", ToFloating(ir::Precision::Single)),
        "to_double" => ("any(any)", ToFloating(ir::Precision::Double)),
        _ => return None,
    })
}

/// The C library's functions, which may also be called with `__builtin_` before their names.
#[rustfmt::skip]
const LIBRARY: &[(&str, &str)] = &[
    ("abort", "void()"),
    ("exit _exit _Exit", "void(int32)"),
    ("malloc", "void*(size_t)"),
    ("calloc aligned_alloc", "void*(size_t, size_t)"),
    ("realloc", "void*(void*, size_t)"),
    ("free", "void(void*)"),
    ("memcpy memmove mempcpy", "void*(void*, const void*, size_t)"),
    ("memset", "void*(void*, int32, size_t)"),
    ("memcmp bcmp", "int32(const void*, const void*, size_t)"),
    ("memchr", "void*(const void*, int32, size_t)"),
    ("bzero", "void(void*, size_t)"),
    ("bcopy", "void(const void*, void*, size_t)"),
    ("strlen", "size_t(const char*)"),
    ("strnlen", "size_t(const char*, size_t)"),
    ("strcpy stpcpy strcat", "char*(char*, const char*)"),
    ("strncpy stpncpy strncat", "char*(char*, const char*, size_t)"),
    ("strcmp strcasecmp", "int32(const char*, const char*)"),
    ("strncmp strncasecmp", "int32(const char*, const char*, size_t)"),
    ("strchr strrchr index rindex", "char*(const char*, int32)"),
    ("strstr strpbrk", "char*(const char*, const char*)"),
    ("strspn strcspn", "size_t(const char*, const char*)"),
    ("strdup", "char*(const char*)"),
    ("strndup", "char*(const char*, size_t)"),
    ("isalnum isalpha isascii isblank iscntrl isdigit isgraph islower isprint ispunct isspace \
      isupper isxdigit toascii tolower toupper putchar", "int32(int32)"),
    ("puts", "int32(const char*)"),
    ("fputc putc", "int32(int32, void*)"),
    ("fputs", "int32(const char*, void*)"),
    ("fwrite", "size_t(const void*, size_t, size_t, void*)"),
    ("printf scanf", "int32(const char*, ...)"),
    ("fprintf fscanf", "int32(void*, const char*, ...)"),
    ("sprintf", "int32(char*, const char*, ...)"),
    ("snprintf", "int32(char*, size_t, const char*, ...)"),
    ("sscanf", "int32(const char*, const char*, ...)"),
    ("vprintf", "int32(const char*, va_list)"),
    ("vfprintf", "int32(void*, const char*, va_list)"),
    ("vsprintf", "int32(char*, const char*, va_list)"),
    ("vsnprintf", "int32(char*, size_t, const char*, va_list)"),
    ("__printf_chk", "int32(int32, const char*, ...)"),
    ("__fprintf_chk", "int32(void*, int32, const char*, ...)"),
    ("__sprintf_chk", "int32(char*, int32, size_t, const char*, ...)"),
    ("__snprintf_chk", "int32(char*, size_t, int32, size_t, const char*, ...)"),
    ("__vprintf_chk", "int32(int32, const char*, va_list)"),
    ("__vfprintf_chk", "int32(void*, int32, const char*, va_list)"),
    ("__vsprintf_chk", "int32(char*, int32, size_t, const char*, va_list)"),
    ("__vsnprintf_chk", "int32(char*, size_t, int32, size_t, const char*, va_list)"),
    ("acos acosh asin asinh atan atanh cbrt ceil cos cosh erf erfc exp exp10 exp2 expm1 floor \
      lgamma log log10 log1p log2 logb nearbyint rint round roundeven sin sinh tan tanh tgamma \
      trunc", "real(real)"),
    ("atan2 fdim fmax fmin fmod hypot nextafter pow remainder", "real(real, real)"),
    ("fma", "real(real, real, real)"),
    ("ldexp scalbn", "real(real, int32)"),
    ("frexp", "real(real, int32*)"),
    ("modf", "real(real, real*)"),
    ("ilogb", "int32(real)"),
    ("lrint lround", "long(real)"),
    ("llrint llround", "llong(real)"),
    ("cabs carg", "real(complex)"),
    ("cacos casin catan ccos ccosh cexp clog cproj csin csinh csqrt ctan ctanh", "complex(complex)"),
    ("cpow", "complex(complex, complex)"),
];

/// The builtins that take a type, and so belong to the grammar.
const IN_GRAMMAR: [&str; 3] =
    ["__builtin_offsetof", "__builtin_types_compatible_p", "__builtin_va_arg"];

/// The answer of `__has_builtin`.
pub fn is_known(name: &str) -> bool {
    IN_GRAMMAR.contains(&name) || find(name).is_some()
}

pub fn find(name: &str) -> Option<Definition> {
    if let Some((prototype, operation)) = name.strip_prefix("__builtin_sse_").and_then(packed) {
        let builtin = Builtin::Vector(VectorBuiltin::Packed(operation));
        return Some(Definition { builtin, prototype, precision: Precision::Double });
    } else if let Some(stem) = name.strip_prefix("__builtin_") {
        return find_stem(stem);
    }
    let (prototype, operation) = atomic(name)?;
    Some(Definition {
        builtin: Builtin::Atomic(operation),
        prototype,
        precision: Precision::Double,
    })
}

/// The builtin whose name is `__builtin_` and then this.
pub fn find_stem(stem: &str) -> Option<Definition> {
    static BY_STEM: LazyLock<FxHashMap<&str, (&str, Builtin)>> = LazyLock::new(|| {
        let library =
            LIBRARY.iter().map(|&(names, prototype)| (names, prototype, Builtin::Library));
        (EXPANDED.iter().copied().chain(library))
            .flat_map(|(names, prototype, builtin)| {
                names.split(' ').map(move |name| (name, (prototype, builtin)))
            })
            .collect()
    });
    [("", Precision::Double), ("f", Precision::Float), ("l", Precision::LongDouble)]
        .into_iter()
        .find_map(|(suffix, precision)| {
            let &(prototype, builtin) = BY_STEM.get(stem.strip_suffix(suffix)?)?;
            (suffix.is_empty() || prototype.contains("real") || prototype.contains("complex"))
                .then_some(Definition { builtin, prototype, precision })
        })
}

/// The builtin that does the work of this function of the C library in line.
pub fn replacing(function: &str) -> Option<Definition> {
    find_stem(match function {
        "alloca" | "fabs" | "fabsf" | "fabsl" | "sqrt" | "sqrtf" | "copysign" | "copysignf"
        | "copysignl" | "creal" | "crealf" | "creall" | "cimag" | "cimagf" | "cimagl" | "conj"
        | "conjf" | "conjl" => function,
        // What the macros of glibc's <math.h> call.
        "__isnan" | "__isnanf" | "__isnanl" => "isnan",
        "__isinf" | "__isinff" | "__isinfl" => "isinf_sign",
        "__finite" | "__finitef" | "__finitel" => "isfinite",
        _ => return None,
    })
}

/// The `__atomic` builtins end in memory orders, and the older `__sync` ones ignore further
/// arguments.
fn atomic(name: &str) -> Option<(&'static str, AtomicOperation)> {
    use AtomicOperation::*;
    use Passing::{ByPointer, ByValue};
    Some(match name {
        "__atomic_load_n" => ("any(any, int)", Load(ByValue)),
        "__atomic_load" => ("void(any, any, int)", Load(ByPointer)),
        "__atomic_store_n" => ("void(any, any, int)", Store(ByValue)),
        "__atomic_store" => ("void(any, any, int)", Store(ByPointer)),
        "__atomic_exchange_n" => ("any(any, any, int)", Exchange(ByValue)),
        "__atomic_exchange" => ("void(any, any, any, int)", Exchange(ByPointer)),
        "__atomic_compare_exchange_n" => {
            ("bool(any, any, any, bool, int, int)", CompareExchange(ByValue))
        }
        "__atomic_compare_exchange" => {
            ("bool(any, any, any, bool, int, int)", CompareExchange(ByPointer))
        }
        "__atomic_test_and_set" => ("bool(volatile void*, int)", TestAndSet),
        "__atomic_clear" => ("void(volatile void*, int)", Clear),
        "__atomic_thread_fence" => ("void(int)", ThreadFence),
        "__atomic_signal_fence" => ("void(int)", SignalFence),
        "__atomic_always_lock_free" | "__atomic_is_lock_free" => {
            ("bool(size_t, const volatile void*)", IsLockFree)
        }
        "__sync_bool_compare_and_swap" => {
            ("bool(any, any, any, ...)", CompareAndSwap(Yield::Success))
        }
        "__sync_val_compare_and_swap" => ("any(any, any, any, ...)", CompareAndSwap(Yield::Old)),
        "__sync_lock_test_and_set" => ("any(any, any, ...)", Exchange(ByValue)),
        "__sync_lock_release" => ("void(any, ...)", Release),
        "__sync_synchronize" => ("void(...)", ThreadFence),
        "__c11_atomic_fetch_add" => {
            ("any(any, any, int)", Update(AtomicOperator::Advance, Yield::Old))
        }
        "__c11_atomic_fetch_sub" => {
            ("any(any, any, int)", Update(AtomicOperator::Retreat, Yield::Old))
        }
        _ => match name.strip_prefix("__sync_") {
            Some(rest) => ("any(any, any, ...)", update(rest, "fetch_and_", "_and_fetch")?),
            None => {
                ("any(any, any, int)", update(name.strip_prefix("__atomic_")?, "fetch_", "_fetch")?)
            }
        },
    })
}

/// `fetch_add` yields the old value, and `add_fetch` the new one.
fn update(name: &str, old_prefix: &str, new_suffix: &str) -> Option<AtomicOperation> {
    let (operator, yields) = match name.strip_prefix(old_prefix) {
        Some(operator) => (operator, Yield::Old),
        None => (name.strip_suffix(new_suffix)?, Yield::New),
    };
    let operator = match operator {
        "add" => AtomicOperator::Add,
        "sub" => AtomicOperator::Subtract,
        "and" => AtomicOperator::And,
        "or" => AtomicOperator::Or,
        "xor" => AtomicOperator::Xor,
        "nand" => AtomicOperator::Nand,
        _ => return None,
    };
    Some(AtomicOperation::Update(operator, yields))
}
