// SPDX-License-Identifier: MIT
/*
 * One process, the "camera", sends an NV12 frame and an empty one as dma-bufs.
 * Another crops the first into the second, and answers at once with a fence:
 * a sync_file, or an eventfd where the adapter cannot export one.
 */
#include <drm_fourcc.h>
#include <fcntl.h>
#include <linux/dma-buf.h>
#include <linux/udmabuf.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "example.h"

#define BUFFER_BYTES ((size_t)512 * 1024)
#define CROP_X 100
#define CROP_Y 50

/* Chroma follows luma. As from a real camera, no pitch is a multiple of 256. */
struct shape {
	uint32_t width, height, pitch;
};

static const struct shape full = { 640, 360, 672 }, cropped = { 320, 180, 336 };

/* Sends the descriptor, or receives one if it is -1. Exits if the peer has. */
static int pass_fd(int peer, int fd)
{
	_Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(fd))] = { 0 };
	char byte = 0;
	struct iovec data = { &byte, 1 };
	struct msghdr message = { .msg_iov = &data,
				  .msg_iovlen = 1,
				  .msg_control = control,
				  .msg_controllen = sizeof(control) };
	struct cmsghdr *header = (struct cmsghdr *)control;

	*header = (struct cmsghdr){ .cmsg_len = CMSG_LEN(sizeof(fd)),
				    .cmsg_level = SOL_SOCKET,
				    .cmsg_type = SCM_RIGHTS };
	memcpy(CMSG_DATA(header), &fd, sizeof(fd));
	if ((fd < 0 ? recvmsg(peer, &message, 0) :
		      sendmsg(peer, &message, MSG_NOSIGNAL)) != 1)
		errx(1, "the other process has gone");
	memcpy(&fd, CMSG_DATA(header), sizeof(fd));
	return fd;
}

/* A stand-in for a camera driver's buffer, from whoever can make one. */
static int allocate(void)
{
	struct d3dcopy_heap_desc desc = { .bytes = BUFFER_BYTES,
					  .properties.type =
						  D3DCOPY_HEAP_DEFAULT,
					  .flags = D3DCOPY_HEAP_SHARED };
	int udmabuf = open("/dev/udmabuf", O_RDWR | O_CLOEXEC), fd;
	struct copier c = copier_open(NULL, 0);
	struct d3dcopy_heap *heap;

	if (!copier_can(&c, D3DCOPY_ADAPTER_DMABUF_IMPORT))
		errx(SKIP, "this adapter cannot import dma-bufs");

	if (udmabuf < 0 && *d3dcopy_device_get_adapter(c.device)->node) {
		check(d3dcopy_heap_create(c.device, &desc, &heap));
		check(d3dcopy_heap_export_dmabuf(heap, &fd));
		d3dcopy_heap_release(heap);
	} else {
		/* The in-process adapter would take this memfd as it is. */
		fd = memfd_create("frame", MFD_ALLOW_SEALING);
		if (fd < 0 || ftruncate(fd, BUFFER_BYTES) ||
		    fcntl(fd, F_ADD_SEALS, F_SEAL_SHRINK))
			err(1, "memfd");
	}
	if (udmabuf >= 0) {
		struct udmabuf_create create = { .memfd = fd,
						 .size = BUFFER_BYTES };

		fd = ioctl(udmabuf, UDMABUF_CREATE, &create);
		if (fd < 0)
			err(1, "udmabuf");
		close((int)create.memfd);
		close(udmabuf);
	}
	copier_close(&c);
	return fd;
}

/* A memfd needs no bracket around CPU access, and refuses the ioctl. */
static uint8_t *begin_access(int fd)
{
	struct dma_buf_sync sync = { DMA_BUF_SYNC_START | DMA_BUF_SYNC_RW };
	void *data = mmap(NULL, BUFFER_BYTES, PROT_READ | PROT_WRITE,
			  MAP_SHARED, fd, 0);

	if (data == MAP_FAILED)
		err(1, "mmap");
	ioctl(fd, DMA_BUF_IOCTL_SYNC, &sync);
	return data;
}

static void end_access(int fd, uint8_t *data)
{
	struct dma_buf_sync sync = { DMA_BUF_SYNC_END | DMA_BUF_SYNC_RW };

	ioctl(fd, DMA_BUF_IOCTL_SYNC, &sync);
	munmap(data, BUFFER_BYTES);
}

static uint8_t scene(uint32_t x, uint32_t row)
{
	return (x * 7 + row * 13) % 251;
}

