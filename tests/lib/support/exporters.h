/* SPDX-License-Identifier: MIT */
#ifndef EXPORTERS_H
#define EXPORTERS_H

/* Buffers and fences from drivers other than ours. */

#include <d3dcopy.h>

struct exporter {
	const char *name;
	/* Skips the test if the machine or the adapter cannot do it. */
	int (*create)(size_t size, bool writable);
};

extern const struct exporter exporters[4];

struct foreign {
	int fd;
	uint8_t *bytes;
	size_t size;
};

/* A mapped buffer that holds the pattern of @seed; @size is whole pages. */
struct foreign *new_foreign(const struct exporter *exporter, size_t size,
			    uint64_t seed);
struct foreign *map_foreign(int fd, size_t size);
/* Write the pattern, or take a copy of the bytes, as dma-buf requires. */
void fill_foreign(struct foreign *foreign, uint64_t seed);
uint8_t *read_foreign(struct foreign *foreign);

struct d3dcopy_resource *import_buffer(int fd, uint32_t flags);
int from_vgem(size_t size, bool writable);
/* From whichever exporter the adapter can use on this machine. */
int any_foreign_fd(size_t size, bool writable);

/* A vgem buffer, on which implicit fences can be raised. */
struct vgem {
	int device;
	uint32_t handle;
	uint32_t fence;
	struct foreign *buffer;
};

struct vgem new_vgem(size_t size, uint64_t seed);
void vgem_attach_fence(struct vgem *vgem, bool write);
void vgem_signal_fence(struct vgem *vgem);

#endif /* EXPORTERS_H */
