/* SPDX-License-Identifier: MIT */
#ifndef STEER_H
#define STEER_H

/* The fixture, on the test card. */

#include "card/card.h"
#include "harness.h"

#define SMALL 256UL

static inline void restore_card(struct card *state)
{
	state->paused = false;
	state->step = false;
	state->loss = CARD_WORKING;
	state->fail_in = 0;
}

/* A device of the test's own, on which nothing is in flight. */
static inline void use_card(void)
{
	assert_string_equal(fx.adapter->provider, CARD_NAME);
	use_new_device(NULL, PLAIN);
}

/* Makes submissions stay in flight, at the latest until the test ends. */
static inline void pause_card(void)
{
	own(&card, restore_card);
	card.paused = true;
}

struct counts {
	unsigned int barriers, commands, regions;
};

/* Executes the list, and counts what that adds. */
static inline struct counts count_submit(void)
{
	struct counts before = { card.barriers, card.commands, card.regions };

	submit();
	return (struct counts){ card.barriers - before.barriers,
				card.commands - before.commands,
				card.regions - before.regions };
}

#endif /* STEER_H */
