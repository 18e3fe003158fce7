// SPDX-License-Identifier: MIT
#include <poll.h>
#include <sys/eventfd.h>

#include "harness.h"

struct d3dcopy_heap_properties properties_of(enum d3dcopy_heap_type type)
{
	struct d3dcopy_heap_properties properties = { type };

	if (type == VISIBLE) {
		properties.cpu_page = D3DCOPY_CPU_PAGE_WRITE_BACK;
		properties.pool = D3DCOPY_POOL_L0;
	}
	return properties;
}

int try_committed(enum d3dcopy_heap_type type, uint32_t heap_flags,
		  const struct d3dcopy_resource_desc *desc, uint32_t state,
		  struct d3dcopy_resource **resource)
{
	struct d3dcopy_heap_properties properties = properties_of(type);
	int ret = d3dcopy_resource_create_committed(fx.device, &properties,
						    heap_flags, desc, state,
						    NULL, resource);

	if (!ret && resource)
		own(*resource, d3dcopy_resource_release);
	return ret;
}

struct d3dcopy_resource *new_committed(enum d3dcopy_heap_type type,
				       const struct d3dcopy_resource_desc *desc,
				       uint32_t state)
{
	struct d3dcopy_resource *resource;

	assert_ok(try_committed(type, 0, desc, state, &resource));
	return resource;
}

struct d3dcopy_resource *new_resource(const struct d3dcopy_resource_desc *desc)
{
	return new_committed(HEAP(DEFAULT), desc, COMMON);
}

struct d3dcopy_resource *new_buffer(enum d3dcopy_heap_type type, uint64_t size)
{
	struct d3dcopy_resource *buffer;

	if (type == VISIBLE)
		return new_committed(type, BUFFER(size), COMMON);
	assert_ok(d3dcopy_buffer_create(fx.device, type, size, &buffer));
	return own(buffer, d3dcopy_resource_release);
}

struct d3dcopy_resource *new_source(uint64_t size, uint64_t seed)
{
	struct d3dcopy_resource *buffer = new_buffer(VISIBLE, size);

	fill_pattern(bytes_of(buffer), size, seed);
	return buffer;
}

struct d3dcopy_resource *new_target(uint64_t size)
{
	struct d3dcopy_resource *buffer = new_buffer(VISIBLE, size);

	memset(bytes_of(buffer), GUARD, size);
	return buffer;
}

struct d3dcopy_heap *new_heap(enum d3dcopy_heap_type type, uint64_t size,
			      uint32_t flags)
{
	struct d3dcopy_heap_desc desc = { size, properties_of(type), 0, flags };
	struct d3dcopy_heap *heap;

	assert_ok(d3dcopy_heap_create(fx.device, &desc, &heap));
	return own(heap, d3dcopy_heap_release);
}

struct d3dcopy_resource *new_placed(struct d3dcopy_heap *heap, uint64_t offset,
				    const struct d3dcopy_resource_desc *desc)
{
	struct d3dcopy_resource *resource;

	assert_ok(d3dcopy_resource_create_placed(fx.device, heap, offset, desc,
						 COMMON, NULL, &resource));
	return own(resource, d3dcopy_resource_release);
}

struct d3dcopy_allocator *new_allocator(enum d3dcopy_list_type type)
{
	struct d3dcopy_allocator *allocator;

	assert_ok(d3dcopy_allocator_create(fx.device, type, &allocator));
	return own(allocator, d3dcopy_allocator_release);
}

struct d3dcopy_queue *new_queue(enum d3dcopy_list_type type)
{
	struct d3dcopy_queue *queue;

	assert_ok(d3dcopy_queue_create(fx.device, type, &queue));
	return own(queue, d3dcopy_queue_release);
}

struct d3dcopy_fence *new_fence(uint64_t value)
{
	struct d3dcopy_fence *fence;

	assert_ok(d3dcopy_fence_create(fx.device, value, 0, &fence));
	return own(fence, d3dcopy_fence_release);
}

void *new_memory(size_t size)
{
	return own(calloc(1, size), free);
}

int new_event(void)
{
	return own_fd(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK));
}

uint8_t *bytes_of(struct d3dcopy_resource *buffer)
{
	void *data;

	assert_ok(d3dcopy_resource_map(buffer, 0, NULL, &data));
	return data;
}

