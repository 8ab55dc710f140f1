# SPDX-License-Identifier: GPL-2.0
"""epdctl and the udev rules, in a guest."""
import json
import os
import re

import pytest
from conftest import run
from PIL import Image

PANEL = "hink-e0213a189"
SECOND = "tink-epd42a09,spi1-0,dc=5,reset=6,busy=13"
GLASS = "/sys/kernel/debug/epdsim/spi0-0/glass.pbm"


@pytest.fixture
def picture(tmp_path):
    image = Image.frombytes("1", (122, 250), os.urandom(4000))
    image.save(tmp_path / "a.png")
    return image.tobytes()


def read(tmp_path, name):
    return (tmp_path / "out" / name).read_text()


def glass(tmp_path, name):
    return Image.open(tmp_path / "out" / name).tobytes()


@pytest.mark.parametrize("words, status", [
    ("--help", 0), ("show --help", 0), ("", 2), ("paint", 2), ("show", 2), ("show a b", 2),
    ("show --wide a", 2), ("set colour=red", 2), ("set dither", 2), ("probe --dc x", 2),
    ("clear now", 2), ("waveform", 2)])
def test_command_line(words, status):
    done = run("build/epdctl", *words.split())
    assert done.returncode == status and "epdctl" in (done.stderr if status else done.stdout)


def test_show_clear_set_and_status(vm, tmp_path, picture):
    done = vm(PANEL, f"""set -e
        epdctl clear; cp {GLASS} /out/clear.pbm
        epdctl show a.png & epdctl show - <a.png; wait $!; cp {GLASS} /out/shown.pbm
        # The first cannot have its input until the second has had the panel.
        {{ head -c 99 a.png; sleep 1; epdctl show a.png >&2; tail -c +100 a.png; }} |
            timeout 300 epdctl show -
        head -c 999 a.png | epdctl show - || echo $?
        epdctl -d 1 set dither=Ordered clean-after 3; epdctl set gamma=9 || echo $?
        epdctl refresh -d /dev/fb0; epdctl status --json >/out/status.json
        epdctl clear -d 7 || echo $?
        epdctl -d 1 set invert=on; epdctl -d 1 clear
        exec 3<>/dev/dri/card0; epdctl clear || echo $?
        """, "--panel", SECOND, "--add", tmp_path / "a.png")
    assert done.returncode == 0, done.stdout + done.stderr
    lines = done.stdout.splitlines()
    assert lines[1::2] == ["1"] * 4
    for line, cause in zip(lines[::2], ["truncated", "cannot be '9'", "not a panel", "another"]):
        assert cause in line
    assert glass(tmp_path, "clear.pbm") == Image.new("1", (122, 250), 1).tobytes()
    assert glass(tmp_path, "shown.pbm") == glass(tmp_path, "glass.pbm") == picture
    assert glass(tmp_path, "spi1-0/glass.pbm") == Image.new("1", (400, 300), 1).tobytes()

    first, second = json.loads(read(tmp_path, "status.json"))
    assert (first["panel"], first["width"], first["gamma"]) == ("holitech," + PANEL, 122, 2.2)
    assert (first["full_refreshes"], first["dither"]) == (3, "auto")
    assert (second["index"], second["dither"], second["clean_after"]) == (1, "ordered", 3)


# A folder stands in for a colour panel, so that its wait lasts as long as the test needs.
SLOW_GLASS = r"""set -e
mount -t tmpfs none /sys/bus/spi/drivers/tinyepd; cd /sys/bus/spi/drivers/tinyepd
mkdir -p spi0.0/graphics/fb0; cd spi0.0; mkfifo sync; touch refresh min_interval palette
echo U:800x480p-0 >graphics/fb0/modes; echo black white red >inks
echo waiting 173 >state; echo 172400 >due_ms
epdctl set min-interval=60 palette='000000 ffffff a02020'; epdctl set greys=on 2>/out/set || :
epdctl status >/out/text; epdctl status --json >/out/json
echo refreshing >state; echo 28500 >due_ms; echo >/dev/tty2
seen() { until grep -q 'on the glass in about 29 s' /dev/vcs2; do sleep 0.2; done; }
(seen; cat sync >/dev/null) & epdctl refresh 2>/dev/tty2; cat /dev/vcs2 >/out/ended
(seen; kill -INT $(pidof epdctl)) & epdctl refresh 2>/dev/tty2 || echo $? >/out/status-of-int
cat /dev/vcs2 >/out/interrupted
(sleep 2; cat sync >/dev/null) & epdctl refresh 2>/out/piped
cd /; umount /sys/bus/spi/drivers/tinyepd
"""


