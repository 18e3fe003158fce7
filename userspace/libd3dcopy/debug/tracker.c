// SPDX-License-Identifier: MIT
/**
 * DOC: State tracking
 *
 * Recording only logs what each command does, and so shares nothing between
 * threads. The log is replayed twice by the same rules. At Close the starting
 * states are unknown, and only what the list itself proves is reported. When a
 * queue reaches the list, which is after the waits before it, they are known.
 */
#include "debug/enhanced.h"
#include "debug/tracker.h"

static bool at_close(const struct d3c_pass *pass)
{
	return !pass->job.queue;
}

static bool can_promote(const struct d3c_tracked *slot, uint32_t state)
{
	if (slot->decays)
		return !(state & D3C_DEPTH_STATES);
	return !(state & ~(D3C_COPY_STATES | D3C_SHADER_STATES));
}

/* Whether a use or a barrier may take the subresource to be in @state. */
static bool counts_as(const struct d3c_tracked *slot, uint32_t state)
{
	const struct d3c_state *now = &slot->scratch;
	bool adds_reads = !((state | now->bits) & D3C_WRITE_STATES) &&
			  (state & now->bits) == now->bits;

	/* At Close, the bits of an unknown state are the reads seen so far. */
	if (!slot->known)
		return !now->bits || adds_reads;
	if (state == now->bits)
		return true;
	return (!now->bits || (now->promoted && adds_reads)) &&
	       can_promote(slot, state);
}

static bool check_queue_type(const struct d3c_call *call,
			     const struct d3c_state *now)
{
	if (!now->bits || now->splitting)
		return true;

	d3c_report(
		call,
		now->bits & ~D3C_COPY_STATES ?
			D3DCOPY_MSG_NON_COMMON_RESOURCE_IN_COPY_QUEUE :
			D3DCOPY_MSG_RESOURCE_BARRIER_MISMATCHING_COMMAND_LIST_TYPE,
		WHY("the state %s, from its creation or another type of queue",
		    "COMMON, the only state in which it reaches a copy queue",
		    "create it in COMMON, or first record a barrier from %s to COMMON on a direct queue"),
		d3c_state_name(now->bits).text, d3c_state_name(now->bits).text);
	return false;
}

static bool conflicts(const struct d3c_pass *pass, const struct d3c_access *job)
{
	return job->queue && job->queue != pass->job.queue &&
	       pass->unfinished && pass->unfinished(pass->device, job);
}

static bool check_other_queues(const struct d3c_pass *pass,
			       const struct d3c_call *call,
			       const struct d3c_event *event,
			       const struct d3c_tracked *slot)
{
	bool alone = !slot->decays && !(event->resource->desc.flags &
					D3DCOPY_RESOURCE_CROSS_ADAPTER);
	bool write = event->kind != D3C_EVENT_READ;
	const char *use;

	/* Implicit fences may be what orders the users of an import. */
	if (d3c_resource_heap(event->resource)->foreign)
		return true;

	if ((write || alone) && conflicts(pass, &slot->scratch.write))
		use = "writing";
	else if (write && alone && conflicts(pass, &slot->scratch.read))
		use = "reading";
	else
		return true;

	d3c_report(
		call, D3DCOPY_MSG_OBJECT_ACCESSED_WHILE_STILL_IN_USE,
		WHY("that another queue may still be %s it",
		    "that work to be finished first",
		    "signal a fence on that queue, and wait for it on this one"),
		use);
	return false;
}

static bool check_state(const struct d3c_call *call, struct d3c_tracked *slot,
			uint32_t needed)
{
	struct d3c_state *now = &slot->scratch;

	if (now->splitting) {
		d3c_report(call, D3DCOPY_MSG_INVALID_SUBRESOURCE_STATE,
			   WHY("a split barrier to %s that has not ended", "%s",
			       "record its END_ONLY half before this command"),
			   d3c_state_name(now->split_after).text,
			   d3c_state_name(needed).text);
		return false;
	}
	if (now->bits & needed)
		return true;

	if (counts_as(slot, now->bits | needed)) {
		now->bits |= needed;
		now->promoted = true;
		/* A write state has no other bits, however it was reached. */
		slot->known |= needed == D3DCOPY_STATE_COPY_DEST;
		return true;
	}

	d3c_report(
		call, D3DCOPY_MSG_INVALID_SUBRESOURCE_STATE,
		WHY("the state %s%s", "%s",
		    "record a transition barrier from %s to %s before this command"),
		d3c_state_name(now->bits).text,
		now->promoted ? ", in which an earlier copy left it" : "",
		d3c_state_name(needed).text, d3c_state_name(now->bits).text,
		d3c_state_name(needed).text);
	return false;
}

