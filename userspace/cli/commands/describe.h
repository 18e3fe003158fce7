/* SPDX-License-Identifier: MIT */
#ifndef CLI_DESCRIBE_H
#define CLI_DESCRIBE_H

#include "common/report.h"
#include "dds/texture.h"

/* These report a line of text, and the same facts as JSON members. */
void describe_shape(const struct staging *staging, const char *format);
void describe_file(const char *path, const struct texture *texture);

/* The engine, its provider and its node. */
void describe_adapter(struct json_object *object,
		      const struct d3dcopy_adapter_info *adapter);

/* The lines that tell one Vulkan device and driver from another. */
void describe_device(struct json_object *object,
		     const struct d3dcopy_adapter_info *adapter);

#endif
