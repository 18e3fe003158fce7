// SPDX-License-Identifier: MIT
/* The d3dcopy element: one frame copy for each buffer. */
#include <gst/base/gstbasetransform.h>

#include "caps.h"
#include "pool.h"
#include "view.h"

GST_DEBUG_CATEGORY_STATIC(debug);
#define GST_CAT_DEFAULT debug

enum property {
	LEFT = 1,
	RIGHT,
	TOP,
	BOTTOM,
	ADAPTER,
	ENGINE,
	FRAMES,
	HARDWARE_BYTES,
	CPU_BYTES,
	PROPERTIES
};

struct size {
	gint width;
	gint height;
};

/**
 * struct _GstD3DCopy - The element; what others may read is under its lock
 * @parent: The base class.
 * @margins: Pixels to take off, by &enum property.
 * @adapter: The adapter to open, or NULL.
 * @engine: The engine of the last that was opened.
 * @frames: Frames copied since the start.
 * @bytes: The device's totals when last read, by &enum d3dcopy_counter.
 * @copier: The copier, from start to stop.
 * @in: The input's caps.
 * @out: The output's caps.
 * @fourcc: Their layout.
 * @visible: The input's size, or that of its last crop meta.
 */
struct _GstD3DCopy {
	GstBaseTransform parent;
	gint margins[BOTTOM + 1];
	char *adapter;
	char *engine;
	guint64 frames;
	uint64_t bytes[D3DCOPY_COUNTER_CPU_BYTES + 1];
	struct d3dcopy_copier *copier;
	GstVideoInfo in;
	GstVideoInfo out;
	guint32 fourcc;
	struct size visible;
};

G_DECLARE_FINAL_TYPE(GstD3DCopy, gst_d3dcopy, GST, D3DCOPY, GstBaseTransform);
G_DEFINE_TYPE(GstD3DCopy, gst_d3dcopy, GST_TYPE_BASE_TRANSFORM);

#define PARENT GST_BASE_TRANSFORM_CLASS(gst_d3dcopy_parent_class)

/* Needs the lock. A lost device keeps its last totals. */
static guint64 read_counter(GstD3DCopy *self, enum d3dcopy_counter counter)
{
	uint64_t value;

	if (self->copier &&
	    !d3dcopy_device_get_counter(d3dcopy_copier_get_device(self->copier),
					counter, &value))
		self->bytes[counter] = value;
	return self->bytes[counter];
}

static void set_property(GObject *object, guint id, const GValue *value,
			 GParamSpec *spec)
{
	GstD3DCopy *self = GST_D3DCOPY(object);

	(void)spec;
	GST_OBJECT_LOCK(self);
	if (id == ADAPTER) {
		g_free(self->adapter);
		self->adapter = g_value_dup_string(value);
	} else {
		self->margins[id] = g_value_get_int(value);
	}
	GST_OBJECT_UNLOCK(self);
	gst_base_transform_reconfigure_src(&self->parent);
}

static void get_property(GObject *object, guint id, GValue *value,
			 GParamSpec *spec)
{
	GstD3DCopy *self = GST_D3DCOPY(object);

	(void)spec;
	GST_OBJECT_LOCK(self);
	if (id <= BOTTOM)
		g_value_set_int(value, self->margins[id]);
	else if (id == ADAPTER || id == ENGINE)
		g_value_set_string(value, id == ADAPTER ? self->adapter :
							  self->engine);
	else if (id == FRAMES)
		g_value_set_uint64(value, self->frames);
	else
		g_value_set_uint64(
			value,
			read_counter(self,
				     id == CPU_BYTES ?
					     D3DCOPY_COUNTER_CPU_BYTES :
					     D3DCOPY_COUNTER_HARDWARE_BYTES));
	GST_OBJECT_UNLOCK(self);
}

/* Failures reach the bus where they happen, and so need not reach stderr. */
static void log_message(const struct d3dcopy_message *message, void *data)
{
	(void)data;
	GST_WARNING("%s", message->text);
}

