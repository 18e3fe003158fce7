// SPDX-License-Identifier: MIT
/*
 * Random ioctls, mostly valid or nearly so, so that they get past the first
 * checks. The kernel's own checkers do much of the judging.
 *
 * D3DCOPY_TEST_SECONDS  how long each test runs; 1
 * D3DCOPY_TEST_SEED     chooses the calls; 1
 */

#include <inttypes.h>
#include <pthread.h>
#include <stdatomic.h>

#include "selftest.h"

/* The caller chooses the duration, and every wait has its own deadline. */
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT 0

#define SLOTS 6
#define RACERS 3
#define STEPS_PER_FILE 200
#define SMALLEST (16 * KIB)
#define LARGEST (128 * KIB)

/* Shared by the threads that race on one file. Any entry may be stale. */
static struct {
	uint32_t buffers[SLOTS];
	uint32_t contexts[SLOTS];
	uint32_t syncobjs[SLOTS];
} pool;

static struct client c;
static uint8_t *unreadable;
static bool have_vgem;
static atomic_ulong accepted, refused;

static _Thread_local uint64_t state;
static _Thread_local struct gate gate;
static _Thread_local bool gate_shut;

static uint32_t below(uint32_t limit)
{
	return random_below(&state, limit);
}

static uint32_t *any(uint32_t *slots)
{
	return &slots[below(SLOTS)];
}

static uint64_t awkward_number(void)
{
	uint64_t power = 1ULL << below(64);

	switch (below(5)) {
	case 0:
		return below(9);
	case 1:
		return power + below(3) - 1;
	case 2:
		return -(uint64_t)below(5000);
	case 3:
		return below(LARGEST);
	default:
		return random_next(&state);
	}
}

/* One time in @odds, changes a field of 1, 2, 4 or 8 bytes. */
static void spoil(void *bytes, size_t size, uint32_t odds)
{
	size_t width = (size_t)1 << below(4);
	uint64_t value = awkward_number();

	if (size >= width && !below(odds))
		memcpy((uint8_t *)bytes + below(size / width) * width, &value,
		       width);
}

static int judge(int err)
{
	static const int allowed[] = { 0,      EINVAL,	  ENOENT, EFAULT,
				       E2BIG,  EACCES,	  EPERM,  EBUSY,
				       ENOSPC, EOPNOTSUPP };
	size_t i = 0;

	while (i < ARRAY_SIZE(allowed) && allowed[i] != -err)
		i++;
	if (i == ARRAY_SIZE(allowed))
		note("unexpected error: %s", strerror(-err));
	must(i < ARRAY_SIZE(allowed));
	atomic_fetch_add(err ? &refused : &accepted, 1);
	return err;
}

/* Sometimes as a program built against an older or newer header would. */
static int issue(unsigned long request, void *argument)
{
	size_t size = _IOC_SIZE(request);
	uint64_t room[32] = { 0 };
	int err;

	memcpy(room, argument, size);
	if (!below(20))
		request = _IOC(_IOC_DIR(request), _IOC_TYPE(request),
			       _IOC_NR(request),
			       below(sizeof(room) / 8 + 1) * 8);
	err = call(c.fd, request, below(100) ? (void *)room : unreadable);
	memcpy(argument, room, size);
	return judge(err);
}

static void replace_buffer(uint32_t handle)
{
	uint32_t old = __atomic_exchange_n(any(pool.buffers), handle,
					   __ATOMIC_RELAXED);

	judge(handle_close(c.fd, old));
}

static void step_query(void)
{
	static uint8_t room[8192];
	struct drm_d3dcopy_query args = { .type = below(5),
					  .size = below(200) };

	spoil(&args, sizeof(args), 2);
	/* Never a random address: the kernel would write to this program. */
	args.pointer = user_pointer(below(4) ? room : unreadable - below(200));
	issue(DRM_IOCTL_D3DCOPY_QUERY, &args);
}

