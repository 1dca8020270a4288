// It has the name of one of the library's functions, but a result of 64 bits.
int remove(int value) { return value; }
