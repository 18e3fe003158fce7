// SPDX-License-Identifier: MIT
/* What the immediate context refuses. */
#include "harness.h"
#include "immediate.h"

#define LEVEL(name) D3DCOPY_LEVEL_##name
#define DESC MSG(CONTEXT_INVALID_DESC)
#define MISMATCH MSG(CONTEXT_RESOURCE_MISMATCH)
#define UNLIKE MSG(COPYRESOURCE_INVALIDDSTRESOURCE)
#define FORMATS MSG(COPYTEXTUREREGION_FORMATMISMATCH)
#define TOO_LOW MSG(CONTEXT_FEATURE_LEVEL)
#define SHADER BIND(SHADER_RESOURCE)
#define DEPTH_16 TEX2D(FMT(D16_UNORM), 16, 16)
#define SAMPLED(count)                                        \
	RECIPE(SQUARE(.sample_count = count), USAGE(DEFAULT), \
	       BIND(RENDER_TARGET))
#define STRUCTURED(stride) RECIPE(BUFFER(64), USAGE(DEFAULT), SHADER, 0, stride)

static const struct bad_recipe {
	const char *name;
	enum d3dcopy_message_id id;
	const struct recipe *recipe;
} bad_recipes[] = {
	{ "usage", DESC, RECIPE(SQUARE(), 4) },
	{ "unknown bind flag", DESC, RECIPE(SQUARE(), 0, 0x10000) },
	{ "unknown access", DESC, RECIPE(SQUARE(), USAGE(STAGING), 0, 1) },
	{ "flags in the shape", DESC, DEFAULT(SQUARE(.flags = UAV)) },
	{ "immutable without data", DESC, IMMUTABLE(SQUARE()) },
	{ "dynamic without writing", DESC,
	  RECIPE(SQUARE(), USAGE(DYNAMIC), SHADER) },
	{ "dynamic with reading", DESC,
	  RECIPE(SQUARE(), USAGE(DYNAMIC), SHADER, CPU_READ | CPU_WRITE) },
	{ "dynamic with mips", DESC,
	  RECIPE(SQUARE(.mip_levels = 2), USAGE(DYNAMIC), SHADER, CPU_WRITE) },
	{ "dynamic render target", DESC,
	  RECIPE(SQUARE(), USAGE(DYNAMIC), BIND(RENDER_TARGET), CPU_WRITE) },
	{ "staging that is bound", DESC,
	  RECIPE(SQUARE(), USAGE(STAGING), SHADER, CPU_READ) },
	{ "staging without access", DESC, RECIPE(SQUARE(), USAGE(STAGING)) },
	{ "stride that does not divide", DESC, STRUCTURED(12) },
	{ "shape", MSG(CREATERESOURCE_INVALIDDIMENSIONS), DEFAULT(BUFFER(0)) },
};

TEST_EACH(resource_refused, bad_recipes)
{
	const struct bad_recipe *row = fx.row;
	struct d3dcopy_context_resource *resource = (void *)&resource;

	use_context(LEVEL(11_0));
	assert_invalid(try_recipe(row->recipe, NULL, &resource), row->id);
	assert_null(resource);
}

TEST(unknown_level)
{
	assert_invalid(d3dcopy_context_create(fx.device, 0xb001, &context),
		       TOO_LOW);
	assert_null(context);
}

