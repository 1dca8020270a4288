//! What each attribute means to minicc: it is obeyed, a hint that can be skipped, or refused.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// The attributes that reach the syntax tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AttributeName {
    Alias,
    Aligned,
    AlwaysInline,
    Cleanup,
    Cold,
    Common,
    Constructor,
    Destructor,
    /// A hint whose arguments are read before the grammar sees it.
    Format(Format),
    GnuInline,
    MayAlias,
    Mode,
    NoCommon,
    NoInline,
    NoReturn,
    NoStackProtector,
    Packed,
    ReturnsTwice,
    Section,
    StackProtect,
    TransparentUnion,
    Unused,
    Used,

    VectorSize,
    Visibility,
    Weak,
    WeakRef,
}

/// Where a function like `printf` or `scanf` has its format. Arguments are counted from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    pub family: FormatFamily,
    pub position: u8,
    /// The first argument that the format describes, unless they come in a `va_list`.
    pub first_argument: Option<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FormatFamily {
    Printf,
    Scanf,
}

#[derive(Clone, Copy)]
pub enum Meaning {
    Obeyed(AttributeName),
    /// It only informs warnings or optimizations, so the program means the same without it.
    Hint,
    /// With what to do instead.
    Refused(&'static str),
}

const OBEYED: [(&str, AttributeName); 29] = [
    ("alias", AttributeName::Alias),
    ("aligned", AttributeName::Aligned),
    ("always_inline", AttributeName::AlwaysInline),
    ("cleanup", AttributeName::Cleanup),
    ("cold", AttributeName::Cold),
    ("common", AttributeName::Common),
    ("constructor", AttributeName::Constructor),
    ("destructor", AttributeName::Destructor),
    ("gnu_inline", AttributeName::GnuInline),
    ("may_alias", AttributeName::MayAlias),
    ("mode", AttributeName::Mode),
    ("nocommon", AttributeName::NoCommon),
    ("noinline", AttributeName::NoInline),
    ("noipa", AttributeName::NoInline),
    ("noreturn", AttributeName::NoReturn),
    ("_Noreturn", AttributeName::NoReturn),
    ("no_stack_protector", AttributeName::NoStackProtector),
    ("packed", AttributeName::Packed),
    ("returns_twice", AttributeName::ReturnsTwice),
    ("section", AttributeName::Section),
    ("stack_protect", AttributeName::StackProtect),
    ("transparent_union", AttributeName::TransparentUnion),
    ("unused", AttributeName::Unused),
    ("maybe_unused", AttributeName::Unused),
    ("used", AttributeName::Used),
    ("vector_size", AttributeName::VectorSize),
    ("visibility", AttributeName::Visibility),
    ("weak", AttributeName::Weak),
    ("weakref", AttributeName::WeakRef),
];

const HINTS: &str = "access alloc_align alloc_size artificial assume assume_aligned cdecl const \
    counted_by deprecated designated_init error externally_visible fallthrough flatten format \
    format_arg gcc_struct hot leaf malloc no_icf no_instrument_function \
    no_profile_instrument_function no_reorder no_sanitize no_sanitize_address no_sanitize_thread \
    no_sanitize_undefined no_split_stack noclone nodiscard nonnull nonstring \
    noplt nothrow optimize pure regparm reproducible returns_nonnull sentinel simd stdcall \
    sysv_abi target target_clones tls_model unavailable unsequenced warn_unused_result warning";

const IN_ASSEMBLY: &str = "write this function in an assembly file";
const WITH_GCC: &str = "compile this file with gcc or clang; its object links with minicc's";

const REFUSED: [(&str, &str); 13] = [
    ("copy", "repeat the other declaration's attributes"),
    ("ext_vector_type", "use `vector_size`"),
    ("force_align_arg_pointer", WITH_GCC),
    ("ifunc", "call through a function pointer that a constructor sets"),
    ("interrupt", IN_ASSEMBLY),
    ("ms_abi", WITH_GCC),
    ("ms_struct", WITH_GCC),
    ("musttail", "write a loop, or leave it out and compile with -O2, which makes tail calls"),
    ("naked", IN_ASSEMBLY),
    ("no_caller_saved_registers", IN_ASSEMBLY),
    ("retain", "use `used`, and KEEP in the linker script"),
    ("scalar_storage_order", "swap the bytes with `__builtin_bswap32` and its kin"),
    ("symver", "write `__asm__(\".symver ...\")` outside functions"),
];

/// `packed` for `__packed__`, which is how a header keeps clear of its user's macros.
pub fn plain_name(spelling: &str) -> &str {
    spelling.strip_prefix("__").and_then(|rest| rest.strip_suffix("__")).unwrap_or(spelling)
}

pub fn meaning(spelling: &str) -> Option<Meaning> {
    static MEANINGS: LazyLock<FxHashMap<&str, Meaning>> = LazyLock::new(|| {
        let obeyed = OBEYED.map(|(name, attribute)| (name, Meaning::Obeyed(attribute)));
        let hints = HINTS.split(' ').map(|name| (name, Meaning::Hint));
        let refused = REFUSED.map(|(name, help)| (name, Meaning::Refused(help)));
        hints.chain(obeyed).chain(refused).collect()
    });
    MEANINGS.get(plain_name(spelling)).copied()
}

/// The answer of `__has_attribute`.
pub fn is_known(spelling: &str) -> bool {
    !matches!(meaning(spelling), None | Some(Meaning::Refused(_)))
}

/// The answer of `__has_c_attribute`: the date of the standard that has it.
pub fn standard_version(spelling: &str) -> Option<u32> {
    match plain_name(spelling) {
        "deprecated" | "fallthrough" | "maybe_unused" | "nodiscard" | "noreturn" | "_Noreturn"
        | "reproducible" | "unsequenced" => Some(202_311),
        _ => None,
    }
}

impl AttributeName {
    pub fn spelling(self) -> &'static str {
        match self {
            AttributeName::Format(_) => "format",
            _ => OBEYED.iter().find(|row| row.1 == self).expect("the table has every name").0,
        }
    }
}
