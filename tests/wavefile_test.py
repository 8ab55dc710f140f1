# SPDX-License-Identifier: GPL-2.0
"""From a maker's text, through epdctl and the firmware loader, to the glass."""
import json
import re
import struct
import zlib

import pytest
from conftest import SHARED, TOP, run
from PIL import Image

# Made by the first release, of waveforms of our own invention. Every release must take it.
VERSION_1 = TOP / "tests/waveform-v1.bin"
# The same of the release that brought greys: uc_partial() and uc_greys(), as "grey-inverted".
VERSION_2 = TOP / "tests/waveform-v2.bin"


def ssd1680(frames):
    """A partial waveform of our own invention, with voltages after it."""
    lut = [0] * 144 + [0x22] * 6 + [0] * 3 + [0x22, 0x17, 0x41, 0xa8, 0x32, 0x30]
    lut[12], lut[24], lut[60] = 0x80, 0x40, frames
    return lut


LUT = ssd1680(11)
C = "const unsigned char wf[159] PROGMEM = // 2 [of] {3}\n{ /* 0x99, */\n%s,\n};\n" % ", ".join(
    f"0x{byte:02X}" for byte in LUT)
PYTHON = f"import spidev\nWIDTH = 122\nclass EPD:\n    lut = {LUT}  # 1, 2\n    buf = [0] * 9\n"
HEX = "# rows\n" + "\n".join(bytes(LUT[i:i + 16]).hex(" ") for i in range(0, 159, 16))


def make(tmp_path, text, *options, chip="ssd1680"):
    (tmp_path / "text").write_bytes(text if isinstance(text, bytes) else text.encode())
    return run("build/epdctl", "waveform", "make", "--chip", chip, "-o", tmp_path / "wave.bin",
               *options, tmp_path / "text")


@pytest.mark.parametrize("text", [
    C, PYTHON, HEX, C.replace("\n", "\r\n"), "\ufeff" + HEX, C.encode("utf-16"),
    b"\xfe\xff" + PYTHON.encode("utf-16-be"), ("// 波形\n" + C).encode("gbk"), bytes(LUT).hex(),
    str(LUT), C[C.index("0x00"):C.index("};")], f"lut = bytearray(\n{LUT}\n)",
    HEX.replace(" ", "\u00a0"), "int a[] = {%s};" % ",".join(map(bin, LUT)),
], ids=range(14))
def test_text_as_makers_publish_it(tmp_path, text):
    done = make(tmp_path, text)
    assert done.returncode == 0, done.stderr
    data = (tmp_path / "wave.bin").read_bytes()
    assert list(data[38:-4]) == LUT[:153] and list(data[28:33]) == LUT[154:]


def test_report(tmp_path):
    made = make(tmp_path, C, "--mode", "partial", "--temperature", "-5:30", "--vcom", "-1500")
    for line in ("partial refresh, -5 to 30 C", "VCOM -1.5 V", "duration 220 ms", "  DC balanced",
                 "0A      11     1     220.0  -     VSL   VSH1  -     -", "to white    -3300"):
        assert line in made.stdout
    assert run("build/epdctl", "waveform", "show", tmp_path / "wave.bin").stdout == made.stdout
    assert "NOT DC balanced" in make(tmp_path, str([0x40] + LUT[1:])).stdout


def test_table_is_chosen_by_name(tmp_path):
    text = f"slow = {ssd1680(20)}\nquick = {LUT}\n"
    assert "slow (159 bytes)" in make(tmp_path, text).stderr
    assert "duration 400 ms" in make(tmp_path, text, "--name", "slow").stdout


@pytest.mark.parametrize("text, message", [
    ("", "0 bytes"), (str(LUT[:-1]), "158 bytes, but ssd1680 takes 153"),
    (C.replace("0x80", "PULSE"), "line 3: 'PULSE' is not a byte"),
    (C.replace("0x80", "0x180"), "'0x180' is not a byte"),
    (PYTHON.replace("128", "-128"), "line 4: '-'"), (HEX.replace("80", "8"), "'8' is not a byte"),
    (str(LUT[:155] + [0x4c] + LUT[156:]), "VSH1 is outside"), ("0" * 5000000, "too large"),
], ids=range(8))
def test_bad_text_is_named_and_nothing_is_lost(tmp_path, text, message):
    (tmp_path / "wave.bin").write_text("earlier")
    done = make(tmp_path, text)
    assert done.returncode == 1 and message in done.stderr
    assert (tmp_path / "wave.bin").read_text() == "earlier"


