// SPDX-License-Identifier: MIT
/* System calls: ioctls, mappings and child processes. */

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "util.h"

int call(int fd, unsigned long request, void *argument)
{
	return TEMP_FAILURE_RETRY(ioctl(fd, request, argument)) < 0 ? -errno :
								      0;
}

int try_open(const char *path)
{
	int fd = open(path, O_RDWR);

	return fd < 0 ? -errno : fd;
}

size_t page_size(void)
{
	return sysconf(_SC_PAGESIZE);
}

void *map_shared(int fd, size_t size, uint64_t offset)
{
	void *map = mmap(NULL, size, PROT_READ | PROT_WRITE,
			 MAP_SHARED | (fd < 0 ? MAP_ANONYMOUS : 0), fd,
			 (off_t)offset);

	must(map != MAP_FAILED);
	return map;
}

void *shared_memory(size_t size)
{
	return map_shared(-1, size, 0);
}

uint8_t *faulting_page(void)
{
	uint8_t *page = (uint8_t *)shared_memory(2 * page_size()) + page_size();

	must(!mprotect(page, page_size(), PROT_NONE));
	return page;
}

void sleep_ms(unsigned int ms)
{
	usleep(ms * 1000);
}

pid_t child_start(void)
{
	pid_t child = fork();

	must(child >= 0);
	if (!child)
		must(!prctl(PR_SET_PDEATHSIG, SIGKILL));
	return child;
}

bool child_succeeded(pid_t child)
{
	int status;

	must(waitpid(child, &status, 0) == child);
	if (WIFSIGNALED(status))
		note("a child died of signal %d", WTERMSIG(status));
	return !status;
}

void child_kill(pid_t child)
{
	int status;

	must(!kill(child, SIGKILL));
	must(waitpid(child, &status, 0) == child);
	/* A child that had ended by itself has failed. */
	must(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
}
