//! Where the C library's best-known names are declared, for a program that forgot the header.

const HEADERS: [(&str, &str); 12] = [
    (
        "stdio.h",
        "printf fprintf sprintf snprintf scanf fscanf sscanf puts putchar getchar fputs fputc putc \
         fgets fgetc getc fopen fclose fread fwrite fflush perror FILE EOF stdin stdout stderr",
    ),
    (
        "stdlib.h",
        "malloc calloc realloc free exit abort atoi atol strtol strtoul abs labs rand srand qsort \
         bsearch getenv EXIT_SUCCESS EXIT_FAILURE RAND_MAX",
    ),
    (
        "string.h",
        "strlen strcmp strncmp strcpy strncpy strcat strncat strchr strrchr strstr strdup strtok \
         memcpy memmove memset memcmp memchr",
    ),
    ("ctype.h", "isalpha isdigit isalnum isspace isupper islower isprint ispunct toupper tolower"),
    (
        "stdint.h",
        "int8_t int16_t int32_t int64_t uint8_t uint16_t uint32_t uint64_t intptr_t uintptr_t \
         SIZE_MAX INT32_MAX INT64_MAX UINT32_MAX UINT64_MAX",
    ),
    ("stddef.h", "NULL size_t ptrdiff_t offsetof"),
    ("stdbool.h", "bool true false"),
    ("limits.h", "CHAR_BIT INT_MIN INT_MAX UINT_MAX LONG_MIN LONG_MAX ULONG_MAX"),
    ("assert.h", "assert static_assert"),
    ("math.h", "ceil cos exp fabs floor fmod log log10 log2 pow round sin sqrt tan INFINITY NAN"),
    ("errno.h", "errno"),
    ("time.h", "time clock time_t clock_t CLOCKS_PER_SEC"),
];

/// gcc's types that minicc lacks, by what to use instead.
const MISSING_TYPES: [(&str, &str); 3] = [
    ("`long double`", "__float128 _Float128 __float80 _Decimal32 _Decimal64 _Decimal128"),
    ("`float`", "_Float16 __bf16"),
    ("a bit-field or `__int128`", "_BitInt"),
];

/// A line of advice, if a standard header declares `name`.
pub fn header_help(name: &str) -> Option<String> {
    heading_of(&HEADERS, name).map(|header| format!("`#include <{header}>` declares it"))
}

pub fn is_well_known(name: &str) -> bool {
    heading_of(&HEADERS, name).is_some()
}

/// What to use instead, if `name` is one of gcc's types that minicc lacks.
pub fn substitute_type(name: &str) -> Option<&'static str> {
    heading_of(&MISSING_TYPES, name)
}

fn heading_of(table: &[(&'static str, &str)], name: &str) -> Option<&'static str> {
    let row = table.iter().find(|(_, names)| names.split(' ').any(|known| known == name));
    row.map(|&(heading, _)| heading)
}
