// SPDX-License-Identifier: MIT
/* A video pool whose buffers an engine can reach. */
#include <d3dcopy.h>
#include <gst/allocators/allocators.h>

#include "caps.h"
#include "pool.h"

/**
 * struct _GstD3DCopyPool - The pool
 * @parent: The base class, which lays the frames out.
 * @device: Allocates the dma-bufs; NULL for system memory.
 * @anchor: Keeps @device alive, as a peer may hold the pool past the element.
 * @allocator: Wraps the dma-bufs.
 */
struct _GstD3DCopyPool {
	GstVideoBufferPool parent;
	struct d3dcopy_device *device;
	struct d3dcopy_fence *anchor;
	GstAllocator *allocator;
};

G_DECLARE_FINAL_TYPE(GstD3DCopyPool, gst_d3dcopy_pool, GST, D3DCOPY_POOL,
		     GstVideoBufferPool);
G_DEFINE_TYPE(GstD3DCopyPool, gst_d3dcopy_pool, GST_TYPE_VIDEO_BUFFER_POOL);

#define PARENT GST_BUFFER_POOL_CLASS(gst_d3dcopy_pool_parent_class)

/* The base class cannot lay out DMA_DRM caps, so it gets their plain form. */
static gboolean set_config(GstBufferPool *pool, GstStructure *config)
{
	g_autoptr(GstCaps) plain = NULL;
	guint size, min, max;
	GstVideoInfo info;
	GstCaps *caps;

	if (!gst_buffer_pool_config_get_params(config, &caps, &size, &min,
					       &max) ||
	    !gst_d3dcopy_info_from_caps(&info, caps))
		return FALSE;
	plain = gst_video_info_to_caps(&info);
	gst_buffer_pool_config_set_params(config, plain, MAX(size, info.size),
					  min, max);
	return PARENT->set_config(pool, config);
}

static GstMemory *new_dmabuf(GstD3DCopyPool *self, gsize size)
{
	struct d3dcopy_heap_desc desc = {
		.bytes = GST_ROUND_UP_N((guint64)size, 65536),
		.properties.type = D3DCOPY_HEAP_DEFAULT,
		.flags = D3DCOPY_HEAP_SHARED,
	};
	struct d3dcopy_heap *heap;
	GstMemory *memory;
	int fd = -1;

	if (!d3dcopy_heap_create(self->device, &desc, &heap))
		d3dcopy_heap_export_dmabuf(heap, &fd);
	d3dcopy_heap_release(heap);
	if (fd < 0)
		return NULL;

	memory = gst_dmabuf_allocator_alloc_with_flags(
		self->allocator, fd, desc.bytes,
		GST_FD_MEMORY_FLAG_KEEP_MAPPED);
	gst_memory_resize(memory, 0, size);
	return memory;
}

static GstFlowReturn alloc_buffer(GstBufferPool *pool, GstBuffer **buffer,
				  GstBufferPoolAcquireParams *params)
{
	GstD3DCopyPool *self = GST_D3DCOPY_POOL(pool);
	GstFlowReturn flow = PARENT->alloc_buffer(pool, buffer, params);
	GstMemory *memory;

	if (flow != GST_FLOW_OK)
		return flow;

	/* No copy writes the padding, which must not show what the heap held. */
	if (!self->device) {
		gst_buffer_memset(*buffer, 0, 0, gst_buffer_get_size(*buffer));
		return GST_FLOW_OK;
	}

	memory = new_dmabuf(self, gst_buffer_get_size(*buffer));
	if (!memory) {
		gst_clear_buffer(buffer);
		return GST_FLOW_ERROR;
	}
	gst_buffer_replace_all_memory(*buffer, memory);
	return GST_FLOW_OK;
}

static void finalize(GObject *object)
{
	GstD3DCopyPool *self = GST_D3DCOPY_POOL(object);

	d3dcopy_fence_release(self->anchor);
	gst_object_unref(self->allocator);
	G_OBJECT_CLASS(PARENT)->finalize(object);
}

static void gst_d3dcopy_pool_class_init(GstD3DCopyPoolClass *class)
{
	G_OBJECT_CLASS(class)->finalize = finalize;
	GST_BUFFER_POOL_CLASS(class)->set_config = set_config;
	GST_BUFFER_POOL_CLASS(class)->alloc_buffer = alloc_buffer;
}

static void gst_d3dcopy_pool_init(GstD3DCopyPool *self)
{
	self->allocator = gst_dmabuf_allocator_new();
}

GstBufferPool *gst_d3dcopy_pool_new(struct d3dcopy_device *device)
{
	GstD3DCopyPool *self = gst_object_ref_sink(
		g_object_new(gst_d3dcopy_pool_get_type(), NULL));

	self->device = device;
	if (device && d3dcopy_fence_create(device, 0, 0, &self->anchor))
		gst_clear_object(&self);
	return (GstBufferPool *)self;
}
