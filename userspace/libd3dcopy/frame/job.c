// SPDX-License-Identifier: MIT
/**
 * DOC: Frame copies
 *
 * Each plane becomes one packet. It goes to the engine if that reaches both of
 * its memories, and else to the in-process backend, which the copier's queue
 * calls when all before it is done. Where one memory is the engine's alone and
 * the other the CPU's alone, the plane passes through a staging heap.
 *
 * All checks, imports and allocations come before anything is queued, so a copy
 * that is refused has written nothing.
 */
#include <string.h>

#include "frame/job.h"
#include "layout/desc.h"

/* Suits every engine's alignment. */
#define STAGING_ALIGNMENT 256

/* Who reads a plane, and who writes it. */
struct route {
	enum d3c_mover from;
	enum d3c_mover to;
};

static int begin_access(const struct d3c_step *step, uint32_t index)
{
	struct d3c_call call = d3c_call(NULL, "CopyFrame");
	struct d3dcopy_heap *heap = step->stores[index]->heap;

	return heap ? d3c_heap_begin_access(&call, heap,
					    step->written & 1U << index,
					    &step->memories[index]->cpu) :
		      0;
}

static int run_on_host(struct d3c_op *op)
{
	struct d3c_step *step = container_of(op, struct d3c_step, op);
	struct d3dcopy_device *device = step->job->copier->device;
	struct d3c_backend_queue *host = step->job->copier->host;
	struct d3c_job job = {
		.streams = &step->stream,
		.stream_count = 1,
		.bytes = step->bytes,
	};
	uint32_t begun = 0;
	int err = 0;

	while (!err && begun < step->stream.memory_count) {
		err = begin_access(step, begun);
		begun += !err;
	}
	if (!err)
		err = host->backend->ops->run(host, &job);
	while (begun--)
		if (step->stores[begun]->heap)
			d3c_heap_end_access(step->stores[begun]->heap,
					    step->written & 1U << begun);

	if (!err && host->backend != device->backend)
		device->host_bytes += step->bytes;
	return err;
}

static void start_step(struct d3c_step *step, enum d3c_mover mover)
{
	step->stream = (struct d3c_stream){
		.packets = step->packets,
		.memories = step->memories,
	};
	step->written = 0;

	if (mover == D3C_HOST)
		step->op = (struct d3c_op){ .kind = D3C_OP_CALL,
					    .call.run = run_on_host };
	else
		step->op = (struct d3c_op){
			.kind = D3C_OP_EXECUTE,
			.execute = { .job.streams = &step->stream,
				     .job.stream_count = 1,
				     .checked = true },
		};
}

static uint32_t number_of(struct d3c_step *step, struct d3c_store *store,
			  enum d3c_mover mover)
{
	uint32_t i = 0;

	while (i < step->stream.memory_count && step->stores[i] != store)
		i++;
	step->stream.memory_count += i == step->stream.memory_count;
	step->stores[i] = store;
	step->memories[i] = d3c_store_memory(store, mover);
	return i;
}

static void add_packet(struct d3c_frame_job *job, enum d3c_step_kind kind,
		       const struct d3c_move *move)
{
	enum d3c_mover mover = kind == D3C_STEP_ENGINE ? D3C_ENGINE : D3C_HOST;
	struct d3c_step *step = &job->steps[kind];
	struct drm_d3dcopy_copy copy = {
		.row_bytes = move->row_bytes,
		.rows = move->rows,
		.slices = 1,
		.src_offset = move->src.offset,
		.dst_offset = move->dst.offset,
		.src_row_pitch = move->src.pitch,
		.dst_row_pitch = move->dst.pitch,
	};
	struct d3c_vector packets = { step->packets, 0, sizeof(step->packets) };

	if (!step->bytes)
		start_step(step, mover);
	copy.src_buffer = number_of(step, move->src.store, mover);
	copy.dst_buffer = number_of(step, move->dst.store, mover);
	step->written |= 1U << copy.dst_buffer;
	d3dcopy_copy_join(&copy);

	/* There is always room, so this neither grows nor fails. */
	packets.size = step->stream.size;
	d3c_packet_append(&packets, &copy);
	step->stream.size = packets.size;

	step->bytes += d3dcopy_copy_bytes(&copy);
	if (mover == D3C_ENGINE)
		step->op.execute.job.bytes = step->bytes;
}

/* Finds who can reach one memory, trying @mover first. */
static int choose(const struct d3c_call *call, struct d3dcopy_device *device,
		  struct d3c_store *store, const char *role, uint32_t plane,
		  enum d3c_mover *mover)
{
	int errors[D3C_MOVERS];
	char buffer[80];

	for (int tries = 0; tries < D3C_MOVERS; tries++) {
		int err = d3c_store_reach(store, device->backend, *mover);

		if (!err)
			return 0;
		/* From mmap(), that is about the file and not the adapter. */
		if (err == -ENODEV && *mover == D3C_ENGINE)
			return d3c_device_fail(call, device, err, "importing");
		errors[*mover] = err;
		*mover = *mover == D3C_HOST ? D3C_ENGINE : D3C_HOST;
	}

	if (errors[D3C_HOST] == -ENOMEM)
		return d3c_fail_system(call, -ENOMEM, "mapping a plane");
	return d3c_fail(
		call, -EOPNOTSUPP, D3DCOPY_MSG_UNSUPPORTED,
		WHY("%s plane %u in memory that the %s adapter cannot import and the CPU cannot map (%s)",
		    "memory that one of them can reach",
		    "allocate from /dev/dma_heap/system or /dev/udmabuf, or use another adapter"),
		role, plane, device->backend->info.engine,
		strerror_r(-errors[D3C_HOST], buffer, sizeof(buffer)));
}

