// Sums and products become addressing modes, `lea` and shifts. Dead code removal has yet to run.
long forms_an_addressing_mode(long *p, long i) { return p[i + 2]; }

long forms_a_lea(long a) { return a * 5; }

long keeps_a_costly_product(long a) { return a * 1234; }

void repeats_the_mode_for_a_row_and_a_counter(long *row, long i, long least) {
    do
        if (row[i] < least) row[i] = least;
    while (++i < 100);
}
