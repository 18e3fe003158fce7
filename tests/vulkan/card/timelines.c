// SPDX-License-Identifier: MIT
/*
 * Submissions, and their hazards. An access is in flight on its timeline until
 * a barrier follows it, or the program sees it done. Timelines are the program's
 * to order, except that all must wait for a fill.
 */
#include <sys/mman.h>

#include "state.h"
#include "must.h"

#define MAX_TIMELINES 1024

static struct record *timelines[MAX_TIMELINES];
static size_t timeline_count;

static int compare_accesses(const void *first, const void *second)
{
	const struct access *a = first, *b = second;

	if (a->memory != b->memory)
		return (uintptr_t)a->memory < (uintptr_t)b->memory ? -1 : 1;
	return (a->start > b->start) - (a->start < b->start);
}

static void check_overlaps(struct record *timeline)
{
	const struct record *memory = NULL;
	uint64_t read_to = 0, written_to = 0;
	struct access *a;

	if (timeline->count)
		qsort(timeline->accesses, timeline->count, sizeof(*a),
		      compare_accesses);
	for (size_t i = 0; i < timeline->count; i++) {
		uint64_t *to;

		a = &timeline->accesses[i];
		if (a->memory != memory) {
			read_to = 0;
			written_to = 0;
		}
		memory = a->memory;
		if (a->start < written_to ||
		    (a->kind != READ && a->start < read_to))
			complain("two copies overlap, with no barrier between");
		to = a->kind == READ ? &read_to : &written_to;
		*to = a->end > *to ? a->end : *to;
	}
}

static void check_filled(const struct record *own, const struct access *access)
{
	for (size_t t = 0; t < timeline_count; t++) {
		const struct record *other = timelines[t];

		if (other == own || !other->count ||
		    other->accesses->kind != FILL)
			continue;
		for (size_t i = 0;
		     other->awaited < other->value && i < other->count; i++) {
			const struct access *fill = &other->accesses[i];

			if (fill->value > other->awaited &&
			    fill->memory == access->memory &&
			    fill->start < access->end &&
			    access->start < fill->end)
				complain("a copy does not wait for a fill");
		}
	}
}

void check_unused(const struct record *memory)
{
	for (size_t t = 0; t < timeline_count; t++)
		for (size_t i = 0; i < timelines[t]->count; i++)
			if (timelines[t]->accesses[i].memory == memory)
				complain("memory is freed while it is in use");
}

static void replay(const struct record *commands, struct record *timeline)
{
	bool unseen = false;

	for (size_t i = 0; i < commands->count; i++) {
		struct access access = commands->accesses[i];

		if (access.kind == HOST_BARRIER) {
			unseen = false;
		} else if (access.kind == BARRIER) {
			check_overlaps(timeline);
			timeline->count = 0;
		} else {
			access.value = timeline->value;
			unseen |= access.kind != READ &&
				  access.memory->type != TYPE_LOCAL;
			check_filled(timeline, &access);
			add_access(timeline, &access);
		}
	}
	if (unseen)
		complain("no barrier shows a copy's result to the host");
}

/* A driver may pin every import for writing, at any submission. */
static void check_pages(const struct record *memory)
{
	if (memory->pages &&
	    madvise(memory->pages, memory->size, MADV_POPULATE_WRITE))
		complain("imported pages are gone, or read-only");
}

/* The library's form: the work, and then its timeline's signal, alone and last. */
VkResult card_QueueSubmit(VkQueue queue, uint32_t count,
			  const VkSubmitInfo *submit, VkFence fence)
{
	const VkTimelineSemaphoreSubmitInfo *values = submit->pNext;
	const VkSubmitInfo *last = &submit[count - 1];
	const VkTimelineSemaphoreSubmitInfo *end = last->pNext;
	struct record *timeline;
	VkResult result;

	if (doomed())
		return VK_ERROR_OUT_OF_DEVICE_MEMORY;

	pthread_mutex_lock(&lock);
	each_record(check_pages);
	for (uint32_t i = 0; i < submit->waitSemaphoreCount; i++) {
		struct record *other = record_of(submit->pWaitSemaphores[i]);

		if (values->pWaitSemaphoreValues[i] > other->awaited &&
		    !dropped("wait"))
			other->awaited = values->pWaitSemaphoreValues[i];
		if (other->queue)
			other->awaiter = queue;
	}
	if (last->signalSemaphoreCount != 1)
		complain("a timeline may signal before another semaphore");
	timeline = record_of(*last->pSignalSemaphores);
	timeline->value = *end->pSignalSemaphoreValues;
	timeline->queue = queue;
	if (last != submit) {
		struct record *binary = record_of(*submit->pSignalSemaphores);

		binary->timeline = *last->pSignalSemaphores;
		binary->value = timeline->value;
	}
	for (uint32_t i = 0; i < submit->commandBufferCount; i++)
		replay(record_of(submit->pCommandBuffers[i]), timeline);
	check_overlaps(timeline);
	pthread_mutex_unlock(&lock);

	card.submits++;
	/* One that reports a loss has been made all the same. */
	result = below.QueueSubmit(queue, count, submit, fence);
	return card.loss == CARD_LOST ? VK_ERROR_DEVICE_LOST : result;
}

