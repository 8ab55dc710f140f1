# SPDX-License-Identifier: GPL-2.0
"""From a maker's text, through epdctl and the firmware loader, to the glass."""
import pytest
from conftest import run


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


# Draws twice, and prints what the second refresh ran.
DRAW = """
draw() {
    echo spi0.0 >/sys/bus/spi/drivers/tinyepd/unbind; dmesg -c >/dev/null
    echo spi0.0 >/sys/bus/spi/drivers/tinyepd/bind
    head -c 99999 /dev/urandom >/dev/fb0; echo >$d/sync
    head -c 999 /dev/urandom >/dev/fb0; echo >$d/sync
    echo $(grep -E '^(waveform(-us)?|vcom) ' /sys/kernel/debug/epdsim/*/status) \\
        $(dmesg | grep -o 'wave.bin refused.*')
}
"""


def test_file_reaches_the_glass_and_bad_ones_do_not(vm, tmp_path):
    make(tmp_path, str([1] * 70), chip="ssd1675a")
    (tmp_path / "wave.bin").rename(tmp_path / "other.bin")
    (tmp_path / "cold").write_text(str(ssd1680(40)))
    make(tmp_path, C, "--mode=partial", "--temperature=-20:9", tmp_path / "cold", "--mode=partial")
    done = vm("hink-e0213a189,waveform=wave.bin,readback", DRAW + """
        draw
        echo temperature=5 >/sys/kernel/debug/epdsim/spi0-0/control; draw
        echo temperature=25 >/sys/kernel/debug/epdsim/spi0-0/control
        printf x | dd of=wave.bin bs=1 seek=99 conv=notrunc 2>/dev/null; draw
        cp other.bin wave.bin; draw
        head -c 99999 /dev/zero >wave.bin; draw
        rm wave.bin; draw
        """, "--add", tmp_path / "wave.bin", "--add", tmp_path / "other.bin")
    lines = done.stdout.splitlines()
    assert done.returncode == 0, done.stderr
    assert lines[:2] == [f"waveform uploaded waveform-us {us} vcom -1200"
                         for us in (230000, 810000)]
    assert len(lines) == 6
    for line, cause in zip(lines[2:], ["damaged", "another chip", "too large", "missing"]):
        assert line.startswith("waveform otp-partial") and cause in line


def test_jd79656_file(vm, tmp_path):
    pulses = {"vcom": 12, "ww": 12, "bw": 0x80 | 12, "wb": 0x40 | 12, "bb": 12}
    text = "".join(f"{name} = {[1, pulse, 0, 0, 0, 1, 1] + [0] * 49}\n"
                   for name, pulse in reversed(pulses.items()))
    made = make(tmp_path, text, "--mode=partial", "--name", ",".join(pulses),
                "--voltages", "0,3a,0d,3a", chip="jd79656")
    assert "VSH1 14 V" in made.stdout and "duration 240 ms" in made.stdout
    done = vm("lcmen2r13efc1,waveform=wave.bin", DRAW + "draw", "--add", tmp_path / "wave.bin")
    assert (done.returncode, done.stdout) == (0, "waveform uploaded waveform-us 250000 vcom 0\n")
    assert "cmd 01 03003a3a0d\n" in (tmp_path / "out/bus.trace").read_text()
