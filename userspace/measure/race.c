// SPDX-License-Identifier: MIT
/* Takes the samples. */
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/param.h>
#include <unistd.h>

#include "clock.h"
#include "race.h"

#define HUGE_PAGE (2 * MIB)
/* No cache holds a part worth having of a larger workload. */
#define LARGE (64 * MIB)
/* A thread's CPU time is booked when it goes to sleep. */
#define SETTLE_US 200
/* Long enough for every thread to sleep, and for idle CPUs to halt. */
#define PACE_US 1000
/* The machine's CPU time is counted in ticks; fewer than this say little. */
#define LEAST_TICKS 10

/**
 * struct runner - An entry and its samples
 * @entry: The entry.
 * @passes: Passes over all its frames that make one sample.
 * @wall: Each sample's seconds, for one pass.
 * @thread: The calling thread's CPU time in it.
 * @process: That of all threads.
 * @machine: The sum of the machine's CPU time, likewise.
 * @moved: Bytes that CPUs, and hardware, have moved for it.
 */
struct runner {
	struct entry entry;
	size_t passes;
	double wall[MAX_SAMPLES];
	double thread[MAX_SAMPLES];
	double process[MAX_SAMPLES];
	double machine;
	double moved[2];
};

/* @plain has the memory of the entries that have none; @own is what to free. */
struct field {
	struct runner runners[MAX_CONTENDERS];
	size_t count;
	struct entry plain;
	bool own;
	const struct entry *current;
};

/* Kernel workers copy for us without being charged to us, but show here. */
static double machine_cpu_seconds(void)
{
	FILE *file = fopen("/proc/stat", "re");
	char line[256], *at = line + sizeof("cpu");
	double ticks = NAN;

	if (!file)
		return NAN;
	if (fgets(line, sizeof(line), file)) {
		ticks = 0;
		/* user, nice, system, idle, iowait, irq, softirq */
		for (int column = 0; column < 7; column++) {
			double value = strtod(at, &at);

			if (column != 3 && column != 4)
				ticks += value;
		}
	}
	fclose(file);
	return ticks / (double)sysconf(_SC_CLK_TCK);
}

/* Adds the device's counters to the runner's, with a @sign. */
static int count_moved(struct runner *runner, double sign)
{
	struct d3dcopy_device *device = runner->entry.contender->device;
	int err = 0;

	for (int hardware = 0; device && !err && hardware < 2; hardware++) {
		uint64_t bytes = 0;

		err = d3dcopy_device_get_counter(
			device,
			hardware ? D3DCOPY_COUNTER_HARDWARE_BYTES :
				   D3DCOPY_COUNTER_CPU_BYTES,
			&bytes);
		runner->moved[hardware] += sign * (double)bytes;
	}
	return err;
}

/* The consumer: it adds up every word of the frame's rows. */
static __attribute__((noinline)) void read_frame(const struct plan *plan,
						 const uint8_t *frame)
{
	uint64_t __attribute__((vector_size(16))) words[4], sum = { 0 };
	const struct region *r = plan->regions;

	for (size_t left = plan->count; left; left--, r++) {
		for (size_t row = 0; row < r->rows; row++) {
			const uint8_t *at = frame + r->dst + row * r->dst_pitch;

			for (size_t i = r->row_bytes / sizeof(words); i; i--) {
				memcpy(words, at, sizeof(words));
				sum += words[0] + words[1] + words[2] +
				       words[3];
				at += sizeof(words);
			}
		}
	}
	__asm__ volatile("" : : "m"(sum));
}

static int run_passes(struct entry *entry, size_t passes)
{
	const struct method *method = entry->contender->method;
	bool read = entry->plan.workload->kind == WORKLOAD_POOL_READ;
	size_t frames = entry->plan.frames;
	int err = 0;

	while (!err && passes--) {
		for (size_t frame = 0; !err && frame < frames; frame++) {
			err = method->run(entry, frame);
			if (read)
				read_frame(&entry->plan,
					   entry_dst(entry, frame));
		}
	}
	return err;
}

