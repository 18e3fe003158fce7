// SPDX-License-Identifier: MIT
#include "base/text.h"
#include "layout/format.h"

const struct d3dcopy_format_info *d3dcopy_format_get_info(DXGI_FORMAT format)
{
	if ((uint32_t)format >= D3C_FORMAT_COUNT || !d3c_formats[format].name)
		return NULL;
	return &d3c_formats[format];
}

const struct d3dcopy_format_info *d3dcopy_format_find(const char *name)
{
	const char *rest = d3c_skip_word(name, "DXGI_FORMAT_");
	uint32_t i;

	if (rest)
		name = rest;

	for (i = 0; i < D3C_FORMAT_COUNT; i++) {
		if (!d3c_formats[i].name)
			continue;
		rest = d3c_skip_word(name, d3c_formats[i].name);
		if (rest && !*rest)
			return &d3c_formats[i];
	}
	return NULL;
}

uint32_t d3c_format_family_flags(const struct d3dcopy_format_info *format)
{
	uint32_t i, flags = 0;

	for (i = 0; i < D3C_FORMAT_COUNT; i++)
		if (d3c_formats[i].family == format->family)
			flags |= d3c_formats[i].flags;
	return flags;
}

static bool stands_for(const struct d3dcopy_format_info *plain,
		       const struct d3dcopy_format_info *other)
{
	switch (plain->family) {
	case DXGI_FORMAT_R32_TYPELESS:
		return other->format == DXGI_FORMAT_R9G9B9E5_SHAREDEXP;
	case DXGI_FORMAT_R16G16B16A16_TYPELESS:
	case DXGI_FORMAT_R32G32_TYPELESS:
	case DXGI_FORMAT_R32G32B32A32_TYPELESS:
		return other->flags & D3DCOPY_FORMAT_COMPRESSED &&
		       other->block_bytes == plain->block_bytes;
	default:
		return false;
	}
}

enum d3c_format_match d3c_format_match(const struct d3dcopy_format_info *a,
				       const struct d3dcopy_format_info *b)
{
	if (a->family == b->family)
		return D3C_FORMATS_SAME_FAMILY;
	if (stands_for(a, b) || stands_for(b, a))
		return D3C_FORMATS_REINTERPRET;
	return D3C_FORMATS_DIFFER;
}
