/* C23's true, false and nullptr, and constexpr objects in constant expressions. */
// needs clang: gcc 12 lacks these keywords
#include <stdio.h>

constexpr int rows = 3;
constexpr double half = 0.5;
static int table[rows * 2];
static double quarter = half / 2;
#define KIND(e) _Generic((e), bool: 'b', int: 'i', void *: 'p', typeof(nullptr): 'n')

int main(void) {
    constexpr unsigned limit = rows + 1;
    static_assert(limit == 4 && true && !false);
    typeof(nullptr) none = nullptr;
    int *p = none;
    bool set = none;
    printf("%c%c%c%c %zu\n", KIND(true), KIND(+false), KIND(nullptr), KIND((void *)nullptr), sizeof true);
    printf("%d %d %d %d\n", p == nullptr, table != nullptr, set, (set ? nullptr : table) == table);
    switch (sizeof table / sizeof *table) { case rows * 2: printf("%g %u\n", quarter, limit); }
    return 0;
}
