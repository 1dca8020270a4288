/* Measures the neighbourhoods of a sparse random graph by one breadth-first search from each
   vertex, stressing the loops that reset a search's arrays. */
#include <stdint.h>
#include <stdio.h>

enum { VERTICES = 6000, DEGREE = 3, RADIUS = 5, ROUNDS = 30 };

static int neighbours[VERTICES][DEGREE];
static int distance[VERTICES];
static int queue[VERTICES];
static uint32_t seed = 2463534242u;

static uint32_t next_random(void)
{
    seed ^= seed << 13;
    seed ^= seed >> 17;
    seed ^= seed << 5;
    return seed;
}

static void rewire(int count)
{
    for (int v = 0; v < count; v++)
        for (int e = 0; e < DEGREE; e++)
            neighbours[v][e] = (int)(next_random() % (uint32_t)count);
}

/* How many vertices lie within RADIUS edges of the source. */
static int reach(int source, int count)
{
    for (int v = 0; v < count; v++)
        distance[v] = -1;
    int head = 0, tail = 0;
    distance[source] = 0;
    queue[tail++] = source;
    while (head < tail && distance[queue[head]] < RADIUS) {
        int v = queue[head++];
        for (int e = 0; e < DEGREE; e++) {
            int w = neighbours[v][e];
            if (distance[w] < 0) {
                distance[w] = distance[v] + 1;
                queue[tail++] = w;
            }
        }
    }
    return tail;
}

int main(void)
{
    for (int round = 0; round < ROUNDS; round++) {
        int count = VERTICES - 100 * round, widest = 0;
        long total = 0;
        rewire(count);
        for (int source = 0; source < count; source++) {
            int size = reach(source, count);
            total += size;
            if (size > widest)
                widest = size;
        }
        printf("%d vertices: mean %ld, widest %d\n", count, total / count, widest);
    }
    return 0;
}
