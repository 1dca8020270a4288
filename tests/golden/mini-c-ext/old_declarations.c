// Formats are widened without a prototype too, and a variable may have the name of `atol` or `labs`.
// unlike gcc: it needs the 64-bit int
int printf(), sscanf(), snprintf();
int atoi(const char *), abs(int);
static int atol = 3;
int labs = 4;

int main() {
    int x = -1;
    char text[32];
    sscanf("5000000000", "%d", &x);
    snprintf(text, sizeof text, "%d", x + 1);
    printf("%d %s\n", x, text);
    printf("%d %d\n", atoi("-20") + atol, abs(atoi("-20")) + labs);
}
