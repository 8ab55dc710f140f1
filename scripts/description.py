# SPDX-License-Identifier: GPL-2.0
"""Reads drivers/panel/panels.toml, and refuses what does not hold together.

Each class is a kind of record, and each field one of its keys. A key whose type is among
KINDS holds the name of such a record. drivers/chip/glass.h says more of the driver's fields.
"""
import re
import tomllib
from dataclasses import MISSING, dataclass, fields, is_dataclass
from typing import Any, Dict, Optional, get_args

from installer.common import TOP, Failure

SOURCE = "drivers/panel/panels.toml"
GPIO = range(54)


def need(condition: object, cause: str) -> None:
    if not condition:
        raise Failure(cause)


def declared(symbol: str, header: str) -> None:
    need(symbol in re.findall(r"\w+", (TOP / header).read_text()), f"{header} has no {symbol}")


def commands(script: str) -> list[bytes]:
    """A script is commands in hex, each with any data after "=": "06=171717 04"."""
    for word in script.split():
        need(re.fullmatch(r"[0-9a-f]{2}(=([0-9a-f]{2})+)?", word),
             f"{word!r} is not a command in hex, such as 06=171717")
    return [bytes.fromhex(word.replace("=", "")) for word in script.split()]


@dataclass
class Record:
    name: str


@dataclass
class Pace(Record):
    partial_timeout_ms: int
    full_timeout_ms: int
    settle_ms: int
    settle_limit_ms: int
    gap_ms: int
    lull_ms: int = 0
    whole_ms: int = 0
    interval_s: int = 0

    def __post_init__(self) -> None:
        need(self.settle_ms <= self.settle_limit_ms, "settle_ms is over settle_limit_ms")


@dataclass
class Wiring(Record):
    dc_gpio: int
    reset_gpio: int
    busy_gpio: int
    pwr_gpio: int = 0  # 0 if the supply is always on
    busy_pull_up: bool = False

    def __post_init__(self) -> None:
        gpios = list(self.pins().values())
        need(len(set(gpios) & set(GPIO)) == len(gpios),
             f"each pin needs a GPIO of its own, up to {GPIO[-1]}")

    def pins(self) -> Dict[str, int]:
        """By the overlay's parameters."""
        supply = {"pwr": self.pwr_gpio} if self.pwr_gpio else {}
        return {"dc": self.dc_gpio, "reset": self.reset_gpio, "busy": self.busy_gpio, **supply}


@dataclass
class Codes:
    """As the chip's registers take them."""
    gate: int
    vsh1: int
    vsh2: int
    vsl: int
    vcom: int

    def __post_init__(self) -> None:
        need(max(vars(self).values()) <= 0xff, "each code is one byte")


@dataclass
class Levels(Record):
    full_codes: Codes
    partial_codes: Codes


@dataclass
class Chip(Record):
    """The driver's own is in drivers/chip/, and tests/refusal_test.py holds the two together."""
    vendor: str
    sources: int
    gates: int
    levels: Optional[Levels] = None  # for glass that names none
    other_first_source: int = 0  # where glass with no offset may start, if not at source 0
    busy_active_low: bool = False
    otp_partial: bool = True  # its OTP has room for a partial waveform
    tunable: bool = True  # it takes a temperature and a VCOM
    third_ink: bool = True  # it can drive red or yellow as well
    fixed: bool = False  # it takes only a picture, on the glass listed here and no other
    setup: str = ""  # for glass that has none

    def __post_init__(self) -> None:
        declared(f"tinyepd_{self.name}", "drivers/chip/glass.h")
        if self.fixed:
            self.otp_partial = self.tunable = self.third_ink = False

    @property
    def compatible(self) -> str:
        return f"{self.vendor},{self.name}"


@dataclass
class Size:
    """The width is along the sources."""
    inches: float
    width_px: int
    height_px: int
    width_mm: int
    height_mm: int


