// SPDX-License-Identifier: GPL-2.0
/* DRM clients that paint without a word, and those that run in a loop. It needs the only panel. */
#include <drm_fourcc.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "clock.h"
#include "fixture.h"

#define FLIPS	6
#define TRIES	200

static struct buffer buffers[2];
static drmModeModeInfo mode;
static uint32_t crtc;

static int set_crtc(const struct buffer *buffer)
{
	uint32_t connector = drm_connector()->connector_id;

	return drmModeSetCrtc(drm_fd, crtc, buffer->id, buffer->x, buffer->y, &connector, 1, &mode);
}

static int set_mode(void)
{
	mode = drm_connector()->modes[0];
	crtc = drmModeGetResources(drm_fd)->crtcs[0];
	for (int i = 0; i < 2; i++) {
		buffer_create(&buffers[i]);
		buffer_draw(&buffers[i], &picture);
	}
	return set_crtc(buffers);
}

static long long period_us(void)
{
	return 1000LL * mode.htotal * mode.vtotal / mode.clock;
}

static int flip(int to)
{
	return drmModePageFlip(drm_fd, crtc, buffers[to].id, DRM_MODE_PAGE_FLIP_EVENT, NULL);
}

static struct drm_event_vblank next_event(void)
{
	struct drm_event_vblank event = {};

	if (read(drm_fd, &event, sizeof(event)) != sizeof(event))
		exit(1);
	return event;
}

static long long time_of(const struct drm_event_vblank *event)
{
	return event->tv_sec * 1000000LL + event->tv_usec;
}

static long wait_vblanks(int count, int flags)
{
	drmVBlank wait = { .request = { DRM_VBLANK_RELATIVE | flags, count } };

	return drmWaitVBlank(drm_fd, &wait) ? -1 : (long)wait.reply.sequence;
}

static long wrong_on_the_glass(const char *unused)
{
	return -glass_differences(&picture);
}

static void paint(struct buffer *buffer, unsigned int seed)
{
	picture_noise(&picture, seed);
	buffer_draw(buffer, &picture);
}

TEST_GROUP(kms);

TEST_F(kms, painting_is_picked_up)
{
	long frames;

	buffers[0] = (struct buffer) { .format = FORMAT_R1, .width = 500, .height = 500, .x = 21,
				       .y = 13, .offset = 4099 };
	ASSERT_EQ(0, set_mode());
	paint(buffers, 1);
	EXPECT_EQ(0, wrong_pixels());

	/* Setting up twice is no habit, and the master need not stay one. */
	ASSERT_EQ(0, set_crtc(&buffers[1]));
	ASSERT_EQ(0, set_crtc(&buffers[1]));
	ASSERT_EQ(0, drmDropMaster(drm_fd));
	paint(&buffers[1], 2);
	EXPECT_TRUE(reaches(wrong_on_the_glass, "the picture", 0));

	frames = counter("frames");
	usleep(900000);
	EXPECT_EQ(0, sync_glass());
	EXPECT_EQ(frames, counter("frames"));

	paint(&buffers[1], 3);
	ASSERT_EQ(0, drmModeRmFB(drm_fd, buffers[1].id));
	EXPECT_EQ(0, wrong_pixels());
}

TEST_F(kms, clients_that_speak_are_not_watched)
{
	static const struct picture black;

	ASSERT_EQ(0, set_mode());
	for (int way = 0; way < 3; way++) {
		ASSERT_EQ(0, drm_set_active(false));
		ASSERT_EQ(0, drm_set_active(true));
		if (way == 0) {
			ASSERT_EQ(0, drmModeDirtyFB(drm_fd, buffers[0].id, NULL, 0));
		} else if (way == 1) {
			ASSERT_EQ(0, flip(0));
			next_event();
		} else {
			ASSERT_EQ(0, set_crtc(&buffers[1]));
			ASSERT_EQ(0, set_crtc(&buffers[0]));
		}
		buffer_draw(buffers, &black);
		EXPECT_EQ(0, wrong_pixels()) TH_LOG("way %d", way);
		buffer_draw(buffers, &picture);
	}

	/* The next master is judged afresh, even with no modeset. */
	ASSERT_EQ(0, drmDropMaster(drm_fd) ?: drmSetMaster(drm_fd));
	ASSERT_EQ(0, set_crtc(buffers));
	paint(buffers, 1);
	EXPECT_EQ(0, wrong_pixels());
}

