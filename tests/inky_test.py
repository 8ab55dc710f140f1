# SPDX-License-Identifier: GPL-2.0
"""The installer's name "inky", against EEPROMs that are simulated behind the I2C ioctls."""
import ctypes
import errno
import os
import struct

import pytest
from conftest import run
from installer import configtxt, eeprom, inky, spec
from installer.common import Failure

# What Pimoroni's set-up adds.
PIMORONI = "dtparam=spi=on\n[all]\ndtoverlay=i2c1\ndtoverlay=i2c1-pi5\ndtoverlay=spi0-0cs\n"


def record(variant):
    """Its size is that of several boards, and of the wrong one for most."""
    return struct.pack("<HHBBB22p", 400, 300, 2, 12, variant, b"2024-01-02 03:04:05.6")


class Memory:
    """An EEPROM at 0x50 with one or two address bytes, on a bus that may have only SMBus."""

    def __init__(self, contents, address_bytes=2, smbus_only=False, at=0):
        self.cells = bytearray(contents.ljust(4096 if address_bytes == 2 else 256, b"\xff"))
        self.address_bytes, self.smbus_only, self.at = address_bytes, smbus_only, at
        self.slave, self.writes = None, 0

    def receive(self, slave, data, stop):
        if slave != 0x50:
            raise OSError(errno.EREMOTEIO, os.strerror(errno.EREMOTEIO))
        address = bytearray(self.at.to_bytes(self.address_bytes, "big"))
        address[:len(data)] = data[:self.address_bytes]
        self.at = int.from_bytes(address, "big")
        self.writes += stop and len(data) > self.address_bytes

    def send(self, count):
        data = bytes((self.cells * 2)[self.at:self.at + count])
        self.at = (self.at + count) % len(self.cells)
        return data

    def ioctl(self, _, request, argument):
        if request == 0x703:
            self.slave = argument
        elif request == 0x707 and not self.smbus_only:
            at, count = struct.unpack("PI0P", argument)
            messages = ctypes.string_at(at, count * struct.calcsize("HHHP"))
            for n, (slave, reads, size, data) in enumerate(struct.iter_unpack("HHHP", messages), 1):
                if reads:
                    ctypes.memmove(data, self.send(size), size)
                else:
                    self.receive(slave, ctypes.string_at(data, size), stop=n == count)
        elif request == 0x720:
            reads, command, kind, block = struct.unpack("BBIP", argument)
            assert kind == 8
            size = ctypes.string_at(block, 1)[0]
            more = b"" if reads else ctypes.string_at(block + 1, size)
            self.receive(self.slave, bytes([command]) + more, stop=not reads)
            if reads:
                ctypes.memmove(block + 1, self.send(size), size)
        else:
            raise OSError(errno.EOPNOTSUPP, os.strerror(errno.EOPNOTSUPP))


@pytest.fixture
def fit(tmp_path, monkeypatch):
    """I2C is off until a memory is fitted."""
    def memory(*given, **options):
        eeprom.NODE.touch()
        fitted = Memory(*given, **options)
        monkeypatch.setattr(eeprom.fcntl, "ioctl", fitted.ioctl)
        return fitted
    monkeypatch.setattr(eeprom, "NODE", tmp_path / "i2c-1")
    monkeypatch.setattr(eeprom, "DEVICES", tmp_path / "devices")
    return memory


def test_each_variant(fit):
    names = {10: "phat", 11: "phat-red", 12: "phat-yellow", 14: "impression-5in7", 17: "what",
             18: "what-red", 19: "what-yellow", 20: "impression-7in3",
             22: "impression-7in3-spectra", 26: "impression-7in3-spectra"}
    reasons = {**dict.fromkeys([1, 4, 5], "early Inky pHAT.*uploaded"),
               **dict.fromkeys([2, 3, 6, 7, 8], "early Inky wHAT.*uploaded"),
               **dict.fromkeys([21, 27], "13.3.*chip select"),
               **dict.fromkeys([15, 16, 25], 'Impression 4".*set-up'),
               23: "four-colour Inky pHAT", 24: "four-colour Inky wHAT"}
    for variant in range(256):
        fit(record(variant), at=77)
        if variant in names:
            assert spec.parse("Inky,rotate=180") == [f"inky-{names[variant]}", "rotate=180"]
            continue
        with pytest.raises(Failure, match=reasons.get(variant, f"unknown variant {variant};")):
            spec.parse("inky")


