// SPDX-License-Identifier: MIT
/*
 * Every workload goes from an upload buffer to a default-heap resource and on
 * to a readback buffer, with one of the two legs timed. The memcpy() baseline
 * moves the same rows between plain arrays, so it also gives the right answer.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "commands/bench/workload.h"
#include "common/failure.h"
#include "common/session.h"
#include "limit.h"

/* Below this, waking the other CPUs costs too much to call it a limit. */
#define LEAST_LIMIT_BYTES (16 << 20)

struct rig {
	const struct workload *workload;
	struct session session;
	struct staging staging;
	struct d3dcopy_resource *upload;
	struct d3dcopy_resource *middle;
	struct d3dcopy_resource *readback;
	uint8_t *source;
	uint8_t *expected;
	uint64_t bytes;
};

/* Aligned to nothing, and clear of every edge. */
static struct d3dcopy_box rectangle(const struct rig *rig)
{
	const struct d3dcopy_resource_desc *desc = &rig->workload->desc;

	return (struct d3dcopy_box){
		13, 7, 0, desc->width - 18, desc->height - 4, 1
	};
}

/* A prime step visits each slot of the buffer once. */
static uint64_t scattered_offset(const struct rig *rig, uint64_t i,
				 uint64_t prime)
{
	return i * prime % (rig->staging.total / SCATTERED_BYTES) *
	       SCATTERED_BYTES;
}

#define SCATTERED_TO(rig, i) scattered_offset(rig, i, 7919)
#define SCATTERED_FROM(rig, i) scattered_offset(rig, i, 104729)

static void copy_rows(struct rig *rig, uint64_t offset, uint64_t pitch,
		      uint64_t row_bytes, uint32_t rows)
{
	for (uint32_t row = 0; row < rows; row++, offset += pitch)
		memcpy(rig->expected + offset, rig->source + offset, row_bytes);
	rig->bytes += row_bytes * rows;
}

static int run_plain(void *data)
{
	struct rig *rig = data;
	const struct staging *staging = &rig->staging;
	const struct d3dcopy_footprint *footprints = staging->footprints;

	rig->bytes = 0;
	if (rig->workload->kind == WORKLOAD_SCATTERED) {
		for (int i = 0; i < SCATTERED_COPIES; i++)
			memcpy(rig->expected + SCATTERED_TO(rig, i),
			       rig->source + SCATTERED_FROM(rig, i),
			       SCATTERED_BYTES);
		rig->bytes = (uint64_t)SCATTERED_COPIES * SCATTERED_BYTES;
	} else if (rig->workload->kind == WORKLOAD_RECTANGLE) {
		uint64_t texel = staging->row_bytes[0] / footprints->width;
		uint64_t pitch = footprints->row_pitch;
		struct d3dcopy_box box = rectangle(rig);

		copy_rows(rig, box.top * pitch + box.left * texel, pitch,
			  (box.right - box.left) * texel, box.bottom - box.top);
	} else {
		for (uint32_t i = 0; i < staging->count; i++)
			copy_rows(rig, footprints[i].offset,
				  footprints[i].row_pitch,
				  staging->row_bytes[i], staging->rows[i]);
	}
	return 0;
}

static int run_limit(void *data)
{
	limit_copy(data);
	return 0;
}

static int measure_limit(struct rig *rig, double seconds, struct cost *cost)
{
	struct limit *limit;

	if (rig->workload->kind != WORKLOAD_BUFFER ||
	    rig->staging.total < LEAST_LIMIT_BYTES)
		return 0;

	limit = limit_create(rig->expected, rig->source, rig->staging.total);
	if (!limit)
		return fail(FAIL_MEMORY, "cannot start threads: %s",
			    strerror(errno));
	measure(run_limit, limit, seconds, cost);
	limit_destroy(limit);
	return 0;
}

static void record_rectangle(struct rig *rig)
{
	struct d3dcopy_location to = { .resource = rig->middle };
	struct d3dcopy_location from =
		staging_location(&rig->staging, rig->upload, 0);
	struct d3dcopy_box box = rectangle(rig);

	d3dcopy_list_copy_texture_region(rig->session.list, &to, box.left,
					 box.top, 0, &from, &box);
}

