// SPDX-License-Identifier: MIT
/*
 * Random resources and copies, against a texel-by-texel model. Each round
 * depends on its seed alone; D3DCOPY_TEST_SEED moves the first seed.
 */
#include "harness.h"
#include "model.h"
#include "random.h"

#define TEXTURES 6
#define BUFFERS 3
#define MAX_SUBRESOURCES 32
#define HEAP_SIZE (4 * MIB)

struct part {
	struct surface surface;
	uint32_t state;
	bool decays;
};

/* A buffer is one row of bytes, and has no format. */
struct thing {
	struct d3dcopy_resource *resource;
	const struct model_format *format;
	struct d3dcopy_resource_desc desc;
	uint32_t count;
	struct part parts[MAX_SUBRESOURCES];
};

/* One side of a CopyTextureRegion. */
struct side {
	struct thing *thing;
	struct surface surface;
	struct d3dcopy_location location;
};

static const struct texel one_byte = { .bytes = 1, .width = 1, .height = 1 };
static const uint32_t origin[3];

static struct {
	uint64_t seed;
	uint64_t random;
	bool large;
	enum d3dcopy_list_type type;
	struct d3dcopy_heap *heap;
	uint64_t heap_used;
	struct thing things[TEXTURES + BUFFERS];
	unsigned int copies;
} game;

static uint32_t below(uint32_t limit)
{
	return random_next(&game.random) % limit;
}

static uint32_t between(uint32_t low, uint32_t high)
{
	return low + below(high - low + 1);
}

static size_t round_up(size_t value, size_t unit)
{
	return (value + unit - 1) / unit * unit;
}

/* Placed resources sit side by side, so each guards its neighbours. */
static struct d3dcopy_resource *allocate(struct d3dcopy_resource_desc *desc)
{
	struct d3dcopy_allocation_info info;
	uint64_t offset;

	assert_ok(
		d3dcopy_device_get_allocation_info(fx.device, desc, 1, &info));
	offset = round_up(game.heap_used, info.alignment);
	if (below(2) || offset + info.bytes > HEAP_SIZE)
		return new_resource(desc);
	game.heap_used = offset + info.bytes;
	return new_placed(game.heap, offset, desc);
}

static void model_buffer(struct thing *thing, struct d3dcopy_resource *buffer)
{
	const struct d3dcopy_resource_desc *desc =
		d3dcopy_resource_get_desc(buffer);

	*thing = (struct thing){ buffer, NULL, *desc, 1 };
	thing->parts[0].surface = (struct surface){ &one_byte,
						    { desc->width, 1, 1 },
						    new_memory(desc->width) };
}

static void model_texture(struct thing *thing,
			  const struct model_format *format,
			  struct d3dcopy_resource_desc desc)
{
	desc.format = format->format;
	desc.flags = (format->limits & DEPTH_FORMAT) && !below(3) ? DS : 0;
	*thing = (struct thing){ allocate(&desc), format, desc,
				 model_subresource_count(format, &desc) };
	for (uint32_t i = 0; i < thing->count; i++) {
		struct surface *surface = &thing->parts[i].surface;

		*surface = model_subresource(format, &desc, i);
		surface->bytes = new_memory(model_span(surface));
	}
}

