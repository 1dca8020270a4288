// A local function that nothing mentions is left out.
// flags: --emit=rtl
static long dropped(void) { return 1; }

static long kept_for_its_address(void) { return 2; }

long kept_for_other_files(void) { return 3; }

long (*pointer)(void) = kept_for_its_address;