/* Both CopyResource and CopySubresourceRegion give these answers. */
static const struct copy {
	const char *name;
	enum d3dcopy_message_id id;
	enum d3dcopy_feature_level level;
	const struct recipe *dst;
	const struct recipe *src;
	/* Where CopySubresourceRegion has another id. */
	enum d3dcopy_message_id region_id;
} copies[] = {
	{ "into immutable", MSG(CONTEXT_IMMUTABLE_DESTINATION), LEVEL(11_0),
	  IMMUTABLE(SQUARE()), DEFAULT(SQUARE()) },
	{ "into depth at 9_1", TOO_LOW, LEVEL(9_1), DEPTH_TARGET(DEPTH_16),
	  STAGING(DEPTH_16) },
	{ "into depth at 9_3", TOO_LOW, LEVEL(9_3), DEPTH_TARGET(DEPTH_16),
	  STAGING(DEPTH_16) },
	{ "from depth at 9_3", 0, LEVEL(9_3), STAGING(DEPTH_16),
	  DEPTH_TARGET(DEPTH_16) },
	{ "into depth at 10_1", 0, LEVEL(10_1), DEPTH_TARGET(DEPTH_16),
	  STAGING(DEPTH_16) },
	{ "reinterpreting at 10_0", TOO_LOW, LEVEL(10_0),
	  DEFAULT(TEX2D(BC1, 4, 4)), DEFAULT(TEX2D(FMT(R32G32_UINT), 1, 1)) },
	{ "buffer and texture", UNLIKE, LEVEL(11_0), DEFAULT(BUFFER(1024)),
	  DEFAULT(SQUARE()), MISMATCH },
	{ "formats", UNLIKE, LEVEL(11_0), DEFAULT(SQUARE()),
	  DEFAULT(SQUARE(.format = FMT(R32_UINT))), FORMATS },
	{ "packed depth and R32", UNLIKE, LEVEL(11_0),
	  STAGING(SQUARE(.format = D24S8)),
	  DEFAULT(SQUARE(.format = FMT(R32_UINT))), FORMATS },
	{ "sample counts", UNLIKE, LEVEL(11_0), SAMPLED(2), SAMPLED(4),
	  MSG(COPYTEXTUREREGION_INVALIDDSTRESOURCE) },
	{ "equal samples", 0, LEVEL(11_0), SAMPLED(4), SAMPLED(4) },
	{ "strides", MISMATCH, LEVEL(11_0), STRUCTURED(8), STRUCTURED(16) },
	{ "equal strides", 0, LEVEL(11_0), STRUCTURED(8), STRUCTURED(8) },
};

static int copy_region(struct d3dcopy_context_resource *dst, uint32_t x,
		       struct d3dcopy_context_resource *src,
		       const struct d3dcopy_box *box)
{
	return d3dcopy_context_copy_subresource_region(context, dst, 0, x, 0, 0,
						       src, 0, box);
}

static void assert_both_copies(struct d3dcopy_context_resource *dst,
			       struct d3dcopy_context_resource *src, int status,
			       enum d3dcopy_message_id id)
{
	assert_refused(d3dcopy_context_copy_resource(context, dst, src), status,
		       id);
	assert_refused(copy_region(dst, 0, src, NULL), status, id);
	assert_ok(d3dcopy_context_flush(context));
}

TEST_EACH(copy, copies)
{
	struct d3dcopy_context_resource *dst, *src;
	const struct copy *row = fx.row;
	int status = row->id ? -EINVAL : 0;

	use_context(row->level);
	dst = from_recipe(row->dst);
	src = from_recipe(row->src);
	assert_refused(d3dcopy_context_copy_resource(context, dst, src), status,
		       row->id);
	assert_refused(copy_region(dst, 0, src, NULL), status,
		       row->region_id ?: row->id);
	assert_ok(d3dcopy_context_flush(context));
}

TEST(mapped_resource)
{
	struct d3dcopy_subresource_data from = { "wxyz" };
	struct d3dcopy_context_resource *mapped, *other;
	const struct logged *message;

	use_context(LEVEL(11_0));
	mapped = from_recipe(STAGING(BUFFER(4)));
	other = from_recipe(DEFAULT(BUFFER(4)));
	assert_ok(d3dcopy_context_resource_set_name(mapped, "held"));
	assert_ok(try_map(mapped, MAP(READ), 0));
	assert_both_copies(mapped, other, -EPERM, MSG(CONTEXT_MAPPED_RESOURCE));
	assert_both_copies(other, mapped, -EPERM, MSG(CONTEXT_MAPPED_RESOURCE));
	message = assert_refused(d3dcopy_context_update_subresource(
					 context, mapped, 0, NULL, &from),
				 -EPERM, MSG(CONTEXT_MAPPED_RESOURCE));
	assert_string_equal(message->resource_name, "held");
	assert_refused(try_map(mapped, MAP(READ), 0), -EPERM,
		       MSG(CONTEXT_MAPPED_RESOURCE));

	d3dcopy_context_unmap(context, mapped, 0);
	assert_both_copies(mapped, other, 0, NO_MESSAGE);
	d3dcopy_context_unmap(context, mapped, 0);
	expect(MSG(RESOURCE_UNMAP_NOTMAPPED));
}

