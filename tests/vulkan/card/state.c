// SPDX-License-Identifier: MIT
/* What the layer's hooks share: its records, and how it is being steered. */
#include <search.h>
#include <unistd.h>

#include "must.h"
#include "state.h"

EXPORT struct card card;
struct below below;
pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static void *records;

static int compare_handles(const void *a, const void *b)
{
	uint64_t first = *(const uint64_t *)a, second = *(const uint64_t *)b;

	return (first > second) - (first < second);
}

struct record *find_record(uint64_t handle)
{
	struct record **found = tfind(&handle, &records, compare_handles);
	struct record *record = found ? *found : calloc(1, sizeof(*record));

	must(record);
	record->handle = handle;
	must(found || tsearch(record, &records, compare_handles));
	return record;
}

void forget_record(uint64_t handle)
{
	struct record *record = find_record(handle);

	tdelete(record, &records, compare_handles);
	free(record->accesses);
	free(record->cache);
	free(record->loaded);
	free(record);
}

static void visit(const void *node, VISIT order, void *data)
{
	void (**act)(const struct record *record) = data;

	if (order == leaf || order == postorder)
		(*act)(*(struct record *const *)node);
}

void each_record(void (*act)(const struct record *record))
{
	twalk_r(records, visit, &act);
}

void add_access(struct record *record, const struct access *access)
{
	if (record->count == record->capacity) {
		record->capacity = 2 * record->capacity + 64;
		record->accesses = reallocarray(
			record->accesses, record->capacity, sizeof(*access));
		must(record->accesses);
	}
	record->accesses[record->count++] = *access;
}

void complain(const char *text)
{
	fprintf(stderr, "test card: %s\n", text);
	abort();
}

bool dropped(const char *what)
{
	const char *drop = getenv("D3DCOPY_TEST_DROP");

	return drop && !strcmp(drop, what);
}

bool doomed(void)
{
	return card.fail_in > 0 && card.fail_in-- == 1;
}

VkResult wait_below(VkDevice device, const VkSemaphoreWaitInfo *info,
		    uint64_t timeout)
{
	VkResult result = below.WaitSemaphores(device, info, timeout);

	while (card.paused && !card.loss && !atomic_exchange(&card.step, false))
		usleep(1000);
	return result;
}
