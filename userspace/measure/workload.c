// SPDX-License-Identifier: MIT
/* The list of workloads: buffers by rising size, other warm ones, and pools. */
#include <stdio.h>

#include "workload.h"

#define COUNT(array) (sizeof(array) / sizeof(*(array)))
#define SMALLEST_SHIFT 12
#define LARGEST_SHIFT 30

#define TEXTURE(what, texels, across, down, levels)              \
	.kind = WORKLOAD_##what, .format = DXGI_FORMAT_##texels, \
	.width = (across), .height = (down), .mips = (levels)
#define UHD(what) TEXTURE(what, R8G8B8A8_UNORM, 3840, 2160, 1)

static const struct workload round_trip = { "round-trip", "buffer 256 B",
					    WORKLOAD_BUFFER,
					    .size = SMALL_COPY };

static const char *const buffer_titles[LARGEST_SHIFT + 1] = {
	[12] = "buffer 4 KiB",	 [14] = "buffer 16 KiB",
	[16] = "buffer 64 KiB",	 [18] = "buffer 256 KiB",
	[20] = "buffer 1 MiB",	 [22] = "buffer 4 MiB",
	[24] = "buffer 16 MiB",	 [26] = "buffer 64 MiB",
	[29] = "buffer 512 MiB",
};

static const struct workload warm[] = {
	{ "rgba-upload", "4K RGBA8 upload", UHD(UPLOAD) },
	{ "rgba-readback", "4K RGBA8 readback", UHD(READBACK) },
	/* No edge is aligned, and the two sides are not aligned alike. */
	{ "rgba-rectangle", "4K RGBA8 rectangle", UHD(UPLOAD),
	  .box = { 13, 7, 0, 13 + 3333, 7 + 1999, 1 }, .x = 102, .y = 33 },
	{ "bc7-mips", "BC7 4096 mip chain",
	  TEXTURE(UPLOAD, BC7_UNORM, 4096, 4096, 13) },
	{ "nv12-upload", "1080p NV12 upload",
	  TEXTURE(UPLOAD, NV12, 1920, 1080, 1) },
	{ "scattered", "10000 x 256 B", WORKLOAD_SCATTER, .size = 8 * MIB },
	{ "record", "recording", WORKLOAD_RECORD, .size = 8 * MIB },
};

static const struct workload frames[] = {
	{ "480p", .width = 640, .height = 480 },
	{ "crop", .width = 1920, .height = 1080,
	  .box = { 320, 180, 0, 320 + 1280, 180 + 720, 1 } },
	{ "1080p", .width = 1920, .height = 1080 },
	{ "2160p", .width = 3840, .height = 2160 },
};

static const struct workload pools[] = {
	{ "pool", .kind = WORKLOAD_POOL },
	{ "read", .kind = WORKLOAD_POOL_READ },
	{ "paced", .kind = WORKLOAD_POOL_PACED },
};

static void get_buffer(unsigned int shift, struct workload *workload)
{
	*workload = (struct workload){
		.title = buffer_titles[shift],
		.kind = WORKLOAD_BUFFER,
		.size = (size_t)1 << shift,
	};
	snprintf(workload->name, sizeof(workload->name), "buffer-%u%c",
		 1U << shift % 10, "BKMG"[shift / 10]);
}

/* Each size of frame in both formats, for each kind of pool. */
static void get_pool(unsigned int index, struct workload *workload)
{
	const struct workload *frame = &frames[index % COUNT(frames)];
	bool i420 = index / COUNT(frames) % 2;
	size_t kind = index / COUNT(frames) / 2;

	*workload = *frame;
	workload->kind = pools[kind].kind;
	workload->format = i420 ? DXGI_FORMAT_UNKNOWN : DXGI_FORMAT_NV12;
	snprintf(workload->name, sizeof(workload->name), "%.8s-%s-%.8s",
		 pools[kind].name, i420 ? "i420" : "nv12", frame->name);
}

bool workload_get(unsigned int index, struct workload *workload)
{
	const unsigned int first_warm = LARGEST_SHIFT - SMALLEST_SHIFT + 2;
	const unsigned int first_pool = first_warm + COUNT(warm);

	if (!index)
		*workload = round_trip;
	else if (index < first_warm)
		get_buffer(SMALLEST_SHIFT + index - 1, workload);
	else if (index < first_pool)
		*workload = warm[index - first_warm];
	else if (index < first_pool + 2 * COUNT(pools) * COUNT(frames))
		get_pool(index - first_pool, workload);
	else
		return false;
	return true;
}