@dataclass
class Pulse:
    """Our waveforms, as long as those of the drivers that work on the glass."""
    ms: int  # of the partial one
    top_up: bool = False  # its last frame also drives the pixels that stay
    rest: bool = False  # a grounded frame follows
    swing_ms: int = 0  # from one colour to the other, where working drivers flash briefly
    light_ms: int = 40  # from white to the two greys, by default as on an SSD1680
    dark_ms: int = 120

    def __post_init__(self) -> None:
        need(0 < self.ms <= 1000, "ms is 1 to 1000")
        need(0 < self.light_ms < self.dark_ms, "light_ms is above 0 and below dark_ms")


@dataclass
class Default:
    inks: str
    pace: Pace
    third_ink_pace: Pace  # for glass that gets its ink from the device tree
    pulse: Pulse


@dataclass
class Glass(Record):
    chip: Chip
    inks: str
    pace: Pace
    size: Optional[Size]
    source_offset: Optional[int] = None  # the source output of the first column, if known
    otp_partial: bool = False  # its OTP is known to have a partial waveform
    fast_celsius: int = 0  # the unreal temperature at which its OTP has a fast waveform
    grey_celsius: int = 0  # the same for the greys of some batches
    otp_unused: bool = False  # no working driver uses its OTP, so it may be blank
    pulse: Optional[Pulse] = None
    levels: Optional[Levels] = None  # by default the chip's
    prefers_levels: bool = False  # its drivers send those whatever the OTP holds
    bottom_up: bool = False  # its gates run from the picture's last row to its first
    refresh_ms: int = 0  # how long a full refresh usually takes, if that is worth telling
    all_stages: bool = False  # its drivers refresh with every stage of an SSD's sequence at once
    setup: Optional[str] = None  # a script of its drivers' registers; by default the chip's
    fast_setup: str = ""  # one that follows for the OTP's fast and grey waveforms
    after_power_on: str = ""
    after_power_off: str = ""

    @property
    def colour(self) -> bool:
        return self.inks != "black_white"

    @property
    def uploads(self) -> bool:
        return not self.chip.fixed and not self.colour

    def scripts(self) -> Dict[str, list[bytes]]:
        return {key: commands(getattr(self, key))
                for key in ("setup", "fast_setup", "after_power_on", "after_power_off")}

    def __post_init__(self) -> None:
        chip, offset = self.chip, self.source_offset or 0
        self.levels = self.levels or (None if self.colour else chip.levels)
        self.setup = chip.setup if self.setup is None else self.setup
        self.scripts()
        declared(f"tinyepd_{self.inks}", "drivers/frame/frame.h")
        declared(self.inks, "scripts/installer/catalog.py")
        need(offset % 8 == 0, "source_offset is a multiple of 8")
        need(not self.size or (0 < self.size.width_px <= chip.sources - offset
                               and 0 < self.size.height_px <= chip.gates),
             f"it does not fit the {chip.sources} sources and {chip.gates} gates of {chip.name}")
        need(chip.fixed or chip.third_ink or not self.colour, f"{chip.name} drives no colour")
        need(self.uploads or not self.pulse, "colour glass takes no upload, and so no pulse")
        need(self.uploads and self.levels or not (self.otp_unused or self.prefers_levels),
             "to do without OTP it needs levels, and a chip that takes uploads")
        need(chip.otp_partial or not self.otp_partial, f"{chip.name} has no otp_partial")
        for key in "fast_celsius", "grey_celsius":
            need(chip.tunable or not getattr(self, key), f"{chip.name} takes no {key}")
            need(getattr(self, key) <= 127, f"{key} is at most 127")


@dataclass
class Board(Record):
    compatible: str
    glass: Glass
    wiring: Wiring  # by default "plain"
    rests_on: str  # the evidence for what the driver sends it

    def __post_init__(self) -> None:
        # The SPI core has 31 characters for a device's name.
        need(re.fullmatch(r"[a-z0-9-]+,[a-z0-9-]{1,31}", self.compatible),
             "compatible is VENDOR,DEVICE in lower case, the device in at most 31 characters")


