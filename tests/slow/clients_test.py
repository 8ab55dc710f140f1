# SPDX-License-Identifier: GPL-2.0
"""Debian's own programs draw on the panel, by the recipes in docs/clients.md."""
import os
import re

import pytest
from conftest import TOP, glass
from PIL import Image

PACKAGES = """fbi fonts-dejavu-core ffmpeg weston seatd udev xserver-xorg-core
    xserver-xorg-video-fbdev x11-xserver-utils xkb-data python3-pil mpv python3-pygame python3-pyqt5
    gstreamer1.0-tools gstreamer1.0-plugins-bad cage fbterm python3-luma.core
    heif-gdk-pixbuf""".split()
PAGE = (TOP / "docs/clients.md").read_text()
SIZE = 250, 122
COLUMNS, ROWS, CELL = 20, 6, (8, 16)

# What the packages' scripts and a real boot would have done, and a wait for the picture.
PROLOGUE = """
export LD_LIBRARY_PATH=$(echo /usr/lib/*/blas /usr/lib/*/lapack /usr/lib/*/pulseaudio | tr ' ' :)
export PYTHONPYCACHEPREFIX=/tmp/pyc GST_PLUGIN_SYSTEM_PATH=/tmp/gst GST_REGISTRY=/tmp/gst.bin
mkdir -p /var/log /var/lib/xkb /tmp/gst; mkdir -pm 1777 /tmp/.X11-unix; chmod 1777 /dev/shm
for plugin in coreelements png videoconvertscale imagefreeze kms; do
    ln -s /usr/lib/*/gstreamer-1.0/libgst$plugin.so /tmp/gst
done
/usr/lib/systemd/systemd-udevd --daemon; udevadm trigger -s drm -s graphics; udevadm settle
chmod 666 /dev/null; chmod -R a+rwX /data
glass=/sys/kernel/debug/epdsim/spi0-0/glass.pbm
run() {
    cp $1.png picture.png
    setsid sh -c "sh $1.sh || touch /tmp/$1.done" & client=$!
    for i in $(seq 1200); do
        cmp -s $1.pbm $glass || [ -e /tmp/$1.done ] && break
        sleep 0.5
    done
    cp $glass /out/$1.pbm
    kill -9 -$client 2>/dev/null
    while kill -0 -$client 2>/dev/null; do sleep 0.2; done
}
"""


def block(marker):
    """The indented block of the docs that holds the marker."""
    found, = [text for text in re.findall(r"^(?:    .*\n|\n(?=    ))+", PAGE, re.M)
              if marker in text]
    return re.sub(r"^    |sudo ", "", found, flags=re.M).strip()


def command(program):
    """The program's row in the table of the docs."""
    found, = re.findall(rf"^\| {program}\b.* \| `(?:sudo )?(.*)` \|$", PAGE, re.M)
    return found


def save(name, text):
    return f"cat >{name} <<'EOF'\n{text}\nEOF\n"


def xorg(driver):
    return (save("epaper.conf", block("ServerFlags").replace("modesetting", driver)) +
            f"{block('Xorg :1')} -noreset &\n"
            f"until DISPLAY=:1 xsetroot -bitmap xorg-{driver}.xbm; do sleep 1; done")


