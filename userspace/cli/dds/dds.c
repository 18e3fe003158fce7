// SPDX-License-Identifier: MIT
/*
 * Reads DDS files. Writers disagree about the header's flags and pitch, so only
 * the fields that fix the payload's size are believed. Shipped games also have
 * files with one count too high, which the length of the file can correct.
 */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "common/failure.h"
#include "dds/dds.h"

#define DDSD_DEPTH 0x800000
#define CAPS2_CUBE 0x200
#define CAPS2_FACES 0xfc00
#define CAPS2_VOLUME 0x200000
#define DX10_MISC_CUBE 0x4

#define FIRST_READ ((uint64_t)1 << 20)

#define CONVERT "convert it to DDS first"

static const struct {
	const char *magic;
	const char *kind;
	const char *remedy;
} other_files[] = {
	{ "\xabKTX 20\xbb", "a KTX2 texture", CONVERT },
	{ "\xabKTX 11\xbb", "a KTX texture", CONVERT },
	{ "\x89PNG", "a PNG image", CONVERT },
	{ "\xff\xd8\xff", "a JPEG image", CONVERT },
	{ "GIF8", "a GIF image", CONVERT },
	{ "BM", "a BMP image", CONVERT },
	{ "II*", "a TIFF image", CONVERT },
	{ "\x76\x2f\x31\x01", "an OpenEXR image", CONVERT },
	{ "\x13\xab\xa1\x5c", "an ASTC texture", CONVERT },
	{ "PVR\x03", "a PVR texture", CONVERT },
	{ "\x1f\x8b", "a gzip archive", "unpack it first" },
	{ "PK\x03\x04", "a ZIP archive", "unpack it first" },
	{ "version https://git-lfs", "a Git LFS pointer", "run git lfs pull" },
};

static int fail_other_file(const struct dds *dds)
{
	if (!dds->header_bytes)
		return fail(
			FAIL_NOT_DDS,
			"is empty, not a DDS file; 'd3dcopy sample' writes one");

	for (size_t i = 0; i < ARRAY_SIZE(other_files); i++)
		if (!memcmp(dds->header, other_files[i].magic,
			    strlen(other_files[i].magic)))
			return fail(FAIL_NOT_DDS, "is %s, not a DDS file; %s",
				    other_files[i].kind, other_files[i].remedy);

	return fail(
		FAIL_NOT_DDS,
		"is not a DDS file: it does not start with \"DDS \"; 'd3dcopy sample' writes one");
}

static int fail_truncated(const struct dds *dds, uint64_t found)
{
	return fail(
		FAIL_TRUNCATED,
		"is truncated: the header describes %" PRIu64
		" bytes of %s texels (%ux%ux%u, mip count %u, array size %u%s), but only %" PRIu64
		" follow it",
		dds->payload_bytes, dds->format.name, dds->width, dds->height,
		dds->depth, dds->mips, dds->slices / dds->faces,
		dds->faces > 1 ? ", cube" : "", found);
}

static int extend_header(FILE *file, struct dds *dds, size_t bytes)
{
	size_t end = dds->header_bytes + bytes;

	dds->header_bytes +=
		fread(dds->header + dds->header_bytes, 1, bytes, file);
	if (ferror(file))
		return fail_io("read");
	if (memcmp(dds->header, "DDS ", 4) != 0)
		return fail_other_file(dds);
	if (dds->header_bytes < end)
		return fail(
			FAIL_TRUNCATED,
			"is truncated: it ends after %zu of its header's %zu bytes",
			dds->header_bytes, end);
	return 0;
}

static int read_words(FILE *file, struct dds *dds, uint32_t *words,
		      size_t count)
{
	if (extend_header(file, dds, count * 4 - dds->header_bytes))
		return -1;
	for (size_t i = 0; i < count; i++)
		words[i] = DDS_FOURCC(dds->header + i * 4);
	return 0;
}

/* Direct3D 12's limits also keep every size far inside 64 bits. */
static int check_range(const char *what, uint64_t value, uint32_t most)
{
	if (value && value <= most)
		return 0;
	return fail(FAIL_HEADER,
		    "the header's %s is %" PRIu64
		    "; Direct3D 12 allows 1 to %u",
		    what, value, most);
}

