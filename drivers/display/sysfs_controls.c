// SPDX-License-Identifier: GPL-2.0
/*
 * The sysfs files that a user writes, and their defaults from the device tree.
 * They are open to their group, so that udev need only change which that is.
 */
#include <linux/ctype.h>
#include <linux/property.h>

#include <drm/drm_drv.h>

#include "display/compose.h"
#include "display/fbdev.h"
#include "display/pipe.h"
#include "display/sysfs.h"

#define LONGEST_VALUE	32

enum control_kind { CONTROL_WORD, CONTROL_FLAG, CONTROL_NUMBER, CONTROL_HUNDREDTHS };

struct control {
	struct device_attribute attr;
	const char *property;
	/* Of its int in struct tinyepd_settings. */
	size_t offset;
	enum control_kind kind;
	const char * const *words;
	int least, most;
};

static const struct tinyepd_settings defaults = {
	.tone = { .gamma = TINYEPD_GAMMA_SRGB, .threshold = TINYEPD_MID_GREY },
	/* Meshtastic cleans after 10; the datasheets ask for a refresh every day. */
	.worker = { .clean_after = 10, .clean_interval_s = 24 * 60 * 60 },
};

static const char * const dither_words[] = { "auto", "threshold", "ordered", "diffusion", NULL };
static const char * const partial_words[] = { "auto", "off", "otp", "builtin", NULL };
static const char * const full_words[] = { "auto", "otp", "builtin", "fast", NULL };
static const char * const blinking_words[] = { "hold", "show", NULL };
static const char * const border_words[] = { "white", "black", NULL };

/* Not kstrtobool(), which goes by the first letter and so takes "nonsense" for "no". */
static const char * const flag_words[] = {
	"0", "1", "n", "y", "no", "yes", "off", "on", "false", "true", NULL
};

static int *control_field(struct tinyepd_settings *settings, const struct control *control)
{
	return (void *)settings + control->offset;
}

/* Leaves in @word what the user meant, whatever the case and the white space. */
static int control_normalise(const char *text, char word[LONGEST_VALUE])
{
	if (strscpy(word, skip_spaces(text), LONGEST_VALUE) < 0)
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

static int control_parse_word(const struct control *control, const char *word)
{
	int index = match_string(control->words, -1, word);
	int flag = match_string(flag_words, -1, word);

	/* Whatever can be "off" can be "on", which leaves the choice to us. */
	if (index < 0 && flag >= 0 && match_string(control->words, -1, "off") >= 0)
		return match_string(control->words, -1, flag % 2 ? "auto" : "off");
	return index;
}

/* Returns the value, or a negative error. */
static int control_parse(const struct control *control, const char *text)
{
	char word[LONGEST_VALUE];
	int value;

	if (control_normalise(text, word))
		return -EINVAL;

	switch (control->kind) {
	case CONTROL_WORD:
		return control_parse_word(control, word);
	case CONTROL_FLAG:
		value = match_string(flag_words, -1, word);
		return value < 0 ? value : value % 2;
	case CONTROL_NUMBER:
		value = control_parse_number(word);
		break;
	default:
		value = control_parse_hundredths(word);
		break;
	}
	return value < control->least || value > control->most ? -EINVAL : value;
}

/* Called with the device's lock held. */
static int control_apply(struct tinyepd *epd, const struct tinyepd_settings *settings)
{
	const struct tinyepd_wishes *wishes = &settings->worker.wishes;
	bool repaint = memcmp(&settings->tone, &epd->settings.tone, sizeof(settings->tone)) ||
		       wishes->greys > epd->settings.worker.wishes.greys;

	if (!tinyepd_panel_supports(&epd->panel, wishes))
		return -EINVAL;
	if (wishes->greys && tinyepd_worker_make_shades(&epd->worker))
		return -ENOMEM;

	epd->settings = *settings;
	if (repaint)
		tinyepd_compose_set_tone(epd, &settings->tone);
	tinyepd_worker_configure(&epd->worker, &settings->worker);
	return 0;
}

static int control_set(struct tinyepd *epd, const struct control *control, const char *text)
{
	struct tinyepd_settings settings;
	int value = control_parse(control, text), ret;

	if (value < 0)
		return -EINVAL;

	mutex_lock(&epd->lock);
	settings = epd->settings;
	*control_field(&settings, control) = value;
	ret = control_apply(epd, &settings);
	mutex_unlock(&epd->lock);
	return ret;
}

static ssize_t control_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t len)
{
	int ret = control_set(dev_get_drvdata(dev), container_of(attr, struct control, attr), buf);

	return ret ? ret : len;
}

static ssize_t control_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct control *control = container_of(attr, struct control, attr);
	struct tinyepd *epd = dev_get_drvdata(dev);
	int value;

	mutex_lock(&epd->lock);
	value = *control_field(&epd->settings, control);
	mutex_unlock(&epd->lock);

	if (control->kind == CONTROL_WORD)
		return sysfs_emit(buf, "%s\n", control->words[value]);
	if (control->kind != CONTROL_HUNDREDTHS)
		return sysfs_emit(buf, "%d\n", value);
	if (value % 10)
		return sysfs_emit(buf, "%d.%02d\n", value / 100, value % 100);
	return sysfs_emit(buf, "%d.%d\n", value / 100, value / 10 % 10);
}

#define CONTROL(file, name, member, details...) {				\
	.attr = __ATTR(file, 0664, control_show, control_store),		\
	.property = "tinyepd," name,						\
	.offset = offsetof(struct tinyepd_settings, member),			\
	details									\
}

