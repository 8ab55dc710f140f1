# SPDX-License-Identifier: GPL-2.0
"""Power-off and reboot, which a test inside the guest would not outlive."""
import pytest
from conftest import KERNEL, glass, guest_program
from PIL import Image
from suites import FIVE, PLACES

PANEL = "hink-e0213a189"
PESTER = guest_program("pester")
FLOOD = "while :; do echo '<4>a flood of messages' >/dev/kmsg; usleep 20000; done &"


def is_white(folder):
    return Image.open(folder / "glass.pbm").getextrema() == (255, 255)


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
    params = "".join(f",{name}={value}" for name, value in values.items())
    done = vm(PANEL + ",console" + params, f"""
        cd $d; cat {' '.join(values)}
        head -c 9999 /dev/urandom >/dev/fb0; echo >sync
        # Messages arrive while the clearing waits for the refresh before it.
        sim=/sys/kernel/debug/epdsim/spi0-0; echo speedup=1 >$sim/control
        {FLOOD}
        until grep -q 'state refreshing' $sim/status; do usleep 50000; done
        poweroff -nf
        """, "--append", "console=tty0")
    assert (done.returncode, done.stdout.split()) == (0, list(values.values())), done.stderr
    assert is_white(tmp_path / "out")


# The debug kernel is so slow that its five panels are far apart whatever the wait.
MOMENTS = [("reboot", 0.7, 1)] + [("poweroff", 0.3, 0), ("poweroff", 1.6, 0)] * (KERNEL != "debug")


@pytest.mark.parametrize("command, wait, clear", MOMENTS)
def test_shutdown_at_any_moment(vm, tmp_path, command, wait, clear):
    """Five panels are at five points of their work, and more again by the time each is reached."""
    first, *others = [f"{panel},readback,{place}" for panel, place in zip(FIVE[::-1], PLACES)]
    slots = [place.split(",")[0] for place in PLACES]
    done = vm(first + ",console", f"""
        # Each crowd is held until all are ready, or the last would take minutes to start.
        for slot in {' '.join(slots)}; do SLOT=$slot ./pester || exit; killall -STOP pester; done
        for panel in /sys/bus/spi/drivers/tinyepd/spi*; do
            echo {clear} >$panel/clear_on_shutdown; echo full >$panel/refresh
        done
        {FLOOD}
        killall -CONT pester
        sleep {wait}; {command} -nf
        """, "--append", "console=tty0", "--add", PESTER,
              *[word for panel in others for word in ("--panel", panel)])
    assert done.returncode == 0, done.stdout + done.stderr
    for folder in "", *slots[1:]:
        status = (tmp_path / "out" / folder / "status").read_text().splitlines()
        assert {"state asleep", "high-voltage 0", "grey 0"} <= set(status)
        assert is_white(tmp_path / "out" / folder) == clear, folder


@pytest.mark.parametrize("panel", ["waveshare-2in13b-v4", "waveshare-2in13g"])
def test_colour_glass_finishes_one_refresh_and_no_more(vm, tmp_path, panel):
    done = vm(panel, """
        sim=/sys/kernel/debug/epdsim/spi0-0; echo hold=1 >$sim/control
        head -c 9999 /dev/urandom >/dev/fb0
        until grep -q 'state refreshing' $sim/status; do usleep 50000; done
        head -c 9999 /dev/urandom >/dev/fb0
        poweroff -nf &
        until grep -q tinyepd_worker_stop /proc/$!/stack; do usleep 50000; done
        echo hold=0 >$sim/control; wait""")
    assert done.returncode == 0, done.stdout + done.stderr
    status = set((tmp_path / "out/status").read_text().splitlines())
    assert {"high-voltage 0", "full 1"} <= status and status & {"state asleep", "state off"}


def test_shutdown_waits_for_a_reader_who_has_high_voltage_on(vm, tmp_path):
    done = vm(PANEL + ",readback", """
        sim=/sys/kernel/debug/epdsim/spi0-0; echo late-ms=80 speedup=1 >$sim/control
        cat $d/high_voltage_ready &
        until grep -q 'high-voltage 1' $sim/status; do :; done
        poweroff -nf""")
    assert done.returncode == 0, done.stdout + done.stderr
    assert "state asleep" in (tmp_path / "out/status").read_text()
