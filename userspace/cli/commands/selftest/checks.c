// SPDX-License-Identifier: MIT
/* What "d3dcopy selftest" tries on an adapter. */
#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "commands/selftest/checks.h"
#include "common/failure.h"

#define ROUNDS 4
#define MOMENT 20000000

static int check_zeroing(struct trial *trial)
{
	/* The second buffer most likely gets the first one's memory. */
	for (int round = 0; round < 2; round++) {
		if (trial_verify(trial, STORE_LOCAL))
			return -1;
		trial_copy(trial, STORE_LOCAL, 0, STORE_UPLOAD, 0, TRIAL_BYTES);
		if (trial_run(trial) || trial_renew_local(trial))
			return -1;
	}
	return trial_verify(trial, STORE_TEXTURE);
}

static int check_strided(struct trial *trial)
{
	for (int round = 0; round < ROUNDS; round++) {
		trial_scribble(trial, STORE_UPLOAD);
		trial_scribble(trial, STORE_HOST);
		for (int i = 0; i < 12; i++) {
			trial_copy_box(trial,
				       trial_random(trial, STORE_TEXTURE),
				       true);
			trial_copy_box(trial,
				       STORE_HOST + trial_random(trial, 2),
				       false);
		}
		if (trial_run(trial) || trial_compare(trial, STORE_HOST) ||
		    trial_verify(trial, STORE_LOCAL) ||
		    trial_verify(trial, STORE_TEXTURE))
			return -1;
	}
	return 0;
}

/* Copies to and fro, which mostly overlap those before them. */
static int shuffle(struct trial *trial, enum store_id one, enum store_id other)
{
	for (int i = 0; i < 200; i++) {
		uint32_t most = trial_random(trial, 2) ? TRIAL_BYTES / 4 : 300;
		uint32_t bytes = 1 + trial_random(trial, most);
		uint32_t to = trial_random(trial, 4 * most - bytes);
		uint32_t from = trial_random(trial, 4 * most - bytes);

		if (trial_random(trial, 2))
			trial_copy(trial, one, to, other, from, bytes);
		else
			trial_copy(trial, other, to, one, from, bytes);
		if (!trial_random(trial, 8) && trial_submit(trial))
			return -1;
	}
	return trial_verify(trial, one) ?: trial_verify(trial, other);
}

static int check_ordering(struct trial *trial)
{
	return shuffle(trial, STORE_LOCAL, STORE_HOST);
}

/* A second queue passes the program's signal on to the first, which is held. */
static int relay_signal(struct trial *trial, struct d3dcopy_fence *fence,
			struct d3dcopy_queue *relay)
{
	struct d3dcopy_queue *queue = trial->session.queue;
	struct store *readback = &trial->stores[STORE_READBACK];
	bool early;

	trial_copy(trial, STORE_READBACK, 0, STORE_UPLOAD, 0, TRIAL_BYTES);
	if (check(d3dcopy_queue_wait(queue, fence, 2)) || trial_submit(trial) ||
	    check(d3dcopy_queue_signal(queue, fence, 3)) ||
	    check(d3dcopy_queue_wait(relay, fence, 1)) ||
	    check(d3dcopy_queue_signal(relay, fence, 2)))
		return -1;
	early = d3dcopy_fence_wait(fence, 1, MOMENT) != -ETIMEDOUT ||
		!memcmp(readback->mapped, readback->model, TRIAL_BYTES);

	/* The copy must take the bytes as they are when its wait ends. */
	trial_scribble(trial, STORE_UPLOAD);
	memcpy(readback->model, trial->stores[STORE_UPLOAD].model, TRIAL_BYTES);
	if (check(d3dcopy_fence_signal(fence, 1)) ||
	    trial_waited(trial, d3dcopy_fence_wait(fence, 3, TRIAL_PATIENCE)))
		return -1;
	if (early)
		return fail(FAIL_ADAPTER, "work ran before its wait was met");
	return trial_compare(trial, STORE_READBACK);
}

static int check_fences(struct trial *trial)
{
	struct d3dcopy_device *device = trial->session.device;
	struct d3dcopy_queue *relay = NULL;
	struct d3dcopy_fence *fence;
	int ret = check(d3dcopy_fence_create(device, 0, 0, &fence) ?:
				d3dcopy_queue_create(device, D3DCOPY_LIST_COPY,
						     &relay));

	if (!ret)
		ret = relay_signal(trial, fence, relay);
	if (!trial->hung)
		d3dcopy_queue_release(relay);
	d3dcopy_fence_release(fence);
	return ret;
}

static int check_pointer(struct trial *trial)
{
	/* It outlives the trial, and is not aligned. */
	static uint8_t memory[TRIAL_BYTES + 2];
	struct store *shared = &trial->stores[STORE_SHARED];
	struct d3dcopy_heap *heap;
	int ret = d3dcopy_heap_import_pointer(trial->session.device, memory + 1,
					      TRIAL_BYTES, 0, &heap);

	if (check(ret))
		return ret == -EOPNOTSUPP ? CHECK_SKIPPED : -1;
	shared->mapped = memory + 1;
	trial_scribble(trial, STORE_SHARED);
	ret = trial_place_shared(trial, heap) ?:
		      shuffle(trial, STORE_LOCAL, STORE_SHARED);
	d3dcopy_heap_release(heap);

	if (!ret && (memory[0] || memory[TRIAL_BYTES + 1]))
		return fail(FAIL_ADAPTER, "a byte beside the memory changed");
	return ret ?: trial_compare(trial, STORE_SHARED);
}

