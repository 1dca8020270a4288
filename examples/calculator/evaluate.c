/* A recursive-descent evaluator. Its arithmetic wraps, so it is compiled with -fwrapv. */

#include "evaluate.h"

#include <ctype.h>
#include <stddef.h>

struct parser {
    const char *next;
    const char *error;
};

static int64_t sum(struct parser *parser);

static int64_t fail(struct parser *parser, const char *error) {
    if (!parser->error) parser->error = error;
    return 0;
}

static char peek(struct parser *parser) {
    while (isspace((unsigned char)*parser->next)) parser->next++;
    return *parser->next;
}

static int accept(struct parser *parser, char symbol) {
    if (peek(parser) != symbol) return 0;
    parser->next++;
    return 1;
}

static int64_t factor(struct parser *parser) {
    if (accept(parser, '-')) return -factor(parser);
    if (accept(parser, '(')) {
        int64_t inside = sum(parser);
        return accept(parser, ')') ? inside : fail(parser, "expected )");
    }
    if (!isdigit((unsigned char)peek(parser))) return fail(parser, "expected a number");
    int64_t value = 0;
    while (isdigit((unsigned char)*parser->next)) value = 10 * value + (*parser->next++ - '0');
    return value;
}

static int64_t quotient(struct parser *parser, int64_t dividend, int64_t divisor) {
    if (divisor == 0) return fail(parser, "division by zero");
    return divisor == -1 ? -dividend : dividend / divisor;
}

static int64_t product(struct parser *parser) {
    int64_t value = factor(parser);
    for (;;) {
        if (accept(parser, '*')) {
            value *= factor(parser);
        } else if (accept(parser, '/')) {
            value = quotient(parser, value, factor(parser));
        } else if (accept(parser, '%')) {
            int64_t divisor = factor(parser);
            value -= quotient(parser, value, divisor) * divisor;
        } else {
            return value;
        }
    }
}

static int64_t sum(struct parser *parser) {
    int64_t value = product(parser);
    for (;;) {
        if (accept(parser, '+')) value += product(parser);
        else if (accept(parser, '-')) value -= product(parser);
        else return value;
    }
}

void evaluate(const char *text, struct result *result) {
    struct parser parser = {.next = text, .error = NULL};
    result->value = sum(&parser);
    if (peek(&parser) != '\0') fail(&parser, "expected an operator");
    result->error = parser.error;
}
