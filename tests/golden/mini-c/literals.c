// Every form of literal and comment, and constants on both sides of each immediate's size.

int print(int n) {
  if (n < 0) putchar('-');
  if (n > 9) print(n / 10);
  if (n < -9) print(-(n / 10));
  n = n - n / 10 * 10;
  if (n < 0) n = -n;
  return putchar('0' + n);
}

int show(int n) {
  print(n);
  return putchar(10);
}

int same(int n) { return n; }

int main() {
  show(0); show(010); show(0777); show(0x1F); show(0XaBc);
  show('a'); show(' '); show('\n'); show('\t'); show('\\'); show('\''); show('"'); show('\0');
  show(/* inside * an / expression **/ 1 // to the end of the line /*
       + 2);
  show(same(127) + 128);
  show(same(1) + 2147483647);
  show(same(1) + 2147483648);
  show(same(1) - 2147483648);
  show(same(1) - 2147483649);
  show(same(3) * 4294967296);
  show(same(4294967295) == 0xffffffff);
  show(same(-1) == 0xffffffff);
  show(100000 * 100000);
  show(9223372036854775807);
  show(-9223372036854775807 - 1);
  return 0;
}
