#include "shoal/base/text.h"
#include "shoal/base/words.h"
#include "shoal/cli/arguments.h"
#include "shoal/cli/help.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <string.h>
#include <unistd.h>

static const char version[] =
#include "version.inc"
    ;

const struct command *const commands[] = {
#define COMMAND(name) &command_##name,
#include "commands.inc"
#undef COMMAND
    NULL,
};

enum exit_status cli_fail(const struct error *error)
{
	print_line(stderr, "shoal: %s", error->message);
	return EXIT_FAILED;
}

void cli_warn(const struct error *warning)
{
	print_line(stderr, "shoal: warning: %s", warning->message);
}

enum exit_status cli_usage(const struct arguments *arguments, const char *format, ...)
{
	struct error error;
	va_list values;

	va_start(values, format);
	vsnprintf(error.message, sizeof error.message, format, values);
	va_end(values);
	cli_fail(&error);
	fprintf(stderr, "Try 'shoal %s --help'.\n", arguments->command->name);
	return EXIT_USAGE;
}

static const struct command *find_command(const char *name)
{
	struct suggestion suggestion = {.typed = name};

	for (const struct command *const *command = commands; *command; command++) {
		if (strcmp((*command)->name, name) == 0)
			return *command;
		suggestion_offer(&suggestion, (*command)->name);
	}
	if (suggestion.nearest)
		print_line(stderr, "shoal: unknown command \"%s\"; did you mean \"%s\"?", name,
		           suggestion.nearest);
	else
		print_line(stderr, "shoal: unknown command \"%s\"; 'shoal --help' lists them", name);
	return NULL;
}

static enum exit_status run_command(const struct command *command, int argc, char *argv[])
{
	struct arguments arguments = {.command = command};
	enum exit_status status = EXIT_DONE;
	struct error error;

	if (!arguments_parse(&arguments, argc, argv, &error))
		status = cli_usage(&arguments, "%s", error.message);
	else if (arguments_has(&arguments, "help"))
		help_print_command(command);
	else
		status = command->run(&arguments);
	arguments_free(&arguments);
	return status;
}

static enum exit_status dispatch(int argc, char *argv[])
{
	static const char *const help_words[] = {"--help", "-h", "help", NULL};

	if (argc < 2) {
		help_print_overview(stderr);
		return EXIT_USAGE;
	}
	if (strcmp(argv[1], "--version") == 0) {
		printf("shoal %s\n", version);
		return EXIT_DONE;
	}

	const bool wants_help = words_find(help_words, argv[1]) >= 0;
	if (wants_help && argc == 2) {
		help_print_overview(stdout);
		return EXIT_DONE;
	}
	const struct command *command = find_command(argv[wants_help ? 2 : 1]);
	if (!command)
		return EXIT_USAGE;
	if (!wants_help)
		return run_command(command, argc - 1, argv + 1);
	help_print_command(command);
	return EXIT_DONE;
}

/* Otherwise a journal could be opened as standard output, and be printed over. */
static void fill_standard_descriptors(void)
{
	int fd;

	do
		fd = open("/dev/null", O_RDWR);
	while (fd >= 0 && fd <= STDERR_FILENO);
	if (fd >= 0)
		close(fd);
}

enum exit_status cli_main(int argc, char *argv[])
{
	fill_standard_descriptors();

	const enum exit_status status = dispatch(argc, argv);

	if (fflush(stdout) == 0 && !ferror(stdout))
		return status;
	if (status == EXIT_DONE)
		fprintf(stderr, "shoal: standard output: %s\n", strerror(errno));
	return EXIT_FAILED;
}
