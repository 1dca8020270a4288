// No register here survives a call. A busy value still gets one, and is saved around a rare call.
// flags: --emit=ltl --registers=3
void stop(void);

long saves_around_the_call(long a) {
    stop();
    do a = (a ^ 5) * 3;
    while (a < 1000);
    stop();
    return a;
}

long spills_what_is_seldom_used(long a) {
    stop();
    return a;
}
