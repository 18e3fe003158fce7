/* SPDX-License-Identifier: MIT */
#ifndef PLUG_H
#define PLUG_H

#include <stdbool.h>
#include <stdint.h>

#define BUFFER_BYTES (1 << 20)
/* 64 GiB in all, which no engine has copied by the time it is unbound. */
#define COPIES_PER_LIST 16
#define BUSY_EXECUTIONS 4096

/* Unbinds the driver from the adapter that D3DCOPY_ADAPTER names. */
void unplug(void);
/* Binds it again, if need be. The node gets its old number if none is open. */
void replug(void);

/* Whether @fd is or becomes readable. */
bool becomes_readable(int fd);
/* Writes and reads every page, which must raise no signal. */
void touch(uint8_t *map);

#endif /* PLUG_H */
