// SPDX-License-Identifier: MIT
/*
 * gstreamer-element PLUGIN [VIDEOCROP-PLUGIN]: the element in a GstHarness.
 * Without the second, as in a guest, only the cases about dma-bufs run.
 */
#include <sys/mman.h>
#include <unistd.h>

#include <gst/allocators/allocators.h>
#include <gst/check/gstharness.h>

#include "pictures.h"

#define TEST(name) static void name(void **state G_GNUC_UNUSED)
#define SYSTEM "video/x-raw"
#define DMABUF "video/x-raw(memory:DMABuf)"

static GstHarness *harness;

static int tear_down(void **state)
{
	(void)state;
	g_clear_pointer(&harness, gst_harness_teardown);
	return 0;
}

static void start(const char *element, gint left, gint right, gint top,
		  gint bottom)
{
	tear_down(NULL);
	harness = gst_harness_new(element);
	g_object_set(harness->element, "left", left, "right", right, "top", top,
		     "bottom", bottom, NULL);
}

static GstVideoInfo send_caps(const char *format, guint width, guint height)
{
	GstVideoInfo info = video_info(format, width, height);

	gst_harness_set_src_caps(harness, gst_video_info_to_caps(&info));
	return info;
}

static GstBuffer *pass(GstBuffer *in)
{
	assert_int_equal(gst_harness_push(harness, gst_buffer_ref(in)),
			 GST_FLOW_OK);
	return gst_harness_try_pull(harness);
}

/* The caps and picture that come out are those of this rectangle of @in. */
static void assert_crop(GstBuffer *in, const GstVideoInfo *info, guint x,
			guint y, guint width, guint height)
{
	g_autoptr(GstBuffer) out = pass(in);
	g_autoptr(GstCaps) caps = gst_pad_get_current_caps(harness->sinkpad);
	GstVideoInfo wanted = video_info(info->finfo->name, width, height);
	gint size[2];

	assert_true(gst_structure_get(gst_caps_get_structure(caps, 0), "width",
				      G_TYPE_INT, &size[0], "height",
				      G_TYPE_INT, &size[1], NULL));
	assert_int_equal(size[0], width);
	assert_int_equal(size[1], height);
	assert_part(out, &wanted, in, info, x, y);
}

static void assert_noise_crop(const GstVideoInfo *info, guint x, guint y,
			      guint width, guint height)
{
	g_autoptr(GstBuffer) in = new_noise(info->size);

	assert_crop(in, info, x, y, width, height);
}

static gboolean takes(const char *element, const char *format)
{
	g_autoptr(GstElement) instance =
		gst_object_ref_sink(gst_element_factory_make(element, NULL));
	g_autoptr(GstCaps)
		all = gst_pad_get_pad_template_caps(instance->sinkpads->data);
	g_autoptr(GstStructure) one = gst_structure_new(
		SYSTEM, "format", G_TYPE_STRING, format, NULL);

	return gst_structure_can_intersect(gst_caps_get_structure(all, 0), one);
}

static void add_nv12_meta(GstBuffer *buffer, guint width, gsize luma,
			  gint luma_stride, gsize chroma, gint chroma_stride)
{
	gint strides[GST_VIDEO_MAX_PLANES] = { luma_stride, chroma_stride };
	gsize offsets[GST_VIDEO_MAX_PLANES] = { luma, chroma };

	gst_buffer_add_video_meta_full(buffer, 0, GST_VIDEO_FORMAT_NV12, width,
				       32, 2, offsets, strides);
}

TEST(every_linear_format_of_gstreamer)
{
	guint count;
	const GstVideoFormat *formats = gst_video_formats_raw(&count);

	for (guint i = 0; i < count; i++) {
		const GstVideoFormatInfo *format =
			gst_video_format_get_info(formats[i]);
		GstVideoInfo info;

		if (GST_VIDEO_FORMAT_INFO_IS_TILED(format) ||
		    GST_VIDEO_FORMAT_INFO_HAS_PALETTE(format)) {
			assert_false(takes("d3dcopy", format->name));
			continue;
		}
		start("d3dcopy", 0, 0, 0, 0);
		info = send_caps(format->name, 61, 23);
		assert_noise_crop(&info, 0, 0, 61, 23);

		g_object_set(harness->element, "left", 12, "right", 5, "top", 4,
			     "bottom", 2, NULL);
		assert_noise_crop(&info, 12, 4, 44, 17);
	}
}

