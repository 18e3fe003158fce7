/* SPDX-License-Identifier: MIT */
#ifndef D3C_CORE_STATE_H
#define D3C_CORE_STATE_H

#include "core/heap.h"

#define D3C_WRITE_STATES                                                \
	(D3DCOPY_STATE_RENDER_TARGET | D3DCOPY_STATE_UNORDERED_ACCESS | \
	 D3DCOPY_STATE_DEPTH_WRITE | D3DCOPY_STATE_STREAM_OUT |         \
	 D3DCOPY_STATE_COPY_DEST | D3DCOPY_STATE_RESOLVE_DEST)
#define D3C_COPY_STATES (D3DCOPY_STATE_COPY_SOURCE | D3DCOPY_STATE_COPY_DEST)
#define D3C_DEPTH_STATES (D3DCOPY_STATE_DEPTH_READ | D3DCOPY_STATE_DEPTH_WRITE)
#define D3C_SHADER_STATES                          \
	(D3DCOPY_STATE_NON_PIXEL_SHADER_RESOURCE | \
	 D3DCOPY_STATE_PIXEL_SHADER_RESOURCE)

/* An access by a job: its queue's number, and its place on that queue. */
struct d3c_access {
	uint64_t queue;
	uint64_t serial;
};

/**
 * struct d3c_state - What the debug layer knows of one subresource
 * @bits: Its state; with @enhanced, how it was copied since its last barrier.
 * @split_after: With @splitting, the state or layout that it is on its way to.
 * @layout: Its layout, which is COMMON for a buffer, and without @enhanced.
 * @denied: The copy accesses that its last barrier in this execute left out.
 * @unordered: That barrier named both, so the program keeps them apart.
 * @enhanced: It was created with a layout, or its last barrier was enhanced.
 * @splitting: A split barrier has begun.
 * @promoted: It got to @bits by promotion.
 * @uninitialized: It is an aliased target that awaits a whole copy.
 * @read: The last job that read it.
 * @write: The last job that wrote it.
 */
struct d3c_state {
	uint32_t bits;
	uint32_t split_after;
	uint32_t layout;
	uint32_t denied;
	bool unordered;
	bool enhanced;
	bool splitting;
	bool promoted;
	bool uninitialized;
	struct d3c_access read;
	struct d3c_access write;
};

/**
 * struct d3c_tracked - A subresource's state, and a pass's copy of it
 * @committed: As the jobs issued so far leave it.
 * @scratch: As the tracker's current pass sees it.
 * @known: In that pass, whether @scratch is exact.
 * @decays: It returns to COMMON after every execute.
 * @pass: The pass that @scratch and @known belong to.
 * @next: The next subresource that the pass has touched.
 */
struct d3c_tracked {
	struct d3c_state committed;
	struct d3c_state scratch;
	bool known;
	bool decays;
	uint64_t pass;
	struct d3c_tracked *next;
};

/* Upload and readback resources have one state for life. */
static inline bool d3c_heap_fixes_state(const struct d3dcopy_heap_desc *heap)
{
	return heap->properties.type == D3DCOPY_HEAP_UPLOAD ||
	       heap->properties.type == D3DCOPY_HEAP_READBACK;
}

/* Joins the names of the bits that are set; with none, "COMMON". */
struct d3c_text d3c_bits_name(uint32_t bits, const char *const *names,
			      size_t count);

/* Such as "COPY_SOURCE|PIXEL_SHADER_RESOURCE". */
struct d3c_text d3c_state_name(uint32_t state);

/* Refuses a state that is none, or that this resource can never be in. */
int d3c_state_check(const struct d3c_call *call,
		    const struct d3dcopy_resource_desc *desc,
		    const struct d3dcopy_heap_desc *heap, uint32_t state);

#endif /* D3C_CORE_STATE_H */
