// The operand that needs more registers goes first, if nothing can tell.
int effect();

int larger_operand_first(int a, int b, int c) { return a * b - (b * c ^ c * a); }
int left_to_right_with_effects(int a, int b, int c) { return effect() - (b * c ^ c * a); }
int left_to_right_with_two_traps(int *p, int b, int c) { return *p - (b / c ^ c / b); }
