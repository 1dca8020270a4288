// A call of the function itself becomes a jump, if all that waits for it is a sum or a product.
void visit(long);

long accumulates_a_product(long n) { return n ? n * accumulates_a_product(n - 1) : 1; }

void keeps_a_call_before_an_effect(long n) {
    if (!n) return;
    keeps_a_call_before_an_effect(n - 1);
    visit(n);
}

long keeps_a_frame_that_is_pointed_to(long *outer) {
    long inner = *outer - 1;
    return inner ? keeps_a_frame_that_is_pointed_to(&inner) : 0;
}
