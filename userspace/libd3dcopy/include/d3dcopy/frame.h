/* SPDX-License-Identifier: MIT */
#ifndef D3DCOPY_FRAME_H
#define D3DCOPY_FRAME_H

#ifndef D3DCOPY_H
#error "Include <d3dcopy.h> instead."
#endif

/* All of this file is since 1.2. */

#define D3DCOPY_FRAME_MAX_PLANES 4U
#define D3DCOPY_FRAME_MAX_EXTENT 1048576U

/*
 * Layouts that DRM has no code for. Its codes are ASCII, so one with a high bit
 * in the first or second character can never be taken for one of them.
 */
#define D3DCOPY_FOURCC_V4L2(pixelformat) ((uint32_t)(pixelformat) | 0x80U)
#define D3DCOPY_FOURCC_OWN(a, b, c, d)                              \
	((uint32_t)(a) | (uint32_t)(b) << 8 | (uint32_t)(c) << 16 | \
	 (uint32_t)(d) << 24 | 0x8000U)

/* Packed 4:2:2 at 10 bits: 6 pixels in 16 bytes, and 2 in 5. */
#define D3DCOPY_FOURCC_V210 D3DCOPY_FOURCC_OWN('v', '2', '1', '0')
#define D3DCOPY_FOURCC_UYVP D3DCOPY_FOURCC_OWN('U', 'Y', 'V', 'P')
/* Packed 4:1:1: 4 pixels in 6 bytes. */
#define D3DCOPY_FOURCC_IYU1 D3DCOPY_FOURCC_OWN('I', 'Y', 'U', '1')
/* NV12, and then a plane of alpha. */
#define D3DCOPY_FOURCC_AV12 D3DCOPY_FOURCC_OWN('A', 'V', '1', '2')
/* Y, U, V and alpha planes, of bytes or of 16-bit words. */
#define D3DCOPY_FOURCC_YUVA420 D3DCOPY_FOURCC_OWN('A', '0', '0', '8')
#define D3DCOPY_FOURCC_YUVA422 D3DCOPY_FOURCC_OWN('A', '2', '0', '8')
#define D3DCOPY_FOURCC_YUVA444 D3DCOPY_FOURCC_OWN('A', '4', '0', '8')
#define D3DCOPY_FOURCC_YUVA420_16 D3DCOPY_FOURCC_OWN('A', '0', '1', '6')
#define D3DCOPY_FOURCC_YUVA422_16 D3DCOPY_FOURCC_OWN('A', '2', '1', '6')
#define D3DCOPY_FOURCC_YUVA444_16 D3DCOPY_FOURCC_OWN('A', '4', '1', '6')

struct d3dcopy_copier;
struct v4l2_format;

/**
 * enum d3dcopy_memory_kind - What holds a plane
 * @D3DCOPY_MEMORY_PREVIOUS: The memory of the plane before it.
 * @D3DCOPY_MEMORY_FD: A dma-buf, or a memfd or other regular file, which must
 *	not shrink during a copy.
 * @D3DCOPY_MEMORY_POINTER: The program's own memory, at any alignment.
 * @D3DCOPY_MEMORY_CONST_POINTER: The same, but refused as a destination.
 * @D3DCOPY_MEMORY_BUFFER: A buffer of the copier's device, in COMMON or in the
 *	state that its heap fixes.
 */
enum d3dcopy_memory_kind {
	D3DCOPY_MEMORY_PREVIOUS = 0,
	D3DCOPY_MEMORY_FD = 1,
	D3DCOPY_MEMORY_POINTER = 2,
	D3DCOPY_MEMORY_CONST_POINTER = 3,
	D3DCOPY_MEMORY_BUFFER = 4,
};

/**
 * struct d3dcopy_memory - The memory of a plane
 * @kind: One of &enum d3dcopy_memory_kind. It says which of the next three
 *	members counts.
 * @fd: The descriptor.
 * @pointer: The address.
 * @buffer: The buffer.
 * @bytes: The size of the memory at @pointer. Of a file or a buffer, how much
 *	may be used, or 0 for all.
 */
struct d3dcopy_memory {
	uint32_t kind;
	int fd;
	const void *pointer;
	struct d3dcopy_resource *buffer;
	uint64_t bytes;
};

/**
 * struct d3dcopy_frame_plane - One plane of a frame
 * @memory: What holds it.
 * @offset: Where its first row starts; any alignment.
 * @pitch: Bytes from one row to the next; any alignment. The last row needs no
 *	padding.
 */
struct d3dcopy_frame_plane {
	struct d3dcopy_memory memory;
	uint64_t offset;
	uint32_t pitch;
};

