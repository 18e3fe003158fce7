// SPDX-License-Identifier: MIT
/*
 * Runs one check on the adapter that D3DCOPY_ADAPTER names, prints its figures
 * and fails if they miss their targets.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "check.h"
#include "rig.h"

static void list_hardware(void)
{
	const struct d3dcopy_adapter_info *info;
	struct d3dcopy_adapters *adapters;

	must(!d3dcopy_adapters_create(&adapters));
	for (uint32_t i = 0; (info = d3dcopy_adapters_get(adapters, i)); i++)
		if (info->flags & D3DCOPY_ADAPTER_HARDWARE)
			printf("%s align=%u min=%u %s\n", info->engine,
			       info->alignment, info->min_hardware_bytes,
			       info->provider);
	d3dcopy_adapters_release(adapters);
}

static void print_preferred(void)
{
	must(!unsetenv("D3DCOPY_ADAPTER"));
	puts(d3dcopy_device_get_adapter(rig_open(NULL).device)->engine);
}

int main(int argc, char **argv)
{
	static const struct {
		const char *name;
		void (*run)(void);
	} checks[] = {
		{ "list", list_hardware },
		{ "preferred", print_preferred },
		{ "frame", check_frame },
		{ "fragmented-frame", check_fragmented_frame },
		{ "mips", check_mips },
		{ "instructions", check_instructions },
		{ "vram", check_vram },
	};
	const size_t count = ARRAY_SIZE(checks);

	/* The figures must come out even if must() then ends the program. */
	setlinebuf(stdout);
	if (argc == 4 && !strcmp(argv[1], "display")) {
		set_display(argv[2], !strcmp(argv[3], "on"));
		return 0;
	}
	for (size_t i = 0; argc == 2 && i < count; i++) {
		if (!strcmp(argv[1], checks[i].name)) {
			checks[i].run();
			return 0;
		}
	}

	fputs("usage: engine-check ", stderr);
	for (size_t i = 0; i < count; i++)
		fprintf(stderr, "%s | ", checks[i].name);
	fputs("display REGISTERS on|off\n", stderr);
	return 2;
}
