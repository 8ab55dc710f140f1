# SPDX-License-Identifier: GPL-2.0
"""The installer's handling of config.txt and of what the user types."""
import re

import pytest
from conftest import run
from installer import configtxt, spec
from installer.boot import Boot
from installer.common import Failure
from rig.panels import BENCH
from suites import FIVE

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


def install(text, line, **included):
    return configtxt.install(text, [spec.parse(each) for each in line.split()], included.get)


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


@pytest.mark.parametrize("joint", [",", "\ndtparam=", "\n# wiring\ndtparam=invert\ndtparam="])
def test_hand_written_panel_gives_way_only_on_its_own_chip_select(joint):
    other = f"dtoverlay=tinyepd,weact-2in13{joint}spi0-1,dc=5,reset=6,busy=13\n"
    text = other + "dtparam=audio=on\n"
    assert configtxt.install(text, V4).startswith(text)
    assert active(install(text, "generic-2in13,spi0-1"))[:-1] == [
        "dtparam=audio=on", "dtoverlay=tinyepd,generic-2in13,spi0-1"]


@pytest.mark.parametrize("text, line, spi1", [
    ("", "weact-2in13,spi1-0", "spi1-1cs,cs0_spidev=off"),
    ("", "weact-2in13,spi1-2,reset=4 weact-2in13,spi1-0,dc=5,reset=6,busy=13",
     "spi1-3cs,cs0_spidev=off,cs2_spidev=off"),
    ("dtoverlay=spi1-3cs\ndtparam=cs0_pin=12,cs1_pin=5\n", "waveshare-2in13-v4,spi1-0",
     "spi1-3cs,cs0_pin=12,cs1_pin=5,cs0_spidev=off"),
    ("dtoverlay=spi1-1cs,cs0_spidev=off\n", "weact-2in13,spi1-1,reset=4",
     "spi1-2cs,cs0_spidev=off,cs1_spidev=off"),
    ("[pi5]\ndtoverlay=spi1-1cs,cs0_spidev=off\n", "weact-2in13,spi1-0", "spi1-1cs,cs0_spidev=off"),
])
def test_spi1_gets_its_pins(text, line, spi1):
    once = install(text, line)
    assert active(once)[:-1] == [
        f"dtoverlay={spi1}", *(f"dtoverlay=tinyepd,{each}" for each in line.split())]
    assert install(once, line) == once
    assert install(once, "weact-2in13,reset=4") == install(text, "weact-2in13,reset=4")
    assert configtxt.uninstall(once) == text


@pytest.mark.parametrize("text, line, message", [
    ("", "waveshare-2in13-v4,spi1-0", "GPIO 18 .* chip select 0 of SPI1; .* pwr=off"),
    ("", "weact-2in13,spi1-1", "GPIO 17 .* chip select 1 of SPI1; .* reset=GPIO"),
    ("", "weact-2in13,spi1-1,reset=18", "GPIO 18 .* chip select 0 of SPI1"),
    ("", "weact-2in13,dc=11", "clock of SPI0"), ("", "weact-2in13,busy=7", "dtoverlay=spi0-1cs"),
    ("", "weact-2in13,busy=20 weact-2in13,spi1-0,dc=5,reset=6", "data line of SPI1"),
    ("", "waveshare-2in13-v4 waveshare-2in9-v2,spi0-1,dc=5,reset=6,busy=13", "GPIO 18 .* pwr=off"),
    ("dtparam=spi=on\n", "weact-2in13,spi1-0,dc=8", "chip select 0 of SPI0"),
    ("dtoverlay=spi1-2cs\n", "weact-2in13", "GPIO 17 .* chip select 1 of SPI1"),
    ("dtoverlay=spi0-2cs,cs1_pin=25\n", "weact-2in13", "GPIO 25 .* chip select 1 of SPI0"),
    ("dtoverlay=tinyepd,weact-2in13,spi0-1\n", "weact-2in13", "GPIO 25 .*spi0-1' in config.txt"),
    ("dtoverlay=w1-gpio\ndtparam=gpiopin=24\n", "weact-2in13", "GPIO 24 .*w1-gpio"),
    ("include more\n", "weact-2in13", "'dtoverlay=spi0-0cs' in more is in the way"),
    ("dtoverlay=spi1-2cs\ndtoverlay=mcp251xfd,spi1-1\n", "weact-2in13,spi1-0,reset=4",
     "to 'dtoverlay=spi1-2cs,cs0_spidev=off'"),
])
def test_clashes_are_named(text, line, message):
    with pytest.raises(Failure, match=message):
        install(text, line, more="include more\ndtoverlay=spi0-0cs\n")


@pytest.mark.parametrize("text", ["dtparam=i2s=on\n", "[pi5]\ndtoverlay=gpio-ir\n"])
def test_clash_that_may_not_be_one_is_a_warning(text, capsys):
    assert LINE in active(configtxt.install(text, V4))
    assert "GPIO 18" in capsys.readouterr().err


@pytest.mark.parametrize("text, line", [
    ("dtoverlay=spi1-1cs,cs0_spidev=off\n", "weact-2in13,spi1-0"),
    ("dtoverlay=spi1-1cs,cs0_pin=12\ndtparam=cs0_spidev=disabled\n", "waveshare-2in13-v4,spi1-0"),
    ("include more\n", "waveshare-2in13-v4,spi1-0"), ("dtoverlay=spi0-1cs\n", "weact-2in13,busy=7"),
    ("[none]\ndtoverlay=w1-gpio,gpiopin=17\n", "weact-2in13,dc=9,console=,vcom=1500"),
])
def test_what_version_1_0_wrote_stays_as_it_is(text, line, capsys):
    old = f"{text}# tinyepd begin\n[all]\ndtoverlay=tinyepd,{line}\ndtoverlay=\n# tinyepd end\n"
    assert install(old, line, more="dtoverlay=spi1-1cs,cs0_pin=12,cs0_spidev=off") == old
    assert configtxt.uninstall(old) == text and not capsys.readouterr().err


