// SPDX-License-Identifier: MIT
/* What the kernel path costs, in counts: times under emulation mean little. */
#include <stdatomic.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>

#include "support.h"

#define ROUNDS 20
#define LARGE_BYTES (8 << 20)

static _Thread_local unsigned int own_ioctls;
static atomic_uint all_ioctls;

/* Stands in front of libc's, for libdrm and the library too. */
int ioctl(int fd, unsigned long request, ...)
{
	va_list arguments;
	void *argument;

	va_start(arguments, request);
	argument = va_arg(arguments, void *);
	va_end(arguments);

	own_ioctls++;
	all_ioctls++;
	return (int)syscall(SYS_ioctl, fd, request, argument);
}

static struct ID3D12Resource *src, *dst;

/* Leaves a closed list that has run once, so that nothing is cold. */
static void record_copy(UINT64 bytes)
{
	src = rig_buffer(&rig, D3D12_HEAP_TYPE_UPLOAD, bytes);
	dst = rig_buffer(&rig, D3D12_HEAP_TYPE_READBACK, bytes);
	memset(rig_map(src), 0x5a, bytes);
	ID3D12GraphicsCommandList_CopyResource(rig.list, dst, src);
	assert_ok(ID3D12GraphicsCommandList_Close(rig.list));
	rig_run(&rig);
	assert_int_equal(rig_map(dst)[bytes - 1], 0x5a);
}

static int release_buffers(void **state)
{
	release(src);
	release(dst);
	return tear_down(state);
}

static void execute_and_signal_make_one_ioctl(void **state)
{
	unsigned int submitting = 0, reading = 0, own, all;

	record_copy(4096);
	own = own_ioctls;
	all = all_ioctls;
	for (int i = 0; i < ROUNDS; i++) {
		unsigned int before = own_ioctls;

		rig_execute(&rig);
		rig_signal(&rig);
		submitting += own_ioctls - before;
		rig_wait(&rig);

		before = own_ioctls;
		assert_int_equal(ID3D12Fence_GetCompletedValue(rig.fence),
				 rig.value);
		reading += own_ioctls - before;
	}
	own = own_ioctls - own;
	all = all_ioctls - all;

	printf("# ioctls in %d rounds: %u to execute and signal, %u to wait, %u to read the fence, %u on the queue's thread\n",
	       ROUNDS, submitting, own - submitting - reading, reading,
	       all - own);
	assert_int_equal(submitting, ROUNDS);
	assert_int_equal(reading, 0);
	/* One to wait for each job, which also tells whether it failed. */
	assert_in_range(all - submitting, 0, ROUNDS);
}

/* Ticks that all CPUs together have spent in the kernel, and that have passed. */
static void read_ticks(double *system, double *elapsed)
{
	unsigned long long user, nice, kernel, idle;
	FILE *file = fopen("/proc/stat", "re");

	assert_non_null(file);
	assert_int_equal(fscanf(file, "cpu %llu %llu %llu %llu", &user, &nice,
				&kernel, &idle),
			 4);
	fclose(file);
	*system = (double)kernel;
	*elapsed = (double)(user + nice + kernel + idle) /
		   (double)sysconf(_SC_NPROCESSORS_ONLN);
}

/* A measurement, not a test: it depends on what else the machine is doing. */
static void print_busy_cpus(void)
{
	double system[2], elapsed[2];

	rig_open(&rig, true);
	record_copy(LARGE_BYTES);
	read_ticks(&system[0], &elapsed[0]);
	for (int i = 0; i < 10 * ROUNDS; i++)
		rig_execute(&rig);
	rig_signal(&rig);
	rig_wait(&rig);
	read_ticks(&system[1], &elapsed[1]);
	printf("# CPUs busy in the kernel during 8 MiB copies: %.2f of %ld\n",
	       (system[1] - system[0]) / (elapsed[1] - elapsed[0]),
	       sysconf(_SC_NPROCESSORS_ONLN));
	release_buffers(NULL);
}

int main(int argc, char **argv)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup_teardown(
			execute_and_signal_make_one_ioctl, set_up,
			release_buffers),
	};

	if (argc == 2 && !strcmp(argv[1], "--cpus"))
		print_busy_cpus();
	return cmocka_run_group_tests(tests, NULL, NULL);
}
