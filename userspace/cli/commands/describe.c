// SPDX-License-Identifier: MIT
#include <inttypes.h>
#include <stdio.h>

#include "commands/describe.h"

static const char *format_name(const struct staging *staging)
{
	return d3dcopy_format_get_info(staging->desc.format)->name;
}

void describe_shape(const struct staging *staging, const char *format)
{
	static const char *const kinds[] = { "buffer", "1D", "2D", "3D" };
	const struct d3dcopy_resource_desc *desc = &staging->desc;
	const char *kind = kinds[desc->dimension - D3DCOPY_DIMENSION_BUFFER];
	bool volume = desc->dimension == D3DCOPY_DIMENSION_TEXTURE3D;
	uint32_t slices = volume ? 1 : desc->depth_or_array_size;
	struct json_object *root = report_root();

	say("%s %" PRIu64, kind, desc->width);
	if (desc->dimension >= D3DCOPY_DIMENSION_TEXTURE2D)
		say("x%u", desc->height);
	if (volume)
		say("x%u", desc->depth_or_array_size);
	say(" %s", format);
	if (slices > 1)
		say(", %u slices", slices);
	say(", %u mip%s", desc->mip_levels, desc->mip_levels > 1 ? "s" : "");

	put_string(root, "dimension", kind);
	put_number(root, "width", desc->width);
	put_number(root, "height", desc->height);
	put_number(root, "depth", volume ? desc->depth_or_array_size : 1);
	put_number(root, "array_size", slices);
	put_number(root, "mip_levels", desc->mip_levels);
	put_string(root, "format", format);
	put_string(root, "resource_format", format_name(staging));
}

void describe_file(const char *path, const struct texture *texture)
{
	if (*texture->dds.warning)
		report_warning(path, texture->dds.warning);
	say_escaped(path);
	say(": ");
	describe_shape(&texture->staging, texture->dds.format.name);
	say(", %s", size_text(texture->dds.payload_bytes).text);
	if (texture->carried)
		say("\nDirect3D 12 has no such texture; it is carried in %s",
		    format_name(&texture->staging));

	put_string(report_root(), "input", path);
	put_bool(report_root(), "carried", texture->carried);
	put_number(report_root(), "payload_bytes", texture->dds.payload_bytes);
}

void describe_adapter(struct json_object *object,
		      const struct d3dcopy_adapter_info *adapter)
{
	say_escaped(adapter->engine);
	if (*adapter->provider) {
		say(" (");
		say_escaped(adapter->provider);
		say(")");
	}
	if (*adapter->node) {
		say(" at ");
		say_escaped(adapter->node);
	}

	put_string(object, "engine", adapter->engine);
	put_string(object, "provider", adapter->provider);
	put_string(object, "node", adapter->node);
}

void describe_device(struct json_object *object,
		     const struct d3dcopy_adapter_info *adapter)
{
	char ids[24] = "";
	const char *const lines[][3] = {
		{ "name", "name", adapter->name },
		{ "driver", "driver", adapter->driver },
		{ "ids", "vendor and device", ids },
		{ "queue_family", "queue family", adapter->queue_family },
		{ "memory_types", "memory types", adapter->memory_types },
	};

	if (adapter->vendor_id)
		snprintf(ids, sizeof(ids), "%04x:%04x", adapter->vendor_id,
			 adapter->device_id);
	for (size_t i = 0; i < ARRAY_SIZE(lines); i++) {
		put_string(object, lines[i][0], lines[i][2]);
		/* Other adapters have only a name, which has been said. */
		if (!adapter->vendor_id || !*lines[i][2])
			continue;
		say("  %-23s", lines[i][1]);
		say_escaped(lines[i][2]);
		say("\n");
	}
}
