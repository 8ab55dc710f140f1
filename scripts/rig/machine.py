# SPDX-License-Identifier: GPL-2.0
"""Assembles and boots a guest: Debian's kernel, the driver and the simulated board."""
import hashlib
import re
import shutil
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Dict, List, Sequence

from installer.common import TOP, Failure, note, run

from . import glass, overlay
from .cache import BUILD, cached, locked
from .debian import Archive, host_suite
from .kernel import Kernel
from .panels import Panel

BASE_PACKAGES = ["busybox-static", "libdrm-tests", "libdrm-dev", "libgdk-pixbuf-2.0-dev",
                 "librsvg2-common", "heif-gdk-pixbuf", "shared-mime-info"]
BOARD_SETTINGS = ["irq", "nine-bit", "half-duplex", "max-transfer", "room"]
KERNEL_TROUBLE = re.compile(r"WARNING:|BUG:|Oops|Call [Tt]race:|Kernel panic|UBSAN:|"
                            r"blocked for more than|suspected memory leaks|unreferenced object|"
                            r"\*ERROR\*")
COMMAND_LINE = "ignore_loglevel panic=-1 cryptomgr.notests firmware_class.path=/data"
# All have their virtio devices in memory. The debug one is small, to shorten kmemleak's scans.
MACHINES = {
    "arm64": "qemu-system-aarch64 -M virt -cpu cortex-a53 -m 1024",
    "armhf": "qemu-system-arm -M virt,highmem=off -cpu cortex-a7 -m 1024",
    "amd64": "qemu-system-x86_64 -M microvm,acpi=on,rtc=on -cpu qemu64 -m 448",
}


def machine_options(arch: str) -> str:
    if arch != "amd64":
        # Page table isolation makes each system call dear under emulation.
        return "console=ttyAMA0 kpti=0"
    # The guest's TSC is the host's. On a busy host it fails to calibrate, and the boot hangs.
    bogomips = re.findall(r"bogomips\s*: (\S+)", Path("/proc/cpuinfo").read_text())[0]
    return f"console=ttyS0 tsc=reliable tsc_early_khz={round(500 * float(bogomips))}"


def userland(packages: Sequence[str] = (), arch: str = "arm64", suite: str = "") -> Path:
    """The guest's /usr; by default of the host's suite, whose compiler builds its programs."""
    names = sorted({*BASE_PACKAGES, *packages})
    suite = suite or host_suite()

    def fetch(root: Path) -> None:
        with Archive(suite, arch) as archive:
            archive.unpack(names, root, with_depends=True)
        # No package's own scripts have run, and gdk-pixbuf cannot tell formats without this.
        run("update-mime-database", root / "usr/share/mime")

    digest = hashlib.sha256(repr(names).encode()).hexdigest()[:8]
    return cached(f"userland-{suite}-{arch}-{digest}", fetch)


def kernel_trouble(log: str, forgiven: Sequence[str] = ()) -> List[str]:
    return [line for line in log.splitlines()
            if KERNEL_TROUBLE.search(line) and not any(text in line for text in forgiven)]


def option(path: Path) -> str:
    return str(path).replace(",", ",,")


