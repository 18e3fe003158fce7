// SPDX-License-Identifier: MIT
/* CheckFeatureSupport. Whatever concerns shaders or drawing is reported absent. */
#include "convert.h"
#include "methods.h"
#include "report.h"

#define ROOT_SIGNATURE_1_2 3
#define SHADER_MODEL_6_10 0x6a
#define EXECUTE_INDIRECT_TIER_1_0 10

static BOOL adapter_has(struct d3dcopy_device *device, uint32_t flag)
{
	return !!(d3dcopy_device_get_adapter(device)->flags & flag);
}

/* Enough bits to address every byte of the adapter's largest heap. */
static UINT address_bits(struct d3dcopy_device *device)
{
	uint64_t largest = d3dcopy_device_get_adapter(device)->max_heap_size;

	if (largest <= 1)
		return sizeof(void *) * CHAR_BIT;
	return 64 - __builtin_clzll(largest - 1);
}

static HRESULT get_options(struct d3dcopy_device *device, void *data)
{
	D3D12_FEATURE_DATA_D3D12_OPTIONS *options = data;

	options->ResourceBindingTier = D3D12_RESOURCE_BINDING_TIER_1;
	options->MaxGPUVirtualAddressBitsPerResource = address_bits(device);
	options->CrossAdapterRowMajorTextureSupported =
		adapter_has(device, D3DCOPY_ADAPTER_SHARED_HEAPS);
	options->ResourceHeapTier = D3D12_RESOURCE_HEAP_TIER_2;
	return S_OK;
}

static HRESULT get_options3(struct d3dcopy_device *device, void *data)
{
	D3D12_FEATURE_DATA_D3D12_OPTIONS3 *options = data;

	options->CopyQueueTimestampQueriesSupported =
		!!d3dcopy_device_get_adapter(device)->timestamp_frequency;
	options->WriteBufferImmediateSupportFlags =
		D3D12_COMMAND_LIST_SUPPORT_FLAG_DIRECT |
		D3D12_COMMAND_LIST_SUPPORT_FLAG_COMPUTE |
		D3D12_COMMAND_LIST_SUPPORT_FLAG_COPY;
	return S_OK;
}

static HRESULT get_options4(struct d3dcopy_device *device, void *data)
{
	D3D12_FEATURE_DATA_D3D12_OPTIONS4 *options = data;

	options->MSAA64KBAlignedTextureSupported = TRUE;
	return S_OK;
}

static HRESULT get_options8(struct d3dcopy_device *device, void *data)
{
	D3D12_FEATURE_DATA_D3D12_OPTIONS8 *options = data;

	options->UnalignedBlockTexturesSupported = TRUE;
	return S_OK;
}

static HRESULT get_options12(struct d3dcopy_device *device, void *data)
{
	D3D12_FEATURE_DATA_D3D12_OPTIONS12 *options = data;

	options->EnhancedBarriersSupported = TRUE;
	options->RelaxedFormatCastingSupported = TRUE;
	return S_OK;
}

static HRESULT get_options13(struct d3dcopy_device *device, void *data)
{
	D3D12_FEATURE_DATA_D3D12_OPTIONS13 *options = data;

	options->UnrestrictedBufferTextureCopyPitchSupported =
		!!(d3dcopy_device_get_flags(device) &
		   D3DCOPY_DEVICE_UNRESTRICTED_PITCH);
	options->TextureCopyBetweenDimensionsSupported = TRUE;
	return S_OK;
}

/* Its second member is GPUUploadHeapSupported. */
static HRESULT get_options16(struct d3dcopy_device *device, void *data)
{
	((BOOL *)data)[1] = adapter_has(device, D3DCOPY_ADAPTER_GPU_UPLOAD);
	return S_OK;
}

/* Its second is ExecuteIndirectTier, which has no way to say "none". */
static HRESULT get_options21(struct d3dcopy_device *device, void *data)
{
	((UINT *)data)[1] = EXECUTE_INDIRECT_TIER_1_0;
	return S_OK;
}

static HRESULT get_existing_heaps(struct d3dcopy_device *device, void *data)
{
	*(BOOL *)data = adapter_has(device, D3DCOPY_ADAPTER_POINTER_IMPORT);
	return S_OK;
}

static HRESULT get_hardware_copy(struct d3dcopy_device *device, void *data)
{
	*(BOOL *)data = adapter_has(device, D3DCOPY_ADAPTER_HARDWARE);
	return S_OK;
}

/* D3D12_FEATURE_DATA_BARRIER_LAYOUT */
struct layout_query {
	UINT type;
	UINT layout;
	BOOL supported;
};

