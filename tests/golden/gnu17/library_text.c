// The library's functions on text and files, which the interpreters have their own copies of.
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Keeps a compiler from working out the result.
static const char *hide(const char *text) { const char *volatile hidden = text; return hidden; }

static void printing(void)
{
    int count = 0;
    printf("[%5d|%-5d|%05d|%+d|% d|%.3d|%8.3d|%.0d|%hhd|%hu]\n", 42, 42, -42, 42, 42, 7, -7, 0, 200, -1);
    printf("[%#x|%#X|%#o|%#.0o|%#x|%#08x|%lx|%llu]\n", 255, 255, 8, 0, 0, 255, -1L, -1LL);
    printf("[%*d|%*d|%.*s|%.*s|%5c|%-4s|%p|%p|%%]%n\n", 4, 1, -4, 2, 2, "abc", -1, "abc", 'x', "a",
           (void *)0, (void *)16, &count);
    printf("%3$s %1$*2$d %1$x\n", count, 6, "third");
    char small[4];
    printf("%d %s %d\n", snprintf(small, sizeof small, hide("%d"), 123456), small, snprintf(NULL, 0, hide("%5s"), ""));
}

static void scanning(void)
{
    const char *lines[] = {"12 0x1f 017 ab-c]x", "-7  9\n8 z", "5 nope", "", "  ", "+"};
    for (int i = 0; i < 6; i++) {
        int a = 0, b = 0, c = 0, used = 0;
        char word[16] = "", next = '?';
        int matched = sscanf(lines[i], "%d %i%i %[]a-c-]%c%n", &a, &b, &c, word, &next, &used);
        printf("%d: %d %d %d '%s' %c %d\n", matched, a, b, c, word, next, used);
    }
    int left, right;
    printf("%d ", sscanf("1234%56,9", "%2d%*d%%%x;", &left, &right));
    printf("%d %d\n", left, right);

    const char *numbers[] = {" -12x", "0x", "0xfg", "z", "99999999999999999999", "-9223372036854775808", "-1"};
    for (int i = 0; i < 7; i++) {
        char *end;
        errno = 0;
        long value = strtol(numbers[i], &end, 0);
        printf("%ld '%s' %d ", value, end, errno == ERANGE);
        printf("%lu\n", strtoul(numbers[i], NULL, 36));
    }
}

static void strings(void)
{
    char text[32];
    strncat(strcat(strcpy(text, hide("one, ")), hide("two,,")), hide("three"), 3);
    printf("%s|%s|%s|%s|", strchr(text, ','), strrchr(text, ','), strstr(text, "wo"), strpbrk(text, "wt"));
    printf("%zu %zu %d\n", strspn(text, "neo"), strcspn(text, " "), strchr(text, 0) == text + strlen(text));
    for (char *token = strtok(text, ", "); token; token = strtok(NULL, ", "))
        printf("<%s>", token);
    strncpy(text, hide("ab"), 5);
    printf(" %d %c %d %d\n", text[4], text[5], strncmp(hide("abc"), "abd", 2), strcmp(hide("ab"), "abc") < 0);

    int counts[6] = {0};
    for (int c = EOF; c < 256; c++) {
        counts[0] += !!isalnum(c), counts[1] += !!isspace(c), counts[2] += !!ispunct(c);
        counts[3] += !!(isxdigit)(c), counts[4] += toupper(c) != c, counts[5] += (tolower)(c) - c;
    }
    printf("%d %d %d %d %d %d\n", counts[0], counts[1], counts[2], counts[3], counts[4], counts[5]);
}

static void files(void)
{
    FILE *file = fopen("scratch.txt", "w+");
    fprintf(file, "%d apples\n", 3);
    fputs("a long line\n", file);
    fwrite("tail", 2, 2, file);
    printf("%ld ", ftell(file));
    rewind(file);

    char line[8];
    int count;
    printf("%d ", fscanf(file, "%d", &count));
    ungetc(fgetc(file) + 1, file);
    printf("%ld ", ftell(file));
    while (fgets(line, sizeof line, file))
        printf("<%s>", line);
    printf(" %d ", !!feof(file));
    fseek(file, -3, SEEK_END);
    printf("%d ", !!feof(file));
    printf("%zu %.2s\n", fread(line, 2, 4, file), line);
    fclose(file);
    remove("scratch.txt");
    if (!fopen("scratch.txt", "r"))
        puts(strerror(errno));
}

static int by_last_digit(const void *left, const void *right)
{
    return *(const int *)left % 10 - *(const int *)right % 10;
}

static void farewell(void) { puts("farewell"); }

int main(void)
{
    atexit(farewell);
    printing();
    scanning();
    strings();
    files();

    int numbers[9], key = 6;
    for (int i = 0; i < 9; i++)
        numbers[i] = rand() % 100;
    qsort(numbers, 9, sizeof *numbers, by_last_digit);
    for (int i = 0; i < 9; i++)
        printf("%d ", numbers[i]);
    srand(-5);
    printf("%d %d\n", !!bsearch(&key, numbers, 9, sizeof key, by_last_digit), rand());
}