/**
 * struct d3dcopy_frame - A picture in memory; it owns nothing
 * @size: This structure's size.
 * @flags: Zero.
 * @fourcc: A DRM_FORMAT_* or D3DCOPY_FOURCC_* code.
 * @width: Width in pixels, up to D3DCOPY_FRAME_MAX_EXTENT.
 * @height: Height in pixels, likewise. Subsampled planes round both up.
 * @plane_count: The format's number of planes, or 0 if the others follow the
 *	first in its memory, as d3dcopy_frame_resolve() places them.
 * @modifier: DRM_FORMAT_MOD_LINEAR, which is 0. With any other, the fourcc and
 *	the number of planes are free, and a plane reaches to the next in its
 *	memory, or to that memory's end.
 * @planes: The planes.
 */
struct d3dcopy_frame {
	uint32_t size;
	uint32_t flags;
	uint32_t fourcc;
	uint32_t width;
	uint32_t height;
	uint32_t plane_count;
	uint64_t modifier;
	struct d3dcopy_frame_plane planes[D3DCOPY_FRAME_MAX_PLANES];
};

/**
 * d3dcopy_memory_fd() - Name a dma-buf or a memfd
 * @fd: The descriptor, which may be closed as soon as a copy call returns.
 *
 * Return: The memory.
 */
static inline struct d3dcopy_memory d3dcopy_memory_fd(int fd)
{
	struct d3dcopy_memory memory = { D3DCOPY_MEMORY_FD, fd, NULL, NULL, 0 };

	return memory;
}

/**
 * d3dcopy_memory_pointer() - Name the program's own memory
 * @pointer: Its address. It must last until the copy is done.
 * @bytes: Its size.
 *
 * Return: The memory.
 */
static inline struct d3dcopy_memory d3dcopy_memory_pointer(void *pointer,
							   size_t bytes)
{
	struct d3dcopy_memory memory = { D3DCOPY_MEMORY_POINTER, -1, pointer,
					 NULL, bytes };

	return memory;
}

/**
 * d3dcopy_memory_const_pointer() - Name memory that may only be read
 * @pointer: Its address. It must last until the copy is done.
 * @bytes: Its size.
 *
 * Return: The memory.
 */
static inline struct d3dcopy_memory
d3dcopy_memory_const_pointer(const void *pointer, size_t bytes)
{
	struct d3dcopy_memory memory = { D3DCOPY_MEMORY_CONST_POINTER, -1,
					 pointer, NULL, bytes };

	return memory;
}

/**
 * d3dcopy_memory_buffer() - Name a buffer
 * @buffer: The buffer, which may be released as soon as a copy call returns.
 *
 * Return: The memory.
 */
static inline struct d3dcopy_memory
d3dcopy_memory_buffer(struct d3dcopy_resource *buffer)
{
	struct d3dcopy_memory memory = { D3DCOPY_MEMORY_BUFFER, -1, NULL,
					 buffer, 0 };

	return memory;
}

/**
 * d3dcopy_frame_desc() - Describe a linear frame whose planes follow each other
 * @fourcc: A DRM_FORMAT_* or D3DCOPY_FOURCC_* code.
 * @width: Width in pixels.
 * @height: Height in pixels.
 * @pitch: The first plane's pitch, or 0 for no padding in any plane.
 * @memory: What holds it.
 *
 * Return: The frame, unchecked.
 */
static inline struct d3dcopy_frame
d3dcopy_frame_desc(uint32_t fourcc, uint32_t width, uint32_t height,
		   uint32_t pitch, struct d3dcopy_memory memory)
{
	struct d3dcopy_frame frame;

	__builtin_memset(&frame, 0, sizeof(frame));
	frame.size = sizeof(frame);
	frame.fourcc = fourcc;
	frame.width = width;
	frame.height = height;
	frame.planes[0].memory = memory;
	frame.planes[0].pitch = pitch;
	return frame;
}

/**
 * d3dcopy_frame_resolve() - Check a linear frame, and place its planes
 * @frame: The frame; its memory is not looked at. If its plane count is 0, that
 *	is set, with each plane's offset and pitch. As in V4L2, a plane starts
 *	where the one before it ends, and is padded in proportion to the first.
 * @bytes: Receives where the furthest plane ends, padding included; may be NULL.
 *
 * Return: 0, -EINVAL, or -EOPNOTSUPP for an unknown format or a modifier.
 */
int d3dcopy_frame_resolve(struct d3dcopy_frame *frame, uint64_t *bytes);

