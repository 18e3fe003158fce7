// SPDX-License-Identifier: MIT
/* What copies cost on a hardware adapter, by the driver's counters. */

#include <fcntl.h>
#include <inttypes.h>
#include <linux/random.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "check.h"
#include "now.h"
#include "rig.h"

#define MAX_MIPS 11

enum {
	UPLOAD,
	COPY,
	READBACK,
	STAGES
};

static struct d3dcopy_resource *
texture_create(struct rig *rig, const struct d3dcopy_resource_desc *desc)
{
	struct d3dcopy_resource *texture;

	must(!d3dcopy_texture_create(rig->device, desc, &texture));
	return texture;
}

/* Uploads an RGBA8 texture, copies it, reads it back and compares. */
static void round_trip(struct rig *rig, uint32_t width, uint32_t height,
		       uint16_t mips, struct cost costs[STAGES])
{
	static const char *const names[] = { "upload", "copy", "readback" };
	const struct d3dcopy_resource_desc desc = d3dcopy_texture2d_desc(
		DXGI_FORMAT_R8G8B8A8_UNORM, width, height, mips);
	size_t size = d3dcopy_get_required_intermediate_size(&desc, 0, mips);
	struct d3dcopy_resource *first = texture_create(rig, &desc);
	struct d3dcopy_resource *second = texture_create(rig, &desc);
	struct d3dcopy_resource *upload, *readback;
	struct d3dcopy_subresource_data from[MAX_MIPS];
	struct d3dcopy_subresource_memory to[MAX_MIPS];
	uint8_t *sent = malloc(size), *received = malloc(size);
	size_t used = 0;

	must(sent && received);
	for (uint16_t i = 0; i < mips; i++) {
		intptr_t row = (intptr_t)(width >> i) * 4;
		intptr_t slice = row * (height >> i);

		from[i] = (typeof(*from)){ sent + used, row, slice };
		to[i] = (typeof(*to)){ received + used, row, slice };
		used += slice;
	}
	fill((uint32_t *)sent, used);
	upload = rig_buffer(rig, D3DCOPY_HEAP_UPLOAD, size);
	readback = rig_buffer(rig, D3DCOPY_HEAP_READBACK, size);

	must(d3dcopy_list_update_subresources(rig->list, first, upload, 0, 0,
					      mips, from));
	costs[UPLOAD] = rig_run(rig);
	d3dcopy_list_copy_resource(rig->list, second, first);
	costs[COPY] = rig_run(rig);
	must(d3dcopy_list_readback_subresources(rig->list, readback, 0, second,
						0, mips));
	costs[READBACK] = rig_run(rig);

	for (int i = 0; i < STAGES; i++)
		printf("%s: %" PRIu64 " submits, %" PRIu64
		       " descriptors, %" PRIu64 " interrupts, %" PRIu64
		       " bytes by hardware, %" PRIu64 " by the CPU\n",
		       names[i], costs[i].submits, costs[i].descriptors,
		       costs[i].interrupts, costs[i].hardware_bytes,
		       costs[i].cpu_bytes);

	must(!d3dcopy_buffer_read_subresources(readback, 0, &desc, 0, mips,
					       to));
	must(!memcmp(sent, received, used));
	free(sent);
	free(received);
}

static void frame_trip(struct rig *rig, struct cost costs[STAGES])
{
	round_trip(rig, 1920, 1080, 1, costs);
	for (int i = 0; i < STAGES; i++) {
		must(costs[i].submits == 1);
		must(costs[i].hardware_bytes == 1920ULL * 1080 * 4);
		must(costs[i].cpu_bytes == 0);
	}
}

void check_frame(void)
{
	struct rig rig = rig_open(NULL);
	const char *provider = d3dcopy_device_get_adapter(rig.device)->provider;
	/* No descriptor of pl330's holds 2 MiB. */
	const uint64_t interrupts = strstr(provider, "dma-pl330") ? 8 : 4;
	struct cost costs[STAGES];

	frame_trip(&rig, costs);
	for (int i = 0; i < STAGES; i++) {
		must(costs[i].descriptors <= 64);
		must(costs[i].interrupts <= interrupts);
	}
}