TEST(bad_call_is_dropped_and_the_rest_runs)
{
	struct d3dcopy_context_resource *dst, *src;

	use_context(LEVEL(11_0));
	dst = from_recipe(STAGING(TEX2D(FMT(R8_UINT), 4, 1)));
	src = from_data(DEFAULT(TEX2D(FMT(R8_UINT), 3, 1)), "abc", 3, 0);
	assert_ok(copy_region(dst, 0, src, BOX(0, 0, 1, 1)));
	assert_invalid(d3dcopy_context_copy_resource(context, dst, src),
		       UNLIKE);
	assert_both_copies(dst, dst, -EINVAL, MSG(COPY_ON_SAME_SUBRESOURCE));
	assert_invalid(copy_region(dst, 2, src, NULL),
		       MSG(COPYTEXTUREREGION_DSTREGIONOUTOFBOUNDS));
	assert_invalid(copy_region(dst, 0, src, BOX(0, 0, 4, 1)),
		       MSG(COPYTEXTUREREGION_SRCREGIONOUTOFBOUNDS));
	assert_ok(copy_region(dst, 3, src, BOX(2, 0, 3, 1)));
	assert_bytes(map_part(dst, 0, MAP(READ)).data, "a\0\0c", 4);
}

TEST(resource_of_another_context)
{
	struct d3dcopy_context_resource *foreign;

	use_context(LEVEL(11_0));
	foreign = from_recipe(STAGING(BUFFER(4)));
	use_context(LEVEL(11_0));
	assert_both_copies(foreign, from_recipe(DEFAULT(BUFFER(4))), -EINVAL,
			   MSG(WRONG_DEVICE));
	assert_invalid(try_map(foreign, MAP(READ), 0), MSG(WRONG_DEVICE));
}

static const struct bad_map {
	const char *name;
	const struct recipe *recipe;
	enum d3dcopy_map_type type;
	uint32_t flags;
} bad_maps[] = {
	{ "default", DEFAULT(BUFFER(4)), MAP(READ) },
	{ "immutable", IMMUTABLE(BUFFER(4)), MAP(READ) },
	{ "reading dynamic", DYNAMIC(BUFFER(4)), MAP(READ) },
	{ "plain write to dynamic", DYNAMIC(BUFFER(4)), MAP(WRITE) },
	{ "discarding staging", STAGING(BUFFER(4)), MAP(WRITE_DISCARD) },
	{ "writing without access",
	  RECIPE(BUFFER(4), USAGE(STAGING), 0, CPU_READ), MAP(READ_WRITE) },
	{ "reading without access",
	  RECIPE(BUFFER(4), USAGE(STAGING), 0, CPU_WRITE), MAP(READ) },
	{ "unknown type", STAGING(BUFFER(4)), 6 },
	{ "unknown flag", STAGING(BUFFER(4)), MAP(READ), 1 },
};

TEST_EACH(map_refused, bad_maps)
{
	const struct bad_map *row = fx.row;

	use_context(LEVEL(11_0));
	assert_invalid(try_map(from_recipe(row->recipe), row->type, row->flags),
		       MSG(CONTEXT_INVALID_MAP));
}

TEST(index_has_no_plane_term)
{
	struct d3dcopy_subresource_memory mapped;

	use_context(LEVEL(11_0));
	assert_invalid(d3dcopy_context_map(
			       context, from_recipe(STAGING(TEX2D(NV12, 4, 4))),
			       1, MAP(READ), 0, &mapped),
		       MSG(INVALID_ARGUMENT));
}

static const struct bad_update {
	const char *name;
	enum d3dcopy_message_id id;
	const struct recipe *recipe;
	const struct d3dcopy_box *box;
} bad_updates[] = {
	{ "immutable", MSG(CONTEXT_IMMUTABLE_DESTINATION),
	  IMMUTABLE(SQUARE()) },
	{ "dynamic", MSG(CONTEXT_INVALID_UPDATE), DYNAMIC(BUFFER(4)) },
	{ "depth", MSG(CONTEXT_INVALID_UPDATE), DEPTH_TARGET(DEPTH_16) },
	{ "multisampled", MSG(CONTEXT_INVALID_UPDATE), SAMPLED(4) },
	{ "box outside a texture", MSG(CONTEXT_INVALID_UPDATE),
	  DEFAULT(SQUARE()), BOX(1, 0, 17, 1) },
	{ "box outside a buffer", MSG(CONTEXT_INVALID_UPDATE),
	  DEFAULT(BUFFER(16)), BOX(1, 0, 17, 1) },
};

TEST_EACH(update_refused, bad_updates)
{
	struct d3dcopy_subresource_data from = { new_memory(4 * KIB), 64 };
	const struct bad_update *row = fx.row;

	use_context(LEVEL(11_0));
	assert_invalid(d3dcopy_context_update_subresource(
			       context, from_recipe(row->recipe), 0, row->box,
			       &from),
		       row->id);
}
