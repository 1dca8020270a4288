/* Encrypts a buffer with ChaCha20, XTEA and RC4 and authenticates it with SipHash, stressing 32-bit and 64-bit rotates, byte packing and register pressure. */
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

enum { SIZE = 1 << 18, ROUNDS = 66 };

struct rc4 {
    uint8_t state[256], i, j;
};

static uint8_t buffer[SIZE];

static inline uint32_t rotate32(uint32_t x, int n) { return x << n | x >> (32 - n); }
static inline uint64_t rotate64(uint64_t x, int n) { return x << n | x >> (64 - n); }

static uint32_t load32(const uint8_t *p)
{
    return p[0] | (uint32_t)p[1] << 8 | (uint32_t)p[2] << 16 | (uint32_t)p[3] << 24;
}

static void store32(uint8_t *p, uint32_t word)
{
    for (int i = 0; i < 4; i++)
        p[i] = (uint8_t)(word >> 8 * i);
}

#define QUARTER_ROUND(a, b, c, d) \
    (x[a] += x[b], x[d] = rotate32(x[d] ^ x[a], 16), x[c] += x[d], x[b] = rotate32(x[b] ^ x[c], 12), \
     x[a] += x[b], x[d] = rotate32(x[d] ^ x[a], 8), x[c] += x[d], x[b] = rotate32(x[b] ^ x[c], 7))

static void chacha20(uint8_t *data, size_t size, const uint32_t key[8])
{
    uint32_t input[16] = { 0x61707865, 0x3320646e, 0x79622d32, 0x6b206574 };
    for (int i = 0; i < 8; i++)
        input[4 + i] = key[i];
    for (size_t at = 0; at < size; at += 64, input[12]++) {
        uint32_t x[16];
        for (int i = 0; i < 16; i++)
            x[i] = input[i];
        for (int round = 0; round < 10; round++) {
            QUARTER_ROUND(0, 4, 8, 12);
            QUARTER_ROUND(1, 5, 9, 13);
            QUARTER_ROUND(2, 6, 10, 14);
            QUARTER_ROUND(3, 7, 11, 15);
            QUARTER_ROUND(0, 5, 10, 15);
            QUARTER_ROUND(1, 6, 11, 12);
            QUARTER_ROUND(2, 7, 8, 13);
            QUARTER_ROUND(3, 4, 9, 14);
        }
        for (int i = 0; i < 16; i++)
            store32(data + at + 4 * i, load32(data + at + 4 * i) ^ (x[i] + input[i]));
    }
}

static void xtea_chained(uint8_t *data, size_t size, const uint32_t key[4])
{
    uint32_t left = 0, right = 0;
    for (uint8_t *block = data; block < data + size; block += 8) {
        left ^= load32(block);
        right ^= load32(block + 4);
        for (uint32_t round = 0, sum = 0; round < 32; round++) {
            left += ((right << 4 ^ right >> 5) + right) ^ (sum + key[sum & 3]);
            sum += 0x9e3779b9;
            right += ((left << 4 ^ left >> 5) + left) ^ (sum + key[sum >> 11 & 3]);
        }
        store32(block, left);
        store32(block + 4, right);
    }
}

static uint8_t rc4_step(struct rc4 *rc4, uint8_t extra)
{
    uint8_t first = rc4->state[++rc4->i];
    rc4->j += first + extra;
    uint8_t second = rc4->state[rc4->i] = rc4->state[rc4->j];
    rc4->state[rc4->j] = first;
    return rc4->state[(uint8_t)(first + second)];
}

static void rc4(uint8_t *data, size_t size, uint64_t key)
{
    struct rc4 rc4 = { .i = 255 };
    for (int i = 0; i < 256; i++)
        rc4.state[i] = (uint8_t)i;
    for (int i = 0; i < 256; i++)
        rc4_step(&rc4, (uint8_t)(key >> i % 8 * 8));
    rc4.i = rc4.j = 0;
    for (size_t i = 0; i < size; i++)
        data[i] ^= rc4_step(&rc4, 0);
}

static void sip_rounds(uint64_t v[4], int count)
{
    while (count--) {
        v[0] += v[1], v[1] = rotate64(v[1], 13) ^ v[0], v[0] = rotate64(v[0], 32);
        v[2] += v[3], v[3] = rotate64(v[3], 16) ^ v[2];
        v[0] += v[3], v[3] = rotate64(v[3], 21) ^ v[0];
        v[2] += v[1], v[1] = rotate64(v[1], 17) ^ v[2], v[2] = rotate64(v[2], 32);
    }
}

/* For a size that is a multiple of eight. */
static uint64_t siphash(const uint8_t *data, size_t size, uint64_t key)
{
    uint64_t v[4] = { key ^ 0x736f6d6570736575, 0x646f72616e646f6d, key ^ 0x6c7967656e657261, 0x7465646279746573 };
    for (size_t at = 0; at <= size; at += 8) {
        uint64_t word = at < size ? load32(data + at) | (uint64_t)load32(data + at + 4) << 32 : (uint64_t)size << 56;
        v[3] ^= word;
        sip_rounds(v, 2);
        v[0] ^= word;
    }
    v[2] ^= 0xff;
    sip_rounds(v, 4);
    return v[0] ^ v[1] ^ v[2] ^ v[3];
}

int main(void)
{
    uint32_t key[8] = { 1, 2, 3, 4, 5, 6, 7, 8 };
    uint64_t tag = 0;
    for (int round = 1; round <= ROUNDS; round++) {
        for (int pass = 0; pass < 3; pass++) {
            chacha20(buffer, SIZE, key);
            tag = siphash(buffer, SIZE, tag);
            key[(round + pass) % 8] ^= (uint32_t)tag;
        }
        xtea_chained(buffer, SIZE / 4, key);
        rc4(buffer, SIZE, tag);
        if (round % 6 == 0)
            printf("%2d %016lx\n", round, tag);
    }
    return 0;
}
