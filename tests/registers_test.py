# SPDX-License-Identifier: GPL-2.0
"""Colour glass is sent the registers of its recording, and has time for its refresh in the cold."""
import pytest
from conftest import SHARED
from description import Description
from rig.panels import COLOUR_BOARDS

GLASS = {board.name: board.glass for board in Description().boards}
RECORDED = [name for name, board in COLOUR_BOARDS.items()
            if board.more_recordings and GLASS[name].chip.fixed]
# The pixels, power, refresh and sleep, which the family sends.
FAMILYS = (0x10, 0x04, 0x12, 0x02, 0x07)


@pytest.mark.parametrize("name", RECORDED)
def test_registers_are_the_recordings(name):
    trace = SHARED / "more-traces" / COLOUR_BOARDS[name].more_recordings[0] / "bus.trace"
    if not trace.exists():
        pytest.skip("the recordings are not here")
    first_picture = trace.read_text().partition("\nexpect")[0]
    sent = [bytes.fromhex(line[4:]) for line in first_picture.splitlines() if line[:4] == "cmd "]
    ours = [command for script in GLASS[name].scripts().values() for command in script]
    assert ours == [command for command in sent if command[0] not in FAMILYS]


def test_timeouts_allow_six_times_the_usual():
    for name in COLOUR_BOARDS:
        assert 11000 < GLASS[name].refresh_ms <= GLASS[name].pace.full_timeout_ms / 6, name