static gboolean start(GstBaseTransform *base)
{
	g_autofree char *adapter = NULL;
	GstD3DCopy *self = GST_D3DCOPY(base);
	struct d3dcopy_copier *copier = NULL;
	struct d3dcopy_device *device;

	g_object_get(self, "adapter", &adapter, NULL);
	if (!d3dcopy_device_create(adapter, 0, &device)) {
		d3dcopy_device_set_message_handler(device, log_message, NULL);
		d3dcopy_copier_create(device, 0, &copier);
		d3dcopy_device_release(device);
	}
	if (!copier) {
		GST_ELEMENT_ERROR(self, RESOURCE, OPEN_READ_WRITE,
				  ("%s", d3dcopy_last_error()), (NULL));
		return FALSE;
	}

	GST_OBJECT_LOCK(self);
	self->copier = copier;
	self->frames = 0;
	g_free(self->engine);
	self->engine = g_strdup(
		d3dcopy_device_get_adapter(d3dcopy_copier_get_device(copier))
			->engine);
	GST_OBJECT_UNLOCK(self);
	return TRUE;
}

static gboolean stop(GstBaseTransform *base)
{
	GstD3DCopy *self = GST_D3DCOPY(base);

	GST_OBJECT_LOCK(self);
	read_counter(self, D3DCOPY_COUNTER_HARDWARE_BYTES);
	read_counter(self, D3DCOPY_COUNTER_CPU_BYTES);
	g_clear_pointer(&self->copier, d3dcopy_copier_release);
	gst_video_info_init(&self->in);
	GST_OBJECT_UNLOCK(self);
	return TRUE;
}

/* Adds @change to each size in @from; FALSE if none is then a valid size. */
static gboolean add_to_size(const GValue *from, gint64 change, GValue *to)
{
	gboolean range = GST_VALUE_HOLDS_INT_RANGE(from);
	gint64 min, max;

	if (GST_VALUE_HOLDS_LIST(from)) {
		g_value_init(to, GST_TYPE_LIST);
		for (guint i = 0; i < gst_value_list_get_size(from); i++) {
			const GValue *each = gst_value_list_get_value(from, i);
			GValue changed = G_VALUE_INIT;

			if (add_to_size(each, change, &changed))
				gst_value_list_append_and_take_value(to,
								     &changed);
		}
		if (gst_value_list_get_size(to))
			return TRUE;
		g_value_unset(to);
	}
	if (!range && !G_VALUE_HOLDS_INT(from))
		return FALSE;

	min = change + (range ? gst_value_get_int_range_min(from) :
				g_value_get_int(from));
	max = change + (range ? gst_value_get_int_range_max(from) :
				g_value_get_int(from));
	min = MAX(min, 1);
	max = MIN(max, D3DCOPY_FRAME_MAX_EXTENT);
	if (min < max)
		gst_value_set_int_range(g_value_init(to, GST_TYPE_INT_RANGE),
					(gint)min, (gint)max);
	else if (min == max)
		g_value_set_int(g_value_init(to, G_TYPE_INT), (gint)min);
	return min <= max;
}

static gboolean resize(GstStructure *structure, const char *field,
		       gint64 change)
{
	const GValue *from = gst_structure_get_value(structure, field);
	GValue to = G_VALUE_INIT;

	if (!from || !change)
		return TRUE;
	if (!add_to_size(from, change, &to))
		return FALSE;
	gst_structure_take_value(structure, field, &to);
	return TRUE;
}

/* Needs the lock. Gives @structure the size that it has on the other pad. */
static gboolean cross(GstD3DCopy *self, GstStructure *structure, gboolean input)
{
	const gint *margins = self->margins;
	gint64 sign = input ? -1 : 1;
	struct size size;

	if (input && gst_structure_get_int(structure, "width", &size.width) &&
	    gst_structure_get_int(structure, "height", &size.height) &&
	    size.width == self->in.width && size.height == self->in.height)
		gst_structure_set(structure, "width", G_TYPE_INT,
				  self->visible.width, "height", G_TYPE_INT,
				  self->visible.height, NULL);

	return resize(structure, "width",
		      sign * (margins[LEFT] + margins[RIGHT])) &&
	       resize(structure, "height",
		      sign * (margins[TOP] + margins[BOTTOM]));
}

static GstCaps *transform_caps(GstBaseTransform *base,
			       GstPadDirection direction, GstCaps *caps,
			       GstCaps *filter)
{
	g_autoptr(GstCaps) result = gst_caps_new_empty();
	GstD3DCopy *self = GST_D3DCOPY(base);

	GST_OBJECT_LOCK(self);
	for (guint i = 0; i < gst_caps_get_size(caps); i++) {
		g_autoptr(GstStructure) structure =
			gst_structure_copy(gst_caps_get_structure(caps, i));

		if (cross(self, structure, direction == GST_PAD_SINK))
			gst_d3dcopy_append_variants(result, structure);
	}
	GST_OBJECT_UNLOCK(self);

	return filter ? gst_caps_intersect_full(filter, result,
						GST_CAPS_INTERSECT_FIRST) :
			gst_caps_ref(result);
}

