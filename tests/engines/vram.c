// SPDX-License-Identifier: MIT
/* Checks of a card with memory of its own. */

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "check.h"
#include "rig.h"

/* The smallest heap. */
#define SMALL (MIB / 16)

#define CRTC_GEN_CNTL 0x50
#define CRTC_EN (1U << 25)

/* Returns the last buffer that fitted, or NULL. */
static struct d3dcopy_resource *exhaust(struct rig *rig, size_t size,
					uint64_t *total)
{
	struct d3dcopy_resource *buffer, *last = NULL;
	int ret;

	while (!(ret = d3dcopy_buffer_create(rig->device, D3DCOPY_HEAP_READBACK,
					     size, &buffer))) {
		last = buffer;
		*total += size;
	}
	must(ret == -ENOMEM);
	return last;
}

void check_vram(void)
{
	struct rig rig = rig_open(NULL);
	uint64_t vram = d3dcopy_device_get_adapter(rig.device)->local_memory;
	struct d3dcopy_resource *src, *last;
	uint8_t *zeros = calloc(1, SMALL);
	uint64_t total = SMALL;

	must(zeros);
	src = rig_buffer(&rig, D3DCOPY_HEAP_UPLOAD, SMALL);
	fill(map(src), SMALL);

	/* All of it can be had, and then no more. */
	must(exhaust(&rig, 16 * MIB, &total));
	last = exhaust(&rig, SMALL, &total);
	must(last);
	printf("full at %llu of %llu bytes\n", (unsigned long long)total,
	       (unsigned long long)vram);
	must(total == vram / SMALL * SMALL);

	/* The blitter reaches its last byte. */
	d3dcopy_list_copy_buffer_region(rig.list, last, 1, src, 0, SMALL - 1);
	must(rig_run(&rig).hardware_bytes == SMALL - 1);
	must(!memcmp((uint8_t *)map(last) + 1, map(src), SMALL - 1));

	/* With no other room, the next buffer gets the bytes just written. */
	d3dcopy_resource_release(last);
	last = rig_buffer(&rig, D3DCOPY_HEAP_READBACK, SMALL);
	must(!memcmp(map(last), zeros, SMALL));
	free(zeros);
}

/* Switches the first CRTC, as the card's BIOS would for a console. */
void set_display(const char *registers, bool on)
{
	int fd = open(registers, O_RDWR | O_SYNC | O_CLOEXEC);
	uint32_t *regs;

	must(fd >= 0);
	regs = mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	must(regs != MAP_FAILED);
	__atomic_store_n(&regs[CRTC_GEN_CNTL / 4], on ? CRTC_EN : 0,
			 __ATOMIC_RELAXED);
}
