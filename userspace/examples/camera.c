// SPDX-License-Identifier: MIT
/*
 * camera [DEVICE [FOURCC...]]
 *
 * Captures a frame from a V4L2 camera in each format, or in those named. Copies
 * it from the driver's dma-bufs to a buffer with no padding, and compares that
 * with the original. "modprobe vivid" gives a virtual camera.
 */
#include <fcntl.h>
#include <inttypes.h>
#include <linux/videodev2.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "example.h"

#define ASK(request, argument) \
	(ioctl(camera, request, argument) ? err(1, #request) : (void)0)

static int camera;
static uint32_t type;

/* A captured buffer: for each V4L2 plane, a dma-buf and the driver's mapping. */
struct shot {
	struct v4l2_format format;
	uint32_t count;
	struct v4l2_plane planes[VIDEO_MAX_PLANES];
	struct d3dcopy_memory memories[VIDEO_MAX_PLANES];
	char *mapped[VIDEO_MAX_PLANES];
};

static void capture(struct shot *shot)
{
	struct v4l2_requestbuffers request = { .count = 2,
					       .type = type,
					       .memory = V4L2_MEMORY_MMAP };
	struct v4l2_buffer buffer = { .type = type,
				      .memory = V4L2_MEMORY_MMAP };

	ASK(VIDIOC_REQBUFS, &request);
	for (; buffer.index < request.count; buffer.index++) {
		buffer.m.planes = shot->planes;
		buffer.length = VIDEO_MAX_PLANES;
		ASK(VIDIOC_QBUF, &buffer);
	}
	ASK(VIDIOC_STREAMON, &type);
	ASK(VIDIOC_DQBUF, &buffer);

	shot->count = V4L2_TYPE_IS_MULTIPLANAR(type) ? buffer.length : 1;
	if (!V4L2_TYPE_IS_MULTIPLANAR(type))
		shot->planes[0] =
			(struct v4l2_plane){ .bytesused = buffer.bytesused,
					     .length = buffer.length,
					     .m.mem_offset = buffer.m.offset };

	for (uint32_t i = 0; i < shot->count; i++) {
		struct v4l2_exportbuffer export = { type, buffer.index, i,
						    .flags = O_CLOEXEC };

		ASK(VIDIOC_EXPBUF, &export);
		shot->memories[i] = d3dcopy_memory_fd(export.fd);
		shot->mapped[i] = mmap(NULL, shot->planes[i].length, PROT_READ,
				       MAP_SHARED, camera,
				       shot->planes[i].m.mem_offset);
		if (shot->mapped[i] == MAP_FAILED)
			err(1, "mmap");
	}
}

static void give_back(struct d3dcopy_copier *copier, const struct shot *shot)
{
	struct v4l2_requestbuffers none = { .type = type,
					    .memory = V4L2_MEMORY_MMAP };

	ASK(VIDIOC_STREAMOFF, &type);
	for (uint32_t i = 0; i < shot->count; i++) {
		d3dcopy_copier_forget(copier, shot->memories[i].fd);
		close(shot->memories[i].fd);
		munmap(shot->mapped[i], shot->planes[i].length);
	}
	ASK(VIDIOC_REQBUFS, &none);
}

static void compare(const struct shot *shot, const struct d3dcopy_frame *src,
		    const struct d3dcopy_frame *dst, const char *copy,
		    uint64_t bytes)
{
	const char *end = NULL;

	for (uint32_t i = 0; i < dst->plane_count; i++) {
		const char *row = shot->mapped[shot->count > 1 ? i : 0] +
				  src->planes[i].offset;
		uint64_t stop = i + 1 < dst->plane_count ?
					dst->planes[i + 1].offset :
					bytes;

		for (uint64_t at = dst->planes[i].offset; at < stop;
		     at += dst->planes[i].pitch) {
			if (memcmp(copy + at, row, dst->planes[i].pitch) != 0)
				errx(1, "plane %u differs", i);
			end = row + dst->planes[i].pitch;
			row += src->planes[i].pitch;
		}
	}
	if (end > shot->mapped[shot->count - 1] +
			  shot->planes[shot->count - 1].bytesused)
		errx(1, "the driver filled less than a frame");
}

static uint64_t counter(struct d3dcopy_device *device,
			enum d3dcopy_counter which)
{
	uint64_t value;

	check(d3dcopy_device_get_counter(device, which, &value));
	return value;
}

static void copy_shot(struct d3dcopy_copier *copier, const struct shot *shot)
{
	struct d3dcopy_device *device = d3dcopy_copier_get_device(copier);
	uint64_t hardware = counter(device, D3DCOPY_COUNTER_HARDWARE_BYTES);
	struct d3dcopy_frame src = { .size = sizeof(src) }, dst;
	struct pollfd done = { .events = POLLIN };
	struct d3dcopy_resource *buffer;
	uint64_t bytes;
	void *copy;

	check(d3dcopy_frame_from_v4l2(&src, &shot->format, shot->memories));
	for (uint32_t i = 0; i < src.plane_count; i++)
		src.planes[i].offset +=
			shot->planes[shot->count > 1 ? i : 0].data_offset;

	dst = d3dcopy_frame_desc(src.fourcc, src.width, src.height, 0,
				 d3dcopy_memory_buffer(NULL));
	check(d3dcopy_frame_resolve(&dst, &bytes));
	check(d3dcopy_buffer_create(device, D3DCOPY_HEAP_READBACK, bytes,
				    &buffer));
	dst.planes[0].memory.buffer = buffer;

	/* The fence could go to KMS or an encoder, in place of this wait. */
	check(d3dcopy_frame_copy(copier, &dst, &src, NULL, -1, &done.fd));
	if (poll(&done, 1, -1) != 1)
		err(1, "poll");
	close(done.fd);

	check(d3dcopy_resource_map(buffer, 0, NULL, &copy));
	compare(shot, &src, &dst, copy, bytes);
	d3dcopy_resource_release(buffer);
	printf("%ux%u, %" PRIu64 " bytes, %" PRIu64 " by hardware\n", src.width,
	       src.height, bytes,
	       counter(device, D3DCOPY_COUNTER_HARDWARE_BYTES) - hardware);
}

static void try_format(struct d3dcopy_copier *copier, uint32_t code)
{
	struct d3dcopy_frame frame = { .size = sizeof(frame) };
	struct shot shot = { .format.type = type };

	/* Both kinds of format start alike. Ask for small frames with padding. */
	shot.format.fmt.pix = (struct v4l2_pix_format){ .width = 320,
							.height = 180,
							.pixelformat = code };
	if (V4L2_TYPE_IS_MULTIPLANAR(type))
		shot.format.fmt.pix_mp.plane_fmt[0].bytesperline = 1344;
	else
		shot.format.fmt.pix.bytesperline = 1344;
	ASK(VIDIOC_S_FMT, &shot.format);

	code = shot.format.fmt.pix.pixelformat & 0x7fffffff;
	printf("%.4s: ", (char *)&code);
	if (d3dcopy_frame_from_v4l2(&frame, &shot.format, NULL) ||
	    frame.modifier) {
		puts("not linear");
		return;
	}
	capture(&shot);
	copy_shot(copier, &shot);
	give_back(copier, &shot);
}

int main(int argc, char **argv)
{
	const char *path = argc > 1 ? argv[1] : "/dev/video0";
	struct v4l2_capability abilities;
	struct v4l2_fmtdesc listed = { 0 };
	struct d3dcopy_copier *copier;

	camera = open(path, O_RDWR | O_CLOEXEC);
	if (camera < 0)
		err(1, "%s", path);
	ASK(VIDIOC_QUERYCAP, &abilities);
	type = abilities.device_caps & V4L2_CAP_VIDEO_CAPTURE_MPLANE ?
		       V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE :
		       V4L2_BUF_TYPE_VIDEO_CAPTURE;

	check(d3dcopy_copier_create(NULL, 0, &copier));
	puts(d3dcopy_device_get_adapter(d3dcopy_copier_get_device(copier))
		     ->engine);

	listed.type = type;
	for (; !ioctl(camera, VIDIOC_ENUM_FMT, &listed); listed.index++) {
		bool wanted = argc < 3;

		for (int i = 2; i < argc; i++)
			wanted |= !strncmp(argv[i], (char *)&listed.pixelformat,
					   4);
		if (wanted)
			try_format(copier, listed.pixelformat);
	}
	d3dcopy_copier_release(copier);
	return 0;
}
