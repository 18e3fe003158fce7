/* SPDX-License-Identifier: MIT */
#ifndef FUZZ_ACTIONS_H
#define FUZZ_ACTIONS_H

/* The body of every step: one of the things that a client can do. */
void any_action(void);

#endif