static gboolean set_caps(GstBaseTransform *base, GstCaps *incaps,
			 GstCaps *outcaps)
{
	GstD3DCopy *self = GST_D3DCOPY(base);
	GstVideoInfo in;

	if (!gst_d3dcopy_info_from_caps(&in, incaps) ||
	    !gst_d3dcopy_info_from_caps(&self->out, outcaps))
		return FALSE;
	self->fourcc = gst_d3dcopy_fourcc(GST_VIDEO_INFO_FORMAT(&in),
					  gst_d3dcopy_caps_are_bayer(incaps));

	GST_OBJECT_LOCK(self);
	if (in.width != self->in.width || in.height != self->in.height)
		self->visible = (struct size){ in.width, in.height };
	self->in = in;
	GST_OBJECT_UNLOCK(self);

	/* The pools are about to be replaced. */
	d3dcopy_copier_forget(self->copier, -1);
	return self->fourcc != 0;
}

static gboolean has_flag(struct d3dcopy_device *device, uint32_t flag)
{
	return !!(d3dcopy_device_get_adapter(device)->flags & flag);
}

static GstBufferPool *new_dmabuf_pool(struct d3dcopy_device *device)
{
	return has_flag(device, D3DCOPY_ADAPTER_DMABUF_EXPORT) ?
		       gst_d3dcopy_pool_new(device) :
		       NULL;
}

/* Hardware gets dma-bufs whatever the caps say, since they can be mapped too. */
static GstBufferPool *new_pool(GstD3DCopy *self, const GstCaps *caps)
{
	struct d3dcopy_device *device = d3dcopy_copier_get_device(self->copier);
	gboolean needed = gst_d3dcopy_caps_need_dmabuf(caps);
	GstBufferPool *pool = NULL;

	if (needed || has_flag(device, D3DCOPY_ADAPTER_HARDWARE))
		pool = new_dmabuf_pool(device);
	if (pool || !needed)
		return pool ?: gst_d3dcopy_pool_new(NULL);

	/* This adapter has no dma-bufs, but the system's allocators may. */
	if (!d3dcopy_device_create("in-process", 0, &device))
		pool = new_dmabuf_pool(device);
	d3dcopy_device_release(device);
	return pool;
}

static gboolean propose_allocation(GstBaseTransform *base, GstQuery *decided,
				   GstQuery *query)
{
	g_autoptr(GstBufferPool) pool = NULL;
	gboolean need_pool;
	GstVideoInfo info;
	GstCaps *caps;

	gst_query_parse_allocation(query, &caps, &need_pool);
	if (!PARENT->propose_allocation(base, decided, query) ||
	    !gst_d3dcopy_info_from_caps(&info, caps))
		return FALSE;

	if (need_pool)
		pool = new_pool(GST_D3DCOPY(base), caps);
	gst_query_add_allocation_pool(query, pool, info.size, 0, 0);
	gst_query_add_allocation_meta(query, GST_VIDEO_META_API_TYPE, NULL);
	gst_query_add_allocation_meta(query, GST_VIDEO_CROP_META_API_TYPE,
				      NULL);
	return TRUE;
}

