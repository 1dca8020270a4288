// static, extern and inline, enums and typedefs, constant expressions and __func__.
#include <stdio.h>

enum level { LOW = -2, MIDDLE, HIGH = MIDDLE + 10, TOP, };
typedef unsigned char row[TOP - 7];
_Static_assert(sizeof(row) == 3 && _Alignof(long) == 8, "sizes");

extern int later;
static long folded = (1 << 4) * -3 / 2 + (LOW < 0 ? 'a' : 1 / 0) + (char)300 + sizeof(row[2]);

static int next_id(void) { static int id = 10; return id++; }
static int next_code(void) { static int id; { static int id = 50; id++; } return --id; }
static inline const char *name(void) { return __func__; }
inline int twice(int n) { return 2 * n; }
extern int twice(int n);

int main(void)
{
    next_id();
    next_code();
    printf("%d %d %s %s %d\n", next_id(), next_code(), name(), __func__, twice(later));
    register int later = 1;
    {
        extern int later;
        later++;
        printf("%d ", later);
    }
    enum level level = HIGH;
    level++;
    printf("%d %d %d %ld\n", later, level == TOP, MIDDLE, folded);
    return 0;
}

int later = 21;