/* Takes @from's word for what the shared memory holds, and works on it. */
static int take_turn(struct trial *trial, const struct trial *from)
{
	memmove(trial->stores[STORE_SHARED].model,
		from->stores[STORE_SHARED].model, TRIAL_BYTES);
	return shuffle(trial, STORE_HOST, STORE_SHARED);
}

/* Gives @to a heap of @from's, by handle or as a dma-buf; both then use it. */
static int pass_heap(struct trial *from, struct trial *to, bool as_dmabuf)
{
	struct d3dcopy_heap_desc desc = {
		.bytes = TRIAL_BYTES,
		.properties.type = D3DCOPY_HEAP_DEFAULT,
		.flags = D3DCOPY_HEAP_SHARED |
			 D3DCOPY_HEAP_SHARED_CROSS_ADAPTER,
	};
	struct d3dcopy_device *device = to->session.device;
	struct d3dcopy_heap *made, *opened = NULL;
	int fd = -1;
	int ret = d3dcopy_heap_create(from->session.device, &desc, &made);

	if (!ret && as_dmabuf)
		ret = d3dcopy_heap_export_dmabuf(made, &fd) ?:
			      d3dcopy_heap_import_dmabuf(device, fd, 0,
							 &opened);
	else if (!ret)
		ret = d3dcopy_heap_share(made, &fd) ?:
			      d3dcopy_heap_open_shared(device, fd, &opened);
	ret = check(ret) || trial_place_shared(from, made) ||
	      trial_place_shared(to, opened) || take_turn(from, from) ||
	      take_turn(to, from) || take_turn(from, to);

	d3dcopy_heap_release(opened);
	d3dcopy_heap_release(made);
	if (fd >= 0)
		close(fd);
	return -ret;
}

static int share_with(struct trial *trial, const char *adapter, bool as_dmabuf)
{
	struct trial *other = malloc(sizeof(*other));
	int ret;

	if (!other)
		return fail_memory();
	ret = trial_open(other, adapter) ?: pass_heap(trial, other, as_dmabuf);
	trial_close(other);
	free(other);
	return ret;
}

static int check_shared_heap(struct trial *trial)
{
	return share_with(trial, "in-process", false);
}

static int check_dmabuf(struct trial *trial)
{
	return share_with(
		trial, d3dcopy_device_get_adapter(trial->session.device)->name,
		true);
}

static int use_sync_file(struct trial *trial, int fd)
{
	struct pollfd file = { .fd = fd, .events = POLLIN };
	const struct d3dcopy_range all = { 0, TRIAL_BYTES };

	if (check(d3dcopy_queue_wait_sync_file(trial->session.queue, fd)))
		return -1;
	if (poll(&file, 1, TRIAL_PATIENCE / 1000000) != 1) {
		trial->hung = true;
		return fail(FAIL_ADAPTER, "the sync_file never signalled");
	}
	if (check(d3dcopy_resource_map(trial->stores[STORE_READBACK].resource,
				       0, &all, NULL)))
		return -1;
	return trial_compare(trial, STORE_READBACK) ?:
		       trial_verify(trial, STORE_HOST);
}

static int check_sync_file(struct trial *trial)
{
	struct d3dcopy_fence *fence;
	int fd, ret;

	if (check(d3dcopy_fence_create(trial->session.device, 0, 0, &fence)))
		return -1;
	trial_copy(trial, STORE_READBACK, 0, STORE_UPLOAD, 0, TRIAL_BYTES);
	ret = trial_submit(trial) ||
	      check(d3dcopy_queue_signal(trial->session.queue, fence, 1)) ||
	      trial_waited(trial, d3dcopy_fence_export_sync_file(
					  fence, 1, TRIAL_PATIENCE, &fd));
	d3dcopy_fence_release(fence);
	if (ret)
		return -1;

	ret = use_sync_file(trial, fd);
	close(fd);
	return ret;
}

const struct adapter_check adapter_checks[] = {
	{ "new memory is zero", 0, check_zeroing },
	{ "strided copies", 0, check_strided },
	{ "ordering", 0, check_ordering },
	{ "fences", 0, check_fences },
	{ "pointer import", D3DCOPY_ADAPTER_POINTER_IMPORT, check_pointer },
	{ "shared heaps", D3DCOPY_ADAPTER_SHARED_HEAPS, check_shared_heap },
	{ "dma-bufs",
	  D3DCOPY_ADAPTER_DMABUF_IMPORT | D3DCOPY_ADAPTER_DMABUF_EXPORT,
	  check_dmabuf },
	{ "sync_files", D3DCOPY_ADAPTER_SYNC_FILE_EXPORT, check_sync_file },
	{ 0 },
};