static HRESULT get_barrier_layout(struct d3dcopy_device *device, void *data)
{
	struct layout_query *query = data;

	query->supported =
		d3dcopy_barrier_layout_supported(query->type, query->layout);
	return S_OK;
}

/* D3D12_FEATURE_DATA_PLACED_RESOURCE_SUPPORT_INFO */
struct placed_query {
	DXGI_FORMAT format;
	UINT dimension;
	D3D12_HEAP_PROPERTIES heap;
	BOOL supported;
};

static HRESULT get_placed_support(struct d3dcopy_device *device, void *data)
{
	struct placed_query *query = data;
	struct d3dcopy_heap_properties heap = to_heap_properties(&query->heap);

	query->supported = !(to_node_mask(&query->heap) & ~D3DCOM_NODE_MASK) &&
			   d3dcopy_device_can_place(device, &heap,
						    query->dimension,
						    query->format);
	return S_OK;
}

static HRESULT get_address_support(struct d3dcopy_device *device, void *data)
{
	D3D12_FEATURE_DATA_GPU_VIRTUAL_ADDRESS_SUPPORT *support = data;

	support->MaxGPUVirtualAddressBitsPerResource = address_bits(device);
	support->MaxGPUVirtualAddressBitsPerProcess =
		sizeof(D3D12_GPU_VIRTUAL_ADDRESS) * CHAR_BIT;
	return S_OK;
}

/* For a query that starts with NodeIndex. */
static HRESULT check_node(struct d3dcopy_device *device, void *data)
{
	return *(const UINT *)data ? E_INVALIDARG : S_OK;
}

/* ARCHITECTURE1 starts with the same members. */
static HRESULT get_architecture(struct d3dcopy_device *device, void *data)
{
	D3D12_FEATURE_DATA_ARCHITECTURE *architecture = data;
	struct d3dcopy_heap_properties upload;
	int err = d3dcopy_device_get_custom_heap_properties(
		device, D3DCOPY_HEAP_UPLOAD, &upload);

	if (err)
		return d3dcom_result(err);

	architecture->UMA = TRUE;
	/* Direct3D ties the two together. */
	architecture->CacheCoherentUMA = upload.cpu_page ==
					 D3DCOPY_CPU_PAGE_WRITE_BACK;
	return check_node(device, data);
}

static HRESULT get_feature_levels(struct d3dcopy_device *device, void *data)
{
	D3D12_FEATURE_DATA_FEATURE_LEVELS *levels = data;

	if (!levels->NumFeatureLevels || !levels->pFeatureLevelsRequested)
		return E_INVALIDARG;

	for (UINT i = 0; i < levels->NumFeatureLevels; i++) {
		D3D_FEATURE_LEVEL level = levels->pFeatureLevelsRequested[i];

		if (level <= D3DCOM_FEATURE_LEVEL &&
		    level > levels->MaxSupportedFeatureLevel)
			levels->MaxSupportedFeatureLevel = level;
	}
	return levels->MaxSupportedFeatureLevel ? S_OK : DXGI_ERROR_UNSUPPORTED;
}

static HRESULT get_format_info(struct d3dcopy_device *device, void *data)
{
	D3D12_FEATURE_DATA_FORMAT_INFO *query = data;
	const struct d3dcopy_format_info *info =
		d3dcopy_format_get_info(query->Format);

	/* Windows knows no planes of R1_UNORM. */
	if (!info || query->Format == DXGI_FORMAT_R1_UNORM)
		return E_INVALIDARG;

	query->PlaneCount = info->plane_count;
	return S_OK;
}

static HRESULT get_format_support(struct d3dcopy_device *device, void *data)
{
	static const struct {
		uint32_t flag;
		D3D12_FORMAT_SUPPORT1 support;
	} uses[] = {
		{ D3DCOPY_FORMAT_TEXTURE1D, D3D12_FORMAT_SUPPORT1_TEXTURE1D },
		{ D3DCOPY_FORMAT_TEXTURE2D, D3D12_FORMAT_SUPPORT1_TEXTURE2D },
		{ D3DCOPY_FORMAT_TEXTURE3D, D3D12_FORMAT_SUPPORT1_TEXTURE3D },
		{ D3DCOPY_FORMAT_MIPS, D3D12_FORMAT_SUPPORT1_MIP },
		{ D3DCOPY_FORMAT_RENDER_TARGET,
		  D3D12_FORMAT_SUPPORT1_RENDER_TARGET },
		{ D3DCOPY_FORMAT_DEPTH_STENCIL,
		  D3D12_FORMAT_SUPPORT1_DEPTH_STENCIL },
	};
	D3D12_FEATURE_DATA_FORMAT_SUPPORT *query = data;
	const struct d3dcopy_format_info *info =
		d3dcopy_format_get_info(query->Format);

	if (query->Format == DXGI_FORMAT_UNKNOWN) {
		query->Support1 = D3D12_FORMAT_SUPPORT1_BUFFER;
		return S_OK;
	}

	for (size_t i = 0; info && i < ARRAY_SIZE(uses); i++)
		if (info->flags & uses[i].flag)
			query->Support1 |= uses[i].support;
	return query->Support1 ? S_OK : E_FAIL;
}

