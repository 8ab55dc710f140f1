# SPDX-License-Identifier: GPL-2.0
"""The simulated glass as a picture: in the inks' nominal colours, or as they look."""
from pathlib import Path
from typing import Dict, Iterable, Tuple

from PIL import Image

Colour = Tuple[int, int, int]

# In the order of their numbers in inks.pgm.
NOMINAL = {
    "black": (0, 0, 0), "dark-grey": (85, 85, 85), "light-grey": (170, 170, 170),
    "white": (255, 255, 255), "yellow": (255, 255, 0), "red": (255, 0, 0), "blue": (0, 0, 255),
    "green": (0, 255, 0), "orange": (255, 128, 0),
}
# The figures of the epdoptimize project. Nobody has published any for glass of three or
# four colours, which gets those of Spectra 6.
SPECTRA_6 = {
    "black": (25, 30, 33), "white": (232, 232, 232), "yellow": (239, 222, 68),
    "red": (178, 19, 24), "blue": (33, 87, 186), "green": (18, 95, 32),
}
SEVEN_COLOURS = {
    "black": (25, 30, 33), "white": (241, 241, 241), "yellow": (243, 207, 17),
    "red": (210, 14, 19), "blue": (49, 49, 143), "green": (83, 164, 40), "orange": (184, 94, 28),
}


def status_of(folder: Path) -> Dict[str, str]:
    return dict(line.partition(" ")[::2] for line in (folder / "status").read_text().splitlines())


def palette(colours: Iterable[Colour]) -> bytes:
    return bytes(part for colour in colours for part in colour)


def write_png(folder: Path) -> None:
    """Turns a run's inks.pgm into glass.png, whose palette is in the order of its `inks`."""
    status = status_of(folder)
    inks = status["inks"].split()
    with Image.open(folder / "inks.pgm") as numbers:
        places = bytes(inks.index(ink) if ink in inks else 0 for ink in NOMINAL).ljust(256, b"\0")
        image = Image.frombytes("P", numbers.size, numbers.tobytes().translate(places))
    (folder / "inks.pgm").unlink()
    image.putpalette(palette(NOMINAL[ink] for ink in inks))
    if len(inks) == 2:
        image = image.convert("L").convert("1")
    image.save(folder / "glass.png")


def as_it_looks(folder: Path) -> Image.Image:
    """A run's glass.png as its owner sees it: upright, and in the colours that the inks have."""
    status = status_of(folder)
    inks = status["inks"].split()
    image = Image.open(folder / "glass.png").copy()
    if "red" in inks or "yellow" in inks:
        looks = SEVEN_COLOURS if "orange" in inks else SPECTRA_6
        image.putpalette(palette(looks[ink] for ink in inks))
    return image.transpose(Image.Transpose.FLIP_TOP_BOTTOM) if status["bottom-up"] == "1" else image
