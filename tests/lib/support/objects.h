/* SPDX-License-Identifier: MIT */
#ifndef OBJECTS_H
#define OBJECTS_H

/* Short ways to make valid objects on the fixture's device. */

#include <d3dcopy.h>

#define FMT(name) DXGI_FORMAT_##name
#define STATE(name) D3DCOPY_STATE_##name
#define HEAP(name) D3DCOPY_HEAP_##name

#define RGBA8 FMT(R8G8B8A8_UNORM)
#define BC1 FMT(BC1_UNORM)
#define D24S8 FMT(D24_UNORM_S8_UINT)
#define D32 FMT(D32_FLOAT)
#define NV12 FMT(NV12)

#define DIRECT D3DCOPY_LIST_DIRECT
#define BUNDLE D3DCOPY_LIST_BUNDLE
#define COMPUTE D3DCOPY_LIST_COMPUTE
#define COPY D3DCOPY_LIST_COPY

#define COMMON STATE(COMMON)
#define COPY_DEST STATE(COPY_DEST)
#define COPY_SOURCE STATE(COPY_SOURCE)
#define ALL D3DCOPY_ALL_SUBRESOURCES

#define RT D3DCOPY_RESOURCE_RENDER_TARGET
#define DS D3DCOPY_RESOURCE_DEPTH_STENCIL
#define UAV D3DCOPY_RESOURCE_UNORDERED_ACCESS
#define NO_SHADER D3DCOPY_RESOURCE_DENY_SHADER_RESOURCE
#define CROSS_ADAPTER D3DCOPY_RESOURCE_CROSS_ADAPTER
#define SIMULTANEOUS D3DCOPY_RESOURCE_SIMULTANEOUS_ACCESS
#define ROW_MAJOR D3DCOPY_LAYOUT_ROW_MAJOR
#define CROSS_ADAPTER_HEAP (HEAP(SHARED) | HEAP(SHARED_CROSS_ADAPTER))

/* A description with one mip and one sample. Further arguments override. */
#define SHAPE(kind, fmt, w, h, d, ...)                                      \
	(&(struct d3dcopy_resource_desc){ .dimension =                      \
						  D3DCOPY_DIMENSION_##kind, \
					  .format = (fmt),                  \
					  .width = (w),                     \
					  .height = (h),                    \
					  .depth_or_array_size = (d),       \
					  .mip_levels = 1,                  \
					  .sample_count = 1,                \
					  __VA_ARGS__ })
#define BUFFER(size, ...) \
	SHAPE(BUFFER, 0, size, 1, 1, .layout = ROW_MAJOR, __VA_ARGS__)
#define TEX1D(fmt, w, ...) SHAPE(TEXTURE1D, fmt, w, 1, 1, __VA_ARGS__)
#define TEX2D(fmt, w, h, ...) SHAPE(TEXTURE2D, fmt, w, h, 1, __VA_ARGS__)
#define ARRAY2D(fmt, w, h, n, ...) SHAPE(TEXTURE2D, fmt, w, h, n, __VA_ARGS__)
#define TEX3D(fmt, w, h, d, ...) SHAPE(TEXTURE3D, fmt, w, h, d, __VA_ARGS__)
#define SQUARE(...) TEX2D(RGBA8, 16, 16, __VA_ARGS__)
#define MSAA(samples, ...) \
	SQUARE(.sample_count = (samples), .flags = RT, __VA_ARGS__)
#define DEPTH(...) TEX2D(D32, 16, 16, .flags = DS, __VA_ARGS__)

#define BOX3D(...) (&(struct d3dcopy_box){ __VA_ARGS__ })
#define BOX(left, top, right, bottom) BOX3D(left, top, 0, right, bottom, 1)

#define SUBRESOURCE(texture, index)                       \
	(&(struct d3dcopy_location){ .resource = texture, \
				     .subresource = index })
/* After the buffer come offset, format, width, height, depth and pitch. */
#define FOOTPRINT(buffer, ...)                                           \
	(&(struct d3dcopy_location){ .resource = buffer,                 \
				     .type = D3DCOPY_LOCATION_FOOTPRINT, \
				     .footprint = { __VA_ARGS__ } })

/* Custom stands for a write-back heap, which the CPU and copies can both use. */
#define VISIBLE HEAP(CUSTOM)
struct d3dcopy_heap_properties properties_of(enum d3dcopy_heap_type type);

int try_committed(enum d3dcopy_heap_type type, uint32_t heap_flags,
		  const struct d3dcopy_resource_desc *desc, uint32_t state,
		  struct d3dcopy_resource **resource);
struct d3dcopy_resource *new_committed(enum d3dcopy_heap_type type,
				       const struct d3dcopy_resource_desc *desc,
				       uint32_t state);
/* On a default heap, in COMMON. */
struct d3dcopy_resource *new_resource(const struct d3dcopy_resource_desc *desc);
struct d3dcopy_resource *new_buffer(enum d3dcopy_heap_type type, uint64_t size);
/* A visible buffer that holds the pattern of @seed, or GUARD bytes. */
struct d3dcopy_resource *new_source(uint64_t size, uint64_t seed);
struct d3dcopy_resource *new_target(uint64_t size);
struct d3dcopy_heap *new_heap(enum d3dcopy_heap_type type, uint64_t size,
			      uint32_t flags);
struct d3dcopy_resource *new_placed(struct d3dcopy_heap *heap, uint64_t offset,
				    const struct d3dcopy_resource_desc *desc);
struct d3dcopy_allocator *new_allocator(enum d3dcopy_list_type type);
struct d3dcopy_queue *new_queue(enum d3dcopy_list_type type);
struct d3dcopy_fence *new_fence(uint64_t value);
void *new_memory(size_t size);
int new_event(void);

/* Map a buffer for the rest of its life. */
uint8_t *bytes_of(struct d3dcopy_resource *buffer);
uint64_t counter(enum d3dcopy_counter which);
uint64_t bytes_copied(void);
bool readable(int fd, uint64_t timeout);

#endif /* OBJECTS_H */
