// SPDX-License-Identifier: MIT
#include "harness.h"
#include "immediate.h"

struct d3dcopy_context *context;

void use_context(enum d3dcopy_feature_level level)
{
	assert_ok(d3dcopy_context_create(fx.device, level, &context));
	own(context, d3dcopy_context_release);
	fx.queue = d3dcopy_context_get_queue(context);
}

int try_recipe(const struct recipe *recipe,
	       const struct d3dcopy_subresource_data *initial,
	       struct d3dcopy_context_resource **resource)
{
	struct d3dcopy_context_desc desc = {
		.size = sizeof(desc),
		.usage = recipe->usage,
		.shape = *recipe->shape,
		.bind_flags = recipe->bind_flags,
		.cpu_access = recipe->cpu_access,
		.structure_stride = recipe->structure_stride,
	};
	int ret = d3dcopy_context_create_resource(context, &desc, initial,
						  resource);

	if (!ret)
		own(*resource, d3dcopy_context_resource_release);
	return ret;
}

struct d3dcopy_context_resource *from_recipe(const struct recipe *recipe)
{
	struct d3dcopy_context_resource *resource;

	if (recipe->usage == USAGE(IMMUTABLE))
		return from_data(recipe, new_memory(4 * KIB), 64, 0);
	assert_ok(try_recipe(recipe, NULL, &resource));
	return resource;
}

struct d3dcopy_context_resource *from_data(const struct recipe *recipe,
					   const void *data, intptr_t row_pitch,
					   intptr_t slice_pitch)
{
	struct d3dcopy_subresource_data initial = { data, row_pitch,
						    slice_pitch };
	struct d3dcopy_context_resource *resource;

	assert_ok(try_recipe(recipe, &initial, &resource));
	return resource;
}

int try_map(struct d3dcopy_context_resource *resource,
	    enum d3dcopy_map_type type, uint32_t flags)
{
	struct d3dcopy_subresource_memory mapped;

	return d3dcopy_context_map(context, resource, 0, type, flags, &mapped);
}

struct d3dcopy_subresource_memory
map_part(struct d3dcopy_context_resource *resource, uint32_t subresource,
	 enum d3dcopy_map_type type)
{
	struct d3dcopy_subresource_memory mapped;

	assert_ok(d3dcopy_context_map(context, resource, subresource, type, 0,
				      &mapped));
	return mapped;
}
