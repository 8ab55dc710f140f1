# SPDX-License-Identifier: GPL-2.0
"""The list of panels from which a user chooses."""
import textwrap
from typing import Dict, List

from . import inky
from .catalog import CORE, INKS, PANELS
from .spec import settings

CORE_GROUP = "The five core panels, in black and white:"
MONO_GROUP = "More panels in black and white:"
COLOUR_GROUP = "Colour panels, with their inks beside black and white:"
INKY_GROUP = f"Pimoroni's Inky boards. The name '{inky.ANY}' asks the board which it is:"


def group_of(name: str) -> str:
    if name in CORE:
        return CORE_GROUP
    if name.startswith(inky.ANY):
        return INKY_GROUP
    return MONO_GROUP if PANELS[name].inks == "black_white" else COLOUR_GROUP


def row(name: str) -> str:
    panel, values = PANELS[name], settings([name])
    colours = ", ".join(INKS[panel.inks].split()[2:])
    size = f'{panel.inches:g}"'
    return f"  {name:<29}{size:<6}{values['width']}x{values['height']}  {colours}".rstrip()


def choices() -> str:
    groups: Dict[str, List[str]] = {
        heading: [] for heading in (CORE_GROUP, MONO_GROUP, COLOUR_GROUP, INKY_GROUP)}
    boards = [name for name in PANELS if PANELS[name].inches and name not in CORE]
    for name in CORE + sorted(boards, key=lambda name: (PANELS[name].inches, name)):
        groups[group_of(name)].append(row(name))
    chips = ", ".join(sorted(name for name in PANELS if not PANELS[name].inches))
    groups["Any other glass, by its controller, with width= and height=:"] = textwrap.wrap(
        chips, 80, initial_indent="  ", subsequent_indent="  ")
    return "\n\n".join("\n".join([heading, *rows]) for heading, rows in groups.items())
