/* SPDX-License-Identifier: MIT */
#ifndef FUZZ_STEP_H
#define FUZZ_STEP_H

#include <stdatomic.h>

#include "util.h"

#define MAX_ARGUMENT_BYTES 512

/* Replaces a field of a step's arguments, which are counted end to end. */
struct patch {
	uint64_t value;
	uint16_t offset;
	uint8_t width;
};

/* One use of the driver, which is valid unless it is patched or races. */
struct step {
	/* Chooses the kind of step, and all its arguments. */
	uint64_t seed;
	struct patch patches[2];
	/* Which allocation or user copy of each call fails, if not 0. */
	unsigned int fail_nth;
};

struct arguments {
	uint8_t bytes[MAX_ARGUMENT_BYTES];
	size_t size;
};

struct tally {
	atomic_ulong accepted, refused, failures_injected;
	/* Hangs and errors asked of the engine. */
	atomic_ulong faults;
};

extern struct tally tally;

/*
 * Runs @body as @step, and gives the arguments that it passed to expose().
 * Returns whether the step's failure came to pass.
 */
bool step_run(const struct step *step, void (*body)(void),
	      struct arguments *arguments);

/* The rest is for bodies. They take all their choices from this state. */
extern _Thread_local uint64_t step_state;
uint32_t below(uint32_t limit);

/* Offers a structure to the step's patches. */
void expose(void *bytes, size_t size);

/* Counts a call, and ends the test if nothing explains its @result. */
int judge(int result);
/* judge(), for a call that is made with the step's failure injected. */
#define injected(result) (inject_failure(), judge(result))
void inject_failure(void);

/* A driver ioctl, sometimes as an older, newer or broken program makes it. */
int issue(int fd, unsigned long request, void *argument);
/* The start of a page that faults, after a page that does not. */
uint8_t *unreadable(void);

#endif
