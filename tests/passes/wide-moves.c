// Neighbouring words are cleared and copied two at a time.
struct box { long left, top, right, bottom; };

void clears(struct box *box) { *box = (struct box){0}; }

void copies(struct box *to, const struct box *from) { *to = *from; }

void keeps_volatile_stores(volatile long *words) { words[0] = 0, words[1] = 0; }
