// SPDX-License-Identifier: MIT
/* Finds the memory of two frames, and checks the copy against it. */
#include <stdio.h>

#include "core/resource.h"
#include "frame/plan.h"

#define INVALID D3DCOPY_MSG_IMPORT_INVALID

/**
 * struct side - The source or the destination, while it is checked
 * @call: The call.
 * @device: The copier's device.
 * @files: The copier's cache.
 * @frame: The frame.
 * @count: How many planes it has.
 * @write: It is the destination.
 * @claims: Each plane's memory.
 * @limits: How much of that memory each may use.
 */
struct side {
	const struct d3c_call *call;
	struct d3dcopy_device *device;
	struct d3c_files *files;
	const struct d3c_frame *frame;
	uint32_t count;
	bool write;
	struct d3c_claim *claims[D3DCOPY_FRAME_MAX_PLANES];
	uint64_t limits[D3DCOPY_FRAME_MAX_PLANES];
};

static struct d3c_store *store_of(struct d3c_claim *claim)
{
	return claim->file ? &claim->file->store : &claim->own;
}

static int refuse_memory(const struct side *side, uint32_t plane,
			 const char *found, const char *needed)
{
	return d3c_invalid(side->call, INVALID,
			   WHY("%s plane %u in %s", "%s",
			       "check the plane's memory member"),
			   side->frame->role, plane, found, needed);
}

static int refuse_write(const struct side *side, uint32_t plane)
{
	return d3c_fail(
		side->call, -EACCES, D3DCOPY_MSG_READ_ONLY,
		WHY("destination plane %u in read-only memory",
		    "memory that may be written",
		    "export a dma-buf with O_RDWR; use no sealed file, const pointer or UPLOAD buffer"),
		plane);
}

static int claim_file(const struct side *side, uint32_t plane,
		      struct d3c_claim *claim)
{
	int fd = claim->named.fd;
	int err = d3c_files_get(side->files, fd, side->write, &claim->file);
	char found[80];

	if (!err) {
		claim->size = claim->file->store.memories[D3C_HOST].size;
		return 0;
	}
	if (err == -EACCES)
		return refuse_write(side, plane);
	if (err != -EBADF && err != -EINVAL)
		return d3c_fail_system(side->call, err, "taking a descriptor");

	snprintf(found, sizeof(found), "descriptor %d, which is %s", fd,
		 err == -EBADF ? "not open" : "not memory, or is empty");
	return refuse_memory(side, plane, found,
			     "a dma-buf or a memfd that can be read");
}

static int claim_pointer(const struct side *side, uint32_t plane,
			 struct d3c_claim *claim)
{
	const struct d3dcopy_memory *named = &claim->named;
	char found[80];

	if (!named->pointer || !named->bytes ||
	    !range_fits((uintptr_t)named->pointer, named->bytes, UINTPTR_MAX)) {
		snprintf(found, sizeof(found), "%" PRIu64 " bytes at %p",
			 named->bytes, named->pointer);
		return refuse_memory(side, plane, found,
				     "a range of the program's memory");
	}
	if (side->write && named->kind == D3DCOPY_MEMORY_CONST_POINTER)
		return refuse_write(side, plane);

	claim->size = named->bytes;
	d3c_store_init_pointer(&claim->own, named->pointer, named->bytes,
			       side->write);
	return 0;
}

static int check_buffer(const struct side *side, uint32_t plane,
			const struct d3dcopy_resource *buffer)
{
	if (!buffer || !d3c_resource_is_buffer(buffer))
		return refuse_memory(side, plane, buffer ? "a texture" : "NULL",
				     "a buffer");
	if (buffer->device != side->device)
		return refuse_memory(side, plane, "a buffer of another device",
				     "one of the copier's device");
	if (side->write)
		return buffer->writable ? 0 : refuse_write(side, plane);
	if (!buffer->readable)
		return refuse_memory(side, plane, "a READBACK buffer",
				     "one that a copy may read");
	return 0;
}

static bool same_name(const struct d3dcopy_memory *a,
		      const struct d3dcopy_memory *b)
{
	if (a->kind != b->kind)
		return false;
	if (a->kind == D3DCOPY_MEMORY_FD)
		return a->fd == b->fd;
	if (a->kind == D3DCOPY_MEMORY_BUFFER)
		return a->buffer == b->buffer;
	return a->pointer == b->pointer && a->bytes == b->bytes;
}

