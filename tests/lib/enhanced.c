// SPDX-License-Identifier: MIT
/* Enhanced barriers: their arguments, and what the debug layer makes of them. */
#include "harness.h"

#define BAD(name) MSG(INCOMPATIBLE_BARRIER_##name)
#define SYNC(name) D3DCOPY_SYNC_##name
#define ACCESS(name) D3DCOPY_ACCESS_##name
#define IN(name) D3DCOPY_BARRIER_LAYOUT_##name
#define UNDEFINED IN(UNDEFINED)
#define READ D3DCOPY_ACCESS_COPY_SOURCE
#define WRITE D3DCOPY_ACCESS_COPY_DEST
#define NOTHING ACCESS(NO_ACCESS)
#define PLAIN_LAYOUT D3DCOPY_BARRIER_LAYOUT_COMMON
#define SOURCE_LAYOUT D3DCOPY_BARRIER_LAYOUT_COPY_SOURCE
#define DEST_LAYOUT D3DCOPY_BARRIER_LAYOUT_COPY_DEST

/* A barrier between copies, on all of a resource. Further arguments override. */
#define BARRIER(kind, ...)                                                     \
	(&(struct d3dcopy_enhanced_barrier){ .scope = D3DCOPY_SCOPE_##kind,    \
					     .sync_before = D3DCOPY_SYNC_COPY, \
					     .sync_after = D3DCOPY_SYNC_COPY,  \
					     .range.first_mip = ALL,           \
					     .bytes = UINT64_MAX,              \
					     __VA_ARGS__ })
#define FROM_TO(from, to, ...)                                          \
	BARRIER(TEXTURE, .layout_before = (from), .layout_after = (to), \
		__VA_ARGS__)
#define RANGE(...) BARRIER(TEXTURE, .range = { __VA_ARGS__ })

static void record(struct d3dcopy_resource *resource,
		   const struct d3dcopy_enhanced_barrier *given)
{
	struct d3dcopy_enhanced_barrier barrier = *given;

	barrier.resource = resource;
	d3dcopy_list_enhanced_barriers(fx.list, &barrier, 1);
}

static struct d3dcopy_resource *
new_in_layout(const struct d3dcopy_resource_desc *desc, uint32_t layout)
{
	struct d3dcopy_heap_properties heap = properties_of(VISIBLE);
	struct d3dcopy_resource_options options = { sizeof(options), layout };
	struct d3dcopy_resource *resource;

	assert_ok(d3dcopy_resource_create_committed2(fx.device, &heap, 0, desc,
						     &options, &resource));
	own(resource, d3dcopy_resource_release);
	return resource;
}

