// SPDX-License-Identifier: MIT
/*
 * Tracking under enhanced barriers. A texture's layout lasts, and says which
 * accesses it can ever have. Within one execute, a barrier narrows those, and
 * must stand between a copy that reads and one that writes. Layout COMMON is
 * also state COMMON: only there may the two kinds of barrier take turns.
 */
#include "core/barrier_layout.h"
#include "debug/enhanced.h"

#define COMMON D3DCOPY_BARRIER_LAYOUT_COMMON
#define UNDEFINED D3DCOPY_BARRIER_LAYOUT_UNDEFINED

_Static_assert(D3C_COPY_ACCESS == D3C_COPY_STATES, "one member holds either");

static const char *layout_name(uint32_t layout)
{
	return d3c_barrier_layout(layout)->name;
}

/* A state that a copy has only promoted it to counts as COMMON. */
static bool enter(const struct d3c_call *call, struct d3c_state *now)
{
	bool fine = now->enhanced ||
		    (!now->splitting && (!now->bits || now->promoted));

	if (!fine) {
		d3c_report(
			call, D3DCOPY_MSG_BARRIER_INTEROP_INVALID_STATE,
			WHY("the legacy state %s%s",
			    "COMMON, the only one that enhanced barriers take over",
			    "create it with a layout, or first record a ResourceBarrier to COMMON"),
			d3c_state_name(now->bits).text,
			now->splitting ? ", in a split barrier" : "");
		now->bits = D3DCOPY_STATE_COMMON;
		now->splitting = false;
		now->layout = D3C_LAYOUT_NOT_KNOWN;
	}
	now->enhanced = true;
	return fine;
}

bool d3c_enhanced_leave(const struct d3c_call *call, struct d3c_state *now)
{
	bool fine = now->layout == COMMON ||
		    now->layout == D3C_LAYOUT_NOT_KNOWN;

	if (now->enhanced) {
		fine = fine && !now->splitting;
		if (!fine)
			d3c_report(
				call,
				D3DCOPY_MSG_BARRIER_INTEROP_INVALID_LAYOUT,
				WHY("a legacy barrier %s %s",
				    "the layout COMMON, the only one that is also a state",
				    "first record an enhanced barrier to COMMON, or keep to those"),
				now->splitting ? "inside a split one to" :
						 "in the layout",
				layout_name(now->splitting ? now->split_after :
							     now->layout));
		*now = (struct d3c_state){
			.uninitialized = now->uninitialized,
			.read = now->read,
			.write = now->write,
		};
	}
	now->layout = COMMON;
	return fine;
}

bool d3c_enhanced_check_layout(const struct d3c_call *call,
			       enum d3dcopy_list_type type,
			       const struct d3c_state *now, uint32_t access)
{
	const struct d3c_barrier_layout *layout =
		d3c_barrier_layout(now->layout);

	if (now->splitting)
		d3c_report(call, D3DCOPY_MSG_INCOMPATIBLE_BARRIER_SYNC,
			   WHY("a split barrier that has not ended",
			       "its second half, whose SyncBefore is SPLIT",
			       "record that half before this command"));
	else if (layout && !(layout->users & 1U << type))
		d3c_report(
			call, D3DCOPY_MSG_INCOMPATIBLE_BARRIER_LAYOUT,
			WHY("the layout %s",
			    "one that this type of queue can use",
			    "first record a barrier to COMMON, on a queue that knows that layout"),
			layout->name);
	else if (layout && access & ~layout->access)
		d3c_report(
			call, D3DCOPY_MSG_INCOMPATIBLE_BARRIER_LAYOUT,
			WHY("the layout %s", "one that allows %s",
			    "record a texture barrier to such a layout before this command"),
			layout->name, d3c_access_name(access).text);
	else
		return true;
	return false;
}

static bool check_access(const struct d3c_call *call,
			 const struct d3c_state *now, uint32_t access)
{
	if (access & now->denied)
		d3c_report(
			call, D3DCOPY_MSG_INCOMPATIBLE_BARRIER_ACCESS,
			WHY("that its last barrier does not allow %s",
			    "that access, or COMMON, in its AccessAfter",
			    "record a barrier to that access before this command"),
			d3c_access_name(access & now->denied).text);
	else if (now->bits && now->bits != access && !now->unordered)
		d3c_report(
			call, D3DCOPY_MSG_INCOMPATIBLE_BARRIER_ACCESS,
			WHY("that an earlier copy may still be using it as %s",
			    "that copy to be finished before its use as %s",
			    "record a barrier between those accesses, with sync COPY"),
			d3c_access_name(now->bits).text,
			d3c_access_name(access).text);
	else
		return true;
	return false;
}

