# SPDX-License-Identifier: GPL-2.0
"""The table of panels in the docs."""
from description import Description, Glass
from installer.catalog import INKS

from .lines import Lines


def partial(glass: Glass) -> str:
    if glass.otp_partial:
        return "OTP, if asked" if glass.colour else "OTP"
    return "built in" if glass.pulse else "none"


def docs_table(known: Description) -> Lines:
    yield "\n| Name | Controller | Pixels | Colours | Full | Partial | Pulse, ms | Rests on |"
    yield "|---" * 8 + "|"
    for board in known.boards:
        glass, pulse = board.glass, board.glass.pulse
        assert glass.size
        yield "| " + " | ".join([
            f"`{board.name}`", glass.chip.name.upper(),
            f"{glass.size.width_px}x{glass.size.height_px}",
            ", ".join(INKS[glass.inks].split()[2:]),
            ("built in" if glass.otp_unused else "OTP") + ", or fast" * bool(glass.fast_celsius),
            partial(glass),
            f"{pulse.ms}{'+' * pulse.top_up}" if pulse else "", board.rests_on]) + " |"
    yield ""
