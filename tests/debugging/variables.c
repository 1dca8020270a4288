// Each `//> COMMAND: TEXT` stops gdb at its line, at -O0, and expects the command to print the text.
// A `…` stands for anything.
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>

typedef struct node Node;
struct node { int value; Node *next; };
typedef struct { double x, y; } Point;
typedef int (*Comparison)(const void *, const void *);
enum colour { RED, GREEN = 5, BLUE = -1 };
enum { LIMIT = 12 };
struct flags { unsigned low : 3; int : 2; int high : 9; union { char letter; short half; }; };
struct large { long words[5]; };
struct opaque;

int counter = 3;
static const char *const names[] = {"zero", "one"};
static Point corners[2] = {{1, 2}, {3.5, 4}};
_Thread_local int per_thread = 8;
volatile int sink;

static int length(const Node *list, size_t so_far) {
    if (!list)
        return so_far; //> bt: #0  length (list=0x0, so_far=2)…#1 … length (list=0x…, so_far=1)…#2 … length (list=0x…, so_far=0)…#3 … in lists ()
    return sink = length(list->next, so_far + 1);
}

static void lists(void) {
    Node last = {2, NULL}, first = {1, &last}, *p = &first;
    sink = 0; //> print *p: {value = 1, next = 0x
    sink = 1; //> print *p->next: {value = 2, next = 0x0}
    sink = 2; //> print p: (Node *) 0x
    sink = 3; //> ptype p: type = struct node {…int value;…Node *next;…} *
    sink = length(p, 0);
}

static void scopes(int x) {
    static int calls = 41;
    int outer = x + calls++;
    sink = 0; //> info locals: calls = 42…outer = 48
    for (int i = 2; i < 3; i++) {
        int x = 10 * i;
        sink = x; //> info locals: x = 20…i = 2…calls = 42…outer = 48
    }
    sink = x; //> print x: = 7
    sink = 1; //> print i: No symbol "i" in current context
    sink = ({ int counter = 99;
        sink = 2; //> print counter: = 99
        counter; });
    sink = 3; //> print counter: = 3
    sink = 4; //> print outer = 1000: = 1000
    sink = outer;
    sink++; //> print sink: = 1000
}

static void types(void) {
    _Bool truth = 1;
    char letter = 'a';
    unsigned short half = 65535;
    float single = 0.5f;
    long double extended = 1.25L;
    __int128 wide = (__int128)1 << 64;
    double _Complex z = __builtin_complex(1.0, 2.0);
    float __attribute__((vector_size(16))) lanes = {1, 2, 3, 4};
    enum colour colour = BLUE;
    struct flags flags = {5, -3, {.half = 'b'}};
    int grid[2][3] = {{1, 2, 3}, {4, 5, 6}};
    _Alignas(256) char text[] = "hello";
    Comparison compare = NULL;
    struct opaque *const handle = NULL;
    sink = 0; //> info locals: truth = true…letter = 97 'a'…half = 65535…single = 0.5…extended = 1.25…wide = 18446744073709551616…z = 1 + 2i…lanes = {1, 2, 3, 4}…colour = BLUE…flags = {low = 5, high = -3, {letter = 98 'b', half = 98}}…grid = {{1, 2, 3}, {4, 5, 6}}…text = "hello"
    sink = 1; //> whatis compare: type = Comparison
    sink = 2; //> ptype compare: type = int (*)(const void *, const void *)
    sink = 3; //> whatis handle: type = struct opaque * const
    sink = 4; //> print LIMIT + GREEN: = 17
}

static void variable_arrays(int n, int row[n][n]) {
    int squares[n];
    for (int i = 0; i < n; i++)
        squares[i] = (i + 1) * (i + 1);
    sink = 0; //> print squares: = {1, 4}
    sink = 1; //> print *row: = {1, 2}
}

static long passed(Point point, struct large large, char c, int d, int e, int f, int g, int h, float i, int j) {
    return c; //> info args: point = {x = 3.5, y = 4}…large = {words = {1, 2, 3, 4, 5}}…c = 120 'x'…h = 8…i = 2.5…j = 10
}

static int old_style(c, f) char c; float f; {
    return c + f; //> info args: c = 65 'A'…f = 1.5
}

Point middle(Point a, Point b) { return (Point){(a.x + b.x) / 2, (a.y + b.y) / 2}; }
float halve(float x) { return x / 2; }
int sum(int count, ...) {
    va_list list;
    va_start(list, count);
    int total = 0;
    while (count--)
        total += va_arg(list, int);
    return total;
}

int main(int argc, char **argv) {
    sink = 0; //> print argc: = 1
    sink = 1; //> print names: = {0x… "zero", 0x… "one"}
    sink = 2; //> print corners[1].x: = 3.5
    sink = 3; //> print per_thread: = 8
    sink = 4; //> whatis stdout: type = FILE *
    fflush(stdout);
    lists();
    scopes(7);
    types();
    variable_arrays(2, (int[2][2]){{1, 2}, {3, 4}});
    passed(corners[1], (struct large){{1, 2, 3, 4, 5}}, 'x', 4, 5, 6, 7, 8, 2.5f, 10);
    old_style('A', 1.5);
    sink = 5; //> print middle(corners[0], corners[1]): = {x = 2.25, y = 3}
    sink = 6; //> print halve(3): = 1.5
    sink = 7; //> print sum(3, 10, 20, 30): = 60
    return 0;
}