static void step_create(void)
{
	struct drm_d3dcopy_bo_create args = {
		.size = SMALLEST + below(LARGEST - SMALLEST),
		.flags = below(4) ? 0 : DRM_D3DCOPY_BO_NO_CPU_ACCESS,
	};

	spoil(&args, sizeof(args), 4);
	if (args.size <= c.limits.max_bo_size && args.size > LARGEST)
		args.size = 1;
	args.handle = 0;
	if (!issue(DRM_IOCTL_D3DCOPY_BO_CREATE, &args) && args.handle)
		replace_buffer(args.handle);
}

static void step_map(void)
{
	struct drm_d3dcopy_bo_mmap_offset args = { *any(pool.buffers), 0, 0 };
	size_t size = 1 + below(below(4) ? SMALLEST : 2 * LARGEST);
	uint8_t *map;

	spoil(&args, sizeof(args), 6);
	if (issue(DRM_IOCTL_D3DCOPY_BO_MMAP_OFFSET, &args))
		return;

	map = mmap(NULL, size, PROT_READ | PROT_WRITE,
		   below(8) ? MAP_SHARED : MAP_PRIVATE, c.fd,
		   (off_t)(args.offset % (1ULL << 48)));
	if (judge(map == MAP_FAILED ? -errno : 0))
		return;
	map[below(size)] ^= 0x5a;
	map[size - 1] = 0xff;
	munmap(map, size);
}

static void step_context(void)
{
	struct drm_d3dcopy_ctx_create create = { 0 };
	struct drm_d3dcopy_ctx_destroy destroy = { 0 };

	spoil(&create.flags, sizeof(create.flags), 6);
	if (issue(DRM_IOCTL_D3DCOPY_CTX_CREATE, &create) || !create.ctx)
		return;

	destroy.ctx = __atomic_exchange_n(any(pool.contexts), create.ctx,
					  __ATOMIC_RELAXED);
	for (int i = 0; i < 2; i++) {
		struct drm_d3dcopy_ctx_destroy args = destroy;

		spoil(&args, sizeof(args), 8);
		issue(DRM_IOCTL_D3DCOPY_CTX_DESTROY, &args);
	}
}

static void step_state(void)
{
	struct drm_d3dcopy_ctx_state args = { .ctx = *any(pool.contexts) };

	spoil(&args.ctx, sizeof(args.ctx), 4);
	if (!issue(DRM_IOCTL_D3DCOPY_CTX_STATE, &args))
		must(args.status == DRM_D3DCOPY_CTX_OK);
}

static void step_share(void)
{
	bool foreign = !below(3) && have_vgem;
	int dmabuf = foreign ? vgem_create(SMALLEST, below(4)) :
			       prime_export(c.fd, *any(pool.buffers), below(4));
	uint32_t handle;

	if (judge(dmabuf < 0 ? dmabuf : 0))
		return;
	if (!judge(prime_import(c.fd, dmabuf, &handle)) && foreign)
		replace_buffer(handle);
	close(dmabuf);
}

static void step_syncobj(void)
{
	uint32_t syncobj = *any(pool.syncobjs);
	struct drm_syncobj_array args = { user_pointer(&syncobj), 1, 0 };

	if (below(2))
		syncobj_signal(&c, syncobj, below(8));
	else
		judge(call(c.fd, DRM_IOCTL_SYNCOBJ_RESET, &args));
}

/* Lets queues build up, so that the other steps meet unfinished jobs. */
static void step_gate(void)
{
	if (gate_shut)
		gate_open(&gate);
	else if (gate_available())
		gate = gate_create();
	else
		return;
	gate_shut = !gate_shut;
}

static void add_packet(struct job *job)
{
	struct drm_d3dcopy_copy shape = random_shape(&state, SMALLEST);
	struct buffer src = { .handle = *any(pool.buffers) };
	struct buffer dst = { .handle = *any(pool.buffers) };

	if (job->args.buffers.count + 2 > JOB_ENTRIES)
		return;
	if (below(2))
		job_strided(job, &dst, &src, &shape);
	else
		job_linear(job, &dst, shape.dst_offset, &src, shape.src_offset,
			   shape.row_bytes);
}

