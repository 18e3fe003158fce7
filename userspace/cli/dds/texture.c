// SPDX-License-Identifier: MIT
/*
 * Maps a DDS payload onto a texture. A file runs slice, level, plane, with
 * packed rows and with depth beside stencil; subresources run plane, slice,
 * level, with padded rows.
 */
#include <string.h>

#include "common/failure.h"
#include "dds/texture.h"

/* In order of size; the last holds any block in a single texel. */
static const DXGI_FORMAT carriers[] = {
	DXGI_FORMAT_R8_UINT,	       DXGI_FORMAT_R16_UINT,
	DXGI_FORMAT_R32_UINT,	       DXGI_FORMAT_R32G32_UINT,
	DXGI_FORMAT_R32G32B32A32_UINT,
};

static bool carrier_fits(const struct dds *dds, DXGI_FORMAT carrier)
{
	uint64_t texel = d3dcopy_format_get_info(carrier)->block_bytes;

	for (uint32_t mip = 0; mip < dds->mips; mip++)
		if (dds_level_bytes(dds, mip, dds->format.plane_count) >
		    texel * mip_extent(dds->width, mip) *
			    mip_extent(dds->height, mip) *
			    mip_extent(dds->depth, mip))
			return false;
	return true;
}

static bool is_native(const struct dds *dds,
		      const struct d3dcopy_resource_desc *desc)
{
	/* Direct3D 12 pads the planes of odd levels, and files do not. */
	if (dds->format.plane_count > 1 && dds->mips > 1)
		return false;
	return d3dcopy_subresource_count(desc);
}

static int lay_out(struct texture *texture)
{
	const struct dds *dds = &texture->dds;
	struct d3dcopy_resource_desc desc;

	desc = d3dcopy_texture2d_desc(dds->format.dxgi, dds->width, dds->height,
				      dds->mips);
	desc.dimension = dds->dimension;
	desc.depth_or_array_size = dds->depth * dds->slices;

	texture->carried = !is_native(dds, &desc);
	for (size_t i = 0; texture->carried && i < ARRAY_SIZE(carriers); i++) {
		desc.format = carriers[i];
		if (carrier_fits(dds, desc.format))
			break;
	}
	return staging_init(&texture->staging, &desc);
}

int texture_init(struct texture *texture, FILE *file)
{
	return dds_read_header(file, &texture->dds) ? -1 : lay_out(texture);
}

int texture_read_payload(struct texture *texture, FILE *file, uint8_t **payload)
{
	uint64_t claimed = texture->dds.payload_bytes;

	if (dds_fit_payload(file, &texture->dds, payload))
		return -1;
	if (texture->dds.payload_bytes == claimed)
		return 0;
	staging_fini(&texture->staging);
	return lay_out(texture);
}

/* The part of a payload that one subresource holds. */
struct piece {
	uint8_t *data;
	uint64_t bytes;
	/* For depth or stencil: a texel's size here, and its bytes to take. */
	uint32_t stride;
	uint32_t take;
};

static bool is_interleaved(const struct texture *texture)
{
	const struct dds *dds = &texture->dds;

	return texture->staging.count >
	       dds->mips * dds->slices * dds->format.plane_count;
}

static struct piece find_piece(const struct texture *texture, uint8_t *payload,
			       uint32_t index)
{
	const struct dds *dds = &texture->dds;
	uint32_t planes = dds->format.plane_count, mip = index % dds->mips;
	uint32_t slice = index / dds->mips % dds->slices;
	uint32_t plane = index / dds->mips / dds->slices;
	struct piece piece = {
		.data = payload + dds->payload_bytes / dds->slices * slice,
		.bytes = dds_level_bytes(dds, mip, planes),
	};

	for (uint32_t i = 0; i < mip; i++)
		piece.data += dds_level_bytes(dds, i, planes);

	if (is_interleaved(texture)) {
		/* D24S8 has 3 bytes of depth; D32S8 has 4, in a texel of 8. */
		uint32_t depth = dds->format.planes[0].bytes == 4 ? 3 : 4;

		piece.stride = dds->format.planes[0].bytes;
		piece.take = plane ? 1 : depth;
		piece.data += plane ? depth : 0;
	} else if (!texture->carried) {
		uint64_t start = dds_level_bytes(dds, mip, plane);

		piece.data += start;
		piece.bytes = dds_level_bytes(dds, mip, plane + 1) - start;
	}
	return piece;
}

static void move(uint8_t *in_buffer, uint8_t *in_payload, size_t bytes,
		 bool to_buffer)
{
	if (to_buffer)
		memcpy(in_buffer, in_payload, bytes);
	else
		memcpy(in_payload, in_buffer, bytes);
}

static void move_subresource(const struct texture *texture, uint8_t *payload,
			     uint8_t *buffer, uint32_t index, bool to_buffer)
{
	const struct staging *staging = &texture->staging;
	const struct d3dcopy_footprint *footprint = &staging->footprints[index];
	struct piece piece = find_piece(texture, payload, index);
	uint64_t row_bytes = staging->row_bytes[index];
	uint64_t texel = row_bytes / footprint->width;
	uint64_t step = piece.stride ?
				(uint64_t)piece.stride * footprint->width :
				row_bytes;
	uint64_t row = footprint->offset;

	for (uint64_t at = 0; at < piece.bytes; at += step) {
		if (piece.stride)
			for (size_t x = 0; x < footprint->width; x++)
				move(buffer + row + x * texel,
				     piece.data + at + x * piece.stride,
				     piece.take, to_buffer);
		else
			move(buffer + row, piece.data + at,
			     MIN(row_bytes, piece.bytes - at), to_buffer);
		row += footprint->row_pitch;
	}
}

void texture_stage(const struct texture *texture, uint8_t *payload,
		   uint8_t *buffer)
{
	for (uint32_t i = 0; i < texture->staging.count; i++)
		move_subresource(texture, payload, buffer, i, true);
}

void texture_unstage(const struct texture *texture, uint8_t *buffer,
		     const uint8_t *original, uint8_t *payload)
{
	for (uint32_t i = 0; i < texture->staging.count; i++)
		move_subresource(texture, payload, buffer, i, false);

	/* The X24 of D32S8 is the last 3 bytes of each texel. */
	if (is_interleaved(texture) && texture->dds.format.planes[0].bytes == 8)
		for (uint64_t at = 5; at < texture->dds.payload_bytes; at += 8)
			memcpy(payload + at, original + at, 3);
}
