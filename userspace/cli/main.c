// SPDX-License-Identifier: MIT
#include <fcntl.h>
#include <getopt.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include <d3dcopy.h>

#include "commands/command.h"
#include "common/failure.h"
#include "common/parse.h"
#include "common/report.h"

#define COMMON_OPTIONS (TAKES(JSON) | TAKES(HELP) | TAKES(VERSION))

static const struct command *const commands[] = {
	&info_command,	   &footprints_command, &copy_command, &bench_command,
	&selftest_command, &sample_command,	NULL,
};

static const struct {
	const char *name;
	const char *value;
	const char *help;
} options[OPTION_COUNT] = {
	[OPTION_ADAPTER] = { "adapter", "NAME",
			     "engine, node path or best; overrides D3DCOPY_ADAPTER" },
	[OPTION_MIPS] = { "mips", "N",
			  "mip levels; 0 or 'all' for the whole chain (default 1)" },
	[OPTION_ARRAY] = { "array", "N", "array slices (default 1)" },
	[OPTION_OFFSET] = { "offset", "BYTES",
			    "added to every offset (default 0)" },
	[OPTION_MAX_SIZE] = { "max-size", "BYTES",
			      "leave out larger copies, as in 64M (default 512M)" },
	[OPTION_TIME] = { "time", "MS",
			  "milliseconds for each measurement (default 200)" },
	[OPTION_JSON] = { "json", NULL,
			  "print the result, or the error, as one JSON object" },
	[OPTION_HELP] = { "help", NULL, "print this help" },
	[OPTION_VERSION] = { "version", NULL, "print the version" },
};

static void print_help(const struct command *command)
{
	unsigned int shown = COMMON_OPTIONS;

	if (command) {
		printf("Usage: d3dcopy %s [OPTION...]%s\n\n%s.\n\n%s",
		       command->name, command->synopsis, command->summary,
		       command->details);
		shown |= command->options;
	} else {
		puts("Usage: d3dcopy COMMAND [OPTION...] [ARGUMENT...]\n\nCommands:");
		for (size_t i = 0; commands[i]; i++)
			printf("  %-12s%s\n", commands[i]->name,
			       commands[i]->summary);
		puts("\n'd3dcopy COMMAND --help' describes each.");
	}

	puts("\nOptions:");
	for (int i = 0; i < OPTION_COUNT; i++)
		if (shown & 1U << i)
			printf("  --%s %-*s%s\n", options[i].name,
			       15 - (int)strlen(options[i].name),
			       options[i].value ?: "", options[i].help);
}

/* Explains what getopt_long() has refused; word is the last that it finished. */
static int fail_option(int id, const char *word)
{
	size_t length = strcspn(word, "=");
	const char *first = NULL;

	if (id == ':')
		return fail(FAIL_USAGE, "%s needs a value, as in --%s %s", word,
			    options[optopt].name, options[optopt].value);
	if (optopt < 0 || optopt >= OPTION_COUNT || strncmp(word, "--", 2) != 0)
		return fail(
			FAIL_USAGE,
			"unknown option '-%c'; options have two dashes, as in --help",
			optopt);

	for (int i = 0; length > 2 && i < OPTION_COUNT; i++) {
		if (strncmp(word + 2, options[i].name, length - 2) != 0)
			continue;
		if (first)
			return fail(
				FAIL_USAGE,
				"'%s' could be --%s or --%s; write it in full",
				word, first, options[i].name);
		first = options[i].name;
	}
	if (first)
		return fail(FAIL_USAGE, "--%s takes no value; leave out '%s'",
			    first, word + length);
	return fail(FAIL_USAGE, "unknown option '%s'; try --help", word);
}

/* Reads on past a bad option, since a later --json decides how it is told. */
static int parse_options(int argc, char **argv, struct arguments *arguments)
{
	struct option table[OPTION_COUNT + 1] = { 0 };
	int id, ret = 0;

	for (int i = 0; i < OPTION_COUNT; i++)
		table[i] = (struct option){ options[i].name, !!options[i].value,
					    NULL, i };

	while ((id = getopt_long(argc, argv, ":h", table, NULL)) >= 0) {
		if (id == 'h')
			id = OPTION_HELP;

		if (id < OPTION_COUNT)
			arguments->options[id] = optarg ?: "";
		else if (!ret)
			ret = fail_option(id, argv[optind - 1]);
	}
	arguments->options[OPTION_ADAPTER] =
		parse_adapter(arguments->options[OPTION_ADAPTER]);
	arguments->operands = argv + optind;
	arguments->count = argc - optind;
	return ret;
}

static const char *next_operand(struct arguments *arguments)
{
	if (!arguments->count)
		return NULL;
	arguments->count--;
	return *arguments->operands++;
}

static int run_command(const struct command *command,
		       const struct arguments *arguments)
{
	for (int i = 0; i < OPTION_COUNT; i++)
		if (arguments->options[i] &&
		    !((command->options | COMMON_OPTIONS) & 1U << i))
			return fail(
				FAIL_USAGE,
				"%s has no option --%s; try 'd3dcopy %s --help'",
				command->name, options[i].name, command->name);

	if (arguments->count < command->least_operands)
		return fail(
			FAIL_USAGE,
			"too few arguments; usage: d3dcopy %s [OPTION...]%s",
			command->name, command->synopsis);
	if (arguments->count > command->most_operands)
		return fail(
			FAIL_USAGE,
			"'%s' is one argument too many; usage: d3dcopy %s [OPTION...]%s",
			arguments->operands[command->most_operands],
			command->name, command->synopsis);
	return command->run(arguments);
}

static int dispatch(struct arguments *arguments)
{
	const char *name = next_operand(arguments);
	const struct command *command = NULL;
	bool help = arguments->options[OPTION_HELP];

	if (arguments->options[OPTION_VERSION]) {
		say("d3dcopy %s\n", d3dcopy_version());
		put_string(report_root(), "version", d3dcopy_version());
		return 0;
	}

	if (name && !strcmp(name, "help")) {
		help = true;
		name = next_operand(arguments);
	}
	for (size_t i = 0; name && commands[i]; i++)
		if (!strcmp(name, commands[i]->name))
			command = commands[i];
	if (name && !command)
		return fail(FAIL_USAGE, "unknown command '%s'; try --help",
			    name);

	if (help) {
		print_help(command);
		return 0;
	}
	if (!command)
		return fail(
			FAIL_USAGE,
			"name a command: info, footprints, copy, bench, selftest or sample; try --help");
	return run_command(command, arguments);
}

int main(int argc, char **argv)
{
	struct arguments arguments = { 0 };
	int ret;

	/* A file must not take a closed stream's number, and get its text. */
	for (int fd = 0; fd <= STDERR_FILENO; fd++)
		if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", O_RDONLY) < 0)
			return 1;

	/* A file size limit then fails the write, which is cleaned up. */
	signal(SIGXFSZ, SIG_IGN);

	ret = parse_options(argc, argv, &arguments);
	report_init(arguments.options[OPTION_JSON]);
	return report_finish(ret ?: dispatch(&arguments));
}