KINDS = {"pace": Pace, "wiring": Wiring, "levels": Levels, "chip": Chip, "glass": Glass,
         "board": Board}
WORDS = {int: "a whole number, 0 or more", float: "a number with a point", bool: "true or false",
         str: "text in quotes"}


class Description:
    def __init__(self) -> None:
        try:
            tables = tomllib.loads((TOP / SOURCE).read_text())
            self.read(tables)
        except (tomllib.TOMLDecodeError, Failure) as mistake:
            raise Failure(f"{SOURCE}: {mistake}") from None

    def read(self, tables: Dict[str, Any]) -> None:
        for kind, table in tables.items():
            need(kind in [*KINDS, "default"] and isinstance(table, dict),
                 f"{kind}: the kinds of record are default, {', '.join(KINDS)}")
        self.records: Dict[type, Dict[str, Any]] = {kind: {} for kind in KINDS.values()}

        def read_all(kind: str, **defaults: object) -> Any:
            for name, table in tables.get(kind, {}).items():
                need(re.fullmatch(r"[a-z][a-z0-9-]*", name),
                     f"{kind}.{name}: a name is in lower case, with digits and hyphens")
                self.records[KINDS[kind]][name] = self.build(
                    KINDS[kind], f"{kind}.{name}", table, name=name, **defaults)
            return list(self.records[KINDS[kind]].values())

        for kind in "pace", "wiring", "levels":
            read_all(kind)
        self.plain: Wiring = self.value(Wiring, "the default wiring", "plain")
        default = self.build(Default, "default", tables.get("default", {}))
        self.third_ink_pace: Pace = default.third_ink_pace
        self.chips: list[Chip] = read_all("chip")
        glasses = read_all("glass", inks=default.inks, pace=default.pace)
        self.boards: list[Board] = read_all("board", wiring=self.plain)
        for glass in glasses:
            need(any(board.glass is glass for board in self.boards),
                 f"glass.{glass.name}: no board has it")

        # Each chip's name stands for any other glass on it.
        self.panels = self.boards + [
            Board(chip.name, chip.compatible,
                  Glass(f"any-{chip.name}", chip, default.inks, default.pace, None), self.plain, "")
            for chip in self.chips if not chip.fixed]
        owners: Dict[str, str] = {}
        for panel in [*self.panels[len(self.boards):], *self.boards]:
            if panel.glass.uploads:
                panel.glass.pulse = panel.glass.pulse or default.pulse
            for word in f"the name {panel.name}", f"the device {panel.compatible.split(',')[1]}":
                need(word not in owners, f"board.{panel.name}: {owners.get(word)} has {word} too")
                owners[word] = panel.name

    def build(self, kind: Any, where: str, table: object, **values: object) -> Any:
        if not isinstance(table, dict):
            raise Failure(f"{where} is a table of keys, not {table!r}")
        keys = {field.name: field for field in fields(kind) if field.name != "name"}
        for key, given in table.items():
            need(key in keys, f"{where}: {key} is not one of its keys: {', '.join(keys)}")
            values[key] = self.value(keys[key].type, f"{where}.{key}", given)
        for key, field in keys.items():
            need(key in values or field.default is not MISSING, f"{where}: it lacks {key}")
        try:
            return kind(**values)
        except Failure as mistake:
            raise Failure(f"{where}: {mistake}") from None

    def value(self, kind: Any, where: str, given: Any) -> Any:
        kind = (get_args(kind) or [kind])[0]
        if kind in self.records:
            known = self.records[kind]
            need(isinstance(given, str) and given in known,
                 f"{where}: there is no {kind.__name__.lower()} {given!r}, only {', '.join(known)}")
            return known[given]
        if is_dataclass(kind):
            return self.build(kind, where, given)
        need(type(given) is kind and not (kind is int and given < 0),
             f"{where} is {WORDS[kind]}, not {given!r}")
        return given
