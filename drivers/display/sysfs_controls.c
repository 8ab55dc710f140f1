// SPDX-License-Identifier: GPL-2.0
/*
 * The sysfs files that a user writes, and their defaults from the device tree.
 * They are open to their group, so that udev need only change which that is.
 */
#include <linux/property.h>

#include <drm/drm_drv.h>

#include "display/compose.h"
#include "display/control.h"
#include "display/fbdev.h"
#include "display/pipe.h"
#include "display/sysfs.h"

static const struct tinyepd_settings defaults = {
	.tone = {
		.gamma = TINYEPD_GAMMA_SRGB, .threshold = TINYEPD_MID_GREY,
		.saturation = TINYEPD_SATURATION,
	},
	/* Meshtastic cleans after 10; the datasheets ask for a refresh every day. */
	.worker = { .clean_after = 10, .clean_interval_s = 24 * 60 * 60 },
};

static const char * const dither_words[] = { "auto", "threshold", "ordered", "diffusion", NULL };
static const char * const partial_words[] = { "auto", "off", "otp", "builtin", NULL };
static const char * const full_words[] = { "auto", "otp", "builtin", "fast", NULL };
static const char * const blinking_words[] = { "hold", "show", NULL };
static const char * const border_words[] = { "white", "black", NULL };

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

static int control_set(struct tinyepd *epd, const struct tinyepd_control *control, const char *text)
{
	struct tinyepd_settings settings;
	int ret;

	mutex_lock(&epd->lock);
	settings = epd->settings;
	ret = tinyepd_control_parse(control, epd->canvas.shape.inks, text,
				    (void *)&settings + control->offset);
	if (!ret)
		ret = control_apply(epd, &settings);
	mutex_unlock(&epd->lock);
	return ret;
}

static ssize_t control_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t len)
{
	const struct tinyepd_control *control = container_of(attr, struct tinyepd_control, attr);
	int ret = control_set(dev_get_drvdata(dev), control, buf);

	return ret ? ret : len;
}

static ssize_t control_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct tinyepd_control *control = container_of(attr, struct tinyepd_control, attr);
	struct tinyepd *epd = dev_get_drvdata(dev);
	int len;

	mutex_lock(&epd->lock);
	len = tinyepd_control_emit(control, epd->canvas.shape.inks,
				   (void *)&epd->settings + control->offset, buf);
	mutex_unlock(&epd->lock);
	return len;
}

#define FLAG			.kind = TINYEPD_CONTROL_FLAG
#define NUMBER(high)		.kind = TINYEPD_CONTROL_NUMBER, .most = (high)
#define HUNDREDTHS(low, high)	.kind = TINYEPD_CONTROL_HUNDREDTHS, .least = (low), .most = (high)
#define DAY_S			(24 * 60 * 60)

#define CONTROL(file, name, member, details...) {				\
	.attr = __ATTR(file, 0664, control_show, control_store),		\
	.property = "tinyepd," name,						\
	.offset = offsetof(struct tinyepd_settings, member),			\
	details									\
}

static struct tinyepd_control controls[] = {
	CONTROL(dither, "dither", tone.dither, .words = dither_words),
	CONTROL(gamma, "gamma", tone.gamma, HUNDREDTHS(10, 500)),
	CONTROL(threshold, "threshold", tone.threshold, NUMBER(255)),
	CONTROL(invert, "invert", tone.invert, FLAG),
	CONTROL(mirror, "mirror", tone.mirror, FLAG),
	CONTROL(saturation, "saturation", tone.saturation, HUNDREDTHS(0, 200),
		.only_in_colour = true),
	CONTROL(palette, "palette", tone.palette, .kind = TINYEPD_CONTROL_PALETTE,
		.only_in_colour = true),
	CONTROL(partial, "partial", worker.wishes.partial, .words = partial_words),
	CONTROL(partial_ms, "partial-ms", worker.wishes.partial_ms, NUMBER(1000)),
	CONTROL(full, "full", worker.wishes.full, .words = full_words),
	CONTROL(border, "border", worker.wishes.black_border, .words = border_words),
	CONTROL(greys, "greys", worker.wishes.greys, FLAG),
	CONTROL(otp_greys, "otp-greys", worker.wishes.otp_greys, FLAG),
	CONTROL(light_grey_ms, "light-grey-ms", worker.wishes.light_ms, NUMBER(1000)),
	CONTROL(dark_grey_ms, "dark-grey-ms", worker.wishes.dark_ms, NUMBER(1000)),
	CONTROL(clean_after, "clean-after", worker.clean_after, NUMBER(10000)),
	CONTROL(clean_interval, "clean-interval-sec", worker.clean_interval_s, NUMBER(366 * DAY_S)),
	CONTROL(min_interval, "min-interval-sec", worker.min_interval_s, NUMBER(DAY_S)),
	CONTROL(blinking, "blinking", worker.shows_blinking, .words = blinking_words),
	CONTROL(clear_on_shutdown, "clear-on-shutdown", clear_on_shutdown, FLAG),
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
	char word[TINYEPD_LONGEST_VALUE];

	if (tinyepd_control_normalise(buf, word) || strcmp(word, "full"))
		return -EINVAL;
	tinyepd_worker_clean(&epd->worker, false);
	return len;
}

static struct device_attribute dev_attr_refresh = __ATTR(refresh, 0220, NULL, refresh_store);

/* The property's value as a user would type it, or NULL if it is absent. */
static const char *control_default(struct device *dev, const struct tinyepd_control *control,
				   char *buf)
{
	const char *text = "";
	u32 number;

	if (!device_property_present(dev, control->property))
		return NULL;
	if (control->kind == TINYEPD_CONTROL_FLAG)
		return "1";
	if (control->kind != TINYEPD_CONTROL_NUMBER) {
		device_property_read_string(dev, control->property, &text);
	} else if (!device_property_read_u32(dev, control->property, &number)) {
		snprintf(buf, TINYEPD_LONGEST_VALUE, "%u", number);
		text = buf;
	}
	return text;
}

int tinyepd_controls_init(struct tinyepd *epd)
{
	const struct tinyepd_glass *glass = &epd->panel.link.glass;
	struct tinyepd_settings *settings = &epd->settings;
	struct device *dev = epd->drm.dev;
	char buf[TINYEPD_LONGEST_VALUE];

	*settings = defaults;
	memcpy(settings->tone.palette, glass->shape.inks->look, sizeof(settings->tone.palette));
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
	for (int i = 0; i < ARRAY_SIZE(controls); i++) {
		if (!controls[i].only_in_colour || tinyepd_has_colour(epd->canvas.shape.inks))
			*attrs++ = &controls[i].attr.attr;
	}
	return devm_device_add_group(dev, group);
}
