// SPDX-License-Identifier: MIT
/* Other drivers' dma-bufs as heaps, buffers and textures. */
#include <drm_fourcc.h>
#include <sys/mman.h>

#include "exporters.h"
#include "harness.h"

#define SIZE (128 * KIB)

TEST_EACH(buffer_both_ways, exporters)
{
	struct foreign *foreign = new_foreign(fx.row, SIZE, 1);
	int fd = dup(foreign->fd);
	struct d3dcopy_resource *buffer = import_buffer(fd, 0);
	struct d3dcopy_resource *target = new_target(SIZE);
	uint8_t *wanted = new_pattern(SIZE, 2);

	assert_ok(close(fd));
	assert_int_equal(d3dcopy_resource_get_desc(buffer)->width, SIZE);
	copy_all(target, buffer);
	run();
	assert_pattern(bytes_of(target), SIZE, 1);

	/* The import is the same memory, not a copy of it. */
	fill_foreign(foreign, 2);
	copy_bytes(buffer, 3, target, 0, 70001);
	run();
	fill_pattern(wanted + 3, 70001, 1);
	assert_bytes(read_foreign(foreign), wanted, SIZE);
	assert_bytes(bytes_of(buffer), wanted, SIZE);
	d3dcopy_resource_unmap(buffer, 0, NULL);
}

TEST_EACH(heap, exporters)
{
	struct foreign *foreign = new_foreign(fx.row, SIZE, 1);
	struct d3dcopy_heap *heap;

	assert_ok(d3dcopy_heap_import_dmabuf(fx.device, foreign->fd, 0, &heap));
	own(heap, d3dcopy_heap_release);
	assert_int_equal(d3dcopy_heap_get_desc(heap)->bytes, SIZE);
	copy_all(new_placed(heap, 64 * KIB, BUFFER(64 * KIB)),
		 new_placed(heap, 0, BUFFER(64 * KIB)));
	run();
	assert_pattern(read_foreign(foreign) + 64 * KIB, 64 * KIB, 1);
}

TEST_EACH(twice, exporters)
{
	struct foreign *foreign = new_foreign(fx.row, SIZE, 1);
	struct d3dcopy_resource *first = import_buffer(foreign->fd, 0);
	struct d3dcopy_resource *second = import_buffer(
		own_fd(dup(foreign->fd)), D3DCOPY_IMPORT_READ_ONLY);
	struct d3dcopy_resource *target = new_target(4 * KIB);

	drop(import_buffer(foreign->fd, 0));
	copy_bytes(first, 64 * KIB, second, 0, 4 * KIB);
	run();
	drop(first);
	drop(fx.list);
	drop(fx.allocator);

	use_list(DIRECT);
	copy_bytes(target, 0, second, 64 * KIB, 4 * KIB);
	run();
	assert_pattern(bytes_of(target), 4 * KIB, 1);
}

static struct d3dcopy_dmabuf_image nv12_image(int fd)
{
	return (struct d3dcopy_dmabuf_image){
		.size = sizeof(struct d3dcopy_dmabuf_image),
		.fourcc = DRM_FORMAT_NV12,
		.width = 64,
		.height = 64,
		.plane_count = 2,
		.planes = { { fd, 64, 0 }, { fd, 64, SIZE - 2 * KIB } },
	};
}

static struct d3dcopy_resource *
import_texture(const struct d3dcopy_dmabuf_image *image)
{
	struct d3dcopy_resource *texture;

	assert_ok(d3dcopy_texture_import_dmabuf(fx.device, image, &texture));
	return own(texture, d3dcopy_resource_release);
}

