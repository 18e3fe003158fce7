/* SPDX-License-Identifier: MIT */
#ifndef MEASURE_RACE_H
#define MEASURE_RACE_H

#include "contender.h"
#include "figure.h"

#define MAX_CONTENDERS 16
#define MAX_SAMPLES 51

/**
 * struct outcome - What one copy, or one frame, cost a contender
 * @name: The contender's.
 * @time: Seconds on the wall.
 * @thread_cpu: CPU seconds of the calling thread.
 * @process_cpu: Of the whole process.
 * @machine_cpu: Of every process; NaN if the race was too short to tell.
 * @hardware_share: Of the bytes, the part that hardware moved; NaN without a
 *	device.
 */
struct outcome {
	const char *name;
	struct figure time;
	double thread_cpu;
	double process_cpu;
	double machine_cpu;
	double hardware_share;
};

/**
 * struct race - One workload on several contenders
 * @workload: The workload.
 * @seconds: About how long to sample each contender.
 * @least_samples: How many samples to take even if that is longer; not 0.
 * @pool_bytes: How much a pool is to copy before it comes round.
 * @bytes: Set to the bytes of one copy, or one frame.
 * @outcomes: Set for each contender that takes the workload.
 * @count: Set to their number.
 * @failed: Set to the name of the contender that failed.
 */
struct race {
	struct workload workload;
	double seconds;
	size_t least_samples;
	size_t pool_bytes;

	size_t bytes;
	struct outcome outcomes[MAX_CONTENDERS];
	size_t count;
	const char *failed;
};

/*
 * Times the contenders in turn, so that noise hits them alike, and then checks
 * their bytes. Fails with -EBADMSG for a wrong byte, -ENOMEM, or the library's
 * error.
 */
int race_run(struct race *race, const struct contender *contenders,
	     size_t count);

/* The outcome of the contender with that name, or NULL. */
const struct outcome *race_outcome(const struct race *race, const char *name);

#endif /* MEASURE_RACE_H */