/* clang-format off */
static const struct bad_barrier {
	const char *name;
	enum d3dcopy_message_id id;
	const struct d3dcopy_resource_desc *desc;
	const struct d3dcopy_enhanced_barrier *barrier;
	enum d3dcopy_list_type list;
} refused[] = {
	{ "type", BAD(TYPE), NULL, BARRIER(GLOBAL, .scope = 3) },
	{ "no resource", MSG(RESOURCE_BARRIER_NULL_POINTER), NULL, BARRIER(BUFFER) },
	{ "texture as a buffer", BAD(RESOURCE_DIMENSION), SQUARE(), BARRIER(BUFFER) },
	{ "buffer as a texture", BAD(RESOURCE_DIMENSION), BUFFER(8), BARRIER(TEXTURE) },
	{ "part of a buffer", MSG(BUFFER_BARRIER_SUBREGION_OUT_OF_BOUNDS),
	  BUFFER(8), BARRIER(BUFFER, .bytes = 4) },
	{ "flag", BAD(VALUES), SQUARE(), BARRIER(TEXTURE, .flags = 2) },
	{ "index", MSG(OUT_OF_BOUNDS_BARRIER_SUBRESOURCE_RANGE), SQUARE(), RANGE(1) },
	{ "mips wrap", MSG(OUT_OF_BOUNDS_BARRIER_SUBRESOURCE_RANGE),
	  SQUARE(), RANGE(~0U, 2, 0, 1, 0, 1) },
	{ "depth as slices", MSG(OUT_OF_BOUNDS_BARRIER_SUBRESOURCE_RANGE),
	  TEX3D(RGBA8, 4, 4, 4), RANGE(0, 1, 0, 4, 0, 1) },
	{ "planes", MSG(OUT_OF_BOUNDS_BARRIER_SUBRESOURCE_RANGE),
	  TEX2D(NV12, 4, 4), RANGE(0, 1, 0, 1, 1, 2) },
	{ "video layout", MSG(UNSUPPORTED_BARRIER_LAYOUT), SQUARE(), FROM_TO(0, 12) },
	{ "layout without its flag", BAD(LAYOUT), SQUARE(), FROM_TO(0, IN(RENDER_TARGET)) },
	{ "layout of a simultaneous texture", BAD(LAYOUT),
	  SQUARE(.flags = SIMULTANEOUS), FROM_TO(0, DEST_LAYOUT) },
	{ "layout on a copy list", BAD(LAYOUT), SQUARE(), FROM_TO(0, DEST_LAYOUT), COPY },
	{ "direct layout on a compute list", BAD(LAYOUT),
	  SQUARE(), FROM_TO(0, IN(DIRECT_QUEUE_COMMON)), COMPUTE },
}, inconsistent[] = {
	{ "access without a sync", BAD(SYNC), NULL, BARRIER(GLOBAL, .sync_before = 0) },
	{ "access by other work", BAD(SYNC),
	  NULL, BARRIER(GLOBAL, .sync_after = SYNC(DRAW), .access_after = READ) },
	{ "split with more", BAD(SYNC), NULL, BARRIER(GLOBAL, .sync_after = SYNC(SPLIT) | 1) },
	{ "drawing on a copy list", BAD(SYNC),
	  NULL, BARRIER(GLOBAL, .sync_after = SYNC(DRAW)), COPY },
	{ "shader access on a copy list", BAD(ACCESS), NULL,
	  BARRIER(GLOBAL, .sync_after = 1, .access_after = ACCESS(SHADER_RESOURCE)), COPY },
	{ "no access, and some", BAD(ACCESS), NULL, BARRIER(GLOBAL, .access_after = NOTHING | READ) },
	{ "access without its flag", BAD(ACCESS), BUFFER(4),
	  BARRIER(BUFFER, .sync_after = 1, .access_after = ACCESS(UNORDERED_ACCESS)) },
	{ "access outside the layout", BAD(ACCESS),
	  SQUARE(), FROM_TO(0, DEST_LAYOUT, .access_after = READ) },
	{ "access to the undefined", BAD(ACCESS), SQUARE(), FROM_TO(UNDEFINED, 0) },
	{ "discard of the defined", BAD(VALUES), SQUARE(), BARRIER(TEXTURE, .flags = 1) },
};

/* clang-format on */

static void record_row(uint32_t device)
{
	const struct bad_barrier *row = fx.row;

	use_device(device);
	use_list(row->list);
	record(row->desc ? new_resource(row->desc) : NULL, row->barrier);
}

TEST_EACH(always_refused, refused)
{
	record_row(PLAIN);
	assert_close_fails(-EINVAL, ((const struct bad_barrier *)fx.row)->id);
}

TEST_EACH(only_reported, inconsistent)
{
	const struct bad_barrier *row = fx.row;

	record_row(PLAIN);
	assert_ok(d3dcopy_list_close(fx.list));
	expect_silence();
	record_row(DEBUG);
	assert_ok(d3dcopy_list_close(fx.list));
	expect(row->id);
	record_row(STRICT);
	assert_close_fails(-EINVAL, row->id);
}

TEST(layout_query_agrees_with_close)
{
	static const uint32_t counts[] = {
		[DIRECT] = 20, [COMPUTE] = 13, [COPY] = 2
	};
	struct d3dcopy_resource *colour, *depth;

	use_device(PLAIN);
	colour = new_resource(SQUARE(.flags = RT | UAV));
	depth = new_resource(DEPTH());
	for (uint32_t type = 0; type <= COPY; type++) {
		uint32_t count = 0;

		for (uint32_t layout = UNDEFINED; layout != 33; layout++) {
			bool is_depth = layout == IN(DEPTH_STENCIL_READ) ||
					layout == IN(DEPTH_STENCIL_WRITE);
			bool supported =
				d3dcopy_barrier_layout_supported(type, layout);

			use_list(type);
			record(is_depth ? depth : colour, FROM_TO(0, layout));
			assert_int_equal(!d3dcopy_list_close(fx.list),
					 supported);
			log_clear();
			count += supported;
		}
		assert_int_equal(count, counts[type]);
	}
	assert_false(d3dcopy_barrier_layout_supported(99, 0));
}

/*
 * A script has a letter for each step on one texture:
 *   w, r  copy to it, or from it         |  end the execute
 *   C, D, S  barrier to layout COMMON, COPY_DEST or COPY_SOURCE
 *   >, <  the halves of a split barrier to COPY_SOURCE
 *   g  global barrier                    x  one that does not wait for copies
 *   a  barrier that allows only reading  n  one that does not wait for copies
 *   f  one that does not flush writes    m  one from the wrong layout
 *   L, l  legacy barrier from COMMON to COPY_DEST, and back
 *   c  go on with a copy queue
 * It starts in the given layout or, as LEGACY, in the state COMMON.
 */