def test_slow_glass_says_when(vm, tmp_path):
    done = vm(PANEL, SLOW_GLASS, "--timeout", "600")
    assert done.returncode == 0, done.stdout + done.stderr
    status, = json.loads(read(tmp_path, "json"))
    expected = {"state": "waiting", "due_ms": 172400, "inks": "black white red", "width": 800,
                "min_interval": 60, "palette": "000000 ffffff a02020"}
    assert {name: status[name] for name in expected} == expected
    assert re.search("next picture +its refresh starts in 173 s", read(tmp_path, "text"))
    assert "has no greys" in read(tmp_path, "set")
    assert read(tmp_path, "status-of-int") == "130\n"
    for name in "ended", "interrupted", "piped":
        assert not read(tmp_path, name).strip(), name


# Lays a Pi's identity over the guest's. The last word is the ELF class of its shell.
PRETEND = r"""
for file in /sys/firmware/devicetree/base/compatible /proc/sys/kernel/osrelease; do
    touch /tmp/${file##*/}; mount -o bind /tmp/${file##*/} $file
done
pretend() {
    printf 'raspberrypi,board\0brcm,%s\0' $1 >/tmp/compatible; echo $2 >/tmp/osrelease
    rm /bin/sh; printf "\177ELF\\$3" >/bin/sh
}
"""


def test_doctor_names_each_cause(vm, tmp_path):
    narrow, wide = "FIX: set arm_64bit=0", "FIX: install the 64-bit"
    cases = {
        "well": ("", "No problem found"),
        "unplugged": ("echo busy=40 >$sim; epdctl clear", "BUSY (GPIO 24) never asserted"),
        "unloaded": ("echo busy=24 >$sim; until echo >$d/sync; do :; done\n"
                     "mount -o bind /dev/full $d/sync; epdctl clear; umount $d/sync\n"
                     "rmmod tinyepd", "sudo modprobe tinyepd"),
        "pin": ("cd /sys/class/gpio; chip=$(dirname $(grep -l epdsim */label))\n"
                "echo $(($(cat $chip/base) + 24)) >export",
                "GPIO 24, the panel's busy, is held by 'sysfs'"),
        "unbuilt": ("sed -i /tinyepd/d /lib/modules/*/modules.dep", "has no headers"),
        "inky": ("echo dtoverlay=spi0-0cs >>/boot/firmware/config.txt", "takes away SPI0"),
        "overlay": ("rm /boot/firmware/overlays/*", "tinyepd.dtbo is missing"),
        "rt": (PRETEND + "pretend bcm2711 6.6.62+rpt-rpi-v8-rt 2", "linux-headers-rpi-v8-rt "),
        "early-pi5": ("pretend bcm2712 6.6.51+rpt-rpi-2712 2", "linux-headers-rpi-2712 "),
        "pi4-trixie": ("cd /boot/firmware; touch kernel.img kernel7.img kernel8.img\n"
                       "pretend bcm2711 6.12.47+rpt-rpi-v8 1", wide),
        "pi3": ("pretend bcm2837 6.12.47+rpt-rpi-v8 1", narrow),
        "pi5": ("touch kernel7l.img; pretend bcm2712 6.6.78+rpt-rpi-v8 1", wide),
        "pi4-bookworm": ("pretend bcm2711 6.12.47+rpt-rpi-v8 1", narrow),
        "own-kernel": ("echo kernel=mine.img >>config.txt", wide),
    }
    done = vm(PANEL, "sim=/sys/kernel/debug/epdsim/spi0-0/control\n"
              "mkdir -p /boot/firmware/overlays; touch /boot/firmware/overlays/tinyepd.dtbo\n"
              f"echo dtoverlay=tinyepd,{PANEL} >/boot/firmware/config.txt\n" + "".join(
                  f"{step}\n/vm/epdctl doctor >/out/{name}; echo status $?\n"
                  for name, (step, _) in cases.items()))
    assert [line for line in done.stdout.splitlines() if "status" in line] == [
        "status 0", *["status 1"] * (len(cases) - 1)]
    # The second failure is not the panel's, though last_error still names the first.
    assert re.findall("did not reach the glass: (BUSY|No space)", done.stdout) == [
        "BUSY", "No space"]
    for name, (_, finding) in cases.items():
        verdict = read(tmp_path, name).partition("kernel log")[2]
        assert finding in verdict, name
        assert ("arm_64bit" in verdict) == (finding == narrow), name
        assert ("WARNING: " in read(tmp_path, name)) == (name == "early-pi5"), name


