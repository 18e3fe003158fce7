/* SPDX-License-Identifier: MIT */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

enum option_id {
	OPTION_ADAPTER,
	OPTION_MIPS,
	OPTION_ARRAY,
	OPTION_OFFSET,
	OPTION_MAX_SIZE,
	OPTION_TIME,
	OPTION_JSON,
	OPTION_HELP,
	OPTION_VERSION,
	OPTION_COUNT,
};

#define TAKES(option) (1U << OPTION_##option)

struct arguments {
	/* Each option's text, or NULL if it was not given. */
	const char *options[OPTION_COUNT];
	char *const *operands;
	int count;
};

struct command {
	const char *name;
	const char *synopsis;
	const char *summary;
	const char *details;
	/* TAKES() of each option beyond those that all commands have. */
	unsigned int options;
	int least_operands;
	int most_operands;
	/* Gives 0, or -1 after recording a failure. */
	int (*run)(const struct arguments *arguments);
};

extern const struct command info_command, footprints_command, copy_command,
	bench_command, selftest_command, sample_command;

#endif
