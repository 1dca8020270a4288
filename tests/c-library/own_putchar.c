// A putchar in another file may change the program's variables.
struct { int column; } console;

int putchar(int character)
{
    console.column++;
    return character;
}
