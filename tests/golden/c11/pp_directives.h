#pragma once
static int included_once = 1;
#define FROM_HEADER 5
