/* Keeps a least-recently-used cache of skewed keys in a top-down splay tree and a doubly linked
   ring, stressing pointer rotations and dependent loads. */

struct entry {
  int key, hits;
  struct entry *left, *right, *older, *newer;
};

struct cache {
  int size, capacity, misses;
  struct entry *root, *ring, *spare;
};

int mod(int a, int m) { return a - a / m * m; }

int print_number(int n) {
  if (n < 0) {
    putchar('-');
    return print_number(-n);
  }
  if (n >= 10) print_number(n / 10);
  return putchar('0' + mod(n, 10));
}

int print_line(int a, int b, int c) {
  print_number(a);
  putchar(' ');
  print_number(b);
  putchar(' ');
  print_number(c);
  return putchar(10);
}

/* Brings the key, or a neighbour of it, to the root. */
struct entry *splay(struct entry *tree, int key, struct entry *spare) {
  struct entry *less, *more, *child;
  int searching;
  if (!tree) return 0;
  spare->left = spare->right = 0;
  less = more = spare;
  searching = 1;
  while (searching) {
    if (key < tree->key && tree->left) {
      child = tree->left;
      if (key < child->key && child->left) {
        tree->left = child->right;
        child->right = tree;
        tree = child;
      }
      more->left = tree;
      more = tree;
      tree = tree->left;
    } else if (key > tree->key && tree->right) {
      child = tree->right;
      if (key > child->key && child->right) {
        tree->right = child->left;
        child->left = tree;
        tree = child;
      }
      less->right = tree;
      less = tree;
      tree = tree->right;
    } else searching = 0;
  }
  less->right = tree->left;
  more->left = tree->right;
  tree->left = spare->right;
  tree->right = spare->left;
  return tree;
}

int leave_ring(struct entry *entry) {
  entry->older->newer = entry->newer;
  entry->newer->older = entry->older;
  return 0;
}

int make_newest(struct entry *ring, struct entry *entry) {
  entry->older = ring->older;
  entry->newer = ring;
  ring->older->newer = entry;
  ring->older = entry;
  return 0;
}

struct entry *evict(struct cache *cache) {
  struct entry *victim;
  victim = splay(cache->root, cache->ring->newer->key, cache->spare);
  leave_ring(victim);
  if (victim->left) {
    cache->root = splay(victim->left, victim->key, cache->spare);
    cache->root->right = victim->right;
  } else cache->root = victim->right;
  return victim;
}

int insert(struct cache *cache, int key) {
  struct entry *entry, *root;
  if (cache->size == cache->capacity) entry = evict(cache);
  else {
    entry = malloc(sizeof(struct entry));
    cache->size = cache->size + 1;
  }
  entry->key = key;
  entry->hits = 0;
  entry->left = entry->right = 0;
  root = splay(cache->root, key, cache->spare);
  if (root && key < root->key) {
    entry->left = root->left;
    entry->right = root;
    root->left = 0;
  } else if (root) {
    entry->right = root->right;
    entry->left = root;
    root->right = 0;
  }
  cache->root = entry;
  return make_newest(cache->ring, entry);
}

int touch(struct cache *cache, int key) {
  cache->root = splay(cache->root, key, cache->spare);
  if (!cache->root || cache->root->key != key) {
    cache->misses = cache->misses + 1;
    return insert(cache, key);
  }
  cache->root->hits = cache->root->hits + 1;
  leave_ring(cache->root);
  return make_newest(cache->ring, cache->root);
}

int weigh(struct entry *tree, int depth) {
  if (!tree) return 0;
  return depth * tree->hits + weigh(tree->left, depth + 1) + weigh(tree->right, depth + 1);
}

int main() {
  struct cache *cache;
  int capacity, seed, step, key;
  seed = 2024;
  capacity = 50;
  while (capacity < 20000) {
    cache = malloc(sizeof(struct cache));
    cache->size = cache->misses = 0;
    cache->capacity = capacity;
    cache->root = 0;
    cache->spare = malloc(sizeof(struct entry));
    cache->ring = malloc(sizeof(struct entry));
    cache->ring->older = cache->ring->newer = cache->ring;
    step = 0;
    while (step < 300000) {
      seed = mod(seed * 48271, 2147483647);
      key = mod(seed, 200) * mod(seed / 200, 200) / (1 + mod(seed / 40000, 5));
      touch(cache, mod(key * 7919, 40009));
      step = step + 1;
    }
    print_line(capacity, cache->misses, weigh(cache->root, 1));
    capacity = capacity * 4;
  }
  return 0;
}
