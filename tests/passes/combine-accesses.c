// Bytes that are read or written side by side become one access.
unsigned reads_big_endian(const unsigned char *p) {
    return (unsigned)p[0] << 24 | p[1] << 16 | p[2] << 8 | p[3];
}

void writes_little_endian(unsigned char *p, unsigned value) {
    p[0] = value;
    p[1] = value >> 8;
}

unsigned keeps_volatile_bytes(const volatile unsigned char *p) { return p[0] | p[1] << 8; }