static struct d3dcopy_resource_desc
random_shape(const struct model_format *format)
{
	const struct texel *first = &format->planes[0];
	const struct texel *chroma = &format->planes[!!format->planes[1].bytes];
	struct d3dcopy_resource_desc desc = *TEX2D(0, 1, 1);
	uint32_t kind = below(5);

	if (game.large && slow_machine()) {
		/* Few rows, as each costs an emulated engine an interrupt. */
		desc.width = between(3000, 4000) * first->width;
		desc.height = between(200, 300) / first->bytes * first->height;
	} else if (game.large) {
		desc.width = between(600, 900) * first->width;
		desc.height =
			between(3000, 6000) / first->bytes * first->height;
	} else {
		desc.width = below(4) ? between(1, 70) : 64U << below(3);
		desc.height = between(1, 24);
		desc.depth_or_array_size = between(1, 3);
	}
	if (kind == 0 && !(format->limits & NO_1D) && !game.large) {
		desc.dimension = D3DCOPY_DIMENSION_TEXTURE1D;
		desc.height = 1;
	} else if (kind == 1 && !(format->limits & NO_3D) &&
		   desc.width <= 2048) {
		desc.dimension = D3DCOPY_DIMENSION_TEXTURE3D;
		desc.depth_or_array_size = between(1, 7);
		desc.height = desc.height / desc.depth_or_array_size + 1;
		desc.height = MIN(desc.height, 2048);
	}
	if (!(format->limits & NO_MIPS))
		desc.mip_levels = between(1, 4);

	/* Only BC textures may end in part of a block. */
	if (first->height == 1) {
		desc.width = round_up(desc.width, first->width * chroma->sub_x);
		desc.height = round_up(desc.height, chroma->sub_y);
	}
	return desc;
}

/* Make a texture that CopyResource can pair with @first. */
static void model_twin(struct thing *thing, const struct thing *first,
		       const struct model_format *format)
{
	const struct texel *a = first->format->planes, *b = format->planes;
	struct d3dcopy_resource_desc desc = first->desc;
	bool reinterprets = a->width != b->width;

	if (format->planes[1].bytes || first->format->planes[1].bytes ||
	    !model_compatible(a, b) || (format->limits & ~NO_1D) ||
	    (reinterprets &&
	     (desc.mip_levels > 1 || game.large ||
	      desc.dimension == D3DCOPY_DIMENSION_TEXTURE1D ||
	      desc.width % a->width || desc.height % a->height))) {
		format = first->format;
	} else if (reinterprets) {
		desc.width = desc.width / a->width * b->width;
		desc.height = desc.height / a->height * b->height;
	}
	model_texture(thing, format, desc);
}

/* Promote or transition, as a careful program does. */
static void need(struct thing *thing, uint32_t index, uint32_t state)
{
	struct part *part = &thing->parts[index];
	bool promote = part->state == COMMON && (!thing->format || below(2));

	if (part->state == state)
		return;
	if (!promote)
		transition_part(thing->resource, index, part->state, state, 0);
	part->state = state;
	part->decays = !thing->format || game.type == COPY ||
		       (promote && state == COPY_SOURCE);
}

static void end_execute(void)
{
	submit();
	for (size_t i = 0; i < ARRAY_SIZE(game.things); i++) {
		for (uint32_t j = 0; j < game.things[i].count; j++) {
			if (game.things[i].parts[j].decays)
				game.things[i].parts[j].state = COMMON;
		}
	}
}

static struct side subresource_side(struct thing *thing, uint32_t index)
{
	return (struct side){ thing, thing->parts[index].surface,
			      *SUBRESOURCE(thing->resource, index) };
}

/* Give a surface a pitch and an offset, and return the room that it needs. */
static size_t pad(struct surface *surface, size_t *offset)
{
	size_t row = (size_t)surface->extent[0] * surface->texel->bytes;

	surface->row_pitch = round_up(row, 256) + (below(4) ? 0 : 256);
	*offset = round_up(*offset, 512);
	return *offset + model_span(surface);
}

static struct side footprint_side(struct thing *buffer, struct surface surface,
				  size_t offset)
{
	const struct texel *texel = surface.texel;

	surface.bytes = buffer->parts[0].surface.bytes + offset;
	return (struct side){ buffer, surface,
			      *FOOTPRINT(
				      buffer->resource, offset, texel->format,
				      surface.extent[0] * texel->width,
				      surface.extent[1] * texel->height,
				      surface.extent[2], surface.row_pitch) };
}