static bool check_initialized(const struct d3c_call *call,
			      const struct d3c_event *event,
			      struct d3c_state *now)
{
	bool fine = !now->uninitialized || event->kind == D3C_EVENT_WRITE_WHOLE;

	now->uninitialized = false;
	if (!fine)
		d3c_report(
			call,
			D3DCOPY_MSG_RENDER_TARGET_OR_DEPTH_STENCIL_RESOUCE_NOT_INITIALIZED,
			WHY("a placed target with undefined contents",
			    "one that was initialised since it was created or aliased",
			    "first copy over the whole subresource, or discard it"));
	return fine;
}

static bool use(const struct d3c_pass *pass, const struct d3c_call *call,
		const struct d3c_event *event, struct d3c_tracked *slot)
{
	bool read = event->kind == D3C_EVENT_READ;
	bool both = event->kind == D3C_EVENT_READ_WRITE;
	uint32_t needed = (read || both ? D3DCOPY_STATE_COPY_SOURCE : 0) |
			  (read ? 0 : D3DCOPY_STATE_COPY_DEST);
	bool fine = slot->scratch.enhanced || both ?
			    d3c_enhanced_use(call, pass->type, &slot->scratch,
					     needed) :
			    check_state(call, slot, needed);

	fine = fine && check_other_queues(pass, call, event, slot);
	*(read ? &slot->scratch.read : &slot->scratch.write) = pass->job;
	return check_initialized(call, event, &slot->scratch) && fine;
}

static bool discard(const struct d3c_pass *pass, const struct d3c_call *call,
		    const struct d3c_event *event, struct d3c_tracked *slot)
{
	struct d3c_state *now = &slot->scratch;

	now->uninitialized &= !event->discards;
	if (!event->after)
		return true;
	if (now->enhanced)
		return slot->decays ||
		       d3c_enhanced_check_layout(call, pass->type, now,
						 event->access);
	return !slot->known || check_state(call, slot, event->after);
}

static bool check_split_end(const struct d3c_call *call,
			    const struct d3c_event *event,
			    const struct d3c_tracked *slot)
{
	const struct d3c_state *now = &slot->scratch;

	/* Its first half may be in an earlier list. */
	if (!slot->known && !now->bits)
		return true;

	if (!now->splitting) {
		d3c_report(call, D3DCOPY_MSG_RESOURCE_BARRIER_UNMATCHED_END,
			   WHY("END_ONLY with no barrier begun",
			       "a BEGIN_ONLY barrier before it",
			       "record that half, or clear the flag"));
		return false;
	}
	if (event->before == now->bits && event->after == now->split_after)
		return true;

	d3c_report(call, D3DCOPY_MSG_RESOURCE_BARRIER_MISMATCHING_BEGIN_END,
		   WHY("END_ONLY from %s to %s", "from %s to %s, as it began",
		       "give both halves the same states"),
		   d3c_state_name(event->before).text,
		   d3c_state_name(event->after).text,
		   d3c_state_name(now->bits).text,
		   d3c_state_name(now->split_after).text);
	return false;
}

static bool check_before(const struct d3c_call *call,
			 const struct d3c_event *event,
			 const struct d3c_tracked *slot)
{
	const struct d3c_state *now = &slot->scratch;

	if (now->splitting) {
		d3c_report(call, D3DCOPY_MSG_RESOURCE_BARRIER_UNMATCHED_BEGIN,
			   WHY("a split barrier to %s that has not ended",
			       "its END_ONLY half before any other barrier",
			       "record that half first"),
			   d3c_state_name(now->split_after).text);
		return false;
	}
	if (counts_as(slot, event->before))
		return true;

	d3c_report(call, D3DCOPY_MSG_RESOURCE_BARRIER_BEFORE_AFTER_MISMATCH,
		   WHY("a barrier from %s", "one from %s, %s",
		       "make it a barrier from %s to %s"),
		   d3c_state_name(event->before).text,
		   d3c_state_name(now->bits).text,
		   now->promoted ? "in which an earlier copy left it" :
				   "the state that it is in",
		   d3c_state_name(now->bits).text,
		   d3c_state_name(event->after).text);
	return false;
}