uint64_t counter(enum d3dcopy_counter which)
{
	uint64_t value;

	assert_ok(d3dcopy_device_get_counter(fx.device, which, &value));
	return value;
}

uint64_t bytes_copied(void)
{
	return counter(D3DCOPY_COUNTER_HARDWARE_BYTES) +
	       counter(D3DCOPY_COUNTER_CPU_BYTES);
}

bool readable(int fd, uint64_t timeout)
{
	struct pollfd entry = { .fd = fd, .events = POLLIN };

	return poll(&entry, 1, timeout / 1000000) == 1 &&
	       (entry.revents & POLLIN);
}

struct d3dcopy_fence *close_gate(void)
{
	struct d3dcopy_fence *gate = new_fence(0);

	assert_ok(d3dcopy_queue_wait(fx.queue, gate, 1));
	return gate;
}

void open_gate(struct d3dcopy_fence *gate)
{
	assert_ok(d3dcopy_fence_signal(gate, 1));
	wait_idle();
}

void assert_removed(enum d3dcopy_removed_reason reason)
{
	static const enum d3dcopy_message_id announcement[] = {
		[D3DCOPY_REMOVED_REQUESTED] =
			MSG(DEVICE_REMOVAL_PROCESS_NOT_AT_FAULT),
		[D3DCOPY_REMOVED_INVALID_CALL] =
			MSG(DEVICE_REMOVAL_PROCESS_AT_FAULT),
		[D3DCOPY_REMOVED_HUNG] =
			MSG(DEVICE_REMOVAL_PROCESS_POSSIBLY_AT_FAULT),
		[D3DCOPY_REMOVED_FAULT] =
			MSG(DEVICE_REMOVAL_PROCESS_POSSIBLY_AT_FAULT),
		[D3DCOPY_REMOVED_UNPLUGGED] =
			MSG(DEVICE_REMOVAL_PROCESS_NOT_AT_FAULT),
	};

	assert_int_equal(d3dcopy_device_get_removed_reason(fx.device), reason);
	log_take(MSG(DEVICE_REMOVED));
	expect(announcement[reason]);
}

int execute(void)
{
	return d3dcopy_queue_execute(fx.queue, &fx.list, 1);
}

void copy_bytes(struct d3dcopy_resource *dst, uint64_t dst_offset,
		struct d3dcopy_resource *src, uint64_t src_offset,
		uint64_t bytes)
{
	d3dcopy_list_copy_buffer_region(fx.list, dst, dst_offset, src,
					src_offset, bytes);
}

void copy_all(struct d3dcopy_resource *dst, struct d3dcopy_resource *src)
{
	d3dcopy_list_copy_resource(fx.list, dst, src);
}

void copy_box(const struct d3dcopy_location *dst, uint32_t x, uint32_t y,
	      uint32_t z, const struct d3dcopy_location *src,
	      const struct d3dcopy_box *box)
{
	d3dcopy_list_copy_texture_region(fx.list, dst, x, y, z, src, box);
}

void copy_whole(const struct d3dcopy_location *dst,
		const struct d3dcopy_location *src)
{
	copy_box(dst, 0, 0, 0, src, NULL);
}

void transition(struct d3dcopy_resource *resource, uint32_t before,
		uint32_t after)
{
	d3dcopy_list_transition(fx.list, resource, before, after);
}

void transition_part(struct d3dcopy_resource *resource, uint32_t subresource,
		     uint32_t before, uint32_t after, uint32_t flags)
{
	struct d3dcopy_barrier barrier = {
		.flags = flags,
		.resource = resource,
		.subresource = subresource,
		.before = before,
		.after = after,
	};

	d3dcopy_list_barriers(fx.list, &barrier, 1);
}

void alias(struct d3dcopy_resource *before, struct d3dcopy_resource *after)
{
	struct d3dcopy_barrier barrier = {
		.type = D3DCOPY_BARRIER_ALIASING,
		.resource = after,
		.alias_before = before,
	};

	d3dcopy_list_barriers(fx.list, &barrier, 1);
}

/* One subresource in the caller's memory, with a buffer to stage it in. */
struct staged {
	struct d3dcopy_subresource_memory memory;
	struct d3dcopy_resource *buffer;
	size_t size;
};

