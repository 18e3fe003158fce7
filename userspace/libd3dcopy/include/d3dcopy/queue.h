/* SPDX-License-Identifier: MIT */
#ifndef D3DCOPY_QUEUE_H
#define D3DCOPY_QUEUE_H

#ifndef D3DCOPY_H
#error "Include <d3dcopy.h> instead."
#endif

/**
 * d3dcopy_queue_type_supported() - Ask whether a queue can have a type
 * @type: The type; any value.
 *
 * Since 1.1.
 *
 * Return: Whether d3dcopy_queue_create() takes it. Nothing is reported.
 */
bool d3dcopy_queue_type_supported(enum d3dcopy_list_type type);

/**
 * d3dcopy_queue_create() - Make a queue, which runs its work in order
 * @device: The device.
 * @type: Direct, compute or copy.
 * @out: Receives it; NULL only checks the arguments.
 *
 * Return: 0, -EINVAL, -ENOMEM, -ENODEV, or -ENOSPC past the adapter's limit.
 */
int d3dcopy_queue_create(struct d3dcopy_device *device,
			 enum d3dcopy_list_type type,
			 struct d3dcopy_queue **out);

/**
 * d3dcopy_queue_release() - Finish a queue's work, and release it
 * @queue: The queue.
 *
 * Work that is still behind an unmet wait when all the device's queues have
 * come to rest is dropped, with its signals.
 */
void d3dcopy_queue_release(struct d3dcopy_queue *queue);

/**
 * d3dcopy_queue_execute() - ExecuteCommandLists
 * @queue: The queue.
 * @lists: Closed lists of the queue's type.
 * @count: How many there are.
 *
 * Does not wait for the copies, though the in-process adapter does a small job
 * on an idle queue at once, which costs less than handing it over: one of up to
 * 1 MiB, or of up to 8 MiB if it expects that to take under 250 microseconds.
 * On failure no list runs. An open list, or one whose allocator has been reset,
 * also removes the device.
 *
 * Return: 0, -EINVAL, -ENOMEM or -ENODEV.
 */
int d3dcopy_queue_execute(struct d3dcopy_queue *queue,
			  struct d3dcopy_list *const *lists, uint32_t count);

/**
 * d3dcopy_queue_signal() - Store a fence value after all earlier work
 * @queue: The queue.
 * @fence: The fence.
 * @value: The value.
 *
 * Return: 0, -EINVAL, -ENOMEM or -ENODEV.
 */
int d3dcopy_queue_signal(struct d3dcopy_queue *queue,
			 struct d3dcopy_fence *fence, uint64_t value);

/**
 * d3dcopy_queue_wait() - Hold later work until a fence reaches a value
 * @queue: The queue.
 * @fence: The fence, which nobody need have promised to signal yet.
 * @value: The value. Reaching it at any time after this call is enough.
 *
 * Return: 0 at once, -EINVAL, -ENOMEM or -ENODEV.
 */
int d3dcopy_queue_wait(struct d3dcopy_queue *queue, struct d3dcopy_fence *fence,
		       uint64_t value);

/**
 * d3dcopy_queue_wait_idle() - Block until the work queued so far is done
 * @queue: The queue.
 * @timeout: How long at most, or D3DCOPY_TIMEOUT_INFINITE.
 *
 * Return: 0, -ETIMEDOUT or -ENODEV.
 */
int d3dcopy_queue_wait_idle(struct d3dcopy_queue *queue, uint64_t timeout);

/**
 * struct d3dcopy_clock - The clock of a queue's timestamps, and one reading
 * @size: This structure's size.
 * @pad: Zero.
 * @frequency: Its ticks in a second.
 * @ticks: Its reading.
 * @monotonic: CLOCK_MONOTONIC at that moment, in nanoseconds.
 */
struct d3dcopy_clock {
	uint32_t size;
	uint32_t pad;
	uint64_t frequency;
	uint64_t ticks;
	uint64_t monotonic;
};

/**
 * d3dcopy_queue_read_clock() - GetTimestampFrequency and GetClockCalibration
 * @queue: The queue.
 * @clock: Receives the answer; all zero but for its size.
 *
 * Since 1.2.
 *
 * Return: 0, -EINVAL, -ENODEV, or -EOPNOTSUPP on an adapter whose timestamp
 * frequency is 0.
 */
int d3dcopy_queue_read_clock(struct d3dcopy_queue *queue,
			     struct d3dcopy_clock *clock);

