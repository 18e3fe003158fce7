// SPDX-License-Identifier: MIT
/* Fdinfo, debugfs and tracepoints. */

#include <inttypes.h>

#include "selftest.h"

#define TRACING "/sys/kernel/tracing"
#define EVENTS TRACING "/events/d3dcopy/enable"

static uint64_t kibibytes(const struct client *c, const char *kind)
{
	bool local = client_can(c, DRM_D3DCOPY_ENGINE_LOCAL_MEMORY);

	return text_value(read_fdinfo(c->fd),
			  text_of("drm-%s-%s:", kind,
				  local ? "vram" : "memory"));
}

TEST(fdinfo_names_driver_and_client)
{
	struct client c = client_open(), other = client_open(), twin = c;

	ASSERT_TRUE(strstr(read_fdinfo(c.fd), "\ndrm-driver:\td3dcopy\n"));
	twin.fd = dup(c.fd);
	ASSERT_EQ(client_id(&c), client_id(&twin));
	ASSERT_NE(client_id(&c), client_id(&other));
}

TEST(fdinfo_has_each_clients_engine_time)
{
	struct client busy = client_open(), idle = client_open();
	uint64_t ns;

	ASSERT_TRUE(client_works(&busy));
	ns = client_counters(&busy).busy_ns;
	ASSERT_GT(ns, 0);
	ASSERT_EQ(0, context_destroy(&busy));
	ASSERT_TRUE(
		strstr(read_fdinfo(busy.fd),
		       text_of("\ndrm-engine-copy:\t%" PRIu64 " ns\n", ns)));
	ASSERT_EQ(0, text_value(read_fdinfo(idle.fd), "drm-engine-copy:"));
}

TEST(fdinfo_has_each_clients_memory)
{
	struct client c = client_open(), idle = client_open();
	struct buffer first = buffer_unmapped(&c, 64 * KIB, 0);

	buffer_unmapped(&c, 128 * KIB, 0);
	ASSERT_EQ(192, kibibytes(&c, "total"));
	ASSERT_EQ(192, kibibytes(&c, "resident"));
	ASSERT_EQ(0, kibibytes(&c, "shared"));
	ASSERT_EQ(0, kibibytes(&idle, "total"));

	if (client_can(&c, DRM_D3DCOPY_ENGINE_EXPORT)) {
		ASSERT_GE(prime_export(c.fd, first.handle, true), 0);
		ASSERT_EQ(64, kibibytes(&c, "shared"));
	}
	buffer_free(&c, &first);
	ASSERT_EQ(128, kibibytes(&c, "total"));
}

TEST(debugfs_has_the_device_counters)
{
	static const char *const names[] = {
		"submits:",	   "jobs_completed:", "jobs_failed:",
		"hardware_bytes:", "cpu_bytes:",      "descriptors:",
		"interrupts:",	   "resets:",	      "busy_ns:",
	};
	struct client c = client_open();
	union {
		struct drm_d3dcopy_counters counters;
		uint64_t values[ARRAY_SIZE(names)];
	} before, after;
	const char *text;

	REQUIRE(!access(DEBUGFS "/dri", R_OK), "no debugfs");
	ASSERT_TRUE(client_works(&c));
	before.counters = device_counters(&c);
	text = read_text(debugfs_path(&c, "counters"));
	after.counters = device_counters(&c);

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		ASSERT_GE(text_value(text, names[i]), before.values[i]);
		ASSERT_LE(text_value(text, names[i]), after.values[i]);
	}
}

FIXTURE(trace)
{
	struct override events;
};

FIXTURE_SETUP(trace)
{
	close(client_open().fd);
	REQUIRE(!access(TRACING "/trace", W_OK), "no tracefs");
	ASSERT_EQ(0, write_text(TRACING "/trace", ""));
	ASSERT_TRUE(override_set(&self->events, EVENTS, "1"));
}

FIXTURE_TEARDOWN_PARENT(trace)
{
	override_undo(&self->events);
}

/* Returns what follows the context in the first such event, from @at on. */
static const char *find_event(const char *at, const struct client *c,
			      const char *event, const char *ids)
{
	const char *start =
		text_of("d3dcopy_job_%s: %s ctx=%u ", event, ids, c->ctx);

	at = strstr(at, start);
	return at ? at + strlen(start) : NULL;
}

TEST_F(trace, shows_submit_start_and_done)
{
	struct client c = client_open(), cancelled = client_sibling(&c);
	struct buffer src = buffer_unmapped(&c, 64 * KIB, 0);
	struct buffer dst = buffer_unmapped(&c, src.size, 0);
	const char *ids = text_of("dev=%u client=%" PRIu64, client_minor(&c),
				  client_id(&c));
	const char *trace, *at, *job;
	struct gate gate;
	int fence;

	REQUIRE_GATE();
	ASSERT_EQ(0, copy_run(&c, &dst, &src));
	gate = gate_create();
	fence = copy_start_held(&cancelled, &dst, &src, &gate);
	ASSERT_EQ(0, context_destroy(&cancelled));
	gate_open(&gate);
	ASSERT_EQ(-ECANCELED, fence_finish(fence));
	trace = read_text(TRACING "/trace");
	ASSERT_TRUE(trace);

	at = find_event(trace, &c, "submit", ids);
	ASSERT_TRUE(at);
	job = text_of("%.*s", (int)strcspn(at, "\n"), at);
	ASSERT_EQ(0, strncmp(job, "fence=", 6));
	ASSERT_STREQ(" bytes=65536", strchr(job, ' '));
	at = find_event(at, &c, "start", ids);
	ASSERT_TRUE(at && at == strstr(at, text_of("%s\n", job)));
	at = find_event(at, &c, "done", ids);
	ASSERT_TRUE(at && at == strstr(at, text_of("%s error=0\n", job)));

	ASSERT_FALSE(find_event(trace, &cancelled, "start", ids));
	at = find_event(trace, &cancelled, "done", ids);
	ASSERT_TRUE(at && strstr(at, "error="));
	ASSERT_EQ(-ECANCELED, strtol(strstr(at, "error=") + 6, NULL, 10));
}

TEST_HARNESS_MAIN
