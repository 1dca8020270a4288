// Both arms are computed and one is selected, unless an arm may trap or store.
long selects(long a, long b) { return a < b ? a : b; }

long keeps_a_guarded_division(long a, long b) {
    if (b > 0) a /= b;
    return a;
}

long keeps_a_guarded_load(long *p, long n) {
    if (n > 0) n = *p;
    return n;
}

void keeps_a_guarded_store(long *p, long n) {
    if (n > 0) *p = n;
}

struct tree { long key; struct tree *left, *right; };
struct tree *grow(struct tree *);

void merges_matching_calls(struct tree *t, long key) {
    if (key < t->key) t->left = grow(t->left);
    else t->right = grow(t->right);
}

struct trie { struct trie *zero, *one, *two, *three; };

struct trie *selects_by_a_digit(struct trie *t, unsigned long key) {
    unsigned long digit = key % 4;
    if (digit == 0) t = t->zero;
    else if (digit == 1) t = t->one;
    else if (digit == 2) t = t->two;
    else t = t->three;
    return t;
}
