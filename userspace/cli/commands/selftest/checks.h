/* SPDX-License-Identifier: MIT */
#ifndef CLI_CHECKS_H
#define CLI_CHECKS_H

#include "commands/selftest/trial.h"

/* The adapter refused something that it is allowed to; the failure says what. */
#define CHECK_SKIPPED 1

struct adapter_check {
	const char *name;
	/* The adapter's flags that it needs. */
	uint32_t needs;
	/* Gives 0, or else -1 or CHECK_SKIPPED after recording a failure. */
	int (*run)(struct trial *trial);
};

/* It ends with one that has no name. */
extern const struct adapter_check adapter_checks[];

#endif
