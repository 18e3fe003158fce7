/* SPDX-License-Identifier: MIT */
#ifndef SELFTESTS_MODEL_H
#define SELFTESTS_MODEL_H

#include <d3dcopy_drm.h>
#include <stdint.h>

/* Written without the driver's code. */
void model_copy(uint8_t *dst, const uint8_t *src,
		const struct drm_d3dcopy_copy *shape);
/* A random copy that fits two buffers of @size bytes. */
struct drm_d3dcopy_copy random_shape(uint64_t *state, uint32_t size);

#endif
