# SPDX-License-Identifier: GPL-2.0
"""Pimoroni's Inky boards: which one is fitted, by its EEPROM, and which are not driven."""
import re
from contextlib import suppress
from typing import NamedTuple, Sequence

from . import eeprom
from .catalog import PANELS
from .common import Failure, note

ANY = "inky"
RECORD_LEN = 29
# The record also has a size, but several boards share each, and it can be wrong.
VARIANT_AT = 6
VARIANTS = {
    10: "inky-phat", 11: "inky-phat-red", 12: "inky-phat-yellow", 14: "inky-impression-5in7",
    17: "inky-what", 18: "inky-what-red", 19: "inky-what-yellow", 20: "inky-impression-7in3",
    22: "inky-impression-7in3-spectra", 26: "inky-impression-7in3-spectra",
}


class Undriven(NamedTuple):
    variants: Sequence[int]
    # A pattern for what its owner might type after "inky".
    typed: str
    board: str
    reason: str


EARLY = "it needs its maker's three-colour waveform table uploaded, which tinyepd does not do"
UNKNOWN = "its glass needs a set-up of its own, which tinyepd does not have"
UNDRIVEN = [
    Undriven([1, 4, 5], r"212|104|phat.*(early|old|v1|ssd1675)|(early|old).*phat",
             "the early Inky pHAT, of 212x104", EARLY),
    Undriven([2, 3, 6, 7, 8], r"what.*(early|old|v1|ssd1619)|(early|old).*what",
             "the early Inky wHAT", EARLY),
    Undriven([21, 27], r"13", 'the Inky Impression 13.3"',
             "its two controllers have a chip select each, and tinyepd drives one for a panel"),
    Undriven([25], r"-4.*spectra|spectra-4|600x400", 'the Inky Impression 4" with Spectra 6',
             UNKNOWN),
    Undriven([15, 16], r"impression-4|640x400", 'the Inky Impression 4" of seven colours', UNKNOWN),
    Undriven([23], r"phat.*(4-?colo|four|red-?yellow|jd79661)",
             "the four-colour Inky pHAT", UNKNOWN),
    Undriven([24], r"what.*(4-?colo|four|red-?yellow|jd79668)",
             "the four-colour Inky wHAT", UNKNOWN),
]


def refuse_by_name(name: str) -> None:
    """For a name that is not in the catalog."""
    for each in UNDRIVEN:
        if name.startswith(ANY) and re.search(each.typed, name.replace("2in13", "")):
            raise Failure(f"{each.board} is not supported: {each.reason}")


def by_hand(cause: object) -> Failure:
    names = "".join(f"\n  {name}" for name in PANELS if name.startswith(ANY))
    return Failure(f"{cause}.\nIf you know the board, you can give its name in place of '{ANY}':"
                   + names)


def read_variant() -> int:
    record = eeprom.read(RECORD_LEN)
    if len(record) < RECORD_LEN or set(record) in ({0x00}, {0xff}):
        raise Failure("the EEPROM is blank, so it does not say which board this is")
    return record[VARIANT_AT]


def detect() -> str:
    try:
        variant = read_variant()
    except Failure as cause:
        raise by_hand(cause) from None
    for each in UNDRIVEN:
        if variant in each.variants:
            raise Failure(f"the EEPROM has variant {variant}, {each.board}, which is not supported:"
                          f" {each.reason}")
    if variant not in VARIANTS:
        raise by_hand(f"the EEPROM has the unknown variant {variant}; a newer tinyepd may know it")
    note(f"The EEPROM has variant {variant}: {VARIANTS[variant]}.")
    return VARIANTS[variant]


def advise(name: str, rotated: bool) -> None:
    """Only warns of a wrong name, as the card may be meant for another Pi."""
    with suppress(Failure):
        variant = read_variant()
        if VARIANTS.get(variant) != name:
            note(f"warning: the EEPROM has variant {variant}, which is not {name}; the name"
                 f" '{ANY}' says what it is")
    if name.startswith("inky-phat") and not rotated:
        note("A pHAT's picture is 122x250. Add rotate=270 for 250x122, the way up that"
             " Pimoroni's library draws it.")
