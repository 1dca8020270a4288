#include "lzma.h"
#include "sample.h"

int main(void) {
    enum { SIZE = 640 << 10 };
    static const struct { uint32_t level; lzma_check check; } runs[] = {{1, LZMA_CHECK_SHA256}, {6, LZMA_CHECK_CRC64}};
    unsigned char *text = sample_text(SIZE), *packed = malloc(2 * SIZE), *back = malloc(SIZE);
    for (int run = 0; run < 2; run++) {
        size_t size = 0;
        REQUIRE(lzma_easy_buffer_encode(runs[run].level, runs[run].check, NULL, text, SIZE, packed, &size, 2 * SIZE) == LZMA_OK);
        for (int round = 0; round < 6; round++) {
            uint64_t memory = UINT64_MAX;
            size_t read = 0, written = 0;
            REQUIRE(lzma_stream_buffer_decode(&memory, 0, NULL, packed, &read, size, back, &written, SIZE) == LZMA_OK);
        }
        REQUIRE(memcmp(text, back, SIZE) == 0);
        printf("level %u: %zu bytes, %lx\n", runs[run].level, size, checksum(packed, size));
    }
    return 0;
}
