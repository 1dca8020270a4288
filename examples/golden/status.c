/* status.status holds the exit status that this program must end with. */

int main(void) {
    return 3;
}
