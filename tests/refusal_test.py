# SPDX-License-Identifier: GPL-2.0
"""The installer accepts a line if and only if the driver's probe does. One guest tries them all."""
import copy
import functools

from conftest import KERNEL, TOP
from installer import configtxt, spec
from installer.catalog import CHIPS, INKS, PANELS
from installer.common import Failure
from rig import overlay
from rig.kernel import kernel_named
from rig.machine import Guest

# Both sides of each limit.
VALUES = """
    threshold=0,clean_after=0,clean_interval=0,gamma=.1,vcom=-200,sleep_mode=1,rotate=0,speed=0
    threshold=0xff,clean_after=10000,clean_interval=31622400,gamma=5.009,vcom=3000,sleep_mode=2
    threshold=256 threshold=999 threshold=-1 threshold=999,threshold=9 clean_after=10001
    clean_interval=31622401 sleep_mode=0 sleep_mode=3 gamma=dark gamma=0.09 gamma=5.01 gamma=02.2
    gamma=. gamma=2. gamma=2.2e0 gamma=2.200000000000000000000000000000
    vcom=0 vcom=5 vcom=-199 vcom=200 vcom=-3000 vcom=-3001 vcom=3001 rotate=45 rotation=360
    rotate=-90 rotate=45,rotation=270 rotation=90,rotate=1 offset=3 offset=48 offset=56 offset=-8
    width=0 height=0 width=1,height=1,width_mm=0,height_mm=9999,speed=100000000
    dither=best border=red sensor=none partial=fast full=off
    dither=auto,partial=auto,full=auto,border=white,sensor=internal
    dither=threshold,partial=on,full=otp,border=black,sensor=external
    dither=Ordered,partial=no dither=diffusion,partial=off,waveform=absent.bin
    readback,console=0,desktop,invert=yes,clear_on_shutdown,3wire=off,mirror
    partial_ms=1000 partial_ms=1001 ink=blue ink blinking=never blinking=Show,bpp=8 bpp=24
    greys,light_grey_ms=1000,dark_grey_ms=1000,min_interval=86400,bpp=16 min_interval=86401
    light_grey_ms=1001 dark_grey_ms=1001 ink=Yellow,greys=off,otp_greys=0,light_grey_ms=0
    ink=red,saturation=0,palette=102030-3040FF-c00000 ink=red,saturation=2.009
    ink=red,saturation=2.01 ink=red,saturation=. ink=red,palette=000000:ffffff:ff0000
    ink=red,palette=102030-303fff-c00000 ink=red,palette=000000-ffffff ink=red,palette=000-fff-f00
    ink=red,palette=000000-ffffff-ff0000- ink=red,palette=000000-ffffff-ff0000-ff0000
    dc=17 busy=17 busy=25 dc=0x18 pwr=17 pwr=24 pwr=25 pwr=0,dc=0 3wire,dc=17 3wire,busy=25
    3wire=0,busy=25 dc=17,reset=25 dc=53 dc=54 reset=54 busy=-1 pwr=54""".split()
# Each suits only some glass.
WISHES = """partial=otp partial=builtin full=builtin full=fast partial_ms=1 greys otp_greys
    light_grey_ms=1 dark_grey_ms=1 vcom=-1500 thermal_zone=room-thermal border=black
    sensor=external invert_ink saturation=1.5""".split()
SECOND = "spi0-1,dc=5,reset=6,busy=13"
PAIRS = [f"weact-2in13 weact-2in13,{SECOND}", "weact-2in13 weact-2in13,spi0-1",
         f"weact-2in13 weact-2in13,{SECOND},busy=24", f"weact-2in13 weact-2in13,{SECOND},pwr=25",
         "weact-2in13 adafruit-2in13-bonnet,spi1-0", "weact-2in13,spi1-0,dc=22,reset=4 weact-2in13",
         f"waveshare-2in13-v4 waveshare-2in9-v2,{SECOND}",
         f"waveshare-2in13-v4 waveshare-2in9-v2,{SECOND},pwr=12",
         f"waveshare-2in13-v4 waveshare-2in9-v2,{SECOND},pwr=off"]

# Everything binds or fails at boot, in a heap. Then each case gets the pins to itself.
SCRIPT = """
cd /sys/devices/platform
panels=/sys/bus/spi/drivers/tinyepd supplies=/sys/bus/platform/drivers/reg-fixed-voltage
each() { file=$1; shift; for path; do [ ! -e $path ] || echo ${path##*/} >$file || return; done; }
free() { each $panels/unbind $panels/spi*; each $supplies/unbind $supplies/case*; }
echo 0 >/sys/bus/spi/drivers_autoprobe
echo 0 >/sys/bus/platform/drivers_autoprobe
echo 4 >/proc/sys/kernel/printk
echo 0 >/sys/module/printk/parameters/ignore_loglevel
for n in $(seq 0 $last); do
    free
    each $supplies/bind case$n-epaper* && each $panels/bind case$n-spi*/spi_master/*/spi*.*
    set -- $panels/spi*
    [ -e $1 ] && echo $# || echo 0
done >/out/bound 2>/dev/null
"""


