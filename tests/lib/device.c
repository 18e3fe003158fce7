// SPDX-License-Identifier: MIT
/* Adapters, devices and the environment. */
#include "harness.h"

struct variable {
	const char *name;
	char *value;
};

static void restore(struct variable *saved)
{
	if (saved->value)
		setenv(saved->name, saved->value, 1);
	else
		unsetenv(saved->name);
	free(saved->value);
}

/* Until the test ends. */
static void set_variable(const char *name, const char *value)
{
	struct variable *saved = new_memory(sizeof(*saved));
	const char *old = getenv(name);

	*saved = (struct variable){ name, old ? strdup(old) : NULL };
	own(saved, restore);
	assert_ok(setenv(name, value, 1));
}

static struct d3dcopy_adapters *list_adapters(void)
{
	struct d3dcopy_adapters *adapters;

	assert_ok(d3dcopy_adapters_create(&adapters));
	return own(adapters, d3dcopy_adapters_release);
}

TEST(the_chosen_adapter_is_under_test)
{
	const char *wanted = getenv("D3DCOPY_ADAPTER");

	if (!wanted || !*wanted)
		wanted = d3dcopy_adapters_get(list_adapters(), 0)->engine;
	print_message("Adapter: %s\n", fx.adapter->engine);
	assert_string_equal(
		*wanted == '/' ? fx.adapter->node : fx.adapter->engine, wanted);
	assert_string_equal(d3dcopy_version(), PROJECT_VERSION);
}

static int rank(const struct d3dcopy_adapter_info *adapter)
{
	if (adapter->error)
		return 3;
	if (!strcmp(adapter->engine, "in-process"))
		return 2;
	return !strcmp(adapter->engine, "kernel-cpu");
}

TEST(adapters_come_best_first)
{
	struct d3dcopy_adapters *adapters = list_adapters();
	const struct d3dcopy_adapter_info *adapter;
	int last = 0, in_process_count = 0;

	for (uint32_t i = 0; (adapter = d3dcopy_adapters_get(adapters, i));
	     i++) {
		assert_true(rank(adapter) >= last);
		last = rank(adapter);
		in_process_count += last == 2;
		assert_int_equal(!!(adapter->flags & D3DCOPY_ADAPTER_HARDWARE),
				 last == 0);
		assert_int_equal(!*adapter->node, last == 2);
		if (last >= 2)
			continue;
		use_new_device(adapter->node, PLAIN);
		assert_string_equal(fx.adapter->engine, adapter->engine);
	}
	assert_int_equal(in_process_count, 1);
	assert_null(d3dcopy_adapters_get(adapters, UINT32_MAX));
}

static void assert_not_opened(const char *adapter, uint32_t flags, int error,
			      const char *named)
{
	struct d3dcopy_device *device = fx.device;

	assert_status(d3dcopy_device_create(adapter, flags, &device), error);
	assert_null(device);
	assert_contains(d3dcopy_last_error(), named);
}

TEST(absent_adapter_is_never_a_fallback)
{
	assert_not_opened("abacus", 0, -ENOENT, "NO_ADAPTER");
	assert_not_opened("/dev/dri/abacus", 0, -ENOENT, "/dev/dri/abacus");
	assert_not_opened("/dev/null", 0, -ENOENT, "/dev/null");
	assert_not_opened(NULL, 0x100, -EINVAL, "0x100");
	set_variable("D3DCOPY_ADAPTER", "abacus");
	assert_not_opened(NULL, 0, -ENOENT, "abacus");
	assert_not_opened("", 0, -ENOENT, "abacus");
	use_new_device("in-process", PLAIN);
	assert_true(in_process());
}

TEST(adapter_names_as_people_type_them)
{
	static const char *const names[] = { "In-Process", "IN_PROCESS",
					     "in process", " in-process\r\n" };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		set_variable("D3DCOPY_ADAPTER", names[i]);
		use_new_device(NULL, PLAIN);
		assert_true(in_process());
	}
	assert_not_opened("renderD0 ", 0, -ENOENT, "\"/dev/dri/renderD0\"");
	assert_not_opened("/dev/No_Such ", 0, -ENOENT, "\"/dev/No_Such \"");
	assert_not_opened(" ", 0, -ENOENT, "no adapter named");
}

TEST(pitch_variable)
{
	set_variable("D3DCOPY_UNRESTRICTED_PITCH", "True\r");
	use_new_device(NULL, PLAIN);
	assert_true(d3dcopy_device_get_flags(fx.device) &
		    D3DCOPY_DEVICE_UNRESTRICTED_PITCH);
	set_variable("D3DCOPY_UNRESTRICTED_PITCH", "strict");
	assert_not_opened(NULL, 0, -EINVAL,
			  "D3DCOPY_UNRESTRICTED_PITCH=\"strict\"");
}

static const struct setting {
	const char *value;
	uint32_t given;
	uint32_t in_force;
} settings[] = {
	{ "0", PLAIN, PLAIN },
	{ "1", PLAIN, DEBUG },
	{ "strict", PLAIN, DEBUG | STRICT },
	{ "STRICT", PLAIN, DEBUG | STRICT },
	{ "Off", PLAIN, PLAIN },
	{ " strict\r\n", PLAIN, DEBUG | STRICT },
	{ "\r", PLAIN, PLAIN },
	{ "", STRICT, DEBUG | STRICT },
};

TEST_EACH(debug_variable, settings)
{
	const struct setting *row = fx.row;
	struct d3dcopy_resource *a, *b;

	set_variable("D3DCOPY_DEBUG", row->value);
	use_new_device(NULL, row->given);
	assert_int_equal(d3dcopy_device_get_flags(fx.device), row->in_force);
	a = new_resource(BUFFER(4));
	b = new_resource(BUFFER(4));
	copy_all(a, b);
	copy_all(new_resource(BUFFER(4)), a);
	assert_refused(d3dcopy_list_close(fx.list),
		       row->in_force & STRICT ? -EINVAL : 0,
		       row->in_force ? MSG(INVALID_SUBRESOURCE_STATE) :
				       NO_MESSAGE);
}

TEST(counters_say_who_moved_the_bytes)
{
	bool hardware = fx.adapter->flags & D3DCOPY_ADAPTER_HARDWARE;
	uint64_t value;

	use_new_device(NULL, STRICT);
	copy_all(new_resource(BUFFER(MIB)), new_buffer(HEAP(UPLOAD), MIB));
	run();
	assert_int_equal(bytes_copied(), MIB);
	assert_int_equal(counter(D3DCOPY_COUNTER_HARDWARE_BYTES) > 0, hardware);
	assert_int_equal(counter(D3DCOPY_COUNTER_DESCRIPTORS) > 0, hardware);
	assert_invalid(d3dcopy_device_get_counter(fx.device, 99, &value),
		       MSG(INVALID_ARGUMENT));
}
