// SPDX-License-Identifier: MIT
/* Shared handles, which are file descriptors. */
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "convert.h"
#include "methods.h"
#include "report.h"

/* Descriptor 0 would read as a NULL handle, so it is moved. */
static int make_handle(int fd, HANDLE *handle)
{
	if (!fd) {
		int err;

		fd = fcntl(0, F_DUPFD_CLOEXEC, 1);
		err = -errno;
		close(0);
		if (fd < 0)
			return err;
	}
	*handle = (HANDLE)(intptr_t)fd;
	return 0;
}

HRESULT d3dcom_create_shared_handle(ID3D12Device11 *device,
				    ID3D12DeviceChild *child,
				    const SECURITY_ATTRIBUTES *attributes,
				    DWORD access, LPCWSTR name, HANDLE *handle)
{
	static const char call[] = "CreateSharedHandle";
	const struct d3dcom_object *object = (struct d3dcom_object *)child;
	int fd, err;

	d3dcom_clear(handle);
	if (!object || !handle)
		return d3dcom_refuse(device, call,
				     "the object or the output is NULL");
	if (access != GENERIC_ALL)
		return d3dcom_refuse(device, call,
				     "the access must be GENERIC_ALL");
	if (name)
		return d3dcom_unsupported(device,
					  "CreateSharedHandle with a name");

	if (object->cls == &d3dcom_heap_class)
		err = d3dcopy_heap_share(object->inner, &fd);
	else if (object->cls == &d3dcom_resource_class)
		err = d3dcopy_resource_share(object->inner, &fd);
	else if (object->cls == &d3dcom_fence_class)
		err = d3dcopy_fence_share(object->inner, &fd);
	else
		return d3dcom_refuse(
			device, call,
			"only a heap, a resource or a fence can be shared");

	if (!err)
		err = make_handle(fd, handle);
	if (!err && attributes && attributes->bInheritHandle)
		fcntl(to_fd(*handle), F_SETFD, 0);
	return d3dcom_result(err);
}

HRESULT d3dcom_open_shared_handle(ID3D12Device11 *device, HANDLE handle,
				  REFIID iid, void **out)
{
	struct d3dcopy_device *inner_device = d3dcom_inner(device);
	const struct d3dcom_class *cls;
	struct d3dcopy_resource *resource;
	struct d3dcopy_fence *fence;
	struct d3dcopy_heap *heap;
	int fd = handle ? to_fd(handle) : -1;
	void *inner;
	int err;

	d3dcom_clear(out);
	switch (d3dcopy_shared_get_kind(fd)) {
	case D3DCOPY_SHARED_HEAP:
		cls = &d3dcom_heap_class;
		err = d3dcopy_heap_open_shared(inner_device, fd, &heap);
		inner = heap;
		break;
	case D3DCOPY_SHARED_RESOURCE:
		cls = &d3dcom_resource_class;
		err = d3dcopy_resource_open_shared(inner_device, fd, &resource);
		inner = resource;
		break;
	case D3DCOPY_SHARED_FENCE:
		cls = &d3dcom_fence_class;
		err = d3dcopy_fence_open_shared(inner_device, fd, &fence);
		inner = fence;
		break;
	default:
		return d3dcom_refuse(
			device, "OpenSharedHandle",
			"the handle does not come from CreateSharedHandle");
	}

	if (!out)
		cls->destroy(inner);
	return d3dcom_object_wrap(cls, device, err, inner, iid, out);
}
