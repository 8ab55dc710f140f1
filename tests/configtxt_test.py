# SPDX-License-Identifier: GPL-2.0
"""The installer's handling of config.txt and of what the user types."""
import pytest
from conftest import run
from lib import configtxt, spec
from lib.common import Failure
from lib.panels import BENCH

V4 = [["waveshare-2in13-v4", "rotate=90"]]
LINE = "dtoverlay=tinyepd,waveshare-2in13-v4,rotate=90"
FILES = ["", "dtparam=audio=on\n", "a=1\r\nb=2\r\n", "a=1\r\n[cm4]\r\notg_mode=1",
         "[pi5]\nx=1\n\n", "# caf\xe9 \x85\n", "dtoverlay=spi0-0cs",
         "dtoverlay=tinyepd,weact-2in13\ndtparam=invert\n"]


def active(text, model="[pi4]"):
    """The lines that the firmware of one model would obey."""
    lines, section = [], "[all]"
    for line in text.replace("\r", "").split("\n"):
        if line.startswith("["):
            section = line
        elif line and line[0] != "#" and section in ("[all]", model):
            lines.append(line)
    return lines


@pytest.mark.parametrize("text", FILES, ids=range(len(FILES)))
def test_install_twice_change_and_uninstall(text):
    once = configtxt.install(text, V4)
    assert [line for line in active(once) if "tinyepd" in line or "0cs" in line] == [LINE]
    assert "dtparam=invert" not in active(once)
    assert once.count("\n") == once.count("\r\n") or "\r" not in once
    assert configtxt.install(once, V4) == once
    assert configtxt.install(configtxt.install(text, [["weact-2in13"]]), V4) == once
    assert configtxt.uninstall(once) == text


def test_lines_added_later_keep_their_meaning():
    text = configtxt.install("[cm4]\notg_mode=1", V4) + "# mine\ndtparam=i2c_arm=on\n"
    assert active(configtxt.uninstall(text)) == ["dtparam=i2c_arm=on"]
    assert active(configtxt.install(text, V4))[-1] == "dtparam=i2c_arm=on"


def test_hand_written_panel_on_another_chip_select_stays():
    other = "dtoverlay=tinyepd,weact-2in13,spi0-1"
    assert other in active(configtxt.install(other + "\n", V4))


def test_long_line_continues_as_dtparam():
    params = spec.parse("adafruit-2in13-bonnet-rev2,rotate=270,dither=diffusion,clean_after=20,"
                        "clean_interval=3600,border=black,clear_on_shutdown,waveform=a/b.bin")
    lines = active(configtxt.install("", [params]))
    assert max(map(len, lines)) <= 98 and lines[1].startswith("dtparam=")
    assert ",".join(line.partition("=")[2] for line in lines[:-1]).split(",")[1:] == params


def test_block_without_its_end_is_not_guessed_at():
    with pytest.raises(Failure, match="no '# tinyepd end'"):
        configtxt.uninstall("# tinyepd begin\nprecious=1\n")


def test_lines_that_end_in_cr_alone_are_not_taken_for_one():
    with pytest.raises(Failure, match="line ends"):
        configtxt.install("# a comment\rdtoverlay=spi0-0cs\r", [["weact-2in13"]])


def test_every_panel_is_known():
    assert sorted(spec.panel_names()) == sorted(BENCH)
    assert spec.parse("WeAct-2in13, 3wire,pwr=off,vcom=-1500,partial=on,gamma=1.8,console=0")


@pytest.mark.parametrize("text, message", [
    ("waveshare-2in13-v5", "Did you mean waveshare-2in13-v"), ("weact-2in13,rotat=90", "rotate?"),
    ("weact-2in13,rotate=45", "0, 90, 180, 270"), ("weact-2in13,dither=best", "diffusion"),
    ("weact-2in13,dc", "number"), ("weact-2in13,dc=025", "number"), ("ssd1680", "width="),
    ("weact-2in13,console=maybe", "on"), ("weact-2in13,generic-2in13", "second panel"),
    ("weact-2in13,waveform=a\nkernel=b", "letters"), ("weact-2in13,waveform=$(id)", "letters"),
    ("weact-2in13,spi0-1=a\nb", "no value"), ("weact-2in13,", "not a parameter"),
])
def test_mistakes_are_named(text, message):
    done = run("scripts/install", "--dry-run", text)
    assert done.returncode == 2 and message in done.stderr


def test_no_panel_lists_the_choices():
    done = run("scripts/install")
    assert done.returncode == 2 and all(name in done.stderr for name in BENCH)
