#pragma once

#include <stdint.h>

struct result {
    int64_t value;
    const char *error; /* null if all is well */
};

/* Evaluates an expression made of numbers, + - * / % and parentheses. */
void evaluate(const char *text, struct result *result);
