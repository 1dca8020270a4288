/* Keeps orders in a B-tree and reports on ranges of them through callbacks, stressing searches and shifts in small arrays, struct copies and indirect calls. */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { HALF = 6, MOST = 2 * HALF - 1, OPERATIONS = 260000, KEYS = 90000 };

struct order {
    uint32_t key;
    uint16_t quantity;
    uint8_t region;
    long cents;
};

struct node {
    int count;
    bool is_leaf;
    struct order orders[MOST];
    struct node *children[MOST + 1];
};

typedef void visitor(const struct order *order, void *state);

static uint64_t random_state = 88172645463325252u;

static uint32_t random_below(uint32_t limit)
{
    random_state = random_state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)((random_state >> 32) * limit >> 32);
}

static struct node *new_node(bool is_leaf)
{
    struct node *node = malloc(sizeof *node);
    node->count = 0;
    node->is_leaf = is_leaf;
    return node;
}

static int position(const struct node *node, uint32_t key)
{
    int i = 0;
    while (i < node->count && node->orders[i].key < key)
        i++;
    return i;
}

static void open_gap(struct node *node, int at)
{
    for (int i = node->count++; i > at; i--) {
        node->orders[i] = node->orders[i - 1];
        if (!node->is_leaf)
            node->children[i + 1] = node->children[i];
    }
}

static void split_child(struct node *parent, int at)
{
    struct node *full = parent->children[at], *sibling = new_node(full->is_leaf);
    sibling->count = full->count = HALF - 1;
    for (int i = 0; i < HALF - 1; i++)
        sibling->orders[i] = full->orders[HALF + i];
    for (int i = 0; i < HALF && !full->is_leaf; i++)
        sibling->children[i] = full->children[HALF + i];
    open_gap(parent, at);
    parent->orders[at] = full->orders[HALF - 1];
    parent->children[at + 1] = sibling;
}

/* The order with this key, which is made if there is none. */
static struct order *find_or_add(struct node **root, uint32_t key)
{
    if ((*root)->count == MOST) {
        struct node *above = new_node(false);
        above->children[0] = *root;
        split_child(*root = above, 0);
    }
    for (struct node *node = *root;;) {
        int at = position(node, key);
        if (at < node->count && node->orders[at].key == key)
            return &node->orders[at];
        if (node->is_leaf) {
            open_gap(node, at);
            node->orders[at] = (struct order){ .key = key, .region = (uint8_t)(key % 5) };
            return &node->orders[at];
        }
        if (node->children[at]->count == MOST)
            split_child(node, at);
        else
            node = node->children[at];
    }
}

static void visit_range(const struct node *node, uint32_t low, uint32_t high, visitor *visit, void *state)
{
    for (int i = position(node, low);; i++) {
        if (!node->is_leaf)
            visit_range(node->children[i], low, high, visit, state);
        if (i == node->count || node->orders[i].key > high)
            return;
        visit(&node->orders[i], state);
    }
}

static void add_by_region(const struct order *order, void *state) { ((long *)state)[order->region] += order->cents; }

static void keep_dearest(const struct order *order, void *state)
{
    struct order *best = state;
    if (order->cents * best->quantity > best->cents * order->quantity)
        *best = *order;
}

static int destroy(struct node *node)
{
    int nodes = 1;
    for (int i = 0; !node->is_leaf && i <= node->count; i++)
        nodes += destroy(node->children[i]);
    free(node);
    return nodes;
}

int main(void)
{
    for (uint32_t day = 1; day <= 7; day++) {
        struct node *root = new_node(true);
        long totals[5] = { 0 }, dearest_keys = 0;
        for (int operation = 0; operation < OPERATIONS; operation++) {
            uint32_t key = random_below(KEYS / 7 * day), kind = random_below(16);
            if (kind == 0) {
                visit_range(root, key, key + 150, add_by_region, totals);
            } else if (kind == 1) {
                struct order best = { .quantity = 1 };
                visit_range(root, key, key + 80, keep_dearest, &best);
                dearest_keys += best.key;
            } else {
                struct order *order = find_or_add(&root, key);
                order->quantity += kind;
                order->cents += kind * (100 + random_below(900));
            }
        }
        printf("day %u: %d nodes, %ld %ld %ld, %ld\n", day, destroy(root), totals[0], totals[2], totals[4], dearest_keys);
    }
    return 0;
}
