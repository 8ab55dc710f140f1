# SPDX-License-Identifier: GPL-2.0
"""The installer and the packages, with real dpkg and DKMS in a throw-away Debian root."""
import hashlib
import os
import shutil

import pytest
from conftest import TOP, run
from PIL import Image
from rig import debian
from rig.cache import cached
from rig.kernel import Kernel

pytestmark = pytest.mark.skipif(os.geteuid() != 0, reason="a chroot needs root")

PACKAGES = """dkms,make,gcc,gcc-aarch64-linux-gnu,libc6-dev,device-tree-compiler,pkg-config,git
    libdrm-dev,libgdk-pixbuf-2.0-dev,zlib1g-dev,librsvg2-common,heif-gdk-pixbuf,python3
    initramfs-tools,libjpeg-dev,libwebp-dev,pahole""".split()
CONFIG = b"dtoverlay=spi0-0cs\r\n[cm4]\r\notg_mode=1"
PANEL = "waveshare-2in13-v4,rotate=90"


class Root:
    def __init__(self, path):
        self.path = path
        # MODULES=dep wants to find the root's device, except on ubifs.
        (path / "proc/mounts").write_text("ubi0 / ubifs rw 0 0\n")
        for name in "self", "cpuinfo", "sys":
            (path / "proc" / name).symlink_to(f"/mnt/{name}")

    def sh(self, script, status=0):
        done = run("unshare", "--mount", "sh", "-ec", 'mount --rbind /dev "$1/dev"; '
                   'mount -t proc proc "$1/mnt"; exec chroot "$1" sh -ec "$2"', "-", self.path,
                   script, env={"PATH": "/usr/local/bin:/usr/sbin:/usr/bin", "HOME": "/root",
                                "DEBIAN_FRONTEND": "noninteractive"})
        assert done.returncode == status, done.stdout[-3000:] + done.stderr[-3000:]
        return done.stdout + done.stderr

    def boot(self, kernel, machine="aarch64"):
        """Makes uname say that this kernel runs."""
        uname = self.path / "usr/bin/uname"
        if not uname.with_suffix(".real").exists():
            uname.rename(uname.with_suffix(".real"))
        uname.write_text(f'#!/bin/sh\ncase $1 in -r) echo {kernel};; -m) echo {machine};; '
                         '*) exec uname.real "$@";; esac\n')
        uname.chmod(0o755)

    def add_guest_headers(self):
        """The guest kernel's own, which cross-compile. Returns its name."""
        kernel = Kernel("6.12")
        for part in "usr/src", "usr/lib":
            run("cp", "-a", f"{kernel.root}/{part}/.", self.path / part, check=True)
        self.sh(f"sed -i 's|{kernel.root}||' /usr/src/linux-headers-*/Makefile")
        return kernel.name

    def bind_panel(self, kernel):
        """Gives initramfs-tools the settings of a Pi, and the sysfs of one with no monitor."""
        self.sh(f"""panel=/sys/devices/spi0.0
            mkdir -p $panel/graphics/fb0 $panel/driver /sys/class/graphics /sys/module/tinyepd
            ln -s $panel/graphics/fb0 /sys/class/graphics
            ln -s /sys/module/tinyepd $panel/driver/module
            echo 'MODULES=dep COMPRESS=gzip COMPRESSLEVEL=1' >/etc/initramfs-tools/conf.d/pi
            cp /lib/modules/{kernel}/build/.config /boot/config-{kernel}
            rm /usr/share/initramfs-tools/hooks/udev""")

    def initramfs_has_module(self, kernel):
        return "/tinyepd.ko" in self.sh(f"lsinitramfs /boot/initrd.img-{kernel}")

    def built(self):
        return sorted(path.parts[-4] for path in self.path.glob("lib/modules/*/updates/dkms/tiny*"))

    def leftovers(self):
        return self.sh("find /boot /etc /usr /var/lib/dkms -name '*tinyepd*' -o -name 'epdctl*'")


@pytest.fixture
def root(tmp_path):
    def bootstrap(path):
        run("mmdebstrap", "--variant=apt", f"--include={','.join(PACKAGES)}", debian.host_suite(),
            path / "root", "-", input=debian.sources(debian.host_suite()), check=True)

    path = tmp_path / "root"
    digest = hashlib.sha256(repr(PACKAGES).encode()).hexdigest()[:8]
    run("cp", "-a", cached(f"install-root-{digest}", bootstrap) / "root", path, check=True)
    # The kernels that a test installs need no initramfs.
    (path / "etc/kernel/postinst.d/initramfs-tools").unlink()
    (path / "boot/firmware/overlays").mkdir(parents=True)
    (path / "boot/firmware/config.txt").write_bytes(CONFIG)
    yield Root(path)
    shutil.rmtree(path)


def sources_in(folder):
    return sorted(path.relative_to(folder) for path in folder.rglob("*.[ch]"))


def assert_draws(vm, tmp_path, root, kernel):
    shipped, = root.path.glob("usr/src/tinyepd-*/drivers")
    assert sources_in(shipped) == sources_in(TOP / "drivers")
    module, = root.path.glob(f"lib/modules/{kernel}/updates/dkms/tinyepd.ko*")
    (tmp_path / "tinyepd.ko").write_bytes(module.read_bytes())
    picture = Image.frombytes("1", (122, 250), os.urandom(4000))
    picture.save(tmp_path / "a.png")
    done = vm("weact-2in13", "cmp tinyepd.ko /lib/modules/*/tinyepd.ko && epdctl show a.png",
              *(f"--{how}={tmp_path / 'tinyepd.ko'}" for how in ("module", "add")),
              "--add", tmp_path / "a.png")
    assert done.returncode == 0, done.stdout + done.stderr
    assert Image.open(tmp_path / "out/glass.pbm").tobytes() == picture.tobytes()


