# SPDX-License-Identifier: GPL-2.0
"""The overlay, the binding, the installer's catalog and the module's aliases agree."""
import shutil
import sys

import pytest
from conftest import TOP, run
from installer import catalog, wiring
from rig import overlay
from rig.cache import cached
from rig.debian import Archive, host_arch, host_suite
from rig.kernel import Kernel, source_tools
from rig.panels import BENCH

BASE = '/dts-v1/;\n/ { #address-cells = <1>; #size-cells = <1>; };\n'
DTBO = TOP / "build/tinyepd.dtbo"


@pytest.fixture
def apply(tmp_path):
    """Applies overlay lines to a board, and returns its tree."""
    def lines(*given, how=overlay.apply):
        dtb = tmp_path / "board.dtb"
        run("dtc", "-@", "-o", dtb, input=BASE + (TOP / "tests/sim/board.dtsi").read_text(),
            check=True)
        for line in given:
            how(dtb, tmp_path / "merged.dtb", DTBO, line.split(","))
            (tmp_path / "merged.dtb").replace(dtb)
        return overlay.load(dtb)
    return lines


def pins(node):
    return [(node.cell(f"{name}-gpios", 4), node.cell(f"{name}-gpios", 8))
            for name in ("dc", "reset", "busy")]


def test_default_wiring(apply):
    tree = apply("hink-e0213a189")
    panel = tree.at("spi-0/display@0")
    assert panel.strings("compatible") == ["holitech,hink-e0213a189", "solomon,ssd1680"]
    assert pins(panel) == [(25, 0), (17, 1), (24, 0)]
    assert tree.at("spi-0").strings("status") == ["okay"]
    assert tree.at("spi-0/spidev@0").strings("status") == ["disabled"]
    assert "status" not in tree.at("spi-0/spidev@1").props


def test_pins_speed_and_chip_select(apply):
    tree = apply("lcmen2r13efc1,spi0-1,dc=5,reset=6,busy=7,speed=1000000")
    panel = tree.at("spi-0/display@1")
    assert pins(panel) == [(5, 0), (6, 1), (7, 1)]
    assert (panel.cell("reg"), panel.cell("spi-max-frequency")) == (1, 1000000)
    assert "status" not in tree.at("spi-0/spidev@0").props
    assert tree.at("spi-0/spidev@1").strings("status") == ["disabled"]


def test_spi1_leaves_spi0_alone(apply):
    tree = apply("tink-epd42a09,spi1-2")
    assert tree.at("spi-1/display@2").cell("reg") == 2
    assert tree.at("spi-0").strings("status") == ["disabled"]
    assert "status" not in tree.at("spi-0/spidev@0").props


def test_boards_set_their_pins_and_parameters_overrule_them(apply):
    assert pins(apply("adafruit-2in13-bonnet,busy=4").at("spi-0/display@0")) == [
        (22, 0), (27, 1), (4, 0)]
    assert "dc-gpios" not in apply("3wire,adafruit-2in13-bonnet").at("spi-0/display@0").props


@pytest.mark.parametrize("params, gpio", [("", 18), (",pwr=23", 23), (",pwr=off", None)])
def test_supply(apply, params, gpio):
    tree = apply("waveshare-2in13-v4" + params)
    supplies = [node for node in tree.children if node.name.startswith("epaper-supply")]
    assert [node.cell("gpio", 4) for node in supplies] == [gpio] * bool(gpio)
    assert tree.at("spi-0/display@0").cell("power-supply") == sum(
        node.cell("phandle") for node in supplies)


def test_installer_knows_every_parameter():
    assert set(overlay.load(DTBO).at("__overrides__").props) == catalog.NAMES


def test_installer_knows_each_panels_chip_and_pins(apply):
    for name, known in catalog.PANELS.items():
        tree = apply(name)
        panel = tree.at("spi-0/display@0")
        gpios = [gpio for gpio, _ in pins(panel)]
        gpios += [node.cell("gpio", 4) for node in tree.children if "supply" in node.name]
        assert gpios == list(wiring.panel_pins([name]).values())
        assert panel.strings("compatible")[-1].endswith(f",{known.chip}")


def test_module_autoloads_for_every_compatible(apply):
    aliases = run("modinfo", "-F", "alias", Kernel("6.12").build()[0]).stdout.split()
    for name in BENCH:
        first = apply(name).at("spi-0/display@0").strings("compatible")[0]
        assert f"spi:{first.partition(',')[2]}" in aliases
        assert f"of:N*T*C{first}" in aliases


def dt_schema(tool, *arguments, **options):
    """Runs one of dt-schema's tools from the cache, as Debian 13 has them only as a backport."""
    suite = host_suite() + "-backports" * (host_suite() == "trixie")

    def fetch(root):
        with Archive(suite, host_arch()) as archive:
            archive.unpack(["dt-schema"], root, with_depends=True)

    usr = cached(f"dt-schema-{suite}", fetch) / "usr"
    return run("env", f"PYTHONPATH={usr}/lib/python3/dist-packages", sys.executable,
               usr / "bin" / tool, *arguments, **options)


@pytest.fixture(scope="module")
def schema(tmp_path_factory):
    """Our binding among those of the kernel that it refers to."""
    path = tmp_path_factory.mktemp("schema") / "schema.json"
    bindings = path.parent / "bindings"
    shutil.copytree(source_tools() / "Documentation/devicetree/bindings", bindings)
    shutil.copy(TOP / "dt-bindings/tinyepd.yaml", bindings / "display")
    dt_schema("dt-mk-schema", "-j", "-o", path, bindings, check=True)
    return path


def complaints(schema, *dtbs):
    done = dt_schema("dt-validate", "-s", schema, *dtbs)
    return [line for line in (done.stdout + done.stderr).splitlines()
            if "display@" in line or "Traceback" in line]


def test_binding_and_its_examples_are_valid(schema, tmp_path):
    binding = schema.parent / "bindings/display/tinyepd.yaml"
    done = dt_schema("dt-doc-validate", "-u", schema.parent / "bindings", binding)
    assert (done.returncode, done.stdout + done.stderr) == (0, "")
    source = dt_schema("dt-extract-example", binding, check=True).stdout
    run("dtc", "-o", tmp_path / "example.dtb", input=source, check=True)
    assert "display@0" in source and not complaints(schema, tmp_path / "example.dtb")


def test_overlay_meets_the_binding(apply, schema, tmp_path):
    everything = ("rotate=90,console,dither=ordered,gamma=1.8,threshold=99,invert,partial=off,"
                  "clean_after=3,clean_interval=0,clear_on_shutdown,full=otp,border=black,pwr=4,"
                  "readback,sensor=external,thermal_zone=cpu-thermal,vcom=-1500,sleep_mode=2,"
                  "waveform=my.bin,width=8,height=8,width_mm=2,height_mm=2,offset=8,bpp=16,ink=red,"
                  "invert_ink,greys,otp_greys,light_grey_ms=60,dark_grey_ms=140,min_interval=60,"
                  "blinking=show,saturation=1.2,palette=000000-ffffff-c00000")
    for name in BENCH:
        apply(f"{name},{everything}")
        (tmp_path / "board.dtb").rename(tmp_path / f"{name}.dtb")
    # The one bad tree comes last, and shows that the validator got that far.
    apply("hink-e0213a189,dither=best")
    found = complaints(schema, *(tmp_path / f"{name}.dtb" for name in [*BENCH, "board"]))
    assert all("/board.dtb" in line for line in found), found
    assert "'best' is not one of" in "".join(found)
