//! The macros that exist before the first line is read.
//!
//! Unless gcc's conventions hold, all have reserved names, so that a program may call a variable
//! `linux` or `unix`.

use std::fmt::{Display, Write};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use super::context::{Context, Result};
use super::macros::{Dynamic, Macro, Query};
use super::options::{MacroOption, Options};
use crate::base::source::{Diagnostic, Span};
use crate::front::syntax::lexeme::Kind;
use crate::front::syntax::literal::quote;
use crate::front::{Language, Standard};

/// Those that no flag changes.
const FIXED: &str = include_str!("../../../../runtime/predefined.h");

/// The version of gcc that minicc passes for. It is 4.2, as in clang, since much code expects
/// AVX intrinsics of a later one. But CMake knows no flag for C11 before 4.7.
pub fn gcc_version(follows_gcc: bool) -> [u8; 3] {
    if follows_gcc { [4, 7, 0] } else { [4, 2, 1] }
}

/// The library's integer types: how each is spelt, and the stems of the macros that describe it.
const INTEGER_TYPES: [(&str, u32, &str); 8] = [
    ("signed char", 8, "INT8 INT_LEAST8 INT_FAST8"),
    ("unsigned char", 8, "UINT8 UINT_LEAST8 UINT_FAST8"),
    ("short", 16, "INT16 INT_LEAST16"),
    ("unsigned short", 16, "UINT16 UINT_LEAST16 CHAR16"),
    ("int", 32, "INT32 INT_LEAST32 WCHAR SIG_ATOMIC"),
    ("unsigned int", 32, "UINT32 UINT_LEAST32 CHAR32 WINT"),
    ("long", 64, "INT64 INT_LEAST64 INT_FAST16 INT_FAST32 INT_FAST64 INTMAX INTPTR PTRDIFF"),
    (
        "unsigned long",
        64,
        "UINT64 UINT_LEAST64 UINT_FAST16 UINT_FAST32 UINT_FAST64 UINTMAX UINTPTR SIZE",
    ),
];

/// Defines the macros that no directive could.
pub fn install(context: &mut Context) {
    for (spelling, meaning) in [
        ("__FILE__", Macro::Dynamic(Dynamic::File)),
        ("__FILE_NAME__", Macro::Dynamic(Dynamic::FileName)),
        ("__BASE_FILE__", Macro::Dynamic(Dynamic::BaseFile)),
        ("__INCLUDE_LEVEL__", Macro::Dynamic(Dynamic::IncludeLevel)),
        ("__LINE__", Macro::Dynamic(Dynamic::Line)),
        ("__COUNTER__", Macro::Dynamic(Dynamic::Counter)),
        ("__DATE__", Macro::Dynamic(Dynamic::Date)),
        ("__TIME__", Macro::Dynamic(Dynamic::Time)),
        ("__has_builtin", Macro::Query(Query::Builtin)),
        ("__has_attribute", Macro::Query(Query::Attribute)),
        ("__has_c_attribute", Macro::Query(Query::StandardAttribute)),
        ("_Pragma", Macro::Operator),
        ("__has_include", Macro::Operator),
        ("__has_include_next", Macro::Operator),
        ("__has_embed", Macro::Operator),
    ] {
        let name = context.lexicon.names.intern(spelling);
        context.macros.set(name, Some(meaning));
    }
}

/// The directives that define the others.
pub fn directives(options: &Options) -> Vec<u8> {
    let language = &options.language;
    let mut text = FIXED.to_owned();
    let mut define = |name: &str, body: &dyn Display| _ = writeln!(text, "#define {name} {body}");
    describe_compiler(language, &mut define);
    describe_language(language, &mut define);
    describe_integers(language, &mut define);
    options.flag_macros.iter().for_each(|(name, value)| define(name, value));
    if language.follows_gcc && !language.is_freestanding {
        text += "#if __has_include(<stdc-predef.h>)\n#include <stdc-predef.h>\n#endif\n";
    }
    text.into()
}