def test_installer_from_a_clone(root, vm, tmp_path):
    config = root.path / "boot/firmware/config.txt"
    # The work tree as it is, committed or not.
    (root.path / "srv/origin").mkdir()
    run("sh", "-c", 'git ls-files -coz --exclude-standard | tar --null -T - -c | tar -x -C "$1"',
        "-", root.path / "srv/origin", check=True)
    root.sh("cd /srv/origin; git init -q; git add .; git -c user.name=t -c user.email=t@t.example "
            "commit -qm t; git clone -q file:///srv/origin /srv/clone")
    install = f"/srv/clone/scripts/install {PANEL}"

    root.sh("ln -s /bin/false /usr/local/bin/apt-get")
    root.boot("6.12.47+rpt-rpi-v8")
    assert "apt install linux-headers-rpi-v8" in root.sh(install, 2)
    narrow = f"PATH=/tmp/32:$PATH {install}"
    root.sh("mkdir /tmp/32; printf '#!/bin/sh\\necho armhf' >/tmp/32/dpkg; chmod +x /tmp/32/dpkg; "
            "mkdir -p /sys/firmware/devicetree/base; "
            "printf 'brcm,bcm2711\\0' >/sys/firmware/devicetree/base/compatible")
    assert root.sh(narrow, 2).endswith("Install the 64-bit Raspberry Pi OS.\n")
    assert "arm_64bit=0" in root.sh(f"touch /boot/firmware/kernel7l.img; {narrow}", 2)
    kernel = root.add_guest_headers()
    root.boot(kernel)
    assert "+ dtoverlay=tinyepd," + PANEL in root.sh(install + " --dry-run")
    assert config.read_bytes() == CONFIG and not root.leftovers()

    # The headers are there, so it will do without their meta-package if it must.
    said = root.sh(install)
    assert "Installed" in said and "warning: without linux-headers-arm64" in said
    installed = config.read_bytes()
    assert f"[all]\r\ndtoverlay=tinyepd,{PANEL}\r\n".encode() in installed
    assert config.with_name("config.txt.tinyepd.bak").read_bytes() == CONFIG

    # Without the hook, as in version 1.0, the module gets in. An upgrade takes it out.
    root.bind_panel(kernel)
    root.sh(f"rm /etc/initramfs-tools/hooks/tinyepd; update-initramfs -c -k {kernel}")
    assert root.initramfs_has_module(kernel)
    assert root.sh(install).count("write /") == 1 and config.read_bytes() == installed
    assert not root.initramfs_has_module(kernel)

    assert not root.sh("epdctl --help >/dev/null; test -s /etc/udev/rules.d/72-tinyepd.rules; "
                       "test -s /boot/firmware/overlays/tinyepd.dtbo; "
                       "git -C /srv/clone status --short --ignored")
    assert_draws(vm, tmp_path, root, kernel)

    assert "did not build" in root.sh(f"echo '#error no' >>/srv/clone/drivers/drv.c; {install}", 2)
    assert root.built() == [kernel]

    root.sh("/srv/clone/scripts/install --uninstall; rm /boot/firmware/*.bak")
    assert config.read_bytes() == CONFIG and not root.leftovers()


def test_packages_through_kernel_upgrades(root, vm, tmp_path):
    run("make", "deb", check=True)
    debs = list(TOP.glob("build/*.deb"))
    assert run("lintian", "--fail-on", "error,warning,info", *debs).returncode == 0
    for deb in debs:
        shutil.copy(deb, root.path / "srv")

    arch, apt = debian.host_arch(), "apt-get -qy --no-install-recommends"
    root.sh(f"apt-get -q update; {apt} install linux-headers-{arch}")
    kernel = root.add_guest_headers()
    root.boot(kernel)
    root.sh(f"{apt} install /srv/*.deb; tinyepd-setup {PANEL}; epdctl --help")
    assert set(os.listdir(root.path / "usr/share/tinyepd/scripts")) == {"installer",
                                                                        "tinyepd-setup"}
    two = root.built()
    assert len(two) == 2 and kernel in two
    assert PANEL in (root.path / "boot/firmware/config.txt").read_text()
    assert_draws(vm, tmp_path, root, kernel)

    # The hook lets in a module that is asked for by name, and an upgrade renews that initramfs.
    root.bind_panel(kernel)
    root.sh(f"echo tinyepd >/etc/initramfs-tools/modules; update-initramfs -c -k {kernel}")
    assert root.initramfs_has_module(kernel)
    root.sh(": >/etc/initramfs-tools/modules; /var/lib/dpkg/info/tinyepd-dkms.postinst configure")
    assert not root.initramfs_has_module(kernel)

    root.sh(f"{apt} install linux-headers-rt-{arch} linux-image-rt-{arch}")
    third, = set(root.built()) - set(two)
    root.sh(f"{apt} purge linux-image-{third} linux-headers-{third}")
    assert root.built() == two

    # A kernel without DRM, and one from a future in which the pipe helper is gone.
    assert "lacks CONFIG_DRM" in root.sh(f"{apt} install linux-headers-cloud-{arch}")
    header = "/usr/src/linux-headers-*-common-rt/include/drm/drm_simple_kms_helper.h"
    assert "does not build" in root.sh(
        f"{apt} install linux-headers-{third.removesuffix('-rt-' + arch)}-common-rt; rm {header}; "
        f"{apt} install linux-headers-{third} linux-image-{third}")
    assert not root.sh("dpkg --audit") and root.built() == two

    root.sh(f"tinyepd-setup --uninstall; {apt} purge tinyepd tinyepd-dkms; rm /boot/firmware/*.bak")
    assert not root.leftovers()
