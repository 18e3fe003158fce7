// SPDX-License-Identifier: MIT
/* The kernel's injection of failing allocations and user copies. */

#include <fcntl.h>

#include "failing.h"
#include "text.h"

#define FAIL_NTH "/proc/thread-self/fail-nth"
#define MANY_TIMES "1000000"

static _Thread_local int fail_nth = -1, make_it_fail = -1;

bool failing_allow(struct failing_switches *switches)
{
	static const char *const wanted[ARRAY_SIZE(switches->each)][2] = {
		{ DEBUGFS "/failslab/ignore-gfp-wait", "N" },
		{ DEBUGFS "/failslab/verbose", "0" },
		{ DEBUGFS "/failslab/task-filter", "Y" },
		{ DEBUGFS "/failslab/probability", "100" },
		{ DEBUGFS "/fail_page_alloc/ignore-gfp-wait", "N" },
		{ DEBUGFS "/fail_page_alloc/ignore-gfp-highmem", "N" },
		{ DEBUGFS "/fail_page_alloc/min-order", "0" },
		{ DEBUGFS "/fail_page_alloc/verbose", "0" },
		{ DEBUGFS "/fail_usercopy/verbose", "0" },
	};
	bool allowed = !access(FAIL_NTH, W_OK);

	for (size_t i = 0; i < ARRAY_SIZE(wanted) && allowed; i++)
		allowed = override_set(&switches->each[i], wanted[i][0],
				       wanted[i][1]);
	return allowed;
}

void failing_undo(const struct failing_switches *switches)
{
	for (size_t i = ARRAY_SIZE(switches->each); i--;)
		override_undo(&switches->each[i]);
}

void failing_arm(unsigned int nth)
{
	char text[16];

	if (fail_nth < 0)
		fail_nth = open(FAIL_NTH, O_RDWR);
	must(write(fail_nth, text, sprintf(text, "%u", nth)) > 0);
}

/* The calls made here can be the ones that fail. */
bool failing_disarm(void)
{
	char left = 0;

	if (pread(fail_nth, &left, 1, 0) == 1 && left == '0')
		return true;
	must(write(fail_nth, "0", 1) == 1 || write(fail_nth, "0", 1) == 1);
	return false;
}

void failing_exhaust(size_t bytes)
{
	if (make_it_fail < 0)
		make_it_fail = open("/proc/thread-self/make-it-fail", O_WRONLY);
	must(!write_text(DEBUGFS "/failslab/times", MANY_TIMES));
	must(!write_text(DEBUGFS "/failslab/space", text_of("%zu", bytes)));
	must(write(make_it_fail, "1", 1) == 1);
}

bool failing_replenish(void)
{
	must(write(make_it_fail, "0", 1) == 1);
	return strcmp(read_text(DEBUGFS "/failslab/times"), MANY_TIMES "\n");
}