/// Takes a macro's name and its body.
trait Define: FnMut(&str, &dyn Display) {}
impl<F: FnMut(&str, &dyn Display)> Define for F {}

fn describe_compiler(language: &Language, define: &mut impl Define) {
    let [major, minor, patch] = gcc_version(language.follows_gcc);
    define("__GNUC__", &major);
    define("__GNUC_MINOR__", &minor);
    define("__GNUC_PATCHLEVEL__", &patch);
    let own = env!("CARGO_PKG_VERSION");
    define("__VERSION__", &format_args!("\"{major}.{minor}.{patch} compatible minicc {own}\""));
}

fn describe_language(language: &Language, define: &mut impl Define) {
    let version = match language.standard {
        Standard::C89 => None,
        Standard::C99 => Some("199901L"),
        Standard::C11 => Some("201112L"),
        Standard::C17 => Some("201710L"),
        Standard::C23 => Some("202311L"),
    };
    version.inspect(|version| define("__STDC_VERSION__", version));
    define("__STDC_HOSTED__", &u8::from(!language.is_freestanding));
    let is_wide = language.dialect.has_wide_int();
    let takes_plain_names = language.follows_gcc && !language.is_iso;
    let switches = [
        ("__STRICT_ANSI__", language.is_iso),
        ("__GNUC_GNU_INLINE__", language.has_gnu89_inline),
        ("__GNUC_STDC_INLINE__", !language.has_gnu89_inline),
        ("__CHAR_UNSIGNED__", language.has_unsigned_char),
        ("__ILP64__", is_wide),
        ("__LP64__", !is_wide),
        ("_LP64", !is_wide),
        ("linux", takes_plain_names),
        ("unix", takes_plain_names),
    ];
    switches.iter().filter(|(_, holds)| *holds).for_each(|(name, _)| define(name, &1));
}

fn describe_integers(language: &Language, define: &mut impl Define) {
    let int_width = if language.dialect.has_wide_int() { 64 } else { 32 };
    define("__SIZEOF_INT__", &(int_width / 8));
    define("__INT_WIDTH__", &int_width);
    define("__INT_MAX__", &(u64::MAX >> (65 - int_width)));
    for (spelling, width, stems) in INTEGER_TYPES {
        let is_unsigned = spelling.starts_with("unsigned");
        let greatest = u64::MAX >> (64 - width + u32::from(!is_unsigned));
        // A constant has the type that its own type is promoted to.
        let suffix = match (width, is_unsigned) {
            (64, true) => "UL",
            (64, false) => "L",
            (_, true) if width == int_width => "U",
            _ => "",
        };
        for stem in stems.split(' ') {
            define(&format!("__{stem}_TYPE__"), &spelling);
            if !stem.starts_with("CHAR") {
                define(&format!("__{stem}_MAX__"), &format_args!("{greatest}{suffix}"));
            }
            if !stem.starts_with(['C', 'U']) {
                define(&format!("__{stem}_WIDTH__"), &width);
            }
            if stems.starts_with(stem) || stem.ends_with("MAX") {
                let paste = if suffix.is_empty() { "" } else { " ## " };
                define(&format!("__{stem}_C(c)"), &format_args!("c{paste}{suffix}"));
            }
        }
    }
}

/// One directive for each `-D`, `-U` and `-include`, in the order that they take effect.
pub fn command_line(options: &Options) -> impl DoubleEndedIterator<Item = Vec<u8>> {
    let macros = options.macros.iter().map(|option| match option {
        MacroOption::Define(text) => {
            let (head, body) = text.split_once('=').unwrap_or((text, "1"));
            format!("#define {head} {body}").into_bytes()
        }
        MacroOption::Undefine(name) => format!("#undef {name}").into_bytes(),
    });
    let includes = options.forced_includes.iter();
    let includes =
        includes.map(|path| [b"#include \"", path.as_os_str().as_bytes(), b"\""].concat());
    macros.chain(includes).map(|mut line| {
        line.truncate(memchr::memchr2(b'\n', b'\r', &line).unwrap_or(line.len()));
        line.push(b'\n');
        line
    })
}