/* The destination's claims are made first, so the source can share them. */
static int claim_memory(struct d3c_plan *plan, struct side *side,
			uint32_t plane)
{
	const struct d3dcopy_memory *named =
		&side->frame->desc.planes[plane].memory;
	struct d3c_claim *claim = plan->claims;
	int err = 0;

	if (named->kind == D3DCOPY_MEMORY_BUFFER)
		err = check_buffer(side, plane, named->buffer);
	if (err)
		return err;

	while (claim < plan->claims + plan->claim_count &&
	       !same_name(&claim->named, named))
		claim++;
	side->claims[plane] = claim;
	if (claim < plan->claims + plan->claim_count)
		return 0;

	claim->named = *named;
	claim->file = NULL;
	claim->start = 0;
	switch (named->kind) {
	case D3DCOPY_MEMORY_FD:
		err = claim_file(side, plane, claim);
		break;
	case D3DCOPY_MEMORY_POINTER:
	case D3DCOPY_MEMORY_CONST_POINTER:
		err = claim_pointer(side, plane, claim);
		break;
	case D3DCOPY_MEMORY_BUFFER:
		claim->start = named->buffer->offset;
		claim->size = named->buffer->desc.width;
		d3c_store_init_heap(&claim->own,
				    d3c_resource_heap(named->buffer));
		break;
	default:
		return refuse_memory(side, plane, "no known kind of memory",
				     "a descriptor, a pointer or a buffer");
	}
	plan->claim_count += !err;
	return err;
}

static int claim_side(struct d3c_plan *plan, struct side *side)
{
	const struct d3dcopy_frame *desc = &side->frame->desc;

	for (uint32_t i = 0; i < side->count; i++) {
		const struct d3dcopy_memory *named = &desc->planes[i].memory;
		int err;

		if (i && named->kind == D3DCOPY_MEMORY_PREVIOUS) {
			side->claims[i] = side->claims[i - 1];
			side->limits[i] = side->limits[i - 1];
			continue;
		}
		err = claim_memory(plan, side, i);
		if (err)
			return err;
		side->limits[i] = min_u64(named->bytes ?: UINT64_MAX,
					  side->claims[i]->size);
	}
	return 0;
}

/* Checks that a plane's @span fits, and finds the byte that is @skip into it. */
static int locate(const struct side *side, uint32_t index, uint64_t span,
		  uint64_t skip, struct d3c_place *out)
{
	const struct d3dcopy_frame_plane *plane =
		&side->frame->desc.planes[index];

	if (!range_fits(plane->offset, span, side->limits[index]))
		return d3c_invalid(
			side->call, INVALID,
			WHY("%s plane %u taking %" PRIu64
			    " bytes at offset %" PRIu64,
			    "a place inside its memory's %" PRIu64 " bytes",
			    "check the frame's size, offsets and pitches"),
			side->frame->role, index, span, plane->offset,
			side->limits[index]);

	*out = (struct d3c_place){
		.store = store_of(side->claims[index]),
		.offset = side->claims[index]->start + plane->offset + skip,
		.pitch = plane->pitch,
	};
	return 0;
}

static int place_linear(const struct side *side, uint32_t index, uint32_t x,
			uint32_t y, struct d3c_place *out)
{
	const struct d3c_fourcc_plane *shape =
		&side->frame->format->planes[index];
	const struct d3dcopy_frame *desc = &side->frame->desc;
	uint64_t pitch = desc->planes[index].pitch;

	return locate(side, index,
		      pitch * (d3c_plane_rows(shape, desc->height) - 1) +
			      d3c_plane_bytes(shape, desc->width),
		      pitch * d3c_plane_rows(shape, y) +
			      d3c_plane_bytes(shape, x),
		      out);
}

/* A plane that is not linear reaches to the next, or to its memory's end. */
static uint64_t opaque_bytes(const struct side *side, uint32_t index)
{
	const struct d3dcopy_frame *desc = &side->frame->desc;
	uint64_t start = desc->planes[index].offset, end = side->limits[index];

	for (uint32_t i = 0; i < side->count; i++)
		if (store_of(side->claims[i]) ==
			    store_of(side->claims[index]) &&
		    desc->planes[i].offset > start)
			end = min_u64(end, desc->planes[i].offset);
	return end > start ? end - start : 1;
}

static int plan_move(const struct side *dst, const struct side *src,
		     uint32_t index, const struct d3dcopy_frame_options *box,
		     struct d3c_move *move)
{
	const struct d3c_fourcc *format = src->frame->format;
	uint64_t bytes;

