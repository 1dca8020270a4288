/* Packs skewed data with move-to-front and canonical Huffman codes, unpacks it and checks its CRC, stressing bit buffers, table look-ups and short inner loops. */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { SYMBOLS = 256, LENGTH = 1 << 18, LONGEST = 32, BLOCKS = 18 };

struct code {
    uint8_t lengths[SYMBOLS], by_rank[SYMBOLS];
    uint32_t words[SYMBOLS];
    int counts[LONGEST + 1];
};

struct bits {
    uint8_t *next;
    uint64_t buffer;
    int held;
};

static uint8_t original[LENGTH], ranks[LENGTH], packed[2 * LENGTH], restored[LENGTH];
static uint32_t crc_table[256];

static uint64_t random_state = 88172645463325252u;

static uint32_t random_below(uint32_t limit)
{
    random_state = random_state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)((random_state >> 32) * limit >> 32);
}

static uint32_t crc(const uint8_t *data, size_t length)
{
    uint32_t value = ~0u;
    while (length--)
        value = crc_table[(value ^ *data++) & 0xff] ^ value >> 8;
    return ~value;
}

static void move_to_front(uint8_t *to, const uint8_t *from, int decoding)
{
    uint8_t order[SYMBOLS];
    for (int i = 0; i < SYMBOLS; i++)
        order[i] = (uint8_t)i;
    for (int i = 0; i < LENGTH; i++) {
        int rank = decoding ? from[i] : 0;
        while (!decoding && order[rank] != from[i])
            rank++;
        uint8_t symbol = order[rank];
        to[i] = decoding ? symbol : (uint8_t)rank;
        for (int j = 0; j <= rank; j++) {
            uint8_t displaced = order[j];
            order[j] = symbol;
            symbol = displaced;
        }
    }
}

static void build_code(struct code *code, const uint8_t *data)
{
    long weights[2 * SYMBOLS] = { 0 };
    int parents[2 * SYMBOLS] = { 0 };
    for (int i = 0; i < LENGTH; i++)
        weights[data[i]]++;
    for (int node = SYMBOLS; node < 2 * SYMBOLS - 1; node++)
        for (int child = 0; child < 2; child++) {
            int lightest = -1;
            for (int i = 0; i < node; i++)
                if (!parents[i] && (lightest < 0 || weights[i] < weights[lightest]))
                    lightest = i;
            parents[lightest] = node;
            weights[node] += weights[lightest] + 1;
        }
    memset(code, 0, sizeof *code);
    for (int symbol = 0; symbol < SYMBOLS; symbol++)
        for (int node = symbol; parents[node]; node = parents[node])
            code->lengths[symbol]++;
    uint32_t word = 0;
    for (int length = 1, rank = 0; length <= LONGEST; length++, word <<= 1)
        for (int symbol = 0; symbol < SYMBOLS; symbol++)
            if (code->lengths[symbol] == length) {
                code->words[symbol] = word++;
                code->by_rank[rank++] = (uint8_t)symbol;
                code->counts[length]++;
            }
}

static void put_bits(struct bits *bits, uint32_t word, int count)
{
    bits->buffer = bits->buffer << count | word;
    for (bits->held += count; bits->held >= 8; bits->held -= 8)
        *bits->next++ = (uint8_t)(bits->buffer >> (bits->held - 8));
}

static unsigned get_bit(struct bits *bits)
{
    if (bits->held == 0) {
        bits->buffer = *bits->next++;
        bits->held = 8;
    }
    return bits->buffer >> --bits->held & 1;
}

static uint8_t get_symbol(struct bits *bits, const struct code *code)
{
    int offset = 0, rank = 0;
    for (int length = 1;; length++) {
        offset = 2 * offset + (int)get_bit(bits);
        if (offset < code->counts[length])
            return code->by_rank[rank + offset];
        offset -= code->counts[length];
        rank += code->counts[length];
    }
}

int main(void)
{
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t value = byte;
        for (int bit = 0; bit < 8; bit++)
            value = value & 1 ? value >> 1 ^ 0xedb88320 : value >> 1;
        crc_table[byte] = value;
    }
    for (uint32_t block = 0; block < BLOCKS; block++) {
        for (int i = 0; i < LENGTH; i++)
            original[i] = (uint8_t)(i / 4096 + random_below(1 + random_below(4 + 2 * block)));
        move_to_front(ranks, original, 0);
        struct code code;
        build_code(&code, ranks);
        struct bits writer = { packed, 0, 0 }, reader = writer;
        for (int i = 0; i < LENGTH; i++)
            put_bits(&writer, code.words[ranks[i]], code.lengths[ranks[i]]);
        put_bits(&writer, 0, 7);
        for (int i = 0; i < LENGTH; i++)
            ranks[i] = get_symbol(&reader, &code);
        move_to_front(restored, ranks, 1);
        printf("%ld bytes, %08x %08x\n", (long)(writer.next - packed), crc(original, LENGTH), crc(restored, LENGTH));
    }
    return 0;
}
