# SPDX-License-Identifier: GPL-2.0
"""scripts/vm as a user meets it, and what only a whole boot can show."""
import os

import pytest
from conftest import TOP, run
from PIL import Image
from suites import FIVE, PLACES

PANEL = "hink-e0213a189"


@pytest.fixture
def picture(tmp_path):
    image = Image.frombytes("1", (122, 250), os.urandom(4000))
    (tmp_path / "my, picture").write_bytes(image.convert("RGB").tobytes("raw", "BGRX"))
    return image.tobytes()


def glass(tmp_path, name="glass.pbm"):
    return Image.open(tmp_path / "out" / name).tobytes()


def test_outputs_and_status(vm, tmp_path, picture):
    done = vm(PANEL, "cat '/data/my, picture' >/dev/fb0; id -u; echo two >&2; echo hi >/out/note\n"
              "exit 7", "--add", tmp_path / "my, picture")
    out = tmp_path / "out"
    assert (done.returncode, done.stdout) == (7, "0\ntwo\n"), done.stderr
    assert glass(tmp_path) == glass(tmp_path, "glass.png") == picture
    assert (out / "note").read_text() == "hi\n"
    assert (out / "violations.txt").read_text() == ""
    assert "Initialized tinyepd" in (out / "dmesg.txt").read_text()

    with open(out / "bus.trace", "a") as trace:
        trace.write("expect glass.pbm\n")
    assert run("scripts/replay", "--strict", out / "bus.trace").returncode == 0


def test_broken_rule_fails_the_run(vm, tmp_path):
    done = vm(PANEL, "echo full >$d/refresh", "--sim", "otp=blank")
    assert done.returncode == 1 and "without a waveform" in done.stderr
    assert "without a waveform" in (tmp_path / "out/violations.txt").read_text()


def test_kernel_warning_fails_the_run(vm):
    done = vm(PANEL, "echo 'WARNING: CPU: 0 PID: 1 at test' >/dev/kmsg")
    assert done.returncode == 1 and "WARNING" in done.stderr


@pytest.mark.parametrize("spec, message", [
    ("waveshare", "tink-epd213a50"), (PANEL + ",colour", "colour"), (PANEL + ",dc=x", "'x'"),
    (PANEL + ",rotate=45", "rotation must be 0, 90, 180 or 270, not 45"),
    (PANEL + ",dither=best", "dither cannot be 'best'"),
    (PANEL + ",vcom=-3100", "VCOM must be -200 to -3000 mV, not -3100"),
    ("lcmen2r13efc1,thermal_zone=room-thermal", "neither a thermal zone nor a VCOM"),
    ("ssd1680", "needs a width up to 176")])
def test_bad_panel_line_is_named(vm, spec, message):
    done = vm(spec, "echo ran")
    assert done.returncode and message in done.stdout + done.stderr and "ran\n" not in done.stdout


@pytest.mark.parametrize("command", ["poweroff", "reboot"])
def test_frame_just_before_shutdown_is_finished(vm, tmp_path, picture, command):
    done = vm(PANEL, f"cat /data/my* >/dev/fb0; {command} -nf", "--add", tmp_path / "my, picture")
    assert done.returncode == 0, done.stderr
    assert glass(tmp_path) == picture
    assert "state asleep" in (tmp_path / "out/status").read_text()


def test_overlay_sets_every_default_and_shutdown_clears(vm, tmp_path):
    values = {"dither": "ordered", "gamma": "1.8", "threshold": "99", "invert": "1",
              "partial": "off", "full": "builtin", "border": "black",
              "clean_after": "4", "clean_interval": "0", "clear_on_shutdown": "1"}
    done = vm(PANEL + "".join(f",{name}={value}" for name, value in values.items()),
              f"cd $d; cat {' '.join(values)}; head -c 9999 /dev/urandom >/dev/fb0; echo >sync\n"
              "poweroff -nf")
    assert (done.returncode, done.stdout.split()) == (0, list(values.values())), done.stderr
    assert glass(tmp_path) == Image.new("1", (122, 250), 1).tobytes()


@pytest.mark.parametrize("command, wait", [("poweroff", 0.3), ("reboot", 0.7), ("poweroff", 1.6)])
def test_shutdown_at_any_moment(vm, tmp_path, command, wait):
    """Five panels are at five points of their work, and more again by the time each is reached."""
    first, *others = [f"{panel},readback,{place}" for panel, place in zip(FIVE[::-1], PLACES)]
    slots = [place.split(",")[0] for place in PLACES]
    done = vm(first + ",console", f"""
        while :; do echo '<4>a flood of messages' >/dev/kmsg; usleep 20000; done &
        for panel in /sys/bus/spi/drivers/tinyepd/spi*; do echo full >$panel/refresh; done
        for slot in {' '.join(slots)}; do SLOT=$slot ./pester; done
        sleep {wait}; {command} -nf
        """, "--append", "console=tty0", "--add", TOP / "build/guest/arm64/pester",
              *[word for panel in others for word in ("--panel", panel)])
    assert done.returncode == 0, done.stdout + done.stderr
    for folder in "", *slots[1:]:
        status = (tmp_path / "out" / folder / "status").read_text().splitlines()
        assert {"state asleep", "high-voltage 0", "grey 0"} <= set(status)


def test_shutdown_waits_for_a_reader_who_has_high_voltage_on(vm, tmp_path):
    done = vm(PANEL + ",readback", """
        sim=/sys/kernel/debug/epdsim/spi0-0; echo late-ms=80 speedup=1 >$sim/control
        cat $d/high_voltage_ready &
        until grep -q 'high-voltage 1' $sim/status; do :; done
        poweroff -nf""")
    assert done.returncode == 0, done.stdout + done.stderr
    assert "state asleep" in (tmp_path / "out/status").read_text()