def sealed(*luts):
    """A file of partial waveforms with no voltages, whatever epdctl would say to them."""
    data = struct.pack("<8sHH12s", b"TINYEPDW", 1, len(luts), b"ssd1680") + b"".join(
        struct.pack("<Bbb9xH", 1, -128, 127, 153) + bytes(lut[:153]) for lut in luts)
    return data + struct.pack("<I", zlib.crc32(data))


ON_VSH2 = LUT[:24] + [0xc0] + LUT[25:153]
FOR_MINUTES = LUT[:66] + [255] + LUT[67:]


@pytest.mark.parametrize("lut, reason", [
    (ON_VSH2, "selects VSH2"), (FOR_MINUTES, "drives pixels one way"),
    (LUT[:67] + [200, 200] + LUT[69:], "is partial and lasts 8 s"), (ssd1680(0), "drives nothing"),
], ids=["vsh2", "one-way", "slow", "idle"])
def test_unsafe_waveform_is_refused_with_the_reason(tmp_path, lut, reason):
    made = make(tmp_path, str(lut), "--mode=partial")
    assert made.returncode == 1 and f"refused: entry 1 {reason}" in made.stderr
    assert not (tmp_path / "wave.bin").exists()

    (tmp_path / "wave.bin").write_bytes(sealed(LUT, lut))
    shown = run("build/epdctl", "waveform", "show", tmp_path / "wave.bin")
    assert shown.returncode == 1 and f"refused: entry 2 {reason}" in shown.stderr


def test_advice_that_works(tmp_path):
    assert "is it --mode partial?" in make(tmp_path, C).stderr
    done = make(tmp_path, str(ON_VSH2), "--mode=partial", "--voltages=17,41,a8,32")
    assert (done.returncode, done.stderr) == (0, "")


def test_version_1_file_opens_whole():
    done = run("build/epdctl", "waveform", "show", VERSION_1)
    assert (done.returncode, done.stderr) == (0, "")
    assert [line.strip() for line in done.stdout.splitlines()
            if "refresh" in line or "duration" in line] == [
        "ssd1680, partial refresh, -20 to 9 C", "duration 800 ms",
        "ssd1680, partial refresh, -128 to 127 C", "duration 220 ms",
        "ssd1680, full refresh, -128 to 127 C", "duration 1600 ms"]


def uc_partial(lengths=(42,) * 5):
    """Tables of our own invention in the order of their commands, as Python."""
    return "".join(f"t{n} = {([levels, 25, 0, 0, 0, 1] + [0] * 54)[:length]}\n"
                   for n, (levels, length) in enumerate(zip([0, 0, 0x80, 0x40, 0, 0], lengths)))


def uc_greys():
    """Pays in advance, erases to white and darkens. Black is on the row where white stays."""
    return [0] * 42 + [byte for frames in (25, 3, 8, 0) for byte in
                       [0x98, frames, 30, 30, 0, 1, 0x40, frames, 0, 0, 0, 1] + [0] * 30]


def names(count):
    return "--name=" + ",".join(f"t{n}" for n in range(count))


def joined(text):
    return [byte for line in text.splitlines() for byte in json.loads(line.partition("=")[2])]


def made_entry(tmp_path):
    """The file's version, and its first entry's mode, levels and LUT."""
    data = (tmp_path / "wave.bin").read_bytes()
    return data[8], data[24], list(data[27:36]), list(data[38:-4])


@pytest.mark.parametrize("chip, lengths", [
    ("uc8176", [44, 42, 42, 42, 42]), ("uc8179", [42] * 6), ("uc8179", [60, 42, 60, 60, 60, 42]),
    ("uc8179", [60] * 5), ("uc8176", [38, 36, 36, 6, 6])])
def test_uc_tables_as_makers_publish_them(tmp_path, chip, lengths):
    text = uc_partial(lengths)
    forms = [(text, names(len(lengths)))] + [(str(joined(text)),)] * (min(lengths) >= 42)
    for form in forms:
        done = make(tmp_path, *form, "--mode=partial", "--vcom=-1500", chip=chip)
        assert "VCOM -1.5 V" in done.stdout and "duration 500 ms" in done.stdout, done.stderr
        assert made_entry(tmp_path) == (2, 1, [4, 0, 0, 0, 0, 28, 0, 0, 0], joined(uc_partial()))


@pytest.mark.parametrize("form", [
    (uc_partial() + "t5 = [6, 0x3a, 0x3b, 9, 0x20, 7, 0x17]", names(6)),
    (str([0x67, 0xba, 0x3b, 9, 0, 0x20] + joined(uc_partial()) + [0xff] * 31),)], ids=range(2))
