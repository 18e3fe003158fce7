/* SPDX-License-Identifier: MIT */
#ifndef TEXTURES_H
#define TEXTURES_H

/* Texels into and out of a texture, through the fixture's list. */

#include <d3dcopy.h>

/*
 * Fill a texture with patterns, or check them: subresource n holds that of
 * @seed + n, without padding. Both run the list, and start and end in COMMON.
 */
void fill_texture(struct d3dcopy_resource *texture, uint64_t seed);
void assert_texture(struct d3dcopy_resource *texture, uint64_t seed);
/* Read one subresource back in the same way, without padding. */
uint8_t *read_texels(struct d3dcopy_resource *texture, uint32_t subresource,
		     size_t *size);

#endif /* TEXTURES_H */
