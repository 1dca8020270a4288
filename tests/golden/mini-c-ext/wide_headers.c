// The headers with a 64-bit int: limits, exact widths, and library calls that take or give an int.
// unlike gcc: it needs the 64-bit int
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static int by_difference(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

int main(void)
{
    printf("%d %d %u\n", INT_MIN, INT_MAX, UINT_MAX);
    printf("%d %d %d\n", sizeof(int16_t), sizeof(int32_t), sizeof(uint64_t));
    printf("%d %d\n", abs(-5000000000), atoi("-6000000000"));

    int32_t pair[2] = {0, 7};
    sscanf("-3", "%" SCNd32, &pair[0]);
    printf("%" PRId32 " %" PRId32 " %" PRIx32 "\n", pair[0], pair[1], UINT32_MAX);

    // Every difference has a lower half of zero.
    int numbers[] = {3 << 32, 1 << 32, -(2 << 32), 2 << 32}, key = 2 << 32, absent = 0;
    qsort(numbers, 4, sizeof(int), by_difference);
    for (int i = 0; i < 4; i++)
        printf("%d ", numbers[i] >> 32);
    printf("%d ", (int *)bsearch(&key, numbers, 4, sizeof(int), by_difference) - numbers);
    printf("%d\n", bsearch(&absent, numbers, 4, sizeof(int), by_difference) == NULL);

    char words[][8] = {"pear", "apple", "fig"};
    qsort(words, 3, sizeof words[0], (int (*)(const void *, const void *))strcmp);
    printf("%s %s %s\n", words[0], words[1], words[2]);

    errno = 0;
    strtol("99999999999999999999", NULL, 10);
    time_t moment = 1700000000;
    struct tm *date = gmtime(&moment);
    printf("%d %d-%d-%d\n", errno == ERANGE, date->tm_year + 1900, date->tm_mon + 1, date->tm_mday);
}
