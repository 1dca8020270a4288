int present_object = 11, overridden_object = 2;
__attribute__((visibility("hidden"))) int hidden_object = 12;
__attribute__((visibility("hidden"))) int hidden_function(void) { return 13; }
__attribute__((common)) int common_object;
__attribute__((used, section("entries"))) static const int third_entry = 30;

int overridden(void) { return 2; }
int spelled_otherwise(void) { return 14; }

int other_name(void);
extern int other_table[2];
int use_aliases(void) { return 100 * other_name() + 10 * other_table[1] + common_object; }