static void copy_region(struct side *dst, struct side *src, bool whole)
{
	const struct texel *in = src->surface.texel, *out = dst->surface.texel;
	uint32_t from[3] = {}, to[3] = {}, extent[3];

	for (size_t i = 0; i < 3; i++) {
		uint32_t most =
			MIN(dst->surface.extent[i], src->surface.extent[i]);

		extent[i] = whole || !below(3) ? most : between(1, most);
		from[i] = between(0, src->surface.extent[i] - extent[i]);
		to[i] = between(0, dst->surface.extent[i] - extent[i]);
	}
	need(src->thing, src->location.subresource, COPY_SOURCE);
	need(dst->thing, dst->location.subresource, COPY_DEST);
	copy_box(&dst->location, to[0] * out->width, to[1] * out->height, to[2],
		 &src->location,
		 whole ? NULL :
			 BOX3D(from[0] * in->width, from[1] * in->height,
			       from[2], (from[0] + extent[0]) * in->width,
			       (from[1] + extent[1]) * in->height,
			       from[2] + extent[2]));
	model_copy(&dst->surface, to, &src->surface, from, extent);
	game.copies++;
}

static void copy_thing(struct thing *dst, struct thing *src)
{
	for (uint32_t i = 0; i < src->count; i++) {
		const struct surface *from = &src->parts[i].surface;

		need(src, i, COPY_SOURCE);
		need(dst, i, COPY_DEST);
		model_copy(&dst->parts[i].surface, origin, from, origin,
			   from->extent);
	}
	copy_all(dst->resource, src->resource);
}

/* Up to eight runs, which often continue or overwrite one another. */
static void copy_runs(struct thing *dst, struct thing *src)
{
	uint32_t size = MIN(dst->desc.width, src->desc.width);
	uint32_t to = below(size), from = below(size);

	need(src, 0, COPY_SOURCE);
	need(dst, 0, COPY_DEST);
	for (uint32_t runs = between(1, 8); runs--;) {
		uint32_t room = size - MAX(to, from);
		uint32_t bytes = between(0, below(2) ? MIN(room, 300) : room);

		copy_bytes(dst->resource, to, src->resource, from, bytes);
		memcpy(dst->parts[0].surface.bytes + to,
		       src->parts[0].surface.bytes + from, bytes);
		to += below(4) ? bytes : between(0, bytes);
		from = below(4) ? from + bytes : below(size);
	}
}

/* A subresource, or a footprint in the format of one. */
static bool random_side(struct side *side)
{
	struct thing *texture = &game.things[below(TEXTURES)];
	struct thing *buffer = &game.things[TEXTURES + below(BUFFERS)];
	size_t offset = below(buffer->desc.width / 4);
	struct surface surface;

	*side = subresource_side(texture, below(texture->count));
	if (below(3))
		return true;
	surface = side->surface;
	if (pad(&surface, &offset) > buffer->desc.width)
		return false;
	*side = footprint_side(buffer, surface, offset);
	return true;
}

static void random_region(void)
{
	struct side dst, src;
	bool whole;

	if (!random_side(&dst) || !random_side(&src) ||
	    !model_compatible(dst.surface.texel, src.surface.texel) ||
	    (dst.thing == src.thing &&
	     dst.location.subresource == src.location.subresource))
		return;
	whole = (dst.thing->desc.flags | src.thing->desc.flags) & DS;
	if (!whole || !memcmp(dst.surface.extent, src.surface.extent,
			      sizeof(dst.surface.extent)))
		copy_region(&dst, &src, whole);
}

static void random_step(void)
{
	uint32_t choice = below(16), a = below(TEXTURES), b = below(BUFFERS);

	if (choice == 0)
		end_execute();
	else if (choice == 1)
		copy_thing(&game.things[a], &game.things[a ^ 1]);
	else if (choice < 5)
		copy_runs(
			&game.things[TEXTURES + b],
			&game.things[TEXTURES +
				     (b + between(1, BUFFERS - 1)) % BUFFERS]);
	else
		random_region();
}

/*
 * Copy all of a resource from or to a new buffer full of noise, which stands
 * guard around the footprints.
 */
