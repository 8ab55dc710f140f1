# SPDX-License-Identifier: GPL-2.0
"""What is on the simulated bench for each overlay line.

This is written from the datasheets and the boards' wiring, not read from the
driver's description of its panels, so that a mistake there shows on the glass.
"""
from typing import Dict, List, NamedTuple, Sequence, Tuple

from installer.common import Failure

SMALL = "width=122 height=250"
LARGE = "width=400 height=300"
WIDE = "width=800 height=480"
RED = "inks=black,white,red"
YELLOW = "inks=black,white,yellow"
BONNET = "dc=22 reset=27 busy=17"
PHAT = f"controller=ssd1680 {SMALL} otp=full first-source=8 {BONNET}"
WHAT = f"controller=ssd1683 {LARGE} otp=full {BONNET}"
CHIPS = ["ssd1675a", "ssd1675b", "ssd1619a", "ssd1680", "ssd1681", "ssd1683", "jd79656",
         "uc8176", "uc8179", "ssd1677"]
# Those whose second plane can be a colour.
THREE_COLOUR_CHIPS = [chip for chip in CHIPS if chip != "jd79656"]


class Board(NamedTuple):
    # The datasheet's active area, to the nearest millimetre.
    mm: Tuple[int, int]
    # The model's.
    switches: str
    # The partial refresh of the drivers that work on this glass:
    # its frames with the model's lead-in of 10 ms, or 0 if it is the OTP's.
    partial_ms: int = 0
    tops_up: bool = False
    # The default is the model's factory setting.
    vcom_mv: int = -1500
    # Those of this glass that have partial refreshes.
    recordings: Sequence[str] = ()
    # All of this glass among those of large, grey and colour glass.
    more_recordings: Sequence[str] = ()