#define LEGACY 1000

static const struct script {
	const char *steps;
	uint32_t start;
	enum d3dcopy_message_id id;
} scripts[] = {
	{ "wwSrr", DEST_LAYOUT },
	{ "Dw|w|Sr|r", UNDEFINED },
	{ "w|r|w", PLAIN_LAYOUT },
	{ "wgrgwCr", PLAIN_LAYOUT },
	{ "wgr|DwSr", LEGACY },
	{ "wSr", LEGACY },
	{ "wC|cr", DEST_LAYOUT },
	{ "cwCr", PLAIN_LAYOUT },
	{ "w><r", DEST_LAYOUT },
	{ "w>|<r", DEST_LAYOUT },
	{ "wCLwlSr", DEST_LAYOUT },
	{ "agw", PLAIN_LAYOUT },
	{ "a|w", PLAIN_LAYOUT },
	{ "w", UNDEFINED, BAD(LAYOUT) },
	{ "r", DEST_LAYOUT, BAD(LAYOUT) },
	{ "Sw", LEGACY, BAD(LAYOUT) },
	{ "S|gw", PLAIN_LAYOUT, BAD(LAYOUT) },
	{ "cw", DEST_LAYOUT, BAD(LAYOUT) },
	{ "m", PLAIN_LAYOUT, BAD(LAYOUT) },
	{ "wr", PLAIN_LAYOUT, BAD(ACCESS) },
	{ "rw", PLAIN_LAYOUT, BAD(ACCESS) },
	{ "wgwr", PLAIN_LAYOUT, BAD(ACCESS) },
	{ "wxr", PLAIN_LAYOUT, BAD(ACCESS) },
	{ "aw", PLAIN_LAYOUT, BAD(ACCESS) },
	{ "wf", PLAIN_LAYOUT, BAD(ACCESS) },
	{ "wn", PLAIN_LAYOUT, BAD(SYNC) },
	{ ">w", DEST_LAYOUT, BAD(SYNC) },
	{ ">C", DEST_LAYOUT, BAD(SYNC) },
	{ "<", DEST_LAYOUT, BAD(SYNC) },
	{ "L", SOURCE_LAYOUT, MSG(BARRIER_INTEROP_INVALID_LAYOUT) },
	{ "DL", LEGACY, MSG(BARRIER_INTEROP_INVALID_LAYOUT) },
	{ "LS", PLAIN_LAYOUT, MSG(BARRIER_INTEROP_INVALID_STATE) },
	{ "w|S", LEGACY, MSG(BARRIER_INTEROP_INVALID_STATE) },
};

static void change_layout(struct d3dcopy_resource *texture, char step,
			  uint32_t *layout)
{
	uint32_t after = step == 'C' ? PLAIN_LAYOUT :
			 step == 'D' ? DEST_LAYOUT :
				       SOURCE_LAYOUT;

	record(texture,
	       FROM_TO(*layout, after,
		       .access_before = *layout == UNDEFINED ? NOTHING : 0,
		       .sync_before = step == '<' ? SYNC(SPLIT) : 1,
		       .sync_after = step == '>' ? SYNC(SPLIT) : 1));
	if (step != '>')
		*layout = after;
}

static void play(struct d3dcopy_resource *texture, char step, uint32_t *layout)
{
	const struct d3dcopy_enhanced_barrier *barriers[] = {
		BARRIER(GLOBAL),
		BARRIER(GLOBAL, .sync_before = SYNC(DRAW)),
		BARRIER(TEXTURE, .access_after = READ),
		BARRIER(TEXTURE, .sync_before = SYNC(DRAW)),
		BARRIER(TEXTURE, .access_before = READ),
		FROM_TO(DEST_LAYOUT, SOURCE_LAYOUT),
	};
	static const char letters[] = "gxanfm";

	if (strchr(letters, step))
		record(texture, barriers[strchr(letters, step) - letters]);
	else if (step == 'w')
		copy_all(texture, new_resource(SQUARE()));
	else if (step == 'r')
		copy_all(new_resource(SQUARE()), texture);
	else if (step == 'L')
		transition(texture, COMMON, COPY_DEST);
	else if (step == 'l')
		transition(texture, COPY_DEST, COMMON);
	else if (step == '|')
		run();
	else if (step == 'c')
		use_queue(COPY);
	else
		change_layout(texture, step, layout);
}

