/* SPDX-License-Identifier: MIT */
#ifndef SELFTESTS_MACHINE_H
#define SELFTESTS_MACHINE_H

#include <limits.h>

#include "client.h"

#define DEBUGFS "/sys/kernel/debug"
#define MODULE_DIR "/sys/module/d3dcopy"

const char *read_fdinfo(int fd);
uint64_t dmabuf_references(int dmabuf);
uint64_t client_id(const struct client *client);
const char *debugfs_path(const struct client *client, const char *name);

bool can_inject(const struct client *client);
/* Marks the client's next job: "hang", "error" or "none". */
void inject(const struct client *client, const char *fault);
void inject_slow(const struct client *client, unsigned int ms);

/* The device behind a client's node, and its driver, in sysfs. */
struct binding {
	char device[PATH_MAX];
	char driver[PATH_MAX];
};

void binding_find(struct binding *binding, const struct client *client);
/* Writes the device's name to the driver's file "bind" or "unbind". */
int binding_tell(const struct binding *binding, const char *action);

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
