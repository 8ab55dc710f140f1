# SPDX-License-Identifier: GPL-2.0
"""Reads the start of the EEPROM on the header's I2C bus, and never changes its contents."""
import ctypes
import errno
import fcntl
import os
import struct
from pathlib import Path

from .common import Failure

ADDRESS = 0x50
NODE = Path("/dev/i2c-1")
DEVICES = Path("/sys/bus/i2c/devices")

# From linux/i2c-dev.h and linux/i2c.h.
I2C_SLAVE, I2C_RDWR, I2C_SMBUS = 0x0703, 0x0707, 0x0720
I2C_M_RD = 1
SMBUS_WRITE, SMBUS_READ = 0, 1
SMBUS_I2C_BLOCK_DATA = 8
SMBUS_DATA_LEN = 34


def read_by_i2c(bus: int, length: int) -> bytes:
    """With no stop after the address, even a memory that takes half of it for data stores none."""
    start, data = ctypes.create_string_buffer(2), ctypes.create_string_buffer(length)
    messages = ctypes.create_string_buffer(
        struct.pack("HHHP", ADDRESS, 0, len(start), ctypes.addressof(start))
        + struct.pack("HHHP", ADDRESS, I2C_M_RD, length, ctypes.addressof(data)))
    fcntl.ioctl(bus, I2C_RDWR, struct.pack("PI0P", ctypes.addressof(messages), 2))
    return data.raw


def smbus_block(bus: int, direction: int, length: int) -> bytes:
    """Reads that many bytes, or writes as many zeros, after a byte of zero."""
    data = ctypes.create_string_buffer(bytes([length]), SMBUS_DATA_LEN)
    fcntl.ioctl(bus, I2C_SMBUS, struct.pack("BBIP", direction, 0, SMBUS_I2C_BLOCK_DATA,
                                            ctypes.addressof(data)))
    return data.raw[1:1 + length]


def read_by_smbus(bus: int, length: int) -> bytes:
    """Here an address of two bytes is a write to a memory that takes one, so it needs proof."""
    fcntl.ioctl(bus, I2C_SLAVE, ADDRESS)
    data = smbus_block(bus, SMBUS_READ, length)
    # Only a memory that has had half an address reads on from where it was.
    if smbus_block(bus, SMBUS_READ, length) != data:
        smbus_block(bus, SMBUS_WRITE, 1)
        data = smbus_block(bus, SMBUS_READ, length)
        # Left in the blank part, it would give no proof the next time.
        smbus_block(bus, SMBUS_WRITE, 1)
    return data


def read_from_bus(length: int) -> bytes:
    bus = os.open(NODE, os.O_RDWR)
    try:
        return read_by_i2c(bus, length)
    except OSError as error:
        if error.errno not in (errno.EOPNOTSUPP, errno.ENOTTY):
            raise
        return read_by_smbus(bus, length)
    finally:
        os.close(bus)


def read(length: int) -> bytes:
    # Where the kernel's at24 driver has the address, it does the reading.
    held = DEVICES / f"1-{ADDRESS:04x}/eeprom"
    try:
        if not held.exists():
            return read_from_bus(length)
        with open(held, "rb", buffering=0) as file:
            return file.read(length)
    except PermissionError:
        raise Failure("the EEPROM may not be read; run this with sudo") from None
    except FileNotFoundError:
        if (DEVICES / NODE.name).exists():
            raise Failure(f"I2C is on, but there is no {NODE} to read the EEPROM through; run"
                          " 'sudo modprobe i2c-dev' and try again") from None
        raise Failure(f"I2C is turned off (there is no {NODE}), so the EEPROM cannot be read; run"
                      " 'sudo raspi-config nonint do_i2c 0', or add dtparam=i2c_arm=on to"
                      " config.txt and reboot, and try again") from None
    except OSError as error:
        if error.errno == errno.EBUSY:
            raise Failure(f"a driver holds the EEPROM's address, {ADDRESS:#x} on I2C 1; remove"
                          " its overlay and reboot") from None
        raise Failure(f"no EEPROM answers at {ADDRESS:#x} on I2C 1 ({error.strerror}); check that"
                      " the board is seated on the header") from None
