// SPDX-License-Identifier: MIT
/* Misuses Vulkan in the way that its argument names, for the layers to notice. */
#include "must.h"
#include "vulkan/memory.h"
#include "vulkan/queue.h"

int main(int argc, char **argv)
{
	const VkBufferCopy twice[] = { { 0, 512, 64 }, { 128, 544, 64 } };
	struct d3c_memory memory = { .size = 1024, .fd = -1 };
	struct d3c_backend *backends[D3C_MAX_VULKAN_DEVICES];
	struct d3c_backend_queue *base;
	struct d3c_vk_queue *queue;
	struct d3c_vk_block *block;
	struct d3c_vk *vk;
	uint32_t each;

	must(argc == 2 && d3c_vulkan_list(backends) == 1);
	must(!backends[0]->ops->open(*backends));
	must(!d3c_vk_memory_create(*backends, &memory));
	must(!d3c_vk_queue_create(*backends, &base));
	vk = d3c_vk(*backends);
	queue = d3c_vk_queue(base);
	block = ((struct d3c_vk_memory *)memory.data)->block;

	if (!strcmp(argv[1], "map"))
		vk->MapMemory(vk->device, block->memory, 0, 1, 0, &memory.cpu);

	must(!d3c_vk_batch_open(queue));
	must(d3c_vk_batch_use(queue, memory.data));
	each = strcmp(argv[1], "regions") ? 1 : 2;
	for (uint32_t i = 0; i < ARRAY_SIZE(twice); i += each)
		vk->CmdCopyBuffer(queue->open->commands, block->buffer,
				  block->buffer, each, &twice[i]);
	must(!d3c_vk_batch_close(queue, 0));
	_exit(0);
}
