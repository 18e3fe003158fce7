/* SPDX-License-Identifier: MIT */
#ifndef D3DCOPY_LAYOUT_H
#define D3DCOPY_LAYOUT_H

#ifndef D3DCOPY_H
#error "Include <d3dcopy.h> instead."
#endif

/**
 * enum d3dcopy_format_flags - The kind of a format, and what it can be
 * @D3DCOPY_FORMAT_COMPRESSED: One of BC1 to BC7.
 * @D3DCOPY_FORMAT_VIDEO: A YUV or palette format.
 * @D3DCOPY_FORMAT_TEXTURE1D: It can be a 1D texture.
 * @D3DCOPY_FORMAT_TEXTURE2D: It can be a 2D texture.
 * @D3DCOPY_FORMAT_TEXTURE3D: It can be a 3D texture.
 * @D3DCOPY_FORMAT_MIPS: It can have more than one mip level.
 * @D3DCOPY_FORMAT_RENDER_TARGET: It can be a render target, so its family can
 *	carry that flag.
 * @D3DCOPY_FORMAT_DEPTH_STENCIL: The same for depth-stencil.
 */
enum d3dcopy_format_flags {
	D3DCOPY_FORMAT_COMPRESSED = 0x1,
	D3DCOPY_FORMAT_VIDEO = 0x2,
	D3DCOPY_FORMAT_TEXTURE1D = 0x4,
	D3DCOPY_FORMAT_TEXTURE2D = 0x8,
	D3DCOPY_FORMAT_TEXTURE3D = 0x10,
	D3DCOPY_FORMAT_MIPS = 0x20,
	D3DCOPY_FORMAT_RENDER_TARGET = 0x40,
	D3DCOPY_FORMAT_DEPTH_STENCIL = 0x80,
};

/**
 * struct d3dcopy_plane_info - One plane of a format
 * @format: The format that its footprints have.
 * @sub_x: The resource's width is divided by this.
 * @sub_y: The resource's height is divided by this.
 */
struct d3dcopy_plane_info {
	DXGI_FORMAT format;
	uint32_t sub_x;
	uint32_t sub_y;
};

/**
 * struct d3dcopy_format_info - A format; owned by the library
 * @name: Its name, without ``DXGI_FORMAT_``.
 * @format: Its number.
 * @family: Its typeless parent, or itself.
 * @flags: Bits of &enum d3dcopy_format_flags. A format with no dimension bit
 *	cannot be a texture.
 * @block_bytes: Bytes in a block; for a planar format, see each plane's own.
 * @block_width: Texels across a block.
 * @block_height: Texels down a block.
 * @align_width: A level's width is rounded up to this.
 * @align_height: A level's height is rounded up to this.
 * @plane_count: Number of planes.
 * @planes: The planes.
 */
struct d3dcopy_format_info {
	const char *name;
	DXGI_FORMAT format;
	DXGI_FORMAT family;
	uint32_t flags;
	uint32_t block_bytes;
	uint32_t block_width;
	uint32_t block_height;
	uint32_t align_width;
	uint32_t align_height;
	uint32_t plane_count;
	struct d3dcopy_plane_info planes[3];
};

/**
 * d3dcopy_format_get_info() - Look a format up by number
 * @format: The format.
 *
 * Return: Static data, or NULL for an unknown format.
 */
const struct d3dcopy_format_info *d3dcopy_format_get_info(DXGI_FORMAT format);

/**
 * d3dcopy_format_find() - Look a format up by name
 * @name: In any letter case, with or without ``DXGI_FORMAT_``.
 *
 * Return: Static data, or NULL for an unknown name.
 */
const struct d3dcopy_format_info *d3dcopy_format_find(const char *name);

/* D3D12_RESOURCE_DIMENSION */
enum d3dcopy_dimension {
	D3DCOPY_DIMENSION_BUFFER = 1,
	D3DCOPY_DIMENSION_TEXTURE1D = 2,
	D3DCOPY_DIMENSION_TEXTURE2D = 3,
	D3DCOPY_DIMENSION_TEXTURE3D = 4,
};

/* D3D12_TEXTURE_LAYOUT */
enum d3dcopy_texture_layout {
	D3DCOPY_LAYOUT_UNKNOWN = 0,
	D3DCOPY_LAYOUT_ROW_MAJOR = 1,
	D3DCOPY_LAYOUT_64KB_UNDEFINED_SWIZZLE = 2,
	D3DCOPY_LAYOUT_64KB_STANDARD_SWIZZLE = 3,
};

