// SPDX-License-Identifier: MIT
/* What each thread reaches in the module, as KCOV tells it. */

#include <fcntl.h>
#include <linux/kcov.h>
#include <stdatomic.h>
#include <sys/ioctl.h>
#include <sys/param.h>

#include "kcov.h"
#include "machine.h"

#define TRACE_WORDS (64 * KIB)
#define EDGE_BITS 20

static atomic_bool edges[1 << EDGE_BITS];
static atomic_uint edge_count;

static _Thread_local int kcov;
/* A count, then that many addresses or comparisons. */
static _Thread_local uint64_t *trace;

static void enable(unsigned long mode)
{
	must(!ioctl(kcov, KCOV_ENABLE, mode));
	trace[0] = 0;
}

bool kcov_start(void)
{
	kcov = open(DEBUGFS "/kcov", O_RDWR);
	/* A 64-bit kernel refuses a 32-bit program. */
	if (kcov < 0 || ioctl(kcov, KCOV_INIT_TRACE, TRACE_WORDS) ||
	    sizeof(long) != sizeof(*trace))
		return false;

	trace = map_shared(kcov, TRACE_WORDS * sizeof(*trace), 0);
	enable(KCOV_TRACE_PC);
	return true;
}

bool kcov_found_edge(void)
{
	uint32_t from = 0;
	bool found = false;

	if (!trace)
		return false;

	for (uint64_t i = 1; i <= trace[0]; i++) {
		uint32_t to = (uint32_t)trace[i] * 0x9e3779b1U;
		atomic_bool *edge = &edges[(to ^ from) >> (32 - EDGE_BITS)];

		if (!atomic_load_explicit(edge, memory_order_relaxed) &&
		    !atomic_exchange(edge, true)) {
			edge_count++;
			found = true;
		}
		from = to >> 1;
	}
	trace[0] = 0;
	return found;
}

unsigned int kcov_edge_count(void)
{
	return edge_count;
}

void kcov_begin_comparisons(void)
{
	must(!ioctl(kcov, KCOV_DISABLE, 0));
	enable(KCOV_TRACE_CMP);
}

size_t kcov_end_comparisons(struct comparison *found, size_t room)
{
	size_t count = MIN(trace[0], room);

	must(!ioctl(kcov, KCOV_DISABLE, 0));
	memcpy(found, trace + 1, count * sizeof(*found));
	enable(KCOV_TRACE_PC);
	return count;
}
