// SPDX-License-Identifier: MIT
/* A driver that runs out of memory, or loses its device. */
#include "steer.h"
#include "waiter.h"

/* Gives 0, or the error of the first call that failed. */
static int try_round_trip(struct d3dcopy_resource *src, uint8_t *result)
{
	struct d3dcopy_resource *texture = NULL, *back = NULL;
	int err = d3dcopy_texture_create(fx.device, TEX2D(RGBA8, 32, 64),
					 &texture);

	if (!err)
		err = d3dcopy_buffer_create(fx.device, HEAP(READBACK),
					    64 * SMALL, &back);
	if (!err) {
		copy_whole(SUBRESOURCE(texture, 0),
			   FOOTPRINT(src, 0, RGBA8, 32, 64, 1, SMALL));
		copy_whole(FOOTPRINT(back, 0, RGBA8, 32, 64, 1, SMALL),
			   SUBRESOURCE(texture, 0));
		assert_ok(d3dcopy_list_close(fx.list));
		err = execute() ?: d3dcopy_queue_wait_idle(fx.queue, PATIENCE);
	}
	if (!err)
		memcpy(result, bytes_of(back) + 63 * SMALL, SMALL / 2);
	d3dcopy_resource_release(back);
	d3dcopy_resource_release(texture);
	return err;
}

TEST(any_call_may_run_out_of_memory)
{
	int nth = 0, failures = 0, left;

	do {
		size_t mark = owned_count();
		struct d3dcopy_resource *src;
		uint8_t result[SMALL / 2];
		int err;

		use_card();
		src = new_source(64 * SMALL, 1);
		card.fail_in = ++nth;
		err = try_round_trip(src, result);
		left = card.fail_in;
		card.fail_in = 0;

		if (!err)
			assert_bytes(result, bytes_of(src) + 63 * SMALL,
				     sizeof(result));
		else if (err != -ENOMEM)
			assert_int_equal(
				d3dcopy_device_get_removed_reason(fx.device),
				D3DCOPY_REMOVED_FAULT);
		failures += !!err;
		drop_since(mark);
		use_device(STRICT);
		log_clear();
	} while (!left);
	assert_in_range(failures, 3, nth - 3);
}

static const struct loss {
	const char *name;
	enum card_loss how;
} losses[] = {
	{ "an error", CARD_LOST },
	{ "a wait that claims success", CARD_LOST_CLAIMING_SUCCESS },
	{ "a timeline at its end", CARD_LOST_SIGNALLING_ALL },
};

TEST_EACH(loss_releases_every_waiter, losses)
{
	struct d3dcopy_fence *done, *never;
	struct waiter *waiters[2];
	int event = new_event();

	use_card();
	done = new_fence(0);
	never = new_fence(0);
	copy_all(new_target(SMALL), new_source(SMALL, 1));
	pause_card();
	submit();
	assert_ok(d3dcopy_queue_signal(fx.queue, done, 1));
	assert_ok(d3dcopy_fence_notify(never, 1, event));
	waiters[0] = start_waiter(done, 1);
	waiters[1] = start_waiter(never, 1);

	card.loss = ((const struct loss *)fx.row)->how;
	assert_int_equal(finish_waiter(waiters[0]), -ENODEV);
	assert_int_equal(finish_waiter(waiters[1]), -ENODEV);
	assert_true(readable(event, PATIENCE));
	assert_int_equal(d3dcopy_fence_get_value(done), UINT64_MAX);
	assert_removed(D3DCOPY_REMOVED_UNPLUGGED);
}

TEST(loss_at_a_submission)
{
	use_card();
	copy_all(new_target(SMALL), new_source(SMALL, 1));
	assert_ok(d3dcopy_list_close(fx.list));
	own(&card, restore_card);
	card.loss = CARD_LOST;
	/* The card ends the program if the submission is taken for unmade. */
	assert_status(execute(), -ENODEV);
	assert_removed(D3DCOPY_REMOVED_UNPLUGGED);
}
