//! What the checker knows about the C library, by name.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use crate::base::source::Dialect;
use crate::front::attributes::FormatFamily;

/// The functions that need no declaration.
pub fn predeclared_names(dialect: Dialect) -> &'static [&'static str] {
    match dialect {
        Dialect::MiniC => &["putchar", "malloc", "sbrk"],
        Dialect::Extended => &["putchar", "malloc", "sbrk", "getchar"],
        Dialect::C11 => &[],
    }
}

/// Whether the library's function returns the platform's 32-bit `int`. This matters only where no
/// header has said so. The build adds the names in its machine's headers to those here.
pub fn returns_int(name: &str) -> bool {
    const FOUND: &str = include_str!(concat!(env!("OUT_DIR"), "/int_functions.txt"));
    const NAMES: &str = "\
        abs access asprintf at_quick_exit atexit atoi bcmp chdir chmod clock_gettime close creat \
        dprintf dup dup2 fclose feof ferror fflush ffs fgetc fgetpos fileno fork fprintf fputc \
        fputs fscanf fseek fsetpos fstat ftruncate getc getc_unlocked getchar getchar_unlocked \
        getopt getpid gettimeofday isalnum isalpha isascii isatty isblank iscntrl isdigit isgraph \
        islower isprint ispunct isspace isupper isxdigit kill memcmp mkdir mkstemp munmap \
        nanosleep open pclose pipe posix_memalign printf putc putc_unlocked putchar \
        putchar_unlocked putenv puts raise rand rand_r remove rename rmdir scanf setenv setvbuf \
        snprintf sprintf sscanf stat strcasecmp strcmp strcoll strncasecmp strncmp system \
        timespec_get toascii tolower toupper ungetc unlink unsetenv usleep vfprintf vprintf \
        vsnprintf vsprintf wait waitpid";
    static SET: LazyLock<FxHashSet<&str>> =
        LazyLock::new(|| NAMES.split(' ').chain(FOUND.split(' ')).collect());
    SET.contains(name)
}

/// Each function on `int` with the one on `long` that can do its work.
pub const LONG_TWINS: [(&str, &str); 2] = [("abs", "labs"), ("atoi", "atol")];

pub fn never_returns(name: &str) -> bool {
    matches!(
        name,
        "exit" | "_exit" | "_Exit" | "quick_exit" | "abort" | "__assert_fail" | "longjmp"
    )
}

/// These return twice however they are declared, as they do for gcc.
pub fn returns_twice(name: &str) -> bool {
    matches!(
        name.trim_start_matches('_'),
        "setjmp" | "sigsetjmp" | "savectx" | "vfork" | "getcontext"
    )
}

/// The family of a function that takes a format, and the format's index among its arguments.
pub fn format(name: &str) -> Option<(FormatFamily, usize)> {
    use FormatFamily::{Printf, Scanf};
    match name {
        "printf" => Some((Printf, 0)),
        "fprintf" | "sprintf" | "dprintf" | "asprintf" => Some((Printf, 1)),
        "snprintf" => Some((Printf, 2)),
        "scanf" => Some((Scanf, 0)),
        "fscanf" | "sscanf" => Some((Scanf, 1)),
        _ => None,
    }
}
