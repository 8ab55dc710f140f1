# SPDX-License-Identifier: GPL-2.0
KDIR ?= /lib/modules/$(shell uname -r)/build
PANEL ?= tink-epd42a09

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers

all: module build/tinyepd.dtbo

module:
	@test -d '$(KDIR)' || { echo "No kernel headers in $(KDIR): install them, or set KDIR=." >&2; exit 1; }
	$(MAKE) -C '$(KDIR)' M='$(CURDIR)' modules

build/tinyepd.dtbo: dt-bindings/tinyepd-overlay.dts
	@mkdir -p $(@D)
	dtc -@ -Wno-unit_address_vs_reg -I dts -O dtb -o $@ $<

EPDCTL := $(wildcard tools/epdctl/*.c tools/epdctl/*/*.c drivers/waveform/*.c drivers/chip/*_lut.c)
EPDCTL_HEADERS := $(wildcard tools/epdctl/*.h tools/epdctl/*/*.h tools/include/*/*.h drivers/*/*.h)
EPDCTL_FLAGS := -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -Itools/include -Itools/epdctl -Idrivers
EPDCTL_LIBS := gdk-pixbuf-2.0 libdrm libjpeg libwebp libwebpdemux zlib
PKG_CONFIG ?= pkg-config

build/epdctl: $(EPDCTL) $(EPDCTL_HEADERS)
	@mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) $(WARNINGS) $(EPDCTL_FLAGS) $(LDFLAGS) -o $@ $(EPDCTL) \
		$$($(PKG_CONFIG) --cflags --libs $(EPDCTL_LIBS))

# What it writes is committed, so that no build needs Python.
panels:
	scripts/make-panels

# Built in a copy, as dpkg-buildpackage cleans the tree and writes beside it.
deb:
	@scripts/setup deb
	rm -rf build/deb build/*.deb
	mkdir -p build/deb/tinyepd
	cp -R Makefile Kbuild dkms.conf README.md debian docs drivers dt-bindings scripts tools \
		build/deb/tinyepd
	cd build/deb/tinyepd && MAKEFLAGS= DEB_BUILD_OPTIONS=noautodbgsym dpkg-buildpackage -b -us -uc
	mv build/deb/*.deb build/

clean:
	rm -rf build tinyepd.ko tinyepd.mod* tinyepd.o Module.symvers modules.order \
		.*.cmd .*.o $$(find drivers -name '*.o' -o -name '.*.cmd')

-include tests/Makefile

.PHONY: all module panels deb clean
.DELETE_ON_ERROR:
