// SPDX-License-Identifier: MIT
/*
 * Each operation is repeated with its first, second, ... allocation or user
 * copy failing, until it gets through untouched. Some are also repeated with
 * memory that runs out ever later.
 */

#include "selftest.h"

#define SIZE (20 * KIB)
#define BYTES_PER_POINT 128

static struct client c;
static unsigned int point, refusals;
static bool reached, exhausting;

static void arm(void)
{
	if (exhausting)
		failing_exhaust(point * BYTES_PER_POINT);
	else
		failing_arm(point);
}

/* Ends the injection and returns @result. */
static int disarm(int result)
{
	reached = exhausting ? failing_replenish() : failing_disarm();
	if (result < 0 && result != -ENOMEM && result != -EFAULT)
		note("at point %u: %s", point, strerror(-result));
	must(result >= 0 || result == -ENOMEM || result == -EFAULT);
	must(result >= 0 || reached);
	refusals += result == -ENOMEM;
	return result;
}

#define FAILING(operation) (arm(), disarm(operation))

/* Each attempt has a new file, whose tables have yet to be allocated. */
static void at_each_point(struct __test_metadata *_metadata,
			  void (*attempt)(void))
{
	int64_t before = cgroup_charge();

	do {
		point++;
		c = client_open();
		attempt();
		close(c.fd);
	} while (reached);

	note("%u points, %u refused for lack of memory", point - 1, refusals);
	ASSERT_GT(refusals, 0);
	ASSERT_TRUE(cgroup_settles(before));
}

FIXTURE(failing)
{
	struct failing_switches switches;
};

FIXTURE_SETUP(failing)
{
	c = client_open();
	REQUIRE(failing_allow(&self->switches), "no fault injection");
	REQUIRE_GATE();
	REQUIRE_CGROUP();
}

FIXTURE_TEARDOWN_PARENT(failing)
{
	failing_undo(&self->switches);
}

static void attempt_open(void)
{
	const char *path = text_of("/proc/self/fd/%d", c.fd);
	struct client second = c;

	/* Has procfs look the name up while it still can. */
	must(!access(path, F_OK));
	second.fd = FAILING(try_open(path));
	if (second.fd < 0)
		return;
	second = client_sibling(&second);
	must(client_works(&second));
	close(second.fd);
}

TEST_F(failing, open)
{
	at_each_point(_metadata, attempt_open);
}

static void attempt_context(void)
{
	if (!FAILING(context_try_create(c.fd, &c.ctx)))
		must(client_works(&c));
}

TEST_F(failing, context_create)
{
	at_each_point(_metadata, attempt_context);
}

/* The first id needs a table. A refusal must not count against the limit. */
static void attempt_first_context(void)
{
	struct client bare = c;
	uint32_t count;

	bare.fd = try_open(text_of("/proc/self/fd/%d", c.fd));
	count = !FAILING(context_try_create(bare.fd, &bare.ctx));
	while (!context_try_create(bare.fd, &bare.ctx))
		count++;
	must(count == c.limits.max_contexts);
	close(bare.fd);
}

TEST_F(failing, first_context_as_memory_runs_out)
{
	exhausting = true;
	at_each_point(_metadata, attempt_first_context);
}

/* Whether the engine can write the end of @buffer and read it back. */
static bool usable(const struct buffer *buffer)
{
	struct buffer probe = buffer_filled(&c, 2 * SIZE, point);
	struct job job;
	bool right;

	job_init(&job, &c);
	job_linear(&job, buffer, buffer->size - SIZE, &probe, 0, SIZE);
	job_linear(&job, &probe, SIZE, buffer, buffer->size - SIZE, SIZE);
	right = !job_run(&job) &&
		pattern_matches(probe.map + SIZE, SIZE, point);
	buffer_free(&c, &probe);
	return right;
}

static void attempt_create_of(size_t size)
{
	struct buffer buffer;
	int err = FAILING(buffer_try_create(&c, size, 0, &buffer));

	if (!err)
		must(usable(&buffer));
	if (err == -ENOMEM)
		must(handle_close(c.fd, 1) == -EINVAL);
}

static void attempt_create(void)
{
	attempt_create_of(SIZE);
}

TEST_F(failing, buffer_create)
{
	at_each_point(_metadata, attempt_create);
}

/* Both its pages and their list have a second choice of allocator. */
static void attempt_large_create(void)
{
	attempt_create_of(2 * MIB + 68 * KIB);
}

TEST_F(failing, large_buffer_create)
{
	at_each_point(_metadata, attempt_large_create);
}

static int map_and_touch(struct buffer *buffer)
{
	/* Where no page table is yet. */
	void *hint = (void *)(1024 * MIB + point * 4 * MIB);
	uint64_t offset;
	int err = buffer_offset(&c, buffer, &offset);

	if (err)
		return err;
	buffer->map = mmap(hint, SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, c.fd,
			   (off_t)offset);
	if (buffer->map == MAP_FAILED)
		return -errno;
	pattern_fill(buffer->map, SIZE, point);
	return 0;
}