/*
 * The caller makes large page allocations fail. Small ones would still come out
 * next to each other, so leave holes for them to fall into.
 */
void check_fragmented_frame(void)
{
	struct d3dcopy_resource *holes[200];
	const size_t count = ARRAY_SIZE(holes);
	struct rig rig = rig_open(NULL);
	struct cost costs[STAGES];

	for (size_t i = 0; i < count; i++) {
		holes[i] = rig_buffer(&rig, D3DCOPY_HEAP_DEFAULT, MIB / 16);
		rig_buffer(&rig, D3DCOPY_HEAP_DEFAULT, MIB / 16);
	}
	for (size_t i = 0; i < count; i++)
		d3dcopy_resource_release(holes[i]);

	frame_trip(&rig, costs);
	/* More than a ring holds, or this has shown nothing. */
	must(costs[COPY].descriptors > 64);
}

void check_mips(void)
{
	struct rig rig = rig_open(NULL);
	struct cost costs[STAGES];

	round_trip(&rig, 1024, 1024, MAX_MIPS, costs);
	for (int i = 0; i < STAGES; i++)
		must(costs[i].cpu_bytes * 99 <= costs[i].hardware_bytes);
}

/* Whether a nanosecond is an instruction, as with QEMU's -icount shift=0. */
static bool clock_counts_instructions(void)
{
#ifdef __aarch64__
	const uint64_t turns = 200000;
	uint64_t least = UINT64_MAX;

	for (int i = 0; i < 8; i++) {
		uint64_t left = turns, ns = now_ns();

		__asm__ volatile("1: subs %0, %0, #1; b.ne 1b"
				 : "+r"(left)
				 :
				 : "cc");
		ns = now_ns() - ns;
		least = ns < least ? ns : least;
	}
	return least / 2000 == turns * 2 / 2000;
#else
	return false;
#endif
}

/*
 * Each system call draws a random stack offset. Until the generator counts as
 * seeded, which on this guest is never, that runs a whole hash every time.
 */
static void seed_guest(void)
{
	int fd = open("/dev/urandom", O_WRONLY | O_CLOEXEC);
	int bits = 256;

	must(fd >= 0 && !ioctl(fd, RNDADDTOENTCNT, &bits));
}

static int by_time(const void *a, const void *b)
{
	const struct cost *x = a, *y = b;

	return (x->ns > y->ns) - (x->ns < y->ns);
}

static struct cost median_copy(const char *adapter, size_t size)
{
	struct rig rig = rig_open(adapter);
	struct d3dcopy_resource *src, *dst;
	struct cost costs[5];
	const size_t count = ARRAY_SIZE(costs);

	src = rig_buffer(&rig, D3DCOPY_HEAP_DEFAULT, size);
	dst = rig_buffer(&rig, D3DCOPY_HEAP_DEFAULT, size);
	for (size_t i = 0; i < count; i++) {
		d3dcopy_list_copy_resource(rig.list, dst, src);
		costs[i] = rig_run(&rig);
	}
	d3dcopy_resource_release(src);
	d3dcopy_resource_release(dst);

	qsort(costs, count, sizeof(costs[0]), by_time);
	return costs[count / 2];
}

/*
 * The clock counts every CPU, in user space, threads and interrupts alike. An
 * emulated controller takes no time, so the copy costs what the clock shows.
 */
void check_instructions(void)
{
	const size_t size = 64 * MIB;
	struct cost hardware, cpu;

	must(clock_counts_instructions());
	seed_guest();
	hardware = median_copy(NULL, size);
	cpu = median_copy("kernel-cpu", size);
	printf("64 MiB: %" PRIu64 " instructions in %" PRIu64
	       " descriptors, %" PRIu64 " on kernel-cpu: %.2f%%\n",
	       hardware.ns, hardware.descriptors, cpu.ns,
	       100.0 * (double)hardware.ns / (double)cpu.ns);

	must(hardware.hardware_bytes == size);
	must(cpu.cpu_bytes == size);
	must(hardware.ns * 50 < cpu.ns);
}
