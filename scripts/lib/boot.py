# SPDX-License-Identifier: GPL-2.0
"""The boot partition's share of an installation, and the command line that asks for one."""
import argparse
import difflib
import itertools
import os
from pathlib import Path
from typing import List, Optional

from . import configtxt, spec
from .changes import Changes
from .common import Failure

DONE = "Installed. Reboot, and then try: epdctl show PICTURE (or: epdctl doctor)"


def command_line(description: Optional[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description, epilog=spec.choices(),
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--dry-run", action="store_true", help="only say what would be done")
    parser.add_argument("--uninstall", action="store_true", help="undo it all")
    parser.add_argument("specs", nargs="*", metavar="PANEL[,PARAM...]",
                        help="one for each panel; they replace those of an earlier run")
    args = parser.parse_args()
    if not args.specs and not args.uninstall:
        raise Failure(f"name a panel.\n{spec.choices()}")
    args.panels = [spec.parse(text) for text in args.specs]
    if os.geteuid() and not args.dry_run:
        raise Failure("run this with sudo")
    return args


class Boot:
    """Works out the new config.txt first, so that a refusal comes before any change."""

    def __init__(self, panels: Optional[List[List[str]]]) -> None:
        # Where both exist, the one in /boot only says that it has moved.
        found = [path for path in map(Path, ["/boot/firmware/config.txt", "/boot/config.txt"])
                 if path.is_file()]
        self.old = found[0].read_bytes().decode("latin-1") if found else ""
        if not found or "file you are looking for has moved" in self.old:
            raise Failure("no config.txt in /boot/firmware or /boot; "
                          "is this a Raspberry Pi, with its boot partition mounted?")
        if "\0" in self.old:
            raise Failure(f"{found[0]} is not plain text; save it as UTF-8, not UTF-16")
        self.config = found[0]
        self.overlay = self.config.parent / "overlays/tinyepd.dtbo"
        self.new = configtxt.install(self.old, panels) if panels else configtxt.uninstall(self.old)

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
        changes.write(self.overlay, overlay.read_bytes() if overlay.exists() else b"")
        self.write_config(changes)

    def uninstall(self, changes: Changes) -> None:
        self.write_config(changes)
        changes.remove(self.overlay)
