# SPDX-License-Identifier: GPL-2.0
"""Debian's kernels, and building the project's modules against them."""
import lzma
import os
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import List

from .common import BUILD, TOP, Failure, cached, locked, run
from .debian import Archive, host_arch, host_suite

# The kernel's ARCH and the compiler's prefix.
ARCHES = {
    "arm64": ("arm64", "aarch64-linux-gnu-"),
}

# What a guest can load, along with whatever these depend on.
GUEST_MODULES = """virtio_mmio virtio_console 9p 9pnet_virtio drm_kms_helper drm_shmem_helper
    spidev fixed evdev""".split()


@dataclass
class Release:
    """Point releases come and go, so a release names the meta-package's flavour."""
    suite: str
    infix: str = ""


def release(version: str) -> Release:
    releases = {
        "6.12": Release("bookworm", "6.12-") if host_suite() == "bookworm" else Release("trixie"),
    }
    if version not in releases:
        raise Failure(f"no kernel '{version}'; the choices are {', '.join(releases)}")
    return releases[version]


def kernel_packages(archive: Archive, meta: str) -> List[str]:
    """The package and all the parts of the kernel that it depends on."""
    found = [meta]
    for package in found:
        found += [name for name in archive.depends(package) if name not in found
                  and name.startswith("linux-") and name != "linux-base"
                  and not name.startswith("linux-compiler")]
    return found


class Kernel:
    def __init__(self, version: str, arch: str = "arm64") -> None:
        self.version, self.arch = version, arch
        self.release = release(version)
        self.root = cached(f"kernel-{version}-{arch}", self.fetch)
        self.headers = next(path.parent for path in self.root.glob("usr/src/*/Module.symvers"))
        self.name = self.headers.name.removeprefix("linux-headers-")
        self.image = self.root / "guest/vmlinuz"
        self.modules = self.root / "guest/modules"

    def fetch(self, root: Path) -> None:
        flavour = self.release.infix + self.arch
        with Archive(self.release.suite, self.arch) as archive:
            packages = kernel_packages(archive, f"linux-headers-{flavour}")
            kbuild = [name for name in packages if "kbuild" in name]
            archive.unpack([name for name in packages if "headers" in name], root)
            image = kernel_packages(archive, f"linux-image-{flavour}")
            archive.unpack(image, root / "image")
            pick_guest_files(root / "image", root / "guest")
        with Archive(self.release.suite, host_arch()) as archive:
            archive.unpack(kbuild, root)

        for makefile in root.glob("usr/src/*/Makefile"):
            makefile.write_text(makefile.read_text().replace("/usr/src/", f"{root}/usr/src/"))

    def make(self, folder: Path, *options: str) -> None:
        arch, prefix = ARCHES[self.arch]
        run("make", "-C", self.headers, f"-j{os.cpu_count()}", f"M={folder}", f"ARCH={arch}",
            f"CROSS_COMPILE={prefix}", "W=1", "KCFLAGS=-Werror", "CONFIG_DEBUG_INFO_BTF_MODULES=",
            *options, "modules")

    def build(self, *options: str) -> List[Path]:
        """Builds the driver and the simulator, in a mirror of the tree made of links."""
        tree = BUILD / f"{self.version}-{self.arch}"
        with locked(tree):
            for source in [TOP / "Kbuild", *TOP.glob("drivers/*"), *TOP.glob("tests/sim/**/*")]:
                link = tree / source.relative_to(TOP)
                ours = source.suffix in (".c", ".h", "") and source.name[0] != "."
                if ours and source.is_file() and not link.is_symlink():
                    link.parent.mkdir(parents=True, exist_ok=True)
                    link.symlink_to(os.path.relpath(source, link.parent))
            self.make(tree, *options)
            self.make(tree / "tests/sim", *options)
        return [tree / "tinyepd.ko", tree / "tests/sim/epdsim.ko"]


def pick_guest_files(root: Path, guest: Path) -> None:
    """Keeps the kernel's image and the few modules that a guest needs, and deletes the rest."""
    tree = next(root.glob("lib/modules/*/kernel")).parent
    (guest / "modules").mkdir(parents=True)
    shutil.copy(next(path for path in root.rglob("vmlinuz*") if path.is_file()), guest / "vmlinuz")
    for listing in tree.glob("modules.*"):
        shutil.copy(listing, guest / "modules")

    files = {path.name.split(".")[0].replace("-", "_"): path for path in tree.rglob("*.ko*")}
    wanted = list(GUEST_MODULES)
    for name in wanted:
        if name in files:
            data = files[name].read_bytes()
            copy = guest / "modules" / f"{name}.ko"
            copy.write_bytes(lzma.decompress(data) if files[name].suffix == ".xz" else data)
            needs = run("modinfo", "-F", "depends", copy).replace("-", "_").strip().split(",")
            wanted += [other for other in needs if other not in wanted]
    shutil.rmtree(root)


def source_tools() -> Path:
    """The few files that the tests and linters take from the kernel's source."""
    def fetch(root: Path) -> None:
        with Archive(release("6.12").suite, host_arch()) as archive:
            archive.unpack(["linux-source-6.12"], root / "package")
        run("tar", "-C", root, "--strip-components=1", "--wildcards", "-xf",
            root / "package/usr/src/linux-source-6.12.tar.xz",
            "*/tools/testing/selftests/kselftest*.h", "*/lib/fonts/font_8x16.c",
            "*/scripts/checkpatch.pl", "*/scripts/spelling.txt", "*/scripts/const_structs.*",
            "*/Documentation/devicetree/bindings/display/panel/panel-common.yaml",
            "*/Documentation/devicetree/bindings/display/panel/*-timing*.yaml",
            "*/Documentation/devicetree/bindings/spi/*-peripheral-props.yaml")
        shutil.rmtree(root / "package")

    return cached("kernel-source-tools", fetch)