static struct staged stage(struct d3dcopy_resource *texture, uint32_t index,
			   enum d3dcopy_heap_type type)
{
	struct d3dcopy_footprint footprint;
	uint64_t row_bytes, total;
	struct staged staged;
	uint32_t rows;

	assert_ok(d3dcopy_get_copyable_footprints(
		d3dcopy_resource_get_desc(texture), index, 1, 0, &footprint,
		&rows, &row_bytes, &total));
	staged.size = row_bytes * rows * footprint.depth;
	staged.memory.data = new_memory(staged.size);
	staged.memory.row_pitch = row_bytes;
	staged.memory.slice_pitch = row_bytes * rows;
	staged.buffer = new_buffer(type, total);
	return staged;
}

static uint32_t subresources_of(struct d3dcopy_resource *texture)
{
	return d3dcopy_subresource_count(d3dcopy_resource_get_desc(texture));
}

void fill_texture(struct d3dcopy_resource *texture, uint64_t seed)
{
	for (uint32_t i = 0; i < subresources_of(texture); i++) {
		struct staged from = stage(texture, i, HEAP(UPLOAD));
		struct d3dcopy_subresource_data data = {
			from.memory.data, from.memory.row_pitch,
			from.memory.slice_pitch
		};

		fill_pattern(from.memory.data, from.size, seed + i);
		assert_true(d3dcopy_list_update_subresources(
			fx.list, texture, from.buffer, 0, i, 1, &data));
	}
	transition(texture, COPY_DEST, COMMON);
	run();
}

uint8_t *read_texels(struct d3dcopy_resource *texture, uint32_t subresource,
		     size_t *size)
{
	struct staged to = stage(texture, subresource, HEAP(READBACK));

	assert_true(d3dcopy_list_readback_subresources(
		fx.list, to.buffer, 0, texture, subresource, 1));
	run();
	assert_ok(d3dcopy_buffer_read_subresources(
		to.buffer, 0, d3dcopy_resource_get_desc(texture), subresource,
		1, &to.memory));
	*size = to.size;
	return to.memory.data;
}

void assert_texture(struct d3dcopy_resource *texture, uint64_t seed)
{
	for (uint32_t i = 0; i < subresources_of(texture); i++) {
		size_t size;
		const uint8_t *texels = read_texels(texture, i, &size);

		assert_pattern(texels, size, seed + i);
	}
}

/* SplitMix64, which is sound for any seed. */
uint64_t next_random(uint64_t *state)
{
	uint64_t z = *state += 0x9e3779b97f4a7c15;

	z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
	z = (z ^ z >> 27) * 0x94d049bb133111eb;
	return z ^ z >> 31;
}

void fill_pattern(void *bytes, size_t size, uint64_t seed)
{
	uint8_t *to = bytes;
	uint64_t word;

	for (; size >= sizeof(word); size -= sizeof(word), to += sizeof(word)) {
		word = next_random(&seed);
		memcpy(to, &word, sizeof(word));
	}
	word = next_random(&seed);
	memcpy(to, &word, size);
}

uint8_t *new_pattern(size_t size, uint64_t seed)
{
	uint8_t *bytes = new_memory(size);

	fill_pattern(bytes, size, seed);
	return bytes;
}

/* Unlike assert_memory_equal(), this is quick and names one byte. */
void check_bytes(const void *got, const void *wanted, size_t size,
		 const char *file, int line)
{
	const uint8_t *a = got, *b = wanted;
	size_t i = 0;

	if (!memcmp(got, wanted, size))
		return;
	while (i < size - 1 && a[i] == b[i])
		i++;
	print_error("Byte %zu of %zu is %#x, not %#x\n", i, size, a[i], b[i]);
	_fail(file, line);
}

void check_pattern(const void *got, size_t size, uint64_t seed,
		   const char *file, int line)
{
	uint8_t *wanted = new_pattern(size, seed);

	check_bytes(got, wanted, size, file, line);
	drop(wanted);
}

void check_filled(const void *got, size_t size, uint8_t value, const char *file,
		  int line)
{
	uint8_t *wanted = memset(new_memory(size + 1), value, size);

	check_bytes(got, wanted, size, file, line);
	drop(wanted);
}
