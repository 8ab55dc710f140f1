# SPDX-License-Identifier: GPL-2.0
"""Checks what is to follow 'dtoverlay=tinyepd,' by the rules of the firmware and of the probe."""
import difflib
import re
from typing import Dict, Iterable, Iterator, List, Optional, Tuple

from . import inky
from .catalog import CHIPS, FLAG, INKS, NO, PANELS, PARAMETERS, PINS, SLOTS
from .common import Failure

# Colour glass takes no upload, and these need one.
UPLOADED = ["partial=builtin", "full=builtin", "partial_ms", "greys", "light_grey_ms",
            "dark_grey_ms"]
LEAST_CONTRAST = 32


class UnknownPanel(Failure):
    """The list of names helps."""


def hint(word: str, known: Iterable[str]) -> str:
    close = difflib.get_close_matches(word, list(known), 1)
    return f" Did you mean {close[0]}?" if close else ""


def assignments(params: Iterable[str]) -> Iterator[Tuple[str, str]]:
    """To the firmware, a parameter without a value is on, and one with an empty value off."""
    for name, has_value, value in (param.partition("=") for param in params):
        yield name, (value or "off") if has_value else "on"


def settings(params: Iterable[str]) -> Dict[str, str]:
    """What a line comes to, with its "slot": the last word on each parameter counts."""
    values = {**PINS, "slot": SLOTS[0]}
    for name, value in assignments(params):
        if name in PANELS:
            values.update(assignments(filter(None, PANELS[name].implies.split(","))))
        elif name in SLOTS:
            values["slot"] = name
        else:
            values["rotate" if name == "rotation" else name] = value
    return values


def number(text: str) -> Optional[int]:
    """As a cell of the device tree. The firmware would take a leading zero for octal."""
    if re.fullmatch(r"0|-?[1-9]\d{0,9}|0x[0-9a-f]+", text, re.A | re.I) and int(text, 0) < 2 ** 32:
        return int(text, 0) % 2 ** 32
    return None


def check_form(param: str) -> None:
    name, has_value, value = param.partition("=")
    if name in [*PANELS, inky.ANY]:
        raise Failure(f"{name} is a second panel; give each as an argument of its own")
    if name in SLOTS:
        if has_value:
            raise Failure(f"{name} takes no value")
        return
    if name not in PARAMETERS:
        raise Failure(f"{name!r} is not a parameter.{hint(name, [*PARAMETERS, *SLOTS])}")

    allowed = PARAMETERS[name]
    if isinstance(allowed, range):
        if number(value) is None and not (name == "pwr" and value in NO):
            raise Failure(f"{name} needs a whole number of 32 bits, with no leading zero,"
                          f" not {value!r}")
    elif name == "palette":
        if not re.fullmatch(r"[0-9a-f]{6}(-[0-9a-f]{6})*", value, re.I):
            raise Failure("palette is a colour for each ink, in six hex digits, as in"
                          f" 000000-ffffff-c00000, not {value!r}")
    elif allowed is None:
        if not re.fullmatch(r"[\w.+/-]+", value, re.A):
            raise Failure(f"{name} needs a value of letters, digits and . + / -, not {value!r}")
    # The firmware reads the flags and minds their case. The driver reads the other words.
    elif ((value or "off") if allowed is FLAG else value.lower()) not in allowed:
        raise Failure(f"{name} is one of {', '.join(allowed)}, not {value!r}")


def check_decimal(name: str, value: str, least: float, most: float, example: str) -> None:
    """The driver reads two decimal places, in a word of at most 31 characters."""
    if not re.fullmatch(r"\d|\d\.\d{0,29}|\.\d{1,30}", value) or not (
            least <= float(value[:value.find(".") + 3]) <= most):
        raise Failure(f"{name} is a number from {least} to {most}, such as {example},"
                      f" not {value!r}")


def check_limits(values: Dict[str, str]) -> None:
    for name, value in values.items():
        allowed, cell = PARAMETERS.get(name), number(value)
        if isinstance(allowed, range) and cell is not None and cell not in allowed:
            few = len(allowed) <= 4
            span = f"one of {', '.join(map(str, allowed))}" if few else f"0 to {allowed[-1]}"
            raise Failure(f"{name} is {span}, not {value}")

    vcom = number(values.get("vcom", ""))
    if vcom is not None and not 200 <= min(vcom, 2 ** 32 - vcom) <= 3000:
        raise Failure(f"vcom is in millivolts, -200 to -3000, not {values['vcom']}")
    check_decimal("gamma", values.get("gamma", "1"), 0.1, 5, "2.2")
    check_decimal("saturation", values.get("saturation", "1"), 0, 2, "1.2")


