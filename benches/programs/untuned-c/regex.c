/* Compiles regular expressions to instructions and searches generated text with a Thompson simulation and with backtracking, stressing switch dispatch, small structs and recursion. */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { TEXT = 450000, MOST = 128 };
enum opcode { LETTER, RANGE, ANY, SPLIT, JUMP, MATCH };

/* Jumps are relative, so that code can be moved. */
struct instruction {
    enum opcode opcode;
    char low, high;
    short first, second;
};

struct threads {
    int count;
    short at[MOST];
};

static struct instruction program[MOST];
static int size;
static const char *pattern;
static char text[TEXT + 1];
static long visited[MOST], generation;

static uint64_t random_state = 88172645463325252u;

static uint32_t random_below(uint32_t limit)
{
    random_state = random_state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)((random_state >> 32) * limit >> 32);
}

static void insert(int at, struct instruction *instruction)
{
    for (int i = size++; i > at; i--)
        program[i] = program[i - 1];
    program[at] = *instruction;
}

static void branch(int at, enum opcode opcode, int first, int second)
{
    insert(at, &(struct instruction){ opcode, 0, 0, (short)first, (short)second });
}

static void parse_choice(void);

static void parse_item(void)
{
    int start = size;
    char c = *pattern++;
    if (c == '(') {
        parse_choice();
        pattern++;
    } else if (c == '[') {
        insert(size, &(struct instruction){ RANGE, pattern[0], pattern[2], 0, 0 });
        pattern += 4;
    } else {
        insert(size, &(struct instruction){ c == '.' ? ANY : LETTER, c, c, 0, 0 });
    }
    if (*pattern == '+' || *pattern == '*')
        branch(size, SPLIT, start - size, 1);
    if (*pattern == '?' || *pattern == '*')
        branch(start, SPLIT, 1, size - start + 1);
    if (*pattern && strchr("+*?", *pattern))
        pattern++;
}

static void parse_choice(void)
{
    int start = size;
    while (*pattern && *pattern != '|' && *pattern != ')')
        parse_item();
    if (*pattern != '|')
        return;
    pattern++;
    branch(start, SPLIT, 1, size - start + 2);
    int middle = size;
    parse_choice();
    branch(middle, JUMP, size - middle + 1, 0);
}

static void add_thread(struct threads *threads, int at)
{
    if (visited[at] == generation)
        return;
    visited[at] = generation;
    if (program[at].opcode == SPLIT)
        add_thread(threads, at + program[at].second);
    if (program[at].opcode == SPLIT || program[at].opcode == JUMP)
        add_thread(threads, at + program[at].first);
    else
        threads->at[threads->count++] = (short)at;
}

static long count_ends(void)
{
    struct threads lists[2] = { { 0 } }, *now = lists, *next = lists + 1;
    long ends = 0;
    for (const char *c = text; *c; c++) {
        add_thread(now, 0);
        generation++;
        next->count = 0;
        for (int i = 0; i < now->count; i++) {
            const struct instruction *step = &program[now->at[i]];
            if (step->opcode == MATCH)
                ends++;
            else if (step->opcode == ANY || (*c >= step->low && *c <= step->high))
                add_thread(next, now->at[i] + 1);
        }
        struct threads *done = now;
        now = next;
        next = done;
    }
    return ends;
}

static bool matches(const struct instruction *step, const char *c)
{
    for (;;)
        switch (step->opcode) {
        case LETTER: if (*c++ != step++->low) return false; break;
        case RANGE: if (*c < step->low || *c > step->high) return false; c++, step++; break;
        case ANY: if (!*c++) return false; step++; break;
        case SPLIT: if (matches(step + step->first, c)) return true; step += step->second; break;
        case JUMP: step += step->first; break;
        case MATCH: return true;
        }
}

int main(void)
{
    static const char *const patterns[] = {
        "abba", "a[b-d]+e", "(ab|ba|cd)+ ", " [a-f]*f[a-c]? ", "a.b.c", "(a|b)*c(d|e)*f", "[a-c][a-c]+d?e? a",
        "(a+b|c+d|e+f)(a|b)?g", " (..)?(aa|bb|cc)", "g[a-g]*g", "a?b?c?d?e?f", "((a|b)(c|d))+",
    };
    for (int i = 0; i < TEXT; i++)
        text[i] = random_below(7) ? (char)('a' + random_below(3 + random_below(6))) : ' ';
    for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++) {
        pattern = patterns[i];
        size = 0;
        parse_choice();
        branch(size, MATCH, 0, 0);
        generation++;
        long starts = 0;
        for (const char *c = text; *c; c++)
            starts += matches(program, c);
        printf("%-24s %2d instructions, %ld starts, %ld ends\n", patterns[i], size, starts, count_ends());
    }
    return 0;
}
