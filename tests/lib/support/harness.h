/* SPDX-License-Identifier: MIT */
#ifndef HARNESS_H
#define HARNESS_H

/*
 * Every test starts with a recording direct list on a strict device, and fails
 * if it leaves an error or a warning that it did not expect. Whatever the
 * helpers make is released when the test ends.
 */

#include <errno.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <cmocka.h>
#include <d3dcopy.h>

#include "commands.h"
#include "log.h"
#include "objects.h"
#include "owned.h"
#include "patterns.h"
#include "settings.h"
#include "textures.h"

#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

#define KIB 1024ULL
#define MIB (1024 * KIB)
#define GIB (1024 * MIB)

/* For what must happen, and for what must not: neither depends on speed. */
#define PATIENCE 60000000000ULL
#define MOMENT 5000000ULL

#define PLAIN 0
#define DEBUG D3DCOPY_DEVICE_DEBUG
#define STRICT D3DCOPY_DEVICE_STRICT

struct fixture {
	const struct d3dcopy_adapter_info *adapter;
	struct d3dcopy_device *device;
	struct d3dcopy_queue *queue;
	struct d3dcopy_allocator *allocator;
	struct d3dcopy_list *list;
	/* The current row of a TEST_EACH(). */
	const void *row;
};

extern struct fixture fx;

void register_test(const char *file, const char *name, void (*body)(void),
		   const void *rows, size_t count, size_t stride);

#define DEFINE_TEST(name, rows, count, stride)                           \
	static void test_##name(void);                                   \
	static __attribute__((constructor)) void register_##name(void)   \
	{                                                                \
		register_test(__FILE__, #name, test_##name, rows, count, \
			      stride);                                   \
	}                                                                \
	static void test_##name(void)

#define TEST(name) DEFINE_TEST(name, NULL, 1, 0)

/* One test for each row of a table, whose rows start with their names. */
#define TEST_EACH(name, table) \
	DEFINE_TEST(name, table, ARRAY_SIZE(table), sizeof(*(table)))

/* Move the fixture to a long-lived device with these flags. */
void use_device(uint32_t flags);
/* Move it to a device of the test's own, on @adapter or the one under test. */
void use_new_device(const char *adapter, uint32_t flags);
/* Give it a new queue and list of this type. */
void use_queue(enum d3dcopy_list_type type);
/* Give it a new allocator and list of this type. */
void use_list(enum d3dcopy_list_type type);

bool in_process(void);
/* Whether the library must invalidate cached memory after a copy to it. */
bool readback_goes_stale(void);
void skip_unless(bool condition, const char *missing);
/* Skip the test unless the adapter has this one of the sharing flags. */
void need_ability(uint32_t adapter_flag);
/* Open a file for reading, or skip the test. */
FILE *need_file(const char *path);

void check_status(long long got, int wanted, const char *call, const char *file,
		  int line);
#define assert_status(call, wanted) \
	check_status(call, wanted, #call, __FILE__, __LINE__)
#define assert_ok(call) check_status(call, 0, #call, __FILE__, __LINE__)

/* The call fails with this errno, and sends this message alone. */
#define assert_refused(call, error, id) \
	(check_status(call, error, #call, __FILE__, __LINE__), expect(id))
#define assert_invalid(call, id) assert_refused(call, -EINVAL, id)

/* The same for a recorded call. The fixture then gets a new direct list. */
#define assert_close_fails(error, id) \
	check_close_fails(error, id, __FILE__, __LINE__)
const struct logged *check_close_fails(int error, enum d3dcopy_message_id id,
				       const char *file, int line);

/* Check why the device was lost, and take the messages that said so. */
void assert_removed(enum d3dcopy_removed_reason reason);

void check_contains(const char *text, const char *part, const char *file,
		    int line);
#define assert_contains(text, part) \
	check_contains(text, part, __FILE__, __LINE__)

#endif /* HARNESS_H */