static void compare_with_videocrop(const char *format)
{
	g_autoptr(GstBuffer) noise = new_noise(video_info(format, 96, 40).size);
	g_autoptr(GstBuffer) theirs = NULL;
	g_autoptr(GstBuffer) ours = NULL;
	GstVideoInfo out = video_info(format, 60, 30);

	start("videocrop", 12, 24, 4, 6);
	send_caps(format, 96, 40);
	theirs = pass(noise);
	start("d3dcopy", 12, 24, 4, 6);
	send_caps(format, 96, 40);
	ours = pass(noise);
	assert_part(ours, &out, theirs, &out, 0, 0);
}

TEST(the_same_pictures_as_videocrop)
{
	g_autoptr(GstElementFactory)
		factory = gst_element_factory_find("videocrop");
	guint count, compared = 0;
	const GstVideoFormat *formats = gst_video_formats_raw(&count);

	if (!factory) {
		print_message("Needs videocrop.\n");
		skip();
	}
	for (guint i = 0; i < count; i++) {
		const char *name = gst_video_format_to_string(formats[i]);

		if (!takes("videocrop", name))
			continue;
		compare_with_videocrop(name);
		compared++;
	}
	print_message("%u formats\n", compared);
	assert_true(compared > 15);
}

/* NV12, 64x32, with padding, and chroma before luma. */
static GstBuffer *new_padded(void)
{
	GstBuffer *buffer = gst_buffer_append(new_noise(80 * 16 + 7),
					      new_noise(100 * 32 + 3));

	add_nv12_meta(buffer, 64, 80 * 16 + 7 + 3, 100, 7, 80);
	return buffer;
}

static void set_crop(GstBuffer *buffer, guint x, guint y, guint width,
		     guint height)
{
	GstVideoCropMeta *crop = gst_buffer_get_video_crop_meta(buffer) ?:
					 gst_buffer_add_video_crop_meta(buffer);

	*crop = (GstVideoCropMeta){ crop->meta, x, y, width, height };
}

TEST(video_and_crop_metas)
{
	g_autoptr(GstBuffer) in = new_padded();
	g_autoptr(GstBuffer) out = NULL;
	GstVideoInfo whole = video_info("NV12", 64, 32);

	start("d3dcopy", 2, 0, 0, 4);
	send_caps("NV12", 64, 32);
	assert_crop(in, &whole, 2, 0, 62, 28);

	/* Some producers' caps give the buffer's size, and others the crop's. */
	set_crop(in, 10, 6, 40, 20);
	assert_crop(in, &whole, 12, 6, 38, 16);
	send_caps("NV12", 40, 20);
	assert_crop(in, &whole, 12, 6, 38, 16);

	GST_BUFFER_PTS(in) = GST_SECOND;
	out = pass(in);
	assert_null(gst_buffer_get_video_crop_meta(out));
	assert_int_equal(GST_BUFFER_PTS(out), GST_SECOND);
}

static void assert_refused(GstBuffer *in, const char *part)
{
	g_autoptr(GstBus) bus = gst_bus_new();
	g_autoptr(GstMessage) message = NULL;
	g_autoptr(GError) error = NULL;

	gst_element_set_bus(harness->element, bus);
	assert_int_equal(gst_harness_push(harness, in), GST_FLOW_ERROR);
	gst_element_set_bus(harness->element, NULL);
	message = gst_bus_pop_filtered(bus, GST_MESSAGE_ERROR);
	gst_message_parse_error(message, &error, NULL);
	if (!strstr(error->message, part))
		fail_msg("\"%s\" is not in \"%s\"", part, error->message);
	assert_int_equal(gst_harness_buffers_received(harness), 0);
}

TEST(bad_buffers)
{
	GstBuffer *in;

	start("d3dcopy", 0, 0, 0, 0);
	send_caps("NV12", 64, 32);
	assert_refused(new_noise(64 * 48 - 1), "Plane 1, at offset 2048");

	in = new_padded();
	gst_buffer_get_video_meta(in)->stride[0] = -100;
	assert_refused(in, "stride -100");
	in = new_padded();
	gst_buffer_get_video_meta(in)->stride[1] = 60;
	assert_refused(in, "pitch 60 for source plane 1");
	in = new_padded();
	set_crop(in, 2, 0, 64, 32);
	assert_refused(in, "reaches to 66x32");
	in = new_padded();
	set_crop(in, G_MAXUINT - 1, 0, 64, 32);
	assert_refused(in, "in an input buffer of 64x32");
}

/* The library takes a memfd as well, so this needs no allocator of dma-bufs. */
static GstMemory *new_fd_memory(gsize offset, gsize size)
{
	g_autoptr(GstAllocator) allocator = gst_dmabuf_allocator_new();
	g_autoptr(GstBuffer) noise = new_noise(offset + size);
	int fd = memfd_create("frame", MFD_CLOEXEC);
	GstMemory *memory;
	GstMapInfo map;

	assert_true(gst_buffer_map(noise, &map, GST_MAP_READ));
	assert_int_equal(write(fd, map.data, map.size), map.size);
	gst_buffer_unmap(noise, &map);
	memory = gst_dmabuf_allocator_alloc(allocator, fd, offset + size);
	gst_memory_resize(memory, (gssize)offset, size);
	return memory;
}