def test_uc8179_voltages(tmp_path, form):
    assert make(tmp_path, *form, "--mode=partial", chip="uc8179").returncode == 0
    assert made_entry(tmp_path)[2:] == ([7, 7, 0x3a, 9, 0x3b, 0x20, 0, 0, 0], joined(uc_partial()))


@pytest.mark.parametrize("chip, form, message", [
    ("uc8179", (uc_partial([60] * 5).replace("0]", "1]"), names(5)), "table 1 uses more than 7"),
    ("uc8176", (uc_partial(), names(4)), "168 bytes, but uc8176 takes 210"),
    ("uc8179", (uc_partial() + "t5 = [11, 9, 9, 1, 9, 7, 7]", names(6)), "not the 50 Hz"),
    ("jd79656", (str([0] * 210), "--vcom=-1000"), "takes no VCOM"),
    ("e673", ("",), "colour glass takes no waveform")], ids=range(5))
def test_tables_that_the_driver_would_not_run_as_meant(tmp_path, chip, form, message):
    done = make(tmp_path, *form, chip=chip)
    assert done.returncode and message in done.stderr


SSD1677 = [0] * 10 + [0x80] + [0] * 9 + [0x40] + [0] * 29 + [11] + [0] * 49 + [0x22] * 5
SSD1683 = [byte for level in (0, 0, 0x40, 0x80, 0)
           for byte in [1, level | 11, 0, 0, 0, 1, 1] + [0] * 35] + [0] * 14 + [2, 0, 0]


@pytest.mark.parametrize("chip, lut, tail, levels", [
    ("ssd1677", SSD1677, [], [0] * 9),
    ("ssd1677", SSD1677, [*LUT[154:], 0, 0], [7, *LUT[154:], 0, 0, 0]),
    ("ssd1683", SSD1683, LUT[153:], [23, *LUT[154:], 0, 0, 0x22])], ids=range(3))
def test_large_ssd_tables(tmp_path, chip, lut, tail, levels):
    done = make(tmp_path, str(lut + tail), "--mode=partial", chip=chip)
    assert "black to white    -3300" in done.stdout, done.stderr
    assert made_entry(tmp_path) == (2, 1, levels, lut)


def test_version_2_only_where_it_is_needed(tmp_path):
    for mode, version in ("partial", 1), ("grey", 2):
        make(tmp_path, C, "--mode", mode)
        assert made_entry(tmp_path)[0] == version


def test_greys_in_the_wrong_order_are_noticed(tmp_path):
    text = str(uc_greys())
    assert "is it --mode grey-inverted?" in make(tmp_path, text, "--mode=grey",
                                                 chip="uc8179").stderr
    done = make(tmp_path, text, "--mode=grey-inverted", chip="uc8179")
    assert not done.stderr and "light grey       VSL 3x1" in done.stdout
    assert made_entry(tmp_path)[1] == 3


def test_version_2_file_opens_whole():
    done = run("build/epdctl", "waveform", "show", VERSION_2)
    assert (done.returncode, done.stderr) == (0, "")
    assert [line.strip() for line in done.stdout.splitlines()
            if "refresh" in line or "duration" in line] == [
        "uc8179, partial refresh, -128 to 127 C", "duration 500 ms",
        "uc8179, grey-inverted refresh, -128 to 127 C", "duration 2200 ms"]


def recorded_waveforms():
    """Each table that a working driver ran, with the voltages and timing that it ran at."""
    lengths = {"ssd1675a": 70, "ssd1619a": 70, "ssd1675b": 100, "ssd1680": 153, "ssd1681": 153,
               "ssd1677": 105, "ssd1683": 227}
    found = set()
    for trace in SHARED.glob("*traces/*/bus.trace"):
        if re.search("^inks .*(red|yellow)", trace.read_text(), re.M):
            continue
        sent = {}
        for kind, name, *data in (line.split() + [""] for line in trace.open() if " " in line):
            if kind == "controller":
                chip = name
            if kind != "cmd":
                continue
            sent[name] = data[0]
            if chip in ("jd79656", "uc8176", "uc8179") and name == "12" and "24" in sent:
                found.add((chip, "".join(sent[f"2{table}"] for table in range(5))))
            elif chip in lengths and name == "20" and "32" in sent:
                tail = "03 04 2c" + " 3a 3b" * (lengths[chip] <= 100)
                codes = ["3f"] * (lengths[chip] >= 153) + tail.split()
                found.add((chip, sent["32"][:2 * lengths[chip]] +
                           "".join(sent[code] for code in codes if set(codes) <= set(sent))))
    return found


