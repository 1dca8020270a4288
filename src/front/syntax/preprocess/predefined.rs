//! The macros that exist before the first line is read.
//!
//! All have reserved names, so that a mini-C program may call a variable `linux` or `unix`.

use std::os::unix::ffi::OsStrExt;

use super::context::{Context, Result};
use super::macros::{Dynamic, Macro};
use super::options::{MacroOption, Options};
use crate::base::source::{Diagnostic, Span};
use crate::front::syntax::lexeme::Kind;
use crate::front::syntax::literal::quote;

const COMMON: &str = "\
#define __minicc__ 1
#define __STDC__ 1
#define __STDC_VERSION__ 201112L
#define __STDC_HOSTED__ 1
#define __STDC_NO_ATOMICS__ 1
#define __STDC_NO_COMPLEX__ 1
#define __STDC_NO_THREADS__ 1
#define __STDC_NO_VLA__ 1
#define __x86_64__ 1
#define __linux__ 1
#define __unix__ 1
#define __ELF__ 1
#define __CHAR_BIT__ 8
#define __SIZEOF_SHORT__ 2
#define __SIZEOF_LONG__ 8
#define __SIZEOF_LONG_LONG__ 8
#define __SIZEOF_POINTER__ 8
#define __SIZE_TYPE__ unsigned long
#define __PTRDIFF_TYPE__ long
#define __LONG_MAX__ 9223372036854775807L
#define __ORDER_LITTLE_ENDIAN__ 1234
#define __ORDER_BIG_ENDIAN__ 4321
#define __BYTE_ORDER__ __ORDER_LITTLE_ENDIAN__
#define __FUNCTION__ __func__
#define __PRETTY_FUNCTION__ __func__
#define __has_attribute(name) 0
#define __has_builtin(name) 0
";

const NARROW_INT: &str = "\
#define __LP64__ 1
#define __SIZEOF_INT__ 4
#define __INT_MAX__ 2147483647
";

const WIDE_INT: &str = "\
#define __ILP64__ 1
#define __SIZEOF_INT__ 8
#define __INT_MAX__ 9223372036854775807
";

/// Defines the macros that no directive could.
pub fn install(context: &mut Context) {
    for (spelling, meaning) in [
        ("__FILE__", Macro::Dynamic(Dynamic::File)),
        ("__LINE__", Macro::Dynamic(Dynamic::Line)),
        ("__COUNTER__", Macro::Dynamic(Dynamic::Counter)),
        ("__DATE__", Macro::Dynamic(Dynamic::Date)),
        ("__TIME__", Macro::Dynamic(Dynamic::Time)),
        ("_Pragma", Macro::Operator),
        ("__has_include", Macro::Operator),
    ] {
        let name = context.lexicon.names.intern(spelling);
        context.macros.set(name, Some(meaning));
    }
}

/// The directives that define the others.
pub fn directives(options: &Options) -> Vec<u8> {
    let strict = if options.language.is_iso { "#define __STRICT_ANSI__ 1\n" } else { "" };
    [COMMON, strict, if options.language.dialect.has_wide_int() { WIDE_INT } else { NARROW_INT }]
        .concat()
        .into()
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
    let text = match dynamic {
        Dynamic::File => {
            let path = context.options.file_prefixes.apply(context.sources.path(location.file));
            quote(path.as_os_str().as_bytes())
        }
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