static struct thing *exchange(struct thing *thing, enum d3dcopy_heap_type type)
{
	struct thing *buffer = new_memory(sizeof(*buffer));
	bool upload = type == HEAP(UPLOAD);
	struct surface padded[MAX_SUBRESOURCES];
	size_t offsets[MAX_SUBRESOURCES], size = thing->desc.width;
	uint8_t *noise;

	for (uint32_t i = 0; thing->format && i < thing->count; i++) {
		padded[i] = thing->parts[i].surface;
		offsets[i] = size;
		size = pad(&padded[i], &offsets[i]) + below(2) * 100;
	}
	model_buffer(buffer, new_buffer(type, size));
	noise = buffer->parts[0].surface.bytes;
	fill_pattern(noise, size, random_next(&game.random));
	memcpy(bytes_of(buffer->resource), noise, size);
	buffer->parts[0].state = upload ? COPY_SOURCE : COPY_DEST;

	if (!thing->format)
		copy_thing(upload ? thing : buffer, upload ? buffer : thing);
	for (uint32_t i = 0; thing->format && i < thing->count; i++) {
		struct side sides[] = {
			subresource_side(thing, i),
			footprint_side(buffer, padded[i], offsets[i]),
		};

		copy_region(&sides[!upload], &sides[upload], true);
	}
	return buffer;
}

static void set_up_round(void)
{
	uint32_t buffer_size = game.large ? (slow_machine() ? 2 : 8) * MIB :
					    60 * KIB;

	game.heap = new_heap(HEAP(DEFAULT), HEAP_SIZE, 0);
	game.heap_used = 0;
	for (size_t i = 0; i < TEXTURES; i++) {
		const struct model_format *format =
			model_pick_format(game.seed, below(60));

		if (i % 2)
			model_twin(&game.things[i], &game.things[i - 1],
				   format);
		else
			model_texture(&game.things[i], format,
				      random_shape(format));
	}
	for (size_t i = TEXTURES; i < ARRAY_SIZE(game.things); i++) {
		uint32_t size = between(buffer_size / 2, buffer_size);

		model_buffer(&game.things[i], allocate(BUFFER(size)));
	}
}

static void play(uint64_t seed, bool large, unsigned int steps)
{
	static const enum d3dcopy_list_type types[] = { DIRECT, COMPUTE, COPY };
	struct thing *results[ARRAY_SIZE(game.things)];
	size_t mark = owned_count();

	game.seed = seed;
	game.random = seed;
	game.large = large;
	game.type = types[below(ARRAY_SIZE(types))];
	use_device(below(2) ? STRICT : PLAIN);
	use_queue(game.type);
	set_up_round();

	for (size_t i = 0; i < ARRAY_SIZE(game.things); i++)
		exchange(&game.things[i], HEAP(UPLOAD));
	while (steps--)
		random_step();
	for (size_t i = 0; i < ARRAY_SIZE(game.things); i++)
		results[i] = exchange(&game.things[i], HEAP(READBACK));
	run();

	expect_silence();
	for (size_t i = 0; i < ARRAY_SIZE(results); i++)
		assert_bytes(bytes_of(results[i]->resource),
			     results[i]->parts[0].surface.bytes,
			     results[i]->desc.width);
	drop_since(mark);
}

static void name_the_seed(bool *finished)
{
	if (!*finished)
		print_error("Repeat with D3DCOPY_TEST_SEED=%ju\n",
			    (uintmax_t)game.seed);
}

static void play_rounds(unsigned int rounds, bool large, unsigned int steps)
{
	uint64_t first = setting("D3DCOPY_TEST_SEED", 3);
	bool *finished = own(new_memory(sizeof(*finished)), name_the_seed);

	game.copies = 0;
	for (unsigned int i = 0; i < rounds; i++)
		play(first + i, large, steps);
	*finished = true;
	assert_true(game.copies > rounds * steps / 4);
}

TEST(small_resources)
{
	play_rounds(slow_machine() ? 10 : 120, false, 150);
}

/* Large enough to be split across threads. */
TEST(large_resources)
{
	play_rounds(slow_machine() ? 1 : 2, true, slow_machine() ? 20 : 40);
}