static struct control controls[] = {
	CONTROL(dither, "dither", tone.dither, .words = dither_words),
	CONTROL(gamma, "gamma", tone.gamma, .kind = CONTROL_HUNDREDTHS, .least = 10, .most = 500),
	CONTROL(threshold, "threshold", tone.threshold, .kind = CONTROL_NUMBER, .most = 255),
	CONTROL(invert, "invert", tone.invert, .kind = CONTROL_FLAG),
	CONTROL(mirror, "mirror", tone.mirror, .kind = CONTROL_FLAG),
	CONTROL(partial, "partial", worker.wishes.partial, .words = partial_words),
	CONTROL(partial_ms, "partial-ms", worker.wishes.partial_ms,
		.kind = CONTROL_NUMBER, .most = 1000),
	CONTROL(full, "full", worker.wishes.full, .words = full_words),
	CONTROL(border, "border", worker.wishes.black_border, .words = border_words),
	CONTROL(clean_after, "clean-after", worker.clean_after,
		.kind = CONTROL_NUMBER, .most = 10000),
	CONTROL(clean_interval, "clean-interval-sec", worker.clean_interval_s,
		.kind = CONTROL_NUMBER, .most = 366 * 24 * 60 * 60),
	CONTROL(min_interval, "min-interval-sec", worker.min_interval_s,
		.kind = CONTROL_NUMBER, .most = 24 * 60 * 60),
	CONTROL(blinking, "blinking", worker.shows_blinking, .words = blinking_words),
	CONTROL(greys, "greys", worker.wishes.greys, .kind = CONTROL_FLAG),
	CONTROL(otp_greys, "otp-greys", worker.wishes.otp_greys, .kind = CONTROL_FLAG),
	CONTROL(light_grey_ms, "light-grey-ms", worker.wishes.light_ms,
		.kind = CONTROL_NUMBER, .most = 1000),
	CONTROL(dark_grey_ms, "dark-grey-ms", worker.wishes.dark_ms,
		.kind = CONTROL_NUMBER, .most = 1000),
	CONTROL(clear_on_shutdown, "clear-on-shutdown", clear_on_shutdown, .kind = CONTROL_FLAG),
};

static ssize_t sync_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t len)
{
	struct tinyepd *epd = dev_get_drvdata(dev);
	int idx, ret;

	if (!drm_dev_enter(&epd->drm, &idx))
		return -ENODEV;
	tinyepd_fbdev_flush(epd);
	ret = tinyepd_pipe_flush(epd);
	drm_dev_exit(idx);

	/* Outside the section above, which an unbind would wait for. */
	if (!ret)
		ret = tinyepd_worker_sync(&epd->worker);
	return ret ? ret : len;
}

static struct device_attribute dev_attr_sync = __ATTR(sync, 0220, NULL, sync_store);

static ssize_t refresh_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t len)
{
	struct tinyepd *epd = dev_get_drvdata(dev);
	char word[LONGEST_VALUE];

	if (control_normalise(buf, word) || strcmp(word, "full"))
		return -EINVAL;
	tinyepd_worker_clean(&epd->worker, false);
	return len;
}

static struct device_attribute dev_attr_refresh = __ATTR(refresh, 0220, NULL, refresh_store);

/* The property's value as a user would type it, or NULL if it is absent. */
static const char *control_default(struct device *dev, const struct control *control, char *buf)
{
	const char *text = "";
	u32 number;

	if (!device_property_present(dev, control->property))
		return NULL;
	if (control->kind == CONTROL_FLAG)
		return "1";
	if (control->kind != CONTROL_NUMBER) {
		device_property_read_string(dev, control->property, &text);
	} else if (!device_property_read_u32(dev, control->property, &number)) {
		snprintf(buf, LONGEST_VALUE, "%u", number);
		text = buf;
	}
	return text;
}

int tinyepd_controls_init(struct tinyepd *epd)
{
	const struct tinyepd_glass *glass = &epd->panel.link.glass;
	struct tinyepd_settings *settings = &epd->settings;
	struct device *dev = epd->drm.dev;
	char buf[LONGEST_VALUE];

	*settings = defaults;
	settings->worker.min_interval_s = glass->pace->interval_s;
	if (epd->panel.target.format) {
		settings->worker.wishes.light_ms = glass->pulse.light_ms;
		settings->worker.wishes.dark_ms = glass->pulse.dark_ms;
	}
	tinyepd_canvas_set_tone(&epd->canvas, &settings->tone);
	tinyepd_worker_configure(&epd->worker, &settings->worker);

	for (int i = 0; i < ARRAY_SIZE(controls); i++) {
		const char *text = control_default(dev, &controls[i], buf);
		int ret = text ? control_set(epd, &controls[i], text) : 0;

		if (ret)
			return dev_err_probe(dev, ret, "%s cannot be '%s' on this panel\n",
					     controls[i].attr.attr.name, text);
	}
	return 0;
}

int tinyepd_controls_register(struct tinyepd *epd)
{
	struct attribute **attrs;
	struct attribute_group *group;
	struct device *dev = epd->drm.dev;

	group = devm_kzalloc(dev, sizeof(*group), GFP_KERNEL);
	attrs = devm_kcalloc(dev, ARRAY_SIZE(controls) + 3, sizeof(*attrs), GFP_KERNEL);
	if (!group || !attrs)
		return -ENOMEM;

	group->attrs = attrs;
	*attrs++ = &dev_attr_sync.attr;
	*attrs++ = &dev_attr_refresh.attr;
	for (int i = 0; i < ARRAY_SIZE(controls); i++)
		*attrs++ = &controls[i].attr.attr;
	return devm_device_add_group(dev, group);
}