/* D3D12_RESOURCE_FLAGS */
enum d3dcopy_resource_flags {
	D3DCOPY_RESOURCE_RENDER_TARGET = 0x1,
	D3DCOPY_RESOURCE_DEPTH_STENCIL = 0x2,
	D3DCOPY_RESOURCE_UNORDERED_ACCESS = 0x4,
	D3DCOPY_RESOURCE_DENY_SHADER_RESOURCE = 0x8,
	D3DCOPY_RESOURCE_CROSS_ADAPTER = 0x10,
	D3DCOPY_RESOURCE_SIMULTANEOUS_ACCESS = 0x20,
};

/**
 * struct d3dcopy_resource_desc - D3D12_RESOURCE_DESC
 * @dimension: Buffer, or 1D, 2D or 3D texture.
 * @alignment: Placement alignment; 0 for the default.
 * @width: Texels, or a buffer's bytes.
 * @height: Texels.
 * @depth_or_array_size: A 3D texture's depth, or another's array size.
 * @mip_levels: Number of levels; 0 for the whole chain.
 * @format: The format.
 * @sample_count: Samples for each texel.
 * @sample_quality: Quality level of the samples.
 * @layout: Row-major for buffers; usually unknown for textures.
 * @flags: Bits of &enum d3dcopy_resource_flags.
 */
struct d3dcopy_resource_desc {
	enum d3dcopy_dimension dimension;
	uint64_t alignment;
	uint64_t width;
	uint32_t height;
	uint16_t depth_or_array_size;
	uint16_t mip_levels;
	DXGI_FORMAT format;
	uint32_t sample_count;
	uint32_t sample_quality;
	enum d3dcopy_texture_layout layout;
	uint32_t flags;
};

/**
 * d3dcopy_buffer_desc() - Describe a buffer
 * @size: Its size in bytes.
 *
 * Return: The description.
 */
struct d3dcopy_resource_desc d3dcopy_buffer_desc(uint64_t size);

/**
 * d3dcopy_texture2d_desc() - Describe a single 2D texture
 * @format: Its format.
 * @width: Its width.
 * @height: Its height.
 * @mip_levels: Its levels; 0 for the whole chain.
 *
 * Return: The description.
 */
struct d3dcopy_resource_desc d3dcopy_texture2d_desc(DXGI_FORMAT format,
						    uint32_t width,
						    uint32_t height,
						    uint16_t mip_levels);

/**
 * d3dcopy_subresource_count() - Count mip levels, slices and planes
 * @desc: The resource.
 *
 * Return: Their product, or 0 if @desc is invalid; d3dcopy_last_error() then
 * says why.
 */
uint32_t d3dcopy_subresource_count(const struct d3dcopy_resource_desc *desc);

/**
 * struct d3dcopy_footprint - D3D12_PLACED_SUBRESOURCE_FOOTPRINT
 * @offset: Where the first row starts in the buffer.
 * @format: The texels' format; for a planar resource, the plane's.
 * @width: Texels, in whole blocks.
 * @height: Texels, in whole blocks.
 * @depth: Slices.
 * @row_pitch: Bytes from one row of blocks to the next.
 */
struct d3dcopy_footprint {
	uint64_t offset;
	DXGI_FORMAT format;
	uint32_t width;
	uint32_t height;
	uint32_t depth;
	uint32_t row_pitch;
};

/**
 * d3dcopy_get_copyable_footprints() - Lay subresources out as Windows does
 * @desc: The resource.
 * @first: First subresource.
 * @count: Number of subresources.
 * @base_offset: Added to every offset, but not to the total.
 * @footprints: Receives @count footprints; may be NULL.
 * @rows: Receives the rows in one slice of each; may be NULL.
 * @row_bytes: Receives the bytes in one row of each; may be NULL.
 * @total: Receives the bytes that they span; may be NULL.
 *
 * Return: 0, or -EINVAL with every output set to all ones.
 */
int d3dcopy_get_copyable_footprints(const struct d3dcopy_resource_desc *desc,
				    uint32_t first, uint32_t count,
				    uint64_t base_offset,
				    struct d3dcopy_footprint *footprints,
				    uint32_t *rows, uint64_t *row_bytes,
				    uint64_t *total);

/**
 * d3dcopy_device_get_copyable_footprints() - The same, with a message
 * @device: Whose handler hears of a failure. The answer does not depend on it.
 * @desc: The resource.
 * @first: First subresource.
 * @count: Number of subresources.
 * @base_offset: Added to every offset, but not to the total.
 * @footprints: Receives @count footprints; may be NULL.
 * @rows: Receives the rows in one slice of each; may be NULL.
 * @row_bytes: Receives the bytes in one row of each; may be NULL.
 * @total: Receives the bytes that they span; may be NULL.
 *
 * Return: As d3dcopy_get_copyable_footprints().
 */
int d3dcopy_device_get_copyable_footprints(
	struct d3dcopy_device *device, const struct d3dcopy_resource_desc *desc,
	uint32_t first, uint32_t count, uint64_t base_offset,
	struct d3dcopy_footprint *footprints, uint32_t *rows,
	uint64_t *row_bytes, uint64_t *total);

