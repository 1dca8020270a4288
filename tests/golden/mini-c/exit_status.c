// main's result is the exit status, modulo 256, and a last line without a newline is flushed.
// status: 42

int main() {
  putchar('o');
  putchar('k' + 256);
  return 4294967296 + 256 + 42;
}
