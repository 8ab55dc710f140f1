# SPDX-License-Identifier: GPL-2.0
"""Pictures of the kinds that people put on a panel, for the tests and the sheet."""
import math
from pathlib import Path

import skimage
from PIL import Image, ImageDraw, ImageFont, ImageOps

SIZE = (400, 300)


def font(size, face="Sans"):
    return ImageFont.truetype(f"DejaVu{face}.ttf", size)


def photograph(name, size=SIZE):
    image = Image.open(Path(skimage.__file__).parent / "data" / name).convert("RGB")
    return ImageOps.fit(image, size, Image.LANCZOS)


def blank(colour):
    image = Image.new("RGB", SIZE, colour)
    return image, ImageDraw.Draw(image)


def smooth(image, colour, points, width=0):
    """An anti-aliased line, or with no width a polygon."""
    mask = Image.new("L", (4 * image.width, 4 * image.height))
    points = [(4 * x, 4 * y) for x, y in points]
    if width:
        ImageDraw.Draw(mask).line(points, 255, round(4 * width), joint="curve")
    else:
        ImageDraw.Draw(mask).polygon(points, 255)
    image.paste(colour, mask=mask.reduce(4))


def wave(left, right, middle, height, period):
    return [(x, middle + height * math.sin(x / period) + height / 3 * math.sin(x / 11))
            for x in range(left, right + 1, 3)]


def dashboard():
    image, draw = blank("#f1f3f5")
    draw.rectangle((0, 0, 399, 33), "#1c3d5a")
    draw.text((10, 7), "Kitchen", "white", font(17, "Sans-Bold"))
    draw.text((268, 10), "Monday 14 March", "#bcd4e6", font(13))
    for i, (name, value, colour) in enumerate([("Inside", "21.4°", "#d9480f"),
                                               ("Humidity", "48%", "#1971c2"),
                                               ("Battery", "87%", "#2f9e44")]):
        left = 9 + 130 * i
        draw.rounded_rectangle((left, 43, left + 121, 122), 6, "white", "#ced4da")
        draw.text((left + 9, 49), name, "#6c757d", font(12))
        draw.text((left + 9, 66), value, colour, font(30, "Sans-Bold"))
        draw.rectangle((left + 9, 108, left + 112, 113), "#e9ecef")
        draw.rectangle((left + 9, 108, left + 50 + 20 * i, 113), colour)
    for i, (time, what) in enumerate([("08:15", "Train to the coast, platform 4"),
                                      ("12:30", "Lunch at the market"),
                                      ("17:00", "Collect the parcel before closing")]):
        draw.text((12, 134 + 21 * i), time, "#1971c2", font(13, "SansMono"))
        draw.text((64, 134 + 21 * i), what, "#343a40", font(13))
    draw.text((12, 202), "Updated two minutes ago", "#868e96", font(11))
    for i, (label, ink, paper) in enumerate([("Lights on", "white", "#0d6efd"),
                                             ("Heating", "black", "#ffc107"),
                                             ("Cancel", "#212529", "#adb5bd")]):
        draw.rounded_rectangle((9 + 130 * i, 226, 130 + 130 * i, 257), 6, paper)
        draw.text((70 + 130 * i, 242), label, ink, font(14), anchor="mm")
    for y in range(268, 300):
        draw.line((0, y, 399, y), (y - 228, y - 168, y - 108))
    draw.text((10, 276), "Rain is likely from four until the evening", "white", font(13))
    return image