/* D3D12_FENCE_FLAGS */
enum d3dcopy_fence_flags {
	D3DCOPY_FENCE_SHARED = 0x1,
	D3DCOPY_FENCE_SHARED_CROSS_ADAPTER = 0x2,
	D3DCOPY_FENCE_NON_MONITORED = 0x4,
};

/* D3D12_MULTIPLE_FENCE_WAIT_FLAGS */
enum d3dcopy_wait_flags {
	D3DCOPY_WAIT_ALL = 0,
	D3DCOPY_WAIT_ANY = 0x1,
};

/**
 * d3dcopy_fence_create() - Make a fence
 * @device: The device.
 * @value: Its first value.
 * @flags: Bits of &enum d3dcopy_fence_flags.
 * @fence: Receives it; NULL only checks the arguments.
 *
 * Return: 0, -EINVAL, -ENOMEM or -ENODEV.
 */
int d3dcopy_fence_create(struct d3dcopy_device *device, uint64_t value,
			 uint32_t flags, struct d3dcopy_fence **fence);

/**
 * d3dcopy_fence_release() - Release a fence
 * @fence: The fence.
 *
 * Once the signals queued for it have happened, all its waits count as met.
 */
void d3dcopy_fence_release(struct d3dcopy_fence *fence);

/**
 * d3dcopy_fence_get_flags() - Get the flags that a fence was made with
 * @fence: The fence.
 *
 * Return: Bits of &enum d3dcopy_fence_flags.
 */
uint32_t d3dcopy_fence_get_flags(const struct d3dcopy_fence *fence);

/**
 * d3dcopy_fence_get_value() - GetCompletedValue, with no system call
 * @fence: The fence.
 *
 * Return: Its value; UINT64_MAX once the device is removed.
 */
uint64_t d3dcopy_fence_get_value(const struct d3dcopy_fence *fence);

/**
 * d3dcopy_fence_signal() - Store a value now
 * @fence: The fence.
 * @value: The value, which may be lower.
 *
 * Return: 0 or -ENODEV.
 */
int d3dcopy_fence_signal(struct d3dcopy_fence *fence, uint64_t value);

/**
 * d3dcopy_fence_wait() - Block until a fence reaches a value
 * @fence: The fence.
 * @value: The value.
 * @timeout: How long at most, or D3DCOPY_TIMEOUT_INFINITE.
 *
 * Return: 0, -ETIMEDOUT or -ENODEV.
 */
int d3dcopy_fence_wait(struct d3dcopy_fence *fence, uint64_t value,
		       uint64_t timeout);

/**
 * d3dcopy_fence_notify() - SetEventOnCompletion
 * @fence: The fence.
 * @value: The value.
 * @eventfd: Has 1 added, once, when the value is reached or the device is
 *	removed. The caller may close it at any time.
 *
 * Return: 0, -EINVAL for a bad descriptor, -EMFILE or -ENOMEM.
 */
int d3dcopy_fence_notify(struct d3dcopy_fence *fence, uint64_t value,
			 int eventfd);

/**
 * d3dcopy_device_wait_fences() - Block until all or any of many are reached
 * @device: The device of all the fences.
 * @fences: The fences.
 * @values: A value for each.
 * @count: How many there are; at least 1.
 * @flags: One of &enum d3dcopy_wait_flags.
 * @timeout: How long at most, or D3DCOPY_TIMEOUT_INFINITE.
 *
 * Return: 0, -ETIMEDOUT, -EINVAL, -ENOMEM or -ENODEV.
 */
int d3dcopy_device_wait_fences(struct d3dcopy_device *device,
			       struct d3dcopy_fence *const *fences,
			       const uint64_t *values, uint32_t count,
			       uint32_t flags, uint64_t timeout);

/**
 * d3dcopy_device_notify_fences() - SetEventOnMultipleFenceCompletion
 * @device: The device of all the fences.
 * @fences: The fences.
 * @values: A value for each.
 * @count: How many there are; at least 1.
 * @flags: One of &enum d3dcopy_wait_flags.
 * @eventfd: As for d3dcopy_fence_notify().
 *
 * Return: As d3dcopy_fence_notify().
 */
int d3dcopy_device_notify_fences(struct d3dcopy_device *device,
				 struct d3dcopy_fence *const *fences,
				 const uint64_t *values, uint32_t count,
				 uint32_t flags, int eventfd);

#endif /* D3DCOPY_QUEUE_H */