# An OTP that no working driver uses is taken to be blank. Where there is a recording,
# the ink is as slow as its shortest pulse allows.
BOARDS = {
    "tink-epd213a50": Board(
        (24, 49), f"controller=ssd1675a {SMALL} otp=full", partial_ms=182, vcom_mv=-950),
    "generic-2in13": Board(
        (24, 49), f"controller=ssd1675a {SMALL} otp=full", partial_ms=182, vcom_mv=-950),
    "tink-epd42a09": Board(
        (85, 64), f"controller=ssd1619a {LARGE} otp=full", partial_ms=648),
    "hink-e0213a189": Board(
        (24, 49), f"controller=ssd1680 {SMALL} otp=partial first-source=8 planes=copy",
        tops_up=True),
    "lcmen2r13efc1": Board(
        (24, 49), f"controller=jd79656 {SMALL} otp=full ink-ms=340",
        partial_ms=430, tops_up=True, vcom_mv=0, recordings=["heltec-modules-lcmen2r13efc1"]),
    "waveshare-2in13-v2": Board(
        (24, 49), f"controller=ssd1675a {SMALL} otp=blank ink-ms=155 pwr=18",
        partial_ms=182, vcom_mv=-950, recordings=["waveshare-2in13-v2", "gxepd2-213-b72"]),
    "waveshare-2in13-v3": Board(
        (24, 49), f"controller=ssd1680 {SMALL} otp=blank ink-ms=300 planes=copy pwr=18",
        partial_ms=450, tops_up=True, vcom_mv=-1350, recordings=["waveshare-2in13-v3"]),
    "waveshare-2in13-v4": Board(
        (24, 49), f"controller=ssd1680 {SMALL} otp=fast planes=copy pwr=18",
        recordings=["waveshare-2in13-v4"]),
    "waveshare-2in9-v2": Board(
        (29, 67),
        "controller=ssd1680 width=128 height=296 otp=full ink-ms=300 first-source=8 pwr=18",
        partial_ms=450, tops_up=True, vcom_mv=-1350, more_recordings=["waveshare-2in9-v2-grey"]),
    "waveshare-1in54-v2": Board(
        (28, 28), "controller=ssd1681 width=200 height=200 otp=full ink-ms=200 planes=copy pwr=18",
        partial_ms=350, tops_up=True, vcom_mv=-1000, recordings=["waveshare-1in54-v2"]),
    "adafruit-2in13-bonnet": Board(
        (24, 49), f"controller=ssd1680 {SMALL} otp=fast planes=swap {BONNET}"),
    "adafruit-2in13-bonnet-rev1": Board(
        (24, 49), f"controller=ssd1675b {SMALL} otp=blank ink-ms=200 {BONNET}",
        partial_ms=209, vcom_mv=-950, recordings=["gxepd2-213-b73"]),
    "adafruit-2in13-bonnet-rev2": Board(
        (24, 49), f"controller=ssd1680 {SMALL} otp=full ink-ms=620 first-source=8 {BONNET}",
        partial_ms=650, tops_up=True, recordings=["gxepd2-213-bn"]),
    "weact-2in13": Board(
        (24, 49), f"controller=ssd1680 {SMALL} otp=full ink-ms=620 first-source=8",
        partial_ms=650, tops_up=True),
    "waveshare-4in2-v2": Board(
        (85, 64), f"controller=ssd1683 {LARGE} otp=fast planes=copy pwr=18",
        recordings=["waveshare-4in2-v2"], more_recordings=["waveshare-4in2-v2-grey"]),
    "waveshare-2in7-v2": Board(
        (38, 57), "controller=ssd1680 width=176 height=264 otp=fast pwr=18",
        more_recordings=["waveshare-2in7-v2"]),
    # The oldest batch. Newer ones have otp=fast, and the newest otp=grey.
    # On this glass and the 4.2" V1, GxEPD2 first pushes a pixel to where it already is;
    # partial_ms leaves that out.
    "waveshare-7in5-v2": Board(
        (163, 98), f"controller=uc8179 {WIDE} otp=full ink-ms=400 pwr=18",
        partial_ms=710, vcom_mv=-2000,
        more_recordings=["waveshare-7in5-v2", "waveshare-7in5-v2-grey", "gxepd2-750-gdey075t7",
                         "gxepd2-4g-750"]),
    "waveshare-4in26": Board(
        (93, 56),
        f"controller=ssd1677 {WIDE} otp=fast planes=copy gates=interlaced bottom-up=yes pwr=18",
        more_recordings=["waveshare-4in26"]),
    "waveshare-3in7": Board(
        (47, 81),
        "controller=ssd1677 width=280 height=480 otp=blank ink-ms=160 planes=copy gates=plain "
        "pwr=18", partial_ms=170, vcom_mv=-1700, more_recordings=["waveshare-3in7"]),
    # GxEPD2's partial refresh ends in 270 ms at 11 V.
    "waveshare-4in2-v1": Board(
        (85, 64), f"controller=uc8176 {LARGE} otp=blank ink-ms=200 pwr=18",
        partial_ms=330, tops_up=True, vcom_mv=-1000,
        more_recordings=["waveshare-4in2-v1", "waveshare-4in2-v1-grey"]),
    # Inky's driver has no partial refresh, but names the glass of the bonnet's rev2.
    "inky-phat": Board(
        (24, 49), f"{PHAT} ink-ms=620", partial_ms=650, tops_up=True),
    "inky-what": Board((85, 64), WHAT, partial_ms=370),
}

