// needs clang: the gcc of many systems is older than C23
#include <stdio.h>

enum level : unsigned char;
enum level : unsigned char { LOW, HIGH [[deprecated]] = 255, MIDDLE = 100 };
enum : long { BIG = 1'000'000'000'000 };
struct [[gnu::packed]] entry { bool flag; enum level level; enum level : 3; int value; };

constexpr int length = 2 + 1;
static auto ratio = 0.5f;
thread_local int own;
alignas(32) char aligned[length];
static_assert(sizeof aligned == 3 && sizeof(struct entry) == 7);

[[nodiscard]] static int second(int, int used) { return used; }
[[noreturn]] void stop(void);

int main() {
    constexpr double half = 1 / 2.0;
    const auto pointer = &own;
    typeof_unqual(length) copy = length;
    typeof(int[length]) array = {};
    [[maybe_unused]] bool unused = true;
    switch (++copy) {
    case length + 1:
        *pointer = 4;
        [[fallthrough]];
    default:
        array[1] = second(1, 2);
    }
    printf("%zu %zu %zu %ld\n", sizeof(enum level), sizeof MIDDLE, sizeof ratio, (long)BIG);
    printf("%g %d %d %d\n", half, own, array[1], pointer != nullptr);
}