/**
 * d3dcopy_frame_from_v4l2() - Describe the frames of a V4L2 queue
 * @frame: Has its size member set, and receives all else. Unchanged on failure.
 * @format: What VIDIOC_G_FMT or VIDIOC_S_FMT gave, single- or multi-planar.
 * @memories: A buffer's memory, with an entry for each of its V4L2 planes. NULL
 *	leaves that to the caller, who also adds any data_offset to the offsets.
 *
 * Return: 0, -EINVAL, or -EOPNOTSUPP for a format that has no known layout, such
 * as a codec's.
 */
int d3dcopy_frame_from_v4l2(struct d3dcopy_frame *frame,
			    const struct v4l2_format *format,
			    const struct d3dcopy_memory *memories);

/**
 * d3dcopy_copier_create() - Make a copier, which copies frames in order
 * @device: The device. NULL opens one, as d3dcopy_device_create() does by default.
 * @flags: Zero.
 * @out: Receives it. It takes one of the device's queues.
 *
 * Return: As d3dcopy_device_create() and d3dcopy_queue_create().
 */
int d3dcopy_copier_create(struct d3dcopy_device *device, uint32_t flags,
			  struct d3dcopy_copier **out);

/**
 * d3dcopy_copier_release() - Finish a copier's work, and release it
 * @copier: The copier.
 *
 * As in d3dcopy_queue_release(), copies behind an eventfd that is still not
 * readable are dropped. Their fences signal.
 */
void d3dcopy_copier_release(struct d3dcopy_copier *copier);

/**
 * d3dcopy_copier_get_device() - Get a copier's device, as for its counters
 * @copier: The copier.
 *
 * Return: The device, valid as long as the copier; not to be released.
 */
struct d3dcopy_device *
d3dcopy_copier_get_device(const struct d3dcopy_copier *copier);

/**
 * d3dcopy_copier_forget() - Let go of files that a copier keeps imported
 * @copier: The copier.
 * @fd: A descriptor of the file, or -1 for all files.
 *
 * No copy is ever wrong for want of this call. It gives a pool's memory back
 * at once, or when the copies that use it are done.
 */
void d3dcopy_copier_forget(struct d3dcopy_copier *copier, int fd);

/**
 * enum d3dcopy_frame_copy_flags - Options of a frame copy
 * @D3DCOPY_FRAME_COPY_SYNC_FILE: The fence must be a sync_file. The call blocks
 *	until the adapter has all that is left of the copy, if need be.
 */
enum d3dcopy_frame_copy_flags {
	D3DCOPY_FRAME_COPY_SYNC_FILE = 0x1,
};

/**
 * struct d3dcopy_frame_options - What to copy, and how
 * @size: This structure's size.
 * @flags: Bits of &enum d3dcopy_frame_copy_flags.
 * @src_x: The rectangle's left edge in the source, in pixels.
 * @src_y: Its top edge.
 * @width: Its width.
 * @height: Its height.
 * @dst_x: Its left edge in the destination.
 * @dst_y: Its top edge.
 *
 * With all six numbers 0 the whole frame is copied, to one of the same size.
 * No edge may split a chroma sample, a packed group or a Bayer cell, unless it
 * is the right or bottom edge of both frames.
 */
struct d3dcopy_frame_options {
	uint32_t size;
	uint32_t flags;
	uint32_t src_x;
	uint32_t src_y;
	uint32_t width;
	uint32_t height;
	uint32_t dst_x;
	uint32_t dst_y;
};

/**
 * d3dcopy_frame_copy() - Copy, crop or repitch all planes of a frame
 * @copier: The copier.
 * @dst: The destination. Bytes outside the rectangle are never written.
 * @src: The source, of the same format and modifier.
 * @options: What to copy; NULL for the whole frame.
 * @after: A fence to wait for first, or -1: a sync_file, or any descriptor that
 *	becomes readable. It is not read.
 * @fence: NULL to return when the copy is done. Otherwise the call does not
 *	wait, and this receives a descriptor that becomes readable then, or when
 *	the device is removed; -1 on failure. It is a sync_file if the adapter
 *	has them and can take the copy at once, and else an eventfd.
 *
 * Return: 0; -EINVAL; -EACCES for a read-only destination; -EOPNOTSUPP for an
 * unknown format, a part of a frame that is not linear, or memory that nothing
 * can reach; -ENOMEM; or -ENODEV, the only failure after which bytes may have
 * been written.
 */
int d3dcopy_frame_copy(struct d3dcopy_copier *copier,
		       const struct d3dcopy_frame *dst,
		       const struct d3dcopy_frame *src,
		       const struct d3dcopy_frame_options *options, int after,
		       int *fence);

#endif /* D3DCOPY_FRAME_H */
