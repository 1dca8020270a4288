/* Draws shaded triangles with a depth buffer, outlines some, and dithers the frame to one bit, stressing edge functions and pixel structs. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 23, WIDTH = 512, HEIGHT = 384, TRIANGLES = 700 };

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

struct colour {
    uint8_t r, g, b;
};

struct vertex {
    int x, y, z;
    struct colour colour;
};

static struct colour frame[HEIGHT][WIDTH];
static uint16_t depth[HEIGHT][WIDTH];
static uint8_t bitmap[HEIGHT][WIDTH / 8];
static uint32_t seed = 4242;

static int roll(int n)
{
    seed = seed * 214013u + 2531011;
    return (int)(seed >> 16) % n;
}

static int edge(const struct vertex *a, const struct vertex *b, int x, int y)
{
    return (b->x - a->x) * (y - a->y) - (b->y - a->y) * (x - a->x);
}

static int fill_triangle(const struct vertex *a, const struct vertex *b, const struct vertex *c)
{
    int area = edge(a, b, c->x, c->y), drawn = 0;
    if (area <= 0)
        return area ? fill_triangle(a, c, b) : 0;
    int x0 = MAX(0, MIN(a->x, MIN(b->x, c->x))), x1 = MIN(WIDTH - 1, MAX(a->x, MAX(b->x, c->x)));
    int y0 = MAX(0, MIN(a->y, MIN(b->y, c->y))), y1 = MIN(HEIGHT - 1, MAX(a->y, MAX(b->y, c->y)));
    int scale = (1 << 22) / area;
    for (int y = y0; y <= y1; y++) {
        for (int x = x0; x <= x1; x++) {
            int u = edge(b, c, x, y), v = edge(c, a, x, y), w = edge(a, b, x, y);
            if (u < 0 || v < 0 || w < 0)
                continue;
            int z = (u * a->z + v * b->z + w * c->z) / area;
            if (z >= depth[y][x])
                continue;
            depth[y][x] = (uint16_t)z;
            frame[y][x].r = (uint8_t)((u * a->colour.r + v * b->colour.r + w * c->colour.r) * scale >> 22);
            frame[y][x].g = (uint8_t)((u * a->colour.g + v * b->colour.g + w * c->colour.g) * scale >> 22);
            frame[y][x].b = (uint8_t)((u * a->colour.b + v * b->colour.b + w * c->colour.b) * scale >> 22);
            drawn++;
        }
    }
    return drawn;
}

static void draw_line(const struct vertex *from, const struct vertex *to)
{
    int x = from->x, y = from->y, dx = abs(to->x - x), dy = -abs(to->y - y);
    int sx = x < to->x ? 1 : -1, sy = y < to->y ? 1 : -1, error = dx + dy;
    while (x != to->x || y != to->y) {
        int twice = 2 * error;
        if (x >= 0 && x < WIDTH && y >= 0 && y < HEIGHT)
            frame[y][x] = from->colour;
        if (twice >= dy) {
            error += dy;
            x += sx;
        }
        if (twice <= dx) {
            error += dx;
            y += sy;
        }
    }
}

static void dither(void)
{
    int errors[2][WIDTH + 2] = { { 0 } };
    memset(bitmap, 0, sizeof bitmap);
    for (int y = 0; y < HEIGHT; y++) {
        int *here = errors[y & 1] + 1, *below = errors[~y & 1] + 1;
        memset(below - 1, 0, sizeof errors[0]);
        for (int x = 0; x < WIDTH; x++) {
            const struct colour *p = &frame[y][x];
            int grey = ((77 * p->r + 150 * p->g + 29 * p->b) >> 8) + here[x] / 16;
            if (grey > 127) {
                bitmap[y][x / 8] |= 0x80 >> x % 8;
                grey -= 255;
            }
            here[x + 1] += 7 * grey;
            below[x - 1] += 3 * grey;
            below[x] += 5 * grey;
            below[x + 1] += grey;
        }
    }
}

int main(void)
{
    for (int round = 0; round < ROUNDS; round++) {
        uint32_t sum = 0;
        int drawn = 0;
        memset(frame, 0, sizeof frame);
        memset(depth, 0xff, sizeof depth);
        for (int t = 0; t < TRIANGLES; t++) {
            struct vertex v[3];
            int cx = roll(WIDTH), cy = roll(HEIGHT);
            for (int i = 0; i < 3; i++) {
                v[i].x = cx + roll(121) - 60;
                v[i].y = cy + roll(121) - 60;
                v[i].z = roll(30000);
                v[i].colour.r = (uint8_t)roll(256);
                v[i].colour.g = (uint8_t)roll(256);
                v[i].colour.b = (uint8_t)roll(256);
            }
            drawn += fill_triangle(v, v + 1, v + 2);
            for (int i = 0; t % 4 == 0 && i < 3; i++)
                draw_line(&v[i], &v[(i + 1) % 3]);
        }
        dither();
        for (int y = 0; y < HEIGHT; y++)
            for (int x = 0; x < WIDTH / 8; x++)
                sum = sum * 37 + bitmap[y][x];
        printf("%d pixels, checksum %08x\n", drawn, sum);
    }
    return 0;
}
