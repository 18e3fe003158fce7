// SPDX-License-Identifier: MIT
/*
 * random-copies SEED: make random valid copies, and write every byte of the
 * results to stdout. Each round is one line of text and then its bytes, so the
 * line before the first difference between two builds names the round.
 */
#include <stdio.h>

#include "random.h"
#include "rig.h"
#include "settings.h"

#define ROUNDS_PER_FORMAT 4
#define COPIES_PER_ROUND 12
#define MAX_SUBRESOURCES 12
#define BUFFER_BYTES 70001

struct format {
	DXGI_FORMAT format;
	UINT block;
};

/* Every texel size, and every kind of block, that both libraries have. */
static const struct format formats[] = {
	{ DXGI_FORMAT_R8_UNORM, 1 },
	{ DXGI_FORMAT_R8G8_UINT, 1 },
	{ DXGI_FORMAT_R16_FLOAT, 1 },
	{ DXGI_FORMAT_R8G8B8A8_UNORM, 1 },
	{ DXGI_FORMAT_R8G8B8A8_TYPELESS, 1 },
	{ DXGI_FORMAT_B8G8R8A8_UNORM_SRGB, 1 },
	{ DXGI_FORMAT_R10G10B10A2_UNORM, 1 },
	{ DXGI_FORMAT_R11G11B10_FLOAT, 1 },
	{ DXGI_FORMAT_R32_FLOAT, 1 },
	{ DXGI_FORMAT_R16G16B16A16_FLOAT, 1 },
	{ DXGI_FORMAT_R32G32_UINT, 1 },
	{ DXGI_FORMAT_R32G32B32A32_FLOAT, 1 },
	{ DXGI_FORMAT_BC1_UNORM, 4 },
	{ DXGI_FORMAT_BC2_UNORM, 4 },
	{ DXGI_FORMAT_BC3_UNORM_SRGB, 4 },
	{ DXGI_FORMAT_BC4_SNORM, 4 },
	{ DXGI_FORMAT_BC5_UNORM, 4 },
	{ DXGI_FORMAT_BC6H_UF16, 4 },
	{ DXGI_FORMAT_BC7_UNORM, 4 },
};

/* A texture that rests in COPY_DEST, and buffers that hold its footprints. */
struct image {
	D3D12_RESOURCE_DESC desc;
	ID3D12Resource *texture;
	ID3D12Resource *upload;
	ID3D12Resource *readback;
	D3D12_PLACED_SUBRESOURCE_FOOTPRINT layouts[MAX_SUBRESOURCES];
	UINT count;
	UINT64 bytes;
};

static struct rig rig;
static uint64_t state;

static UINT below(UINT limit)
{
	return random_next(&state) % limit;
}

static ID3D12Resource *filled_buffer(D3D12_HEAP_TYPE type, UINT64 size)
{
	ID3D12Resource *buffer = rig_buffer(&rig, type, size);

	random_fill(random_next(&state), rig_map(buffer), size);
	ID3D12Resource_Unmap(buffer, 0, NULL);
	return buffer;
}

static void print_and_release(ID3D12Resource *readback, UINT64 size)
{
	if (fwrite(rig_map(readback), size, 1, stdout) != 1)
		err(1, "stdout");
	ID3D12Resource_Unmap(readback, 0, NULL);
	ID3D12Resource_Release(readback);
}

static D3D12_RESOURCE_DESC random_desc(const struct format *format,
				       D3D12_RESOURCE_DIMENSION dimension)
{
	D3D12_RESOURCE_DESC desc = rig_texture_desc(format->format, 1, 1, 1);

	desc.Dimension = dimension;
	desc.Width = (UINT64)format->block * (1 + below(96 / format->block));
	if (dimension != D3D12_RESOURCE_DIMENSION_TEXTURE1D)
		desc.Height = format->block * (1 + below(40 / format->block));
	desc.DepthOrArraySize = 1 + below(3);
	while (desc.MipLevels < 4 && desc.Width >> desc.MipLevels && below(3))
		desc.MipLevels++;
	return desc;
}

static void image_init(struct image *image, D3D12_RESOURCE_DESC desc)
{
	image->desc = desc;
	image->count = desc.MipLevels;
	if (desc.Dimension != D3D12_RESOURCE_DIMENSION_TEXTURE3D)
		image->count *= desc.DepthOrArraySize;
	ID3D12Device_GetCopyableFootprints(rig.device, &desc, 0, image->count,
					   0, image->layouts, NULL, NULL,
					   &image->bytes);
	image->texture = rig_resource(&rig, D3D12_HEAP_TYPE_DEFAULT, desc);
	image->upload = filled_buffer(D3D12_HEAP_TYPE_UPLOAD, image->bytes);
	image->readback = filled_buffer(D3D12_HEAP_TYPE_READBACK, image->bytes);
	rig_transfer(&rig, image->texture, image->upload, image->layouts,
		     image->count, true);
}

/* Places a random span of whole blocks on one axis of both sides. */
static void random_span(UINT src_size, UINT dst_size, UINT block, UINT *begin,
			UINT *end, UINT *to)
{
	UINT most = (src_size < dst_size ? src_size : dst_size) / block;
	UINT length = block * (1 + below(most));

	*begin = block * below((src_size - length) / block + 1);
	*end = *begin + length;
	*to = block * below((dst_size - length) / block + 1);
}

