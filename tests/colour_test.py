# SPDX-License-Identifier: GPL-2.0
"""How photographs, flat colours and text come out on colour glass."""
import colorsys

import numpy as np
import pages
import pytest
from inks import DITHERS, SETS, colours, difference, encoded, lights, linear, ours, quantize
from PIL import Image, ImageColor, ImageDraw, ImageOps
from scipy.ndimage import binary_dilation, gaussian_filter, uniform_filter1d
from skimage.color import rgb2lab
from text_test import THEMES, legible, page

NAMES = {"black": "#000", "white": "#fff", "red": "#f00", "yellow": "#ff0", "green": "#0f0",
         "blue": "#00f", "orange": "#ff8000"}
LUMINANCE = [0.2126, 0.7152, 0.0722]


def ink(name, inks="six"):
    return colours(inks)[0].tolist().index(list(ImageColor.getrgb(NAMES[name])))


def patch(colour):
    return ours(Image.new("RGB", (96, 96), colour))


def written(pen, paper):
    image = Image.new("RGB", (400, 90), paper)
    for y, size in (8, 18), (38, 14), (62, 12):
        ImageDraw.Draw(image).text((9, y), "Rain is likely by 4:30, with a gusty wind", pen,
                                   pages.font(size))
    return image


def chroma(srgb):
    """As a complex number, whose angle is the hue."""
    return complex(*rgb2lab(np.reshape(srgb, (1, 1, 3)) / 255)[0, 0, 1:])


@pytest.mark.parametrize("name", ["astronaut.png", "chelsea.png", "coffee.png", "rocket.jpg",
                                  "motorcycle_left.png", "ihc.png"])
def test_photographs_are_twice_as_true_as_pillows(name):
    image = pages.photograph(name)
    assert difference(image, ours(image)) <= difference(image, np.asarray(quantize(image))) / 2


@pytest.mark.parametrize("name", ["astronaut.png", "coffee.png", "rocket.jpg"])
def test_shadows_have_few_light_dots(name):
    image = pages.photograph(name)
    dark = ~binary_dilation(linear(image) @ LUMINANCE > 0.03)
    assert np.isin(ours(image)[dark], [ink("white"), ink("yellow")]).mean() < 0.003


@pytest.mark.parametrize("name", ["astronaut.png", "rocket.jpg", "motorcycle_left.png"])
def test_no_part_of_a_photograph_is_taken_for_text(name):
    image = pages.photograph(name, (800, 480))
    light = lights() @ LUMINANCE
    auto, diffused = (np.cbrt(gaussian_filter(light[ours(image, dither=dither)], 3))
                      for dither in ("auto", "diffusion"))
    assert np.abs(auto - diffused).max() < 0.1


@pytest.mark.parametrize("top, bottom", [("#eef2f8", "#f6f9fd"), ("#ffffc0", "#ffffc0")])
def test_a_pale_sky_or_tint_is_not_taken_for_paper(top, bottom):
    image = ImageOps.colorize(Image.linear_gradient("L").resize((200, 120)), top, bottom)
    assert (ours(image) != ink("white")).reshape(10, -1).mean(axis=1)[1:-1].min() > 0.02


@pytest.mark.parametrize("colour, kept", [
    ("#dc643c", 0.7), ("#ff8c00", 0.75), ("#e6b496", 0.8), ("#8d5524", 0.7), ("#6495dc", 0.6),
    ("#5a8c32", 0.45), ("#aa2814", 0.9), ("#8040a0", 0.5)])
def test_strong_colours_keep_their_hue_and_most_of_their_strength(colour, kept):
    seen = encoded(lights()[patch(colour)].mean(axis=(0, 1)))
    ratio = chroma(seen) / chroma(ImageColor.getrgb(colour))
    assert abs(ratio) >= kept and abs(np.angle(ratio, deg=True)) <= 12


def test_a_red_saucer_has_no_speckles():
    assert set(patch("#aa2814").flat) <= {ink("red"), ink("black")}


@pytest.mark.parametrize("name", ["red", "yellow", "green", "blue"])
def test_nearly_nominal_is_nearly_the_ink(name):
    colour = tuple(min(max(value, 6), 249) for value in ImageColor.getrgb(NAMES[name]))
    assert (patch(colour) == ink(name)).mean() > 0.9


