# SPDX-License-Identifier: GPL-2.0
"""Whether text can still be read after the default dither, and a chart still be used."""
import os
import random
import re
import subprocess
from collections import Counter

import numpy as np
import pages
import pytest
from PIL import Image, ImageDraw, ImageFilter, ImageOps
from rig.card import scene
from scipy.ndimage import gaussian_filter, label
from tone_test import luminance, render

WORDS = """harbour lantern orchard thunder village compass blanket journey kettle meadow pepper
quarter ribbon saddle timber velvet whistle yellow frozen bridge copper engine forest
island jacket ladder mirror number oxygen pocket silver ticket winter public""".split()

# Face, ink and paper.
THEMES = [("Sans", "#999999", "#ffffff"), ("Sans", "#ffffff", "#0d6efd"),
          ("Sans", "#000000", "#cccccc"), ("SansMono", "#aaaaaa", "#000000"),
          ("SansMono", "#839496", "#002b36"), ("Serif", "#5b4636", "#f4ecd8"),
          ("Sans-Bold", "#ffffff", "#198754"), ("Sans-ExtraLight", "#333333", "#fafafa"),
          ("SansCondensed", "#dc3545", "#ffffff"), ("Serif-Italic", "#d8dee9", "#2e3440")]


def page(face, ink, paper):
    """Lines of 11 to 18 px, and their words. The paper is a colour or a picture."""
    image = Image.new("RGB", (400, 124), paper) if isinstance(paper, str) else paper
    draw, chance, words, y = ImageDraw.Draw(image), random.Random(face + ink), [], 5
    for size in 18, 15, 13, 12, 12, 11:
        font, line = pages.font(size, face), []
        while draw.textlength(" ".join([*line, word := chance.choice(WORDS)]), font) < 380:
            line.append(word)
        draw.text((9, y), " ".join(line), ink, font)
        words += line
        y += size + 6
    return image, words


def legible(rendering, words):
    """The share of the words that OCR finds, a little out of focus as the eye would be."""
    seen = rendering.convert("L").resize([3 * side for side in rendering.size], Image.NEAREST)
    seen = seen.filter(ImageFilter.GaussianBlur(1.5))
    if np.mean(seen) < 128:
        seen = ImageOps.invert(seen)
    text = subprocess.run(["tesseract", "-", "-", "--psm", "6"], capture_output=True, check=True,
                          input=b"P5 %d %d 255\n" % seen.size + seen.tobytes(),
                          env={**os.environ, "OMP_THREAD_LIMIT": "1"}).stdout.decode()
    return (Counter(re.findall("[a-z]+", text.lower())) & Counter(words)).total() / len(words)


@pytest.fixture(scope="module")
def one_bit():
    return [legible(render(image, "auto"), words) for image, words in
            (page(*theme) for theme in THEMES)]


def test_text_is_legible_in_any_face_and_colours(one_bit):
    assert min(one_bit) >= 0.90 and np.mean(one_bit) >= 0.95, one_bit


def test_text_is_no_less_legible_in_greys(one_bit):
    greys = [legible(render(image, "auto", greys=True), words) for image, words in
             (page(*theme) for theme in THEMES)]
    assert min(greys) >= 0.90 and np.mean(greys) >= np.mean(one_bit), greys


@pytest.mark.parametrize("ink, paper", [("black", "white"), ("#e1e1e1", "#111111")])
def test_greys_soften_the_edges_of_the_same_letters(ink, paper):
    image, _ = page("Sans", ink, paper)
    source, greys = np.asarray(image.convert("L")), np.asarray(render(image, "auto", greys=True))
    free = source % 0x55 != 0
    assert ((greys > 0x80) == np.asarray(render(image, "auto")))[free].all()
    assert set(greys[(source > 0x60) & (source < 0xa0)]) == {0x55, 0xaa}
    assert set(greys[source == source[0, 0]]) == {0xff * (paper == "white")}


def test_text_is_legible_on_a_gradient():
    ramp = Image.linear_gradient("L").resize((400, 124))
    image, words = page("Sans", "white", ImageOps.colorize(ramp, "#1c3d5a", "#3d7fc0"))
    assert legible(render(image, "auto"), words) >= 0.90