PICTURE = "import PIL.Image; picture = PIL.Image.open('picture.png')"
GAME = """
import sys, time
sys.modules.update(numpy=None, pkg_resources=None)  # optional, and slow under emulation
import pygame
pygame.display.init()
screen = pygame.display.set_mode((0, 0), pygame.FULLSCREEN)
pygame.mouse.set_visible(False)
screen.blit(pygame.image.load("picture.png"), (0, 0))
while True:
    pygame.display.flip()
    time.sleep(1)
"""
APP = """
from PyQt5 import QtGui, QtWidgets
app = QtWidgets.QApplication([])
label = QtWidgets.QLabel(pixmap=QtGui.QPixmap("picture.png"))
label.showFullScreen()
app.exec()
"""
# Once the terminal has twice told where its cursor is, it has drawn the text.
SHELL = r"""#!/bin/sh
cat /data/fbterm.txt; stty raw -echo
for turn in 1 2; do printf '\033[6n'; dd count=1 >/dev/null 2>&1; done
echo 1 >/sys/class/graphics/fb0/device/sync; touch /tmp/fbterm.done; sleep 9999
"""
SEATD = "rm -f /run/seatd.sock; seatd -g video & until [ -e /run/seatd.sock ]; do sleep 1; done\n"
CLIENTS = {
    "pillow": save("epaper.py", block("def display")) +
    f'python3 -c "{PICTURE}; import epaper; epaper.display(picture)"',
    "luma": save("lum.py", f"{block('linux_framebuffer')}\n{PICTURE}\ndevice.display(picture)") +
    "python3 lum.py",
    "ffmpeg": command("ffmpeg"),
    "mpv": command("mpv"),
    "gstreamer": command("GStreamer"),
    "pygame": save("game.py", GAME) + "export GALLIUM_DRIVER=softpipe\n" + command("pygame"),
    "qt": save("app.py", APP) + command("Qt"),
    "cage": save("kiosk", "#!/bin/sh\nmpv --vo=wlshm --keep-open picture.png") +
    save("as-user", command("cage")) +
    SEATD + "chmod +x kiosk; mkdir -m 700 /tmp/user; chown user /tmp/user\n"
    "XDG_RUNTIME_DIR=/tmp/user WLR_XWAYLAND=/bin/true su user -c 'sh as-user'",
    "fbterm": save("shell", SHELL) + "chmod +x shell\n"
    f"LANG=C.UTF-8 {command('fbterm')} -s 13 --font-width={CELL[0]} --font-height={CELL[1]} "
    "-- /data/shell",
    "fbi": command("fbi"),
    "weston": save("weston.ini", "[shell]\npanel-position=none\nstartup-animation=none\n"
                   "background-image=/data/picture.png\nbackground-type=tile") +
    SEATD + f"{command('Weston')} --config=/data/weston.ini",
    "xorg-modesetting": xorg("modesetting"),
    "xorg-fbdev": xorg("fbdev"),
}
# A program that leaves its process group, or keeps a virtual terminal, is the last of its guest.
GUESTS = ["pillow luma ffmpeg mpv gstreamer pygame qt fbterm", "weston cage", "fbi",
          "xorg-modesetting", "xorg-fbdev"]


def noise(size):
    return Image.frombytes("1", size, os.urandom(size[0] * size[1]))


def cell_centres(picture):
    return [bool(picture.getpixel(((x + .5) * CELL[0], (y + .5) * CELL[1])))
            for y in range(ROWS) for x in range(COLUMNS)]


@pytest.mark.parametrize("clients", GUESTS)
def test_clients_draw_exactly(vm, tmp_path, clients):
    data = tmp_path / "data"
    data.mkdir()
    for name in clients.split():
        picture = noise(SIZE)
        picture.convert("RGB").save(data / f"{name}.png")
        picture.point(lambda white: 255 * (not white)).save(data / f"{name}.xbm")
        picture.transpose(Image.ROTATE_90).save(data / f"{name}.pbm")
        (data / f"{name}.sh").write_text(CLIENTS[name] + "\n")
    # A terminal shows no picture, so it gets blocks in bright white, and spaces.
    blocks = [bool(bit) for bit in noise((COLUMNS, ROWS)).getdata()]
    (data / "fbterm.txt").write_bytes(b"\033[1;37m" + "".join(
        " █"[bit] + "\n" * (n % COLUMNS == COLUMNS - 1) for n, bit in enumerate(blocks)).encode())

    done = vm("waveshare-2in13-v4,rotate=90",
              PROLOGUE + "".join(f"run {name}\n" for name in clients.split()),
              *(f"--package={name}" for name in PACKAGES),
              *(f"--add={path}" for path in data.iterdir()))
    assert done.returncode == 0, done.stdout + done.stderr
    for name in clients.split():
        if name == "fbterm":
            shown = Image.open(tmp_path / "out/fbterm.pbm").transpose(Image.ROTATE_270)
            assert cell_centres(shown) == blocks, done.stdout
        else:
            expected = Image.open(data / f"{name}.pbm").tobytes()
            assert glass(tmp_path, f"{name}.pbm") == expected, f"{name}\n{done.stdout}"
