// SPDX-License-Identifier: MIT
/*
 * What the threads share. Nothing is locked, as races are the point. Instead,
 * dup2() replaces a descriptor, so that its number always names a file of the
 * same kind, and the kernel gives out the lowest free handle, so that small
 * numbers are mostly valid.
 */

#include <fcntl.h>

#include "exporters.h"
#include "machine.h"
#include "step.h"
#include "world.h"

struct world world;

static struct shelf *const shelves[] = { &world.own_dmabufs,
					 &world.foreign_dmabufs,
					 &world.fences };

static _Thread_local struct gate gate;
static _Thread_local bool gate_shut;

static void add_handles(struct client file)
{
	for (uint32_t i = 1; i <= SLOTS; i++) {
		uint32_t flags = i < SLOTS ? 0 : DRM_D3DCOPY_BO_NO_CPU_ACCESS;

		must(buffer_unmapped(&file, SMALLEST, flags).handle == i);
		must(client_sibling(&file).ctx <= SLOTS + 1);
		must(syncobj_create(&file) == i);
	}
}

void world_open(void)
{
	struct client *last = &world.files[ARRAY_SIZE(world.files) - 1];

	for (struct client *file = world.files; file <= last; file++) {
		if (file < last || !client_open_other(world.files, 0, file))
			*file = client_open();
		add_handles(*file);
	}
	for (size_t i = 0; i < ARRAY_SIZE(shelves); i++)
		for (size_t j = 0; j < ARRAY_SIZE(shelves[i]->fds); j++)
			shelves[i]->fds[j] = open("/dev/null", O_RDONLY);
	world.inject = open(debugfs_path(world.files, "inject"), O_WRONLY);

	/* Its first call is not safe among threads. */
	vgem_present();
}

void world_close(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(world.files); i++)
		must(!close(world.files[i].fd));
	for (size_t i = 0; i < ARRAY_SIZE(shelves); i++)
		for (size_t j = 0; j < ARRAY_SIZE(shelves[i]->fds); j++)
			must(!close(shelves[i]->fds[j]));
}

/* The first gets most, so that threads meet there, and the last least. */
const struct client *any_file(void)
{
	uint32_t draw = below(10);

	return &world.files[(draw >= 6) + (draw == 9)];
}

uint32_t any_handle(void)
{
	return 1 + below(SLOTS);
}

static void replace(int old, int fd)
{
	must(dup2(fd, old) == old);
	must(!close(fd));
}

void file_replace(const struct client *file, int fd)
{
	add_handles((struct client){ .fd = fd });
	replace(file->fd, fd);
}

int shelf_any(const struct shelf *shelf)
{
	uint32_t i = below(ARRAY_SIZE(shelf->fds));

	return shelf->filled[i] ? shelf->fds[i] : -1;
}

void shelf_put(struct shelf *shelf, int fd)
{
	uint32_t i = below(ARRAY_SIZE(shelf->fds));

	if (fd < 0)
		return;
	replace(shelf->fds[i], fd);
	shelf->filled[i] = true;
}

int world_shut_gate(void)
{
	if (!gate_available())
		return -1;
	if (!gate_shut)
		gate = gate_create();
	gate_shut = true;
	return gate.fence;
}

void world_open_gate(void)
{
	if (gate_shut)
		gate_open(&gate);
	gate_shut = false;
}
