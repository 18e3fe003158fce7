// SPDX-License-Identifier: MIT
/* Making a step's calls, with its patches and its failure, and judging them. */

#include <inttypes.h>
#include <sys/ioctl.h>
#include <sys/param.h>

#include "failing.h"
#include "pattern.h"
#include "step.h"

struct tally tally;
_Thread_local uint64_t step_state;

static _Thread_local const struct step *current;
static _Thread_local struct arguments *exposed;
static _Thread_local bool armed, failed;

bool step_run(const struct step *step, void (*body)(void),
	      struct arguments *arguments)
{
	current = step;
	exposed = arguments;
	exposed->size = 0;
	step_state = step->seed;
	failed = false;
	body();
	return failed;
}

uint32_t below(uint32_t limit)
{
	return random_below(&step_state, limit);
}

void expose(void *bytes, size_t size)
{
	size_t start = exposed->size;

	size = MIN(size, sizeof(exposed->bytes) - start);
	for (size_t i = 0; i < ARRAY_SIZE(current->patches); i++) {
		const struct patch *patch = &current->patches[i];
		size_t at = patch->offset - start;

		if (patch->offset >= start && at + patch->width <= size)
			memcpy((uint8_t *)bytes + at, &patch->value,
			       patch->width);
	}
	memcpy(exposed->bytes + start, bytes, size);
	exposed->size += size;
}

void inject_failure(void)
{
	armed = current->fail_nth;
	if (armed)
		failing_arm(current->fail_nth);
}

static bool explained(int error, bool failure_injected)
{
	switch (error) {
	case E2BIG:
	case EACCES:
	case EBUSY:
	case EFAULT:
	case EINVAL:
	case ENOENT:
	case ENOSPC:
	case ENXIO:
	case EOPNOTSUPP:
	case EPERM:
	case ETIME:
		return true;
	case ENOMEM:
		return failure_injected;
	case ECANCELED:
		return tally.faults;
	default:
		return false;
	}
}

int judge(int result)
{
	bool failure_injected = armed && failing_disarm();

	armed = false;
	failed |= failure_injected;
	if (result < 0 && !explained(-result, failure_injected)) {
		note("step %#" PRIx64 ", failing at %u: %s", current->seed,
		     current->fail_nth, strerror(-result));
		_exit(EXIT_FAILURE);
	}
	tally.failures_injected += failure_injected;
	atomic_fetch_add(result < 0 ? &tally.refused : &tally.accepted, 1);
	return result;
}

uint8_t *unreadable(void)
{
	static _Thread_local uint8_t *page;

	if (!page)
		page = faulting_page();
	return page;
}

int issue(int fd, unsigned long request, void *argument)
{
	size_t size = _IOC_SIZE(request);
	uint64_t room[32] = { 0 };
	void *passed = below(200) ? (void *)room : unreadable();
	int err;

	memcpy(room, argument, size);
	if (!below(40))
		request = _IOC(_IOC_DIR(request), _IOC_TYPE(request),
			       _IOC_NR(request),
			       below(ARRAY_SIZE(room) + 1) * sizeof(*room));
	err = injected(call(fd, request, passed));
	memcpy(argument, room, size);
	return err;
}
