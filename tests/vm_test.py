# SPDX-License-Identifier: GPL-2.0
"""scripts/vm as a user meets it."""
import pytest
from conftest import glass, run

PANEL = "hink-e0213a189"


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
