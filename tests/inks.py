# SPDX-License-Identifier: GPL-2.0
"""Pictures in the inks of colour glass, the driver's and Pillow's, and how they look."""
import functools
import subprocess
from pathlib import Path

import numpy as np
from PIL import Image
from scipy.ndimage import gaussian_filter
from scipy.spatial import Delaunay
from skimage.color import deltaE_cie76, xyz2lab
from skimage.color.colorconv import xyz_from_rgb

RENDER = Path(__file__).resolve().parents[1] / "build/host/render"
DITHERS = ["auto", "threshold", "ordered", "diffusion"]
SETS = ["red", "yellow", "four", "six", "seven"]
# Inky's library gives Pillow the mean of these and the nominal colours, for Spectra 6.
INKY = [(0, 0, 0), (161, 164, 165), (208, 190, 71), (156, 72, 75), (61, 59, 94), (58, 91, 70)]


@functools.lru_cache
def colours(inks):
    """The nominal colours of a set, and how they look."""
    words = subprocess.check_output([RENDER, "--inks", inks, "--list"], text=True).split()
    return np.array([list(bytes.fromhex(word)) for word in words]).reshape(-1, 2, 3).swapaxes(0, 1)


def ours(image, inks="six", dither="auto", saturation=100):
    """The ink of each pixel."""
    frame = subprocess.check_output(
        [RENDER, "--inks", inks, "--saturation", str(saturation), str(DITHERS.index(dither)),
         *map(str, image.size)], input=image.convert("RGB").tobytes("raw", "BGRX"))
    bits = 2 if len(colours(inks)[0]) <= 4 else 4
    rows = np.frombuffer(frame, np.uint8).reshape(image.height, -1, 1)
    pixels = rows >> np.arange(8 - bits, -1, -bits) & (1 << bits) - 1
    return pixels.reshape(image.height, -1)[:, :image.width]


def quantize(image, inks="six"):
    """As Inky's library does it on Spectra 6, and Waveshare's on the rest."""
    nominal, palette = colours(inks)[0], Image.new("P", (1, 1))
    palette.putpalette(((nominal + INKY) // 2 if inks == "six" else nominal).astype("u1").tobytes())
    return image.quantize(len(nominal), palette=palette)


def linear(srgb):
    value = np.asarray(srgb) / 255
    return np.where(value > 0.04045, ((value + 0.055) / 1.055) ** 2.4, value / 12.92)


def encoded(light):
    light = np.clip(light, 0, 1)
    value = np.where(light > 0.0031308, 1.055 * light ** (1 / 2.4) - 0.055, 12.92 * light)
    return np.rint(255 * value).astype("u1")


def lights(inks="six"):
    """Each ink's linear light, to an eye that takes the glass's white for white."""
    look = linear(colours(inks)[1])
    return look / look[1]


def difference(image, pixels):
    """Mean CIE76 distance at reading distance, over the colours that Spectra 6 can mix."""
    wanted, seen = (gaussian_filter(light, (1.5, 1.5, 0))[::3, ::3]
                    for light in (linear(image), lights()[pixels]))
    mixable = Delaunay(lights()).find_simplex(wanted) >= 0
    distance = deltaE_cie76(*(xyz2lab(light @ xyz_from_rgb.T) for light in (wanted, seen)))
    return distance[mixable].mean()