TEST_F(kms, flip_events_keep_to_the_mode)
{
	ASSERT_EQ(0, set_mode());
	for (int faster = 0; faster < 2; faster++, mode.clock *= 3) {
		struct drm_event_vblank last = {}, event;

		ASSERT_EQ(0, set_crtc(buffers));
		for (int i = 0; i < FLIPS; i++, last = event) {
			long long asked;
			long frames;

			/* The count goes on while nobody is waiting. */
			if (i == FLIPS / 2)
				usleep(4 * period_us());
			asked = now_us();
			ASSERT_EQ(0, flip(i % 2));
			event = next_event();
			frames = event.sequence - last.sequence;
			EXPECT_LE(asked, time_of(&event));
			EXPECT_GE(now_us(), time_of(&event));
			if (!i)
				continue;
			EXPECT_LT(0, frames);
			EXPECT_GE(frames + 1,
				  llabs(time_of(&event) - time_of(&last) - frames * period_us()));
		}
	}
	EXPECT_EQ(0, wrong_pixels());
	mode.clock = 1;
	EXPECT_EQ(-EINVAL, set_crtc(buffers));
}

TEST_F(kms, loop_of_blocking_flips_is_paced)
{
	long long start;

	ASSERT_EQ(0, set_mode());
	start = now_us();
	for (int i = 1; i <= 4 + FLIPS; i++)
		ASSERT_EQ(0, drm_commit(&buffers[i % 2], NULL, 0));
	EXPECT_LE(FLIPS * period_us(), now_us() - start);
}

/* A busy host only adds time, so one try in many is proof. */
TEST_F(kms, lone_commit_and_damage_do_not_wait)
{
	int tries;

	ASSERT_EQ(0, set_mode());
	for (tries = 0; tries < TRIES; tries++) {
		long before = wait_vblanks(1, 0);

		ASSERT_LE(0, before);
		ASSERT_EQ(0, drm_commit(&buffers[tries % 2 ^ 1], NULL, 0));
		for (int i = 0; i < 4; i++) {
			drmModeClip clip = { 0, 0, 8, 8 };

			ASSERT_EQ(0, drmModeDirtyFB(drm_fd, buffers[tries % 2 ^ 1].id, &clip, 1));
		}
		if (wait_vblanks(0, 0) == before)
			break;
	}
	EXPECT_GT(TRIES, tries);
}

static const char *timer_runs(const char *unused)
{
	return system("grep -q vblank_tick /proc/timer_list") ? "no" : "yes";
}

TEST_F(kms, vblanks_can_be_waited_for)
{
	struct drm_event_crtc_sequence event;
	uint64_t first, ns, queued;

	ASSERT_EQ(0, set_mode());
	ASSERT_EQ(0, drmCrtcGetSequence(drm_fd, crtc, &first, &ns));
	EXPECT_LE(first + 2, wait_vblanks(2, 0));
	EXPECT_LE(ns / 1000 + 2 * period_us(), now_us());

	ASSERT_EQ(0, drmCrtcQueueSequence(drm_fd, crtc, DRM_CRTC_SEQUENCE_RELATIVE, 1, &queued, 7));
	ASSERT_EQ(sizeof(event), read(drm_fd, &event, sizeof(event)));
	EXPECT_EQ(7, event.user_data);
	EXPECT_LE(queued, event.sequence);
	EXPECT_TRUE(becomes(timer_runs, "the timer", "no"));

	/* An unbind ends the wait for one that is far off. */
	ASSERT_LT(0, wait_vblanks(100000, DRM_VBLANK_EVENT));
	EXPECT_TRUE(becomes(timer_runs, "the timer", "yes"));
	ASSERT_EQ(0, flip(1));
	ASSERT_EQ(0, rig_bind(false));
	EXPECT_EQ(DRM_EVENT_FLIP_COMPLETE, next_event().base.type);
	EXPECT_EQ(DRM_EVENT_VBLANK, next_event().base.type);
	EXPECT_STREQ("no", timer_runs(NULL));
}

TEST_F(kms, suspend_with_events_pending)
{
	ASSERT_EQ(0, set_mode());
	paint(buffers, 1);
	ASSERT_LT(0, wait_vblanks(5, DRM_VBLANK_EVENT));
	ASSERT_EQ(0, rig_suspend("0"));
	EXPECT_EQ(0, glass_differences(&picture));
	EXPECT_EQ(DRM_EVENT_VBLANK, next_event().base.type);

	paint(buffers, 2);
	EXPECT_TRUE(reaches(wrong_on_the_glass, "the picture", 0));
}

TEST_HARNESS_MAIN
