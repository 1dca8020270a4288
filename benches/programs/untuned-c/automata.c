/* Runs the game of life, topples a sandpile and labels the regions that result, stressing neighbourhood loops over byte grids and a work queue. */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { WIDTH = 150, HEIGHT = 110, GENERATIONS = 700, GRAINS = 9000, WORLDS = 6 };

struct point {
    short x, y;
};

static uint8_t worlds[2][HEIGHT][WIDTH];
static int sand[HEIGHT][WIDTH];
static uint16_t labels[HEIGHT][WIDTH];
static struct point queue[WIDTH * HEIGHT];

static uint64_t random_state = 88172645463325252u;

static uint32_t random_below(uint32_t limit)
{
    random_state = random_state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)((random_state >> 32) * limit >> 32);
}

/* One generation on a torus. Returns the population. */
static int step(uint8_t (*next)[WIDTH], uint8_t (*now)[WIDTH], unsigned births, unsigned survivals)
{
    int population = 0;
    for (int y = 0; y < HEIGHT; y++) {
        const uint8_t *above = now[(y + HEIGHT - 1) % HEIGHT], *row = now[y], *below = now[(y + 1) % HEIGHT];
        for (int x = 0; x < WIDTH; x++) {
            int left = x == 0 ? WIDTH - 1 : x - 1, right = x == WIDTH - 1 ? 0 : x + 1;
            int neighbours = above[left] + above[x] + above[right] + row[left] + row[right] + below[left] + below[x] + below[right];
            next[y][x] = (row[x] ? survivals : births) >> neighbours & 1;
            population += next[y][x];
        }
    }
    return population;
}

static long topple(void)
{
    long falls = 0, before;
    do {
        before = falls;
        for (int y = 1; y < HEIGHT - 1; y++)
            for (int x = 1; x < WIDTH - 1; x++) {
                int share = sand[y][x] / 4;
                if (share == 0)
                    continue;
                sand[y][x] %= 4;
                sand[y - 1][x] += share;
                sand[y + 1][x] += share;
                sand[y][x - 1] += share;
                sand[y][x + 1] += share;
                falls += share;
            }
    } while (falls != before);
    return falls;
}

static int flood(int x, int y, uint16_t label)
{
    static const struct point directions[] = { { 1, 0 }, { 0, 1 }, { -1, 0 }, { 0, -1 } };
    int head = 0, tail = 0;
    queue[tail++] = (struct point){ (short)x, (short)y };
    labels[y][x] = label;
    while (head < tail) {
        struct point here = queue[head++];
        for (int i = 0; i < 4; i++) {
            struct point there = { (short)(here.x + directions[i].x), (short)(here.y + directions[i].y) };
            if (there.x < 0 || there.x >= WIDTH || there.y < 0 || there.y >= HEIGHT)
                continue;
            if (!labels[there.y][there.x] && sand[there.y][there.x] == sand[y][x]) {
                labels[there.y][there.x] = label;
                queue[tail++] = there;
            }
        }
    }
    return tail;
}

static void report_regions(void)
{
    int regions = 0, largest = 0;
    memset(labels, 0, sizeof labels);
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++)
            if (!labels[y][x]) {
                int size = flood(x, y, (uint16_t)++regions);
                if (size > largest)
                    largest = size;
            }
    printf("%d regions, the largest of %d\n", regions, largest);
}

int main(void)
{
    for (unsigned world = 0; world < WORLDS; world++) {
        for (int y = 0; y < HEIGHT; y++)
            for (int x = 0; x < WIDTH; x++)
                worlds[0][y][x] = random_below(100) < 20 + 5 * world;
        long lives = 0;
        for (int generation = 0; generation < GENERATIONS; generation++)
            lives += step(worlds[~generation & 1], worlds[generation & 1], world % 2 ? 0x48 : 0x08, 0x0c);
        for (int y = 0; y < HEIGHT; y++)
            for (int x = 0; x < WIDTH; x++)
                sand[y][x] = 2 * worlds[0][y][x];
        sand[HEIGHT / 2][WIDTH / 3 + 8 * world] = GRAINS;
        printf("%ld lives, %ld falls, ", lives, topple());
        report_regions();
    }
    return 0;
}
