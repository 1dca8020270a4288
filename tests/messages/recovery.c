struct point { int x, y; };

int length(struct point *p) {
    int sum = p->x + p->y
    return sum + p->z;
}

int main(void) {
    int count = 3, total = (count + ;
    if (count > 2 {
        total = cuont;
    } else {
        total = length(0, 1);
    }
    for (int i = 0; i < count i++) {
        if (i) continue;
        missing[i] = missing[0] + *count;
    }
    return total;
}
