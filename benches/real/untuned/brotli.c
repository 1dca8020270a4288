#include <brotli/decode.h>
#include <brotli/encode.h>

#include "sample.h"

enum { SIZE = 2 << 20 };

int main(void) {
    static const struct { int quality; size_t size; } runs[] = {{1, SIZE}, {5, SIZE}, {9, SIZE / 2}, {11, SIZE / 24}};
    unsigned char *text = sample_text(SIZE), *packed = malloc(2 * SIZE), *back = malloc(SIZE);
    for (int run = 0; run < 4; run++) {
        size_t size = runs[run].size, packed_size = 2 * SIZE;
        REQUIRE(BrotliEncoderCompress(runs[run].quality, 22, BROTLI_MODE_GENERIC, size, text, &packed_size, packed));
        for (int round = 0; round < 10; round++) {
            size_t room = SIZE;
            REQUIRE(BrotliDecoderDecompress(packed_size, packed, &room, back) == BROTLI_DECODER_RESULT_SUCCESS);
            REQUIRE(room == size);
        }
        REQUIRE(memcmp(text, back, size) == 0);
        printf("quality %d: %zu bytes, %lx\n", runs[run].quality, packed_size, checksum(packed, packed_size));
    }
    return 0;
}