def test_fine_detail_runs_up_no_debt():
    """Pale blue and grey by turns: the blue's pixels would always rather be white."""
    picture = np.full((400, 200, 3), 140, "u1")
    picture[:300, ::2] = 225, 235, 255
    picture[300:] = 150, 140, 160
    below = ours(Image.fromarray(picture), dither="diffusion")[320:]
    assert np.abs(lights()[below].mean(axis=(0, 1)) - linear(picture[-1, 0])).max() < 0.02


@pytest.mark.parametrize("inks", SETS)
def test_greys_use_no_colour_even_beside_it(inks):
    image = pages.photograph("camera.png")
    image.paste(pages.photograph("coffee.png", (150, 100)), (100, 50))
    grey = np.ptp(np.asarray(image), axis=2) == 0
    for dither in DITHERS:
        assert set(ours(image, inks, dither)[grey]) == {0, 1}


@pytest.mark.parametrize("inks, never", [("red", "red"), ("yellow", "yellow"), ("four", "red")])
def test_blues_and_greens_stay_so(inks, never):
    chance = np.random.default_rng(1)
    cool = np.array([colorsys.hsv_to_rgb(*hsv) for hsv in
                     chance.uniform((90 / 360, 0.4, 0.4), (280 / 360, 1, 1), (900, 3))])
    image = Image.fromarray((255 * cool).astype("u1").reshape(30, 30, 3))
    image = image.resize((360, 360), Image.NEAREST)
    ImageDraw.Draw(image).line((0, 0, 359, 359), NAMES[never], 9)
    warm = (np.asarray(image) == ImageColor.getrgb(NAMES[never])).all(axis=2)
    for dither in DITHERS:
        assert ((ours(image, inks, dither) == ink(never, inks)) == warm).all()


@pytest.mark.parametrize("inks, pen, paper, expected", [
    ("six", "#333333", "white", "black white"), ("six", "#657b83", "#fdf6e3", "black white"),
    ("six", "#0d6efd", "white", "blue white"), ("six", "#2e7d32", "#f8f9fa", "green white"),
    ("six", "teal", "white", "blue white"), ("six", "yellow", "white", "yellow white"),
    ("six", "white", "#0d6efd", "white blue"), ("six", "#555555", "yellow", "black yellow"),
    ("six", "blue", "yellow", "blue yellow"), ("six", "orange", "#111111", "yellow black"),
    ("six", "#9cdcfe", "#1e1e1e", "white black"), ("six", "#aaaaaa", "#002b36", "white black"),
    ("seven", "#ff7f0e", "white", "orange white"), ("four", "black", "#ffc107", "black yellow"),
    ("red", "#dc3545", "white", "red white"), ("red", "#0d6efd", "white", "black white"),
    ("red", "white", "red", "white red"), ("red", "#cccccc", "#198754", "white black"),
    ("yellow", "red", "white", "black white"), ("yellow", "gold", "black", "yellow black")])
def test_text_is_one_ink_on_another(inks, pen, paper, expected):
    got, cover = ours(written(pen, paper), inks), np.asarray(written("white", "black"))[..., 0]
    pen, paper = (ink(name, inks) for name in expected.split())
    near = binary_dilation(cover > 0)
    assert np.isin(got[near], [pen, paper]).mean() > 0.999
    assert (got[cover > 220] == pen).mean() > 0.99
    assert (got[near & (cover == 0)] == paper).mean() > 0.99


def test_a_colour_on_the_border_of_two_inks_gets_just_one():
    for blue in range(98, 108):
        assert len(set(ours(written((0, 128, blue), "white")).flat)) == 2


def test_text_smoothed_for_an_lcd_has_no_fringes():
    wide = Image.new("L", (1200, 90), 255)
    ImageDraw.Draw(wide).text((30, 20), "Rain is likely from four until the evening", 0,
                              pages.font(42))
    stripes = uniform_filter1d(np.asarray(wide.resize((1200, 30), Image.BOX)), 3, axis=1)
    got = ours(Image.fromarray(stripes.reshape(30, 400, 3)))
    assert (got > 1).sum() < 0.01 * (got == 0).sum()


def test_text_is_legible():
    """Every other page is on its side, as on glass that is mounted so."""
    scores = []
    for i, (image, words) in enumerate(page(*theme) for theme in THEMES):
        seen = lights()[np.rot90(ours(image.rotate(i % 2 * 90, expand=True)), -(i % 2))] @ LUMINANCE
        scores.append(legible(Image.fromarray(seen > (seen.min() + seen.max()) / 2), words))
    assert min(scores) >= 0.90 and np.mean(scores) >= 0.95, scores