static GstFlowReturn alloc_fd_buffer(GstBufferPool *pool, GstBuffer **buffer,
				     GstBufferPoolAcquireParams *params)
{
	(void)pool;
	(void)params;
	*buffer = gst_buffer_new();
	gst_buffer_append_memory(*buffer, new_fd_memory(100, 8192));
	add_nv12_meta(*buffer, 60, 0, 128, 4096, 96);
	return GST_FLOW_OK;
}

static void fd_pool_class_init(gpointer class, gpointer data)
{
	(void)data;
	GST_BUFFER_POOL_CLASS(class)->alloc_buffer = alloc_fd_buffer;
}

static GstPadProbeReturn offer_pool(GstPad *pad, GstPadProbeInfo *info,
				    gpointer pool)
{
	(void)pad;
	if (GST_QUERY_TYPE(info->data) != GST_QUERY_ALLOCATION)
		return GST_PAD_PROBE_OK;
	gst_query_add_allocation_pool(info->data, pool, 8192, 0, 0);
	gst_query_add_allocation_meta(info->data, GST_VIDEO_META_API_TYPE,
				      NULL);
	return GST_PAD_PROBE_HANDLED;
}

#if GST_CHECK_VERSION(1, 24, 0)
#define DMABUF_NV12 DMABUF ",format=DMA_DRM,drm-format=NV12"
#else
#define DMABUF_NV12 DMABUF ",format=NV12"
#endif
#define SIZE ",width=64,height=32,framerate=30/1"

static void assert_fd_crop(const char *in_caps, const char *out_caps)
{
	g_autoptr(GstBuffer) in = gst_buffer_new();
	GstVideoInfo info = video_info("NV12", 64, 32);

	gst_buffer_append_memory(in, new_fd_memory(5, 2048));
	gst_buffer_append_memory(in, new_fd_memory(0, 1024));
	gst_harness_set_sink_caps_str(harness, out_caps);
	gst_harness_set_src_caps_str(harness, in_caps);
	assert_crop(in, &info, 4, 0, 60, 32);
}

TEST(dmabufs_in)
{
	start("d3dcopy", 4, 0, 0, 0);
	assert_fd_crop(DMABUF_NV12 SIZE, SYSTEM);
	assert_fd_crop(DMABUF ",format=NV12" SIZE, SYSTEM);
	assert_fd_crop(SYSTEM ",format=NV12" SIZE, SYSTEM);
}

TEST(dmabufs_out_to_a_downstream_pool)
{
	GType type = g_type_register_static_simple(
		GST_TYPE_BUFFER_POOL, "FdPool", sizeof(GstBufferPoolClass),
		fd_pool_class_init, sizeof(GstBufferPool), NULL, 0);

	start("d3dcopy", 4, 0, 0, 0);
	gst_pad_add_probe(harness->sinkpad, GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM,
			  offer_pool,
			  gst_object_ref_sink(g_object_new(type, NULL)),
			  gst_object_unref);
	assert_fd_crop(SYSTEM ",format=NV12" SIZE, DMABUF_NV12);
	assert_fd_crop(DMABUF_NV12 SIZE, DMABUF_NV12);
}

TEST(dmabufs_out_of_its_own_pool)
{
	g_autoptr(GstBuffer) in = new_noise(64 * 48);
	g_autoptr(GstBuffer) out = NULL;

	if (access("/dev/dma_heap/system", W_OK) &&
	    access("/dev/udmabuf", W_OK)) {
		print_message("Needs an allocator of dma-bufs.\n");
		skip();
	}
	start("d3dcopy", 4, 0, 0, 0);
	assert_fd_crop(SYSTEM ",format=NV12" SIZE, DMABUF_NV12);
	out = pass(in);
	assert_true(gst_is_dmabuf_memory(gst_buffer_peek_memory(out, 0)));
	assert_non_null(gst_buffer_get_video_meta(out));
}

