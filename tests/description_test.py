# SPDX-License-Identifier: GPL-2.0
"""scripts/make-panels, on a copy of the tree: its output is fresh, and mistakes are named."""
import shutil

import pytest
from conftest import TOP, run
from installer.catalog import PANELS, PINS
from installer.spec import settings
from rig import overlay
from rig.panels import BENCH, Panel

NEW = """
[pace.slow]
partial_timeout_ms = 9000
full_timeout_ms = 60000
settle_ms = 500
settle_limit_ms = 5000
gap_ms = 180000

[wiring.new]
dc_gpio = 5
reset_gpio = 6
busy_gpio = 25
pwr_gpio = 23

[glass.new]
chip = "ssd1680"
size = { inches = 2.66, width_px = 152, height_px = 296, width_mm = 31, height_mm = 60 }
source_offset = 8
pace = "slow"

[board.acme-2in66]
compatible = "acme,epd-2in66"
glass = "new"
wiring = "new"
rests_on = "nothing"
"""


@pytest.fixture
def generate(tmp_path):
    """Runs the generator; given a replacement to make in NEW, with those records added."""
    for folder in "docs", "drivers", "dt-bindings", "scripts", "tools":
        shutil.copytree(TOP / folder, tmp_path / folder)

    def edited(*replacement):
        path = tmp_path / "drivers/panel/panels.toml"
        if replacement:
            path.write_text(path.read_text() + NEW.replace(*replacement))
        return run(tmp_path / "scripts/make-panels")
    return edited


def test_generated_files_are_fresh(generate):
    done = generate()
    assert (done.returncode, done.stderr) == (0, ""), "run 'make panels'"


def test_bench_and_description_name_the_same_panels():
    assert sorted(PANELS) == sorted(BENCH)


def test_bench_and_description_agree_on_chips_and_pins():
    """Most boards are given other pins in their guest, to share it."""
    for name, known in PANELS.items():
        bench, described = {"pwr": "off", **Panel(name).bench}, settings([name])
        assert known.chip == bench["controller"], name
        assert all(described[pin] == bench[pin] for pin in PINS), name


def test_new_board_reaches_every_file(generate, tmp_path):
    done = generate("", "")
    assert done.returncode == 0, done.stderr
    for name, text in [
            ("drivers/panel/table.c", '"acme,epd-2in66", .data = &new_glass'),
            ("drivers/panel/table.c", ".gap_ms = 180000"),
            ("drivers/panel/table.c", ".has_offset = true"),
            ("dt-bindings/tinyepd.yaml", "- acme,epd-2in66"),
            ("scripts/installer/catalog.py", "height=296,offset=8,dc=5,reset=6,busy=25,pwr=23"),
            ("docs/panels.md", "| `acme-2in66` | SSD1680 | 152x296 |  | OTP | built in | 340 |")]:
        assert text in (tmp_path / name).read_text()
    # Its BUSY is the plain wiring's D/C, so the probe tries it sooner.
    probe = (tmp_path / "tools/epdctl/known.c").read_text()
    assert probe.index("acme-2in66") < probe.index("weact-2in13")

    board, dtbo, merged = (tmp_path / name for name in ("board.dtb", "new.dtbo", "merged.dtb"))
    run("dtc", "-@", "-o", dtbo, tmp_path / "dt-bindings/tinyepd-overlay.dts", check=True)
    run("dtc", "-@", "-o", board, check=True,
        input="/dts-v1/;\n/ { };\n" + (TOP / "tests/sim/board.dtsi").read_text())
    overlay.apply(board, merged, dtbo, ["acme-2in66"])
    tree = overlay.load(merged)
    panel = tree.at("spi-0/display@0")
    assert panel.strings("compatible") == ["acme,epd-2in66", "solomon,ssd1680"]
    assert [panel.cell(f"{pin}-gpios", 4) for pin in ("dc", "reset", "busy")] == [5, 6, 25]
    assert tree.at("epaper-supply@17").cell("gpio", 4) == 23


@pytest.mark.parametrize("right, wrong, message", [
    ("[glass.new]", "[glass.new", "at line"),
    ("[glass.new]", "[glas.new]", "glas: the kinds of record are"),
    ("board.acme-2in66", "board.Acme", "board.Acme: a name is in lower case"),
    ("source_offset", "offset", "glass.new: offset is not one of its keys"),
    ('rests_on = "nothing"', "", "board.acme-2in66: it lacks rests_on"),
    ("152", '"152"', "glass.new.size.width_px is a whole number"),
    ('"ssd1680"', '"ssd1690"', "glass.new.chip: there is no chip 'ssd1690'"),
    ("152", "176", "glass.new: it does not fit the 176 sources"),
    ('pace = "slow"', 'inks = "red"', "glass.new: drivers/frame/frame.h has no tinyepd_red"),
    ('pace = "slow"', 'inks = "black_white_red"\npulse = { ms = 9 }', "glass takes no upload"),
    ('"ssd1680"', '"ssd1619a"\notp_unused = true', "glass.new: to do without OTP it needs levels"),
    ('glass = "new"', 'glass = "slow-2in13"', "glass.new: no board has it"),
    ("acme,epd-2in66", "acme,epd-2in9-v2", "board.acme-2in66: waveshare-2in9-v2 has the device"),
    ("board.acme-2in66", "board.ssd1680", "board.ssd1680: ssd1680 has the name"),
    ("dc_gpio = 5", "dc_gpio = 6", "wiring.new: each pin needs a GPIO of its own"),
    ("dc_gpio = 5", "dc_gpio = 24", "drive each other's BUSY"),
])
def test_mistake_is_named(generate, right, wrong, message):
    done = generate(right, wrong)
    assert done.returncode == 2 and message in done.stderr
    assert "wrote" not in done.stderr
