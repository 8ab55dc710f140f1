# SPDX-License-Identifier: GPL-2.0
obj-m := tinyepd.o

tinyepd-files = $(patsubst %,drivers/$(1)/%.o,$(2))

tinyepd-y := drivers/drv.o
tinyepd-y += $(call tinyepd-files,display,pipe compose fbdev fbdev_damage console)
tinyepd-y += $(call tinyepd-files,display,sysfs_controls sysfs_status hwmon)

tinyepd-y += $(call tinyepd-files,image,canvas tone dither sharpen tables)

tinyepd-y += $(call tinyepd-files,refresh,worker requests policy wear blink greys)
tinyepd-y += $(call tinyepd-files,panel,table probe firmware supply sensors recipe sequence show survey)
tinyepd-y += $(call tinyepd-files,chip,glass planes uc_commands uc81xx jd79656 packed table_lut)
tinyepd-y += $(call tinyepd-files,chip,ssd16xx ssd16xx_chips ssd16xx_commands ssd16xx_read ssd16xx_lut)
tinyepd-y += $(call tinyepd-files,waveform,builtin file safety)
tinyepd-y += $(call tinyepd-files,bus,spi pins error)
tinyepd-y += $(call tinyepd-files,frame,frame inks)

ccflags-y += -I$(src)/drivers
ccflags-y += $(shell grep -q 'char \*date;' $(srctree)/include/drm/drm_drv.h && \
		     echo -DHAVE_DRM_DRIVER_DATE)
