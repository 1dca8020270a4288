// A function that only reads is called once for two uses. One that writes is called twice.
// flags: --emit=rtl -fno-inline
long total;

long reads(long a) { return total + a; }

long writes(long a) { return total += a; }

long calls_once(long a) { return reads(a) * reads(a); }

long calls_twice(long a) { return writes(a) * writes(a); }
