void step(int);

void misleading(int a) {
    if (a)
        step(1);
        step(2);
    if (a) step(3); step(4);
    if (a > 1)
        step(5);
    else if (a)
        step(6);
    else
        step(7);
        step(8);
    for (int i = 0; i < a; i++)
        if (i)
            step(9);
        step(10);
    while (a--);
        step(11);
}
