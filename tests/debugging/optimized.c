// Each local `vN` always holds N, and each `changing` holds what it passes to `stop`. The test
// looks at every frame at every instruction.
volatile int sink;
int v9 = -1, v8 = -1;

#define APART __attribute__((noinline))

APART void stop(int value) { sink = value; }

APART int leaf(int v1, long v2, double v3) { return v1 * v2 + v3; }

APART int spills(int v1, int v2, int v3, int v4, int v5, int v6, int v7, int v8, float v10) {
    for (int i = 0; i < 2; i++)
        sink = leaf(v1, v2, v3) + v4 * v5 + v6 * v7 + v8 + v10;
    switch (sink - 85 + v1) {
    case 0: return v2;
    case 1: return leaf(v1, v2, v3);
    case 2: return v4 * v5;
    case 3: return v6 - v7;
    case 4: return v8 / v2;
    default: return v3;
    }
}

static int inlined(int v9) {
    int v8 = v9 - 1;
    sink = v8;
    return leaf(1, 2, 3) + v9;
}

APART int shadows(int v4, int hidden) {
    {
        int hidden = 5;
        sink = leaf(1, 2, 3) + hidden;
    }
    return inlined(v4 + 5) + hidden;
}

APART int changes(int changing, int v2) {
    changing += v2;
    stop(changing);
    changing = 7;
    stop(changing);
    return sink;
}

APART int recurs(int changing, int v3) {
    stop(changing);
    return changing ? recurs(changing - 1, v3) : v3;
}

int main(void) {
    spills(1, 2, 3, 4, 5, 6, 7, 8, 10);
    shadows(4, 6);
    changes(1, 2);
    recurs(2, 3);
    return 0;
}