static gboolean decide_allocation(GstBaseTransform *base, GstQuery *query)
{
	g_autoptr(GstBufferPool) pool = NULL;
	gboolean offered = gst_query_get_n_allocation_pools(query) > 0;
	GstD3DCopy *self = GST_D3DCOPY(base);
	guint size = 0, min = 0, max = 0;
	GstStructure *config;
	GstCaps *caps;

	gst_query_parse_allocation(query, &caps, NULL);
	if (offered)
		gst_query_parse_nth_allocation_pool(query, 0, &pool, &size,
						    &min, &max);
	if (!pool)
		pool = new_pool(self, caps);
	if (!pool) {
		GST_ELEMENT_ERROR(
			self, RESOURCE, SETTINGS,
			("The %s adapter cannot allocate dma-bufs here, and downstream offers no pool.",
			 self->engine),
			("Give access to /dev/dma_heap/system or /dev/udmabuf, or use system memory."));
		return FALSE;
	}

	size = MAX(size, self->out.size);
	config = gst_buffer_pool_get_config(pool);
	gst_buffer_pool_config_set_params(config, caps, size, min, max);
	if (gst_d3dcopy_caps_need_dmabuf(caps) ||
	    gst_query_find_allocation_meta(query, GST_VIDEO_META_API_TYPE,
					   NULL))
		gst_buffer_pool_config_add_option(
			config, GST_BUFFER_POOL_OPTION_VIDEO_META);
	/* The base class configures it again, and deals with a refusal. */
	gst_buffer_pool_set_config(pool, config);

	if (offered)
		gst_query_set_nth_allocation_pool(query, 0, pool, size, min,
						  max);
	else
		gst_query_add_allocation_pool(query, pool, size, min, max);
	return PARENT->decide_allocation(base, query);
}

/* Keeps what is about the video, but not about its size, place or memory. */
static gboolean transform_meta(GstBaseTransform *base, GstBuffer *out,
			       GstMeta *meta, GstBuffer *in)
{
	const char *const *tags = gst_meta_api_type_get_tags(meta->info->api);

	(void)base;
	(void)out;
	(void)in;
	return !tags || !tags[0] ||
	       (!tags[1] && g_str_equal(tags[0], GST_META_TAG_VIDEO_STR));
}

/* A crop meta of another size than the caps' changes the output's caps. */
static void before_transform(GstBaseTransform *base, GstBuffer *buffer)
{
	const GstVideoCropMeta *crop = gst_buffer_get_video_crop_meta(buffer);
	GstD3DCopy *self = GST_D3DCOPY(base);
	struct size size = { self->in.width, self->in.height };

	if (crop && crop->width && crop->height)
		size = (struct size){
			MIN(crop->width, D3DCOPY_FRAME_MAX_EXTENT),
			MIN(crop->height, D3DCOPY_FRAME_MAX_EXTENT)
		};
	if (size.width == self->visible.width &&
	    size.height == self->visible.height)
		return;

	GST_OBJECT_LOCK(self);
	self->visible = size;
	GST_OBJECT_UNLOCK(self);
	gst_base_transform_reconfigure_src(base);
}

/* A margin may have grown since the caps were agreed, but the picture has not. */
static guint32 origin(gint margin, gint room, guint crop)
{
	return CLAMP(room, 0, margin) + MIN(crop, D3DCOPY_FRAME_MAX_EXTENT);
}

static GstFlowReturn transform(GstBaseTransform *base, GstBuffer *in,
			       GstBuffer *out)
{
	const GstVideoCropMeta *crop = gst_buffer_get_video_crop_meta(in);
	GstD3DCopy *self = GST_D3DCOPY(base);
	struct d3dcopy_frame_options box = { sizeof(box),
					     .width = self->out.width,
					     .height = self->out.height };
	struct view dst = { .frame = { sizeof(dst.frame),
				       .fourcc = self->fourcc, box.width,
				       box.height } };
	struct view src = dst;
	g_autofree char *error = NULL;

	GST_OBJECT_LOCK(self);
	box.src_x = origin(self->margins[LEFT],
			   self->visible.width - self->out.width,
			   crop ? crop->x : 0);
	box.src_y = origin(self->margins[TOP],
			   self->visible.height - self->out.height,
			   crop ? crop->y : 0);
	GST_OBJECT_UNLOCK(self);

	/* The source ends where the rectangle does, so that may be of any size. */
	src.frame.width += box.src_x;
	src.frame.height += box.src_y;
	error = gst_d3dcopy_view_open(&src, in, &self->in, GST_MAP_READ) ?:
			gst_d3dcopy_view_open(&dst, out, &self->out,
					      GST_MAP_WRITE);
	if (!error && d3dcopy_frame_copy(self->copier, &dst.frame, &src.frame,
					 &box, -1, NULL))
		error = g_strdup(d3dcopy_last_error());
	gst_d3dcopy_view_close(&dst);
	gst_d3dcopy_view_close(&src);

	if (error) {
		GST_ELEMENT_ERROR(self, STREAM, FAILED, ("%s", error),
				  ("The layout is that of %s.",
				   GST_VIDEO_INFO_NAME(&self->in)));
		return GST_FLOW_ERROR;
	}
	GST_OBJECT_LOCK(self);
	self->frames++;
	GST_OBJECT_UNLOCK(self);
	return GST_FLOW_OK;
}

