/* Multiplies and inverts matrices modulo a prime and finds all shortest paths in a graph, stressing triple loops over two-dimensional arrays. */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { N = 110, PRIME = 32749, NODES = 190, FAR = 1 << 28, ROUNDS = 14 };

typedef int32_t matrix[N][N];

static matrix a, inverse, product, work;
static int distance[NODES][NODES];
static short via[NODES][NODES];

static uint64_t random_state = 88172645463325252u;

static uint32_t random_below(uint32_t limit)
{
    random_state = random_state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)((random_state >> 32) * limit >> 32);
}

static void multiply(matrix result, matrix left, matrix right)
{
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++) {
            int64_t sum = 0;
            for (int k = 0; k < N; k++)
                sum += left[i][k] * right[k][j];
            result[i][j] = (int32_t)(sum % PRIME);
        }
}

static int reciprocal(int n)
{
    return n == 1 ? 1 : (PRIME - PRIME / n) * reciprocal(PRIME % n) % PRIME;
}

static void swap_rows(int32_t *first, int32_t *second)
{
    for (int j = 0; j < N; j++) {
        int32_t kept = first[j];
        first[j] = second[j];
        second[j] = kept;
    }
}

/* Gauss-Jordan elimination. Returns the determinant. */
static int invert(matrix result, matrix source)
{
    int determinant = 1;
    memcpy(work, source, sizeof work);
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++)
            result[i][j] = i == j;
    for (int column = 0; column < N; column++) {
        int pivot = column;
        while (pivot < N && work[pivot][column] == 0)
            pivot++;
        if (pivot == N)
            return 0;
        if (pivot != column) {
            swap_rows(work[pivot], work[column]);
            swap_rows(result[pivot], result[column]);
            determinant = PRIME - determinant;
        }
        determinant = determinant * work[column][column] % PRIME;
        int scale = reciprocal(work[column][column]);
        for (int j = 0; j < N; j++) {
            work[column][j] = work[column][j] * scale % PRIME;
            result[column][j] = result[column][j] * scale % PRIME;
        }
        for (int i = 0; i < N; i++) {
            int factor = PRIME - work[i][column];
            if (i == column)
                continue;
            for (int j = 0; j < N; j++) {
                work[i][j] = (work[i][j] + factor * work[column][j]) % PRIME;
                result[i][j] = (result[i][j] + factor * result[column][j]) % PRIME;
            }
        }
    }
    return determinant;
}

static int hops(int from, int to)
{
    int middle = via[from][to];
    return middle < 0 ? from != to : hops(from, middle) + hops(middle, to);
}

static long shortest_paths(uint32_t density)
{
    for (int i = 0; i < NODES; i++)
        for (int j = 0; j < NODES; j++) {
            distance[i][j] = i == j ? 0 : random_below(100) < density ? 1 + (int)random_below(999) : FAR;
            via[i][j] = -1;
        }
    for (int k = 0; k < NODES; k++)
        for (int i = 0; i < NODES; i++)
            for (int j = 0; j < NODES; j++)
                if (distance[i][k] + distance[k][j] < distance[i][j]) {
                    distance[i][j] = distance[i][k] + distance[k][j];
                    via[i][j] = (short)k;
                }
    long total = 0;
    for (int i = 0; i < NODES; i++)
        for (int j = 0; j < NODES; j++)
            total += distance[i][j] < FAR ? distance[i][j] + hops(i, j) : 0;
    return total;
}

int main(void)
{
    for (uint32_t round = 1; round <= ROUNDS; round++) {
        for (int i = 0; i < N; i++)
            for (int j = 0; j < N; j++)
                a[i][j] = (int32_t)random_below(PRIME);
        for (int squaring = 0; squaring < 4; squaring++) {
            multiply(product, a, a);
            memcpy(a, product, sizeof a);
        }
        int determinant = invert(inverse, a), trace = 0;
        multiply(product, a, inverse);
        for (int i = 0; i < N; i++)
            trace += product[i][i];
        printf("determinant %d, trace %d, paths %ld\n", determinant, trace, shortest_paths(2 * round));
    }
    return 0;
}
