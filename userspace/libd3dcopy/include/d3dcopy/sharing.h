/* SPDX-License-Identifier: MIT */
#ifndef D3DCOPY_SHARING_H
#define D3DCOPY_SHARING_H

#ifndef D3DCOPY_H
#error "Include <d3dcopy.h> instead."
#endif

/**
 * enum d3dcopy_import_flags - Options of an import
 * @D3DCOPY_IMPORT_READ_ONLY: Refuse writes. Implied by a read-only file.
 * @D3DCOPY_IMPORT_EXPLICIT_SYNC: Queues do not wait for its implicit fences.
 *	An adapter that goes through a mapping, as the in-process one does, still
 *	must: dma-buf makes CPU access wait.
 */
enum d3dcopy_import_flags {
	D3DCOPY_IMPORT_READ_ONLY = 0x1,
	D3DCOPY_IMPORT_EXPLICIT_SYNC = 0x2,
};

/**
 * d3dcopy_heap_import_dmabuf() - Use a dma-buf as a heap
 * @device: The device.
 * @fd: The dma-buf. The in-process adapter takes any file that can be mapped,
 *	such as a memfd, which must then not shrink.
 * @flags: Bits of &enum d3dcopy_import_flags.
 * @heap: Receives a custom heap that the CPU can see, of the dma-buf's size.
 *
 * Return: 0, -EINVAL, -ENOMEM, -ENODEV, or -EOPNOTSUPP if the adapter cannot
 * use this memory.
 */
int d3dcopy_heap_import_dmabuf(struct d3dcopy_device *device, int fd,
			       uint32_t flags, struct d3dcopy_heap **heap);

/**
 * d3dcopy_heap_import_pointer() - Use the program's own memory as a heap
 * @device: The device.
 * @pointer: The memory, at any alignment. It stays the caller's, and must last
 *	until the heap, its resources and all work on them are gone. On a GPU,
 *	allocators that have recorded those must be reset or released first too.
 *	After a removal, only releasing the queues waits for running copies.
 * @bytes: Its size.
 * @flags: Bits of &enum d3dcopy_import_flags.
 * @heap: Receives it.
 *
 * Since 1.2.
 *
 * Return: 0, -EINVAL, -ENOMEM, -ENODEV, or -EOPNOTSUPP where the adapter lacks
 * %D3DCOPY_ADAPTER_POINTER_IMPORT or cannot reach this memory.
 */
int d3dcopy_heap_import_pointer(struct d3dcopy_device *device, void *pointer,
				size_t bytes, uint32_t flags,
				struct d3dcopy_heap **heap);

/**
 * d3dcopy_buffer_import_dmabuf() - Use a whole dma-buf as a buffer
 * @device: The device.
 * @fd: The dma-buf.
 * @flags: Bits of &enum d3dcopy_import_flags.
 * @buffer: Receives the buffer, in COMMON.
 *
 * Return: As d3dcopy_heap_import_dmabuf().
 */
int d3dcopy_buffer_import_dmabuf(struct d3dcopy_device *device, int fd,
				 uint32_t flags,
				 struct d3dcopy_resource **buffer);

/**
 * struct d3dcopy_dmabuf_plane - One plane of an image
 * @fd: The dma-buf that holds it. Planes may share one.
 * @pitch: Bytes from one row to the next; any alignment.
 * @offset: Where its first row starts; any alignment.
 */
struct d3dcopy_dmabuf_plane {
	int fd;
	uint32_t pitch;
	uint64_t offset;
};

/**
 * struct d3dcopy_dmabuf_image - An image as DRM and V4L2 describe it
 * @size: This structure's size.
 * @flags: Bits of &enum d3dcopy_import_flags.
 * @fourcc: A DRM_FORMAT_* code.
 * @width: Width in pixels.
 * @height: Height in pixels.
 * @plane_count: Number of planes, which must be the format's.
 * @modifier: DRM_FORMAT_MOD_LINEAR, which is 0.
 * @planes: The planes.
 */
struct d3dcopy_dmabuf_image {
	uint32_t size;
	uint32_t flags;
	uint32_t fourcc;
	uint32_t width;
	uint32_t height;
	uint32_t plane_count;
	uint64_t modifier;
	struct d3dcopy_dmabuf_plane planes[4];
};

/**
 * d3dcopy_format_from_fourcc() - Find the format that holds a DRM format
 * @fourcc: A DRM_FORMAT_* code.
 *
 * Return: A format with the same planes and texel size, and the same channel
 * order where DXGI has one; DXGI_FORMAT_UNKNOWN if there is none.
 */
DXGI_FORMAT d3dcopy_format_from_fourcc(uint32_t fourcc);

/**
 * d3dcopy_texture_import_dmabuf() - Use a linear image as a 2D texture
 * @device: The device.
 * @image: The image.
 * @texture: Receives the texture, in COMMON. Plane n is subresource n.
 *
 * Return: As d3dcopy_heap_import_dmabuf(); -EOPNOTSUPP also for an unknown
 * format or a modifier other than linear, which the message names.
 */
int d3dcopy_texture_import_dmabuf(struct d3dcopy_device *device,
				  const struct d3dcopy_dmabuf_image *image,
				  struct d3dcopy_resource **texture);

