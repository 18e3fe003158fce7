/* SPDX-License-Identifier: MIT */
#ifndef COMMANDS_H
#define COMMANDS_H

/* Short forms of the calls on the fixture's list and queue. */

#include <d3dcopy.h>

void copy_bytes(struct d3dcopy_resource *dst, uint64_t dst_offset,
		struct d3dcopy_resource *src, uint64_t src_offset,
		uint64_t bytes);
void copy_all(struct d3dcopy_resource *dst, struct d3dcopy_resource *src);
void copy_box(const struct d3dcopy_location *dst, uint32_t x, uint32_t y,
	      uint32_t z, const struct d3dcopy_location *src,
	      const struct d3dcopy_box *box);
void copy_whole(const struct d3dcopy_location *dst,
		const struct d3dcopy_location *src);
void transition(struct d3dcopy_resource *resource, uint32_t before,
		uint32_t after);
void transition_part(struct d3dcopy_resource *resource, uint32_t subresource,
		     uint32_t before, uint32_t after, uint32_t flags);
void alias(struct d3dcopy_resource *before, struct d3dcopy_resource *after);

int execute(void);
/* Close and execute the fixture's list, and start it again. */
void submit(void);
void wait_idle(void);
/* submit(), then wait_idle(). */
void run(void);

/* Stall the fixture's queue until open_gate(), which waits for it to drain. */
struct d3dcopy_fence *close_gate(void);
void open_gate(struct d3dcopy_fence *gate);

#endif /* COMMANDS_H */