static void attempt_map(void)
{
	struct buffer buffer = buffer_unmapped(&c, SIZE, 0);

	if (FAILING(map_and_touch(&buffer)))
		return;
	must(buffer_holds(&buffer, point));
	buffer_free(&c, &buffer);
}

TEST_F(failing, mmap)
{
	at_each_point(_metadata, attempt_map);
}

static void attempt_export(void)
{
	struct buffer buffer = buffer_unmapped(&c, SIZE, 0);
	int dmabuf = FAILING(prime_export(c.fd, buffer.handle, true));

	if (dmabuf < 0)
		dmabuf = prime_export(c.fd, buffer.handle, true);
	must(dmabuf >= 0 && usable(&buffer) && dmabuf_holds(dmabuf, point));
	close(dmabuf);
}

TEST_F(failing, export)
{
	REQUIRE_EXPORT(&c);
	at_each_point(_metadata, attempt_export);
}

static int foreign;

static void attempt_import(void)
{
	uint64_t references = dmabuf_references(foreign);
	struct buffer buffer;

	FAILING(prime_import(c.fd, foreign, &buffer.handle));
	buffer = buffer_import(&c, foreign);
	must(usable(&buffer) && dmabuf_holds(foreign, point));
	buffer_free(&c, &buffer);
	must(eventually(dmabuf_references(foreign) == references));
}

TEST_F(failing, import)
{
	REQUIRE_IMPORT(&c);
	REQUIRE_VGEM();

	/* Another file holds the mappings. */
	foreign = vgem_create(SIZE, true);
	buffer_import(&c, foreign);
	at_each_point(_metadata, attempt_import);
}

/* With no such file, the exporter's own allocations fail too. */
TEST_F(failing, import_that_the_exporter_has_yet_to_map)
{
	REQUIRE_IMPORT(&c);
	foreign = system_heap_create(SIZE, true);
	REQUIRE(foreign >= 0, "no system heap");
	at_each_point(_metadata, attempt_import);
}

static struct client exporter;
static bool export_writable;

/* No other file has imported it, and its exporter's vmap cannot fail. */
static void attempt_first_import(void)
{
	struct buffer src = buffer_filled(&exporter, SIZE, point);
	struct buffer dst = buffer_mapped(&c, SIZE), imported;
	int dmabuf = prime_export(exporter.fd, src.handle, export_writable);
	uint64_t references = dmabuf_references(dmabuf);

	FAILING(prime_import(c.fd, dmabuf, &imported.handle));
	imported = buffer_import(&c, dmabuf);
	must(!copy_run(&c, &dst, &imported) && buffer_holds(&dst, point));
	buffer_free(&c, &imported);
	must(eventually(dmabuf_references(dmabuf) == references));
	close(dmabuf);
	buffer_free(&c, &dst);
	buffer_free(&exporter, &src);
}

TEST_F(failing, read_only_import)
{
	REQUIRE_EXPORT(&c);
	REQUIRE_IMPORT(&c);
	exporter = client_open();
	at_each_point(_metadata, attempt_first_import);
}

TEST_F(failing, import_from_another_device)
{
	REQUIRE_IMPORT(&c);
	REQUIRE(client_open_other(&c, 0, &exporter), "no second device");
	REQUIRE_EXPORT(&exporter);
	export_writable = true;
	at_each_point(_metadata, attempt_first_import);
}

/* With a new buffer, both kinds of dependency and both kinds of signal. */
static void attempt_submit(void)
{
	struct client writer = client_sibling(&c);
	struct buffer first = buffer_filled(&c, SIZE, point);
	struct buffer src = buffer_unmapped(&c, SIZE, 0);
	struct buffer dst = buffer_mapped(&c, SIZE);
	uint32_t binary = syncobj_create(&c), timeline = syncobj_create(&c);
	struct gate gate = gate_create();
	struct job job;
	int written;

	written = copy_start_held(&writer, &src, &first, &gate);
	job_init_copy(&job, &c, &dst, &src);
	job_hold(&job, &gate);
	/* The second dependency needs a table, and each kind gets to be it. */
	if (point % 2)
		job_wait(&job, syncobj_from_fence(&c, written), 0);
	close(written);
	job_signal(&job, binary, 0);
	job_signal(&job, timeline, 1);

	if (FAILING(job_submit(&job))) {
		must(syncobj_empty(&c, binary) && syncobj_empty(&c, timeline));
		must(!job_submit(&job));
	}
	gate_open(&gate);
	must(!syncobj_wait(&c, timeline, 1, PATIENCE_S));
	must(buffer_holds(&dst, point) && context_state(&c).completed == 1);
	buffer_free(&c, &first);
	buffer_free(&c, &dst);
}

TEST_F(failing, submit)
{
	at_each_point(_metadata, attempt_submit);
}

TEST_F(failing, submit_as_memory_runs_out)
{
	exhausting = true;
	at_each_point(_metadata, attempt_submit);
}

TEST_HARNESS_MAIN
