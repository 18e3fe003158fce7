// SPDX-License-Identifier: MIT
/* Wide strings, which are UTF-32 here, as UTF-8. */
#include <stdlib.h>

#include "utf8.h"

#define UTF8_MAX_BYTES 4
#define REPLACEMENT_CHARACTER 0xfffd

/* wcrtomb() would follow the locale, which in most programs is ASCII. */
static char *put_utf8(char *to, uint32_t c)
{
	static const uint8_t lead[] = { 0x00, 0xc0, 0xe0, 0xf0 };
	int more;

	if (c > 0x10ffff || (c >= 0xd800 && c <= 0xdfff))
		c = REPLACEMENT_CHARACTER;

	more = (c >= 0x80) + (c >= 0x800) + (c >= 0x10000);
	*to++ = (char)(lead[more] | c >> (6 * more));
	while (more--)
		*to++ = (char)(0x80 | ((c >> (6 * more)) & 0x3f));
	return to;
}

char *d3dcom_wide_to_utf8(const wchar_t *wide, size_t length)
{
	char *text = calloc(length + 1, UTF8_MAX_BYTES);
	char *end = text;

	for (size_t i = 0; text && i < length; i++)
		end = put_utf8(end, wide[i]);
	return text;
}
