// SPDX-License-Identifier: MIT
/*
 * The driver is bound with its first, second, ... allocation failing, until it
 * gets through untouched.
 */

#include <glob.h>

#include "selftest.h"

#define SLAB(name)                                        \
	{                                                 \
		"/sys/kernel/slab/" name "/failslab", "1" \
	}

/*
 * drm_dev_init() oopses if it cannot allocate its minor's struct device, or that
 * device's name. So pages do not fail, nor the caches that those two come from.
 */
static const char *const filters[][2] = {
	{ DEBUGFS "/fail_page_alloc/min-order", "64" },
	{ DEBUGFS "/failslab/cache-filter", "Y" },
	SLAB("kmalloc-64"),
	SLAB("kmalloc-96"),
	SLAB("kmalloc-128"),
	SLAB("kmalloc-192"),
	SLAB("kmalloc-256"),
	SLAB("kmalloc-512"),
	SLAB("kmalloc-4k"),
	SLAB("kmalloc-8k"),
	SLAB("pool_workqueue"),
};

static unsigned int dma_channels_in_use(void)
{
	unsigned int count = 0;
	glob_t files;

	if (glob("/sys/class/dma/*/in_use", 0, NULL, &files))
		return 0;
	for (size_t i = 0; i < files.gl_pathc; i++)
		count += read_text(files.gl_pathv[i])[0] == '1';
	globfree(&files);
	return count;
}

FIXTURE(probe)
{
	struct failing_switches switches;
	struct override filters[ARRAY_SIZE(filters)];
	struct binding binding;
};

FIXTURE_SETUP(probe)
{
	struct client c = client_open();

	binding_find(&self->binding, &c);
	close(c.fd);
	REQUIRE(failing_allow(&self->switches), "no fault injection");
	REQUIRE(!access("/sys/kernel/slab/kmalloc-16", F_OK),
		"short names share a larger cache");
	for (size_t i = 0; i < ARRAY_SIZE(filters); i++)
		must(override_set(&self->filters[i], filters[i][0],
				  filters[i][1]));
}

FIXTURE_TEARDOWN_PARENT(probe)
{
	struct client c;

	for (size_t i = 0; i < ARRAY_SIZE(filters); i++)
		override_undo(&self->filters[i]);
	failing_undo(&self->switches);
	if (!access(text_of("%s/driver", self->binding.device), F_OK))
		return;

	must(!binding_tell(&self->binding, "bind"));
	c = client_open();
	must(client_works(&c));
}

TEST_F_TIMEOUT(probe, gives_back_all_that_it_took, 10 * PATIENCE_S)
{
	const struct binding *binding = &self->binding;
	const char *name = basename(binding->device);
	const char *node = text_of("%s/drm", binding->device);
	int bind = open(text_of("%s/bind", binding->driver), O_WRONLY);
	unsigned int point = 0, refusals = 0, channels;
	bool reached, bound;

	ASSERT_EQ(0, binding_tell(binding, "unbind"));
	channels = dma_channels_in_use();
	do {
		failing_arm(++point);
		bound = write(bind, name, strlen(name)) > 0;
		reached = failing_disarm();
		must(bound || reached);

		if (bound)
			must(!binding_tell(binding, "unbind"));
		refusals += !bound;
		must(access(node, F_OK));
		must(dma_channels_in_use() == channels);
	} while (reached);

	note("%u points, %u refused", point - 1, refusals);
	ASSERT_GT(refusals, 0);
}

TEST_HARNESS_MAIN
