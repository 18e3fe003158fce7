/* SPDX-License-Identifier: MIT */
#ifndef IMMEDIATE_H
#define IMMEDIATE_H

/* Short ways to use an immediate context. */

#include <d3dcopy.h>

#define USAGE(name) D3DCOPY_USAGE_##name
#define BIND(name) D3DCOPY_BIND_##name
#define MAP(name) D3DCOPY_MAP_##name
#define CPU_READ D3DCOPY_CPU_ACCESS_READ
#define CPU_WRITE D3DCOPY_CPU_ACCESS_WRITE

/* A shape with its usage, bind flags and CPU access. */
struct recipe {
	const struct d3dcopy_resource_desc *shape;
	enum d3dcopy_usage usage;
	uint32_t bind_flags;
	uint32_t cpu_access;
	uint32_t structure_stride;
};

#define RECIPE(...) (&(struct recipe){ __VA_ARGS__ })
#define DEFAULT(shape) RECIPE(shape, USAGE(DEFAULT), BIND(SHADER_RESOURCE))
#define IMMUTABLE(shape) RECIPE(shape, USAGE(IMMUTABLE), BIND(SHADER_RESOURCE))
#define DYNAMIC(shape) \
	RECIPE(shape, USAGE(DYNAMIC), BIND(VERTEX_BUFFER), CPU_WRITE)
#define STAGING(shape) RECIPE(shape, USAGE(STAGING), 0, CPU_READ | CPU_WRITE)
#define DEPTH_TARGET(shape) RECIPE(shape, USAGE(DEFAULT), BIND(DEPTH_STENCIL))

extern struct d3dcopy_context *context;

/* Make the context, and move the fixture to its queue. */
void use_context(enum d3dcopy_feature_level level);

int try_recipe(const struct recipe *recipe,
	       const struct d3dcopy_subresource_data *initial,
	       struct d3dcopy_context_resource **resource);
/* Zeroed; a small immutable resource too. */
struct d3dcopy_context_resource *from_recipe(const struct recipe *recipe);
struct d3dcopy_context_resource *from_data(const struct recipe *recipe,
					   const void *data, intptr_t row_pitch,
					   intptr_t slice_pitch);

int try_map(struct d3dcopy_context_resource *resource,
	    enum d3dcopy_map_type type, uint32_t flags);
struct d3dcopy_subresource_memory
map_part(struct d3dcopy_context_resource *resource, uint32_t subresource,
	 enum d3dcopy_map_type type);

#endif /* IMMEDIATE_H */