static HRESULT get_quality_levels(struct d3dcopy_device *device, void *data)
{
	D3D12_FEATURE_DATA_MULTISAMPLE_QUALITY_LEVELS *query = data;
	struct d3dcopy_resource_desc desc =
		d3dcopy_texture2d_desc(query->Format, 4, 4, 1);
	bool valid = query->SampleCount == 1;

	if (!query->SampleCount)
		return E_FAIL;

	/* Without a device the library checks a description silently. */
	desc.sample_count = query->SampleCount;
	desc.flags = D3DCOPY_RESOURCE_RENDER_TARGET;
	valid |= d3dcopy_subresource_count(&desc) != 0;
	desc.flags = D3DCOPY_RESOURCE_DEPTH_STENCIL;
	valid |= d3dcopy_subresource_count(&desc) != 0;

	/* The only flag asks about tiled resources. */
	query->NumQualityLevels = valid && !query->Flags;
	return S_OK;
}

static HRESULT get_queue_priority(struct d3dcopy_device *device, void *data)
{
	D3D12_FEATURE_DATA_COMMAND_QUEUE_PRIORITY *query = data;

	query->PriorityForTypeIsSupported =
		d3dcom_queue_priority_supported(query->Priority) &&
		d3dcopy_queue_type_supported((uint32_t)query->CommandListType);
	return S_OK;
}

/*
 * These two are asked the highest version that the program knows. They have no
 * way to say "none", so they name the lowest.
 */
static HRESULT get_shader_model(struct d3dcopy_device *device, void *data)
{
	UINT *model = data;

	if (*model != D3D_SHADER_MODEL_5_1 &&
	    (*model < D3D_SHADER_MODEL_6_0 || *model > SHADER_MODEL_6_10))
		return E_INVALIDARG;
	*model = D3D_SHADER_MODEL_5_1;
	return S_OK;
}

static HRESULT get_root_signature(struct d3dcopy_device *device, void *data)
{
	UINT *version = data;

	if (!*version || *version > ROOT_SIGNATURE_1_2)
		return E_INVALIDARG;
	*version = D3D_ROOT_SIGNATURE_VERSION_1_0;
	return S_OK;
}

/* The program must ask for as many as there are. */
static HRESULT get_session_types(struct d3dcopy_device *device, void *data)
{
	const D3D12_FEATURE_DATA_PROTECTED_RESOURCE_SESSION_TYPES *query = data;

	return query->Count ? E_INVALIDARG : check_node(device, data);
}

static HRESULT query_meta_command(struct d3dcopy_device *device, void *data)
{
	return DXGI_ERROR_UNSUPPORTED;
}

/**
 * struct feature - How to answer one query
 * @size: Size of its structure; 0 for a query that is unknown.
 * @outputs: Offset of the first output. All from there on starts as zero.
 * @get: Fills in what is not zero; optional.
 */
struct feature {
	size_t size;
	size_t outputs;
	HRESULT (*get)(struct d3dcopy_device *device, void *data);
};

