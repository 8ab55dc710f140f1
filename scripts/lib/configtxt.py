# SPDX-License-Identifier: GPL-2.0
"""Adds our lines to the text of a config.txt, and takes them out again without a trace."""
import re
from typing import List, Tuple

from .common import Failure
from .spec import parameters, slot_of

# The firmware drops the rest of a longer line.
LONGEST_LINE = 98
BEGIN = "# tinyepd begin"
ADDED_NEWLINE = " (the line above had no newline)"
END = "# tinyepd end"
DISABLED = "#tinyepd# "


def overlay_lines(params: List[str]) -> List[str]:
    lines = ["dtoverlay=tinyepd"]
    for param in params:
        if len(f"dtparam={param}") > LONGEST_LINE:
            raise Failure(f"{param} does not fit a line of {LONGEST_LINE} characters")
        if len(f"{lines[-1]},{param}") <= LONGEST_LINE:
            lines[-1] += f",{param}"
        else:
            lines.append(f"dtparam={param}")
    return lines


def split(text: str) -> Tuple[str, str]:
    """What stands before and after our block, with the lines that we disabled restored."""
    text = re.sub(f"^{DISABLED}", "", text, flags=re.M)
    begin = re.search(f"^{BEGIN}.*\n?", text, re.M)
    if not begin:
        return text, ""
    end = re.search(f"^{END}.*\n?", text[begin.end():], re.M)
    if not end:
        raise Failure(f"config.txt has '{BEGIN}' but no '{END}'; put it back after our lines")

    before, after = text[:begin.start()], text[begin.end() + end.end():]
    if ADDED_NEWLINE in begin[0] and not after:
        before = re.sub(r"\r?\n\Z", "", before)
    return before, after


def newline_of(text: str) -> str:
    return "\r\n" if "\r\n" in text else "\n"


def disable_conflicts(text: str, slots: List[str]) -> str:
    """Comments out what removes our chip selects, and hand-written lines that use them."""
    conflicts = ["spi0-0cs"] * any(slot.startswith("spi0") for slot in slots)
    conflicts += ["spi0-1cs"] * ("spi0-1" in slots)
    lines, continued = text.split("\n"), False
    for index, line in enumerate(lines):
        key, _, value = line.partition("#")[0].strip().partition("=")
        name, *params = re.split("[,:]", value.strip())
        if key.strip() == "dtoverlay":
            continued = name == "tinyepd" and slot_of(params) in slots
            disable = continued or name in conflicts
        else:
            disable = continued and key == "dtparam" and name.split("=")[0] in parameters()
        if disable:
            lines[index] = DISABLED + line
    return "\n".join(lines)


def install(text: str, panels: List[List[str]]) -> str:
    if "\r" in text and "\n" not in text:
        raise Failure("config.txt ends its lines with CR alone; save it with Unix line ends")
    slots = [slot_of(params) for params in panels]
    if len(set(slots)) < len(slots):
        raise Failure("two panels share a chip select; move one with spi0-1")
    before, after = (disable_conflicts(part, slots) for part in split(text))
    newline = newline_of(text)

    lines = ["", BEGIN + ADDED_NEWLINE] if before and not before.endswith("\n") else [BEGIN]
    # The file may end in a section for another model. The empty overlay ends our parameters.
    lines += ["[all]", *(line for params in panels for line in overlay_lines(params)),
              "dtoverlay=", END, ""]
    return before + newline.join(lines) + after


def uninstall(text: str) -> str:
    before, after = split(text)
    sections = re.findall(r"^\s*(\[.*?\])", before, re.M)
    # Lines added after our block rely on its [all].
    if re.match(r"(\s*#.*\n)*\s*[^\s#\[]", after) and sections and sections[-1] != "[all]":
        before += "[all]" + newline_of(text)
    return before + after
