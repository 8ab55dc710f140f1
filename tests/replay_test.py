# SPDX-License-Identifier: GPL-2.0
"""The model, against recordings of drivers that work on real glass."""
import random
import re
import shutil

import pytest
from conftest import SHARED, run
from PIL import Image
from rig import glass
from rig.panels import BENCH, RECORDINGS, Panel

TRACES = SHARED / "traces"
MORE = SHARED / "more-traces"
recorded = pytest.mark.skipif(not TRACES.is_dir(), reason="no recordings beside the project")
more_recorded = pytest.mark.skipif(not MORE.is_dir(), reason="no recordings beside the project")
HEADER = "controller ssd1680\nsize 8 2\n"


def replay(tmp_path, text, *options):
    (tmp_path / "bus.trace").write_text(text)
    return run("scripts/replay", *options, tmp_path / "bus.trace")


@recorded
@pytest.mark.parametrize("name", sorted(path.parent.name for path in TRACES.glob("*/bus.trace")))
def test_recording_gives_its_pictures(name):
    done = run("scripts/replay", TRACES / name / "bus.trace")
    assert done.returncode == 0, done.stdout + done.stderr
    assert re.search(r"^([1-9]) of \1 pictures right", done.stdout, re.M)


@recorded
@pytest.mark.parametrize("name, pattern, replacement", [
    ("waveshare-2in13-v4", "cmd 11 03", "cmd 11 01"),
    ("waveshare-2in13-v2", "cmd 11 01", "cmd 11 03"),
    ("eastrising-er-epm042", "cmd 11 03", "cmd 11 07"),
    ("waveshare-1in54-v2", "cmd 01 c70001", "cmd 01 c70000"),
    ("adafruit-ssd1680-legacy", "first-source 8", "first-source 0"),
    ("gxepd2-213-bn", "cmd 21 0080", "cmd 21 0000"),
    # A stale old plane.
    ("gxepd2-213-b72", r"cmd 26 07.*", ""),
    ("waveshare-4in2-v2", "planes copy", "planes none"),
    ("heltec-modules-lcmen2r13efc1", r"(?<=cmd 02\n)cmd 10 .*", ""),
    # A dropped power-on.
    ("waveshare-2in13-v3", "cmd 22 c0", "cmd 22 80"),
    ("heltec-modules-lcmen2r13efc1", "cmd 04", ""),
    ("waveshare-1in54-v2", "reset-registers kept", "reset-registers cleared"),
])
def test_damaged_recording_fails(tmp_path, name, pattern, replacement):
    for picture in (TRACES / name).glob("*.pbm"):
        shutil.copy(picture, tmp_path)
    text, count = re.subn(pattern, replacement, (TRACES / name / "bus.trace").read_text())
    done = replay(tmp_path, text)
    assert count and done.returncode == 1 and "pixels differ" in done.stdout


@recorded
@pytest.mark.parametrize("name, status", [
    ("gxepd2-213-b72", 0), ("heltec-modules-lcmen2r13efc1", 1), ("waveshare-1in54-v2", 1)])
def test_strict_fails_on_a_broken_rule(name, status):
    assert run("scripts/replay", "--strict", TRACES / name / "bus.trace").returncode == status


@recorded
@pytest.mark.parametrize("name, which, measured", [
    ("gxepd2-213-b72", 0, 1686), ("gxepd2-213-b72", -1, 192), ("gxepd2-213-b73", 0, 3820),
    ("gxepd2-213-b73", -1, 199), ("gxepd2-213-bn", -1, 737)])
def test_durations_are_within_a_tenth_of_those_on_glass(name, which, measured):
    output = run("scripts/replay", "--times", "--set=otp=full", TRACES / name / "bus.trace").stdout
    assert float(re.findall(r"refresh busy (\S+)", output)[which]) == pytest.approx(measured, 0.1)


@recorded
@pytest.mark.parametrize("panel, name", [
    (panel, name) for panel, names in RECORDINGS.items() for name in names
    if "ink-ms" in Panel(panel).bench])
def test_ink_is_as_slow_as_its_recording_allows(panel, name):
    """The working driver leaves no pixel grey on it, but would on ink a fifth slower."""
    bench = Panel(panel).bench
    for slower in 1, 1.2:
        done = run("scripts/replay", "--times", f"--set=otp={bench['otp']}",
                   f"--set=ink-ms={int(slower * int(bench['ink-ms']))}",
                   TRACES / name / "bus.trace")
        assert done.returncode == 0 and bool(re.search("grey [1-9]", done.stdout)) == (slower > 1)


def replay_changed(tmp_path, name, pattern, replacement):
    for picture in (MORE / name).glob("*.png"):
        shutil.copy(picture, tmp_path)
    text, count = re.subn(pattern, replacement, (MORE / name / "bus.trace").read_text())
    assert count
    return replay(tmp_path, text)


def swap(first, second):
    """A pattern and a replacement that exchange two commands."""
    return f"cmd ({first}|{second}) ", lambda m: f"cmd {second if m[1] == first else first} "