static void camera(int peer)
{
	int frame = allocate(), crop = allocate();
	struct pollfd fence = { .events = POLLIN };
	uint8_t *data = begin_access(frame);

	for (uint32_t row = 0; row < full.height * 3 / 2; row++)
		for (uint32_t x = 0; x < full.width; x++)
			data[row * full.pitch + x] = scene(x, row);
	end_access(frame, data);

	pass_fd(peer, frame);
	pass_fd(peer, crop);
	fence.fd = pass_fd(peer, -1);
	if (poll(&fence, 1, -1) != 1)
		err(1, "poll");

	data = begin_access(crop);
	for (uint32_t row = 0; row < cropped.height * 3 / 2; row++) {
		uint32_t from =
			row < cropped.height ?
				row + CROP_Y :
				row - cropped.height + full.height + CROP_Y / 2;

		for (uint32_t x = 0; x < cropped.width; x++)
			if (data[row * cropped.pitch + x] !=
			    scene(x + CROP_X, from))
				errx(1, "the crop is wrong in row %u", row);
	}
	end_access(crop, data);
}

/* [crop] */
static struct d3dcopy_resource *import(struct d3dcopy_device *device, int fd,
				       const struct shape *shape)
{
	struct d3dcopy_dmabuf_image image = {
		.size = sizeof(image),
		.fourcc = DRM_FORMAT_NV12,
		.width = shape->width,
		.height = shape->height,
		.plane_count = 2,
		.planes = { { fd, shape->pitch, 0 },
			    { fd, shape->pitch,
			      (uint64_t)shape->pitch * shape->height } },
	};
	struct d3dcopy_resource *texture;

	check(d3dcopy_texture_import_dmabuf(device, &image, &texture));
	close(fd);
	return texture;
}

static void cropper(int peer, int frame_fd)
{
	struct copier c = copier_open(NULL, 0);
	struct d3dcopy_location from = { .resource = import(c.device, frame_fd,
							    &full) };
	struct d3dcopy_location to = {
		.resource = import(c.device, pass_fd(peer, -1), &cropped)
	};
	bool sync_file = copier_can(&c, D3DCOPY_ADAPTER_SYNC_FILE_EXPORT);
	struct d3dcopy_fence *fence;
	int done;

	/* Boxes are in each plane's own texels, and chroma has half as many. */
	for (uint32_t plane = 0; plane < 2; plane++) {
		struct d3dcopy_box box = {
			.left = CROP_X >> plane,
			.top = CROP_Y >> plane,
			.right = (CROP_X + cropped.width) >> plane,
			.bottom = (CROP_Y + cropped.height) >> plane,
			.back = 1,
		};

		from.subresource = plane;
		to.subresource = plane;
		d3dcopy_list_copy_texture_region(c.list, &to, 0, 0, 0, &from,
						 &box);
	}
	check(d3dcopy_list_close(c.list));
	check(d3dcopy_fence_create(c.device, 0, 0, &fence));
	check(d3dcopy_queue_execute(c.queue, &c.list, 1));
	check(d3dcopy_queue_signal(c.queue, fence, 1));

	if (sync_file) {
		check(d3dcopy_fence_export_sync_file(
			fence, 1, D3DCOPY_TIMEOUT_INFINITE, &done));
	} else {
		done = eventfd(0, EFD_CLOEXEC);
		check(d3dcopy_fence_notify(fence, 1, done));
	}
	close(pass_fd(peer, done));
	printf("cropped, and answered with %s\n",
	       sync_file ? "a sync_file" : "an eventfd");

	check(d3dcopy_fence_wait(fence, 1, D3DCOPY_TIMEOUT_INFINITE));
	d3dcopy_fence_release(fence);
	d3dcopy_resource_release(to.resource);
	d3dcopy_resource_release(from.resource);
	copier_close(&c);
}
/* [end] */

int main(void)
{
	int ends[2], status;
	pid_t child;
	char byte;

	if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends))
		err(1, "socketpair");
	child = fork();
	if (child < 0)
		err(1, "fork");
	close(ends[!!child]);
	if (!child) {
		camera(ends[1]);
		return 0;
	}

	/* A camera that sends nothing has said why, and its status is ours. */
	if (recv(ends[0], &byte, 1, MSG_PEEK) == 1)
		cropper(ends[0], pass_fd(ends[0], -1));
	if (waitpid(child, &status, 0) < 0 || !WIFEXITED(status))
		return 1;
	return WEXITSTATUS(status);
}