/**
 * d3dcopy_heap_export_dmabuf() - Get a dma-buf of a heap
 * @heap: A heap made with D3DCOPY_HEAP_SHARED, or imported.
 * @fd: Receives the dma-buf.
 *
 * Return: 0, -EINVAL, or -EOPNOTSUPP without D3DCOPY_ADAPTER_DMABUF_EXPORT.
 */
int d3dcopy_heap_export_dmabuf(struct d3dcopy_heap *heap, int *fd);

/**
 * d3dcopy_fence_export_sync_file() - Get a sync_file for a fence value
 * @fence: The fence.
 * @value: A value that is reached, or that a queue of this device will signal.
 * @timeout: How long to wait for that. A sync_file must signal in bounded
 *	time, so none exists while the signal is not yet queued, or is held
 *	back by d3dcopy_queue_wait() or by the adapter's limit on queued jobs.
 * @fd: Receives the sync_file.
 *
 * Return: 0, -ETIMEDOUT, -ENODEV, or -EOPNOTSUPP without
 * D3DCOPY_ADAPTER_SYNC_FILE_EXPORT.
 */
int d3dcopy_fence_export_sync_file(struct d3dcopy_fence *fence, uint64_t value,
				   uint64_t timeout, int *fd);

/**
 * d3dcopy_queue_wait_sync_file() - Hold later work until a sync_file signals
 * @queue: The queue.
 * @fd: The sync_file. Any other descriptor, such as an eventfd, holds the
 *	queue until it is readable, and is not read.
 *
 * Return: 0 at once, -EINVAL, -EMFILE, -ENOMEM or -ENODEV.
 */
int d3dcopy_queue_wait_sync_file(struct d3dcopy_queue *queue, int fd);

/**
 * d3dcopy_heap_share() - CreateSharedHandle for a heap
 * @heap: A heap made with D3DCOPY_HEAP_SHARED.
 * @handle: Receives a descriptor that carries the memory and its description.
 *	It can be sent to another process, and opened any number of times.
 *
 * Return: 0, -EINVAL, or the system's error.
 */
int d3dcopy_heap_share(struct d3dcopy_heap *heap, int *handle);

/**
 * d3dcopy_resource_share() - CreateSharedHandle for a committed resource
 * @resource: A committed resource made with D3DCOPY_HEAP_SHARED.
 * @handle: As for d3dcopy_heap_share().
 *
 * Return: 0, -EINVAL, or the system's error.
 */
int d3dcopy_resource_share(struct d3dcopy_resource *resource, int *handle);

/**
 * d3dcopy_fence_share() - CreateSharedHandle for a fence
 * @fence: A fence made with D3DCOPY_FENCE_SHARED.
 * @handle: As for d3dcopy_heap_share().
 *
 * Return: 0, -EINVAL, or the system's error.
 */
int d3dcopy_fence_share(struct d3dcopy_fence *fence, int *handle);

/**
 * enum d3dcopy_shared_kind - What a shared handle carries
 * @D3DCOPY_SHARED_NONE: It is not a shared handle.
 * @D3DCOPY_SHARED_HEAP: A heap.
 * @D3DCOPY_SHARED_RESOURCE: A committed resource.
 * @D3DCOPY_SHARED_FENCE: A fence.
 */
enum d3dcopy_shared_kind {
	D3DCOPY_SHARED_NONE = 0,
	D3DCOPY_SHARED_HEAP = 1,
	D3DCOPY_SHARED_RESOURCE = 2,
	D3DCOPY_SHARED_FENCE = 3,
};

/**
 * d3dcopy_shared_get_kind() - See what a shared handle carries
 * @handle: Any descriptor.
 *
 * Return: Its kind.
 */
enum d3dcopy_shared_kind d3dcopy_shared_get_kind(int handle);

/**
 * d3dcopy_heap_open_shared() - OpenSharedHandle for a heap
 * @device: The device. On another adapter than the heap's, the heap needs
 *	D3DCOPY_HEAP_SHARED_CROSS_ADAPTER.
 * @handle: The handle.
 * @heap: Receives the heap.
 *
 * Return: As d3dcopy_heap_import_dmabuf().
 */
int d3dcopy_heap_open_shared(struct d3dcopy_device *device, int handle,
			     struct d3dcopy_heap **heap);

/**
 * d3dcopy_resource_open_shared() - OpenSharedHandle for a resource
 * @device: As for d3dcopy_heap_open_shared().
 * @handle: The handle.
 * @resource: Receives the resource, in COMMON.
 *
 * Return: As d3dcopy_heap_import_dmabuf().
 */
int d3dcopy_resource_open_shared(struct d3dcopy_device *device, int handle,
				 struct d3dcopy_resource **resource);

/**
 * d3dcopy_fence_open_shared() - OpenSharedHandle for a fence
 * @device: The device. On another adapter than the fence's, the fence needs
 *	D3DCOPY_FENCE_SHARED_CROSS_ADAPTER.
 * @handle: The handle.
 * @fence: Receives the fence.
 *
 * Return: 0, -EINVAL, -ENOMEM or -ENODEV.
 */
int d3dcopy_fence_open_shared(struct d3dcopy_device *device, int handle,
			      struct d3dcopy_fence **fence);

#endif /* D3DCOPY_SHARING_H */
