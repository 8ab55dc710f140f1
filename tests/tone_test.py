# SPDX-License-Identifier: GPL-2.0
"""How well the dithers keep photographs and text."""
import re
import subprocess

import numpy as np
import pytest
from conftest import TOP, run
from pages import photograph
from rig.kernel import source_tools
from PIL import Image
from scipy.ndimage import gaussian_filter

DITHERS = ["auto", "threshold", "ordered", "diffusion"]
PHOTOGRAPHS = ["astronaut.png", "camera.png", "chelsea.png", "coffee.png", "rocket.jpg",
               "motorcycle_left.png"]


def render(image, dither, greys=False):
    frame = subprocess.run(
        [TOP / "build/host/render", *["--greys"] * greys, str(DITHERS.index(dither)),
         *map(str, image.size)],
        input=image.convert("RGB").tobytes("raw", "BGRX"), capture_output=True, check=True).stdout
    return Image.frombytes("L" if greys else "1", image.size, frame)


def luminance(image):
    levels = np.arange(256) / 255
    light = np.where(levels > 0.04045, ((levels + 0.055) / 1.055) ** 2.4, levels / 12.92)
    return light[np.asarray(image.convert("RGB"))].dot([0.2126, 0.7152, 0.0722])


def scores(dither, greys=False):
    """Each photograph's PSNR in linear light, after a blur that stands for reading distance."""
    errors = [gaussian_filter(luminance(image) - luminance(render(image, dither, greys)), 1.5)
              for image in map(photograph, PHOTOGRAPHS)]
    return np.array([-10 * np.log10(np.square(error).mean()) for error in errors])


@pytest.mark.parametrize("dither, decibels", [("auto", 32), ("ordered", 32), ("diffusion", 36)])
def test_photographs_keep_their_tones(dither, decibels):
    one_bit = scores(dither)
    assert one_bit.mean() >= decibels
    assert min(scores(dither, greys=True) - one_bit) >= 5


@pytest.mark.parametrize("shift", range(8))
def test_console_text_is_exact_beside_a_photograph(shift):
    source = (source_tools() / "lib/fonts/font_8x16.c").read_text()
    rows = [int(bits, 2) for bits in re.findall(r"/\* ([01]{8}) \*/", source)]
    glyphs = np.unpackbits(np.array(rows, np.uint8).reshape(256, 16, 1), axis=2)
    # Every printable character, each at the left edge in some line.
    lines = [np.hstack([glyphs[32 + (first + i) % 95] for i in range(20)]) for first in range(95)]
    text = np.pad(np.vstack(lines), ((0, 0), (shift, 2)))

    frame = Image.new("RGB", (400, len(text)))
    frame.paste(Image.fromarray(text * 0xaa))
    frame.paste(photograph("coffee.png"), (text.shape[1], 0))
    assert (np.asarray(render(frame, "auto"))[:, :text.shape[1]] == text).all()
    assert (np.asarray(render(frame, "auto", greys=True))[:, :text.shape[1]] == text * 0xaa).all()


def test_tables_are_what_their_script_makes():
    assert run("scripts/make-tables").stdout == (TOP / "drivers/image/tables.c").read_text()