static void assert_read_only(int fd, uint32_t flags)
{
	struct d3dcopy_resource *buffer = import_buffer(fd, flags);
	struct d3dcopy_subresource_data texels = { new_memory(4 * KIB), 64 };
	struct d3dcopy_resource *texture, *target = new_target(SIZE);
	struct d3dcopy_dmabuf_image image = nv12_image(fd);

	image.flags = flags;
	texture = import_texture(&image);
	copy_bytes(buffer, 0, target, 0, 1);
	assert_close_fails(-EACCES, MSG(READ_ONLY));
	copy_all(buffer, target);
	assert_close_fails(-EACCES, MSG(READ_ONLY));
	copy_whole(SUBRESOURCE(texture, 1),
		   SUBRESOURCE(new_resource(TEX2D(NV12, 64, 64)), 1));
	assert_close_fails(-EACCES, MSG(READ_ONLY));
	assert_refused(d3dcopy_resource_write(texture, 0, NULL, &texels),
		       -EACCES, MSG(READ_ONLY));

	copy_all(target, buffer);
	run();
	assert_filled(bytes_of(target), SIZE, 0);
}

TEST(read_only_by_flag)
{
	assert_read_only(any_foreign_fd(SIZE, true), D3DCOPY_IMPORT_READ_ONLY);
}

TEST(read_only_by_file)
{
	skip_unless(strcmp(fx.adapter->engine, "vulkan") ||
			    !(fx.adapter->flags & D3DCOPY_ADAPTER_HARDWARE),
		    "an adapter that can import read-only pages");
	assert_read_only(any_foreign_fd(SIZE, false), 0);
}

/* Bytes for each pixel of each plane; chroma is halved both ways. */
static const struct pixels {
	const char *name;
	uint32_t fourcc;
	DXGI_FORMAT format;
	uint32_t bytes[2];
} pixel_formats[] = {
	{ "NV12", DRM_FORMAT_NV12, NV12, { 1, 2 } },
	{ "P010", DRM_FORMAT_P010, FMT(P010), { 2, 4 } },
	{ "YUYV", DRM_FORMAT_YUYV, FMT(YUY2), { 2 } },
	{ "XRGB8888", DRM_FORMAT_XRGB8888, FMT(B8G8R8X8_UNORM), { 4 } },
	{ "ARGB8888", DRM_FORMAT_ARGB8888, FMT(B8G8R8A8_UNORM), { 4 } },
	{ "ABGR8888", DRM_FORMAT_ABGR8888, RGBA8, { 4 } },
	{ "ABGR2101010", DRM_FORMAT_ABGR2101010, FMT(R10G10B10A2_UNORM), { 4 } },
	{ "RGB565", DRM_FORMAT_RGB565, FMT(B5G6R5_UNORM), { 2 } },
};

struct frame {
	struct d3dcopy_dmabuf_image image;
	struct d3dcopy_resource *texture;
	struct foreign *buffers[2];
	/* What each plane's buffer should hold. */
	uint8_t *wanted[2];
};

/* Every pitch and offset is odd. */
static struct frame new_frame(const struct pixels *pixels, uint32_t width,
			      uint32_t height, bool separate)
{
	struct frame frame = { { sizeof(frame.image), 0, pixels->fourcc, width,
				 height, 1 + !!pixels->bytes[1] } };

	for (uint32_t i = 0; i < frame.image.plane_count; i++) {
		if (i && !separate) {
			frame.buffers[i] = frame.buffers[0];
			frame.wanted[i] = frame.wanted[0];
		} else {
			frame.buffers[i] =
				map_foreign(any_foreign_fd(SIZE, true), SIZE);
			fill_foreign(frame.buffers[i], width + i);
			frame.wanted[i] = new_pattern(SIZE, width + i);
		}
		frame.image.planes[i] = (struct d3dcopy_dmabuf_plane){
			frame.buffers[i]->fd,
			(width >> i) * pixels->bytes[i] + 3 + 2 * i,
			i ? 7 : 50001,
		};
	}
	frame.texture = import_texture(&frame.image);
	return frame;
}

static uint8_t *pixel(const struct frame *frame, uint32_t plane, size_t x,
		      size_t y)
{
	const struct d3dcopy_dmabuf_plane *layout = &frame->image.planes[plane];
	const struct pixels *pixels = fx.row;

	return frame->wanted[plane] + layout->offset + y * layout->pitch +
	       x * pixels->bytes[plane];
}

