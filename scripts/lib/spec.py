# SPDX-License-Identifier: GPL-2.0
"""Checks what is to follow 'dtoverlay=tinyepd,' against the overlay and the binding."""
import difflib
import re
from typing import Dict, Iterable, List

from .common import TOP, Failure

FLAGS = ["0", "1", "n", "y", "no", "yes", "off", "on", "false", "true"]
SLOT = re.compile(r"spi\d-\d")


def parameters() -> Dict[str, str]:
    """Each parameter of the overlay, with the source text of what it sets."""
    source = (TOP / "dt-bindings/tinyepd-overlay.dts").read_text().partition("__overrides__")[2]
    return dict(re.findall(r"^\s*([\w-]+) = ([^;]*);", source, re.M))


def panel_names() -> List[str]:
    return [name for name, sets in parameters().items()
            if re.search(r'"\+\d\d|"compatible=', sets)]


def choices() -> str:
    return "The panels, and then the controllers for any other glass:\n  " + "\n  ".join(
        panel_names())


def slot_of(params: Iterable[str]) -> str:
    return ["spi0-0", *filter(SLOT.fullmatch, params)][-1]


def hint(word: str, known: Iterable[str]) -> str:
    close = difflib.get_close_matches(word, list(known), 1)
    return f" Did you mean {close[0]}?" if close else ""


def allowed_words(sets: str) -> List[str]:
    """The values that the binding lists for the property that a parameter sets."""
    prop = re.search(r'"([\w,-]+)', sets)
    if prop and prop[1] == "rotation":
        return ["0", "90", "180", "270"]
    listed = prop and re.search(rf"^  {prop[1]}:\n(?:    .*\n)*?    enum: \[(.*)\]",
                                (TOP / "dt-bindings/tinyepd.yaml").read_text(), re.M)
    return re.findall(r"\w+", listed[1]) if listed else []


def check_value(name: str, value: str, sets: str) -> None:
    words = FLAGS if re.search(r'\?"|"!', sets) else allowed_words(sets)
    if words:
        if value not in words + FLAGS * ("off" in words) and (value or words is not FLAGS):
            raise Failure(f"{name} is one of {', '.join(words)}, not '{value}'")
    elif re.search(r':\d"', sets):
        off = name == "pwr" and value in FLAGS[::2]
        # The firmware would take a leading zero for octal.
        if not off and not re.fullmatch(r"0|-?[1-9]\d*|0x[0-9a-f]+", value, re.A | re.I):
            raise Failure(f"{name} needs a whole number, not '{value}'")
    elif not re.fullmatch(r"[\w.+/-]+", value, re.A):
        raise Failure(f"{name} needs a value of letters, digits and . + / -, not {value!r}")


def parse(spec: str) -> List[str]:
    """Returns the parameters, the panel first. Nothing that passes can break config.txt."""
    known, panels = parameters(), panel_names()
    panel, *params = [word.strip(" ") for word in spec.split(",")]
    panel = panel.lower()
    if panel not in panels:
        raise Failure(f"{panel!r} is not a panel.{hint(panel, panels)}\n{choices()}")

    for name, has_value, value in (param.partition("=") for param in params):
        if name in panels:
            raise Failure(f"{name} is a second panel; give each as an argument of its own")
        if name not in known:
            raise Failure(f"{name!r} is not a parameter.{hint(name, set(known) - set(panels))}")
        if SLOT.fullmatch(name):
            if has_value:
                raise Failure(f"{name} takes no value")
        else:
            check_value(name, value, known[name])

    if "compatible=" in known[panel] and {"width", "height"} - {p.split("=")[0] for p in params}:
        raise Failure(f"{panel} is a controller, so it needs width= and height=")
    return [panel, *params]
