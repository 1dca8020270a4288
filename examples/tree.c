/* Sorts the letters of the alphabet through a binary search tree, then draws the tree on its
   side. Strict mini-C: structs, pointers to them, and malloc. */

struct tree {
    int letter;
    struct tree *left, *right;
};

struct tree *insert(struct tree *tree, int letter) {
    if (tree == 0) {
        tree = malloc(sizeof(struct tree));
        tree->letter = letter;
        tree->left = tree->right = 0;
    } else if (letter < tree->letter) {
        tree->left = insert(tree->left, letter);
    } else if (letter > tree->letter) {
        tree->right = insert(tree->right, letter);
    }
    return tree;
}

/* The last call is a tail call, and becomes a jump. */
int draw(struct tree *tree, int depth) {
    int column;
    if (!tree) return 0;
    draw(tree->left, depth + 1);
    column = 0;
    while ((column = column + 1) <= 2 * depth) putchar(' ');
    putchar(tree->letter);
    putchar('\n');
    return draw(tree->right, depth + 1);
}

int main() {
    struct tree *tree;
    int count, next;
    tree = 0;
    count = 0;
    next = 12;
    while (count < 26) {
        tree = insert(tree, 'a' + next);
        next = next + 7;
        if (next >= 26) next = next - 26;
        count = count + 1;
    }
    return draw(tree, 0);
}