TEST(pools)
{
	g_autoptr(GstBufferPool) offered = NULL;
	g_autoptr(GstBuffer) in = new_noise(64 * 48);
	g_autoptr(GstQuery) query = NULL;
	g_autoptr(GstCaps) caps = NULL;
	GstBuffer *first, *second;

	start("d3dcopy", 0, 0, 0, 0);
	send_caps("NV12", 64, 32);
	first = pass(in);
	assert_non_null(first->pool);
	gst_buffer_unref(first);
	second = pass(in);
	assert_ptr_equal(second, first);
	gst_buffer_unref(second);

	caps = gst_pad_get_current_caps(harness->srcpad);
	query = gst_query_new_allocation(caps, TRUE);
	assert_true(gst_pad_peer_query(harness->srcpad, query));
	gst_query_parse_nth_allocation_pool(query, 0, &offered, NULL, NULL,
					    NULL);
	assert_non_null(offered);
	assert_true(gst_query_find_allocation_meta(
		query, GST_VIDEO_CROP_META_API_TYPE, NULL));
}

TEST(renegotiation)
{
	GstVideoInfo info;

	start("d3dcopy", 4, 2, 0, 0);
	info = send_caps("I420", 64, 32);
	assert_noise_crop(&info, 4, 0, 58, 32);
	/* The size stays, so no new caps tell of this. */
	g_object_set(harness->element, "left", 0, "right", 6, NULL);
	assert_noise_crop(&info, 0, 0, 58, 32);
	info = send_caps("RGB", 131, 7);
	assert_noise_crop(&info, 0, 0, 125, 7);
}

TEST(sizes_that_upstream_is_asked_for)
{
	g_autoptr(GstCaps) wanted = gst_caps_from_string(
		SYSTEM ",format=RGB,width={16,26},height=[13,23]");
	g_autoptr(GstCaps) got = NULL;

	start("d3dcopy", 4, 2, 1, 2);
	gst_harness_set_sink_caps_str(
		harness, SYSTEM ",format=RGB,width={10,20},height=[10,20]");
	got = gst_caps_truncate(gst_pad_peer_query_caps(harness->srcpad, NULL));
	assert_true(gst_caps_is_subset(got, wanted));
	assert_false(gst_caps_is_fixed(got) || gst_caps_is_empty(got));
}

TEST(flush_eos_and_counters)
{
	g_autoptr(GstEvent) last = NULL;
	guint64 frames, cpu, hardware;
	char *engine;
	GstSegment segment;
	GstVideoInfo info;
	GstEvent *event;

	start("d3dcopy", 0, 0, 0, 0);
	info = send_caps("GRAY8", 10, 10);
	assert_noise_crop(&info, 0, 0, 10, 10);

	assert_true(
		gst_harness_push_event(harness, gst_event_new_flush_start()));
	assert_int_equal(gst_harness_push(harness, new_noise(info.size)),
			 GST_FLOW_FLUSHING);
	assert_true(gst_harness_push_event(harness,
					   gst_event_new_flush_stop(TRUE)));
	gst_segment_init(&segment, GST_FORMAT_TIME);
	assert_true(gst_harness_push_event(harness,
					   gst_event_new_segment(&segment)));
	assert_noise_crop(&info, 0, 0, 10, 10);

	assert_true(gst_harness_push_event(harness, gst_event_new_eos()));
	while ((event = gst_harness_try_pull_event(harness)))
		gst_event_take(&last, event);
	assert_int_equal(GST_EVENT_TYPE(last), GST_EVENT_EOS);

	gst_element_set_state(harness->element, GST_STATE_NULL);
	g_object_get(harness->element, "frames", &frames, "cpu-bytes", &cpu,
		     "hardware-bytes", &hardware, "engine", &engine, NULL);
	assert_int_equal(frames, 2);
	assert_int_equal(cpu + hardware, 200);
	assert_non_null(engine);
	g_free(engine);
}

#define CASE(name) cmocka_unit_test_teardown(name, tear_down)

int main(int argc, char **argv)
{
	static const struct CMUnitTest tests[] = {
		CASE(every_linear_format_of_gstreamer),
		CASE(the_same_pictures_as_videocrop),
		CASE(video_and_crop_metas),
		CASE(bad_buffers),
		CASE(dmabufs_in),
		CASE(dmabufs_out_to_a_downstream_pool),
		CASE(dmabufs_out_of_its_own_pool),
		CASE(pools),
		CASE(renegotiation),
		CASE(sizes_that_upstream_is_asked_for),
		CASE(flush_eos_and_counters),
	};

	/* Only the plugins that are named, and no cache in the user's home. */
	g_setenv("GST_REGISTRY_DISABLE", "yes", TRUE);
	g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
	g_random_set_seed(1);
	gst_init(NULL, NULL);
	for (int i = 1; i < argc; i++) {
		g_autoptr(GstPlugin)
			plugin = gst_plugin_load_file(argv[i], NULL);

		if (!plugin)
			print_message("Cannot load %s.\n", argv[i]);
	}
	if (argc < 3)
		cmocka_set_test_filter("dmabufs_*");
	return !!cmocka_run_group_tests(tests, NULL, NULL);
}
