// SPDX-License-Identifier: MIT
#include "harness.h"
#include "model.h"

/* clang-format off */
#define PLANE(name, bytes, sub_x, sub_y) { FMT(name), bytes, 1, 1, sub_x, sub_y }
#define BLOCK(name, bytes, w, h, limits) \
	{ FMT(name), limits, { { FMT(name), bytes, w, h, 1, 1 } } }
#define TEXEL(name, bytes) BLOCK(name, bytes, 1, 1, 0)
#define BC(name, bytes) BLOCK(name, bytes, 4, 4, NO_1D)
#define VIDEO (NO_1D | NO_3D | NO_MIPS)
#define LUMA PLANE(R8_TYPELESS, 1, 1, 1)
#define DEPTH_STENCIL(name) \
	{ FMT(name), NO_3D | DEPTH_FORMAT, { PLANE(R32_TYPELESS, 4, 1, 1), LUMA } }

static const struct model_format groups[][5] = {
	{ TEXEL(R8G8B8A8_UNORM, 4), TEXEL(R8G8B8A8_SINT, 4),
	  TEXEL(R8G8B8A8_TYPELESS, 4) },
	{ TEXEL(R32G32B32_FLOAT, 12), TEXEL(R32G32B32_UINT, 12) },
	{ TEXEL(R32_UINT, 4), TEXEL(R9G9B9E5_SHAREDEXP, 4) },
	{ TEXEL(R32G32_UINT, 8), TEXEL(R16G16B16A16_SINT, 8), BC(BC1_UNORM, 8),
	  BC(BC4_SNORM, 8) },
	{ TEXEL(R32G32B32A32_UINT, 16), BC(BC3_UNORM, 16), BC(BC7_UNORM, 16),
	  BC(BC6H_UF16, 16), TEXEL(R32G32B32A32_UINT, 16) },
	{ BLOCK(R8G8_B8G8_UNORM, 4, 2, 1, 0), BLOCK(YUY2, 4, 2, 1, VIDEO),
	  BLOCK(Y210, 8, 2, 1, VIDEO) },
	{ DEPTH_STENCIL(D32_FLOAT_S8X24_UINT), DEPTH_STENCIL(D24_UNORM_S8_UINT),
	  BLOCK(D32_FLOAT, 4, 1, 1, NO_3D | DEPTH_FORMAT), TEXEL(R32_FLOAT, 4),
	  TEXEL(R8_UINT, 1) },
	{ { NV12, VIDEO, { LUMA, PLANE(R8G8_TYPELESS, 2, 2, 2) } },
	  { FMT(P208), VIDEO, { LUMA, PLANE(R8G8_TYPELESS, 2, 2, 1) } },
	  { FMT(NV11), VIDEO, { LUMA, PLANE(R8G8_TYPELESS, 2, 4, 1) } },
	  TEXEL(R8G8_UNORM, 2), TEXEL(R8_UINT, 1) },
	{ { FMT(V208), VIDEO, { LUMA, PLANE(R8_TYPELESS, 1, 1, 2),
				PLANE(R8_TYPELESS, 1, 1, 2) } },
	  { FMT(V408), VIDEO, { LUMA, LUMA, LUMA } }, TEXEL(R8_UINT, 1) },
	{ { FMT(P010), VIDEO, { PLANE(R16_TYPELESS, 2, 1, 1),
				PLANE(R16G16_TYPELESS, 4, 2, 2) } },
	  BLOCK(D16_UNORM, 2, 1, 1, NO_3D | DEPTH_FORMAT),
	  TEXEL(R16G16_UINT, 4), TEXEL(R16_UINT, 2) },
};

/* clang-format on */

const struct model_format *model_pick_format(uint64_t group, uint64_t member)
{
	const struct model_format *formats = groups[group % ARRAY_SIZE(groups)];
	size_t count = ARRAY_SIZE(*groups);

	while (!formats[count - 1].format)
		count--;
	return &formats[member % count];
}

/* Within a group, texels of one size mix but for these cases. */
bool model_compatible(const struct texel *a, const struct texel *b)
{
	if (a->format == b->format)
		return true;
	if (a->bytes != b->bytes || (a->width > 1 && b->width > 1))
		return false;
	return a->bytes != 8 || a->width != b->width;
}

static uint32_t slices_of(const struct d3dcopy_resource_desc *desc)
{
	if (desc->dimension == D3DCOPY_DIMENSION_TEXTURE3D)
		return 1;
	return desc->depth_or_array_size;
}

uint32_t model_subresource_count(const struct model_format *format,
				 const struct d3dcopy_resource_desc *desc)
{
	uint32_t planes =
		1 + !!format->planes[1].bytes + !!format->planes[2].bytes;

	return desc->mip_levels * slices_of(desc) * planes;
}

static uint32_t shrink(uint64_t extent, uint32_t mip, uint32_t unit)
{
	return (MAX(extent >> mip, 1) + unit - 1) / unit;
}

struct surface model_subresource(const struct model_format *format,
				 const struct d3dcopy_resource_desc *desc,
				 uint32_t index)
{
	uint32_t mip = index % desc->mip_levels;
	const struct texel *texel =
		&format->planes[index / desc->mip_levels / slices_of(desc)];
	struct surface surface = { texel };

	surface.extent[0] =
		shrink(desc->width, mip, texel->width * texel->sub_x);
	surface.extent[1] =
		shrink(desc->height, mip, texel->height * texel->sub_y);
	surface.extent[2] =
		shrink(desc->depth_or_array_size / slices_of(desc), mip, 1);
	surface.row_pitch = (size_t)surface.extent[0] * texel->bytes;
	return surface;
}

static size_t offset_of(const struct surface *surface, size_t x, size_t y,
			size_t z)
{
	return (z * surface->extent[1] + y) * surface->row_pitch +
	       x * surface->texel->bytes;
}

size_t model_span(const struct surface *surface)
{
	return offset_of(surface, surface->extent[0], surface->extent[1] - 1,
			 surface->extent[2] - 1);
}

void model_copy(const struct surface *dst, const uint32_t *to,
		const struct surface *src, const uint32_t *from,
		const uint32_t *extent)
{
	for (uint32_t z = 0; z < extent[2]; z++) {
		for (uint32_t y = 0; y < extent[1]; y++) {
			for (uint32_t x = 0; x < extent[0]; x++)
				memcpy(dst->bytes + offset_of(dst, to[0] + x,
							      to[1] + y,
							      to[2] + z),
				       src->bytes + offset_of(src, from[0] + x,
							      from[1] + y,
							      from[2] + z),
				       src->texel->bytes);
		}
	}
}
