// A library call that is only a few loads and stores becomes those.
void *memcpy(void *, const void *, unsigned long);
int memcmp(const void *, const void *, unsigned long);

unsigned reads_unaligned(const char *bytes) {
    unsigned word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

int compares(const char *a, const char *b) { return memcmp(a, b, 8) == 0; }

int keeps_a_comparison_whose_order_is_wanted(const char *a, const char *b) {
    return memcmp(a, b, 8) < 0;
}
