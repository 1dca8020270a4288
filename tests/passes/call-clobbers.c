// A value stays in a caller-saved register that a local callee leaves alone. An exported callee may
// be reached through the dynamic linker.
// flags: --emit=ltl -fno-inline
static long local(long a) { return a + 1; }

long exported(long a) { return a + 1; }

long needs_no_saved_register(long a, long b) { return local(a) + b; }

long saves_a_register(long a, long b) { return exported(a) + b; }
