// SPDX-License-Identifier: MIT
/* A module that warns, to show that a warning in a guest fails the run. */
#include <linux/module.h>

static int __init warn_init(void)
{
	WARN(1, "on purpose\n");
	return 0;
}
module_init(warn_init);

MODULE_DESCRIPTION("Raises a warning");
MODULE_LICENSE("Dual MIT/GPL");
