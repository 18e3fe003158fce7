/* SPDX-License-Identifier: MIT */
#ifndef D3C_BASE_LINK_H
#define D3C_BASE_LINK_H

#include "base/util.h"

/* A node, or the head, of a circular list. A lone node points at itself. */
struct d3c_link {
	struct d3c_link *prev;
	struct d3c_link *next;
};

static inline void d3c_link_init(struct d3c_link *link)
{
	link->prev = link;
	link->next = link;
}

static inline bool d3c_link_alone(const struct d3c_link *link)
{
	return link->next == link;
}

static inline void d3c_link_after(struct d3c_link *at, struct d3c_link *link)
{
	link->prev = at;
	link->next = at->next;
	at->next->prev = link;
	at->next = link;
}

static inline void d3c_link_append(struct d3c_link *head, struct d3c_link *link)
{
	d3c_link_after(head->prev, link);
}

static inline void d3c_link_remove(struct d3c_link *link)
{
	link->prev->next = link->next;
	link->next->prev = link->prev;
	d3c_link_init(link);
}

/* Takes the first node off a list; NULL if it is empty. */
static inline struct d3c_link *d3c_link_pop(struct d3c_link *head)
{
	struct d3c_link *link = head->next;

	if (link == head)
		return NULL;
	head->next = link->next;
	link->next->prev = head;
	d3c_link_init(link);
	return link;
}

#define list_for_each(link, head) \
	for ((link) = (head)->next; (link) != (head); (link) = (link)->next)

#endif /* D3C_BASE_LINK_H */
