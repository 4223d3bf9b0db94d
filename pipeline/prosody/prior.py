"""Trees for duration and pitch that are learnt from several speakers. They know phones only by features."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...configs.errors import VoicewrightError
from ...runtime.models.trees import Forest
from ...runtime.prosody.duration import DURATION_CONTEXT
from ...runtime.prosody.intonation.points import POINT_CONTEXT
from ...runtime.voicefile.archive import Section
from ..records import AlignedCorpus
from .accents import fit_accents
from .adaptation import Cases
from .duration import default_means, duration_cases, fit_means
from .examples import FEWEST_SENTENCES, split_corpus
from .pack import ProsodyPack
from .points import Points

TREES = 60
"""For each of the two. They add half to the trees that a voice walks when it speaks."""
SENTENCES = 400
"""From each corpus, so that a large one does not drown the others."""
CONTEXTS = {"duration": DURATION_CONTEXT, "f0": POINT_CONTEXT}


@dataclass(frozen=True)
class ProsodyPrior:
    duration: Forest | None = None
    """Seconds. A speaker's own means are among what it asks about."""
    f0: Forest | None = None
    """Standard deviations of the speaker's pitch."""

    @classmethod
    def from_section(cls, section: Section) -> ProsodyPrior:
        """Raises ValueError for one that asks about other contexts than ours."""
        if section.meta["contexts"] != {name: list(columns) for name, columns in CONTEXTS.items()}:
            raise ValueError("it was trained by another release")
        return cls(**{name: Forest.from_section(section.part(name)) for name in CONTEXTS})


def train_prior(corpora: Sequence[AlignedCorpus]) -> Section:
    """Pool every corpus's sentences, with each speaker's pitch brought to the same range."""
    found: dict[str, list[Cases]] = {name: [] for name in CONTEXTS}
    for corpus in corpora:
        if examples := split_corpus(corpus, SENTENCES).training:
            means = fit_means(examples, default_means(corpus.phoneset, ProsodyPack()))[1]
            heights = Points.of(examples, fit_accents(examples)).cases()
            found["duration"].append(duration_cases(examples, means))
            found["f0"].append(replace(heights, targets=heights.targets / (heights.targets.std() + 1e-3)))
    if not found["f0"]:
        raise VoicewrightError(
            f"no listed corpus has {FEWEST_SENTENCES} usable sentences. List one that has."
        )
    trees = {name: Cases.joined(cases).fit(TREES).forest.to_section() for name, cases in found.items()}
    section = Section.of_parts(trees)
    return Section(section.meta | {"contexts": {n: list(c) for n, c in CONTEXTS.items()}}, section.arrays)