static int parse_dx10(const uint32_t *words, struct dds *dds)
{
	uint64_t elements = words[DDS_DX10_ARRAY] ?: 1;

	dds->dimension = words[DDS_DX10_DIMENSION];
	switch (dds->dimension) {
	case D3DCOPY_DIMENSION_TEXTURE1D:
		if (dds->height > 1)
			return fail(
				FAIL_HEADER,
				"the header gives a 1D texture a height of %u",
				dds->height);
		dds->height = 1;
		break;
	case D3DCOPY_DIMENSION_TEXTURE2D:
		if (words[DDS_DX10_MISC] & DX10_MISC_CUBE)
			dds->faces = 6;
		break;
	case D3DCOPY_DIMENSION_TEXTURE3D:
		dds->depth = words[DDS_DEPTH] ?: 1;
		break;
	default:
		return fail(
			FAIL_HEADER,
			"the header's resource dimension is %u; a texture's is 2, 3 or 4",
			words[DDS_DX10_DIMENSION]);
	}

	dds->slices = MIN(elements * dds->faces, UINT32_MAX);
	return dds_format_from_dxgi(words[DDS_DX10_FORMAT], &dds->format);
}

static int parse_legacy(const uint32_t *words, struct dds *dds)
{
	uint32_t caps = words[DDS_CAPS2];

	dds->dimension = D3DCOPY_DIMENSION_TEXTURE2D;
	if (caps & CAPS2_CUBE) {
		/* Direct3D 9 let a cube leave faces out. */
		dds->faces = __builtin_popcount(caps & CAPS2_FACES) ?: 6;
		dds->slices = dds->faces;
	} else if (caps & CAPS2_VOLUME ||
		   (words[DDS_FLAGS] & DDSD_DEPTH && words[DDS_DEPTH] > 1)) {
		dds->dimension = D3DCOPY_DIMENSION_TEXTURE3D;
		dds->depth = words[DDS_DEPTH] ?: 1;
	}
	return dds_format_from_legacy(words, &dds->format);
}

static int check_shape(const struct dds *dds)
{
	uint32_t most = dds->dimension == D3DCOPY_DIMENSION_TEXTURE3D ?
				D3DCOPY_MAX_EXTENT_3D :
				D3DCOPY_MAX_EXTENT;

	return check_range("width", dds->width, most)		?:
		       check_range("height", dds->height, most) ?:
		       check_range("depth", dds->depth, most);
}

static uint32_t most_slices(const struct dds *dds)
{
	return dds->dimension == D3DCOPY_DIMENSION_TEXTURE3D ?
		       1 :
		       D3DCOPY_MAX_ARRAY_SIZE;
}

static int check_counts(const struct dds *dds)
{
	if (dds->slices > 1 && most_slices(dds) == 1)
		return fail(
			FAIL_HEADER,
			"the header describes an array of 3D textures, which Direct3D does not have");
	return check_range("array size", dds->slices, D3DCOPY_MAX_ARRAY_SIZE) ?:
		       check_range("mip count", dds->mips,
				   D3DCOPY_MAX_MIP_LEVELS);
}

uint64_t dds_level_bytes(const struct dds *dds, uint32_t mip,
			 uint32_t plane_end)
{
	uint32_t width = mip_extent(dds->width, mip);
	uint32_t height = mip_extent(dds->height, mip);
	uint64_t bytes = 0;

	for (uint32_t i = 0; i < plane_end; i++) {
		const struct dds_block *block = &dds->format.planes[i];

		bytes += (uint64_t)block->bytes * howmany(width, block->width) *
			 howmany(height, block->height);
	}
	return bytes * mip_extent(dds->depth, mip);
}

static uint64_t slice_bytes(const struct dds *dds, uint32_t mips)
{
	uint64_t bytes = 0;

	for (uint32_t mip = 0; mip < mips; mip++)
		bytes += dds_level_bytes(dds, mip, dds->format.plane_count);
	return bytes;
}

/* A way to read a header that differs from it in one field. */
struct reading {
	const char *field;
	uint32_t claimed, value;
	uint32_t slices, mips, depth;
};

/* Finds those whose texels are exactly @length bytes: three at most. */
static int find_readings(const struct dds *dds, uint64_t length,
			 struct reading *found)
{
	uint32_t most = MIN(dds->mips - 1, D3DCOPY_MAX_MIP_LEVELS);
	uint32_t elements = dds->slices / dds->faces;
	struct dds thinner = *dds;
	uint64_t slice, slices;
	int count = 0;

	for (uint32_t mips = 1; mips <= most; mips++)
		if (dds->slices <= most_slices(dds) &&
		    slice_bytes(dds, mips) * dds->slices == length)
			found[count++] =
				(struct reading){ "mip count", dds->mips,
						  mips,	       dds->slices,
						  mips,	       dds->depth };
	if (dds->mips > D3DCOPY_MAX_MIP_LEVELS)
		return count;

