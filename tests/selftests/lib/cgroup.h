/* SPDX-License-Identifier: MIT */
#ifndef SELFTESTS_CGROUP_H
#define SELFTESTS_CGROUP_H

#include "util.h"

/* How far memory.current strays: charges are taken in batches for each CPU. */
#define CHARGE_SLACK (3 * MIB / 2)

/* Moves this process into a new memory cgroup. Returns false if it cannot. */
bool cgroup_enter(void);
void cgroup_limit(size_t bytes);
int64_t cgroup_charge(void);
/* Whether the charge falls back to about @before. */
bool cgroup_settles(int64_t before);

#endif
