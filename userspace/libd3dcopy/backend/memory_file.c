// SPDX-License-Identifier: MIT
/* Memory behind a file descriptor: dma-bufs, and memfds in their place. */
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <linux/dma-buf.h>
#include <linux/dma-heap.h>
#include <linux/magic.h>
#include <linux/udmabuf.h>
#include <xf86drm.h>

#include "backend/memory_file.h"

#define UDMABUF_NODE "/dev/udmabuf"
#define SYSTEM_HEAP_NODE "/dev/dma_heap/system"

/* The kernel's headers have these only from 6.0. */
struct sync_file_exchange {
	uint32_t flags;
	int32_t fd;
};

#define EXPORT_SYNC_FILE _IOWR(DMA_BUF_BASE, 2, struct sync_file_exchange)
#define IMPORT_SYNC_FILE _IOW(DMA_BUF_BASE, 3, struct sync_file_exchange)

int d3c_memory_file_open(struct d3c_memory *memory, int fd)
{
	int mode = fcntl(fd, F_GETFL);
	struct statfs filesystem;
	struct stat status;

	if (mode < 0 || fstat(fd, &status) || fstatfs(fd, &filesystem))
		return d3c_errno();

	if (filesystem.f_type == DMA_BUF_MAGIC) {
		memory->flags |= D3C_MEMORY_DMABUF;
	} else if (S_ISREG(status.st_mode)) {
		int seals = fcntl(fd, F_GET_SEALS);

		if (seals > 0 && seals & (F_SEAL_WRITE | F_SEAL_FUTURE_WRITE))
			memory->flags |= D3C_MEMORY_READ_ONLY;
	} else {
		return -EINVAL;
	}
	if (status.st_size <= 0 || (mode & O_ACCMODE) == O_WRONLY)
		return -EINVAL;
	if ((mode & O_ACCMODE) == O_RDONLY)
		memory->flags |= D3C_MEMORY_READ_ONLY;

	memory->size = status.st_size;
	memory->fd = fcntl(fd, F_DUPFD_CLOEXEC, 0);
	return memory->fd < 0 ? d3c_errno() : 0;
}

int d3c_memory_file_map(struct d3c_memory *memory, int fd, uint64_t offset)
{
	int write = memory->flags & D3C_MEMORY_READ_ONLY ? 0 : PROT_WRITE;
	void *cpu;

	if (memory->size > PTRDIFF_MAX)
		return -ENOMEM;

	cpu = mmap(NULL, memory->size, PROT_READ | write, MAP_SHARED, fd,
		   (off_t)offset);
	/* Before Linux 6.7 a write-sealed memfd can only be mapped privately. */
	if (cpu == MAP_FAILED && errno == EPERM && !write &&
	    !(memory->flags & D3C_MEMORY_DMABUF))
		cpu = mmap(NULL, memory->size, PROT_READ, MAP_PRIVATE, fd,
			   (off_t)offset);
	if (cpu == MAP_FAILED)
		return d3c_errno();
	memory->cpu = cpu;
	return 0;
}

static int sync_access(const struct d3c_memory *memory, uint64_t edge,
		       bool write)
{
	struct dma_buf_sync sync = {
		.flags = edge | (write ? DMA_BUF_SYNC_RW : DMA_BUF_SYNC_READ),
	};

	if (!(memory->flags & D3C_MEMORY_DMABUF))
		return 0;
	return drmIoctl(memory->fd, DMA_BUF_IOCTL_SYNC, &sync) ? d3c_errno() :
								 0;
}

int d3c_memory_begin_access(const struct d3c_memory *memory, bool write)
{
	return sync_access(memory, DMA_BUF_SYNC_START, write);
}

void d3c_memory_end_access(const struct d3c_memory *memory, bool write)
{
	sync_access(memory, DMA_BUF_SYNC_END, write);
}

static int exchange_fence(const struct d3c_memory *memory,
			  unsigned long request, int fd, bool write)
{
	struct sync_file_exchange exchange = {
		.flags = write ? DMA_BUF_SYNC_WRITE : DMA_BUF_SYNC_READ,
		.fd = fd,
	};

	return drmIoctl(memory->fd, request, &exchange) ? d3c_errno() :
							  exchange.fd;
}

int d3c_memory_get_fence(const struct d3c_memory *memory, bool write)
{
	return exchange_fence(memory, EXPORT_SYNC_FILE, -1, write);
}

int d3c_memory_add_fence(const struct d3c_memory *memory, int fd, bool write)
{
	int result = exchange_fence(memory, IMPORT_SYNC_FILE, fd, write);

	return result < 0 ? result : 0;
}

int d3c_memfd_create(uint64_t size)
{
	int fd = memfd_create("d3dcopy", MFD_CLOEXEC | MFD_ALLOW_SEALING);
	int err;

	if (fd < 0)
		return d3c_errno();

	/* A peer that could shrink it could make this process fault. */
	if (!ftruncate(fd, (off_t)size) &&
	    !fcntl(fd, F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_GROW | F_SEAL_SEAL))
		return fd;

	err = d3c_errno();
	close(fd);
	return err;
}

/* Returns what the ioctl does. */
static int ask_node(const char *path, unsigned long request, void *argument)
{
	int node = open(path, O_RDWR | O_CLOEXEC);
	int result;

	if (node < 0)
		return d3c_errno();
	result = drmIoctl(node, request, argument);
	if (result < 0)
		result = d3c_errno();
	close(node);
	return result;
}

static int create_udmabuf(uint64_t size)
{
	int memfd = d3c_memfd_create(size);
	struct udmabuf_create create = {
		.memfd = memfd,
		.flags = UDMABUF_FLAGS_CLOEXEC,
		.size = size,
	};
	int fd;

	if (memfd < 0)
		return memfd;
	fd = ask_node(UDMABUF_NODE, UDMABUF_CREATE, &create);
	close(memfd);
	return fd;
}

int d3c_dmabuf_create(uint64_t size)
{
	struct dma_heap_allocation_data allocation = {
		.len = round_up(size, sysconf(_SC_PAGESIZE)),
		.fd_flags = O_RDWR | O_CLOEXEC,
	};

	/* The heap first: udmabuf is limited to 64 MiB by default. */
	if (!ask_node(SYSTEM_HEAP_NODE, DMA_HEAP_IOCTL_ALLOC, &allocation))
		return (int)allocation.fd;
	return create_udmabuf(allocation.len);
}

bool d3c_dmabuf_can_create(void)
{
	return !access(SYSTEM_HEAP_NODE, R_OK | W_OK) ||
	       !access(UDMABUF_NODE, R_OK | W_OK);
}
