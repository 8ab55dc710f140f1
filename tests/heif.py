# SPDX-License-Identifier: GPL-2.0
"""Makes HEIC and AVIF files as phones do: a grid of tiles, with a turn and a mirror."""
import struct
import subprocess
import tempfile
from pathlib import Path


def encode(image, kind, *options):
    with tempfile.TemporaryDirectory() as folder:
        image.save(f"{folder}/in.png")
        speed = ["-A", "-p", "speed=9"] if kind == "avif" else ["-p", "preset=ultrafast"]
        subprocess.run(["heif-enc", *speed, *options, "-o", "out", "in.png"], cwd=folder,
                       check=True, capture_output=True)
        return Path(folder, "out").read_bytes()


def box(kind, *parts):
    return struct.pack(">I4s", 8 + sum(map(len, parts)), kind) + b"".join(parts)


def find(data, kind):
    at = data.index(kind) - 4
    return data[at:at + int.from_bytes(data[at:at + 4], "big")]


def grid(coded, side, layout, size, turns=0, mirror=None):
    """`coded` are HEIC files of `side` pixels square, and `layout` rows of indices into them."""
    tiles = [index for row in layout for index in row]
    ids, plain = range(2, len(tiles) + 2), bytes(4)
    bodies = [find(data, b"mdat")[8:] for data in coded]
    bodies.append(struct.pack(">xxBBHH", len(layout) - 1, len(layout[0]) - 1, *size))
    own = [box(b"ispe", plain, struct.pack(">II", *size)), box(b"irot", bytes([turns]))]
    own += [] if mirror is None else [box(b"imir", bytes([mirror]))]
    shared = [find(coded[0], b"hvcC"), box(b"ispe", plain, struct.pack(">II", side, side))]

    def header(start):
        places = [struct.pack(">HxxHII", item, 1, start + sum(map(len, bodies[:index])),
                              len(bodies[index]))
                  for item, index in enumerate([len(coded), *tiles], 1)]
        return find(coded[0], b"ftyp") + box(
            b"meta", plain, find(coded[0], b"hdlr"), box(b"pitm", plain, b"\0\1"),
            box(b"iloc", plain, struct.pack(">BxH", 0x44, len(places)), *places),
            box(b"iinf", plain, struct.pack(">H", len(places)),
                box(b"infe", b"\2\0\0\0\0\1\0\0grid\0"),
                *(box(b"infe", struct.pack(">BxxBHxx4sx", 2, 1, n, b"hvc1")) for n in ids)),
            box(b"iref", plain, box(b"dimg", struct.pack(f">{len(ids) + 2}H", 1, len(ids), *ids))),
            box(b"iprp", box(b"ipco", *shared, *own), box(
                b"ipma", plain, struct.pack(">IHB", len(places), 1, len(own)),
                bytes(0x83 + n for n in range(len(own))),
                *(struct.pack(">H3B", n, 2, 0x81, 2) for n in ids))))
    return header(len(header(0)) + 8) + box(b"mdat", *bodies)
