# SPDX-License-Identifier: GPL-2.0
"""The panels in the overlay and in the binding."""
from description import Description

from .lines import Lines, own_pins, packed, unique

# As the rest of the overlay has them.
FIRST_FRAGMENT = 10
SUPPLY_FRAGMENTS = "+3+4"
SUPPLY_GPIO = 18
GPIO_ACTIVE_LOW = 1
GPIO_PULL_UP = 16


def overlay_fragments(known: Description) -> Lines:
    for number, board in enumerate(known.boards, FIRST_FRAGMENT):
        compatibles = f'"{board.compatible}", "{board.glass.chip.compatible}"'
        yield f"\tfragment@{number} {{\n\t\ttarget = <&epd>;"
        yield f"\t\t__dormant__ {{ compatible = {compatibles}; }};\n\t}};"


def overlay_parameters(known: Description) -> Lines:
    for number, panel in enumerate(known.panels, FIRST_FRAGMENT):
        pins = own_pins(known, panel)
        supply = pins.pop("pwr", None)
        steps = [f'<0>, "+{number}{SUPPLY_FRAGMENTS if supply else ""}"' if panel.glass.size
                 else f'<&epd>, "compatible={panel.compatible}"']
        steps += [f'<&{"dc" if pin == "dc" else "epd"}>, "{pin}-gpios:4={gpio}"'
                  for pin, gpio in pins.items()]
        if supply and supply != SUPPLY_GPIO:
            steps += [f'<&supply>, "{cell}={supply}"' for cell in ("gpio:4", "reg:0")]
        flags = (GPIO_ACTIVE_LOW * panel.glass.chip.busy_active_low
                 + GPIO_PULL_UP * panel.wiring.busy_pull_up)
        if flags:
            steps.append(f'<&epd>, "busy-gpios:8={flags}"')
        yield from packed(steps, f"\t\t{panel.name} = ", "\t\t\t", ";")


def binding_compatibles(known: Description) -> Lines:
    for chip in unique(board.glass.chip for board in known.boards):
        names = sorted(board.compatible for board in known.boards if board.glass.chip is chip)
        yield "      - items:\n          - enum:"
        yield from (f"              - {name}" for name in names)
        yield f"          - const: {chip.compatible}"
    yield "      - description: Any other glass, with tinyepd,width and tinyepd,height."
    yield "        enum:"
    yield from sorted(f"          - {chip.compatible}" for chip in known.chips if not chip.fixed)


def binding_sizes(known: Description) -> Lines:
    for side, line in ("width", "source"), ("height", "gate"):
        yield f"  tinyepd,{side}:\n    $ref: /schemas/types.yaml#/definitions/uint32"
        yield "    minimum: 1"
        yield f"    maximum: {max(getattr(chip, line + 's') for chip in known.chips)}"
        yield f"    description: The glass's pixels along the {line} lines.\n"
