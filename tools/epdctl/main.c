// SPDX-License-Identifier: GPL-2.0
/* epdctl: shows pictures on a tinyepd panel, and helps when it stays blank. */
#include "panel.h"

static const char help[] =
	"usage: epdctl COMMAND [-d PANEL] [ARGUMENTS]\n"
	"\n"
	"  show [--fit|--fill|--centre] FILE|-\n"
	"                      show a picture, and wait until it is on the glass\n"
	"  clear               turn the glass white\n"
	"  refresh             clean the glass with a full refresh\n"
	"  status [--json]     print each panel's state and controls\n"
	"  set NAME=VALUE...   set controls, such as dither=diffusion\n"
	"  check [--greys]     show test cards, ask how they look, and suggest parameters\n"
	"  doctor              find out why the panel is blank\n"
	"  probe [--spidev DEVICE] [--dc|--reset|--busy|--pwr GPIO]...\n"
	"                      find out what is connected, before the overlay is loaded\n"
	"  console             give the console to a monitor, if a panel is in its way\n"
	"  waveform make --chip CHIP --output FILE {[ENTRY OPTIONS] TEXT-FILE}...\n"
	"                      make a waveform file from a maker's C, Python or hex\n"
	"      --mode full|partial|grey|grey-inverted   --temperature MIN:MAX\n"
	"      --name ARRAY[,ARRAY...]   --vcom MILLIVOLTS   --voltages GATE,VSH1,VSH2,VSL\n"
	"  waveform show FILE  print its phases, duration and DC balance\n"
	"\n"
	"  -d, --device PANEL  as 1, /dev/epaper1, /dev/fb1 or spi0.1; default: the first\n"
	"\n"
	"The exit status is 0 on success, 1 on failure and 2 for a wrong command line.\n";

static const struct {
	const char *name;
	int (*run)(int argc, char **argv);
} commands[] = {
	{ "show", command_show },
	{ "clear", command_clear },
	{ "refresh", command_refresh },
	{ "status", command_status },
	{ "set", command_set },
	{ "check", command_check },
	{ "doctor", command_doctor },
	{ "console", command_console },
	{ "probe", command_probe },
	{ "waveform", command_waveform },
};

void usage_error(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vwarnx(fmt, args);
	va_end(args);
	fputs("Try 'epdctl --help'.\n", stderr);
	exit(EXIT_USAGE);
}

/* getopt_long(), but it deals with --device, with --help and with mistakes itself. */
int next_option(int argc, char **argv, const char *letters, const struct option *options)
{
	int option;

	opterr = 0;
	while ((option = getopt_long(argc, argv, letters, options, NULL)) == 'd')
		chosen_device = optarg;
	if (option != '?')
		return option;
	if (strcmp(argv[optind - 1], "--help") && strcmp(argv[optind - 1], "-h"))
		usage_error("%s: unknown option, or its value is missing", argv[optind - 1]);
	fputs(help, stdout);
	exit(EXIT_SUCCESS);
}

void no_more_arguments(int argc, char **argv)
{
	if (optind < argc)
		usage_error("%s takes no argument such as '%s'", argv[0], argv[optind]);
}

int main(int argc, char **argv)
{
	static const struct option options[] = { DEVICE_OPTION, {} };

	next_option(argc, argv, "+" DEVICE_LETTERS, options);
	if (optind == argc)
		usage_error("no command given");
	argc -= optind;
	argv += optind;
	optind = 0;

	for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
		int status;

		if (strcmp(argv[0], commands[i].name))
			continue;
		status = commands[i].run(argc, argv);
		if (fflush(stdout) || ferror(stdout))
			err(EXIT_FAILURE, "standard output");
		return status;
	}
	usage_error("unknown command '%s'", argv[0]);
}