/* Each side is its image's texture or, with a buffer, a footprint in that. */
static void copy_random_box(const struct image *dst, ID3D12Resource *dst_buffer,
			    const struct image *src, ID3D12Resource *src_buffer,
			    UINT block)
{
	UINT d = below(dst->count), s = below(src->count), x, y, z;
	const D3D12_SUBRESOURCE_FOOTPRINT *to = &dst->layouts[d].Footprint;
	const D3D12_SUBRESOURCE_FOOTPRINT *from = &src->layouts[s].Footprint;
	const D3D12_TEXTURE_COPY_LOCATION sides[] = {
		dst_buffer ? rig_footprint(dst_buffer, dst->layouts[d]) :
			     rig_subresource(dst->texture, d),
		src_buffer ? rig_footprint(src_buffer, src->layouts[s]) :
			     rig_subresource(src->texture, s),
	};
	D3D12_BOX box;

	random_span(from->Width, to->Width, block, &box.left, &box.right, &x);
	random_span(from->Height, to->Height, block, &box.top, &box.bottom, &y);
	random_span(from->Depth, to->Depth, 1, &box.front, &box.back, &z);
	ID3D12GraphicsCommandList_CopyTextureRegion(rig.list, &sides[0], x, y,
						    z, &sides[1], &box);
}

static void copy_at_random(const struct image *dst, const struct image *src,
			   UINT block)
{
	rig_turn(&rig, src->texture, true);
	switch (below(3)) {
	case 0:
		copy_random_box(dst, NULL, src, src->upload, block);
		break;
	case 1:
		copy_random_box(dst, dst->readback, src, NULL, block);
		break;
	default:
		copy_random_box(dst, NULL, src, NULL, block);
	}
	rig_turn(&rig, src->texture, false);
}

static void texture_round(const struct format *format)
{
	D3D12_RESOURCE_DIMENSION dimension =
		D3D12_RESOURCE_DIMENSION_TEXTURE3D -
		below(format->block == 1 ? 3 : 2);
	/* Two that trade boxes, then a clone of each that is read back whole. */
	struct image images[4];

	for (size_t i = 0; i < ARRAY_SIZE(images); i++)
		image_init(&images[i], i < 2 ? random_desc(format, dimension) :
					       images[i - 2].desc);
	printf("\nformat %d, dimension %d\n", format->format, dimension);

	for (int i = 0; i < COPIES_PER_ROUND; i++) {
		UINT dst = below(2);

		copy_at_random(&images[dst], &images[!dst], format->block);
	}
	for (int i = 0; i < 2; i++) {
		const struct image *clone = &images[i + 2];

		rig_turn(&rig, images[i].texture, true);
		ID3D12GraphicsCommandList_CopyResource(rig.list, clone->texture,
						       images[i].texture);
		rig_turn(&rig, clone->texture, true);
		rig_transfer(&rig, clone->texture, clone->readback,
			     clone->layouts, clone->count, false);
	}
	rig_flush(&rig);

	for (size_t i = 0; i < ARRAY_SIZE(images); i++) {
		print_and_release(images[i].readback, images[i].bytes);
		ID3D12Resource_Release(images[i].upload);
		ID3D12Resource_Release(images[i].texture);
	}
}

/* The ranges overlap one another freely, so the bytes also show their order. */
static void copy_random_ranges(ID3D12Resource *dst, ID3D12Resource *src)
{
	for (int i = 0; i < 10 * COPIES_PER_ROUND; i++) {
		UINT size = 1 + below(1U << below(17));
		UINT to = below(BUFFER_BYTES - size + 1);
		UINT from = below(BUFFER_BYTES - size + 1);

		ID3D12GraphicsCommandList_CopyBufferRegion(rig.list, dst, to,
							   src, from, size);
	}
}

static void buffer_round(void)
{
	ID3D12Resource *upload, *middle, *readback;

	upload = filled_buffer(D3D12_HEAP_TYPE_UPLOAD, BUFFER_BYTES);
	middle = rig_buffer(&rig, D3D12_HEAP_TYPE_DEFAULT, BUFFER_BYTES);
	readback = filled_buffer(D3D12_HEAP_TYPE_READBACK, BUFFER_BYTES);
	printf("\nbuffers\n");

	ID3D12GraphicsCommandList_CopyResource(rig.list, middle, upload);
	copy_random_ranges(middle, upload);
	rig_turn(&rig, middle, true);
	copy_random_ranges(readback, middle);
	rig_flush(&rig);

	print_and_release(readback, BUFFER_BYTES);
	ID3D12Resource_Release(middle);
	ID3D12Resource_Release(upload);
}

int main(int argc, char **argv)
{
	if (argc != 2)
		errx(2, "usage: random-copies SEED");
	state = whole_number("SEED", argv[1]);

	rig_open(&rig, true);
	for (int round = 0; round < ROUNDS_PER_FORMAT; round++) {
		buffer_round();
		for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
			texture_round(&formats[i]);
	}
	if (rig_close(&rig))
		errx(1, "the device is still referenced");
	return fflush(stdout) != 0;
}
