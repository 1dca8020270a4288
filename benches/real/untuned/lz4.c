#include "lz4frame.h"
#include "sample.h"

enum { SIZE = 4 << 20 };

static void decompress(unsigned char *back, const unsigned char *packed, size_t packed_size) {
    LZ4F_dctx *context;
    size_t size = SIZE;
    REQUIRE(!LZ4F_isError(LZ4F_createDecompressionContext(&context, LZ4F_VERSION)));
    REQUIRE(LZ4F_decompress(context, back, &size, packed, &packed_size, NULL) == 0 && size == SIZE);
    LZ4F_freeDecompressionContext(context);
}

int main(void) {
    static const struct { int level, rounds; } runs[] = {{1, 12}, {4, 2}, {9, 1}};
    unsigned char *text = sample_text(SIZE), *packed = malloc(2 * SIZE), *back = malloc(SIZE);
    for (int run = 0; run < 3; run++) {
        LZ4F_preferences_t preferences = {.frameInfo.contentChecksumFlag = LZ4F_contentChecksumEnabled,
                                          .compressionLevel = runs[run].level};
        size_t size = 0;
        for (int round = 0; round < runs[run].rounds; round++)
            size = LZ4F_compressFrame(packed, 2 * SIZE, text, SIZE, &preferences);
        REQUIRE(!LZ4F_isError(size));
        for (int round = 0; round < 20; round++) decompress(back, packed, size);
        REQUIRE(memcmp(text, back, SIZE) == 0);
        printf("level %d: %zu bytes, %lx\n", runs[run].level, size, checksum(packed, size));
    }
    return 0;
}