bool d3c_enhanced_use(const struct d3c_call *call, enum d3dcopy_list_type type,
		      struct d3c_state *now, uint32_t access)
{
	bool fine = enter(call, now) &&
		    d3c_enhanced_check_layout(call, type, now, access) &&
		    check_access(call, now, access);

	now->bits = now->unordered ? now->bits | access : access;
	now->promoted = true;
	return fine;
}

static bool check_split(const struct d3c_call *call,
			const struct d3c_event *event,
			const struct d3c_tracked *slot)
{
	const struct d3c_state *now = &slot->scratch;
	bool ends = event->kind == D3C_EVENT_END_LAYOUT;
	const char *found;

	/* Its first half may be in an earlier list. */
	if (ends && !now->splitting && slot->known)
		found = "the end of a split barrier that has not begun";
	else if (!ends && now->splitting)
		found = "another barrier inside a split one";
	else if (now->splitting && event->after != now->split_after)
		found = "halves of a split barrier with different layouts";
	else
		return true;

	d3c_report(
		call, D3DCOPY_MSG_INCOMPATIBLE_BARRIER_SYNC,
		WHY("%s",
		    "one half with SyncAfter SPLIT, then its like with SyncBefore SPLIT",
		    "pair the halves, or record a whole barrier"),
		found);
	return false;
}

static bool check_before(const struct d3c_call *call,
			 const struct d3c_event *event,
			 const struct d3c_state *now)
{
	if (event->before != UNDEFINED && now->layout != D3C_LAYOUT_NOT_KNOWN &&
	    event->before != now->layout)
		d3c_report(call, D3DCOPY_MSG_INCOMPATIBLE_BARRIER_LAYOUT,
			   WHY("a barrier from the layout %s",
			       "one from %s, which it is in",
			       "correct LayoutBefore"),
			   layout_name(event->before),
			   layout_name(now->layout));
	else if (now->bits & ~event->waits)
		d3c_report(
			call,
			event->waits ? D3DCOPY_MSG_INCOMPATIBLE_BARRIER_ACCESS :
				       D3DCOPY_MSG_INCOMPATIBLE_BARRIER_SYNC,
			WHY("a barrier that does not wait for an earlier copy",
			    "SyncBefore with COPY, and AccessBefore with %s",
			    "add them"),
			d3c_access_name(now->bits).text);
	else
		return true;
	return false;
}

static uint32_t denied_after(const struct d3c_event *event)
{
	return event->access ? D3C_COPY_ACCESS & ~event->access : 0;
}

static bool names_both(const struct d3c_event *event)
{
	return event->access && !denied_after(event);
}

bool d3c_enhanced_barrier(const struct d3c_call *call,
			  const struct d3c_event *event,
			  struct d3c_tracked *slot)
{
	struct d3c_state *now = &slot->scratch;
	bool fine = enter(call, now) && check_split(call, event, slot) &&
		    check_before(call, event, now);

	/* Even a wrong barrier is followed, so that one mistake is one report. */
	now->splitting = event->kind == D3C_EVENT_BEGIN_LAYOUT;
	now->split_after = event->after;
	now->denied = denied_after(event);
	now->unordered = names_both(event);
	now->bits = D3DCOPY_STATE_COMMON;
	now->promoted = false;
	slot->known = true;

	/* With both layouts UNDEFINED, it is only about access. */
	if (slot->decays)
		now->layout = COMMON;
	else if (event->before != UNDEFINED || event->after != UNDEFINED)
		now->layout = now->splitting ? event->before : event->after;

	if (event->before == UNDEFINED && event->after != UNDEFINED)
		now->uninitialized =
			!event->discards &&
			d3c_resource_needs_initializing(event->resource);
	return fine;
}

void d3c_enhanced_global(const struct d3c_event *event, struct d3c_state *now)
{
	now->denied &= denied_after(event);
	if (!now->promoted || now->bits & ~event->waits)
		return;

	now->bits = D3DCOPY_STATE_COMMON;
	now->promoted = false;
	now->unordered = names_both(event);
	now->enhanced = true;
}