/* Batches short runs, so that the clock costs nothing. Gives a batch's time. */
static int calibrate(struct runner *runner, double least, double *seconds)
{
	int err = run_passes(&runner->entry, 1);

	for (runner->passes = 1; !err; runner->passes *= 2) {
		double start = clock_now();

		err = run_passes(&runner->entry, runner->passes);
		*seconds = clock_now() - start;
		if (*seconds >= least)
			break;
	}
	return err;
}

static int take_sample(struct runner *runner, size_t index)
{
	const struct plan *plan = &runner->entry.plan;
	size_t passes = runner->passes, warm_up = 0;
	double machine, others, thread, wall;
	int err = count_moved(runner, -1);

	/* Take the caches back from the last contender, and write its lines out. */
	if (plan->workload->size <= LARGE)
		warm_up = 1 + passes / 4;

	machine = machine_cpu_seconds();
	others = clock_other_threads();
	if (!err)
		err = run_passes(&runner->entry, warm_up);
	thread = clock_seconds(CLOCK_THREAD_CPUTIME_ID);
	wall = clock_now();
	if (!err)
		err = run_passes(&runner->entry, passes);
	wall = clock_now() - wall;
	thread = clock_seconds(CLOCK_THREAD_CPUTIME_ID) - thread;
	usleep(SETTLE_US);
	others = MAX(clock_other_threads() - others, 0);
	machine = machine_cpu_seconds() - machine;

	runner->wall[index] = wall / (double)passes;
	runner->thread[index] = thread / (double)passes;
	runner->process[index] =
		runner->thread[index] + others / (double)(warm_up + passes);
	runner->machine += machine / (double)(warm_up + passes);
	return err ?: count_moved(runner, 1);
}

/* One frame, scaled to a pass. Each runner is in its own part of the pool. */
static int take_paced_sample(struct runner *runner, size_t index, size_t frame)
{
	struct entry *entry = &runner->entry;
	double others, thread, wall, frames = (double)entry->plan.frames;
	int err = count_moved(runner, -1);

	usleep(PACE_US);
	others = clock_other_threads();
	thread = clock_seconds(CLOCK_THREAD_CPUTIME_ID);
	wall = clock_now();
	if (!err)
		err = entry->contender->method->run(entry,
						    frame % entry->plan.frames);
	wall = clock_now() - wall;
	thread = clock_seconds(CLOCK_THREAD_CPUTIME_ID) - thread;
	usleep(SETTLE_US);
	others = MAX(clock_other_threads() - others, 0);

	runner->wall[index] = wall * frames;
	runner->thread[index] = thread * frames;
	runner->process[index] = (thread + others) * frames;
	runner->machine = NAN;
	return err ?: count_moved(runner, 1);
}

/* All get huge pages, so that the library does not win by those alone. */
static uint8_t *allocate_huge(size_t size)
{
	void *memory = aligned_alloc(HUGE_PAGE, roundup(size, HUGE_PAGE));

	if (memory)
		madvise(memory, roundup(size, HUGE_PAGE), MADV_HUGEPAGE);
	return memory;
}

static int give_plain_memory(struct field *field, struct entry *entry)
{
	struct entry *plain = &field->plain;
	const struct plan *plan = &plain->plan;

	if (!plain->dst) {
		field->own = true;
		plain->dst = allocate_huge(plan->frames * plan->dst.size);
		plain->src = allocate_huge(plan->frames * plan->src.size);
		if (!plain->dst || !plain->src)
			return -ENOMEM;
		plan_fill(plan, plain->dst, plain->src);
	}
	entry->dst = plain->dst;
	entry->src = plain->src;
	return 0;
}

static int enter(const struct race *race, struct field *field,
		 const struct contender *contender)
{
	struct entry *entry = &field->runners[field->count++].entry;
	const struct method *method = contender->method;
	int err;

	field->current = entry;
	entry->contender = contender;
	err = plan_init(&entry->plan, contender->instead ?: &race->workload,
			race->pool_bytes, method->padded);
	if (!err)
		err = method->prepare ? method->prepare(entry) :
					give_plain_memory(field, entry);
	if (err)
		return err;

	if (contender->lends && race->workload.kind == WORKLOAD_BUFFER &&
	    !field->plain.dst) {
		field->plain.dst = entry->dst;
		field->plain.src = entry->src;
	}
	return method->start ? method->start(entry) : 0;
}

