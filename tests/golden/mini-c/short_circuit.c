// && and || skip their right operand, take pointers, and give 0 or 1.

struct box { int value; };

int say(int letter, int result) {
  putchar(letter);
  return result;
}

int line(int n) {
  putchar('0' + n);
  return putchar(10);
}

int is_positive(struct box *box) { return box && box->value > 0; }
int divides(int d, int n) { return d != 0 && n / d * d == n; }

int main() {
  struct box *box;
  line(say('a', 0) && say('b', 1));
  line(say('a', 5) && say('b', 4294967296));
  line(say('a', 5) || say('b', 1));
  line(say('a', 0) || say('b', 0));
  line(say('a', 1) && 0);
  line(say('a', 0) || 7);
  line(0 && say('a', 1));
  line(!(say('a', 1) && say('b', 0)) && (say('c', 0) || say('d', -1)));
  box = malloc(sizeof(struct box));
  box->value = 3;
  line(is_positive(box)); line(is_positive(0)); line(!box); line(box || 0);
  line(divides(0, 6)); line(divides(3, 6));
  return 0;
}
