# SPDX-License-Identifier: GPL-2.0
"""A panel's owner, who answers the questions of epdctl check by looking at the simulated glass."""
import re

from conftest import TOP
from PIL import Image
from rig.glass import NOMINAL

SOURCE = (TOP / "tools/epdctl/card.c").read_text()
FONT = [row.split() for row in re.findall(r'"([#. ]{6,})"', SOURCE)]
GLYPHS = dict(zip(re.search(r'glyphs\[\] = "(\w+)"', SOURCE)[1],
                  [*zip(*FONT[:7]), *zip(*FONT[7:])]))
INKS = list(NOMINAL)
TURNS = [lambda image, angle=angle: image.rotate(angle, expand=True) for angle in (0, 90, 180, 270)]
IN_A_MIRROR = [lambda image, turn=turn: turn(image).transpose(Image.FLIP_LEFT_RIGHT)
               for turn in TURNS]


def rows_of(image, ink="#", paper="."):
    pixels = image.convert("L").tobytes().decode("latin-1").translate({0: ink, 255: paper})
    return [pixels[at:at + image.width] for at in range(0, len(pixels), image.width)]


def find(image, text, **colours):
    """The box that holds the text, at any size, or None."""
    pixels = "".join(rows_of(image, **colours))
    for dot in range(2, min(image.size) // 7):
        lines = ["".join(pixel * dot for pixel in ".".join(parts))
                 for parts in zip(*(GLYPHS[letter] for letter in text)) for _ in range(dot)]
        at = pixels.find(lines[0])
        while at >= 0:
            if all(pixels.startswith(line, at + down * image.width)
                   for down, line in enumerate(lines)):
                y, x = divmod(at, image.width)
                return x, y, x + len(lines[0]), y + len(lines)
            at = pixels.find(lines[0], at + 1)
    return None


def tile(image, letter):
    return find(image, letter, ink=".", paper="#")


def frame_line(image):
    """How far from the top edge a line runs along the picture, if one does."""
    return next((y for y, row in enumerate(rows_of(image)[:11]) if "." not in row[9:-9]), None)


def frame_beyond(image, letter):
    """Holds the glass with that tile on top, and looks at the top edge."""
    for turn in TURNS + IN_A_MIRROR:
        held = turn(image)
        boxes = {each: tile(held, each) for each in "AB"}
        # B is the same upside down, and A the same in a mirror.
        if all(boxes.values()):
            here, other = boxes[letter], boxes["B" if letter == "A" else "A"]
            right, down = here[0] - other[0], here[1] - other[1]
            angle = (90 if right > 0 else 270) if abs(right) > abs(down) else 180 * (down > 0)
            return frame_line(held.rotate(angle, expand=True)) is not None
    raise AssertionError("the card has no tiles A and B")


def bands(inks):
    """The ink at the side of each quarter of the glass's length."""
    held = inks if inks.height > inks.width else inks.rotate(270, expand=True)
    return [INKS[held.getpixel((14, held.height * (2 * band + 1) // 8))] for band in range(4)]


def patches_are_as_named(image, inks, names):
    """Each name is written to the right of its patch."""
    for name in names:
        box = find(image, name.upper())
        if not box:
            return False
        beside = [INKS[inks.getpixel((x, (box[1] + box[3]) // 2))] for x in range(box[0])]
        outline = "".join("#" if ink == "black" else "." for ink in beside).rindex("#")
        if beside[outline - 3] != name:
            return False
    return True


def answer_on_inks(question, image, inks, status):
    if ink := re.search(r"background free of (\w+)", question):
        return INKS[inks.getpixel((6, 6))] != ink[1]
    if "each patch" in question:
        return patches_are_as_named(image, inks, status["inks"].split())
    if "bands" in question:
        return bands(inks) == INKS[:4]
    if grey := re.search(r"grey ([23]) (dark|light) enough", question):
        wanted = int(grey[1]) - 1
        shade = INKS.index(bands(inks)[wanted])
        return shade <= wanted if grey[2] == "dark" else shade >= wanted
    raise AssertionError(f"the owner does not understand: {question}")


def answer(question, image, inks, status):
    """`image` has what is on the dark side, and `inks` the number of each pixel's ink."""
    def seen(look, *what, ways=TURNS):
        return any(look(turn(image), *what) for turn in ways)

    any_way = TURNS + IN_A_MIRROR
    if number := re.search(r"show the number (\d+)", question):
        return any(find(held, "PAPER") and find(held, number[1])
                   for held in (turn(image) for turn in any_way))
    if "deep black" in question:
        return not status["grey"]
    if "PAPER read normally" in question:
        return seen(find, "PAPER")
    if "on all four sides" in question:
        return all(frame_line(turn(image)) == 0 and "#" not in rows_of(turn(image))[6][12:-12]
                   for turn in TURNS)
    if letter := re.search(r"next to tile ([AB])", question):
        return frame_beyond(image, letter[1])
    if "as black as A" in question:
        return seen(tile, "B", ways=any_way) and not status["grey"]
    if "without the whole panel flashing" in question:
        return seen(tile, "B", ways=any_way) and status["waveform"] == "otp-partial"
    if "no ghost" in question:
        return not seen(tile, "B", ways=any_way) and not status["grey"] and not status["ghosts"]
    return answer_on_inks(question, image, inks, status)
