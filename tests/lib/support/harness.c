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

struct owned {
	void *object;
	void (*release)(void *object);
};

struct fixture fx;

static struct test tests[1024];
static size_t test_count;

static struct owned *owned;
static size_t owned_used, owned_room;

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
		struct test *test = &tests[test_count++];

		if (test_count == ARRAY_SIZE(tests))
			abort();
		test->body = body;
		test->row = rows ? (const char *)rows + i * stride : NULL;
		snprintf(test->name, sizeof(test->name), "%.*s/%s%s%s",
			 (int)strcspn(topic, "."), topic, name,
			 rows ? ": " : "",
			 rows ? *(const char *const *)test->row : "");
	}
}

void *own_object(void *object, void (*release)(void *))
{
	assert_non_null(object);
	if (owned_used == owned_room) {
		owned_room = 2 * owned_room + 64;
		owned = reallocarray(owned, owned_room, sizeof(*owned));
		assert_non_null(owned);
	}
	owned[owned_used++] = (struct owned){ object, release };
	return object;
}

static void close_fd(int *fd)
{
	close(*fd);
	free(fd);
}

int own_fd(int fd)
{
	int *copy;

	assert_return_code(fd, errno);
	copy = own(malloc(sizeof(*copy)), close_fd);
	*copy = fd;
	return fd;
}

void drop(void *object)
{
	for (size_t i = owned_used; i--;) {
		if (owned[i].object == object) {
			owned[i].object = NULL;
			owned[i].release(object);
			return;
		}
	}
	fail_msg("%p is not owned", object);
}

size_t owned_count(void)
{
	return owned_used;
}

void drop_since(size_t count)
{
	while (owned_used > count) {
		struct owned last = owned[--owned_used];

		if (last.object)
			last.release(last.object);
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

void submit(void)
{
	assert_ok(d3dcopy_list_close(fx.list));
	assert_ok(execute());
	assert_ok(d3dcopy_list_reset(fx.list, fx.allocator));
}

void wait_idle(void)
{
	assert_ok(d3dcopy_queue_wait_idle(fx.queue, PATIENCE));
}

void run(void)
{
	submit();
	wait_idle();
}

bool slow_machine(void)
{
	return getenv("D3DCOPY_TEST_SLOW_MACHINE");
}

bool in_process(void)
{
	return !strcmp(fx.adapter->engine, "in-process");
}

void skip_unless(bool condition, const char *missing)
{
	if (condition)
		return;
	print_message("Needs %s.\n", missing);
	skip();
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
	free(owned);
	return !!failed;
}
