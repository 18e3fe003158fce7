/* SPDX-License-Identifier: MIT */
#ifndef SELFTESTS_SELFTEST_H
#define SELFTESTS_SELFTEST_H

/*
 * For the one file of each program that holds its tests. Every test runs in a
 * process of its own, so it starts with fresh static data and frees nothing.
 * Only one file can include the harness, so helpers assert with must().
 */

#include <fcntl.h>
#include <kselftest_harness.h>

#include "cgroup.h"
#include "dmabuf.h"
#include "exporters.h"
#include "failing.h"
#include "gate.h"
#include "machine.h"
#include "model.h"
#include "pattern.h"
#include "settings.h"
#include "text.h"

/* The harness's 30 seconds are too few for an emulator on a busy host. */
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT (3 * PATIENCE_S)

static inline void skip_unless(struct __test_metadata *_metadata, bool present,
			       const char *reason)
{
	if (!present)
		SKIP(_exit(KSFT_SKIP), "%s", reason);
}

#define REQUIRE(present, reason) skip_unless(_metadata, present, reason)
#define REQUIRE_ROOT() REQUIRE(!geteuid(), "not root")
#define REQUIRE_VGEM() REQUIRE(vgem_present(), "no vgem")
#define REQUIRE_GATE() REQUIRE(gate_available(), "no sw_sync or vgem")
#define REQUIRE_INJECTION(client) \
	REQUIRE(can_inject(client), "no debugfs, or not a debug build")
#define REQUIRE_CGROUP() REQUIRE(cgroup_enter(), "no memory cgroup to enter")
#define REQUIRE_IMPORT(client)                                 \
	REQUIRE(client_can(client, DRM_D3DCOPY_ENGINE_IMPORT), \
		"the engine cannot import")
#define REQUIRE_EXPORT(client)                                 \
	REQUIRE(client_can(client, DRM_D3DCOPY_ENGINE_EXPORT), \
		"the engine cannot export")

#endif
