// SPDX-License-Identifier: MIT
/*
 * share LIBRARY_PATH: share a texture and a fence with a copy of this program
 * that loads its library from there, and have it turn the texture over.
 */
#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include <d3dcopy.h>

#define MUST(call) \
	((call) ? errx(1, "%s: %s", #call, d3dcopy_last_error()) : (void)0)
#define PATIENCE 60000000000ULL
#define SIDE 33
#define TEXTURE_FD 100
#define FENCE_FD 101

static struct d3dcopy_device *device;
static struct d3dcopy_resource *texture;
static struct d3dcopy_fence *fence;
static uint8_t texels[SIDE * SIDE];

/* Moves the texels to the texture, or from it. */
static void transfer(bool upload)
{
	struct d3dcopy_subresource_data in = { texels, SIDE, sizeof(texels) };
	struct d3dcopy_subresource_memory out = { texels, SIDE,
						  sizeof(texels) };
	struct d3dcopy_allocator *allocator;
	struct d3dcopy_resource *buffer;
	struct d3dcopy_queue *queue;
	struct d3dcopy_list *list;

	MUST(d3dcopy_queue_create(device, D3DCOPY_LIST_COPY, &queue));
	MUST(d3dcopy_allocator_create(device, D3DCOPY_LIST_COPY, &allocator));
	MUST(d3dcopy_list_create_closed(device, D3DCOPY_LIST_COPY, &list));
	MUST(d3dcopy_list_reset(list, allocator));
	MUST(d3dcopy_buffer_create(
		device, upload ? D3DCOPY_HEAP_UPLOAD : D3DCOPY_HEAP_READBACK,
		65536, &buffer));
	if (upload)
		MUST(!d3dcopy_list_update_subresources(list, texture, buffer, 0,
						       0, 1, &in));
	else
		MUST(!d3dcopy_list_readback_subresources(list, buffer, 0,
							 texture, 0, 1));
	MUST(d3dcopy_list_close(list));
	MUST(d3dcopy_queue_execute(queue, &list, 1));
	MUST(d3dcopy_queue_wait_idle(queue, PATIENCE));
	if (!upload)
		MUST(d3dcopy_buffer_read_subresources(
			buffer, 0, d3dcopy_resource_get_desc(texture), 0, 1,
			&out));
}

static int be_peer(const char *version)
{
	if (!strcmp(version, d3dcopy_version()))
		errx(1, "both sides have release %s", version);
	MUST(d3dcopy_resource_open_shared(device, TEXTURE_FD, &texture));
	MUST(d3dcopy_fence_open_shared(device, FENCE_FD, &fence));
	MUST(d3dcopy_fence_signal(fence, 1));
	MUST(d3dcopy_fence_wait(fence, 2, PATIENCE));
	transfer(false);
	for (size_t i = 0; i < sizeof(texels); i++)
		texels[i] = ~texels[i];
	transfer(true);
	MUST(d3dcopy_fence_signal(fence, 3));
	return 0;
}

int main(int argc, char **argv)
{
	const struct d3dcopy_heap_properties heap = {
		.type = D3DCOPY_HEAP_DEFAULT
	};
	const struct d3dcopy_resource_desc desc =
		d3dcopy_texture2d_desc(DXGI_FORMAT_R8_UINT, SIDE, SIDE, 1);
	int handles[2], status;

	MUST(d3dcopy_device_create(NULL, 0, &device));
	if (argc == 3)
		return be_peer(argv[2]);

	MUST(d3dcopy_resource_create_committed(
		device, &heap, D3DCOPY_HEAP_SHARED, &desc, D3DCOPY_STATE_COMMON,
		NULL, &texture));
	MUST(d3dcopy_fence_create(device, 0, D3DCOPY_FENCE_SHARED, &fence));
	MUST(d3dcopy_resource_share(texture, &handles[0]));
	MUST(d3dcopy_fence_share(fence, &handles[1]));
	dup2(handles[0], TEXTURE_FD);
	dup2(handles[1], FENCE_FD);
	setenv("LD_LIBRARY_PATH", argv[1], 1);
	if (!fork()) {
		execl(argv[0], argv[0], "peer", d3dcopy_version(), NULL);
		_exit(127);
	}

	MUST(d3dcopy_fence_wait(fence, 1, PATIENCE));
	for (size_t i = 0; i < sizeof(texels); i++)
		texels[i] = i * 7;
	transfer(true);
	MUST(d3dcopy_fence_signal(fence, 2));
	MUST(d3dcopy_fence_wait(fence, 3, PATIENCE));
	transfer(false);
	for (size_t i = 0; i < sizeof(texels); i++)
		if (texels[i] != (uint8_t) ~(i * 7))
			errx(1, "texel %zu is wrong", i);
	return wait(&status) < 0 || status;
}