static enum d3c_mover first_choice(const struct d3c_backend *backend,
				   const struct d3c_move *move)
{
	const struct d3c_place *src = &move->src, *dst = &move->dst;
	uint64_t bits = src->offset | src->pitch | dst->offset | dst->pitch |
			move->row_bytes;

	if (!d3c_store_suits(src->store, backend) ||
	    !d3c_store_suits(dst->store, backend))
		return D3C_HOST;

	/*
	 * What its hardware cannot take, the module copies on a CPU. It refuses
	 * that in a dma-buf that only programs can map, which loses the device.
	 */
	if (bits % max_u64(backend->info.alignment, 1) &&
	    (d3c_store_is_dmabuf(src->store) ||
	     d3c_store_is_dmabuf(dst->store)))
		return D3C_HOST;
	return D3C_ENGINE;
}

static int find_route(const struct d3c_call *call,
		      struct d3dcopy_device *device,
		      const struct d3c_move *move, uint32_t plane,
		      struct route *route)
{
	struct d3c_store *src = move->src.store, *dst = move->dst.store;
	int err;

	route->from = first_choice(device->backend, move);
	err = choose(call, device, src, "source", plane, &route->from);
	route->to = route->from;
	if (!err)
		err = choose(call, device, dst, "destination", plane,
			     &route->to);
	if (err || route->to == route->from)
		return err;

	route->from = route->to;
	return choose(call, device, src, "source", plane, &route->from);
}

static int claim_staging(const struct d3c_call *call, struct d3c_frame_job *job,
			 uint64_t bytes)
{
	struct d3dcopy_copier *copier = job->copier;
	struct d3dcopy_heap_desc desc = {
		.bytes = round_up(bytes, D3C_DEFAULT_ALIGNMENT),
		.properties = D3C_HEAP_READ_WRITE,
		.alignment = D3C_DEFAULT_ALIGNMENT,
	};
	int err;

	if (!copier->staging || copier->staging->desc.bytes < bytes) {
		d3dcopy_heap_release(copier->staging);
		copier->staging = NULL;
		err = d3c_heap_allocate(call, D3C_EXPLICIT_HEAP, copier->device,
					&desc, &copier->staging);
		if (err)
			return err;
	}
	err = d3c_heap_map(copier->staging);
	if (err)
		return d3c_device_fail(call, copier->device, err,
				       "mapping a heap");
	d3c_store_init_heap(&job->staging, copier->staging);
	return 0;
}

static uint64_t staged_bytes(const struct d3c_move *move, struct route route)
{
	if (route.from == route.to)
		return 0;
	return round_up((uint64_t)move->rows * move->row_bytes,
			STAGING_ALIGNMENT);
}

static void add_plane(struct d3c_frame_job *job, const struct d3c_move *move,
		      struct route route, uint64_t staging_offset)
{
	struct d3c_move in = *move, out = *move;

	if (route.from != route.to) {
		in.dst = (struct d3c_place){ &job->staging, staging_offset,
					     move->row_bytes };
		out.src = in.dst;
		add_packet(job,
			   route.to == D3C_HOST ? D3C_STEP_UNSTAGE :
						  D3C_STEP_ENGINE,
			   &out);
	}
	add_packet(job,
		   route.from == D3C_HOST ? D3C_STEP_HOST : D3C_STEP_ENGINE,
		   &in);
}

static int lower(const struct d3c_call *call, struct d3c_frame_job *job)
{
	struct route routes[D3DCOPY_FRAME_MAX_PLANES];
	const struct d3c_move *moves = job->plan.moves;
	uint32_t count = job->plan.move_count;
	uint64_t staged = 0;
	int err = 0;

	for (uint32_t i = 0; !err && i < count; i++) {
		err = find_route(call, job->copier->device, &moves[i], i,
				 &routes[i]);
		staged += staged_bytes(&moves[i], routes[i]);
	}
	if (!err && staged)
		err = claim_staging(call, job, staged);

	for (uint32_t i = 0; !err && i < count; i++) {
		staged -= staged_bytes(&moves[i], routes[i]);
		add_plane(job, &moves[i], routes[i], staged);
	}
	return err;
}

int d3c_frame_job_init(struct d3c_frame_job *job, const struct d3c_call *call,
		       struct d3dcopy_copier *copier,
		       const struct d3c_frame *dst, const struct d3c_frame *src,
		       const struct d3dcopy_frame_options *box)
{
	int err;

	job->copier = copier;
	job->staging.heap = NULL;
	job->event = -1;
	for (int i = 0; i < D3C_STEPS; i++) {
		job->steps[i].job = job;
		job->steps[i].bytes = 0;
	}

	pthread_mutex_lock(&copier->lock);
	err = d3c_plan_init(&job->plan, call, copier->device, &copier->files, dst, src, box) ?:
		      lower(call, job);
	pthread_mutex_unlock(&copier->lock);
	if (err)
		d3c_frame_job_fini(job);
	return err;
}

void d3c_frame_job_fini(struct d3c_frame_job *job)
{
	d3dcopy_heap_release(job->staging.heap);
	d3c_plan_fini(&job->plan, &job->copier->files);
}
