# SPDX-License-Identifier: GPL-2.0
"""The tables of the installer and of epdctl."""
import graphlib
import textwrap
from typing import Dict, List, Sequence

from description import SOURCE, Board, Description
from installer.common import Failure

from .lines import NOTICE, Lines, braced, own_pins, packed


def installer_tables(known: Description) -> Lines:
    yield "CHIPS = {"
    for chip in known.chips:
        refuses = (["partial=otp"] * (not chip.otp_partial) + ["ink"] * (not chip.third_ink)
                   + ["thermal_zone", "vcom"] * (not chip.tunable))
        yield from packed([str(chip.sources), str(chip.gates), repr(refuses),
                           *["fixed=True"] * chip.fixed], f"    {chip.name!r}: Chip(", end="),")
    yield "}\n\nPANELS = {"
    for panel in known.panels:
        glass, size = panel.glass, panel.glass.size
        implies = {"width": size and size.width_px, "height": size and size.height_px,
                   "offset": glass.source_offset, **own_pins(known, panel)}
        line = ",".join(f"{key}={value}" for key, value in implies.items() if value is not None)
        stored = (["full=fast"] * bool(glass.fast_celsius) + ["partial=otp"] * glass.otp_partial
                  + ["otp_greys"] * bool(glass.grey_celsius))
        fields = [glass.chip.name, line, size.inches if size else 0, glass.inks, stored]
        yield f"    {panel.name!r}: Panel("
        yield from packed(map(repr, fields), " " * 8, " " * 8, "),")
    yield "}"


def suggestions(boards: Sequence[Board], busy_active_low: bool) -> str:
    """What epdctl probe offers, by size and with colour glass apart, as a string of C."""
    lines = []
    for colour in False, True:
        sizes: Dict[float, List[str]] = {}
        for board in reversed(boards):
            glass = board.glass
            assert glass.size
            if (glass.colour, glass.chip.busy_active_low) == (colour, busy_active_low):
                sizes.setdefault(glass.size.inches, []).append(board.name)
        if sizes:
            lines.append("In colour:" if colour else "In black and white:")
        for inches in sorted(sizes):
            lines += textwrap.wrap(", ".join(sizes[inches]), 80, break_on_hyphens=False,
                                   initial_indent=f'  {inches:g}"'.ljust(9),
                                   subsequent_indent=" " * 9)
    return "".join('\n\t  "%s\\n"' % line.replace('"', r'\"') for line in lines) or ' ""'


def epdctl_tables(known: Description) -> Lines:
    yield "// SPDX-License-Identifier: GPL-2.0"
    yield f'/* The chips and boards that epdctl knows. {NOTICE}. */\n#include "known.h"\n'
    yield "const struct chip chips[] = {"
    for chip in known.chips:
        yield "\t" + braced(name=f'"{chip.name}"', sources=chip.sources, fixed=chip.fixed,
                            other_first_source=chip.other_first_source) + ","
    yield "\t{}\n};\n"

    # Wirings that differ only in their supply look the same to the probe.
    alike: Dict[tuple[int, int, int], List[Board]] = {}
    for board in known.boards:
        wiring = board.wiring
        alike.setdefault((wiring.busy_gpio, wiring.reset_gpio, wiring.dc_gpio), []).append(board)
    supply = {pins: max(board.wiring.pwr_gpio for board in alike[pins]) for pins in alike}
    try:
        order = list(graphlib.TopologicalSorter({
            pins: [other for other in alike if other[0] in (*pins[1:], supply[pins])]
            for pins in alike}).static_order())
    except graphlib.CycleError as cycle:
        names = " and ".join(f"wiring.{alike[pins][0].wiring.name}" for pins in cycle.args[1][1:])
        raise Failure(f"{SOURCE}: {names} drive each other's BUSY, so epdctl probe cannot try them")

    yield "const struct wiring wirings[] = {"
    for pins in order:
        busy, reset, dc = pins
        yield (f"\t{{ .pins = {{ [BUSY] = {busy}, [RESET] = {reset}, [DC] = {dc}, "
               f"[PWR] = {supply[pins] or 'NO_PIN'} }},")
        if any(board.wiring is known.plain for board in alike[pins]):
            yield "\t  .plain = true,"
        if any(board.wiring.busy_pull_up for board in alike[pins]):
            yield "\t  .busy_pull_up = true,"
        yield f"\t  .busy_high_names ={suggestions(alike[pins], False)},"
        yield f"\t  .busy_low_names ={suggestions(alike[pins], True)} }},"
    yield "\t{}\n};"
