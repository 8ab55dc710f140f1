# SPDX-License-Identifier: GPL-2.0
"""Pictures as people have them, through the decoding of "epdctl show"."""
import base64
import gzip
import io
import struct
import zlib

import heif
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
    """Gives the page or the refusal, and leaves what was said in its `notes`."""
    def call(data, placement=FIT, size=SIZE, mode="L", env=None):
        (tmp_path / "in.txt").write_bytes(data)
        # As on a machine of 1 GB or less.
        done = run("prlimit", f"--as={1 << 30}", "build/host/place", tmp_path / "in.txt", *size,
                   placement, tmp_path / "out.png", env=env)
        call.notes = done.stderr
        if done.returncode:
            assert done.returncode == 1
            return done.stderr
        call.megabytes = int(done.stdout) / 1024
        assert call.megabytes < 250
        return np.asarray(Image.open(tmp_path / "out.png").convert(mode), int)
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
    "tiff": encode(card().convert("RGB"), "TIFF", compression="tiff_lzw"),
    "tiff-raw": encode(card(), "TIFF"),
    "webp": encode(card(), "WEBP", quality=95),
    "webp-transparent": encode(with_hole("RGBA"), "WEBP", lossless=True),
    "heic": heif.encode(card().convert("RGB"), "heic"),
    "avif": heif.encode(card().convert("RGB"), "avif"),
    "svg": SVG,
    "svg-gzip": gzip.compress(SVG),
}


@pytest.mark.parametrize("name", PICTURES)
def test_format_under_a_wrong_extension(place, name):
    assert_close(place(PICTURES[name]), card())
    assert not place.notes


@pytest.mark.parametrize("name", PICTURES)
def test_truncated_is_refused(place, name):
    for kept in 0.05, 0.5, 0.95:
        assert "in.txt: " in place(PICTURES[name][:int(len(PICTURES[name]) * kept)])


def test_picture_of_the_panels_size_is_exact(place):
    noise = Image.effect_noise((122, 250), 99).convert("1")
    plain = b"P1 122 250\n" + " ".join(str(int(not p)) for p in noise.getdata()).encode() + b"\n"
    for data in encode(noise, "PPM"), plain, encode(noise, "PNG"), encode(noise, "BMP"):
        assert (place(data, size=noise.size) == np.asarray(noise.convert("L"))).all()


def test_colour_of_the_panels_size_is_exact(place):
    noise = Image.merge("RGB", [Image.effect_noise(SIZE, 99) for _ in "RGB"])
    for kind in "PNG", "BMP", "TIFF", "PPM", "WEBP", "JPEG":
        data = encode(noise, kind, lossless=True)
        assert (place(data, mode="RGB") == np.asarray(Image.open(io.BytesIO(data)))).all(), kind


def test_half_transparent_lies_on_white(place):
    for kind in "PNG", "TIFF", "WEBP":
        data = encode(Image.new("RGBA", SIZE, (200, 100, 0, 128)), kind, lossless=True)
        assert_close(place(data, mode="RGB"), Image.new("RGB", SIZE, (227, 177, 127)))


def test_cmyk_keeps_its_colours(place):
    orange = Image.new("RGB", SIZE, (250, 120, 10))
    for kind in "JPEG", "TIFF":
        assert_close(place(encode(orange.convert("CMYK"), kind), mode="RGB"), orange)


UNDO = {2: Image.FLIP_LEFT_RIGHT, 3: Image.ROTATE_180, 4: Image.FLIP_TOP_BOTTOM,
        5: Image.TRANSPOSE, 6: Image.ROTATE_90, 7: Image.TRANSVERSE, 8: Image.ROTATE_270}


def turned(kind, orientation):
    exif = Image.Exif()
    exif[0x112] = orientation
    exif.endian = "<>"[orientation % 2]
    return encode(card((600, 400)).transpose(UNDO[orientation]), kind, exif=exif)


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP", "TIFF"])
def test_exif_orientation(place, kind):
    for orientation in UNDO:
        assert_close(place(turned(kind, orientation)), card())


def test_damaged_jpeg_is_refused(place):
    data = encode(Image.effect_noise(SIZE, 99), "JPEG")
    assert "cannot be decoded" in place(data[:2000] + data[4000:])


@pytest.mark.parametrize("kind", ["GIF", "PNG", "WEBP", "TIFF"])
def test_first_of_many_is_shown_and_said(place, kind):
    data = encode(card(), kind, save_all=True, append_images=[Image.new("L", SIZE)], duration=10)
    assert_close(place(data), card())
    assert "only the first" in place.notes


@pytest.mark.parametrize("kind, options, megabytes", [
    ("JPEG", {}, 40), ("JPEG", {"progressive": True, "subsampling": 0}, 70),
    ("WEBP", {"method": 0}, 40)], ids=["baseline", "progressive", "webp"])
def test_fifty_megapixels(place, kind, options, megabytes):
    photograph = encode(card((8700, 5800)).convert("RGB"), kind, **options)
    assert_close(place(photograph + b"an appended video"), card())
    assert place.megabytes < megabytes


