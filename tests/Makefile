# SPDX-License-Identifier: GPL-2.0
# Included by the top Makefile: everything that needs the simulator.
PURE := $(wildcard $(addprefix drivers/, frame/*.c image/*.c waveform/*.c chip/*_lut.c \
				      chip/glass.c refresh/policy.c refresh/wear.c \
				      refresh/blink.c refresh/greys.c))
REPLAY := tests/sim/replay.c tests/sim/picture.c
MODEL := $(filter-out $(REPLAY),$(wildcard tests/sim/*.c))
# In tests/guest, a file with a main() is a program, and the others are linked into each.
PROGRAMS := $(shell grep -lE '^(TEST_HARNESS_MAIN|int main)' tests/guest/*.c)
RIG := $(patsubst tests/guest/%.c,%.o,$(filter-out $(PROGRAMS),$(wildcard tests/guest/*.c)))
HEADERS := $(wildcard drivers/*/*.h tests/sim/*.h tests/guest/*.h tools/include/*/*.h)

# Only here: a newer compiler must not stop a user's install.
WARNINGS += $(if $(filter test-programs build/host/% build/guest/%,$(MAKECMDGOALS)),-Werror)

PURE_FLAGS := -Itools/include -Idrivers
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all
HARNESS = -D_GNU_SOURCE -Wno-sign-compare -isystem $(shell scripts/cache source)/tools/testing/selftests

# A guest's programs go to build/guest/ARCH, and the debug kernel's guest is amd64.
GUESTS := arm64 $(filter armhf,$(KERNELS)) $(if $(filter debug,$(KERNELS)),amd64)
TARGET_arm64 := aarch64-linux-gnu
TARGET_armhf := arm-linux-gnueabihf
TARGET_amd64 := x86_64-linux-gnu
GUEST_TARGET = $(TARGET_$(notdir $(@D)))
GUEST_CC = $(GUEST_TARGET)-gcc $(CFLAGS) $(WARNINGS)
GUEST_USR = $(shell scripts/cache $(notdir $(@D)))/usr
GUEST_LIB = $(GUEST_USR)/lib/$(GUEST_TARGET)

build/host/replay: $(REPLAY) $(MODEL) $(HEADERS)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(WARNINGS) -o $@.$$$$ $(filter %.c,$^) -lz && mv $@.$$$$ $@

build/host/render: tests/host/render.c $(PURE) $(HEADERS)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(WARNINGS) $(PURE_FLAGS) -o $@ $(filter %.c,$^) -lz

build/host/model_test: tests/unit/model_test.c $(MODEL) $(HEADERS)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(WARNINGS) $(SANITIZE) $(HARNESS) -Itests/sim -o $@ $(filter %.c,$^)

build/host/%_test: tests/unit/%_test.c $(PURE) $(HEADERS)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(WARNINGS) $(SANITIZE) $(HARNESS) $(PURE_FLAGS) -o $@ $(filter %.c,$^) -lm -lz

build/host/place: tests/host/place.c tools/epdctl/image.c tools/epdctl/input.c \
		  $(wildcard tools/epdctl/formats/*.c) $(EPDCTL_HEADERS)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(WARNINGS) $(EPDCTL_FLAGS) -o $@ $(filter %.c,$^) \
		$$($(PKG_CONFIG) --cflags --libs $(EPDCTL_LIBS))

build/guest/%/epdctl: $(EPDCTL) $(EPDCTL_HEADERS)
	@mkdir -p $(@D)
	$(GUEST_CC) $(EPDCTL_FLAGS) -o $@ $(EPDCTL) -idirafter $(GUEST_USR)/include \
		-idirafter $(GUEST_USR)/include/$(GUEST_TARGET) \
		-Wl,-rpath-link,$(GUEST_LIB) -Wl,--allow-shlib-undefined \
		$(patsubst %,$(GUEST_LIB)/lib%.so,gdk_pixbuf-2.0 gobject-2.0 glib-2.0 drm) \
		$(patsubst %,$(GUEST_LIB)/lib%.so,jpeg webp webpdemux) \
		$(GUEST_LIB)/libz.a $$(PKG_CONFIG_SYSROOT_DIR=$(GUEST_USR)/.. \
		PKG_CONFIG_LIBDIR=$(GUEST_LIB)/pkgconfig:$(GUEST_USR)/share/pkgconfig \
		$(PKG_CONFIG) --cflags $(EPDCTL_LIBS))

# Static, because loading libraries over 9p would take most of a short test's time.
.SECONDEXPANSION:
build/guest/%: build/guest/%.o $$(addprefix $$(@D)/,$$(RIG))
	$(GUEST_CC) -static -o $@ $^ $(GUEST_LIB)/libdrm.a

.PRECIOUS: build/guest/%.o
build/guest/%.o: tests/guest/$$(*F).c $(HEADERS)
	@mkdir -p $(@D)
	$(GUEST_CC) $(HARNESS) -D_FILE_OFFSET_BITS=64 -idirafter $(GUEST_USR)/include \
		-isystem $(GUEST_USR)/include/libdrm -c -o $@ $<

test-programs: build/epdctl build/tinyepd.dtbo build/host/replay build/host/render \
	build/host/place $(GUESTS:%=build/guest/%/epdctl) \
	$(patsubst tests/unit/%.c,build/host/%,$(wildcard tests/unit/*_test.c)) \
	$(foreach guest,$(GUESTS),$(PROGRAMS:tests/guest/%.c=build/guest/$(guest)/%))

test:
	@scripts/setup $(if $(SLOW),slow,test) $(filter armhf,$(KERNELS))
	@scripts/cache source kernel $(GUESTS) >/dev/null
	@$(MAKE) -s -j$$(nproc) test-programs
	@tests/run $(KERNELS:%=--kernel %) $(if $(SLOW),--slow) $(SUITES)

FUZZ_SECONDS ?= 60
FUZZ := clang -g -O1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all $(EPDCTL_FLAGS)

build/fuzz/wavefile: tests/fuzz/wavefile.c $(wildcard drivers/waveform/*.c drivers/chip/*_lut.c) \
		     tools/epdctl/phases.c $(EPDCTL_HEADERS)
build/fuzz/vendor: tests/fuzz/vendor.c tools/epdctl/vendor.c $(EPDCTL_HEADERS)
build/fuzz/wavefile build/fuzz/vendor:
	@mkdir -p $@.corpus
	$(FUZZ) -o $@ $(filter %.c,$^) $$($(PKG_CONFIG) --cflags --libs glib-2.0 zlib)

fuzz:
	@scripts/setup test fuzz
	@$(MAKE) -s build/fuzz/wavefile build/fuzz/vendor
	for target in build/fuzz/wavefile build/fuzz/vendor; do \
		G_SLICE=always-malloc $$target -max_total_time=$(FUZZ_SECONDS) -close_fd_mask=1 \
			-verbosity=0 -print_final_stats=1 -artifact_prefix=$$target- \
			$$target.corpus || exit; \
	done

bench:
	@scripts/setup test
	@$(MAKE) -s build/host/replay build/host/render build/guest/arm64/bench
	@tests/bench/run

build/igt-shim.so: tests/igt/shim.c tests/igt/shim.h
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(WARNINGS) -shared -fPIC $$($(PKG_CONFIG) --cflags libdrm) -o $@ $<

igt:
	@scripts/setup test
	@$(MAKE) -s build/igt-shim.so
	@tests/igt/run

lint:
	@scripts/setup lint test
	@scripts/lint

demo: export PANEL := $(value PANEL)
demo: export IMAGE := $(value IMAGE)
demo:
	@scripts/setup vm
	@scripts/demo

.PHONY: test-programs test fuzz bench igt lint demo