pub fn dynamic_value(context: &mut Context, dynamic: Dynamic, usage: Span) -> Result<Kind> {
    let Some(location) = context.sources.locate(usage.start) else { return Ok(Kind::Error) };
    let (sources, prefixes) = (&context.sources, &context.options.file_prefixes);
    let file = sources.path(location.file);
    let quoted = |path: &Path| quote(path.as_os_str().as_bytes());
    let text = match dynamic {
        Dynamic::File => quoted(&prefixes.apply(file)),
        Dynamic::FileName => quoted(file.file_name().map_or(file, Path::new)),
        Dynamic::BaseFile => {
            let main = sources.locate(sources.start_of_main()).unwrap_or(location);
            quoted(&prefixes.apply(sources.path(main.file)))
        }
        Dynamic::IncludeLevel => sources.include_chain(usage.start).count().to_string().into(),
        Dynamic::Line => location.line.to_string().into(),
        Dynamic::Counter => {
            context.counter += 1;
            (context.counter - 1).to_string().into()
        }
        Dynamic::Date => quote(date(build_time(usage)?).as_bytes()),
        Dynamic::Time => quote(time(build_time(usage)?).as_bytes()),
    };
    context.spend(text.len())?;
    let spelling = context.lexicon.add(&text);
    Ok(if text[0] == b'"' { Kind::String(spelling) } else { Kind::Number(spelling) })
}

const DAY: u64 = 24 * 60 * 60;
/// The last second of the year 9999.
const LATEST: u64 = 253_402_300_799;

/// Seconds since 1970. The clock is never read: the same input gives the same output.
fn build_time(usage: Span) -> Result<u64> {
    let Some(text) = std::env::var_os("SOURCE_DATE_EPOCH") else { return Ok(0) };
    let seconds = text.to_str().and_then(|text| text.parse().ok());
    seconds.filter(|&seconds| seconds <= LATEST).ok_or_else(|| {
        Diagnostic::error(usage, format!("SOURCE_DATE_EPOCH must be a number from 0 to {LATEST}"))
    })
}

/// Counts in years that start in March, which puts the leap day last.
fn date(seconds: u64) -> String {
    const MONTHS: [&str; 12] =
        ["Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec", "Jan", "Feb"];
    const DAYS_BEFORE_1970: u64 = 719_468;
    let days = seconds / DAY + DAYS_BEFORE_1970;
    let year_start = |year: u64| 365 * year + year / 4 - year / 100 + year / 400;
    let estimate = days * 400 / year_start(400) + 1;
    let year = (0..=estimate).rfind(|&year| year_start(year) <= days).unwrap_or(0);
    let day_of_year = days - year_start(year);
    // From March on, every five months have 153 days.
    let month = (5 * day_of_year + 2) / 153;
    let day = day_of_year - (153 * month + 2) / 5 + 1;
    format!("{} {day:2} {}", MONTHS[month as usize], year + u64::from(month >= 10))
}

fn time(seconds: u64) -> String {
    format!("{:02}:{:02}:{:02}", seconds % DAY / 3600, seconds / 60 % 60, seconds % 60)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_and_times_are_in_the_standard_form() {
        let stamp = |seconds| format!("{} {}", date(seconds), time(seconds));
        assert_eq!(stamp(0), "Jan  1 1970 00:00:00");
        assert_eq!(stamp(951_868_799), "Feb 29 2000 23:59:59");
        assert_eq!(stamp(951_868_800), "Mar  1 2000 00:00:00");
        assert_eq!(stamp(1_700_000_000), "Nov 14 2023 22:13:20");
        assert_eq!(stamp(LATEST), "Dec 31 9999 23:59:59");
    }
}
