// SPDX-License-Identifier: MIT
/* The list of tests, and the fixture around each. */
#include <fnmatch.h>

#include "harness.h"

#define DEADLINE_SECONDS 300

struct test {
	char name[128];
	void (*body)(void);
	const void *row;
};

struct fixture fx;

static struct test tests[1024];
static size_t test_count;

/* Opening a device is slow in an emulated guest, so tests share them. */
static struct {
	struct d3dcopy_device *device;
	struct d3dcopy_queue *queue;
} shared[STRICT + 1];

void register_test(const char *file, const char *name, void (*body)(void),
		   const void *rows, size_t count, size_t stride)
{
	const char *topic = basename(file);

	for (size_t i = 0; i < count; i++) {
		struct test *test = &tests[test_count];

		must(test_count++ < ARRAY_SIZE(tests));
		test->body = body;
		test->row = rows ? (const char *)rows + i * stride : NULL;
		snprintf(test->name, sizeof(test->name), "%.*s/%s%s%s",
			 (int)strcspn(topic, "."), topic, name,
			 rows ? ": " : "",
			 rows ? *(const char *const *)test->row : "");
	}
}

void use_list(enum d3dcopy_list_type type)
{
	fx.allocator = new_allocator(type);
	assert_ok(d3dcopy_list_create(fx.device, type, fx.allocator, &fx.list));
	own(fx.list, d3dcopy_list_release);
}

void use_queue(enum d3dcopy_list_type type)
{
	fx.queue = new_queue(type);
	use_list(type);
}

static void open_device(const char *adapter, uint32_t flags)
{
	assert_ok(d3dcopy_device_create(adapter, flags, &fx.device));
	d3dcopy_device_set_message_handler(fx.device, log_message, NULL);
	fx.adapter = d3dcopy_device_get_adapter(fx.device);
}

void use_new_device(const char *adapter, uint32_t flags)
{
	open_device(adapter, flags);
	own(fx.device, d3dcopy_device_release);
	use_queue(DIRECT);
}

void use_device(uint32_t flags)
{
	if (!shared[flags].device) {
		open_device(NULL, flags);
		shared[flags].device = fx.device;
		assert_ok(d3dcopy_queue_create(fx.device, DIRECT,
					       &shared[flags].queue));
	}
	fx.device = shared[flags].device;
	fx.queue = shared[flags].queue;
	fx.adapter = d3dcopy_device_get_adapter(fx.device);
	use_list(DIRECT);
}

static void close_shared_device(size_t flags)
{
	d3dcopy_queue_release(shared[flags].queue);
	d3dcopy_device_release(shared[flags].device);
	memset(&shared[flags], 0, sizeof(shared[flags]));
}

bool in_process(void)
{
	return !strcmp(fx.adapter->engine, "in-process");
}

bool readback_goes_stale(void)
{
	return strstr(fx.adapter->memory_types, "cached)");
}

void skip_unless(bool condition, const char *missing)
{
	if (condition)
		return;
	print_message("Needs %s.\n", missing);
	skip();
}

void need_ability(uint32_t adapter_flag)
{
	skip_unless(fx.adapter->flags & adapter_flag,
		    "an adapter that can share in this way");
}

static void close_file(FILE *file)
{
	fclose(file);
}

FILE *need_file(const char *path)
{
	FILE *file = fopen(path, "re");

	skip_unless(file, path);
	return own(file, close_file);
}

void check_status(long long got, int wanted, const char *call, const char *file,
		  int line)
{
	if (got == wanted)
		return;
	print_error("%s gave %lld, not %d; last error: %s\n", call, got, wanted,
		    d3dcopy_last_error());
	_fail(file, line);
}

const struct logged *check_close_fails(int error, enum d3dcopy_message_id id,
				       const char *file, int line)
{
	const struct logged *message;

	check_status(d3dcopy_list_close(fx.list), error, "Close", file, line);
	message = check_message(id, file, line);
	check_contains(d3dcopy_last_error(), message->found, file, line);
	use_list(DIRECT);
	return message;
}

void assert_removed(enum d3dcopy_removed_reason reason)
{
	static const enum d3dcopy_message_id announcement[] = {
		[D3DCOPY_REMOVED_REQUESTED] =
			MSG(DEVICE_REMOVAL_PROCESS_NOT_AT_FAULT),
		[D3DCOPY_REMOVED_INVALID_CALL] =
			MSG(DEVICE_REMOVAL_PROCESS_AT_FAULT),
		[D3DCOPY_REMOVED_HUNG] =
			MSG(DEVICE_REMOVAL_PROCESS_POSSIBLY_AT_FAULT),
		[D3DCOPY_REMOVED_FAULT] =
			MSG(DEVICE_REMOVAL_PROCESS_POSSIBLY_AT_FAULT),
		[D3DCOPY_REMOVED_UNPLUGGED] =
			MSG(DEVICE_REMOVAL_PROCESS_NOT_AT_FAULT),
	};

	assert_int_equal(d3dcopy_device_get_removed_reason(fx.device), reason);
	log_take(MSG(DEVICE_REMOVED));
	expect(announcement[reason]);
}

void check_contains(const char *text, const char *part, const char *file,
		    int line)
{
	if (strstr(text, part))
		return;
	print_error("\"%s\" is not in \"%s\"\n", part, text);
	_fail(file, line);
}

static void enter_test(void **state)
{
	const struct test *test = *state;

	alarm(DEADLINE_SECONDS);
	fx.row = test->row;
	use_device(STRICT);
	test->body();
	drop_since(0);
	expect_silence();
}

/* A failure or a skip jumps out of enter_test(), and leaves this to do. */
static int clean_up(void **state)
{
	(void)state;
	drop_since(0);
	for (size_t i = 0; i < ARRAY_SIZE(shared); i++) {
		if (shared[i].queue &&
		    d3dcopy_queue_wait_idle(shared[i].queue, PATIENCE))
			close_shared_device(i);
	}
	log_clear();
	return 0;
}

static bool selected(const char *name, char **patterns)
{
	for (; *patterns; patterns++) {
		if (!fnmatch(*patterns, name, FNM_LEADING_DIR))
			return true;
	}
	return false;
}

/* The arguments are topics, or shell patterns for "topic/test". */
int main(int argc, char **argv)
{
	static struct CMUnitTest chosen[ARRAY_SIZE(tests)];
	size_t count = 0;
	int failed;

	for (size_t i = 0; i < test_count; i++) {
		if (argc == 1 || selected(tests[i].name, argv + 1))
			chosen[count++] = (struct CMUnitTest){ tests[i].name,
							       enter_test, NULL,
							       clean_up,
							       &tests[i] };
	}
	if (!count) {
		fprintf(stderr, "%s: no test matches\n", argv[0]);
		return 2;
	}

	unsetenv("D3DCOPY_DEBUG");
	failed = _cmocka_run_group_tests("library", chosen, count, NULL, NULL);
	for (size_t i = 0; i < ARRAY_SIZE(shared); i++)
		close_shared_device(i);
	return !!failed;
}
