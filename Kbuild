# SPDX-License-Identifier: GPL-2.0
obj-m := tinyepd.o

tinyepd-files = $(patsubst %,drivers/$(1)/%.o,$(2))

tinyepd-y := drivers/drv.o
tinyepd-y += $(call tinyepd-files,display,pipe vblank front compose render console)
tinyepd-y += $(call tinyepd-files,display,fbdev fbdev_buffer fbdev_damage fbdev_mode fbdev_pixels)
tinyepd-y += $(call tinyepd-files,display,fbdev_session)
tinyepd-y += $(call tinyepd-files,display,control sysfs_controls sysfs_status hwmon)

tinyepd-y += $(call tinyepd-files,image,canvas tone dither diffusion greys seeds paper strokes tables)
tinyepd-y += $(call tinyepd-files,image,colour colour_load colour_mixes gamut)
tinyepd-y += $(call tinyepd-files,image,colour_solid colour_text colour_doubt)

tinyepd-y += $(call tinyepd-files,refresh,worker requests policy wear blink greys)
tinyepd-y += $(call tinyepd-files,panel,table probe firmware supply sensors recipe sequence show survey)
tinyepd-y += $(call tinyepd-files,chip,glass planes uc_commands uc81xx jd79656 packed table_lut)
tinyepd-y += $(call tinyepd-files,chip,ssd16xx ssd16xx_chips ssd16xx_commands ssd16xx_read ssd16xx_lut)
tinyepd-y += $(call tinyepd-files,waveform,builtin file safety)
tinyepd-y += $(call tinyepd-files,bus,spi pins error)
tinyepd-y += $(call tinyepd-files,frame,frame inks)

ccflags-y += -I$(src)/drivers

# Defines HAVE_$(1) if the header $(2) has $(3). See drivers/compat.h.
tinyepd-probe = $(shell grep -q '$(3)' $(srctree)/include/$(2) && echo -DHAVE_$(1))

tinyepd-have := $(call tinyepd-probe,DRM_DRIVER_DATE,drm/drm_drv.h,char \*date;)
tinyepd-have += $(call tinyepd-probe,STRUCT_DRM_ATOMIC_COMMIT,drm/drm_atomic.h,^struct drm_atomic_commit {)
tinyepd-have += $(call tinyepd-probe,HRTIMER_SETUP,linux/hrtimer.h,void hrtimer_setup\b)
tinyepd-have += $(call tinyepd-probe,FB_SET_VAR_FROM_USER,linux/fb.h,fb_set_var_from_user)
ccflags-y += $(tinyepd-have)
