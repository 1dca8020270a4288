/* The compiler must refuse this program, in the words of undeclared.error. */

int main(void) {
    return answer;
}
