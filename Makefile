# SPDX-License-Identifier: GPL-2.0
KDIR ?= /lib/modules/$(shell uname -r)/build
PANEL ?= tink-epd42a09

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Werror -Wno-unused-parameter -Wno-missing-field-initializers

all: module build/tinyepd.dtbo

module:
	@test -d '$(KDIR)' || { echo "No kernel headers in $(KDIR): install them, or set KDIR=." >&2; exit 1; }
	$(MAKE) -C '$(KDIR)' M='$(CURDIR)' modules

build/tinyepd.dtbo: dt-bindings/tinyepd-overlay.dts
	@mkdir -p $(@D)
	dtc -@ -Wno-unit_address_vs_reg -I dts -O dtb -o $@ $<

EPDCTL := $(wildcard tools/epdctl/*.c) drivers/wavefile.c drivers/waveform.c
EPDCTL_HEADERS := $(wildcard tools/epdctl/*.h tools/include/*/*.h drivers/wave*.h)
EPDCTL_LIBS := glib-2.0 zlib
PKG_CONFIG ?= pkg-config

build/epdctl: $(EPDCTL) $(EPDCTL_HEADERS)
	@mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) $(WARNINGS) -Itools/include -Idrivers $(LDFLAGS) -o $@ $(EPDCTL) \
		$$($(PKG_CONFIG) --cflags --libs $(EPDCTL_LIBS))

clean:
	rm -rf build tinyepd.ko tinyepd.mod* tinyepd.o Module.symvers modules.order \
		.*.cmd .*.o drivers/*.o drivers/.*.cmd

-include tests/Makefile

.PHONY: all module clean
.DELETE_ON_ERROR:
