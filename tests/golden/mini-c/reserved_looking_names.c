// Functions may bear the names of libc's functions, of registers and of assembler words.
// unlike gcc: libc would call some of these

int div(int a, int b) { return a / b; }
int write(int c) { return putchar(c); }
int read(int n) { return n + 1; }
int free(int n) { return n + 2; }
int exit(int n) { return n + 3; }
int abs(int n) { return n + 4; }
int memset(int n) { return n + 5; }
int fflush(int n) { return n + 6; }
int rax(int rdi) { return rdi + 7; }
int rip(int ret) { return ret + 8; }
int offset(int byte) { return byte + 9; }
int L1(int n) { return n + 10; }

int main() {
  write('a' + div(6, 7));
  write(read('a')); write(free('a')); write(exit('a')); write('a' + abs(-1) + 1);
  write(memset('a')); write(fflush('a')); write(rax('a')); write(rip('a')); write(offset('a'));
  write(L1('a'));
  write(10);
  return 0;
}