@pytest.mark.skipif(not (SHARED / "traces").is_dir(), reason="no recordings beside the project")
def test_makers_waveforms_are_safe(tmp_path):
    waveforms = recorded_waveforms()
    assert len(waveforms) >= 10
    for chip, text in waveforms:
        for mode in "full", "partial":
            done = make(tmp_path, text, "--mode", mode, chip=chip)
            assert done.returncode == 0, (chip, done.stderr)


# Draws twice, and prints what the second refresh ran.
DRAW = """
draw() {
    echo spi0.0 >/sys/bus/spi/drivers/tinyepd/unbind; dmesg -c >/dev/null
    echo spi0.0 >/sys/bus/spi/drivers/tinyepd/bind
    head -c 99999 /dev/urandom >/dev/fb0; echo >$d/sync
    head -c 999 /dev/urandom >/dev/fb0; echo >$d/sync
    echo $(grep -E '^(waveform(-us)?|vcom) ' /sys/kernel/debug/epdsim/spi0-0/status) \\
        $(dmesg | grep -o 'wave.bin refused.*')
}
"""


def test_file_reaches_the_glass_and_bad_ones_do_not(vm, tmp_path):
    make(tmp_path, str([1] * 70), chip="ssd1675a")
    (tmp_path / "wave.bin").rename(tmp_path / "other.bin")
    (tmp_path / "wave.bin").write_bytes(VERSION_1.read_bytes())
    (tmp_path / "unsafe.bin").write_bytes(sealed(LUT, ON_VSH2))
    done = vm("hink-e0213a189,waveform=wave.bin,readback", DRAW + """
        draw
        echo temperature=5 >/sys/kernel/debug/epdsim/spi0-0/control; draw
        echo temperature=25 >/sys/kernel/debug/epdsim/spi0-0/control
        printf x | dd of=wave.bin bs=1 seek=99 conv=notrunc 2>/dev/null; draw
        cp other.bin wave.bin; draw
        cp unsafe.bin wave.bin; draw
        head -c 99999 /dev/zero >wave.bin; draw
        rm wave.bin; draw
        """, *[f"--add={path}" for path in tmp_path.glob("*.bin")])
    lines = done.stdout.splitlines()
    assert done.returncode == 0, done.stderr
    assert lines[:2] == [f"waveform uploaded waveform-us {us} vcom -1200"
                         for us in (230000, 810000)]
    causes = ["damaged", "another chip", "entry 2 selects VSH2", "too large", "missing"]
    assert len(lines) == 2 + len(causes)
    for line, cause in zip(lines[2:], causes):
        assert line.startswith("waveform otp-partial") and cause in line


def test_files_of_tables_reach_the_glass(vm, tmp_path):
    pulses = {"vcom": 12, "ww": 12, "bw": 0x80 | 12, "wb": 0x40 | 12, "bb": 12}
    text = "".join(f"{name} = {[1, pulse, 0, 0, 0, 1, 1] + [0] * 49}\n"
                   for name, pulse in reversed(pulses.items()))
    made = make(tmp_path, text, "--mode=partial", "--name", ",".join(pulses),
                "--voltages", "0,3a,0d,3a", chip="jd79656")
    assert "VSH1 14 V" in made.stdout and "duration 240 ms" in made.stdout
    shades = bytes(shade for shade in (0x00, 0x55, 0xaa, 0xff) for _ in range(8 * 32))
    (tmp_path / "shades").write_bytes(bytes(shade for shade in shades for _ in "BGRX"))
    done = vm("lcmen2r13efc1,waveform=wave.bin", DRAW + """
        uc=/sys/bus/spi/devices/spi0.1; fb=/dev/$(ls $uc/graphics)
        ran() { echo >$uc/sync; cut -d' ' -f1,2 $uc/last_refresh; }
        draw
        head -c 4096 /dev/urandom >$fb; ran; head -c 512 /dev/urandom >$fb; ran
        echo 1 >$uc/greys; cat shades >$fb; ran
        """, "--panel", "uc8179,width=32,height=32,spi0-1,dc=5,reset=6,busy=12,"
              f"waveform={VERSION_2.name}", "--add", tmp_path / "wave.bin", "--add", VERSION_2,
              "--add", tmp_path / "shades")
    assert (done.returncode, done.stdout.splitlines()) == (0, [
        "waveform uploaded waveform-us 250000 vcom 0", "full otp", "partial file", "grey file"])
    assert "cmd 01 03003a3a0d\n" in (tmp_path / "out/bus.trace").read_text()
    assert Image.open(tmp_path / "out/spi0-1/glass.png").convert("L").tobytes() == shades
