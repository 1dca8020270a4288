// Two doubles that are computed alike and stored side by side are computed as one vector.
struct point { double x, y; };

void moves(struct point *place, const struct point *speed, double time) {
    double x = place->x + speed->x * time, y = place->y + speed->y * time;
    place->x = x;
    place->y = y;
}

void keeps_unlike_operations(struct point *place, double a, double b) {
    place->x = a + b;
    place->y = a * b;
}
