# SPDX-License-Identifier: GPL-2.0
"""The driver's table of glass."""
from typing import Dict, Iterable, List

from description import Description, Glass, Record

from .lines import NOTICE, Lines, braced, members, packed, unique


def symbol(record: Record) -> str:
    return f"{record.name.replace('-', '_')}_{type(record).__name__.lower()}"


def script_symbols(glasses: Iterable[Glass]) -> Dict[tuple[bytes, ...], str]:
    """Each script once, named after the first glass that has it."""
    symbols: Dict[tuple[bytes, ...], str] = {}
    for glass in glasses:
        for key, script in glass.scripts().items():
            if script:
                symbols.setdefault(tuple(script), f"{glass.name.replace('-', '_')}_{key}")
    return symbols


def glass_members(glass: Glass, pace: str, scripts: Dict[tuple[bytes, ...], str]) -> List[str]:
    size = glass.size
    return members(
        chip=f"&tinyepd_{glass.chip.name}", pace=f"&{pace}",
        width_mm=size and size.width_mm, height_mm=size and size.height_mm,
        shape=braced(width=size and size.width_px, height=size and size.height_px,
                     inks=f"&tinyepd_{glass.inks}"),
        has_offset=glass.source_offset is not None, offset=glass.source_offset,
        otp_partial=glass.otp_partial, fast_celsius=glass.fast_celsius,
        grey_celsius=glass.grey_celsius, bottom_up=glass.bottom_up, refresh_ms=glass.refresh_ms,
        all_stages=glass.all_stages,
        **{key: scripts.get(tuple(script)) for key, script in glass.scripts().items()},
        otp_unused=glass.otp_unused, levels=glass.levels and symbol(glass.levels),
        prefers_levels=glass.prefers_levels)


def driver_table(known: Description) -> Lines:
    glasses = unique(panel.glass for panel in known.panels)
    yield "// SPDX-License-Identifier: GPL-2.0"
    yield f"/* The glass that the driver knows. {NOTICE}. */"
    yield '#include <linux/module.h>\n\n#include "panel/panel.h"\n'
    yield "#define VOLTAGES\t(TINYEPD_HAS_GATE | TINYEPD_HAS_SOURCE | TINYEPD_HAS_VCOM)\n"
    paces = {pace.name: symbol(pace) for pace in (glass.pace for glass in glasses)}
    paces[known.third_ink_pace.name] = "tinyepd_third_ink_pace"
    for pace in unique([*(glass.pace for glass in glasses), known.third_ink_pace]):
        storage = "" if pace is known.third_ink_pace else "static "
        yield f"{storage}const struct tinyepd_pace {paces[pace.name]} = {{"
        yield from packed(members(**{**vars(pace), "name": None}))
        yield "};\n"
    for levels in unique(glass.levels for glass in glasses if glass.levels):
        yield f"static const struct tinyepd_levels {symbol(levels)}[] = {{"
        for codes in levels.full_codes, levels.partial_codes:
            in_hex = {key: f"{code:#04x}" for key, code in vars(codes).items()}
            yield f"\t{braced(has='VOLTAGES', **in_hex)},"
        yield "};\n"
    scripts = script_symbols(glasses)
    for script, name in scripts.items():
        yield f"static const u8 {name}[] = {{"
        for command in script:
            yield from packed([str(len(command)), *(f"{byte:#04x}" for byte in command)])
        yield "\t0\n};\n"
    for glass in glasses:
        yield f"static const struct tinyepd_glass {symbol(glass)} = {{"
        yield from packed(glass_members(glass, paces[glass.pace.name], scripts))
        if glass.pulse:
            yield from packed(members(**vars(glass.pulse)), "\t.pulse = { ", "\t\t   ", " },")
        yield "};\n"

    yield "const struct of_device_id tinyepd_of_ids[] = {"
    for panel in known.panels:
        yield from packed([f'.compatible = "{panel.compatible}"',
                           f".data = &{symbol(panel.glass)} }}"], "\t{ ", "\t  ")
    yield "\t{}\n};\nMODULE_DEVICE_TABLE(of, tinyepd_of_ids);\n"
    yield "/* The SPI core asks for a module by the first compatible, less its vendor. */"
    yield "const struct spi_device_id tinyepd_spi_ids[] = {"
    yield from packed(f'{{ "{panel.compatible.split(",")[1]}" }}' for panel in known.panels)
    yield "\t{}\n};\nMODULE_DEVICE_TABLE(spi, tinyepd_spi_ids);"