	if (format) {
		move->row_bytes =
			d3c_plane_bytes(&format->planes[index], box->width);
		move->rows =
			d3c_plane_rows(&format->planes[index], box->height);
		return place_linear(src, index, box->src_x, box->src_y, &move->src) ?:
			       place_linear(dst, index, box->dst_x, box->dst_y,
					    &move->dst);
	}

	bytes = opaque_bytes(src, index);
	if (bytes > UINT32_MAX)
		return refuse_memory(src, index, "4 GiB or more",
				     "less, as all of it is copied");
	move->row_bytes = bytes;
	move->rows = 1;
	return locate(src, index, bytes, 0, &move->src) ?:
		       locate(dst, index, bytes, 0, &move->dst);
}

/* Exact, since two rectangles side by side share a range but no byte. */
static bool overlap(const struct d3c_move *move_a, const struct d3c_place *a,
		    const struct d3c_move *move_b, const struct d3c_place *b)
{
	const struct d3c_store *x = a->store, *y = b->store;
	uint32_t rows_a = move_a->rows, rows_b = move_b->rows;
	uint64_t at_a = a->offset, at_b = b->offset;

	if (!(x->heap && x->heap == y->heap) &&
	    !(x->ino && x->ino == y->ino && x->dev == y->dev) && x != y) {
		if (!x->address || !y->address)
			return false;
		at_a += x->address;
		at_b += y->address;
	}

	if (at_a + (rows_a - 1ULL) * a->pitch + move_a->row_bytes <= at_b ||
	    at_b + (rows_b - 1ULL) * b->pitch + move_b->row_bytes <= at_a)
		return false;

	while (rows_a && rows_b) {
		if (at_a + move_a->row_bytes <= at_b) {
			at_a += a->pitch;
			rows_a--;
		} else if (at_b + move_b->row_bytes <= at_a) {
			at_b += b->pitch;
			rows_b--;
		} else {
			return true;
		}
	}
	return false;
}

static int check_apart(const struct d3c_call *call, const struct d3c_plan *plan,
		       uint32_t written, uint32_t other, bool source)
{
	const struct d3c_move *a = &plan->moves[written];
	const struct d3c_move *b = &plan->moves[other];
	const struct d3c_place *at = source ? &b->src : &b->dst;
	uint64_t x = a->dst.store->address, y = at->store->address, first;

	if (!overlap(a, &a->dst, b, at))
		return 0;

	/* Offsets behind two pointers are counted from the lower one. */
	if (!x || !y)
		x = y = 0;
	first = min_u64(x, y);
	return d3c_invalid(
		call, D3DCOPY_MSG_COPY_ON_SAME_SUBRESOURCE,
		WHY("destination plane %u (%u rows of %u bytes at offset %" PRIu64
		    ") overlapping %s plane %u (%u rows of %u bytes at offset %" PRIu64
		    ")",
		    "no byte in both",
		    "check the offsets, or copy through another frame"),
		written, a->rows, a->row_bytes, a->dst.offset + x - first,
		source ? "source" : "destination", other, b->rows, b->row_bytes,
		at->offset + y - first);
}

int d3c_plan_init(struct d3c_plan *plan, const struct d3c_call *call,
		  struct d3dcopy_device *device, struct d3c_files *files,
		  const struct d3c_frame *dst, const struct d3c_frame *src,
		  const struct d3dcopy_frame_options *box)
{
	uint32_t count = src->desc.plane_count;
	struct side to = { call, device, files, dst, count, .write = true };
	struct side from = { call, device, files, src, count, .write = false };
	int err;

	plan->move_count = count;
	plan->claim_count = 0;
	err = claim_side(plan, &to) ?: claim_side(plan, &from);
	for (uint32_t i = 0; !err && i < count; i++)
		err = plan_move(&to, &from, i, box, &plan->moves[i]);

	for (uint32_t i = 0; !err && i < count; i++)
		for (uint32_t j = 0; !err && j < count; j++) {
			err = check_apart(call, plan, i, j, true);
			if (!err && j < i)
				err = check_apart(call, plan, i, j, false);
		}
	return err;
}

void d3c_plan_fini(struct d3c_plan *plan, const struct d3c_files *files)
{
	for (uint32_t i = 0; i < plan->claim_count; i++) {
		struct d3c_claim *claim = &plan->claims[i];

		if (claim->file)
			d3c_files_put(files, claim->file);
		else
			d3c_store_fini(&claim->own, files->backend);
	}
}