@pytest.mark.parametrize("address_bytes", [1, 2])
@pytest.mark.parametrize("smbus_only", [False, True])
def test_each_kind_of_bus_and_memory_is_only_read(fit, address_bytes, smbus_only):
    memory = fit(record(18), address_bytes, smbus_only)
    assert [inky.detect(), inky.detect()] == ["inky-what-red"] * 2 and not memory.writes
    for blank in b"\xff", b"\0" * 256:
        memory = fit(blank, address_bytes, smbus_only)
        with pytest.raises(Failure, match="blank"):
            inky.detect()
        assert not memory.writes


def test_memory_that_the_kernel_holds(fit):
    (eeprom.DEVICES / "1-0050").mkdir(parents=True)
    (eeprom.DEVICES / "1-0050/eeprom").write_bytes(record(14).ljust(4096))
    assert inky.detect() == "inky-impression-5in7"


def test_each_obstacle_has_its_remedy(fit, monkeypatch):
    def says(message):
        with pytest.raises(Failure, match=f"(?s){message}.*\n  inky-what-red"):
            spec.parse("inky")

    says("I2C is turned off.*dtparam=i2c_arm=on")
    (eeprom.DEVICES / "i2c-1").mkdir(parents=True)
    says("modprobe i2c-dev")
    fit(record(18))
    monkeypatch.setattr(eeprom, "ADDRESS", 0x51)
    says("no EEPROM answers.*seated")


def test_advice_on_a_typed_name(fit, capsys):
    inky.advise("inky-phat-red", rotated=False)
    assert capsys.readouterr().err.startswith("A pHAT's picture is 122x250. Add rotate=270")
    for variant in 19, 2:
        fit(record(variant))
        inky.advise("inky-what-yellow", rotated=False)
        assert ("warning: the EEPROM" in capsys.readouterr().err) == (variant == 2)


def test_parameters_are_held_to_the_board_that_is_found(fit):
    fit(record(22))
    with pytest.raises(Failure, match="inky-impression-7in3-spectra cannot do greys"):
        spec.parse("inky,greys")


@pytest.mark.parametrize("program, name, reason", [
    ("install", "inky-phat-212-red", "uploaded"), ("install", "inky-what-early", "uploaded"),
    ("tinyepd-setup", "inky-impression-13in3,rotate=90", "chip select"),
    ("install", "inky-phat-2in13", "Did you mean inky-phat")])
def test_undriven_board_is_refused_when_typed(program, name, reason):
    done = run(f"scripts/{program}", "--dry-run", name)
    assert done.returncode == 2 and reason in done.stderr.splitlines()[-1]


def test_owner_who_comes_from_pimoronis_library(fit, capsys):
    fit(record(11))
    text = configtxt.install(PIMORONI, [spec.parse("inky")])
    assert [line for line in text.splitlines() if line.startswith("dt")] == [
        "dtparam=spi=on", "dtoverlay=i2c1", "dtoverlay=i2c1-pi5", "dtoverlay=tinyepd,inky-phat-red",
        "dtoverlay="]
    assert "warning" not in capsys.readouterr().err
    # Its set-up, run again, adds the line again.
    again = configtxt.install(text + "dtoverlay=spi0-0cs\n", [spec.parse("inky")])
    assert "\ndtoverlay=spi0-0cs" not in again
    assert configtxt.uninstall(text) == PIMORONI
