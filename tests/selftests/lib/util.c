// SPDX-License-Identifier: MIT
/* Helpers that know nothing of the driver. */

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "util.h"

void note(const char *format, ...)
{
	char line[512];
	va_list args;

	va_start(args, format);
	vsnprintf(line, sizeof(line), format, args);
	va_end(args);
	fprintf(stderr, "# %s\n", line);
}

void must_failed(const char *file, int line, const char *condition)
{
	note("%s:%d: expected %s (last error: %s)", file, line, condition,
	     strerror(errno));
	_exit(EXIT_FAILURE);
}

int call(int fd, unsigned long request, void *argument)
{
	return TEMP_FAILURE_RETRY(ioctl(fd, request, argument)) < 0 ? -errno :
								      0;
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

int64_t now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

void sleep_ms(unsigned int ms)
{
	usleep(ms * 1000);
}

uint64_t setting(const char *variable, uint64_t fallback)
{
	const char *text = getenv(variable);
	uint64_t value;
	char *end;

	if (!text || !*text)
		return fallback;

	errno = 0;
	value = strtoull(text, &end, 0);
	if (errno || *end || *text == '-') {
		note("%s must be a whole number, not \"%s\"", variable, text);
		_exit(EXIT_FAILURE);
	}
	return value;
}

bool slow_machine(void)
{
	return setting("D3DCOPY_TEST_SLOW_MACHINE", 0);
}

const char *read_text(const char *path)
{
	static char text[256 * KIB];
	int fd = open(path, O_RDONLY);
	size_t used = 0;
	ssize_t got;

	if (fd < 0)
		return NULL;
	while ((got = read(fd, text + used, sizeof(text) - 1 - used)) > 0)
		used += got;
	close(fd);
	text[used] = '\0';
	return got < 0 ? NULL : text;
}

int write_text(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY | O_TRUNC);
	int err;

	if (fd < 0)
		return -errno;
	err = write(fd, text, strlen(text)) < 0 ? -errno : 0;
	close(fd);
	return err;
}

uint64_t text_value(const char *text, const char *key)
{
	const char *at = text;

	must(text);
	while ((at = strstr(at, key)) && at != text && at[-1] != '\n')
		at++;
	if (!at)
		note("no line starts with \"%s\"", key);
	must(at);
	return strtoull(at + strlen(key), NULL, 10);
}

char *text_of(const char *format, ...)
{
	static char pool[256 * KIB];
	static size_t used;
	char *text = pool + used;
	va_list args;

	va_start(args, format);
	used += vsnprintf(text, sizeof(pool) - used, format, args) + 1;
	va_end(args);
	must(used < sizeof(pool));
	return text;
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

/* A linear congruential generator: one multiplication a word when emulated. */
uint64_t random_next(uint64_t *state)
{
	*state = *state * 6364136223846793005ULL + 1442695040888963407ULL;
	return *state ^ *state >> 32;
}

uint32_t random_below(uint64_t *state, uint32_t limit)
{
	return (random_next(state) >> 32) * limit >> 32;
}

static bool same_at(const uint8_t *expected, const uint8_t *seen, size_t size,
		    size_t base)
{
	if (!memcmp(expected, seen, size))
		return true;

	for (size_t i = 0; i < size; i++) {
		if (expected[i] != seen[i]) {
			note("byte %zu is 0x%02x, not 0x%02x", base + i,
			     seen[i], expected[i]);
			break;
		}
	}
	return false;
}

bool bytes_equal(const void *expected, const void *seen, size_t size)
{
	return same_at(expected, seen, size, 0);
}

/* Compares with the pattern that continues from @state, or else with zeros. */
static bool matches(const uint8_t *seen, size_t size, uint64_t *state)
{
	uint64_t words[512] = { 0 };

	for (size_t at = 0; at < size; at += sizeof(words)) {
		size_t left = size - at;

		for (size_t i = 0; state && i < sizeof(words) / 8; i++)
			words[i] = random_next(state);
		if (!same_at((uint8_t *)words, seen + at,
			     left < sizeof(words) ? left : sizeof(words), at))
			return false;
	}
	return true;
}

bool bytes_zero(const void *seen, size_t size)
{
	return matches(seen, size, NULL);
}

bool pattern_matches(const void *seen, size_t size, uint64_t seed)
{
	return matches(seen, size, &seed);
}

void pattern_fill(void *bytes, size_t size, uint64_t seed)
{
	uint8_t *at = bytes;
	uint64_t word;

	for (; size >= sizeof(word); size -= sizeof(word), at += sizeof(word)) {
		word = random_next(&seed);
		memcpy(at, &word, sizeof(word));
	}
	word = random_next(&seed);
	memcpy(at, &word, size);
}