	while (dds->slices == 1 && --thinner.depth)
		if (slice_bytes(&thinner, dds->mips) == length)
			found[count++] = (struct reading){
				"depth", dds->depth, thinner.depth,
				1,	 dds->mips,  thinner.depth
			};

	slice = slice_bytes(dds, dds->mips);
	slices = slice && !(length % slice) ? length / slice : 0;
	if (!slices || slices >= dds->slices || slices > most_slices(dds))
		return count;

	if (!(slices % dds->faces))
		found[count++] =
			(struct reading){ "array size",	       elements,
					  slices / dds->faces, slices,
					  dds->mips,	       dds->depth };
	else if (slices == elements)
		found[count++] = (struct reading){ "cube flag", 1,
						   0,		slices,
						   dds->mips,	dds->depth };
	return count;
}

/* For a header that describes more than the @length bytes which follow it. */
static int reread(struct dds *dds, uint64_t length)
{
	struct reading found[3];
	int count = find_readings(dds, length, found);

	if (!count)
		return check_counts(dds) ?: fail_truncated(dds, length);
	if (count > 1)
		return fail(
			FAIL_TRUNCATED,
			"is truncated, or its header is wrong in one of two ways: its %" PRIu64
			" bytes of texels fit if the %s is %u, not %u, and also if the %s is %u, not %u",
			length, found[0].field, found[0].value,
			found[0].claimed, found[1].field, found[1].value,
			found[1].claimed);

	snprintf(dds->warning, sizeof(dds->warning),
		 "the header's %s is %u, but the file's %" PRIu64
		 " bytes of texels fit only %u; read as that",
		 found->field, found->claimed, length, found->value);
	dds->slices = found->slices;
	dds->mips = found->mips;
	dds->depth = found->depth;
	dds->payload_bytes = length;
	return 0;
}

/* The bytes left in a regular file; UINT64_MAX for anything else. */
static uint64_t length_left(FILE *file)
{
	off_t at = ftello(file);
	struct stat st;

	if (at < 0 || fstat(fileno(file), &st) || !S_ISREG(st.st_mode) ||
	    st.st_size < at)
		return UINT64_MAX;
	return st.st_size - at;
}

static int size_payload(struct dds *dds, uint64_t length)
{
	if (dds->slices > most_slices(dds) ||
	    dds->mips > D3DCOPY_MAX_MIP_LEVELS)
		return reread(dds, length);

	dds->payload_bytes = slice_bytes(dds, dds->mips) * dds->slices;
	return length < dds->payload_bytes ? reread(dds, length) : 0;
}

int dds_read_header(FILE *file, struct dds *dds)
{
	uint32_t words[DDS_DX10_WORDS];
	int ret;

	*dds = (struct dds){ .depth = 1, .slices = 1, .faces = 1 };
	if (read_words(file, dds, words, DDS_LEGACY_WORDS))
		return -1;
	/* Some games ship files with 24 here. */
	if (words[DDS_SIZE] != 124 && words[DDS_SIZE] != 24)
		return fail(FAIL_HEADER,
			    "the header gives its own size as %u, not 124",
			    words[DDS_SIZE]);

	dds->width = words[DDS_WIDTH];
	dds->height = words[DDS_HEIGHT];
	dds->mips = words[DDS_MIPS] ?: 1;
	if (words[DDS_PF_FOURCC] == DDS_FOURCC("DX10"))
		ret = read_words(file, dds, words, DDS_DX10_WORDS) ?:
			      parse_dx10(words, dds);
	else
		ret = parse_legacy(words, dds);
	if (ret || check_shape(dds) ||
	    extend_header(file, dds, dds->format.palette_bytes))
		return -1;
	return size_payload(dds, length_left(file));
}

int dds_fit_payload(FILE *file, struct dds *dds, uint8_t **payload)
{
	uint8_t *data = NULL;
	size_t have = 0;
	int ret = 0;

	/* A pipe has no length to check, so memory follows what has arrived. */
	while (!ret && have < dds->payload_bytes) {
		uint64_t room = MIN((uint64_t)have * 2 + FIRST_READ,
				    dds->payload_bytes);
		uint8_t *grown = (size_t)room == room ? realloc(data, room) :
							NULL;

		if (!grown) {
			ret = fail_memory();
			break;
		}
		data = grown;
		have += fread(data + have, 1, room - have, file);
		if (have < room)
			ret = ferror(file) ? fail_io("read") :
					     reread(dds, have);
	}

	if (ret)
		free(data);
	else
		*payload = data;
	return ret;
}
