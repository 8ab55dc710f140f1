# SPDX-License-Identifier: GPL-2.0
"""Debian's own programs draw on the panel, by the recipes in docs/clients.md."""
import os
import re

import pytest
from conftest import TOP
from PIL import Image

PACKAGES = """fbi fonts-dejavu-core ffmpeg weston seatd udev xserver-xorg-core
    xserver-xorg-video-fbdev x11-xserver-utils xkb-data python3-pil""".split()

# What the packages' scripts and a real boot would have done, and a wait for the picture.
PROLOGUE = """
export LD_LIBRARY_PATH=$(echo /usr/lib/*/blas /usr/lib/*/lapack /usr/lib/*/pulseaudio | tr ' ' :)
mkdir -p /var/log /var/lib/xkb
/usr/lib/systemd/systemd-udevd --daemon; udevadm trigger -s drm -s graphics; udevadm settle
appears() {
    for i in $(seq 240); do
        cmp -s picture.pbm /sys/kernel/debug/epdsim/spi0-0/glass.pbm && return
        sleep 0.5
    done
    return 1
}
"""


def recipe(marker):
    """The indented block of the docs that holds the marker."""
    blocks = re.findall(r"^(?:    .*\n|\n(?=    ))+", (TOP / "docs/clients.md").read_text(), re.M)
    block, = [block for block in blocks if marker in block]
    return re.sub(r"^    |sudo ", "", block, flags=re.M).strip()


CLIENTS = {
    "fbi": lambda: recipe("fbi -d") + "\nappears",
    "ffmpeg": lambda: recipe("ffmpeg -"),
    "pillow": lambda: f"cat >epaper.py <<'E'\n{recipe('def display')}\nE\n" + "python3 -c '"
    'import epaper, PIL.Image; epaper.display(PIL.Image.open("picture.png"))\'',
    "weston": lambda: "printf '[shell]\\npanel-position=none\\nstartup-animation=none\\n"
    "background-image=/data/picture.png\\nbackground-type=tile\\n' >weston.ini\n"
    f"seatd & sleep 1\n{recipe('weston --')} --config=/data/weston.ini &\nappears",
    **{f"xorg-{driver}": lambda driver=driver:
       f"cat >epaper.conf <<'E'\n{recipe(f'Driver {chr(34)}{driver}')}\n"
       f"{recipe('ServerFlags')}\nE\n"
       f"{recipe('Xorg :1')} -noreset &\n"
       "for i in $(seq 60); do DISPLAY=:1 xsetroot -bitmap picture.xbm && break; sleep 1; done\n"
       "appears" for driver in ("modesetting", "fbdev")},
}


@pytest.mark.parametrize("client", CLIENTS)
def test_client_draws_exactly(vm, tmp_path, client):
    picture = Image.frombytes("1", (250, 122), os.urandom(32 * 122))
    on_glass = picture.transpose(Image.ROTATE_90)
    picture.convert("RGB").save(tmp_path / "picture.png")
    picture.point(lambda white: 255 * (not white)).save(tmp_path / "picture.xbm")
    on_glass.save(tmp_path / "picture.pbm")

    done = vm("waveshare-2in13-v4,rotate=90", PROLOGUE + CLIENTS[client]() + "\n",
              *(f"--package={name}" for name in PACKAGES),
              *(f"--add={path}" for path in tmp_path.glob("picture.*")))
    assert done.returncode == 0, done.stdout + done.stderr
    assert Image.open(tmp_path / "out/glass.pbm").tobytes() == on_glass.tobytes(), done.stdout