/* Runs once more into cleared memory, since another may have written it. */
static int check(struct entry *entry)
{
	const struct method *method = entry->contender->method;
	int err;

	if (method->copies_nothing)
		return 0;
	memset(entry->dst, 0, entry->plan.frames * entry->plan.dst.size);
	err = run_passes(entry, 1);
	if (!err && method->collect)
		err = method->collect(entry);
	if (!err && !plan_verify(&entry->plan, entry->dst, entry->src))
		err = -EBADMSG;
	return err;
}

static struct outcome sum_up(struct runner *runner, size_t samples,
			     double frames)
{
	struct outcome outcome = {
		.name = runner->entry.contender->name,
		.time = figure_of(runner->wall, samples),
		.thread_cpu =
			figure_of(runner->thread, samples).median / frames,
		.process_cpu =
			figure_of(runner->process, samples).median / frames,
		.machine_cpu = runner->machine / (double)samples / frames,
		.hardware_share = runner->moved[1] /
				  (runner->moved[0] + runner->moved[1]),
	};
	double seconds =
		outcome.time.median * (double)(runner->passes * samples);

	if (seconds * (double)sysconf(_SC_CLK_TCK) < LEAST_TICKS)
		outcome.machine_cpu = NAN;
	outcome.time.median /= frames;
	return outcome;
}

static int run_field(struct race *race, struct field *field)
{
	bool paced = race->workload.kind == WORKLOAD_POOL_PACED;
	double longest = 0, seconds = 0;
	size_t samples;
	int err = 0;

	for (size_t i = 0; !err && i < field->count; i++) {
		field->current = &field->runners[i].entry;
		err = calibrate(&field->runners[i], race->seconds / MAX_SAMPLES,
				&seconds);
		longest = MAX(longest, seconds);
	}
	samples = (size_t)MIN(race->seconds / (longest ?: 1), MAX_SAMPLES);
	samples = MAX(paced && race->seconds ? MAX_SAMPLES : samples,
		      race->least_samples);

	for (size_t i = 0; !err && i < samples * field->count; i++) {
		struct runner *runner = &field->runners[i % field->count];
		size_t round = i / field->count;

		field->current = &runner->entry;
		err = paced ? take_paced_sample(
				      runner, round,
				      round + i % field->count *
						      field->plain.plan.frames /
						      field->count) :
			      take_sample(runner, round);
	}

	for (size_t i = 0; !err && i < field->count; i++) {
		struct runner *runner = &field->runners[i];

		field->current = &runner->entry;
		err = check(&runner->entry);
		race->outcomes[race->count++] = sum_up(
			runner, samples, (double)field->plain.plan.frames);
	}
	return err;
}

int race_run(struct race *race, const struct contender *contenders,
	     size_t count)
{
	struct field field = { 0 };
	int err = plan_init(&field.plain.plan, &race->workload,
			    race->pool_bytes, false);

	race->bytes = field.plain.plan.bytes;
	race->count = 0;
	for (size_t i = 0; !err && i < MIN(count, MAX_CONTENDERS); i++)
		if (contenders[i].kinds & race->workload.kind)
			err = enter(race, &field, &contenders[i]);
	if (!err)
		err = run_field(race, &field);
	race->failed = err && field.current ? field.current->contender->name :
					      NULL;

	/* Backwards, because the first may have lent its memory. */
	while (field.count) {
		struct entry *entry = &field.runners[--field.count].entry;

		if (entry->contender->method->release)
			entry->contender->method->release(entry);
		plan_fini(&entry->plan);
	}
	if (field.own) {
		free(field.plain.dst);
		free(field.plain.src);
	}
	plan_fini(&field.plain.plan);
	return err;
}

const struct outcome *race_outcome(const struct race *race, const char *name)
{
	for (size_t i = 0; i < race->count; i++)
		if (!strcmp(race->outcomes[i].name, name))
			return &race->outcomes[i];
	return NULL;
}
