# SPDX-License-Identifier: GPL-2.0
"""What is on the simulated bench for each overlay line.

This is written from the datasheets and the boards' wiring, not read from the
overlay, so that a mistake in the overlay shows on the glass.
"""
from typing import Dict, List, Tuple

from .common import Failure

SMALL = "width=122 height=250"
LARGE = "width=400 height=300"

BENCH = {
    "tink-epd213a50": f"controller=ssd1675a {SMALL} otp=full",
    "generic-2in13": f"controller=ssd1675a {SMALL} otp=full",
    "tink-epd42a09": f"controller=ssd1619a {LARGE} otp=full",
    "hink-e0213a189": f"controller=ssd1680 {SMALL} otp=partial first-source=8 planes=copy",
    "lcmen2r13efc1": f"controller=jd79656 {SMALL} otp=full",
}

SLOTS = ["spi0-0", "spi0-1", "spi1-0", "spi1-1", "spi1-2"]


class Panel:
    def __init__(self, spec: str) -> None:
        self.params = spec.split(",")
        names = [param for param in self.params if param in BENCH]
        if len(names) != 1:
            raise Failure(f"'{spec}' must name one panel of: {', '.join(BENCH)}")
        self.slot = SLOTS[0]
        self.sideways = False
        self.bench = settings(f"dc=25 reset=17 busy=24 {BENCH[names[0]]}".split())
        for param in self.params:
            self.follow(*param.partition("=")[::2])

    def follow(self, name: str, value: str) -> None:
        """Wires the bench as an overlay parameter says it is."""
        if name in SLOTS:
            self.slot = name
        elif name in ("dc", "reset", "busy"):
            self.bench[name] = value
        elif name in ("rotate", "rotation"):
            self.sideways = value in ("90", "270")

    def picture_size(self) -> Tuple[int, int]:
        width, height = int(self.bench["width"]), int(self.bench["height"])
        return (height, width) if self.sideways else (width, height)


def settings(words: List[str]) -> Dict[str, str]:
    for word in words:
        if "=" not in word or len(word.split()) != 1:
            raise Failure(f"'{word}' is not KEY=VALUE")
    return dict(word.partition("=")[::2] for word in words)