COLOUR_BOARDS = {
    "waveshare-2in13b-v4": Board(
        (24, 49), f"controller=ssd1680 {SMALL} {RED} otp=full pwr=18",
        more_recordings=["waveshare-2in13b-v4"]),
    "waveshare-2in9b-v4": Board(
        (29, 67),
        f"controller=ssd1680 width=128 height=296 {RED} otp=fast full-ms=26000 first-source=8 "
        "planes=copy pwr=18"),
    "waveshare-4in2b-v2": Board(
        (85, 64), f"controller=ssd1683 {LARGE} {RED} otp=fast pwr=18",
        more_recordings=["waveshare-4in2b-v2-ssd"]),
    "waveshare-4in2b-v2-uc": Board(
        (85, 64), f"controller=uc8176 {LARGE} {RED} otp=full pwr=18",
        more_recordings=["waveshare-4in2b-v2-uc"]),
    "waveshare-7in5b-v2": Board(
        (163, 98), f"controller=uc8179 {WIDE} {RED} otp=fast pwr=18",
        more_recordings=["waveshare-7in5b-v2"]),
    "inky-phat-red": Board((24, 49), f"{PHAT} {RED}", more_recordings=["inky-phat-250-red"]),
    "inky-phat-yellow": Board((24, 49), f"{PHAT} {YELLOW}"),
    "inky-what-red": Board((85, 64), f"{WHAT} {RED}", more_recordings=["inky-what-ssd1683-red"]),
    "inky-what-yellow": Board((85, 64), f"{WHAT} {YELLOW}"),
    "waveshare-2in13g": Board(
        (24, 49), f"controller=jd79661 {SMALL} otp=full pwr=18",
        more_recordings=["waveshare-2in13g"]),
    "waveshare-7in3e": Board(
        (160, 96), f"controller=e673 {WIDE} otp=full pwr=18", more_recordings=["waveshare-7in3e"]),
    "inky-impression-7in3-spectra": Board(
        (160, 96), f"controller=e673 {WIDE} otp=full {BONNET}",
        more_recordings=["inky-impression-7in3-spectra"]),
    "waveshare-7in3f": Board(
        (160, 96), f"controller=ac073tc1a {WIDE} otp=full pwr=18",
        more_recordings=["waveshare-7in3f"]),
    "inky-impression-7in3": Board(
        (160, 96), f"controller=ac073tc1a {WIDE} otp=full full-ms=41000 {BONNET}"),
    "inky-impression-5in7": Board(
        (115, 86), f"controller=uc8159 width=600 height=448 otp=full {BONNET}",
        more_recordings=["inky-impression-5in7"]),
}

BENCH = {**BOARDS, **COLOUR_BOARDS,
         **{chip: Board((0, 0), f"controller={chip} {SMALL} otp=full") for chip in CHIPS}}
RECORDINGS = {name: board.recordings for name, board in BOARDS.items() if board.recordings}

NO = ("0", "n", "no", "off", "false")
SLOTS = ["spi0-0", "spi0-1", "spi1-0", "spi1-1", "spi1-2"]


class Panel:
    def __init__(self, spec: str) -> None:
        self.params = spec.split(",")
        names = [param for param in self.params if param in BENCH]
        if len(names) != 1:
            raise Failure(f"'{spec}' must name one panel of: {', '.join(BENCH)}")
        self.slot = SLOTS[0]
        self.sideways = self.three_wire = self.greys = False
        self.bench = settings(f"dc=25 reset=17 busy=24 {BENCH[names[0]].switches}".split())
        for param in self.params:
            self.follow(*param.partition("=")[::2])
        if self.three_wire:
            del self.bench["dc"]
        if self.greys and not self.in_colour():
            self.bench["inks"] = "black,dark-grey,light-grey,white"

    def follow(self, name: str, value: str) -> None:
        """Wires the bench as an overlay parameter says it is."""
        if name in SLOTS:
            self.slot = name
        elif name == "pwr" and value in NO:
            self.bench.pop("pwr", None)
        elif name == "3wire" and value not in NO:
            self.three_wire = True
        elif name in ("dc", "reset", "busy", "pwr", "width", "height"):
            self.bench[name] = value
        elif name == "offset":
            self.bench["first-source"] = value
        elif name == "sensor" and value == "external":
            self.bench["external-temperature"] = "25"
        elif name in ("rotate", "rotation"):
            self.sideways = value in ("90", "270")
        elif name == "ink" and value in ("red", "yellow"):
            if self.bench["controller"] in THREE_COLOUR_CHIPS:
                self.bench["inks"] = f"black,white,{value}"
        elif name == "greys":
            self.greys = value not in NO
        elif name == "otp_greys" and value not in NO:
            self.bench["otp"] = "grey"

    def in_colour(self) -> bool:
        inks = self.bench.get("inks", "")
        return self.bench["controller"] not in CHIPS or "red" in inks or "yellow" in inks

    def picture_size(self) -> Tuple[int, int]:
        width, height = int(self.bench["width"]), int(self.bench["height"])
        return (height, width) if self.sideways else (width, height)


def settings(words: List[str]) -> Dict[str, str]:
    for word in words:
        if "=" not in word or len(word.split()) != 1:
            raise Failure(f"'{word}' is not KEY=VALUE")
    return dict(word.partition("=")[::2] for word in words)