def one_of_each(kind):
    """The catalog and the driver's table have one source, so alike panels would repeat a case."""
    return {repr(kind(name, PANELS[name])): name for name in PANELS}.values()


def size_cases():
    for name in one_of_each(lambda name, panel: (panel.chip, bool(panel.implies), [
            spec.settings([name]).get(key) for key in ("width", "offset")])):
        chip = CHIPS[PANELS[name].chip]
        # The largest size would show an offset of the panel's own; the largest offset, its width.
        yield f"{name},width={chip.sources},height={chip.gates}"
        if chip.fixed:
            yield from (f"{name},{param}" for param in ("width=8", "height=8", "offset=8"))
        elif PANELS[name].implies:
            room = (chip.sources - int(spec.settings([name])["width"])) // 8 * 8
            yield from (f"{name},offset={offset}" for offset in (room, room + 8))
        else:
            yield from (f"{name},width={chip.sources + 1},height=8",
                        f"{name},width=8,height={chip.gates + 1}")


def wish_cases():
    """All that the installer accepts for a glass goes in one line, and each refusal in its own."""
    glasses = [name if CHIPS[PANELS[name].chip].fixed else f"{name},width=8,height=8"
               for name in one_of_each(lambda name, panel: (
                   CHIPS[panel.chip][2:], len(INKS[panel.inks].split()) == 3,
                   panel.inks == "black_white", panel.stored))]
    yield from (f"{glass},ink=red" for glass in glasses)
    for glass in *glasses, "waveshare-2in13-v4,ink=red":
        count = len(spec.inks_of(glass.split(",")[0], spec.settings(glass.split(","))))
        wishes = [*WISHES, "palette=000000" + "-ffffff" * (count - 1)]
        refused = [wish for wish in wishes if not accepted(f"{glass},{wish}")]
        yield from (f"{glass},{wish}" for wish in refused)
        # Of two values the last counts.
        for order in wishes, reversed(wishes):
            yield ",".join([glass, *(wish for wish in order if wish not in refused)])


@functools.cache
def cases():
    return [*(f"weact-2in13,{values}" for values in VALUES), *PAIRS, *size_cases(), *wish_cases(),
            "waveshare-2in9b-v4,ink=yellow,partial=otp,full=fast,partial_ms=0",
            "waveshare-2in13g,width=122,height=0xfa,offset=0,border=white",
            "ssd1680", "ssd1680,width=8", "ssd1680,width=800,height=480"]


class Crowd(Guest):
    """Gives each case SPI controllers of its own."""

    def device_tree(self, work):
        dtb, small = super().device_tree(work), work / "case.dtb"
        tree = overlay.load(dtb)
        parts = ["aliases", "__symbols__", "gpio", "spi-0", "spi-1"]
        board = overlay.Node("", children=[copy.deepcopy(tree.at(name)) for name in parts])
        for index, case in enumerate(cases()):
            # An overlay numbers its nodes from the highest phandle on.
            for bus in 0, 1:
                board.at(f"spi-{bus}").set_cell("phandle", 0, 0x10000 + 0x100 * index + bus)
            overlay.save(board, small)
            for line in case.split():
                overlay.apply(small, small, TOP / "build/tinyepd.dtbo", line.split(","))
            for node in overlay.load(small).children:
                node.children = [child for child in node.children if "display" in child.name]
                if node.children or "supply" in node.name:
                    node.name = f"case{index}-{node.name.partition('@')[0]}-{len(tree.children)}"
                    tree.children.append(node)
        overlay.save(tree, dtb)
        return dtb


def accepted(case):
    try:
        configtxt.install("", [spec.parse(line) for line in case.split()])
    except Failure:
        return False
    return True


def test_installer_and_probe_agree(tmp_path):
    lines = cases()
    (tmp_path / "script").write_text(f"last={len(lines) - 1}{SCRIPT}")
    guest = Crowd(kernel_named(KERNEL), [], tmp_path / "script", one_thread=True)
    assert guest.run(tmp_path) == 0
    counts = (tmp_path / "bound").read_text().split()
    bound = {case: int(count) == len(case.split())
             for case, count in zip(lines, counts, strict=True)}
    wrong = [f"{case}: the probe {'accepts' if binds else 'refuses'} it"
             for case, binds in bound.items() if accepted(case) != binds]
    assert not wrong, "\n".join(wrong)
    assert set(bound.values()) == {True, False}
