/* What the two sides share. Each is compiled with FIRST or without it, and gets its own names. */
#include <stdarg.h>
#include <stddef.h>

#ifdef FIRST
#define OURS(name) first_##name
#define THEIRS(name) second_##name
#else
#define OURS(name) second_##name
#define THEIRS(name) first_##name
#endif

void check(int line, int holds);
void fact(int line, unsigned long value);
void bytes(int line, const void *object, size_t size);
void *opaque(void *function);

#define CHECK(condition) check(__LINE__, condition)
#define FACT(value) fact(__LINE__, value)
#define BYTES(object) bytes(__LINE__, &(object), sizeof(object))
#define OPAQUE(function) ((__typeof__(&function))opaque(function))