def test_large_progressive_jpeg_keeps_every_detail(place):
    photograph = Image.new("L", (6000, 6000))
    photograph.paste(Image.effect_noise((99, 61), 30), (2950, 2970))
    baseline = place(encode(photograph, "JPEG"), CENTRE)
    assert baseline.std() > 20
    assert (place(encode(photograph, "JPEG", progressive=True), CENTRE) == baseline).all()


@pytest.fixture(scope="module")
def tiles():
    return [heif.encode(Image.new("RGB", (512, 512), (grey,) * 3), "heic")
            for grey in card().resize((2, 2), Image.NEAREST).getdata()]


@pytest.mark.parametrize("turns, mirror", [(3, None), (1, 0), (1, 1)])
def test_heic_grid_is_upright_at_any_size(place, tiles, turns, mirror):
    expected = card((80, 80)).rotate(90 * turns)
    if mirror is not None:
        expected = expected.transpose([Image.FLIP_TOP_BOTTOM, Image.FLIP_LEFT_RIGHT][mirror])
    # Two tiles a side are decoded at once, and twelve, of which the last overhangs, one by one.
    for half, side in (1, 1024), (6, 6100):
        layout = [[2 * (y >= half) + (x >= half) for x in range(2 * half)] for y in range(2 * half)]
        data = heif.grid(tiles, 512, layout, (side, side), turns, mirror)
        assert_close(place(data, size=expected.size), expected)
        assert place.megabytes < 80


def drawing(body):
    return (b'<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
            b'viewBox="0 0 120 80">' + body + b"</svg>")


def linking(target):
    return drawing(b'<image width="120" height="80"\nxlink:href="%s"/>' % target)


def test_svg_after_any_preamble(place):
    declaration = b'<?xml version="1.0"?>\n'
    for preamble in (
            declaration + b"<!-- <html> <image href='gone.png'/>" + b"licence " * 9999 + b"-->",
            b"\xef\xbb\xbf" + declaration, b"\n\n" + declaration,
            b'<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" [<!ENTITY a "b">]>'):
        assert_close(place(preamble + SVG), card())
    assert_close(place(('<?xml version="1.0" encoding="UTF-16"?>' + SVG.decode()).encode("UTF-16")),
                 card())


def test_svg_has_its_text(place):
    page = place(drawing(b'<text y="60" font-size="50">Hi</text><flowRoot><flowPara/></flowRoot>'))
    assert 0.02 < (page < 128).mean() < 0.3
    with_stand_in = drawing(b'<switch><foreignObject requiredExtensions="x">Hi</foreignObject>'
                            b'<text y="60" font-size="50">Hi</text></switch>')
    assert (place(with_stand_in) == page).all()


def test_svg_has_its_pictures(place, tmp_path):
    (tmp_path / "my photos").mkdir()
    (tmp_path / "my photos/a&b.jpg").write_bytes(turned("JPEG", 6))
    (tmp_path / "my photos/inner.svg").write_bytes(linking(b"a&amp;b.jpg"))
    for target in (b"my%20photos/a&amp;b.jpg", (tmp_path / "my photos/a&b.jpg").as_uri().encode(),
                   b"my photos/inner.svg", b"data:image/webp;base64," +
                   base64.encodebytes(PICTURES["webp"]).replace(b"\n", b"&#10;")):
        assert_close(place(linking(target)), card())


REFUSALS = {
    "gone.png, which is missing": linking(b"gone.png"),
    "not fetched": linking(b"https://pictures.example/a.png"),
    "circle": linking(b"in.txt"),
    "a picture in it: the picture is truncated": linking(b"data:image/jpeg;base64,/9j/"),
    "a part of icons.svg": drawing(b'<use href="icons.svg#sun"/>'),
    "HTML text": drawing(b"<foreignObject><p>Hi</p></foreignObject>"),
    "flowed text": drawing(b"<flowRoot><flowPara>Hi</flowPara></flowRoot>"),
    "more shapes": drawing(b"<g/>" * 200000),
    "pdftoppm": b"%PDF-1.7\n",
    "web page": b"<!DOCTYPE html><html>" + SVG,
    "gunzip": gzip.compress(PICTURES["png"]),
    "video": b"\0\0\0\x18ftypisom\0\0\2\0isommp41",
    "raw file": encode(card(), "TIFF", tiffinfo={254: 1}),
    "raw file; export": b"II*\0\x10\0\0\0CR\2\0",
    "empty": b"",
    "known format": b"Dear panel,\n" * 999,
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_refusal_names_the_cause(place, cause):
    assert cause in place(REFUSALS[cause])


def test_missing_loader_names_its_package(place):
    for name, package in [("heic", "heif-gdk-pixbuf"), ("avif", "heif-gdk-pixbuf"),
                          ("svg", "librsvg2-common")]:
        assert package in place(PICTURES[name], env={"GDK_PIXBUF_MODULE_FILE": "/dev/null"})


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
    jpeg[at - 4] = 0xc2
    heic = PICTURES["heic"].replace(struct.pack(">II", *SIZE), struct.pack(">II", 60000, 60000))
    bmp = PICTURES["bmp"][:18] + struct.pack("<II", 60000, 60000) + PICTURES["bmp"][26:]
    for data in png, jpeg, gif, heic, bmp, b"P4 60000 60000\n" + bytes(5000):
        assert "too large: 60000 by 60000" in place(data)
