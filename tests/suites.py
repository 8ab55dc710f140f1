# SPDX-License-Identifier: GPL-2.0
"""The guests that `make test` boots, and what runs in each."""
from dataclasses import dataclass, field

from rig.panels import BENCH, BOARDS, COLOUR_BOARDS, Panel

# Slot and pins for each of up to five panels in one guest. The first keeps its board's own.
PLACES = ["spi0-0", "spi0-1,dc=5,reset=6,busy=12", "spi1-0,dc=13,reset=16,busy=19",
          "spi1-1,dc=20,reset=21,busy=4", "spi1-2,dc=23,reset=26,busy=14"]
FIVE = ["tink-epd213a50", "generic-2in13", "tink-epd42a09", "hink-e0213a189", "lcmen2r13efc1"]


def expectations(name):
    """A panel's size and the waveforms that it should run, as the guest tests' environment."""
    board, otp = BENCH[name], Panel(name).bench["otp"]
    partial = "otp-partial" if otp in ("partial", "fast") else "uploaded"
    return (f"PARTIAL_MS={board.partial_ms} TOP_UP={board.tops_up:d} PARTIAL_VCOM={board.vcom_mv} "
            f"PARTIAL={partial} "
            f"FULL={'uploaded' if otp == 'blank' else 'otp-full'} "
            f"WIDTH_MM={board.mm[0]} HEIGHT_MM={board.mm[1]} "
            f"FAST={'yes' if otp == 'fast' or name == 'waveshare-7in5-v2' else 'no'}")


@dataclass
class Suite:
    """Each command runs on all the panels at once."""
    panels: list
    commands: list
    sim: list = field(default_factory=list)
    append: str = ""
    env: str = ""
    # The kernels that it needs, or on which it is worth its time; by default all.
    only: list = field(default_factory=list)
    # Left to `make test SLOW=1` and CI.
    slow: bool = False

    def runs_on(self, kernel):
        return not self.only or kernel in self.only


def each(panels, *params):
    """One parameter for all the panels, or one for each."""
    return [f"{panel},{params[i % len(params)]}" for i, panel in enumerate(panels)]


def by_guest(boards):
    """The first of a guest keeps its own supply, as it does its pins."""
    names = list(boards)
    for start in range(0, len(names), len(PLACES)):
        first, *others = names[start:start + len(PLACES)]
        yield [first, *each(others, "pwr=30", "pwr=31", "pwr=off", "pwr=32")]


BRIEF = "draw_test -t atomic_commit -t fbdev_write -t fbdev_mmap"
BOARD = ["features_test -f board", "paper_test -t exact_under_every_switch",
         "draw_test -t mode_has_the_true_size"]
ONE_BOARD = "features_test -t full_and_partial"

BOTH = ["hink-e0213a189", "lcmen2r13efc1"]


def small(chip, height=128):
    """The same code as on large glass, at a fraction of the cost."""
    return f"{chip},width=122,height={height}"


SMALL_MONO = [small("uc8176"), small("uc8179"), small("ssd1677")]
SMALL_COLOUR = ["waveshare-2in13b-v4,readback", small("uc8179") + ",ink=yellow",
                "waveshare-2in13g,pwr=30"]
COLOUR_FAULTS = "fault_test " + " ".join(f"-t {test}" for test in [
    "busy_stuck_from_boot", "busy_never_asserts", "wrong_polarity", "missing_pwr_pin",
    "power_lost_between_frames", "spi_is_dead", "busy_rises_late"])
# For the same code on more glass, which is not worth the debug kernel's time.
PLAIN = ["6.1", "6.12", "latest", "armhf"]

