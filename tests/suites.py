# SPDX-License-Identifier: GPL-2.0
"""The guests that `make test` boots, and what runs in each."""
from dataclasses import dataclass, field

# Slot and pins for each of up to five panels in one guest.
PLACES = ["spi0-0", "spi0-1,dc=5,reset=6,busy=12", "spi1-0,dc=13,reset=16,busy=19",
          "spi1-1,dc=20,reset=21,busy=22", "spi1-2,dc=23,reset=26,busy=27"]
FIVE = ["tink-epd213a50", "generic-2in13", "tink-epd42a09", "hink-e0213a189", "lcmen2r13efc1"]

# The glass that is known to have a partial waveform of its own.
OTP_PARTIAL = ["hink-e0213a189"]


@dataclass
class Suite:
    """Each command runs on all the panels at once."""
    panels: list
    commands: list
    sim: list = field(default_factory=list)
    options: list = field(default_factory=list)


def each(panels, *params):
    """One parameter for all the panels, or one for each."""
    return [f"{panel},{params[i % len(params)]}" for i, panel in enumerate(panels)]


BRIEF = "draw_test -t atomic_commit -t fbdev_write -t fbdev_mmap"

SUITES = {
    "paper": Suite(FIVE, ["paper_test"]),
    "draw": Suite(FIVE, ["draw_test", "controls_test"]),
    "rotated": Suite(each(FIVE, "rotate=90", "rotate=180", "rotation=90", "rotate=270"),
                     ["draw_test"]),
    "hard-bus": Suite(each(FIVE, "speed=60000000"),
                      [BRIEF + " -t busy_is_polled_only_without_an_interrupt"],
                      ["max-transfer=61", "irq=nested"]),
    "instant": Suite(FIVE, [BRIEF], ["speedup=1000000"]),
    "polled": Suite(FIVE[3:], [BRIEF + " -t busy_is_polled_only_without_an_interrupt"],
                    ["irq=none", "speedup=1"]),
    "console": Suite(["hink-e0213a189,console,rotate=90"], ["console_test"]),
    **{f"alone-{panel}": Suite([panel], ["system_test"]) for panel in FIVE},
}
