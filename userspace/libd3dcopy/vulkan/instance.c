// SPDX-License-Identifier: MIT
/* Opening the loader. */
#include <dlfcn.h>
#include <stdlib.h>

#include "vulkan/device.h"

static PFN_vkGetInstanceProcAddr open_loader(void)
{
	/* Drivers leave threads and exit handlers behind, so it stays loaded. */
	void *loader = dlopen("libvulkan.so.1", RTLD_NOW | RTLD_LOCAL);

	return loader ? dlsym(loader, "vkGetInstanceProcAddr") : NULL;
}

struct d3c_vk_instance *d3c_vk_instance_create(void)
{
	const VkApplicationInfo application = {
		D3C_VK_TYPE(APPLICATION_INFO),
		.pEngineName = "d3dcopy",
		.apiVersion = VK_API_VERSION_1_2,
	};
	const VkInstanceCreateInfo info = {
		D3C_VK_TYPE(INSTANCE_CREATE_INFO),
		.pApplicationInfo = &application,
	};
	PFN_vkGetInstanceProcAddr find = open_loader();
	struct d3c_vk_instance *instance;
	PFN_vkCreateInstance create;

	if (!find)
		return NULL;
	create = (PFN_vkCreateInstance)find(NULL, "vkCreateInstance");
	instance = calloc(1, sizeof(*instance));
	if (!instance || !create || create(&info, NULL, &instance->handle)) {
		free(instance);
		return NULL;
	}

	instance->refs = 1;
#define INSTANCE(name) \
	(instance->name = (PFN_vk##name)find(instance->handle, "vk" #name))
#define DEVICE(...)
#include "vulkan/functions.def"
	return instance;
}

void d3c_vk_instance_put(struct d3c_vk_instance *instance)
{
	if (!d3c_unref(&instance->refs))
		return;
	instance->DestroyInstance(instance->handle, NULL);
	free(instance);
}
