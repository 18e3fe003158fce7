// SPDX-License-Identifier: MIT
#include <stdlib.h>

#include "common/failure.h"
#include "common/staging.h"

static int fail_description(void)
{
	return fail(FAIL_UNSUPPORTED, "%s", d3dcopy_last_error());
}

int staging_init(struct staging *staging,
		 const struct d3dcopy_resource_desc *desc)
{
	uint32_t count = d3dcopy_subresource_count(desc);
	int ret = 0;

	*staging = (struct staging){ .desc = *desc, .count = count };
	if (!count)
		return fail_description();

	staging->footprints = calloc(count, sizeof(*staging->footprints));
	staging->rows = calloc(count, sizeof(*staging->rows));
	staging->row_bytes = calloc(count, sizeof(*staging->row_bytes));
	if (!staging->footprints || !staging->rows || !staging->row_bytes)
		ret = fail_memory();
	else if (d3dcopy_get_copyable_footprints(
			 desc, 0, count, 0, staging->footprints, staging->rows,
			 staging->row_bytes, &staging->total))
		ret = fail_description();

	if (ret)
		staging_fini(staging);
	return ret;
}

void staging_fini(struct staging *staging)
{
	free(staging->footprints);
	free(staging->rows);
	free(staging->row_bytes);
	*staging = (struct staging){ 0 };
}

struct d3dcopy_location staging_location(const struct staging *staging,
					 struct d3dcopy_resource *buffer,
					 uint32_t index)
{
	return (struct d3dcopy_location){
		.resource = buffer,
		.type = D3DCOPY_LOCATION_FOOTPRINT,
		.footprint = staging->footprints[index],
	};
}
