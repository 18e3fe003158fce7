// SPDX-License-Identifier: MIT
/* Crop 720p out of the middle of a 1080p NV12 frame. */
#include <d3dcopy.h>
#include <drm_fourcc.h>
#include <err.h>

static char in[1920 * 1080 * 3 / 2] = { [180 * 1920 + 320] = 1 };
static char out[1280 * 720 * 3 / 2];

int main(void)
{
	struct d3dcopy_memory from = d3dcopy_memory_pointer(in, sizeof(in));
	struct d3dcopy_memory to = d3dcopy_memory_pointer(out, sizeof(out));
	struct d3dcopy_frame src =
		d3dcopy_frame_desc(DRM_FORMAT_NV12, 1920, 1080, 0, from);
	struct d3dcopy_frame dst =
		d3dcopy_frame_desc(DRM_FORMAT_NV12, 1280, 720, 0, to);
	struct d3dcopy_frame_options crop = { sizeof(crop), .src_x = 320,
					      .src_y = 180, 1280, 720 };
	struct d3dcopy_copier *copier;

	if (d3dcopy_copier_create(NULL, 0, &copier) ||
	    d3dcopy_frame_copy(copier, &dst, &src, &crop, -1, NULL))
		errx(1, "%s", d3dcopy_last_error());
	d3dcopy_copier_release(copier);
	return out[0] != 1;
}