def test_a_caption_is_mostly_legible_on_a_shaded_photograph():
    shaded = pages.photograph("rocket.jpg", (400, 124)).point(lambda value: value // 2)
    image, words = page("Sans", "white", shaded)
    assert legible(render(image, "auto"), words) >= 0.80


@pytest.mark.parametrize("turn", [0, 90])
@pytest.mark.parametrize("ink, paper", [("white", "#0d6efd"), ("black", "#adb5bd")])
def test_a_tight_button_holds_the_same_letters_as_a_whole_page(ink, paper, turn):
    for shift in range(4):
        whole, button = (Image.new("RGB", (120, 48), colour) for colour in (paper, "white"))
        font, at = pages.font(14), (20 + shift, 16 + shift)
        left, top, right, bottom = ImageDraw.Draw(whole).textbbox(at, "Apply now", font)
        ImageDraw.Draw(button).rectangle((left - 4, top - 4, right + 3, bottom + 3), paper)
        for image in whole, button:
            ImageDraw.Draw(image).text(at, "Apply now", ink, font)
        expected, got = (np.asarray(render(image.rotate(turn, expand=True), "auto")
                                    .rotate(-turn, expand=True).crop((left, top, right, bottom)))
                         for image in (whole, button))
        assert np.mean(expected != got) < 0.02
        bare = (np.asarray(whole) == whole.getpixel((0, 0))).all(axis=2)[top:bottom, left:right]
        assert np.mean(got[bare] == (ink == "white")) < 0.02


@pytest.mark.parametrize("colour, paper", [("#ff7f0e", "white"), ("#17becf", "white"),
                                           ("#ffd700", "white"), ("#d62728", "#eaeaf2"),
                                           ("#1f77b4", "#111111")])
@pytest.mark.parametrize("width", [1, 1.5, 2])
def test_a_thin_line_is_unbroken(colour, paper, width):
    image, _ = pages.blank(paper)
    pages.smooth(image, colour, pages.wave(20, 380, 150, 90, 23), width)
    near = luminance(image) != luminance(image)[0, 0]
    ink = np.asarray(render(image, "auto")) == (luminance(image)[0, 0] < 0.5)
    pieces, _ = label(ink & near, np.ones((3, 3)))
    assert set(pieces[:, 22]) & set(pieces[:, 378]) - {0}


@pytest.mark.parametrize("grid, paper", [("#b0b0b0", "white"), ("#dddddd", "white"),
                                         ("#eeeeee", "white"), ("#444444", "#111111")])
def test_a_light_grid_is_dotted_and_the_data_solid(grid, paper):
    image, draw = pages.blank(paper)
    for at in range(25, 400, 50):
        draw.line((at, 0, at, 299), grid)
        draw.line((0, at, 399, at), grid)
    draw.line((0, 100, 399, 100), "#ff7f0e")
    ink = np.asarray(render(image, "auto")) == (paper != "white")
    assert ink[100].all()
    for line in *ink[25::50], *ink.T[25::50]:
        assert 0.4 < line.mean() < 0.6


@pytest.mark.parametrize("gap", [0, 1, 3, 10])
def test_bars_keep_their_tones(gap):
    image, draw = pages.blank("white")
    bars = [(10 + (32 + gap) * i, value) for i, value in enumerate(range(0x30, 0xf0, 0x18))]
    for left, value in bars:
        draw.rectangle((left, 20, left + 31, 279), (value,) * 3)
    white, light = np.asarray(render(image, "auto")), luminance(image)
    for left, _ in bars:
        inside = np.s_[22:278, left + 2:left + 30]
        assert white[inside].mean() == pytest.approx(light[inside].mean(), abs=0.03)


def blots(image, part=np.s_[:]):
    """Where the tone is far out, over an area of about a letter's size."""
    error = luminance(image) - np.asarray(render(image, "auto"))
    return abs(gaussian_filter(error[part], 3)) > 0.2


def test_the_corners_of_a_chequered_floor_are_seldom_taken_for_letters():
    floor = scene(640, 276)
    for shift in range(4):
        assert blots(floor.crop((shift, shift, 640, 268))).mean() < 0.001


@pytest.mark.parametrize("top", [22, 23])
def test_a_rule_leaves_a_gradient_its_tone(top):
    image = Image.linear_gradient("L").rotate(90).resize((400, 48))
    ImageDraw.Draw(image).rectangle((0, top, 399, top + 2), "white")
    assert not blots(image).any()


def test_an_axis_label_takes_no_bite_out_of_the_fill_above():
    assert not blots(pages.chart(), np.s_[268:276, 216:388]).any()
