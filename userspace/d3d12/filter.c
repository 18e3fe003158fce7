// SPDX-License-Identifier: MIT
/* The info queue's stacks of message filters. The caller does the locking. */
#include <stdlib.h>

#include "filter.h"

/**
 * struct d3dcom_filter - One filter of a stack
 * @below: The one that it hides.
 * @entries: Its lists, whose values follow it in memory.
 */
struct d3dcom_filter {
	struct d3dcom_filter *below;
	D3D12_INFO_QUEUE_FILTER entries;
};

static const D3D12_INFO_QUEUE_FILTER no_entries;

static const D3D12_INFO_QUEUE_FILTER *
entries_of(const struct d3dcom_filter *top)
{
	return top ? &top->entries : &no_entries;
}

static bool desc_is_valid(const D3D12_INFO_QUEUE_FILTER_DESC *desc)
{
	return (!desc->NumCategories || desc->pCategoryList) &&
	       (!desc->NumSeverities || desc->pSeverityList) &&
	       (!desc->NumIDs || desc->pIDList);
}

static size_t desc_values(const D3D12_INFO_QUEUE_FILTER_DESC *desc)
{
	return (size_t)desc->NumCategories + desc->NumSeverities + desc->NumIDs;
}

/* Categories, severities and ids are all enumerations of a UINT's size. */
static size_t value_bytes(const D3D12_INFO_QUEUE_FILTER *entries)
{
	return (desc_values(&entries->AllowList) +
		desc_values(&entries->DenyList)) *
	       sizeof(UINT);
}

/* Writes two lists as one at *@room, moves that on, and returns the list. */
static void *join_values(UINT **room, const void *a, UINT a_count,
			 const void *b, UINT b_count)
{
	UINT *start = *room;

	if (a_count)
		memcpy(start, a, a_count * sizeof(UINT));
	if (b_count)
		memcpy(start + a_count, b, b_count * sizeof(UINT));
	*room += (size_t)a_count + b_count;
	return *room == start ? NULL : start;
}

static void join_descs(D3D12_INFO_QUEUE_FILTER_DESC *to, UINT **room,
		       const D3D12_INFO_QUEUE_FILTER_DESC *a,
		       const D3D12_INFO_QUEUE_FILTER_DESC *b)
{
	to->NumCategories = a->NumCategories + b->NumCategories;
	to->pCategoryList = join_values(room, a->pCategoryList,
					a->NumCategories, b->pCategoryList,
					b->NumCategories);
	to->NumSeverities = a->NumSeverities + b->NumSeverities;
	to->pSeverityList = join_values(room, a->pSeverityList,
					a->NumSeverities, b->pSeverityList,
					b->NumSeverities);
	to->NumIDs = a->NumIDs + b->NumIDs;
	to->pIDList =
		join_values(room, a->pIDList, a->NumIDs, b->pIDList, b->NumIDs);
}

/* Writes the entries of @a and @b to @to, and their values right behind it. */
static void join(D3D12_INFO_QUEUE_FILTER *to, const D3D12_INFO_QUEUE_FILTER *a,
		 const D3D12_INFO_QUEUE_FILTER *b)
{
	UINT *room = (UINT *)(to + 1);

	join_descs(&to->AllowList, &room, &a->AllowList, &b->AllowList);
	join_descs(&to->DenyList, &room, &a->DenyList, &b->DenyList);
}

static HRESULT push_joined(struct d3dcom_filter **stack,
			   const D3D12_INFO_QUEUE_FILTER *own,
			   const D3D12_INFO_QUEUE_FILTER *given)
{
	struct d3dcom_filter *filter;

	if (!given || !desc_is_valid(&given->AllowList) ||
	    !desc_is_valid(&given->DenyList))
		return E_INVALIDARG;

	filter =
		malloc(sizeof(*filter) + value_bytes(own) + value_bytes(given));
	if (!filter)
		return E_OUTOFMEMORY;

	join(&filter->entries, own, given);
	filter->below = *stack;
	*stack = filter;
	return S_OK;
}

HRESULT d3dcom_filter_push(struct d3dcom_filter **stack,
			   const D3D12_INFO_QUEUE_FILTER *entries)
{
	return push_joined(stack, &no_entries, entries);
}

HRESULT d3dcom_filter_push_empty(struct d3dcom_filter **stack)
{
	return d3dcom_filter_push(stack, &no_entries);
}

HRESULT d3dcom_filter_push_copy(struct d3dcom_filter **stack)
{
	return d3dcom_filter_push(stack, entries_of(*stack));
}

void d3dcom_filter_pop(struct d3dcom_filter **stack)
{
	struct d3dcom_filter *top = *stack;

	if (top)
		*stack = top->below;
	free(top);
}

HRESULT d3dcom_filter_add(struct d3dcom_filter **stack,
			  const D3D12_INFO_QUEUE_FILTER *entries)
{
	HRESULT hr = push_joined(stack, entries_of(*stack), entries);

	if (SUCCEEDED(hr))
		d3dcom_filter_pop(&(*stack)->below);
	return hr;
}

void d3dcom_filter_clear(struct d3dcom_filter *top)
{
	if (top)
		top->entries = no_entries;
}

HRESULT d3dcom_filter_get(const struct d3dcom_filter *top,
			  D3D12_INFO_QUEUE_FILTER *out, SIZE_T *size)
{
	HRESULT hr = d3dcom_check_room(
		out, size, sizeof(*out) + value_bytes(entries_of(top)));

	if (SUCCEEDED(hr) && out)
		join(out, entries_of(top), &no_entries);
	return hr;
}

UINT d3dcom_filter_depth(const struct d3dcom_filter *top)
{
	UINT depth = 0;

	for (; top; top = top->below)
		depth++;
	return depth;
}

static bool contains(const void *list, UINT count, UINT value)
{
	const UINT *values = list;

	for (UINT i = 0; i < count; i++)
		if (values[i] == value)
			return true;
	return false;
}

static bool names(const D3D12_INFO_QUEUE_FILTER_DESC *desc,
		  const D3D12_MESSAGE *message)
{
	return contains(desc->pCategoryList, desc->NumCategories,
			message->Category) ||
	       contains(desc->pSeverityList, desc->NumSeverities,
			message->Severity) ||
	       contains(desc->pIDList, desc->NumIDs, message->ID);
}

bool d3dcom_filter_allows(const struct d3dcom_filter *top,
			  const D3D12_MESSAGE *message)
{
	const D3D12_INFO_QUEUE_FILTER *entries = entries_of(top);

	return !names(&entries->DenyList, message) &&
	       (!desc_values(&entries->AllowList) ||
		names(&entries->AllowList, message));
}
