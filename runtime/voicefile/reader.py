"""A voice file's parts, each loaded when first needed, and each refused cleanly if it is damaged."""

from __future__ import annotations

import re
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, cast

import numpy as np

from ...configs.errors import VoicewrightError
from ..engines import ENGINES, Engine, Request, load_engine
from ..linguistics.utterance import Word
from ..quantities import Hertz
from ..speaking.options import Options
from ..speaking.plan import Plan, Rendering
from .archive import damaged, read_archive

if TYPE_CHECKING:
    from ..prosody import Prosody
    from ..text.language import Language
    from ..text.spans import Span

SAMPLE_RATES = range(4_000, 192_001)
"""Hertz. Wider than any recording that a build accepts."""

MAX_PHONES = 2000
"""Far more than any language has. Engines keep tables of every pair."""
UNNAMED = "voice"
HIGH_VOICE: Hertz = 160.0
"""Between the usual medians of men and of women."""
CHECKED_ON_LOADING = 2 << 20
"""Bytes. Larger arrays hold sound, where damage is a click, and checking them would slow every start."""

Part = TypeVar("Part")


class VoiceFile:
    """What stands behind a `Voice`. Reports and exports use it to reach single stages."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.sections = read_archive(path)
        self._parts: dict[str, object] = {}
        self._loading = threading.RLock()
        with self.reading("voice"):
            self.meta = self.sections["voice"].meta
            self.name: str = _field(self.meta, "name", str)
            self.code: str = _field(self.meta, "language", str)
            self.rate: int = _field(self.meta, "rate", int)
            self.credit: str = _field(self.meta, "credit", str)
            default = _field(self.meta, "default_engine", str)
            others = [name for name in _field(self.meta, "engines", list) if name != default]
            self.engines: tuple[str, ...] = (default, *others)
            if self.rate not in SAMPLE_RATES:
                raise ValueError(f"a sample rate of {self.rate}")
            if missing := {"language", "prosody", *self.engines} - self.sections.keys():
                raise ValueError(f"it lists {missing.pop()!r}, which is missing")

    @property
    def identifier(self) -> str:
        """A name that is safe in URLs, files and code. An unnamed voice takes its file's or folder's."""
        path = self.path.absolute()
        names = (
            re.sub(r"[\W_]+", "_", name, flags=re.ASCII).strip("_")
            for name in (self.name, path.stem, path.parent.name)
        )
        return next((name[:60] for name in names if name not in {"", UNNAMED}), UNNAMED)

    @property
    def gender(self) -> str:
        """Other programs insist on one, and pitch is all that we know."""
        return "female" if self.prosody.pitch > HIGH_VOICE else "male"

    @property
    def language(self) -> Language:
        return self._part("language", self._load_language)

    @property
    def prosody(self) -> Prosody:
        from ..prosody import Prosody

        return self._part("prosody", lambda: Prosody.from_section(self.sections["prosody"], self.language))

    def engine(self, name: str) -> Engine:
        if name not in self.engines:
            raise VoicewrightError(
                f"{self.path}: this voice has no engine {name!r}. Choose from {', '.join(self.engines)}, "
                "or build it again with --engines."
            )
        if name not in ENGINES:
            raise VoicewrightError(f"{self.path}: the engine {name!r} is unknown here. Upgrade Voicewright.")
        phoneset = self.language.phoneset
        return self._part(name, lambda: load_engine(name, self.sections[name], phoneset, self.rate))

    def verify(self) -> None:
        """Check every byte, and load every part."""
        for name, section in self.sections.items():
            with self.reading(name):
                section.verify()
        for name in self.engines:
            if name in ENGINES:
                self.engine(name)
        _ = self.prosody

    def sentences(self, spans: Sequence[Span]) -> list[tuple[Word, ...]]:
        with self.reading("language"):
            return list(self.language.sentences(spans))

    def plan(self, words: Sequence[Word], options: Options) -> Plan:
        with self.reading("prosody"):
            plan = self.prosody.plan(
                words,
                intonation=options.intonation,
                rate=options.rate,
                pitch=options.pitch,
                pitch_range=options.pitch_range,
                seed=options.seed,
            )
            if not ((plan.durations >= 0).all() and (plan.f0 > 0).all()):
                raise ValueError("it plans an impossible duration or pitch")
        return plan

    def render(self, plan: Plan, engine: str, request: Request) -> Rendering:
        with self.reading(engine):
            rendering = self.engine(engine).render(plan, request)
            if not (np.isfinite(rendering.samples).all() and np.isfinite(rendering.edges).all()):
                raise ValueError("it gives values that are not numbers")
        return rendering

    @contextmanager
    def reading(self, section: str) -> Iterator[None]:
        """Blame the file for whatever goes wrong while code follows a section's numbers.

        Checking every index beforehand would read the whole voice, and make each start slow.
        """
        try:
            yield
        except (VoicewrightError, OSError, Warning):
            raise
        except Exception as error:
            raise damaged(self.path, f"in its {section} section, {error!r:.200}") from error

    def _load_language(self) -> Language:
        from ..text.language import Language

        language = Language.from_section(self.sections["language"])
        if len(language.phoneset) > MAX_PHONES:
            raise ValueError(f"{len(language.phoneset)} phones")
        return language

    def _part(self, name: str, load: Callable[[], Part]) -> Part:
        if name not in self._parts:
            with self._loading, self.reading(name):
                if name not in self._parts:
                    self.sections[name].verify(up_to=CHECKED_ON_LOADING)
                    self._parts[name] = load()
        return cast(Part, self._parts[name])


def _field(meta: dict[str, Any], name: str, kind: type) -> Any:
    if type(meta[name]) is not kind:
        raise TypeError(f"its {name} is not {kind.__name__}")
    return meta[name]
