# SPDX-License-Identifier: GPL-2.0
"""The table of panels in the docs."""
from description import Description

from .lines import Lines


def docs_table(known: Description) -> Lines:
    yield "\n| Name | Controller | Pixels | Full | Partial | Pulse, ms | Rests on |"
    yield "|---" * 7 + "|"
    for board in known.boards:
        glass, pulse = board.glass, board.glass.pulse
        assert glass.size
        yield "| " + " | ".join([
            f"`{board.name}`", glass.chip.name.upper(),
            f"{glass.size.width_px}x{glass.size.height_px}",
            ("built in" if glass.otp_unused else "OTP") + ", or fast" * bool(glass.fast_celsius),
            "OTP" if glass.otp_partial else "built in" if pulse else "none",
            f"{pulse.ms}{'+' * pulse.top_up}" if pulse else "", board.rests_on]) + " |"
    yield ""
