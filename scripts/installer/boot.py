# SPDX-License-Identifier: GPL-2.0
"""The boot partition's share of an installation, and the command line that asks for one."""
import argparse
import difflib
import itertools
import os
from pathlib import Path
from typing import List, Optional

from . import configtxt, inky, spec
from .changes import Changes
from .choices import choices
from .common import Failure, note
from .directives import directive, flatten, lines_of

DONE = "Installed. Reboot, and then run: epdctl check (and then: epdctl show PICTURE)"
BYTE_ORDER_MARK = "\xef\xbb\xbf"
COMPATIBLE = Path("/sys/firmware/devicetree/base/compatible")
# The image that each SoC boots in 32-bit mode. A Pi 5 has none.
KERNELS_32 = {"brcm,bcm2711": "kernel7l.img", "brcm,bcm2837": "kernel7.img",
              "brcm,bcm2836": "kernel7.img"}


def command_line(description: Optional[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description, epilog=choices(),
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--dry-run", action="store_true", help="only say what would be done")
    parser.add_argument("--uninstall", action="store_true", help="undo it all")
    parser.add_argument("specs", nargs="*", metavar="PANEL[,PARAM...]",
                        help="one for each panel; they replace those of an earlier run")
    args = parser.parse_args()
    if not args.specs and not args.uninstall:
        raise Failure(f"name a panel.\n\n{choices()}")
    try:
        args.panels = [spec.parse(text) for text in args.specs]
    except spec.UnknownPanel:
        # First, or it would push the mistake off the screen.
        note(f"{choices()}\n")
        raise
    for params in args.panels:
        if params[0].startswith(inky.ANY):
            inky.advise(params[0], "rotate" in spec.settings(params))
    if os.geteuid() and not args.dry_run:
        raise Failure("run this with sudo")
    return args


class Boot:
    """Works out the new config.txt first, so that a refusal comes before any change."""

    def __init__(self, panels: Optional[List[List[str]]], boot: Path = Path("/boot")) -> None:
        # Where both exist, the one in /boot only says that it has moved.
        self.folder = boot / "firmware" if (boot / "firmware/config.txt").is_file() else boot
        self.config = self.folder / "config.txt"
        self.overlay = self.folder / "overlays/tinyepd.dtbo"
        self.old = self.read("config.txt")
        text = self.old.removeprefix(BYTE_ORDER_MARK)
        self.new = self.old.removesuffix(text) + (
            configtxt.install(text, panels, self.read) if panels else configtxt.uninstall(text))
        # Last, so that a line can be checked on any machine.
        if not self.config.is_file() or "file you are looking for has moved" in self.old:
            raise Failure("no config.txt in /boot/firmware or /boot; "
                          "is this a Raspberry Pi, with its boot partition mounted?")

    def read(self, name: str) -> str:
        """Latin-1 keeps every byte. The firmware passes over a file that is missing."""
        path = self.folder / name.lstrip("/")
        text = path.read_bytes().decode("latin-1") if path.is_file() else ""
        if "\0" in text:
            raise Failure(f"{path} is not plain text; save it as UTF-8, not UTF-16")
        if "\r" in text and "\n" not in text:
            raise Failure(f"{path} ends its lines with CR alone; save it with Unix line ends")
        return text

    def has_32_bit_kernel(self, compatible: Path = COMPATIBLE) -> bool:
        """Whether this Pi would boot with arm_64bit=0."""
        socs = compatible.read_text().split("\0") if compatible.exists() else []
        lines = flatten(lines_of(self.old), self.read)
        # With either of these the firmware does not take the usual image.
        if any(directive(line)[0] in ("kernel", "os_prefix") for _, _, line in lines):
            return False
        return any((self.folder / KERNELS_32[soc]).is_file() for soc in socs if soc in KERNELS_32)

    def write_config(self, changes: Changes) -> None:
        if self.new == self.old:
            return
        backups = (self.config.with_name(f"config.txt.tinyepd{number or ''}.bak")
                   for number in itertools.count())
        old = self.old.encode("latin-1")
        changes.write(next(path for path in backups
                           if not path.exists() or path.read_bytes() == old), old)
        changes.write(self.config, self.new.encode("latin-1"))
        for line in difflib.ndiff(self.old.splitlines(), self.new.splitlines()):
            if line[0] in "+-":
                print(f"  {line}")

    def install(self, changes: Changes, overlay: Path) -> None:
        changes.copy(overlay, self.overlay)
        self.write_config(changes)

    def uninstall(self, changes: Changes) -> None:
        self.write_config(changes)
        changes.remove(self.overlay)
