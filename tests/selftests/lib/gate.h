/* SPDX-License-Identifier: MIT */
#ifndef SELFTESTS_GATE_H
#define SELFTESTS_GATE_H

#include "job.h"

/* A fence that the test signals, so that queued work needs no timing. */
struct gate {
	int fence;
	int timeline;
	uint32_t vgem_fence;
};

bool gate_available(void);
struct gate gate_create(void);
void gate_open(struct gate *gate);
/* Makes @job, and so all later jobs of its context, wait for @gate. */
void job_hold(struct job *job, const struct gate *gate);
/* Returns the fence of a copy that waits for @gate. */
int copy_start_held(const struct client *client, const struct buffer *dst,
		    const struct buffer *src, const struct gate *gate);

#endif
