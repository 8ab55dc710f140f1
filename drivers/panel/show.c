// SPDX-License-Identifier: GPL-2.0
/* Puts a frame on the glass, and draws it again if there is reason to doubt that. */
#include "panel/internal.h"

static bool show_is_loaded(const struct tinyepd_recipe *a, const struct tinyepd_recipe *b)
{
	return a->partial == b->partial && a->source == b->source && a->lut == b->lut &&
	       a->pulse.ms == b->pulse.ms && a->pulse.top_up == b->pulse.top_up &&
	       a->without_otp == b->without_otp;
}

/* Colour takes too long to keep a reader of the sensors waiting. */
static void show_display(struct tinyepd_panel *panel, struct tinyepd_job *job)
{
	struct tinyepd_link *link = &panel->link;
	bool slow = tinyepd_draws_colour(link, &job->recipe);

	if (slow) {
		tinyepd_panel_identify(panel);
		panel->refreshing = true;
		mutex_unlock(&panel->lock);
	}
	link->glass.chip->family->display(link, job);
	if (slow) {
		mutex_lock(&panel->lock);
		panel->refreshing = false;
	}
}

static void show_once(struct tinyepd_panel *panel, const struct tinyepd_update *update,
		      bool partial, struct tinyepd_job *job)
{
	enum tinyepd_mode whole = update->low ? TINYEPD_MODE_GREY : TINYEPD_MODE_FULL;
	const struct tinyepd_wishes *wishes = &update->wishes;
	struct tinyepd_link *link = &panel->link;
	struct tinyepd_recipe wanted;

	wanted = tinyepd_recipe_choose(panel, wishes, partial, whole);

	/*
	 * Voltages load along with a waveform, and must not change while they are
	 * on. And a chip that may have restarted must be set up again.
	 */
	if (!wanted.partial || !show_is_loaded(&wanted, &panel->recipe) ||
	    (panel->awake && tinyepd_bus_disturbed(&link->bus)))
		tinyepd_panel_rest(panel);
	if (!panel->awake) {
		tinyepd_panel_wake(panel);
		/* Chosen again, now that the temperature is fresh. */
		tinyepd_recipe_load(panel, wishes, partial, whole);
	}

	partial = panel->recipe.partial;
	*job = (struct tinyepd_job) {
		.recipe = panel->recipe,
		.old = partial ? update->old : update->whole,
		.new = partial ? update->new : update->whole,
		.low = update->low,
		.changed = update->changed,
	};
	link->glass.chip->family->write(link, job);
	tinyepd_panel_power_on(panel);
	if (!partial)
		tinyepd_panel_inspect(panel);
	show_display(panel, job);

	if (!partial && !link->bus.error) {
		link->high_voltage = false;
		tinyepd_panel_rest(panel);
	}
}

/* Whether a refresh that ended without an error may yet have left the glass wrong. */
static bool show_in_doubt(struct tinyepd_panel *panel, const struct tinyepd_job *job,
			  bool lost_before)
{
	if (job->voltage_lost && lost_before)
		panel->always_lost = true;
	if (!job->voltage_lost || panel->always_lost)
		return tinyepd_recipe_drew_nothing(panel, job->busy_ms);

	if (tinyepd_first_time(&panel->warned_of_loss))
		dev_warn(panel->dev, "high voltage was lost during a refresh: check VCC and the supply\n");
	return true;
}

/*
 * A partial refresh leaves high voltage on for the next one, so it must soon be
 * followed by another call, or by tinyepd_panel_sleep().
 */
int tinyepd_panel_show(struct tinyepd_panel *panel, struct tinyepd_update *update,
		       char cause[TINYEPD_CAUSE_LEN])
{
	bool lost_before = false;
	struct tinyepd_job job;

	mutex_lock(&panel->lock);
	show_once(panel, update, update->partial, &job);
	/* This ends, as each doubt rules out a waveform or, the second time, a reading. */
	while (!panel->link.bus.error && show_in_doubt(panel, &job, lost_before)) {
		lost_before |= job.voltage_lost;
		show_once(panel, update, false, &job);
	}
	update->partial = job.recipe.partial;
	update->source = job.recipe.source;
	update->busy_ms = job.busy_ms;

	/* A failing supply cuts a waveform short too, so an error clears the OTP of blame. */
	if (panel->link.bus.error)
		memset(panel->missing_until, 0, sizeof(panel->missing_until));
	else if (panel->survey_error)
		memset(panel->fresh_until, 0, sizeof(panel->fresh_until));
	return tinyepd_panel_unlock(panel, cause);
}

int tinyepd_panel_sleep(struct tinyepd_panel *panel, char cause[TINYEPD_CAUSE_LEN])
{
	mutex_lock(&panel->lock);
	tinyepd_panel_rest(panel);
	return tinyepd_panel_unlock(panel, cause);
}

/* Waits for whoever is reading from the chip, and lets nobody wake it again. */
void tinyepd_panel_retire(struct tinyepd_panel *panel)
{
	mutex_lock(&panel->lock);
	panel->retired = true;
	mutex_unlock(&panel->lock);
}
