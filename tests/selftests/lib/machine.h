/* SPDX-License-Identifier: MIT */
#ifndef SELFTESTS_MACHINE_H
#define SELFTESTS_MACHINE_H

#include "client.h"

#define MODULE_DIR "/sys/module/d3dcopy"

/* How far memory.current strays: charges are taken in batches for each CPU. */
#define CHARGE_SLACK (3 * MIB / 2)

const char *read_fdinfo(int fd);
uint64_t dmabuf_references(int dmabuf);
uint64_t client_id(const struct client *client);
const char *debugfs_path(const struct client *client, const char *name);

bool swiotlb_forced(void);

bool can_inject(const struct client *client);
/* Marks the client's next job: "hang", "error" or "none". */
void inject(const struct client *client, const char *fault);
void inject_slow(const struct client *client, unsigned int ms);

/* Moves this process into a new memory cgroup. Returns false if it cannot. */
bool cgroup_enter(void);
void cgroup_limit(size_t bytes);
int64_t cgroup_charge(void);
/* Whether the charge falls back to about @before. */
bool cgroup_settles(int64_t before);

/* A control file, changed for one test. Zeroed, it stands for no change. */
struct override {
	char path[128];
	char old[32];
};

/* Returns false if the file is missing or refuses @value. */
bool override_set(struct override *override, const char *path,
		  const char *value);
void override_undo(const struct override *override);

#endif