/* The picture goes through an ordinary texture, to test both directions. */
TEST_EACH(crop, pixel_formats)
{
	const struct pixels *row = fx.row;
	struct frame src = new_frame(row, 100, 60, false);
	struct frame dst = new_frame(row, 40, 20, true);
	struct d3dcopy_resource *middle =
		new_resource(TEX2D(row->format, 100, 60));

	assert_int_equal(d3dcopy_format_from_fourcc(row->fourcc), row->format);
	assert_int_equal(d3dcopy_resource_get_desc(src.texture)->format,
			 row->format);
	copy_all(middle, src.texture);
	transition(middle, COPY_DEST, COPY_SOURCE);
	for (uint32_t i = 0; i < src.image.plane_count; i++) {
		copy_box(SUBRESOURCE(dst.texture, i), 2 >> i, 4 >> i, 0,
			 SUBRESOURCE(middle, i),
			 BOX(10 >> i, 6 >> i, 44 >> i, 22 >> i));
		for (size_t y = 0; y < 16U >> i; y++)
			memcpy(pixel(&dst, i, 2 >> i, (4 >> i) + y),
			       pixel(&src, i, 10 >> i, (6 >> i) + y),
			       (34UL >> i) * row->bytes[i]);
	}
	run();
	for (uint32_t i = 0; i < dst.image.plane_count; i++)
		assert_bytes(read_foreign(dst.buffers[i]), dst.wanted[i], SIZE);
}

TEST(cpu_access_to_an_image)
{
	struct frame frame = new_frame(&pixel_formats[0], 4, 4, true);
	const struct d3dcopy_dmabuf_plane *chroma = &frame.image.planes[1];
	struct d3dcopy_subresource_data texels = { "uvUV", 2 };
	uint8_t *wanted = frame.wanted[1] + chroma->offset;
	void *mapped;

	assert_ok(d3dcopy_resource_write(frame.texture, 1, BOX(1, 0, 2, 2),
					 &texels));
	memcpy(wanted + 2, "uv", 2);
	memcpy(wanted + 2 + chroma->pitch, "UV", 2);
	assert_bytes(read_foreign(frame.buffers[1]), frame.wanted[1], SIZE);

	assert_ok(d3dcopy_resource_map(frame.texture, 1, NULL, &mapped));
	assert_bytes(mapped, wanted, chroma->pitch + 4);
	d3dcopy_resource_unmap(frame.texture, 1, NULL);
}

/* The bytes between the rows of a user's image are not ours to copy. */
TEST(images_of_equal_pitch_keep_their_padding)
{
	struct frame src = new_frame(&pixel_formats[0], 8, 4, true);
	struct frame dst = new_frame(&pixel_formats[0], 8, 4, true);

	for (uint32_t i = 0; i < 2; i++) {
		const struct d3dcopy_dmabuf_plane *plane = &dst.image.planes[i];

		fill_foreign(dst.buffers[i], 99);
		fill_pattern(dst.wanted[i], SIZE, 99);
		for (size_t y = 0; y < 4U >> i; y++) {
			size_t at = plane->offset + y * plane->pitch;

			memcpy(dst.wanted[i] + at, src.wanted[i] + at, 8);
		}
	}
	copy_all(dst.texture, src.texture);
	run();
	for (uint32_t i = 0; i < 2; i++)
		assert_bytes(read_foreign(dst.buffers[i]), dst.wanted[i], SIZE);
}

TEST(footprints_in_an_import_need_no_alignment)
{
	struct foreign *foreign = map_foreign(any_foreign_fd(SIZE, true), SIZE);
	struct d3dcopy_resource *texture = new_resource(TEX2D(RGBA8, 2, 2));
	uint8_t wanted[32] = {};

	fill_texture(texture, 1);
	copy_whole(FOOTPRINT(import_buffer(foreign->fd, 0), 3, RGBA8, 2, 2, 1,
			     11),
		   SUBRESOURCE(texture, 0));
	run();
	fill_pattern(wanted + 3, 8, 1);
	memcpy(wanted + 14, new_pattern(16, 1) + 8, 8);
	assert_bytes(read_foreign(foreign), wanted, sizeof(wanted));
}

