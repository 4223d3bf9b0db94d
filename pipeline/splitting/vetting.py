"""Whether the prompts that were found are really said.

Matching compares prompts with one another, with models that learnt from its own matches, so a list that
belongs to another recording still finds places. Models that have not heard a reading are not deceived.
"""

from __future__ import annotations

from collections.abc import Sequence
from statistics import median

from ...runtime.linguistics.phones import PhoneSet
from ...runtime.linguistics.utterance import Word
from ...runtime.quantities import Seconds
from .books.following import Trust
from .books.models import train_gaussians
from .books.rounds import FIRST_SPEECH, Excerpt, broad_scoring, matched, scaled, within
from .books.speech import Speech
from .books.text import Text
from .matching import Reading
from .pieces import Pieces

FORCED = Trust(stray=3.0, stiffness=10.0)
ROUNDS = 4
LEAST_SPEECH: Seconds = 15.0
FEWEST_PHONES = 12
"""With less speech, or in a briefer prompt, right and wrong cannot be told apart."""
WORST_SHORTFALL, WORST_MEDIAN = 0.65, 0.5
"""Of one reading, and of all. A right prompt has about 0.25, and the likeliest wrong one about 0.7."""


def vetted(
    readings: Sequence[Reading], pieces: Pieces, prompts: Sequence[Sequence[Word]], phoneset: PhoneSet
) -> list[Reading]:
    """Without the readings that other words would fit about as well. If most are such, none is kept."""
    speech = Speech.of(pieces)
    texts = {each: Text.of_words(prompts[each.prompt], phoneset) for each in readings}
    excerpts = {
        each: Excerpt(speech, text, each.first, each.last + 1)
        for each, text in texts.items()
        if len(text.phones) >= FEWEST_PHONES
    }
    if sum(each.seconds for each in excerpts.values()) < LEAST_SPEECH:
        return list(readings)
    sample, score, wrong = within(list(excerpts.values()), FIRST_SPEECH), broad_scoring(phoneset), 1.0
    for _ in range(ROUNDS):
        match = matched(sample, score, FORCED, wrong)
        score, wrong = train_gaussians(match.frames, phoneset).costs, match.wrong

    def shortfall(excerpt: Excerpt) -> float:
        shortfalls = excerpt.trace(scaled(score, wrong), FORCED).shortfall
        return float(shortfalls[~speech.silent[slice(*excerpt.frames)]].mean())

    shortfalls = {reading: shortfall(excerpt) for reading, excerpt in excerpts.items()}
    if median(shortfalls.values()) > WORST_MEDIAN:
        return []
    return [each for each in readings if shortfalls.get(each, 0.0) <= WORST_SHORTFALL]