TEST_EACH(tracking, scripts)
{
	const struct script *row = fx.row;
	uint32_t layout = row->start == LEGACY ? PLAIN_LAYOUT : row->start;
	struct d3dcopy_resource *texture;

	use_device(DEBUG);
	texture = row->start == LEGACY ? new_resource(SQUARE()) :
					 new_in_layout(SQUARE(), layout);
	for (const char *step = row->steps; *step; step++)
		play(texture, *step, &layout);
	run();
	expect(row->id);
}

TEST(range_names_its_subresources)
{
	struct d3dcopy_resource *texture, *from;

	use_device(DEBUG);
	texture = new_in_layout(ARRAY2D(D24S8, 4, 4, 3, .mip_levels = 3),
				SOURCE_LAYOUT);
	from = new_resource(d3dcopy_resource_get_desc(texture));
	record(texture, FROM_TO(SOURCE_LAYOUT, DEST_LAYOUT,
				.range = { 1, 2, 1, 2, 1, 1 }));
	for (uint32_t i = 0; i < 18; i++) {
		copy_whole(SUBRESOURCE(texture, i), SUBRESOURCE(from, i));
		run();
		expect(i >= 12 && i % 3 ? NO_MESSAGE : BAD(LAYOUT));
	}

	/* One message for the barrier, though all eighteen are wrong. */
	record(texture, FROM_TO(0, DEST_LAYOUT, .range = { 0, 3, 0, 3, 0, 2 }));
	run();
	expect(BAD(LAYOUT));
}

TEST(discard_flag_initialises_a_placed_target)
{
	struct d3dcopy_resource *target;

	use_device(DEBUG);
	target = new_placed(new_heap(HEAP(DEFAULT), 64 * KIB, 0), 0,
			    SQUARE(.flags = RT));
	for (int flags = 1; flags >= 0; flags--) {
		record(target,
		       FROM_TO(UNDEFINED, SOURCE_LAYOUT,
			       .access_before = NOTHING, .flags = flags));
		copy_all(new_resource(SQUARE()), target);
		run();
		expect(flags ? NO_MESSAGE :
			       MSG(RENDER_TARGET_OR_DEPTH_STENCIL_RESOUCE_NOT_INITIALIZED));
	}
}

TEST(copy_within_a_buffer)
{
	struct d3dcopy_resource *buffer = new_in_layout(BUFFER(300), UNDEFINED);
	struct d3dcopy_resource *legacy = new_source(200, 2);

	fill_pattern(bytes_of(buffer), 100, 1);
	copy_bytes(buffer, 100, buffer, 0, 100);
	record(buffer,
	       BARRIER(BUFFER, .access_before = READ | WRITE, .bytes = 300));
	copy_bytes(buffer, 200, buffer, 100, 100);
	copy_bytes(legacy, 100, legacy, 0, 100);
	run();
	assert_pattern(bytes_of(buffer) + 200, 100, 1);
	assert_bytes(bytes_of(legacy) + 100, bytes_of(legacy), 100);

	/* The list has been reset, and has had no enhanced barrier since. */
	copy_bytes(legacy, 100, legacy, 0, 100);
	assert_close_fails(-EINVAL, MSG(COPY_ON_SAME_SUBRESOURCE));
	copy_bytes(buffer, 99, buffer, 0, 100);
	assert_close_fails(-EINVAL, MSG(COPY_ON_SAME_SUBRESOURCE));
}

TEST(copy_within_a_subresource)
{
	struct d3dcopy_resource *texture =
		new_in_layout(SQUARE(), PLAIN_LAYOUT);
	struct d3dcopy_location *side = SUBRESOURCE(texture, 0);
	uint8_t *wanted = new_pattern(1024, 1);
	size_t size;

	assert_ok(d3dcopy_resource_write(
		texture, 0, NULL,
		&(struct d3dcopy_subresource_data){ wanted, 64 }));
	for (size_t y = 0; y < 15; y++)
		memcpy(wanted + (y + 1) * 64 + 32, wanted + y * 64, 32);
	copy_box(side, 8, 1, 0, side, BOX(0, 0, 8, 15));
	run();
	assert_bytes(read_texels(texture, 0, &size), wanted, 1024);

	copy_box(side, 7, 7, 0, side, BOX(0, 0, 8, 8));
	assert_close_fails(-EINVAL, MSG(COPY_ON_SAME_SUBRESOURCE));
	record(texture, FROM_TO(0, DEST_LAYOUT));
	copy_box(side, 8, 8, 0, side, BOX(0, 0, 8, 8));
	assert_close_fails(-EINVAL, BAD(LAYOUT));
}
