// SPDX-License-Identifier: MIT
/* What earlier tests left behind. Nothing else may be using the device. */

#include "selftest.h"

#define KMEMLEAK DEBUGFS "/kmemleak"
#define BUFINFO DEBUGFS "/dma_buf/bufinfo"

TEST(every_job_has_ended)
{
	struct client c = client_open();

	ASSERT_TRUE(eventually(all_jobs_ended(device_counters(&c))));
}

TEST(nothing_holds_the_module)
{
	close(client_open().fd);
	ASSERT_TRUE(
		eventually(!text_value(read_text(MODULE_DIR "/refcnt"), "")));
}

TEST(no_dmabuf_is_left)
{
	REQUIRE(read_text(BUFINFO), "no debugfs");
	ASSERT_TRUE(eventually(!text_value(read_text(BUFINFO), "Total ")));
}

TEST(local_memory_is_all_free_and_then_full)
{
	struct client c = client_open(), other = client_open();
	struct buffer all, more;

	REQUIRE(c.engine.local_memory, "the engine has no memory of its own");
	ASSERT_EQ(c.engine.local_memory, c.limits.max_bo_size);
	ASSERT_EQ(0, buffer_try_create(&c, c.limits.max_bo_size, 0, &all));
	ASSERT_EQ(-ENOMEM, buffer_try_create(&other, 1, 0, &more));
	buffer_free(&c, &all);
	ASSERT_TRUE(client_works(&other));
}

/* kmemleak reports an object once two scans agree and it is 5 seconds old. */
TEST(kmemleak_finds_nothing)
{
	const char *report;

	REQUIRE(!write_text(KMEMLEAK, "scan"), "kmemleak is off");
	sleep_ms(5000);
	ASSERT_EQ(0, write_text(KMEMLEAK, "scan"));
	report = read_text(KMEMLEAK);
	ASSERT_TRUE(report);
	ASSERT_STREQ("", report);
}

TEST_HARNESS_MAIN
