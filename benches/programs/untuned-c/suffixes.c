/* Builds suffix arrays by prefix doubling with counting sorts, finds the longest repeats and answers queries by binary search, stressing indirect indexing and byte comparisons. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { LENGTH = 60000, QUERIES = 50000, TEXTS = 16 };

struct index {
    int length;
    unsigned char *text;
    int *order, *rank, *common;
};

static uint64_t random_state = 88172645463325252u;

static uint32_t random_below(uint32_t limit)
{
    random_state = random_state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)((random_state >> 32) * limit >> 32);
}

static void sort_by_rank(const struct index *index, const int *input, int *counts, int classes)
{
    for (int i = 0; i < classes; i++)
        counts[i] = 0;
    for (int i = 0; i < index->length; i++)
        counts[index->rank[i]]++;
    for (int i = 1; i < classes; i++)
        counts[i] += counts[i - 1];
    for (int i = index->length - 1; i >= 0; i--)
        index->order[--counts[index->rank[input[i]]]] = input[i];
}

/* The text ends in a zero that occurs nowhere else, so its rotations sort as its suffixes do. */
static int sort_suffixes(struct index *index)
{
    int n = index->length, classes = 256, rounds = 0;
    int *spare = malloc(n * sizeof *spare), *counts = malloc(n * sizeof *counts);
    for (int i = 0; i < n; i++) {
        index->rank[i] = index->text[i];
        spare[i] = i;
    }
    sort_by_rank(index, spare, counts, classes);
    for (int half = 1; classes < n; half *= 2, rounds++) {
        for (int i = 0; i < n; i++)
            spare[i] = index->order[i] >= half ? index->order[i] - half : index->order[i] - half + n;
        sort_by_rank(index, spare, counts, classes);
        classes = 1;
        spare[index->order[0]] = 0;
        for (int i = 1; i < n; i++) {
            int a = index->order[i - 1], b = index->order[i];
            classes += index->rank[a] != index->rank[b] || index->rank[(a + half) % n] != index->rank[(b + half) % n];
            spare[b] = classes - 1;
        }
        int *old = index->rank;
        index->rank = spare;
        spare = old;
        if (classes < 256)
            classes = 256;
    }
    free(spare);
    free(counts);
    return rounds;
}

/* Kasai's algorithm. Returns the longest common prefix of two suffixes. */
static int find_common_prefixes(struct index *index)
{
    int longest = 0;
    for (int i = 0, shared = 0; i < index->length - 1; i++) {
        int before = index->order[index->rank[i] - 1];
        while (index->text[i + shared] == index->text[before + shared])
            shared++;
        index->common[index->rank[i]] = shared;
        longest = shared > longest ? shared : longest;
        shared -= shared > 0;
    }
    return longest;
}

static int compare(const unsigned char *suffix, const unsigned char *word, int length)
{
    for (int i = 0; i < length; i++)
        if (suffix[i] != word[i])
            return suffix[i] - word[i];
    return 0;
}

static int occurrences(const struct index *index, const unsigned char *word, int length)
{
    int low = 0, high = index->length;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (compare(index->text + index->order[middle], word, length) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    while (high + 1 < index->length && index->common[high + 1] >= length)
        high++;
    return high - low + 1;
}

int main(void)
{
    struct index index = { LENGTH, malloc(LENGTH), malloc(sizeof(int[LENGTH])), malloc(sizeof(int[LENGTH])), malloc(sizeof(int[LENGTH])) };
    for (uint32_t round = 0; round < TEXTS; round++) {
        for (int i = 0; i < LENGTH;) {
            int run = i > 1000 && random_below(40) == 0 ? (int)random_below(30 + 20 * round) : 0;
            for (int from = i - 1 - (int)random_below(1000); run-- && i < LENGTH - 1; i++)
                index.text[i] = index.text[from++];
            index.text[i++] = (unsigned char)('a' + random_below(3 + round));
        }
        index.text[LENGTH - 1] = 0;
        int rounds = sort_suffixes(&index), longest = find_common_prefixes(&index);
        long found = 0;
        for (int query = 0; query < QUERIES; query++) {
            const unsigned char *word = index.text + random_below(LENGTH - 30);
            found += occurrences(&index, word, 6 + (int)random_below(12));
        }
        printf("%d doublings, longest repeat %d, %ld occurrences\n", rounds, longest, found);
    }
    return 0;
}
