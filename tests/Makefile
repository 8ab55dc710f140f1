# SPDX-License-Identifier: GPL-2.0
# Included by the top Makefile: everything that needs the simulator.
PURE := $(addprefix drivers/, canvas.c tone.c dither.c tables.c policy.c waveform.c wavefile.c)
MODEL := $(addprefix tests/sim/, config.c core.c glass.c report.c ssd.c ssd_display.c jd.c)
RIG := $(addprefix tests/guest/, rig.c picture.c client.c)
HEADERS := $(wildcard drivers/*.h tests/sim/*.h tests/guest/*.h tools/include/*/*.h)

# Only here: a newer compiler must not stop a user's install.
WARNINGS += $(if $(filter test-programs build/host/% build/guest/%,$(MAKECMDGOALS)),-Werror)

PURE_FLAGS := -Itools/include -Idrivers
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all
HARNESS = -D_GNU_SOURCE -Wno-sign-compare -isystem $(shell scripts/cache source)/tools/testing/selftests
GUEST_CC = aarch64-linux-gnu-gcc $(CFLAGS) $(WARNINGS)
GUEST_USR = $(shell scripts/cache userland)/usr

build/host/replay: tests/sim/replay.c $(MODEL) $(HEADERS)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(WARNINGS) -o $@.$$$$ $(filter %.c,$^) && mv $@.$$$$ $@

build/host/render: tests/host/render.c $(PURE) $(HEADERS)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(WARNINGS) $(PURE_FLAGS) -o $@ $(filter %.c,$^) -lz

build/host/model_test: tests/unit/model_test.c $(MODEL) $(HEADERS)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(WARNINGS) $(SANITIZE) $(HARNESS) -Itests/sim -o $@ $(filter %.c,$^)

build/host/%_test: tests/unit/%_test.c $(PURE) $(HEADERS)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(WARNINGS) $(SANITIZE) $(HARNESS) $(PURE_FLAGS) -o $@ $(filter %.c,$^) -lm -lz

build/host/place: tests/host/place.c tools/epdctl/image.c tools/epdctl/input.c $(EPDCTL_HEADERS)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(WARNINGS) $(EPDCTL_FLAGS) -o $@ $(filter %.c,$^) \
		$$($(PKG_CONFIG) --cflags --libs gdk-pixbuf-2.0)

build/guest/epdctl: GUEST_LIB = $(GUEST_USR)/lib/aarch64-linux-gnu
build/guest/epdctl: $(EPDCTL) $(EPDCTL_HEADERS)
	@mkdir -p $(@D)
	$(GUEST_CC) $(EPDCTL_FLAGS) -o $@ $(EPDCTL) -idirafter $(GUEST_USR)/include \
		-Wl,-rpath-link,$(GUEST_LIB) -Wl,--allow-shlib-undefined \
		$(patsubst %,$(GUEST_LIB)/lib%.so,gdk_pixbuf-2.0 gobject-2.0 glib-2.0 drm) \
		$(GUEST_LIB)/libz.a $$(PKG_CONFIG_SYSROOT_DIR=$(GUEST_USR)/.. \
		PKG_CONFIG_LIBDIR=$(GUEST_LIB)/pkgconfig:$(GUEST_USR)/share/pkgconfig \
		$(PKG_CONFIG) --cflags $(EPDCTL_LIBS))

# Static, because loading libraries over 9p would take most of a short test's time.
build/guest/%: tests/guest/%.c $(RIG) $(HEADERS)
	@mkdir -p $(@D)
	$(GUEST_CC) $(HARNESS) -idirafter $(GUEST_USR)/include -isystem $(GUEST_USR)/include/libdrm \
		-static -o $@ $(filter %.c,$^) $(GUEST_USR)/lib/aarch64-linux-gnu/libdrm.a

test-programs: build/epdctl build/tinyepd.dtbo build/host/replay build/host/render \
	build/host/place build/guest/epdctl \
	$(patsubst tests/unit/%.c,build/host/%,$(wildcard tests/unit/*_test.c)) \
	$(patsubst tests/guest/%.c,build/guest/%,$(wildcard tests/guest/*_test.c))

test:
	@scripts/setup $(if $(SLOW),slow,test)
	@scripts/cache source userland kernel >/dev/null
	@$(MAKE) -s -j$$(nproc) test-programs
	@tests/run $(KERNELS:%=--kernel %) $(if $(SLOW),--slow) $(SUITES)

lint:
	@scripts/setup lint test
	@scripts/lint

demo: export PANEL := $(value PANEL)
demo: export IMAGE := $(value IMAGE)
demo:
	@scripts/setup vm
	@scripts/demo

.PHONY: test-programs test lint demo