/**
 * d3dcopy_get_required_intermediate_size() - Size an upload or readback buffer
 * @desc: The resource.
 * @first: First subresource.
 * @count: Number of subresources.
 *
 * Return: The footprints' total, or UINT64_MAX if they cannot be had.
 */
uint64_t
d3dcopy_get_required_intermediate_size(const struct d3dcopy_resource_desc *desc,
				       uint32_t first, uint32_t count);

/**
 * struct d3dcopy_allocation_info - D3D12_RESOURCE_ALLOCATION_INFO
 * @bytes: Room needed in a heap.
 * @alignment: Alignment needed of the offset in it.
 */
struct d3dcopy_allocation_info {
	uint64_t bytes;
	uint64_t alignment;
};

/**
 * d3dcopy_device_get_allocation_info() - Size resources placed one after another
 * @device: The device.
 * @descs: The resources.
 * @count: How many there are.
 * @info: Receives the total; on failure its bytes are UINT64_MAX.
 *
 * Return: 0 or -EINVAL.
 */
int d3dcopy_device_get_allocation_info(struct d3dcopy_device *device,
				       const struct d3dcopy_resource_desc *descs,
				       uint32_t count,
				       struct d3dcopy_allocation_info *info);

/**
 * struct d3dcopy_placement - D3D12_RESOURCE_ALLOCATION_INFO1
 * @offset: Where the resource starts, from the start of the first.
 * @alignment: Alignment that it needs.
 * @bytes: Room that it needs.
 */
struct d3dcopy_placement {
	uint64_t offset;
	uint64_t alignment;
	uint64_t bytes;
};

/**
 * d3dcopy_device_get_placements() - The same, with each resource's place
 * @device: The device.
 * @descs: The resources.
 * @count: How many there are.
 * @placements: Receives @count places, unless the call fails; may be NULL.
 * @info: Receives the total; on failure its bytes are UINT64_MAX.
 *
 * Since 1.1.
 *
 * Return: 0 or -EINVAL.
 */
int d3dcopy_device_get_placements(struct d3dcopy_device *device,
				  const struct d3dcopy_resource_desc *descs,
				  uint32_t count,
				  struct d3dcopy_placement *placements,
				  struct d3dcopy_allocation_info *info);

/**
 * struct d3dcopy_format_list - The formats that a resource may be cast to
 * @formats: The formats. Each has the resource's texel or block size.
 * @count: How many there are.
 *
 * Casts are for views, so here the list is only checked. One format in it that
 * can be a render target lets the resource have that flag. Since 1.2.
 */
struct d3dcopy_format_list {
	const DXGI_FORMAT *formats;
	uint32_t count;
};

/**
 * d3dcopy_device_get_placements2() - GetResourceAllocationInfo3
 * @device: The device.
 * @descs: The resources.
 * @castable: A list for each; may be NULL.
 * @count: How many there are.
 * @placements: Receives @count places, unless the call fails; may be NULL.
 * @info: Receives the total; on failure its bytes are UINT64_MAX.
 *
 * Since 1.2.
 *
 * Return: 0 or -EINVAL.
 */
int d3dcopy_device_get_placements2(struct d3dcopy_device *device,
				   const struct d3dcopy_resource_desc *descs,
				   const struct d3dcopy_format_list *castable,
				   uint32_t count,
				   struct d3dcopy_placement *placements,
				   struct d3dcopy_allocation_info *info);

/**
 * struct d3dcopy_box - D3D12_BOX: a half-open range of texels
 * @left: First column.
 * @top: First row.
 * @front: First slice.
 * @right: Column past the last.
 * @bottom: Row past the last.
 * @back: Slice past the last.
 */
struct d3dcopy_box {
	uint32_t left;
	uint32_t top;
	uint32_t front;
	uint32_t right;
	uint32_t bottom;
	uint32_t back;
};

/**
 * struct d3dcopy_subresource_data - Texels in the caller's memory
 * @data: The first row.
 * @row_pitch: Bytes from one row of blocks to the next.
 * @slice_pitch: Bytes from one slice to the next.
 */
struct d3dcopy_subresource_data {
	const void *data;
	intptr_t row_pitch;
	intptr_t slice_pitch;
};

/**
 * struct d3dcopy_subresource_memory - Texels that may be written
 * @data: The first row.
 * @row_pitch: Bytes from one row of blocks to the next.
 * @slice_pitch: Bytes from one slice to the next.
 */
struct d3dcopy_subresource_memory {
	void *data;
	intptr_t row_pitch;
	intptr_t slice_pitch;
};

#endif /* D3DCOPY_LAYOUT_H */
