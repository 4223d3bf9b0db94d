"""The diphone inventory as a Festival voice: LPC tracks, residuals, an index and a Scheme definition."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import cast

from .....runtime.engines.concatenation import Concatenator
from .....runtime.voicefile.reader import VoiceFile
from .coding import code_diphone, est_header
from .scheme import festival_name, phone_symbols, voice_definition

__all__ = ["festival_files", "festival_name"]


def festival_files(file: VoiceFile, folder: Path) -> Iterator[tuple[str, bytes]]:
    """Every pair of phones gets a diphone, the missing ones by our own back-off. `folder` is their home."""
    engine = cast(Concatenator, file.engine("diphone"))
    symbols, name = phone_symbols(file.language.phoneset), festival_name(file)
    entries = []
    for number, (left, right) in enumerate(product(symbols, repeat=2), 1):
        stem, coded = f"d{number:04}", code_diphone(engine.pair(left, right), file.rate)
        yield f"lpc/{stem}.lpc", coded.track
        yield f"lpc/{stem}.res", coded.residual
        entries.append(
            f"{symbols[left]}-{symbols[right]} {stem} {' '.join(f'{t:.5f}' for t in coded.times)}\n"
        )
    header = est_header(
        "index", DataType="ascii", NumEntries=len(entries), IndexName=name, DataFormat="separate"
    )
    yield "dic/diphones.est", header + "".join(entries).encode()
    yield f"festvox/{name}.scm", voice_definition(file, folder).encode(errors="surrogateescape")
    yield "CREDIT.txt", file.credit.encode(errors="replace")
