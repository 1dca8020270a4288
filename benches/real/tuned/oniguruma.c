#include "oniguruma.h"
#include "sample.h"

enum { SIZE = 1 << 20 };

static void search(const char *source, const UChar *text) {
    const UChar *pattern = (const UChar *)source, *end = text + SIZE;
    regex_t *regex;
    OnigErrorInfo error;
    REQUIRE(onig_new(&regex, pattern, pattern + strlen(source), ONIG_OPTION_NONE, ONIG_ENCODING_UTF8,
                     ONIG_SYNTAX_RUBY, &error) == ONIG_NORMAL);
    OnigRegion *region = onig_region_new();
    size_t matches = 0, sum = 0;
    for (int at = 0; onig_search(regex, text, end, text + at, end, region, ONIG_OPTION_NONE) >= 0; matches++) {
        at = region->end[0];
        sum = sum * 31 + (size_t)at;
    }
    printf("%s: %zu matches, %zx\n", source, matches, sum);
    onig_region_free(region, 1);
    onig_free(regex);
}

int main(void) {
    static const char *patterns[] = {
        "[a-z]+(?:tion|ee|sh)\\b", "(?i)EAT|TOE|[N-S]{3}", "(?<word>\\b\\w+) \\k<word>\\b", "^.*?\\d{3,}\\.$",
        "(?<![aeiou])[aeiou]{2}(?![aeiou])", "\\b(?>\\p{Alpha}+) (?:\\w{2,4} ){2}", "(t\\w*|a\\w*) +(e\\w*|o\\w*)"};
    OnigEncoding encodings[] = {ONIG_ENCODING_UTF8};
    REQUIRE(onig_initialize(encodings, 1) == ONIG_NORMAL);
    UChar *text = sample_text(SIZE);
    for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++) search(patterns[i], text);
    return onig_end();
}