def test_long_line_continues_as_dtparam():
    params = spec.parse("adafruit-2in13-bonnet-rev2,rotate=270,dither=diffusion,clean_after=20,"
                        "clean_interval=3600,border=black,clear_on_shutdown,waveform=a/b.bin")
    lines = active(configtxt.install("", [params]))
    assert max(map(len, lines)) <= 98 and lines[1].startswith("dtparam=")
    assert ",".join(line.partition("=")[2] for line in lines[:-1]).split(",")[1:] == params


@pytest.mark.parametrize("lost", ["# tinyepd end\n", "dtoverlay=\n# tinyepd end\n"])
@pytest.mark.parametrize("later", ["", "dtparam=audio=on\n", "# mine\ndtoverlay=spi1-1cs\n"])
def test_block_without_its_end_marker(lost, later):
    first, line = "dtoverlay=spi0-0cs\n", f"weact-2in13,spi1-0,waveform={'a' * 70}"
    damaged = install(first, f"{line} weact-2in13,dc=5,reset=6,busy=13").replace(lost, later)
    assert configtxt.uninstall(damaged) == first + later
    assert install(damaged, "weact-2in13") == install(first, "weact-2in13") + later


def test_lines_of_the_users_in_our_block_are_kept():
    mine = "# mine\n[pi5]\nprecious=1\n[all]\n"
    text = configtxt.install("", V4).replace("# tinyepd end", mine + "# tinyepd end")
    assert configtxt.uninstall(text) == mine
    assert configtxt.install(text, V4) == configtxt.install("", V4) + mine


@pytest.mark.parametrize("data, message", [
    (b"# a comment\rdtoverlay=spi0-0cs\r", "line ends"), ("a=1\n".encode("utf-16"), "UTF-16")])
def test_file_that_the_firmware_would_misread(tmp_path, data, message):
    (tmp_path / "config.txt").write_bytes(data)
    with pytest.raises(Failure, match=message):
        Boot(V4, tmp_path)


def test_byte_order_mark_stays_first(tmp_path):
    (tmp_path / "config.txt").write_text("\ufeffdtoverlay=spi0-0cs\n")
    assert Boot(V4, tmp_path).new.startswith("\xef\xbb\xbf#tinyepd# dtoverlay=spi0-0cs\n")


def test_palette_is_written_so_that_the_firmware_keeps_it_whole():
    assert spec.parse("inky-what-red,palette=000000 FFFFFF:c00000")[1:] == [
        "palette=000000-FFFFFF-c00000"]


def test_good_line_is_accepted():
    assert spec.parse("WeAct-2in13, 3wire,pwr=off,vcom=-1500,partial=on,gamma=1.8,console=0")


@pytest.mark.parametrize("text, message", [
    ("waveshare-2in13-v5", "Did you mean waveshare-2in13-v"), ("weact-2in13,rotat=90", "rotate?"),
    ("weact-2in13,rotate=45", "0, 90, 180, 270"), ("weact-2in13,dither=best", "diffusion"),
    ("weact-2in13,dc", "number"), ("weact-2in13,dc=025", "number"), ("ssd1680", "width="),
    ("weact-2in13,console=maybe", "on"), ("weact-2in13,generic-2in13", "second panel"),
    ("weact-2in13,waveform=a\nkernel=b", "letters"), ("weact-2in13,waveform=$(id)", "letters"),
    ("weact-2in13,spi0-1=a\nb", "no value"), ("weact-2in13,", "not a parameter"),
    ("weact-2in13,threshold=999", "0 to 255"), ("weact-2in13,gamma=dark", "0.1 to 5"),
    ("weact-2in13,vcom=5", "-200 to -3000"), ("weact-2in13,offset=3", "of 8, and at most 48"),
    ("weact-2in13,full=fast", "full=fast; leave"), ("ssd1680,width=296,height=128", "rotate=90"),
    ("waveshare-7in3e,greys", "colour glass has only"), ("waveshare-7in3e,width=400", "800x480"),
    ("waveshare-7in3e,palette=000000-ffffff", "black, white, yellow, red, blue, green"),
    ("inky-what-red,palette=202020-303030-ff0000", "above black"),
    ("inky-what-red,palette=red", "six hex digits"), ("inky-what-red,saturation=3", "0 to 2"),
    ("inky-what,saturation=1", "for colour glass"), ("inky-what,invert_ink", "three colours"),
    ("lcmen2r13efc1,ink=red", "jd79656, has no such"),
])
def test_mistakes_are_named(text, message):
    with pytest.raises(Failure, match=re.escape(message)):
        spec.parse(text)


@pytest.mark.parametrize("program", ["install", "tinyepd-setup"])
def test_refusal_comes_before_any_change(program):
    done = run(f"scripts/{program}", "--dry-run", "weact-2in13,dc=17")
    assert (done.returncode, done.stdout) == (2, "") and "GPIO 17 is both" in done.stderr


def test_no_panel_lists_the_choices():
    done = run("scripts/install")
    assert done.returncode == 2 and all(name in done.stderr for name in BENCH)
    core = done.stderr.split("\n\n")[1].splitlines()[1:]
    assert [line.split()[0] for line in core] == FIVE
    assert re.search(r'waveshare-7in5b-v2 +7.5" +800x480 +red\n', done.stderr)
