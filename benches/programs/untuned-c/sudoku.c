/* Makes Sudoku puzzles by removing clues while one solution remains, stressing backtracking over bit masks and small tables. */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { SIDE = 9, CELLS = SIDE * SIDE, ALL_DIGITS = (1 << SIDE) - 1, PUZZLES = 240 };

struct board {
    uint8_t cells[CELLS];
    uint16_t rows[SIDE], columns[SIDE], boxes[SIDE];
};

static uint8_t bit_counts[ALL_DIGITS + 1];
static long nodes;

static uint64_t random_state = 88172645463325252u;

static uint32_t random_below(uint32_t limit)
{
    random_state = random_state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)((random_state >> 32) * limit >> 32);
}

static int box_of(int cell) { return cell / 27 * 3 + cell % SIDE / 3; }

static void toggle(struct board *board, int cell, int digit)
{
    uint16_t bit = (uint16_t)(1 << (digit - 1));
    board->rows[cell / SIDE] ^= bit;
    board->columns[cell % SIDE] ^= bit;
    board->boxes[box_of(cell)] ^= bit;
    board->cells[cell] ^= (uint8_t)digit;
}

static unsigned candidates(const struct board *board, int cell)
{
    return ALL_DIGITS & ~(board->rows[cell / SIDE] | board->columns[cell % SIDE] | board->boxes[box_of(cell)]);
}

/* The empty cell with the fewest candidates, or -1. */
static int tightest_cell(const struct board *board)
{
    int best = -1, fewest = SIDE + 1;
    for (int cell = 0; cell < CELLS && fewest > 1; cell++) {
        if (board->cells[cell])
            continue;
        int count = bit_counts[candidates(board, cell)];
        if (count < fewest) {
            fewest = count;
            best = cell;
        }
    }
    return best;
}

static int count_solutions(struct board *board, int enough)
{
    nodes++;
    int cell = tightest_cell(board), found = 0;
    if (cell < 0)
        return 1;
    for (unsigned left = candidates(board, cell); left && found < enough; left &= left - 1) {
        int digit = bit_counts[left ^ (left - 1)];
        toggle(board, cell, digit);
        found += count_solutions(board, enough - found);
        toggle(board, cell, digit);
    }
    return found;
}

static bool fill(struct board *board)
{
    int cell = tightest_cell(board);
    if (cell < 0)
        return true;
    unsigned allowed = candidates(board, cell), start = random_below(SIDE);
    for (unsigned i = 0; i < SIDE; i++) {
        int digit = (int)((start + i) % SIDE) + 1;
        if (!(allowed >> (digit - 1) & 1))
            continue;
        toggle(board, cell, digit);
        if (fill(board))
            return true;
        toggle(board, cell, digit);
    }
    return false;
}

static int thin_out(struct board *board)
{
    int order[CELLS], clues = CELLS;
    for (int i = 0; i < CELLS; i++) {
        int j = (int)random_below((uint32_t)i + 1);
        order[i] = i;
        order[i] = order[j];
        order[j] = i;
    }
    for (int i = 0; i < CELLS; i++) {
        struct board trial = *board;
        toggle(&trial, order[i], trial.cells[order[i]]);
        if (count_solutions(&trial, 2) == 1) {
            *board = trial;
            clues--;
        }
    }
    return clues;
}

int main(void)
{
    for (int mask = 1; mask <= ALL_DIGITS; mask++)
        bit_counts[mask] = (uint8_t)(bit_counts[mask / 2] + mask % 2);
    for (int puzzle = 1; puzzle <= PUZZLES; puzzle++) {
        struct board board;
        memset(&board, 0, sizeof board);
        fill(&board);
        int clues = thin_out(&board);
        if (puzzle % 40 != 0)
            continue;
        for (int cell = 0; cell < CELLS; cell++)
            putchar(board.cells[cell] ? '0' + board.cells[cell] : '.');
        printf(" %d %ld\n", clues, nodes);
    }
    return 0;
}