SUITES = {
    "faults": Suite(BOTH, ["fault_test -f fault -f not_a_fault"]),
    "faults-slow": Suite(each(BOTH, "readback"), ["fault_test -f slow"], slow=True),
    "faults-spi": Suite(["tink-epd213a50", "lcmen2r13efc1", SMALL_MONO[1]], ["fault_test -f spi"],
                        slow=True),
    "stress": Suite(each(BOTH, "readback"), ["stress_test -f stress"]),
    "stress-console": Suite(["weact-2in13,console"], ["stress_test -t unbind_at_any_moment"],
                            append="console=tty0", slow=True),
    "stress-ssd": Suite(["waveshare-2in13-v4,console,readback"], ["stress_test -f alone"],
                        append="console=tty0", slow=True),
    "stress-jd": Suite(["lcmen2r13efc1,console,readback"], ["stress_test -f alone"],
                       append="console=tty0", slow=True),
    "shared-bus": Suite(["hink-e0213a189,readback", "tink-epd213a50,3wire"],
                        ["stress_test -f shared"]),
    "allocation": Suite(["waveshare-2in13-v4,readback,waveform=none.bin"],
                        ["allocation_test", "stress_test -f starved"], only=["debug"]),
    "soak": Suite(["waveshare-2in13-v3", "lcmen2r13efc1"], ["soak_test"], only=["6.12", "debug"],
                  slow=True),
    **{f"boards-{n}": Suite(panels, BOARD, only=PLAIN * (n > 2))
       for n, panels in enumerate(by_guest(BOARDS), 1)},
    **{f"colour-{n}": Suite(panels, ["inks_test -f board"], only=PLAIN)
       for n, panels in enumerate(by_guest(COLOUR_BOARDS), 1)},
    "colour-waits": Suite(SMALL_COLOUR, ["inks_test -f slow"]),
    "suspend-colour": Suite(["waveshare-2in13g"], ["inks_test -f suspend"], only=PLAIN),
    "colour-inverted": Suite(each([small("uc8176"), small("uc8179")], "ink=red,invert_ink"),
                             ["inks_test -f inverted"], only=PLAIN),
    "greys-core": Suite(each(FIVE, "greys"), ["shades_test -f greys"], only=PLAIN),
    "greys-more": Suite(each([*SMALL_MONO, small("ssd1683"), small("ssd1681", 200)], "greys"),
                        ["shades_test"]),
    "greys-large": Suite(each(["waveshare-7in5-v2", "waveshare-4in26,pwr=30,rotate=90",
                               "waveshare-3in7,pwr=31", "waveshare-4in2-v1,pwr=32",
                               "waveshare-4in2-v2,pwr=off"], "greys"),
                         ["shades_test -t four_shades_are_exact_and_balanced "
                          "-t otp_has_them_only_where_the_owner_says"], only=PLAIN),
    "batches": Suite(["waveshare-7in5-v2"], ["features_test -f batches"], only=PLAIN),
    "faults-more": Suite(SMALL_MONO[1:], ["fault_test -f fault -f not_a_fault"]),
    "faults-colour": Suite(each(SMALL_COLOUR[1:], "min_interval=0"), [COLOUR_FAULTS]),
    "soak-more": Suite([SMALL_MONO[1], SMALL_MONO[2] + ",greys", *SMALL_COLOUR[1:]], ["soak_test"],
                       env="STEPS=2000", only=["6.12", "debug"], slow=True),
    "any-glass": Suite(["ssd1675b,width=104,height=212", "ssd1680,width=176,height=264",
                        "jd79656,width=80,height=128,offset=16", "ssd1683,width=399,height=299",
                        "hink-e0213a189,offset=8"], [BRIEF, ONE_BOARD]),
    "3wire-packed": Suite(each(FIVE, "3wire"), [BRIEF, ONE_BOARD], ["max-transfer=1000"]),
    "3wire-pi5": Suite(each(FIVE, "3wire"), [BRIEF, ONE_BOARD],
                       ["nine-bit=1", "half-duplex=0", "max-transfer=333", "early-end=1"]),
    "readback": Suite(each(["tink-epd213a50", "tink-epd42a09", "waveshare-4in2-v2", "lcmen2r13efc1",
                            "waveshare-2in13-v3,pwr=30"], "readback,speed=20000000"),
                      ["features_test -f readback"]),
    "no-readback": Suite(each(FIVE[3:], "readback"), ["features_test -f no_readback"],
                         ["half-duplex=0", "early-end=1"]),
    "otp": Suite(["tink-epd213a50", "waveshare-4in2-v2", "tink-epd42a09", "hink-e0213a189",
                  "lcmen2r13efc1"], ["otp_test"]),
    "external": Suite(each(FIVE[2:], "readback,sensor=external"), ["features_test -f external"]),
    "zone": Suite(["hink-e0213a189,thermal_zone=room-thermal"], ["features_test -f zone"]),
    "tuned": Suite(each(["tink-epd213a50", "hink-e0213a189", "waveshare-2in13-v3"],
                        "vcom=-1730,sleep_mode=2,bpp=16", "vcom=1720,sleep_mode=2,bpp=8"),
                   ["features_test -f tuned", "fbdev_test -f overlay"]),
    "suspend-ssd": Suite(["waveshare-2in13-v4"], ["features_test -f suspend -f supply"]),
    "suspend-jd": Suite(["lcmen2r13efc1,readback"], ["features_test -f suspend -f slow_sensor"]),
    "paper": Suite(FIVE, ["paper_test"]),
    "draw": Suite(FIVE, ["draw_test", "controls_test"]),
    "fbdev-kms": Suite(["hink-e0213a189,rotate=90"], ["fbdev_test -f fbdev", "kms_test"]),
    "rotated": Suite(each(FIVE, "rotate=90", "rotate=180", "rotation=90", "rotate=270"),
                     ["draw_test", "controls_test -t mirror_swaps_left_and_right"]),
    "hard-bus": Suite(each(FIVE, "speed=60000000"),
                      [BRIEF + " -t busy_is_polled_only_without_an_interrupt"],
                      ["max-transfer=61", "irq=nested"]),
    "instant": Suite(FIVE, [BRIEF], ["speedup=1000000"]),
    "polled": Suite(FIVE[3:], [BRIEF + " -t busy_is_polled_only_without_an_interrupt"],
                    ["irq=none", "speedup=1"]),
    "console": Suite(["hink-e0213a189,console,rotate=90"], ["console_test"]),
    **{f"alone-{panel}": Suite([panel], ["system_test"], slow=panel not in BOTH,
                               only=PLAIN * (panel not in BOTH)) for panel in FIVE},
}