static int record_upload(void *data)
{
	struct rig *rig = data;
	struct d3dcopy_list *list = rig->session.list;

	if (session_record(&rig->session))
		return -1;

	switch (rig->workload->kind) {
	case WORKLOAD_BUFFER:
		d3dcopy_list_copy_resource(list, rig->middle, rig->upload);
		break;
	case WORKLOAD_SCATTERED:
		for (int i = 0; i < SCATTERED_COPIES; i++)
			d3dcopy_list_copy_buffer_region(list, rig->middle,
							SCATTERED_TO(rig, i),
							rig->upload,
							SCATTERED_FROM(rig, i),
							SCATTERED_BYTES);
		break;
	case WORKLOAD_RECTANGLE:
		record_rectangle(rig);
		break;
	default:
		session_upload(&rig->session, rig->middle, rig->upload,
			       &rig->staging);
	}
	return check(d3dcopy_list_close(list));
}

static int record_readback(struct rig *rig)
{
	return session_record(&rig->session) ?:
		       session_readback(&rig->session, rig->readback,
					rig->middle, &rig->staging);
}

static int run_list(void *data)
{
	return session_run(data);
}

static int run_leg(struct rig *rig, bool timed, double seconds,
		   struct outcome *outcome)
{
	uint64_t hardware[2], cpu[2];

	if (!timed)
		return session_run(&rig->session);

	if (session_count(&rig->session, &hardware[0], &cpu[0]) ||
	    measure(run_list, &rig->session, seconds, &outcome->adapter) ||
	    session_count(&rig->session, &hardware[1], &cpu[1]))
		return -1;
	outcome->hardware_share =
		(double)(hardware[1] - hardware[0]) /
		(double)(hardware[1] - hardware[0] + cpu[1] - cpu[0]);
	return 0;
}

static int prepare(struct rig *rig)
{
	uint64_t bytes = rig->staging.total;
	struct session *session = &rig->session;
	void *mapped;

	/* Five copies of the data, and as much again for everyone else. */
	if (check_memory(10 * bytes) ||
	    session_buffers(session, &rig->staging, &rig->upload,
			    &rig->readback))
		return -1;
	rig->middle = session_resource(session, &rig->staging);
	if (!rig->middle)
		return -1;

	rig->source = aligned_alloc(4096, roundup(bytes, 4096));
	rig->expected = aligned_alloc(4096, roundup(bytes, 4096));
	if (!rig->source || !rig->expected)
		return fail_memory();
	memset(rig->expected, 0, bytes);
	for (uint64_t i = 0; i < bytes; i++)
		rig->source[i] = i * 0x9e3779b97f4a7c15 >> 56;

	if (check(d3dcopy_resource_map(rig->upload, 0, NULL, &mapped)))
		return -1;
	memcpy(mapped, rig->source, bytes);
	d3dcopy_resource_unmap(rig->upload, 0, NULL);
	return 0;
}

static int verify(struct rig *rig)
{
	void *mapped;
	int differs;

	if (check(d3dcopy_resource_map(rig->readback, 0, NULL, &mapped)))
		return -1;
	differs = memcmp(mapped, rig->expected, rig->staging.total);
	d3dcopy_resource_unmap(rig->readback, 0, NULL);

	if (differs)
		return fail(FAIL_MISMATCH, "%s: wrong bytes came back",
			    rig->workload->name);
	return 0;
}

int workload_measure(const struct workload *workload, const char *adapter,
		     double seconds, struct outcome *outcome)
{
	bool readback = workload->kind == WORKLOAD_READBACK;
	struct rig rig = { .workload = workload };
	int ret = 0;

	if (session_open(&rig.session, adapter) ||
	    staging_init(&rig.staging, &workload->desc) || prepare(&rig) ||
	    measure_limit(&rig, seconds, &outcome->limit) ||
	    measure(run_plain, &rig, seconds, &outcome->plain) ||
	    (workload->kind == WORKLOAD_SCATTERED &&
	     measure(record_upload, &rig, seconds, &outcome->recording)) ||
	    record_upload(&rig) || run_leg(&rig, !readback, seconds, outcome) ||
	    record_readback(&rig) ||
	    run_leg(&rig, readback, seconds, outcome) || verify(&rig))
		ret = -1;
	outcome->bytes = rig.bytes;

	session_close(&rig.session);
	staging_fini(&rig.staging);
	free(rig.source);
	free(rig.expected);
	return ret;
}