static void see(struct record *timeline, uint64_t value)
{
	size_t kept = 0;

	if (value <= timeline->seen)
		return;
	timeline->seen = value;
	for (size_t i = 0; i < timeline->count; i++)
		if (timeline->accesses[i].value > value)
			timeline->accesses[kept++] = timeline->accesses[i];
	timeline->count = kept;
}

/* Gives the highest value that the program has seen. */
static uint64_t observe(VkSemaphore semaphore, uint64_t value)
{
	pthread_mutex_lock(&lock);
	see(record_of(semaphore), value);
	value = record_of(semaphore)->seen;
	pthread_mutex_unlock(&lock);
	return value;
}

VkResult card_QueueWaitIdle(VkQueue queue)
{
	VkResult result = below.QueueWaitIdle(queue);

	pthread_mutex_lock(&lock);
	for (size_t t = 0; t < timeline_count; t++) {
		if (timelines[t]->queue == queue)
			see(timelines[t], timelines[t]->value);
		if (timelines[t]->awaiter == queue)
			timelines[t]->awaiter = NULL;
	}
	pthread_mutex_unlock(&lock);
	return result;
}

VkResult card_GetSemaphoreCounterValue(VkDevice device, VkSemaphore semaphore,
				       uint64_t *value)
{
	VkResult result =
		below.GetSemaphoreCounterValue(device, semaphore, value);

	if (card.loss == CARD_LOST_SIGNALLING_ALL)
		*value = UINT64_MAX;
	else if (card.loss)
		*value = 0;
	else
		*value = observe(semaphore, card.paused ? 0 : *value);
	return card.loss == CARD_LOST ? VK_ERROR_DEVICE_LOST : result;
}

VkResult card_WaitSemaphores(VkDevice device, const VkSemaphoreWaitInfo *info,
			     uint64_t timeout)
{
	VkResult result = wait_below(device, info, timeout);

	if (!result)
		observe(*info->pSemaphores, *info->pValues);
	return card.loss == CARD_LOST ? VK_ERROR_DEVICE_LOST : result;
}

VkResult card_CreateSemaphore(VkDevice device,
			      const VkSemaphoreCreateInfo *info,
			      const VkAllocationCallbacks *allocator,
			      VkSemaphore *semaphore)
{
	const VkBaseInStructure *type = info->pNext;
	VkResult result = doomed() ?
				  VK_ERROR_OUT_OF_DEVICE_MEMORY :
				  below.CreateSemaphore(device, info, allocator,
							semaphore);

	if (result)
		return result;

	pthread_mutex_lock(&lock);
	/* A command buffer's record outlives its pool, and addresses are reused. */
	forget(*semaphore);
	if (type &&
	    type->sType == VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO) {
		must(timeline_count < MAX_TIMELINES);
		timelines[timeline_count++] = record_of(*semaphore);
	}
	pthread_mutex_unlock(&lock);
	return VK_SUCCESS;
}

void card_DestroySemaphore(VkDevice device, VkSemaphore semaphore,
			   const VkAllocationCallbacks *allocator)
{
	struct record *record;

	pthread_mutex_lock(&lock);
	record = record_of(semaphore);
	pthread_mutex_unlock(&lock);
	if (record->device)
		pthread_join(record->signaller, NULL);

	pthread_mutex_lock(&lock);
	/* Mesa 22's submitting thread may still hold one that was awaited. */
	if (record->count || record->awaiter)
		complain("a timeline is destroyed with work in flight");
	for (size_t t = 0; t < timeline_count; t++)
		if (timelines[t]->handle == (uint64_t)semaphore)
			timelines[t] = timelines[--timeline_count];
	forget(semaphore);
	pthread_mutex_unlock(&lock);
	below.DestroySemaphore(device, semaphore, allocator);
}