static void finalize(GObject *object)
{
	g_free(GST_D3DCOPY(object)->adapter);
	g_free(GST_D3DCOPY(object)->engine);
	G_OBJECT_CLASS(PARENT)->finalize(object);
}

static GParamSpec *margin_spec(const char *name, const char *blurb)
{
	return g_param_spec_int(name, NULL, blurb, 0,
				D3DCOPY_FRAME_MAX_EXTENT - 1, 0,
				G_PARAM_READWRITE | GST_PARAM_MUTABLE_PLAYING);
}

static GParamSpec *counter_spec(const char *name, const char *blurb)
{
	return g_param_spec_uint64(name, NULL, blurb, 0, G_MAXUINT64, 0,
				   G_PARAM_READABLE);
}

static void install_properties(GObjectClass *class)
{
	GParamSpec *specs[PROPERTIES] = {
		[LEFT] = margin_spec("left", "Pixels to crop at the left"),
		[RIGHT] = margin_spec("right", "Pixels to crop at the right"),
		[TOP] = margin_spec("top", "Pixels to crop at the top"),
		[BOTTOM] =
			margin_spec("bottom", "Pixels to crop at the bottom"),
		[ADAPTER] = g_param_spec_string(
			"adapter", NULL,
			"Engine name, node path or \"best\"; if unset, D3DCOPY_ADAPTER or the library's default",
			NULL, G_PARAM_READWRITE | GST_PARAM_MUTABLE_READY),
		[ENGINE] = g_param_spec_string(
			"engine", NULL, "Engine of the adapter that was opened",
			NULL, G_PARAM_READABLE),
		[FRAMES] = counter_spec("frames", "Frames copied"),
		[HARDWARE_BYTES] = counter_spec("hardware-bytes",
						"Bytes that hardware moved"),
		[CPU_BYTES] =
			counter_spec("cpu-bytes", "Bytes that a CPU moved"),
	};

	class->set_property = set_property;
	class->get_property = get_property;
	g_object_class_install_properties(class, PROPERTIES, specs);
}

static void gst_d3dcopy_class_init(GstD3DCopyClass *class)
{
	g_autoptr(GstCaps) caps = gst_d3dcopy_template_caps();
	GstBaseTransformClass *base = GST_BASE_TRANSFORM_CLASS(class);
	GstElementClass *element = GST_ELEMENT_CLASS(class);

	G_OBJECT_CLASS(class)->finalize = finalize;
	install_properties(G_OBJECT_CLASS(class));

	gst_element_class_set_static_metadata(
		element, "d3dcopy", "Filter/Effect/Video",
		"Copies, crops and repitches frames on a DMA engine, a GPU or CPU threads",
		"The d3dcopy authors");
	GST_MINI_OBJECT_FLAG_SET(caps, GST_MINI_OBJECT_FLAG_MAY_BE_LEAKED);
	gst_element_class_add_pad_template(
		element, gst_pad_template_new("sink", GST_PAD_SINK,
					      GST_PAD_ALWAYS, caps));
	gst_element_class_add_pad_template(
		element,
		gst_pad_template_new("src", GST_PAD_SRC, GST_PAD_ALWAYS, caps));

	base->start = start;
	base->stop = stop;
	base->transform_caps = transform_caps;
	base->set_caps = set_caps;
	base->propose_allocation = propose_allocation;
	base->decide_allocation = decide_allocation;
	base->transform_meta = transform_meta;
	base->before_transform = before_transform;
	base->transform = transform;
}

static void gst_d3dcopy_init(GstD3DCopy *self)
{
	gst_base_transform_set_prefer_passthrough(&self->parent, FALSE);
}

static gboolean plugin_init(GstPlugin *plugin)
{
	GST_DEBUG_CATEGORY_INIT(debug, "d3dcopy", 0, "d3dcopy");
	return gst_element_register(plugin, "d3dcopy", GST_RANK_NONE,
				    gst_d3dcopy_get_type());
}

GST_PLUGIN_DEFINE(GST_VERSION_MAJOR, GST_VERSION_MINOR, d3dcopy,
		  "Frame copies with libd3dcopy", plugin_init, VERSION,
		  "MIT/X11", PACKAGE, "Unknown package origin")