static bool transition(const struct d3c_call *call,
		       const struct d3c_event *event, struct d3c_tracked *slot)
{
	struct d3c_state *now = &slot->scratch;
	bool fine = d3c_enhanced_leave(call, now) &&
		    (event->kind == D3C_EVENT_END_SPLIT ?
			     check_split_end(call, event, slot) :
			     check_before(call, event, slot));

	/* Even a wrong barrier is followed, so that one mistake is one report. */
	now->splitting = event->kind == D3C_EVENT_BEGIN_SPLIT;
	now->bits = now->splitting ? event->before : event->after;
	now->split_after = event->after;
	now->promoted = false;
	slot->known = true;
	return fine;
}

static bool step(struct d3c_pass *pass, const struct d3c_call *call,
		 const struct d3c_event *event, struct d3c_tracked *slot)
{
	bool fine = true;

	if (slot->pass != pass->number) {
		slot->pass = pass->number;
		slot->next = pass->touched;
		pass->touched = slot;
		slot->known = !at_close(pass);
		slot->scratch = slot->committed;
		if (!slot->known)
			slot->scratch = (struct d3c_state){
				.layout = D3C_LAYOUT_NOT_KNOWN,
				.enhanced = event->resource->enhanced,
			};

		if (pass->type == D3DCOPY_LIST_COPY &&
		    !check_queue_type(call, &slot->scratch)) {
			slot->scratch.bits = D3DCOPY_STATE_COMMON;
			fine = false;
		}
	}

	switch (event->kind) {
	case D3C_EVENT_TRANSITION:
	case D3C_EVENT_BEGIN_SPLIT:
	case D3C_EVENT_END_SPLIT:
		return transition(call, event, slot) && fine;
	case D3C_EVENT_LAYOUT:
	case D3C_EVENT_BEGIN_LAYOUT:
	case D3C_EVENT_END_LAYOUT:
		return d3c_enhanced_barrier(call, event, slot) && fine;
	case D3C_EVENT_DISCARD:
		return discard(pass, call, event, slot) && fine;
	case D3C_EVENT_ACTIVATE:
		slot->scratch.uninitialized = true;
		return fine;
	default:
		return use(pass, call, event, slot) && fine;
	}
}

/* Only what this execute has touched can have anything to wait for. */
static void replay_global(struct d3c_pass *pass, const struct d3c_event *event)
{
	struct d3c_tracked *slot;

	for (slot = pass->touched; slot; slot = slot->next)
		d3c_enhanced_global(event, &slot->scratch);
}

static void replay(struct d3c_pass *pass, struct d3c_call *call,
		   struct d3c_event *event)
{
	struct d3dcopy_resource *resource = event->resource;
	bool all = event->subresource == D3DCOPY_ALL_SUBRESOURCES;
	uint32_t end = all ? resource->subresources : event->subresource + 1;

	call->name = event->call;
	call->position = event->position;
	call->resource_name = &resource->name;
	call->muted = event->reported || (event->continues && call->muted);

	for (call->subresource = all ? 0 : event->subresource;
	     call->subresource < end; call->subresource++) {
		if (step(pass, call, event,
			 &resource->tracked[call->subresource]))
			continue;

		/* The first subresource that is wrong speaks for the rest. */
		call->muted = true;
		event->reported |= at_close(pass);
		pass->errors++;
	}
}

void d3c_pass_replay(struct d3c_pass *pass, struct d3c_vector *events,
		     char *const *list_name)
{
	struct d3c_call call = d3c_call(&pass->device->log, NULL);
	struct d3c_event *event = events->data;
	size_t i;

	if (!pass->number)
		pass->number = ++pass->device->serial;

	call.list_name = list_name;
	for (i = 0; i < events->size / sizeof(*event); i++)
		if (event[i].kind == D3C_EVENT_GLOBAL)
			replay_global(pass, &event[i]);
		else
			replay(pass, &call, &event[i]);
}

void d3c_pass_commit(struct d3c_pass *pass)
{
	struct d3c_tracked *slot;

	for (slot = pass->touched; slot; slot = slot->next) {
		struct d3c_state *now = &slot->scratch;

		if (!now->splitting &&
		    (slot->decays || now->enhanced ||
		     pass->type == D3DCOPY_LIST_COPY ||
		     (now->promoted && !(now->bits & D3C_WRITE_STATES))))
			now->bits = D3DCOPY_STATE_COMMON;
		now->promoted = false;
		now->denied = 0;
		now->unordered = false;
		slot->committed = *now;
	}
}
