// SPDX-License-Identifier: MIT
/* The least that a program of Vulkan's own could do. */
#include <err.h>
#include <errno.h>
#include <stdlib.h>

#include <vulkan/vulkan_core.h>

#include "methods.h"

#define TYPE(name) .sType = VK_STRUCTURE_TYPE_##name
#define MUST(call) must(call, #call)

/* It relies on lavapipe's one queue and one memory type. */
struct state {
	VkInstance instance;
	VkDevice device;
	VkQueue queue;
	VkDeviceMemory memories[2];
	VkBuffer buffers[2];
	VkCommandPool pool;
	VkCommandBuffer commands;
	VkFence fence;
};

static void must(VkResult result, const char *call)
{
	if (result < 0)
		errx(1, "%s gave %d", call, result);
}

static void open_device(struct state *state)
{
	const VkInstanceCreateInfo instance = { TYPE(INSTANCE_CREATE_INFO) };
	const VkDeviceQueueCreateInfo queue = {
		TYPE(DEVICE_QUEUE_CREATE_INFO),
		.queueCount = 1,
		.pQueuePriorities = &(float){ 1 },
	};
	const VkDeviceCreateInfo device = {
		TYPE(DEVICE_CREATE_INFO),
		.queueCreateInfoCount = 1,
		.pQueueCreateInfos = &queue,
	};
	const VkCommandPoolCreateInfo pool = { TYPE(COMMAND_POOL_CREATE_INFO) };
	const VkFenceCreateInfo fence = { TYPE(FENCE_CREATE_INFO) };
	VkPhysicalDevice physical;

	MUST(vkCreateInstance(&instance, NULL, &state->instance));
	MUST(vkEnumeratePhysicalDevices(state->instance, &(uint32_t){ 1 },
					&physical));
	MUST(vkCreateDevice(physical, &device, NULL, &state->device));
	vkGetDeviceQueue(state->device, 0, 0, &state->queue);
	MUST(vkCreateCommandPool(state->device, &pool, NULL, &state->pool));
	MUST(vkCreateFence(state->device, &fence, NULL, &state->fence));
}

static uint8_t *make_buffer(struct state *state, int which, size_t size)
{
	const VkBufferCreateInfo buffer = {
		TYPE(BUFFER_CREATE_INFO),
		.size = size,
		.usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT |
			 VK_BUFFER_USAGE_TRANSFER_DST_BIT,
	};
	const VkMemoryAllocateInfo memory = { TYPE(MEMORY_ALLOCATE_INFO),
					      .allocationSize = size };
	VkDevice device = state->device;
	void *bytes;

	MUST(vkCreateBuffer(device, &buffer, NULL, &state->buffers[which]));
	MUST(vkAllocateMemory(device, &memory, NULL, &state->memories[which]));
	MUST(vkBindBufferMemory(device, state->buffers[which],
				state->memories[which], 0));
	MUST(vkMapMemory(device, state->memories[which], 0, size, 0, &bytes));
	return bytes;
}

/* One command, recorded once. */
static int record(struct state *state, const struct plan *plan)
{
	const VkCommandBufferAllocateInfo one = {
		TYPE(COMMAND_BUFFER_ALLOCATE_INFO),
		.commandPool = state->pool,
		.commandBufferCount = 1,
	};
	const VkCommandBufferBeginInfo begin = { TYPE(
		COMMAND_BUFFER_BEGIN_INFO) };
	const VkMemoryBarrier to_host = {
		TYPE(MEMORY_BARRIER),
		.srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
		.dstAccessMask = VK_ACCESS_HOST_READ_BIT,
	};
	VkBufferCopy *regions = calloc(plan->count, sizeof(*regions));

	if (!regions)
		return -ENOMEM;
	for (size_t i = 0; i < plan->count; i++)
		regions[i] = (VkBufferCopy){ plan->regions[i].src,
					     plan->regions[i].dst,
					     plan->regions[i].row_bytes };

	MUST(vkAllocateCommandBuffers(state->device, &one, &state->commands));
	MUST(vkBeginCommandBuffer(state->commands, &begin));
	vkCmdCopyBuffer(state->commands, state->buffers[0], state->buffers[1],
			plan->count, regions);
	vkCmdPipelineBarrier(state->commands, VK_PIPELINE_STAGE_TRANSFER_BIT,
			     VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &to_host, 0,
			     NULL, 0, NULL);
	MUST(vkEndCommandBuffer(state->commands));
	free(regions);
	return 0;
}

static int prepare(struct entry *entry)
{
	struct state *state = calloc(1, sizeof(*state));

	if (!state)
		return -ENOMEM;
	entry->state = state;
	open_device(state);
	entry->src = make_buffer(state, 0, entry->plan.src.size);
	entry->dst = make_buffer(state, 1, entry->plan.dst.size);
	plan_fill(&entry->plan, entry->dst, entry->src);
	return record(state, &entry->plan);
}

static int run(struct entry *entry, size_t frame)
{
	const struct state *state = entry->state;
	const VkSubmitInfo submit = {
		TYPE(SUBMIT_INFO),
		.commandBufferCount = 1,
		.pCommandBuffers = &state->commands,
	};

	(void)frame;
	MUST(vkQueueSubmit(state->queue, 1, &submit, state->fence));
	MUST(vkWaitForFences(state->device, 1, &state->fence, VK_TRUE,
			     UINT64_MAX));
	MUST(vkResetFences(state->device, 1, &state->fence));
	return 0;
}

static void release(struct entry *entry)
{
	struct state *state = entry->state;

	if (!state)
		return;
	vkDestroyFence(state->device, state->fence, NULL);
	vkDestroyCommandPool(state->device, state->pool, NULL);
	for (int i = 0; i < 2; i++) {
		vkDestroyBuffer(state->device, state->buffers[i], NULL);
		vkFreeMemory(state->device, state->memories[i], NULL);
	}
	vkDestroyDevice(state->device, NULL);
	vkDestroyInstance(state->instance, NULL);
	free(state);
}

const struct method method_bare_vulkan = {
	.prepare = prepare,
	.run = run,
	.release = release,
};
