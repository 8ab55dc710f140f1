# SPDX-License-Identifier: GPL-2.0
obj-m := tinyepd.o
tinyepd-y := $(addprefix drivers/, \
	drv.o pipe.o draw.o fbdev.o console.o controls.o status.o \
	canvas.o tone.o dither.o tables.o policy.o refresh.o \
	controller.o ssd16xx.o jd79656.o panels.o waveform.o bus.o busy.o)
