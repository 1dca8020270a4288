# Builds the examples into build/. `make check` also compares what they print with the .out files.
# Uses the minicc on PATH; `make CC=../target/release/minicc` uses another.

CC = minicc
CFLAGS = -O2 -Wall

PROGRAMS = $(patsubst %.c,build/%,$(wildcard *.c))
CALCULATOR = $(patsubst calculator/%.c,build/%.o,$(wildcard calculator/*.c))

all: $(PROGRAMS) build/calculator

# A program in one file, in the default dialect.
build/%: %.c | build
	$(CC) $(CFLAGS) $(LDFLAGS) $< -o $@

# A program in several files of standard C. -MMD records the headers that each one reads.
build/%.o: calculator/%.c | build
	$(CC) -std=c11 -fwrapv $(CFLAGS) -MMD -MP -c $< -o $@

build/calculator: $(CALCULATOR)
	$(CC) $(LDFLAGS) $^ -o $@

-include $(CALCULATOR:.o=.d)

build:
	mkdir $@

check: all
	MINICC=$(CC) sh golden/run.sh . golden
	test "$$(build/calculator '6 * (3 + 4)')" = 42

clean:
	rm -rf build

.PHONY: all check clean
