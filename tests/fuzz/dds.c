// SPDX-License-Identifier: MIT
/* A file is refused with a reason, or its payload survives being laid out. */
#include <string.h>

#include "common/failure.h"
#include "dds/texture.h"
#include "fuzz.h"

#define MOST_STAGED (256 << 10)

/* Made up here, so that a bare header is enough to reach the layout code. */
static void round_trip(const struct texture *texture)
{
	size_t bytes = texture->dds.payload_bytes;
	uint8_t *buffer = malloc(texture->staging.total);
	uint8_t *payload = malloc(bytes), *result = calloc(1, bytes);

	for (size_t i = 0; i < bytes; i++)
		payload[i] = i % 251 + 1;
	texture_stage(texture, payload, buffer);
	texture_unstage(texture, buffer, payload, result);
	require(!memcmp(payload, result, bytes));

	free(result);
	free(payload);
	free(buffer);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	FILE *file = fmemopen((void *)data, size, "r");
	struct texture texture;
	uint8_t *payload;

	failure.code = NULL;
	if (texture_init(&texture, file)) {
		/* Every header that the reader accepts has a texture. */
		require(failure.code && !texture.dds.payload_bytes);
	} else {
		if (!texture_read_payload(&texture, file, &payload))
			free(payload);
		if (texture.staging.total <= MOST_STAGED)
			round_trip(&texture);
		staging_fini(&texture.staging);
	}
	fclose(file);
	return 0;
}