#define FIELD(member)                                                      \
	{                                                                  \
		offsetof(struct d3dcopy_dmabuf_image, member),             \
			sizeof(((struct d3dcopy_dmabuf_image *)0)->member) \
	}
#define INVALID MSG(IMPORT_INVALID)

/* One field of a good image is changed. */
static const struct bad_image {
	const char *name;
	struct {
		size_t offset, size;
	} field;
	uint64_t value;
	enum d3dcopy_message_id id;
	/* For what is valid but unsupported: how the message names it. */
	const char *named;
} bad_images[] = {
	{ "structure size", FIELD(size), 8, MSG(INVALID_ARGUMENT) },
	{ "unknown flag", FIELD(flags), 0x100, INVALID },
	{ "plane count", FIELD(plane_count), 1, INVALID },
	{ "too many planes", FIELD(plane_count), 5, INVALID },
	{ "odd width", FIELD(width), 63,
	  MSG(CREATERESOURCE_INVALIDDIMENSIONS) },
	{ "pitch below the row", FIELD(planes[0].pitch), 63, INVALID },
	{ "plane one byte too long", FIELD(planes[1].offset),
	  SIZE - 2 * KIB + 1, INVALID },
	{ "offset wraps", FIELD(planes[1].offset), UINT64_MAX - 100, INVALID },
	{ "closed descriptor", FIELD(planes[1].fd), 999, INVALID },
	{ "unknown format", FIELD(fourcc), fourcc_code('A', 'B', '\n', 'D'),
	  MSG(UNSUPPORTED), "AB" },
	{ "Intel tiles", FIELD(modifier), I915_FORMAT_MOD_Y_TILED,
	  MSG(IMPORT_MODIFIER), "Y_TILED" },
	{ "Broadcom tiles", FIELD(modifier),
	  DRM_FORMAT_MOD_BROADCOM_VC4_T_TILED, MSG(IMPORT_MODIFIER),
	  "VC4_T_TILED" },
	{ "unknown modifier", FIELD(modifier), 0x7f00000000001234,
	  MSG(IMPORT_MODIFIER), "7f00000000001234" },
};

TEST_EACH(image_refused, bad_images)
{
	struct d3dcopy_dmabuf_image image =
		nv12_image(any_foreign_fd(SIZE, true));
	struct d3dcopy_resource *texture = import_texture(&image);
	const struct bad_image *row = fx.row;
	uint32_t narrow = row->value;
	const struct logged *message;

	memcpy((char *)&image + row->field.offset,
	       row->field.size == sizeof(narrow) ? (void *)&narrow :
						   &row->value,
	       row->field.size);
	message = assert_refused(
		d3dcopy_texture_import_dmabuf(fx.device, &image, &texture),
		row->named ? -EOPNOTSUPP : -EINVAL, row->id);
	assert_null(texture);
	assert_contains(message->text, row->named ?: "");
}

static int try_import(int fd)
{
	struct d3dcopy_heap *heap;
	int ret = d3dcopy_heap_import_dmabuf(fx.device, fd, 0, &heap);

	d3dcopy_heap_release(heap);
	return ret;
}

TEST(descriptors_that_are_not_buffers)
{
	need_ability(D3DCOPY_ADAPTER_DMABUF_IMPORT);
	assert_invalid(try_import(-1), MSG(IMPORT_INVALID));
	assert_invalid(try_import(new_event()), MSG(IMPORT_INVALID));
	assert_invalid(try_import(own_fd(memfd_create("empty", MFD_CLOEXEC))),
		       MSG(IMPORT_INVALID));
}

TEST(flag_predicts_refusal)
{
	int fd;

	skip_unless(!(fx.adapter->flags & D3DCOPY_ADAPTER_DMABUF_IMPORT),
		    "an adapter that cannot import");
	/* Exporters skip the test on an adapter that cannot import. */
	use_new_device("in-process", STRICT);
	fd = from_vgem(SIZE, true);
	use_device(STRICT);
	assert_refused(try_import(fd), -EOPNOTSUPP, MSG(UNSUPPORTED));
}