@dataclass
class Guest:
    kernel: Kernel
    panels: List[Panel]
    script: Path
    files: List[Path] = field(default_factory=list)
    packages: List[str] = field(default_factory=list)
    board: Dict[str, str] = field(default_factory=dict)
    modules: List[Path] = field(default_factory=list)
    append: str = ""
    suite: str = ""
    overlay: bool = True
    timeout: float = 1800
    forgiven: List[str] = field(default_factory=list)
    one_thread: bool = False

    def qemu(self) -> List[str]:
        # With a thread each, one CPU spins whenever a busy host sets the other aside. But a
        # 32-bit kernel spins without a hint to yield, so there each turn would last 100 ms.
        turns = "-accel tcg,thread=single" * (self.one_thread and self.kernel.arch != "armhf")
        return f"{MACHINES[self.kernel.arch]} -smp 2 {turns} -nodefaults -display none".split()

    def device_tree(self, work: Path) -> Path:
        dtb, dtbo = work / "guest.dtb", BUILD / "tinyepd.dtbo"
        # A PC finds its own devices through ACPI, and takes only the board from the tree.
        source = "/dts-v1/; / { #address-cells = <1>; #size-cells = <1>; };"
        if self.kernel.arch != "amd64":
            run(*self.qemu(), "-M", f"dumpdtb={option(dtb)}")
            source = run("dtc", "-q", "-O", "dts", dtb)
        source += (TOP / "tests/sim/board.dtsi").read_text()
        if not self.overlay:
            source += '&spi0 { status = "okay"; };'
        run("dtc", "-q", "-@", "-o", dtb, "-", stdin=source)
        for panel in self.panels if self.overlay else []:
            overlay.apply(dtb, work / "merged.dtb", dtbo, panel.params)
            (work / "merged.dtb").replace(dtb)
        return dtb

    def initramfs(self, work: Path, usr: Path) -> Path:
        root = work / "root"
        modules = root / "lib/modules" / self.kernel.name
        shutil.copytree(self.kernel.modules, modules)
        for module in self.kernel.build() + self.modules:
            shutil.copy(module, modules)
        run("depmod", "-b", root, self.kernel.name)

        for folder in "bin", "data", "vm":
            (root / folder).mkdir()
        shutil.copy(usr / "bin/busybox", root / "bin")
        shutil.copytree(usr / "etc", root / "etc", symlinks=True)
        shutil.copy(TOP / "scripts/rig/guest-init", root / "init")
        shutil.copy(TOP / "scripts/rig/guest-epdctl", root / "bin/epdctl")
        shutil.copy(BUILD / "guest" / self.kernel.arch / "epdctl", root / "vm")
        shutil.copy(TOP / "scripts/72-tinyepd.rules", root / "vm")
        if self.overlay:
            (root / "vm/overlay").touch()
        (root / "vm/script").write_bytes(self.script.read_bytes())
        for path in self.files:
            run("cp", "-RL", "--", path.absolute(), root / "data")

        (root / "vm/board").write_text(
            " ".join(f"{key.replace('-', '_')}={value}" for key, value in self.board.items()))
        (root / "vm/panels").write_text("".join(
            f"{panel.slot} {' '.join(f'{key}={value}' for key, value in panel.bench.items())}\n"
            for panel in self.panels))
        run("sh", "-c", "find . -print0 | cpio -0 -o -H newc -R 0:0 -O ../initramfs", cwd=root)
        return work / "initramfs"

    def boot(self, work: Path) -> bool:
        """Returns whether the guest ended by itself."""
        usr = userland(self.packages, self.kernel.arch, self.suite)
        with locked(BUILD / "guest"):
            run("make", "-C", TOP, "build/tinyepd.dtbo", f"build/guest/{self.kernel.arch}/epdctl")
        command = [
            *self.qemu(), "-no-reboot", "-kernel", str(self.kernel.image),
            "-dtb", str(self.device_tree(work)), "-initrd", str(self.initramfs(work, usr)),
            "-append", f"{machine_options(self.kernel.arch)} {COMMAND_LINE} {self.append}",
            "-chardev", f"file,id=log,path={option(work / 'dmesg.txt')}", "-serial", "chardev:log",
            "-chardev", "file,id=out,path=/dev/stdout",
            "-device", "virtio-serial-device,max_ports=2", "-device", "virtserialport,chardev=out",
        ]
        for tag, path, extra in ("usr", usr, ",readonly=on"), ("share", work / "share", ""):
            command += ["-fsdev", f"local,id={tag},path={option(path)},security_model=none{extra}",
                        "-device", f"virtio-9p-device,fsdev={tag},mount_tag={tag}"]
        # Through a pipe of our own, as QEMU could not reopen every kind of stdout.
        with subprocess.Popen(["timeout", "--foreground", str(self.timeout), *command],
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as qemu:
            subprocess.run(["cat"], stdin=qemu.stdout)
        if qemu.returncode == 124:
            note(f"vm: stopped after {self.timeout:g} s")
        elif qemu.returncode:
            raise Failure("QEMU failed")
        return not qemu.returncode

    def collect(self, work: Path, out: Path) -> bool:
        """Fills the output folder, and returns whether the run was clean."""
        shutil.copytree(work / "share/out", out, symlinks=True, dirs_exist_ok=True)
        log = (work / "dmesg.txt").read_text(errors="replace")
        (out / "dmesg.txt").write_text(log)
        trouble = kernel_trouble(log, self.forgiven)

        for index, panel in enumerate(self.panels):
            folder = out / panel.slot if index else out
            folder.mkdir(exist_ok=True)
            for name in "glass.pbm", "glass.png", "bus.trace", "violations.txt", "status":
                (folder / name).unlink(missing_ok=True)
            saved = list(work.glob(f"share/{panel.slot}.*"))
            for path in saved:
                shutil.copy(path, folder / path.name.partition(".")[2])
            if not saved:
                trouble.append(f"{panel.slot}: the guest ended early; see {out}/dmesg.txt")
                continue
            glass.write_png(folder)
            trouble += [f"{panel.slot}: broken rule at {line}"
                        for line in (folder / "violations.txt").read_text().splitlines()]
        for line in trouble[:20]:
            note(f"vm: {line}")
        return not trouble

    def run(self, out: Path) -> int:
        out.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix="tinyepd-") as name:
            work = Path(name)
            (work / "share/out").mkdir(parents=True)
            ended = self.boot(work)
            clean = self.collect(work, out) and ended
            # A script that powers the guest off leaves no status.
            status = work / "share/status"
            return (int(status.read_text()) if status.exists() else 0) or int(not clean)
