// SPDX-License-Identifier: MIT
#include <string.h>
#include <sys/utsname.h>

#include "commands/command.h"
#include "commands/describe.h"
#include "commands/selftest/checks.h"
#include "common/failure.h"

enum result {
	PASSED,
	FAILED,
	SKIPPED,
	RESULTS
};

static const char *const result_names[RESULTS] = { "passed", "failed",
						   "skipped" };
static unsigned int totals[RESULTS];

/* The name is out before the check starts, in case it never ends. */
static struct json_object *announce(struct json_object *list, const char *name)
{
	struct json_object *object = append_object(list);

	say("  %-23s", name);
	put_string(object, "name", name);
	return object;
}

static void conclude(struct json_object *object, enum result result,
		     const char *reason)
{
	totals[result]++;
	say("%s%s", result == FAILED ? "FAILED" : result_names[result],
	    reason ? ": " : "");
	say_escaped(reason ?: "");
	say("\n");
	put_string(object, "result", result_names[result]);
	put_string(object, "reason", reason);
}

static void run_check(struct json_object *list,
		      const struct d3dcopy_adapter_info *adapter,
		      const struct adapter_check *check)
{
	struct json_object *object = announce(list, check->name);
	static struct trial trial;
	int ret;

	if (check->needs & ~adapter->flags) {
		conclude(object, SKIPPED, "the adapter cannot do this here");
		return;
	}

	ret = trial_open(&trial, adapter->name) ?: check->run(&trial);
	if (!ret)
		conclude(object, PASSED, NULL);
	else
		conclude(object, ret == CHECK_SKIPPED ? SKIPPED : FAILED,
			 failure.text);
	trial_close(&trial);
}

static void run_adapter(struct json_object *adapters,
			const struct d3dcopy_adapter_info *adapter)
{
	struct json_object *object = append_object(adapters), *list;

	say("\n");
	describe_adapter(object, adapter);
	say("\n");
	describe_device(object, adapter);
	list = put_array(object, "checks");

	if (adapter->error) {
		conclude(announce(list, "opening"), SKIPPED,
			 strerror(-adapter->error));
		return;
	}
	for (const struct adapter_check *at = adapter_checks; at->name; at++)
		run_check(list, adapter, at);
}

static int run_chosen(struct json_object *list, const char *name)
{
	struct session session;
	int ret = session_open(&session, name);

	if (!ret)
		run_adapter(list, d3dcopy_device_get_adapter(session.device));
	session_close(&session);
	return ret;
}

static int run_all(struct json_object *list)
{
	struct d3dcopy_adapters *adapters;

	if (check(d3dcopy_adapters_create_all(&adapters)))
		return -1;
	for (uint32_t i = 0; d3dcopy_adapters_get(adapters, i); i++)
		run_adapter(list, d3dcopy_adapters_get(adapters, i));
	d3dcopy_adapters_release(adapters);
	return 0;
}

static int run(const struct arguments *arguments)
{
	const char *name = arguments->options[OPTION_ADAPTER];
	struct json_object *root = report_root(), *list;
	struct utsname system = { 0 };

	uname(&system);
	say("d3dcopy %s on Linux %s, %s\n", d3dcopy_version(), system.release,
	    system.machine);
	put_string(root, "version", d3dcopy_version());
	put_string(root, "kernel", system.release);
	put_string(root, "machine", system.machine);

	list = put_array(root, "adapters");
	if (name || environment_adapter() ? run_chosen(list, name) :
					    run_all(list))
		return -1;

	say("\n%u passed, %u failed, %u skipped\n", totals[PASSED],
	    totals[FAILED], totals[SKIPPED]);
	for (int i = 0; i < RESULTS; i++)
		put_number(root, result_names[i], totals[i]);
	if (!totals[FAILED])
		return 0;
	return fail(FAIL_MISMATCH, "%u of the checks failed", totals[FAILED]);
}

const struct command selftest_command = {
	.name = "selftest",
	.synopsis = "",
	.summary = "Check every adapter, and print a report for a bug",
	.details =
		"Random strided copies are compared with a model on the CPU; ordering, fences and\n"
		"each way of sharing that the adapter has are tried. The copies are the same in\n"
		"every run. The exit status is 0 if nothing failed.\n",
	.options = TAKES(ADAPTER),
	.run = run,
};
