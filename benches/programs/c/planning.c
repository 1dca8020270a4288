/* Solves tours (Held-Karp), matrix chains and paragraph breaks by dynamic programming, stressing minimum searches over tables. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 8, CITIES = 15, MATRICES = 300, WORDS = 60000, COLUMNS = 72, FAR = 1000000000 };

struct point {
    int x, y;
};

static int tour_cost[1 << CITIES][CITIES];
static long chain_cost[MATRICES][MATRICES];
static short split[MATRICES][MATRICES];
static uint32_t seed = 1;

static int roll(int n)
{
    seed = (uint32_t)((uint64_t)seed * 48271 % 2147483647);
    return (int)(seed % (uint32_t)n);
}

static int shortest_tour(void)
{
    struct point city[CITIES];
    int distance[CITIES][CITIES], best = FAR;
    for (int i = 0; i < CITIES; i++) {
        city[i].x = roll(1000);
        city[i].y = roll(1000);
    }
    for (int i = 0; i < CITIES; i++)
        for (int j = 0; j < CITIES; j++)
            distance[i][j] = abs(city[i].x - city[j].x) + abs(city[i].y - city[j].y);
    for (int set = 1; set < 1 << CITIES; set++) {
        for (int last = 0; last < CITIES; last++) {
            if (!(set & 1 << last))
                continue;
            int rest = set ^ 1 << last;
            int cost = rest ? FAR : distance[0][last];
            for (int before = 0; before < CITIES; before++)
                if (rest >> before & 1 && tour_cost[rest][before] + distance[before][last] < cost)
                    cost = tour_cost[rest][before] + distance[before][last];
            tour_cost[set][last] = cost;
        }
    }
    for (int last = 0; last < CITIES; last++) {
        int cost = tour_cost[(1 << CITIES) - 1][last] + distance[last][0];
        if (cost < best)
            best = cost;
    }
    return best;
}

static uint32_t shape(int i, int j)
{
    if (i == j)
        return (uint32_t)i;
    return shape(i, split[i][j]) * 31 + shape(split[i][j] + 1, j) * 17;
}

static long cheapest_chain(void)
{
    int size[MATRICES + 1];
    for (int i = 0; i <= MATRICES; i++)
        size[i] = 5 + roll(200);
    for (int length = 2; length <= MATRICES; length++) {
        for (int i = 0; i + length <= MATRICES; i++) {
            int j = i + length - 1;
            chain_cost[i][j] = INT64_MAX;
            for (int k = i; k < j; k++) {
                long cost = chain_cost[i][k] + chain_cost[k + 1][j] + (long)size[i] * size[k + 1] * size[j + 1];
                if (cost < chain_cost[i][j]) {
                    chain_cost[i][j] = cost;
                    split[i][j] = (short)k;
                }
            }
        }
    }
    return chain_cost[0][MATRICES - 1];
}

static long break_lines(int *lines)
{
    static unsigned char letters[WORDS];
    static long badness[WORDS + 1];
    static int next_line[WORDS];
    for (int i = 0; i < WORDS; i++)
        letters[i] = (unsigned char)(1 + roll(1 + roll(14)));
    for (int i = WORDS - 1; i >= 0; i--) {
        int room = COLUMNS + 1;
        badness[i] = INT64_MAX;
        for (int j = i; j < WORDS && (room -= letters[j] + 1) >= 0; j++) {
            long total = badness[j + 1] + (j == WORDS - 1 ? 0 : room * room * room);
            if (total < badness[i]) {
                badness[i] = total;
                next_line[i] = j + 1;
            }
        }
    }
    *lines = 0;
    for (int i = 0; i < WORDS; i = next_line[i])
        ++*lines;
    return badness[0];
}

int main(void)
{
    for (int round = 0; round < ROUNDS; round++) {
        int lines, tour = shortest_tour();
        long chain = cheapest_chain();
        long badness = break_lines(&lines);
        printf("tour %d, chain %ld (%08x), badness %ld in %d lines\n", tour, chain, shape(0, MATRICES - 1), badness, lines);
    }
    return 0;
}
