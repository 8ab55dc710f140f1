// SPDX-License-Identifier: GPL-2.0
/* Takes a controller of either family from deep sleep, through refreshes, and back. */
#include <linux/spi/spi.h>

#include "controller.h"

static const struct tinyepd_family *family_of(const struct tinyepd_controller *ctl)
{
	return ctl->panel.chip->family;
}

bool tinyepd_controller_supports(const struct tinyepd_controller *ctl,
				 const struct tinyepd_style *style)
{
	return style->partial != TINYEPD_PARTIAL_OTP || ctl->panel.chip->otp_partial;
}

static struct tinyepd_mode choose(const struct tinyepd_controller *ctl,
				  const struct tinyepd_style *style, bool partial)
{
	bool otp = style->partial == TINYEPD_PARTIAL_OTP ||
		   (style->partial == TINYEPD_PARTIAL_AUTO && ctl->panel.otp_partial);

	return (struct tinyepd_mode) { partial, partial && !otp ? &ctl->partial_lut : NULL };
}

/* Nothing is assumed to outlive a sleep or a reset: no register, and no RAM. */
static void wake(struct tinyepd_controller *ctl)
{
	tinyepd_bus_reset(&ctl->bus, ctl->panel.chip->reset_ms);
	ctl->awake = !ctl->bus.error;
	ctl->stale = tinyepd_whole_frame(&ctl->panel);
	family_of(ctl)->init(ctl);
}

static void rest(struct tinyepd_controller *ctl)
{
	if (ctl->high_voltage)
		family_of(ctl)->power_off(ctl);
	if (ctl->awake)
		family_of(ctl)->sleep(ctl);
	if (ctl->bus.error)
		return;
	ctl->high_voltage = false;
	ctl->awake = false;
}

/*
 * The one way out of every error. The reset turns high voltage off even if SPI
 * is dead; the commands cover the reading in which a short pulse changes nothing.
 */
static int finish(struct tinyepd_controller *ctl)
{
	int error = tinyepd_bus_take_error(&ctl->bus);

	if (!error)
		return 0;
	strscpy(ctl->cause, ctl->bus.cause, sizeof(ctl->cause));

	if (ctl->awake) {
		if (error != -ETIMEDOUT && ctl->high_voltage)
			tinyepd_bus_drain(&ctl->bus);
		tinyepd_bus_reset(&ctl->bus, ctl->panel.chip->reset_ms);
		rest(ctl);
		tinyepd_bus_take_error(&ctl->bus);
	}
	ctl->high_voltage = false;
	ctl->awake = false;
	return error;
}

/**
 * tinyepd_controller_show() - put a frame on the glass
 * @ctl: the controller
 * @style: the user's choice of waveforms
 * @old: the frame that is there, for a partial refresh
 * @new: the frame to show
 * @changed: where they differ, for a partial refresh
 * @partial: whether a partial refresh is wanted; on return, whether it was one
 *
 * A partial refresh leaves high voltage on for the next one, so it must soon be
 * followed by another call, or by tinyepd_controller_sleep().
 *
 * Return: 0, or an error that ctl->cause explains. High voltage is then off.
 */
int tinyepd_controller_show(struct tinyepd_controller *ctl, const struct tinyepd_style *style,
			    const u8 *old, const u8 *new, const struct tinyepd_rect *changed,
			    bool *partial)
{
	const struct tinyepd_family *family = family_of(ctl);
	struct tinyepd_mode mode = choose(ctl, style, *partial);

	/* Voltages load along with a waveform, and must not change while they are on. */
	if (mode.partial != ctl->mode.partial || mode.lut != ctl->mode.lut)
		rest(ctl);
	if (!ctl->awake) {
		wake(ctl);
		ctl->mode = mode;
		family->load(ctl);
	}

	*partial = ctl->mode.partial;
	family->write(ctl, *partial ? old : new, new, changed);
	if (!ctl->high_voltage && !ctl->bus.error) {
		ctl->high_voltage = true;
		family->power_on(ctl);
	}
	family->display(ctl);

	if (!*partial && !ctl->bus.error) {
		ctl->high_voltage = false;
		rest(ctl);
	}
	return finish(ctl);
}

int tinyepd_controller_sleep(struct tinyepd_controller *ctl)
{
	rest(ctl);
	return finish(ctl);
}

/* Sends nothing: the picture from before the probe stays until somebody draws. */
int tinyepd_controller_init(struct tinyepd_controller *ctl, struct spi_device *spi)
{
	const struct tinyepd_chip *chip;
	int ret;

	ret = tinyepd_panel_describe(&spi->dev, &ctl->panel);
	if (ret)
		return ret;

	chip = ctl->panel.chip;
	tinyepd_waveform_encode(&tinyepd_partial_waveform, chip->layout,
				chip->frame_us + chip->gate_us * ctl->panel.height,
				&ctl->partial_lut);
	return tinyepd_bus_init(&ctl->bus, spi, chip->write_hz);
}