def chart():
    image, draw = blank("white")
    draw.text((34, 4), "Power by the hour, kW", "#333333", font(13))
    for i in range(6):
        draw.line((34, 26 + 50 * i, 391, 26 + 50 * i), "#d0d0d0")
        draw.text((28, 26 + 50 * i), str(10 - 2 * i), "#666666", font(11), anchor="rm")
        draw.line((34 + 71 * i, 26, 34 + 71 * i, 276), "#d0d0d0")
        draw.text((34 + 71 * i, 281), f"{4 * i:02}", "#666666", font(11), anchor="mt")
    for i, colour in enumerate(["#1f4e79", "#4e95d9", "#f4a261", "#cfe3c4"]):
        draw.rectangle((46 + 37 * i, 190 + 13 * i, 75 + 37 * i, 276), colour)
    area = wave(211, 391, 215, 16, 23)
    smooth(image, "#c6dbef", [(211, 276), *area, (391, 276)])
    smooth(image, "#3182bd", area, 1.5)
    smooth(image, "#ff7f0e", wave(34, 391, 70, 26, 37), 1.5)
    smooth(image, "#2ca02c", wave(34, 391, 105, 30, 53), 1)
    smooth(image, "#17becf", wave(34, 391, 150, 14, 29), 1)
    draw.line((34, 26, 34, 276, 391, 276), "#333333")
    return image


def terminal():
    image, draw = blank("#1e1e1e")
    lines = [("#8ae234", "pi@shed:~ $ ls -l /var/log"),
             ("#d4d4d4", "-rw-r----- root adm   48211 Mar 14 auth.log"),
             ("#729fcf", "drwxr-xr-x root root   4096 Mar 12 journal"),
             ("#ef2929", "-rw-r----- root adm  190344 Mar 10 syslog.2.gz"),
             ("#34e2e2", "lrwxrwxrwx root root     39 Jan  9 README"),
             ("#8ae234", "pi@shed:~ $ git diff"),
             ("#06989a", "@@ -12,4 +12,4 @@ def measure(sensor):"),
             ("#cc0000", "-    return sensor.read() / 1000"),
             ("#4e9a06", "+    return round(sensor.read() / 1000, 1)"),
             ("#808080", "     # The probe reports millidegrees."),
             ("#8ae234", "pi@shed:~ $ systemctl status weather"),
             ("#d4d4d4", "weather.service - Fetch the forecast"),
             ("#d4d4d4", "  Loaded: loaded (enabled; preset: enabled)"),
             ("#fce94f", "  Active: activating (auto-restart)"),
             ("#ad7fa8", "  Memory: 14.2M   Tasks: 3 (limit: 387)")]
    for i, (colour, line) in enumerate(lines):
        draw.text((3, 3 + 18 * i), line, colour, font(14 - 2 * (i > 9), "SansMono"))
    draw.rectangle((0, 282, 399, 299), "#4e9a06")
    draw.text((3, 284), '[0] 0:bash*  1:logs-          "shed" 09:41', "black", font(13, "SansMono"))
    return image


def web_page():
    image, draw = blank("white")
    draw.rectangle((0, 0, 399, 27), "#e9ecef")
    draw.text((10, 7), "Home     Recipes     Journal     About", "#495057", font(12))
    draw.text((10, 35), "A better cup of coffee", "#212529", font(23, "Serif-Bold"))
    draw.text((10, 66), "Six minutes to read", "#999999", font(11))
    image.paste(photograph("coffee.png", (160, 140)), (232, 86))
    draw.text((10, 86), "Grind the beans just before you\nbrew, and weigh them. Water\n"
              "a little off the boil draws out the\nsweetness and leaves most of\n"
              "the bitterness behind. Warm\nthe cup while you wait.", "#333333",
              font(13, "Serif"), spacing=5)
    draw.text((10, 203), "More about grinders", "#0d6efd", font(13))
    draw.line((10, 218, 143, 218), "#0d6efd")
    draw.rectangle((10, 238, 391, 289), "#fff3cd", "#ffe69c")
    draw.text((20, 246), "Keep beans in a dark, closed jar.\nThe fridge makes them damp.",
              "#664d03", font(13))
    return image


def captioned():
    image = photograph("astronaut.png")
    draw = ImageDraw.Draw(image, "RGBA")
    draw.rectangle((0, 252, 399, 299), (0, 0, 0, 180))
    draw.text((10, 257), "Eileen Collins", "white", font(16, "Sans-Bold"))
    draw.text((10, 279), "The first woman to command a Space Shuttle", "#dddddd", font(13))
    return image


SAMPLES = [dashboard, chart, terminal, web_page, captioned]