def check_size(name: str, values: Dict[str, str]) -> None:
    panel = PANELS[name]
    chip = CHIPS[panel.chip]
    if {"width", "height"} - set(values):
        raise Failure(f"{name} is a controller, so it needs width= and height=")
    width, height, offset = (number(values.get(key, "")) or 0
                             for key in ("width", "height", "offset"))
    if chip.fixed:
        own = settings([name])
        if (str(width), str(height), offset) != (own["width"], own["height"], 0):
            raise Failure(f"{name} is {own['width']}x{own['height']}, and takes no other size or"
                          " offset; rotate=90 turns it")
    if not (0 < width <= chip.sources and 0 < height <= chip.gates):
        swap = 0 < height <= chip.sources and 0 < width <= chip.gates
        raise Failure(f"{panel.chip} takes a width of 1 to {chip.sources} and a height of 1 to"
                      f" {chip.gates}" + "; swap the two and add rotate=90" * swap)
    if offset % 8 or offset > chip.sources - width:
        raise Failure(f"offset is a multiple of 8, and at most {(chip.sources - width) // 8 * 8}"
                      f" on {name} with a width of {width}, not {values['offset']}")


def inks_of(name: str, values: Dict[str, str]) -> List[str]:
    if "ink" in values and "ink" not in CHIPS[PANELS[name].chip].refuses:
        return ["black", "white", values["ink"].lower()]
    return INKS[PANELS[name].inks].split()


def refusals(name: str, inks: List[str]) -> Dict[str, str]:
    """What this glass cannot do, in the form of Chip.refuses, and why."""
    panel = PANELS[name]
    chip = CHIPS[panel.chip]
    # What is known of black-and-white glass says nothing of its relative with a third ink.
    stored = panel.stored if len(inks) == len(INKS[panel.inks].split()) else []
    unknown = {"full=fast", "otp_greys", *["partial=otp"] * (len(inks) > 2)}.difference(stored)
    refused = dict.fromkeys(unknown, "no such waveform is known in its OTP")
    if len(inks) > 2:
        refused.update(dict.fromkeys(UPLOADED, "colour glass has only its OTP's waveforms"))
    else:
        refused.update(dict.fromkeys(["saturation", "palette"], "that is for colour glass"))
    if len(inks) != 3:
        refused["invert_ink"] = "that is for glass of three colours"
    refused.update(dict.fromkeys([*chip.refuses, *["border=black", "sensor=external"] * chip.fixed],
                                 f"its controller, {panel.chip}, has no such setting"))
    return refused


def check_wishes(name: str, values: Dict[str, str], inks: List[str]) -> None:
    refused = refusals(name, inks)
    for key, value in values.items():
        allowed = PARAMETERS.get(key)
        off = not number(value) if isinstance(allowed, range) else allowed is FLAG and value in NO
        why = refused.get(f"{key}={value.lower()}", not off and refused.get(key))
        if why:
            raise Failure(f"{name} cannot do {key}={value}; leave it out, as {why}")


def check_palette(palette: str, inks: List[str]) -> None:
    colours = [bytes.fromhex(colour) for colour in palette.split("-")]
    if len(colours) != len(inks):
        raise Failure(f"palette needs {len(inks)} colours here, not {len(colours)}:"
                      f" {', '.join(inks)}")
    if any(white - black < LEAST_CONTRAST for black, white in zip(*colours[:2])):
        raise Failure(f"palette starts with black and white, and white must be {LEAST_CONTRAST}"
                      f" (hex {LEAST_CONTRAST:x}) or more above black in each channel")


def parse(spec: str) -> List[str]:
    """Returns the parameters, the panel first. Nothing that passes can break config.txt."""
    panel, *params = [word.strip(" ") for word in spec.split(",")]
    # The driver takes a palette's colours between colons or spaces too, but the firmware may not.
    params = [re.sub("[-: ] *", "-", param) if param.startswith("palette=") else param
              for param in params]
    panel = panel.lower()
    if panel not in [*PANELS, inky.ANY]:
        inky.refuse_by_name(panel)
        raise UnknownPanel(f"{panel!r} is not a panel.{hint(panel, [*PANELS, inky.ANY])}")
    for param in params:
        check_form(param)
    if panel == inky.ANY:
        panel = inky.detect()

    values = settings([panel, *params])
    inks = inks_of(panel, values)
    check_limits(values)
    check_size(panel, values)
    check_wishes(panel, values, inks)
    if "palette" in values:
        check_palette(values["palette"], inks)
    return [panel, *params]
