# SPDX-License-Identifier: GPL-2.0
"""Pictures as people have them, through the decoding of "epdctl show"."""
import io
import struct
import zlib

import numpy as np
import pytest
from conftest import run
from PIL import Image

FIT, FILL, CENTRE = range(3)
SIZE = 120, 80


def card(size=SIZE):
    """Black, white, dark and light quarters, so that any turn or mirror shows."""
    return Image.frombytes("L", (2, 2), bytes([0, 255, 64, 192])).resize(size, Image.NEAREST)


def encode(image, kind, **options):
    out = io.BytesIO()
    image.save(out, kind, **options)
    return out.getvalue()


@pytest.fixture
def place(tmp_path):
    def call(data, placement=FIT, size=SIZE):
        (tmp_path / "in.txt").write_bytes(data)
        # What a Pi Zero has to spare.
        done = run("prlimit", f"--as={420 << 20}", "build/host/place", tmp_path / "in.txt", *size,
                   placement, tmp_path / "out.png")
        if done.returncode:
            assert done.returncode == 1
            return done.stderr
        return np.asarray(Image.open(tmp_path / "out.png").convert("L"), int)
    return call


def assert_close(got, expected):
    assert not isinstance(got, str), got
    assert np.abs(got - np.asarray(expected, int)).mean() < 3


def with_hole(mode):
    image = card().convert(mode)
    image.paste(0 if mode == "LA" else (0, 0, 0, 0), (60, 0, 120, 40))
    return image


SVG = b"""<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 6 4"><path d="M0 0h3v2H0z"/>
<path d="M0 2h3v2H0z" fill="#404040"/><path d="M3 2h3v2H3z" fill="#c0c0c0"/></svg>"""
PICTURES = {
    "png": encode(card().convert("RGB"), "PNG"),
    "png-grey": encode(card(), "PNG"),
    "png-palette": encode(card().convert("P"), "PNG"),
    "png-16-bit": encode(Image.fromarray(np.asarray(card(), np.uint16) * 257), "PNG"),
    "png-transparent": encode(with_hole("RGBA"), "PNG"),
    "png-grey-transparent": encode(with_hole("LA"), "PNG"),
    "jpeg": encode(card().convert("RGB"), "JPEG", quality=95),
    "jpeg-progressive": encode(card().convert("RGB"), "JPEG", quality=95, progressive=True),
    "jpeg-cmyk": encode(card().convert("RGB").convert("CMYK"), "JPEG", quality=95),
    "gif": encode(card(), "GIF"),
    "bmp": encode(card().convert("RGB"), "BMP"),
    "bmp-palette": encode(card(), "BMP"),
    "pgm": encode(card(), "PPM"),
    "svg": SVG,
}


@pytest.mark.parametrize("name", PICTURES)
def test_format_under_a_wrong_extension(place, name):
    assert_close(place(PICTURES[name]), card())


@pytest.mark.parametrize("name", PICTURES)
def test_truncated_is_refused(place, name):
    for kept in 0.05, 0.5, 0.95:
        assert "in.txt: " in place(PICTURES[name][:int(len(PICTURES[name]) * kept)])


def test_picture_of_the_panels_size_is_exact(place):
    noise = Image.effect_noise((122, 250), 99).convert("1")
    plain = b"P1 122 250\n" + " ".join(str(int(not p)) for p in noise.getdata()).encode() + b"\n"
    for data in encode(noise, "PPM"), plain, encode(noise, "PNG"), encode(noise, "BMP"):
        assert (place(data, size=noise.size) == np.asarray(noise.convert("L"))).all()


@pytest.mark.parametrize("orientation, undo", [
    (2, Image.FLIP_LEFT_RIGHT), (3, Image.ROTATE_180), (4, Image.FLIP_TOP_BOTTOM),
    (5, Image.TRANSPOSE), (6, Image.ROTATE_90), (7, Image.TRANSVERSE), (8, Image.ROTATE_270)])
def test_exif_orientation(place, orientation, undo):
    exif = Image.Exif()
    exif[0x112] = orientation
    assert_close(place(encode(card((1200, 800)).transpose(undo), "JPEG", exif=exif)), card())


@pytest.mark.parametrize("progressive", [False, True])
def test_fifty_megapixels(place, progressive):
    photograph = encode(card((8700, 5800)).convert("RGB"), "JPEG", progressive=progressive)
    assert_close(place(photograph + b"an appended video"), card())


def test_placements(place):
    square = Image.new("L", (40, 40))
    expected = {FIT: (20, 0, 100, 80), FILL: (0, 0, 120, 80), CENTRE: (40, 20, 80, 60)}
    for placement, box in expected.items():
        page = Image.new("L", SIZE, 255)
        page.paste(0, box)
        assert (place(encode(square, "PNG"), placement) == np.asarray(page)).all()
    assert_close(place(encode(card((600, 600)), "PNG"), CENTRE), card())


def test_absurd_size_is_refused(place):
    png = bytearray(PICTURES["png"])
    png[16:24] = struct.pack(">II", 60000, 60000)
    png[29:33] = struct.pack(">I", zlib.crc32(png[12:29]))
    jpeg = bytearray(PICTURES["jpeg"])
    at = jpeg.index(b"\xff\xc0") + 5
    jpeg[at:at + 4] = struct.pack(">HH", 60000, 60000)
    gif = PICTURES["gif"][:6] + struct.pack("<HH", 60000, 60000) + PICTURES["gif"][10:]
    for data in png, jpeg, gif, b"P4 60000 60000\n" + bytes(5000):
        assert "too large: 60000 by 60000" in place(data)


def test_not_a_picture(place):
    assert "empty" in place(b"")
    assert "in.txt: " in place(b"Dear panel,\n" * 999)