# Each board is found with no options. Beside it are a JD, and an SSD on a bus without spidev.
@pytest.mark.parametrize("board, cases", [
    ("adafruit-2in13-bonnet", [
        ("", 0, "adafruit-2in13-bonnet-rev2"), ("", 0, "scripts/install inky"),
        ("--dc 22 --reset 27 --busy 17", 0, "inky-what-red")]),
    ("waveshare-2in13-v4", [
        ("", 0, "an SSD controller with dc=25,reset=17,busy=24"), ("", 0, "it is the SSD kind"),
        ("--spidev /dev/spidev0.1 --dc 5 --reset 6 --busy 12", 0, "lcmen2r13efc1"),
        ("--spidev /dev/spidev0.1 --dc 5 --reset 6 --busy 12", 0, "it is the UC kind"),
        ("--spidev /dev/spidev0.2 --dc 13 --reset 16 --busy 19", 1, "it ignores /dev/spidev0.2"),
        ("--spidev /dev/spidev0.2 --reset 20 --busy 21", 1, "Nothing is connected")])],
    ids=["bonnet", "others"])
def test_probe(vm, tmp_path, board, cases):
    done = vm(board, "epdctl doctor >/out/doctor\n" + "".join(
        f"epdctl probe {options} >/out/{n}; echo $?\n" for n, (options, _, _) in enumerate(cases)),
        "--no-overlay", "--panel", "lcmen2r13efc1,spi0-1,dc=5,reset=6,busy=12",
        "--panel", PANEL + ",spi1-0,dc=13,reset=16,busy=19")
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.split() == [str(status) for _, status, _ in cases]
    for n, (_, _, finding) in enumerate(cases):
        assert finding in read(tmp_path, str(n))
    assert "no overlay names a panel" in read(tmp_path, "doctor")
    for folder in ".", "spi0-1", "spi1-0":
        assert "full 0\n" in read(tmp_path, f"{folder}/status")


def test_udev_names_rights_and_seat(vm, tmp_path, picture):
    done = vm(PANEL, """set -e
        rmmod tinyepd; /usr/lib/systemd/systemd-udevd --daemon 2>/dev/null
        echo 0 >/sys/bus/spi/drivers_autoprobe; modprobe tinyepd
        for device in spi1.0 spi0.0; do echo $device >/sys/bus/spi/drivers/tinyepd/bind; done
        udevadm settle
        for link in epaper0 epaper1 dri/epaper0 dri/epaper1; do readlink -f /dev/$link; done
        chmod 755 /vm; chmod -R a+rX /data
        su user -c 'epdctl set -d /dev/epaper0 partial=off && epdctl show /data/a.png'
        stat -c %G /dev/fb1 /sys/bus/spi/devices/spi0.0/driver_override
        for n in 0 1; do udevadm info /dev/dri/epaper$n >/out/card$n; done
        """, "--panel", SECOND + ",desktop", "--add", tmp_path / "a.png",
              *(f"--package={name}" for name in ("udev", "systemd", "findutils")))
    assert done.returncode == 0, done.stdout + done.stderr
    assert done.stdout.split() == ["/dev/fb1", "/dev/fb0", "/dev/dri/card1", "/dev/dri/card0",
                                   "video", "root"]
    assert glass(tmp_path, "glass.pbm") == picture
    kept, offered = (dict(line[3:].split("=", 1) for line in read(tmp_path, name).splitlines()
                          if line.startswith("E: ")) for name in ("card0", "card1"))
    assert kept["ID_SEAT"] == "seat-epaper" and "master-of-seat" not in kept["CURRENT_TAGS"]
    assert "ID_SEAT" not in offered and "master-of-seat" in offered["CURRENT_TAGS"]