static void step_submit(void)
{
	bool held = gate_shut && !below(4);
	uint32_t hold = 0;
	struct job job = { 0 };

	job_init(&job, &c);
	job.args.ctx = *any(pool.contexts);
	for (uint32_t i = below(5); i; i--)
		add_packet(&job);
	if (!below(4))
		job.buffers[below(2)].flags = below(4);
	if (held) {
		job_hold(&job, &gate);
		hold = job.waits[0].handle;
	}
	if (!below(3))
		job_wait(&job, *any(pool.syncobjs), below(3));
	for (uint32_t i = below(3); i; i--)
		job_signal(&job, *any(pool.syncobjs), below(8));

	spoil(job.stream, job.args.stream_size, 3);
	spoil(job.buffers, job.args.buffers.count * sizeof(*job.buffers), 12);
	spoil(job.waits, job.args.waits.count * sizeof(*job.waits), 12);
	spoil(job.signals, job.args.signals.count * sizeof(*job.signals), 12);
	spoil(&job.args, sizeof(job.args), 8);
	issue(DRM_IOCTL_D3DCOPY_SUBMIT, &job.args);
	if (held)
		syncobj_destroy(&c, hold);
}

/* Mangled calls lose track of objects, so each file lasts only so long. */
static void *run_steps(void *seed)
{
	static void (*const steps[])(void) = {
		step_query, step_create,  step_map,  step_context, step_state,
		step_share, step_syncobj, step_gate, step_create,  step_submit,
	};

	state = *(uint64_t *)seed;
	for (int i = 0; i < STEPS_PER_FILE; i++)
		(below(2) ? step_submit : steps[below(ARRAY_SIZE(steps))])();
	if (gate_shut)
		step_gate();
	return NULL;
}

/* Returns how many jobs ran. */
static uint64_t run_file(uint64_t *seeds, int count)
{
	struct drm_d3dcopy_counters counters;
	uint64_t own_seeds[RACERS];
	pthread_t threads[RACERS];

	c = client_open();
	for (int i = 0; i < SLOTS; i++) {
		pool.buffers[i] = buffer_unmapped(&c, SMALLEST, 0).handle;
		pool.contexts[i] = client_sibling(&c).ctx;
		pool.syncobjs[i] = syncobj_create(&c);
	}

	for (int i = 0; i < count; i++) {
		own_seeds[i] = random_next(seeds);
		must(!pthread_create(&threads[i], NULL, run_steps,
				     &own_seeds[i]));
	}
	for (int i = 0; i < count; i++)
		must(!pthread_join(threads[i], NULL));

	must(eventually(all_jobs_ended(client_counters(&c))));
	counters = client_counters(&c);
	must(!counters.resets);
	close(c.fd);
	return counters.jobs_completed;
}

static void run(struct __test_metadata *_metadata, int threads)
{
	uint64_t seed = setting("D3DCOPY_TEST_SEED", 1), seeds = seed, jobs = 0;
	int64_t seconds = (int64_t)setting("D3DCOPY_TEST_SECONDS", 1);
	int64_t end = now_ns() + seconds * NS_PER_S;
	struct client bystander = client_open();
	struct buffer canary = buffer_filled(&bystander, LARGEST, 1);

	note("seed %" PRIu64, seed);
	have_vgem = vgem_present();
	unreadable = faulting_page();
	do {
		jobs += run_file(&seeds, threads);
		ASSERT_TRUE(buffer_holds(&canary, 1));
		ASSERT_TRUE(client_works(&bystander));
	} while (now_ns() < end);

	note("%lu calls accepted, %lu refused, %" PRIu64 " jobs run", accepted,
	     refused, jobs);
	ASSERT_GT(jobs, 0);
	ASSERT_TRUE(refused > 0);
}

TEST(one_thread)
{
	run(_metadata, 1);
}

TEST(threads_racing_on_one_file)
{
	run(_metadata, RACERS);
}

TEST_HARNESS_MAIN
