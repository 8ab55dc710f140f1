// SPDX-License-Identifier: GPL-2.0
/* Turns a control's text into its value, and back. */
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/sysfs.h>

#include "display/control.h"

#define COLOUR_DIGITS	6

/* Not kstrtobool(), which goes by the first letter and so takes "nonsense" for "no". */
static const char * const flag_words[] = {
	"0", "1", "n", "y", "no", "yes", "off", "on", "false", "true", NULL
};

/* Leaves in @word what the user meant, whatever the case and the white space. */
int tinyepd_control_normalise(const char *text, char word[TINYEPD_LONGEST_VALUE])
{
	if (strscpy(word, skip_spaces(text), TINYEPD_LONGEST_VALUE) < 0)
		return -EINVAL;
	for (word = strim(word); *word; word++)
		*word = tolower(*word);
	return 0;
}

static int control_parse_number(const char *word)
{
	unsigned int value;

	/* A leading 0 does not mean octal. */
	if (kstrtouint(word, word[0] == '0' && word[1] == 'x' ? 16 : 10, &value) || value > INT_MAX)
		return -EINVAL;
	return value;
}

static int control_parse_hundredths(const char *word)
{
	int value = 0, scale = 100;

	if (!isdigit(word[*word == '.']))
		return -EINVAL;
	if (isdigit(*word))
		value = (*word++ - '0') * scale;
	if (*word == '.') {
		while (isdigit(*++word)) {
			scale /= 10;
			value += (*word - '0') * scale;
		}
	}
	return *word ? -EINVAL : value;
}

static int control_parse_word(const struct tinyepd_control *control, const char *word)
{
	int index = match_string(control->words, -1, word);
	int flag = match_string(flag_words, -1, word);

	/* Whatever can be "off" can be "on", which leaves the choice to us. */
	if (index < 0 && flag >= 0 && match_string(control->words, -1, "off") >= 0)
		return match_string(control->words, -1, flag % 2 ? "auto" : "off");
	return index;
}

/* Returns the value, or a negative error. */
static int control_parse_int(const struct tinyepd_control *control, const char *text)
{
	char word[TINYEPD_LONGEST_VALUE];
	int value;

	if (tinyepd_control_normalise(text, word))
		return -EINVAL;

	switch (control->kind) {
	case TINYEPD_CONTROL_WORD:
		return control_parse_word(control, word);
	case TINYEPD_CONTROL_FLAG:
		value = match_string(flag_words, -1, word);
		return value < 0 ? value : value % 2;
	case TINYEPD_CONTROL_NUMBER:
		value = control_parse_number(word);
		break;
	default:
		value = control_parse_hundredths(word);
		break;
	}
	return value < control->least || value > control->most ? -EINVAL : value;
}

static int control_parse_palette(const struct tinyepd_inks *inks, const char *text, u32 *palette)
{
	text = skip_spaces(text);
	for (int ink = 0; ink < inks->count; ink++) {
		if (ink && !isspace(*text) && *text != '-' && *text != ':')
			return -EINVAL;
		text = skip_spaces(text + !!ink);

		if (strspn(text, "0123456789abcdefABCDEF") != COLOUR_DIGITS ||
		    sscanf(text, "%6x", &palette[ink]) != 1)
			return -EINVAL;
		text += COLOUR_DIGITS;
	}
	return !*skip_spaces(text) && tinyepd_palette_is_sound(inks, palette) ? 0 : -EINVAL;
}

/* After an error, @value is rubbish. */
int tinyepd_control_parse(const struct tinyepd_control *control, const struct tinyepd_inks *inks,
			  const char *text, void *value)
{
	if (control->only_in_colour && !tinyepd_has_colour(inks))
		return -EINVAL;
	if (control->kind == TINYEPD_CONTROL_PALETTE)
		return control_parse_palette(inks, text, value);

	*(int *)value = control_parse_int(control, text);
	return *(int *)value < 0 ? -EINVAL : 0;
}

static int control_emit_palette(const struct tinyepd_inks *inks, const u32 *palette, char *buf)
{
	int len = 0;

	for (int ink = 0; ink < inks->count; ink++)
		len += sysfs_emit_at(buf, len, "%06x%c", palette[ink],
				     ink + 1 < inks->count ? ' ' : '\n');
	return len;
}

int tinyepd_control_emit(const struct tinyepd_control *control, const struct tinyepd_inks *inks,
			 const void *value, char *buf)
{
	int number = *(const int *)value;

	switch (control->kind) {
	case TINYEPD_CONTROL_PALETTE:
		return control_emit_palette(inks, value, buf);
	case TINYEPD_CONTROL_WORD:
		return sysfs_emit(buf, "%s\n", control->words[number]);
	case TINYEPD_CONTROL_HUNDREDTHS:
		if (number % 10)
			return sysfs_emit(buf, "%d.%02d\n", number / 100, number % 100);
		return sysfs_emit(buf, "%d.%d\n", number / 100, number / 10 % 10);
	default:
		return sysfs_emit(buf, "%d\n", number);
	}
}
