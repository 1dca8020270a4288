// A store gives allocated memory a new type, so stores of different types keep their order, and
// the last one does not make the first dead.
#include <stdio.h>
#include <stdlib.h>

struct node { long value; };
struct spare { struct spare *next; };

static long read_and_release(struct node *node, struct node *same)
{
    node->value = 7;
    long value = same->value;
    ((struct spare *)node)->next = NULL;
    return value;
}

static void use_and_release(struct node *node, struct spare *same, int rounds)
{
    do {
        node->value = rounds;
        same->next = NULL;
        same += rounds > 100;
    } while (--rounds);
}

int main(void)
{
    long (*volatile first)(struct node *, struct node *) = read_and_release;
    void (*volatile second)(struct node *, struct spare *, int) = use_and_release;
    void *block = malloc(sizeof(struct node));
    printf("%ld\n", first(block, block));
    second(block, block, 3);
    printf("%d\n", ((struct spare *)block)->next == NULL);
    return 0;
}