#define ANSWER(name, get) \
	[D3D12_FEATURE_##name] = { sizeof(D3D12_FEATURE_DATA_##name), 0, get }

#define QUERY(name, first_output, get)                                       \
	[D3D12_FEATURE_##                                                    \
		name] = { sizeof(D3D12_FEATURE_DATA_##name),                 \
			  offsetof(D3D12_FEATURE_DATA_##name, first_output), \
			  get }

/* For a structure whose every member is an input. */
#define INPUT(name, get)                                              \
	[D3D12_FEATURE_##name] = { sizeof(D3D12_FEATURE_DATA_##name), \
				   sizeof(D3D12_FEATURE_DATA_##name), get }

/* For those that version 1.606 of the headers lacks. */
#define NEWER(number, count, answer)                 \
	[number] = { .size = (count) * sizeof(UINT), \
		     .outputs = 0,                   \
		     .get = (answer) }
#define NEWER_QUERY(number, type, get) \
	[number] = { sizeof(type), offsetof(type, supported), get }

static const struct feature features[] = {
	QUERY(ARCHITECTURE, TileBasedRenderer, get_architecture),
	QUERY(ARCHITECTURE1, TileBasedRenderer, get_architecture),
	QUERY(COMMAND_QUEUE_PRIORITY, PriorityForTypeIsSupported,
	      get_queue_priority),
	QUERY(FEATURE_LEVELS, MaxSupportedFeatureLevel, get_feature_levels),
	QUERY(FORMAT_INFO, PlaneCount, get_format_info),
	QUERY(FORMAT_SUPPORT, Support1, get_format_support),
	QUERY(MULTISAMPLE_QUALITY_LEVELS, NumQualityLevels, get_quality_levels),
	QUERY(PROTECTED_RESOURCE_SESSION_SUPPORT, Support, check_node),
	QUERY(PROTECTED_RESOURCE_SESSION_TYPE_COUNT, Count, check_node),
	QUERY(SERIALIZATION, HeapSerializationTier, check_node),
	ANSWER(CROSS_NODE, NULL),
	ANSWER(D3D12_OPTIONS, get_options),
	ANSWER(D3D12_OPTIONS1, NULL),
	ANSWER(D3D12_OPTIONS2, NULL),
	ANSWER(D3D12_OPTIONS3, get_options3),
	ANSWER(D3D12_OPTIONS4, get_options4),
	ANSWER(D3D12_OPTIONS5, NULL),
	ANSWER(D3D12_OPTIONS6, NULL),
	ANSWER(D3D12_OPTIONS7, NULL),
	ANSWER(D3D12_OPTIONS8, get_options8),
	ANSWER(D3D12_OPTIONS9, NULL),
	ANSWER(D3D12_OPTIONS10, NULL),
	ANSWER(D3D12_OPTIONS11, NULL),
	ANSWER(D3D12_OPTIONS12, get_options12),
	ANSWER(D3D12_OPTIONS13, get_options13),
	ANSWER(D3D12_OPTIONS14, NULL),
	ANSWER(D3D12_OPTIONS15, NULL),
	ANSWER(DISPLAYABLE, NULL),
	ANSWER(EXISTING_HEAPS, get_existing_heaps),
	ANSWER(GPU_VIRTUAL_ADDRESS_SUPPORT, get_address_support),
	ANSWER(SHADER_CACHE, NULL),
	INPUT(PROTECTED_RESOURCE_SESSION_TYPES, get_session_types),
	INPUT(QUERY_META_COMMAND, query_meta_command),
	INPUT(ROOT_SIGNATURE, get_root_signature),
	INPUT(SHADER_MODEL, get_shader_model),
	/* D3D12_OPTIONS16 */
	NEWER(45, 2, get_options16),
	/* D3D12_OPTIONS17 */
	NEWER(46, 2, NULL),
	/* D3D12_OPTIONS18 */
	NEWER(47, 1, NULL),
	/* D3D12_OPTIONS19 */
	NEWER(48, 10, NULL),
	/* D3D12_OPTIONS20 */
	NEWER(49, 2, NULL),
	/* PREDICATION */
	NEWER(50, 1, NULL),
	/* PLACED_RESOURCE_SUPPORT_INFO */
	NEWER_QUERY(51, struct placed_query, get_placed_support),
	/* HARDWARE_COPY */
	NEWER(52, 1, get_hardware_copy),
	/* D3D12_OPTIONS21 */
	NEWER(53, 4, get_options21),
	/* D3D12_TIGHT_ALIGNMENT */
	NEWER(54, 1, NULL),
	/* APPLICATION_SPECIFIC_DRIVER_STATE */
	NEWER(56, 1, NULL),
	/* BYTECODE_BYPASS_HASH_SUPPORTED */
	NEWER(57, 1, NULL),
	/* SHADER_CACHE_ABI_SUPPORT */
	NEWER(61, 136, NULL),
	/* BARRIER_LAYOUT */
	NEWER_QUERY(64, struct layout_query, get_barrier_layout),
	/* D3D12_OPTIONS22 */
	NEWER(65, 4, NULL),
};

HRESULT d3dcom_check_feature_support(ID3D12Device11 *device,
				     D3D12_FEATURE feature, void *data,
				     UINT size)
{
	const struct feature *known;

	/* Programs probe for queries newer than the runtime: no message. */
	if ((size_t)feature >= ARRAY_SIZE(features) || !features[feature].size)
		return E_INVALIDARG;

	known = &features[feature];
	if (!data || size != known->size)
		return d3dcom_refuse(
			device, "CheckFeatureSupport",
			"the data is NULL, or not of the feature's size");

	memset((char *)data + known->outputs, 0, size - known->outputs);
	return known->get ? known->get(d3dcom_inner(device), data) : S_OK;
}
