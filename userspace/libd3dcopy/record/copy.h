/* SPDX-License-Identifier: MIT */
#ifndef D3C_RECORD_COPY_H
#define D3C_RECORD_COPY_H

#include "record/list.h"

/*
 * The copy commands. Each checks its arguments, and on failure has reported why
 * and, unless memory ran out, recorded nothing. @list->call names the caller.
 */

int d3c_copy_buffer(struct d3dcopy_list *list, struct d3dcopy_resource *dst,
		    uint64_t dst_offset, struct d3dcopy_resource *src,
		    uint64_t src_offset, uint64_t bytes);

/* Formats that do not match give this, which Windows lets through. */
#define D3C_EFORMAT EDOM

int d3c_copy_resource(struct d3dcopy_list *list, struct d3dcopy_resource *dst,
		      struct d3dcopy_resource *src);

int d3c_copy_texture(struct d3dcopy_list *list,
		     const struct d3dcopy_location *dst, uint32_t x, uint32_t y,
		     uint32_t z, const struct d3dcopy_location *src,
		     const struct d3dcopy_box *box);

/**
 * struct d3c_side_ids - The messages that one command has for one side
 * @write: It is the destination.
 * @null: There is no resource.
 * @heap: Its heap does not allow this direction.
 */
struct d3c_side_ids {
	bool write;
	enum d3dcopy_message_id null;
	enum d3dcopy_message_id heap;
};

static inline const char *d3c_side_name(const struct d3c_side_ids *ids)
{
	return ids->write ? "destination" : "source";
}

static inline bool d3c_side_is_usable(const struct d3dcopy_list *list,
				      const struct d3dcopy_resource *resource,
				      bool write)
{
	return resource && resource->device == list->device &&
	       (write ? resource->writable : resource->readable);
}

/* The rules that every copy has for each of its resources. */
int d3c_check_side(const struct d3dcopy_list *list,
		   const struct d3c_side_ids *ids,
		   const struct d3dcopy_resource *resource);

__cold int d3c_refuse_same(const struct d3c_call *call,
			   const struct d3dcopy_resource *resource,
			   uint32_t subresource);

/* The rule for a copy within one subresource, whose two parts may @overlap. */
int d3c_check_within(const struct d3dcopy_list *list,
		     const struct d3dcopy_resource *resource,
		     uint32_t subresource, bool overlap);

static inline bool d3c_ranges_overlap(uint64_t a, uint64_t a_size, uint64_t b,
				      uint64_t b_size)
{
	return a < b + b_size && b < a + a_size;
}

__cold void d3c_report_formats(const struct d3c_call *call,
			       enum d3dcopy_message_id id,
			       const struct d3dcopy_format_info *dst,
			       const struct d3dcopy_format_info *src);

/* Checks a location, and turns it into a side. */
int d3c_resolve_location(const struct d3dcopy_list *list, bool write,
			 const struct d3dcopy_location *location,
			 struct d3c_side *side);

#endif /* D3C_RECORD_COPY_H */