@more_recorded
@pytest.mark.parametrize("name", sorted(path.parent.name for path in MORE.glob("*/bus.trace")))
def test_large_grey_or_colour_recording_gives_its_pictures(name):
    done = run("scripts/replay", "--times", MORE / name / "bus.trace")
    assert done.returncode == 0 and not re.search("png grey [1-9]", done.stdout), done.stdout
    assert re.search(r"^([1-9]) of \1 pictures right", done.stdout, re.M)


@more_recorded
@pytest.mark.parametrize("panel, name", [
    (panel, name) for panel, board in BENCH.items() for name in board.more_recordings])
def test_bench_is_the_glass_of_its_recordings(panel, name):
    """Newer batches aside, the bench's switches leave the pictures as they are."""
    bench = Panel(panel).bench
    keys = {"controller", "width", "height", "ink-ms", "first-source", "gates", "planes", "inks"}
    if panel != "waveshare-7in5-v2":
        keys.add("otp")
    # Waveshare's partials on the 4.26" count on a scan bit that outlives a reset pulse.
    options = ["--set=reset-registers=kept"] * (panel == "waveshare-4in26")
    options += [f"--set={key}={bench[key]}" for key in bench if key in keys]
    done = run("scripts/replay", *options, MORE / name / "bus.trace")
    assert done.returncode == 0, done.stdout + done.stderr


@more_recorded
@pytest.mark.parametrize("name, pattern, replacement", [
    # The two greys, by their tables and by their planes.
    ("gxepd2-4g-750", *swap("22", "23")),
    ("waveshare-4in2-v1-grey", *swap("22", "23")),
    ("waveshare-7in5-v2-grey", *swap("10", "13")),
    ("waveshare-2in9-v2-grey", *swap("24", "26")),
    ("waveshare-4in2-v2-grey", *swap("24", "26")),
    # The same frames in another order.
    ("waveshare-4in2-v1-grey", "990c01030401", "990304010c01"),
    # A dropped waveform, refresh or power-on.
    ("waveshare-3in7", "cmd 32 .*", ""),
    ("waveshare-4in2-v2-grey", "cmd 32 .*", ""),
    ("inky-what-yellow", "cmd 32 .*", ""),
    ("waveshare-4in2-v1", "cmd 2[34] .*", ""),
    ("waveshare-7in5-v2-grey", "cmd e5 5f", "cmd e5 5a"),
    ("waveshare-7in3f", "cmd 12 00", "cmd 12"),
    ("inky-impression-5in7", "cmd 04", ""),
    # A stale old plane.
    ("gxepd2-750-gdey075t7", "cmd 50 2907", "cmd 50 2107"),
    ("waveshare-3in7", "planes copy", "planes none"),
    # Polarity, planes and inks.
    ("waveshare-7in5-v2", "cmd 50 1007", "cmd 50 1107"),
    ("waveshare-7in5b-v2", "cmd 50 1107", "cmd 50 1307"),
    ("waveshare-4in2b-v2-uc", *swap("10", "13")),
    ("waveshare-2in13b-v4", "cmd 21 8080", "cmd 21 0080"),
    ("inky-what-ssd1683-red", "white red", "white yellow"),
    ("waveshare-7in3e", "cmd 10 00", "cmd 10 40"),
    # Geometry.
    ("waveshare-4in26", "cmd 44 00001f03", "cmd 44 00006300"),
    ("gxepd2-4g-750", "cmd 90 005001df", "cmd 90 005801e7"),
    ("waveshare-2in13g", "cmd 61 0080", "cmd 61 007a"),
    ("inky-impression-5in7", "cmd 00 ef", "cmd 00 eb"),
    ("inky-impression-7in3-spectra", "cmd 00 5f", "cmd 00 57"),
], ids=lambda value: value if isinstance(value, str) else "swapped")
def test_damaged_large_grey_or_colour_recording_fails(tmp_path, name, pattern, replacement):
    done = replay_changed(tmp_path, name, pattern, replacement)
    assert done.returncode == 1 and "pixels differ" in done.stdout


@more_recorded
@pytest.mark.parametrize("name, setting", [
    ("waveshare-7in5-v2", "otp=full"), ("waveshare-7in5-v2-grey", "otp=fast"),
    ("waveshare-4in26", "gates=plain"), ("waveshare-3in7", "gates=interlaced"),
    ("waveshare-4in2b-v2-uc", "colour-bit=preset"), ("waveshare-7in5b-v2", "colour-bit=inverted")])
def test_recording_fails_on_other_glass(name, setting):
    done = run("scripts/replay", "--set", setting, MORE / name / "bus.trace")
    assert done.returncode == 1 and "pixels differ" in done.stdout


@more_recorded
@pytest.mark.parametrize("name, which, measured", [
    ("gxepd2-750-gdey075t7", 0, 1170), ("gxepd2-750-gdey075t7", 1, 440), ("gxepd2-4g-750", 0, 2300),
    ("waveshare-4in26", -1, 1570), ("waveshare-3in7", 0, 1740), ("waveshare-4in2-v2-grey", 0, 5400),
    ("waveshare-2in13b-v4", 0, 14600), ("waveshare-7in3e", 0, 12500)])
