/* Classes of characters. */
#pragma once

__int32 isalnum(__int32);
__int32 isalpha(__int32);
__int32 isblank(__int32);
__int32 iscntrl(__int32);
__int32 isdigit(__int32);
__int32 isgraph(__int32);
__int32 islower(__int32);
__int32 isprint(__int32);
__int32 ispunct(__int32);
__int32 isspace(__int32);
__int32 isupper(__int32);
__int32 isxdigit(__int32);
__int32 tolower(__int32);
__int32 toupper(__int32);
