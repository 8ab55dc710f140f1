# SPDX-License-Identifier: GPL-2.0
"""The demo's picture: text, a ramp, and a ray-traced scene to stand for a photograph."""
import colorsys
import math
from typing import Optional, Tuple

from PIL import Image, ImageDraw, ImageFont

Vector = Tuple[float, ...]

FONTS = "/usr/share/fonts/truetype/dejavu"
SUN = (-0.57, 0.70, -0.43)
# A shade is given for each of these, which are traced in turn.
GREY, RED, GREEN, BLUE = range(4)
# Centre, radius, shade and gloss.
BALLS = [((0.1, 1.0, 6.0), 1.0, (0.05, 0.05, 0.05, 0.05), 0.75),
         ((-1.7, 0.6, 5.2), 0.6, (0.9, 1.0, 0.8, 0.02), 0.0),
         ((1.7, 0.45, 4.7), 0.45, (0.25, 0.9, 0.02, 0.02), 0.1)]
GROUND = (1.0, 0.55, 1.0, 0.4)
# How fast the sky darkens above the horizon.
SKY = (1.1, 4.0, 2.4, 0.0)
# A larger scene in colour is traced at half its size, which is three times the work of grey.
WIDEST_IN_COLOUR = 400


def dot(a: Vector, b: Vector) -> float:
    return sum(p * q for p, q in zip(a, b))


def along(start: Vector, direction: Vector, distance: float) -> Vector:
    return tuple(p + distance * d for p, d in zip(start, direction))


def hit(eye: Vector, ray: Vector, channel: int) -> Optional[Tuple[Vector, Vector, float, float]]:
    """The point, normal, colour and gloss of the first thing that a ray meets."""
    nearest, found = math.inf, None
    if ray[1] < 0:
        nearest = -eye[1] / ray[1]
        point = along(eye, ray, nearest)
        check = (math.floor(point[0]) + math.floor(point[2])) % 2 - 0.5
        up: Vector = (0.0, 1.0, 0.0)
        found = point, up, GROUND[channel] * (0.55 + 0.6 * check * math.exp(-nearest / 14)), 0.0
    for centre, radius, shade, gloss in BALLS:
        offset = along(centre, eye, -1)
        middle = dot(offset, ray)
        depth = radius ** 2 - dot(offset, offset) + middle ** 2
        if depth > 0 and 1e-4 < middle - math.sqrt(depth) < nearest:
            nearest = middle - math.sqrt(depth)
            point = along(eye, ray, nearest)
            normal = tuple(d / radius for d in along(point, centre, -1))
            found = point, normal, shade[channel], gloss
    return found


def light(eye: Vector, ray: Vector, channel: int, bounces: int = 2) -> float:
    found = hit(eye, ray, channel)
    if not found:
        return max(0.9 - SKY[channel] * ray[1], 0.2) + 9 * max(dot(ray, SUN), 0) ** 60
    point, normal, colour, gloss = found
    point = along(point, normal, 1e-3)
    value = colour * (0.1 + (0 if hit(point, SUN, channel) else max(dot(normal, SUN), 0)))
    if gloss and bounces:
        reflected = along(ray, normal, -2 * dot(ray, normal))
        value += gloss * light(point, reflected, channel, bounces - 1)
    return value


def scene(width: int, height: int, channel: int = GREY) -> Image.Image:
    image = Image.new("L", (width, height))
    for y in range(height):
        for x in range(width):
            ray = ((x - width / 2) / width, (height * 0.3 - y) / width, 0.85)
            value = light((0.0, 1.6, 0.0), tuple(d / math.hypot(*ray) for d in ray), channel)
            image.putpixel((x, y), round(255 * min(value, 1) ** (1 / 2.2)))
    return image


def scene_in_colour(width: int, height: int) -> Image.Image:
    scale = 1 if width <= WIDEST_IN_COLOUR else 2
    channels = [scene(width // scale, height // scale, channel) for channel in (RED, GREEN, BLUE)]
    return Image.merge("RGB", channels).resize((width, height))


def rainbow(width: int, height: int) -> Image.Image:
    hues = [colorsys.hsv_to_rgb(x / width, 1, 1) for x in range(width)]
    line = bytes(round(255 * part) for hue in hues for part in hue)
    return Image.frombytes("RGB", (width, height), line * height)


def card(width: int, height: int, colour: bool = False) -> Image.Image:
    image = Image.new("RGB" if colour else "L", (width, height), "white")
    draw = ImageDraw.Draw(image)
    large = min(width // 5, height // 8)
    draw.text((4, 0), "tinyepd", "red" if colour else "black",
              ImageFont.truetype(f"{FONTS}/DejaVuSans-Bold.ttf", large))
    words = "E-paper as an ordinary Linux display" if width >= 250 else "E-paper for Linux"
    draw.text((4, large * 1.25), words, 0, ImageFont.truetype(f"{FONTS}/DejaVuSans.ttf", 13))

    top, ramp = int(large * 1.25) + 20, height // 10
    size = width, height - top - ramp - 4
    image.paste(scene_in_colour(*size) if colour else scene(*size), (0, top))
    image.paste(Image.linear_gradient("L").rotate(90).resize((width, ramp)), (0, height - ramp))
    if colour:
        image.paste(rainbow(width, ramp // 2), (0, height - ramp))
    return image