def test_more_durations_are_within_a_tenth_of_those_on_glass(name, which, measured):
    output = run("scripts/replay", "--times", MORE / name / "bus.trace").stdout
    assert float(re.findall(r"refresh busy (\S+)", output)[which]) == pytest.approx(measured, 0.1)


# Black, white, yellow and red, and then the same backwards.
FOUR_COLOURS = ("controller jd79661\nsize 4 2\ncmd 4d 78\ncmd 61 00040002\ncmd 10 1be4\n"
                "cmd 04\nwait\ncmd 12 00\nwait\ncmd 02\n")


@pytest.mark.parametrize("bottom_up", [0, 1])
def test_glass_png_has_nominal_colours_and_replays(tmp_path, bottom_up):
    (tmp_path / "status").write_text(f"inks black white yellow red\nbottom-up {bottom_up}\n")
    (tmp_path / "inks.pgm").write_bytes(b"P5 4 2 255\n\0\3\4\5\5\4\3\0")
    glass.write_png(tmp_path)
    image = Image.open(tmp_path / "glass.png").convert("RGB")
    assert [image.getpixel((x, 0)) for x in range(4)] == [
        (0, 0, 0), (255, 255, 255), (255, 255, 0), (255, 0, 0)]
    assert glass.as_it_looks(tmp_path).convert("RGB").getpixel((3, bottom_up)) == (178, 19, 24)
    assert replay(tmp_path, FOUR_COLOURS + "expect glass.png", "--strict").returncode == 0


@pytest.mark.parametrize("mode", ["1", "L", "LA", "P", "RGB", "RGBA"])
def test_png_of_any_kind(tmp_path, mode):
    """Pillow picks a filter for each line, and noise gets several."""
    image = Image.frombytes("1", (64, 64), random.Random(1).randbytes(512))
    image.convert(mode).save(tmp_path / "A.png")
    text = ("controller ssd1680\nsize 64 64\ncmd 44 0007\n"
            f"cmd 24 {image.tobytes().hex()}\ncmd 20\nwait\nexpect A.png")
    assert replay(tmp_path, text).returncode == 0


@pytest.mark.parametrize("size, colour, keep, message", [
    ((4, 3), "red", None, "not a PNG of the glass's size"),
    ((4, 2), "pink", None, "not that of any ink"),
    ((4, 2), "red", 45, "cut short"),
    ((4, 2), "red", 3, "neither a binary PBM nor a PNG")])
def test_bad_png_is_named(tmp_path, size, colour, keep, message):
    path = tmp_path / "A.png"
    Image.new("RGB", size, colour).save(path)
    path.write_bytes(path.read_bytes()[:keep])
    done = replay(tmp_path, FOUR_COLOURS + "expect A.png")
    assert done.returncode == 2 and message in done.stderr


@pytest.mark.parametrize("spec, key, value", [
    ("uc8179,ink=yellow", "inks", "black,white,yellow"),
    ("waveshare-3in7,greys", "inks", "black,dark-grey,light-grey,white"),
    ("waveshare-3in7,greys=off", "inks", None),
    ("inky-what-red,greys", "inks", "black,white,red"),
    ("waveshare-7in3e,greys,ink=red", "inks", None),
    ("waveshare-7in5-v2,otp_greys", "otp", "grey")])
def test_bench_follows_the_overlay(spec, key, value):
    assert Panel(spec).bench.get(key) == value


def test_trace_from_windows_and_picture_with_a_comment(tmp_path):
    (tmp_path / "A.pbm").write_bytes(b"P4\n# drawn\n8 2\n\x0f\x20")
    text = f"\ufeff{HEADER}cmd 44 0000\ncmd 18 80 # internal\ncmd 24 F0df\ncmd 22 f7\ncmd 20\n"
    done = replay(tmp_path, (text + "wait\nexpect A.pbm").replace("\n", "\r\n"), "--strict")
    assert done.returncode == 0 and "1 of 1" in done.stdout


@pytest.mark.parametrize("text, message", [
    ("", "no controller"),
    ("controller ssd9999\n", ":1: controller: unknown value"),
    ("controller jd79656\nsize 400 300\nwait\n", "does not fit"),
    (HEADER + "inks black white pink\n", ":3: inks: unknown ink"),
    (HEADER + "inks black white green\nwait\n", "cannot show those inks"),
    (HEADER + "cmd 11 0\n", ":3: 0: not a hex byte"),
    (HEADER + "rst 2\n", ":3: 2: not a number in range"),
    (HEADER + "wait\njump\n", ":4: jump: unknown event"),
    (HEADER + "expect none.pbm\n", "none.pbm: No such file"),
])
def test_bad_trace_is_named(tmp_path, text, message):
    done = replay(tmp_path, text)
    assert done.returncode == 2 and message in done.stderr
