from dataclasses import replace

import numpy as np
import pytest

from support import prosody as made_up
from support.prosody import corpus, language, trained_section, words
from voicewright.configs.errors import VoicewrightError
from voicewright.configs.sections.prosody import ProsodySettings
from voicewright.configs.sections.text import TextSettings
from voicewright.pipeline.prosody import train_prosody
from voicewright.runtime.linguistics.utterance import Utterance
from voicewright.runtime.prosody import INTONATION_MODELS, Prosody
from voicewright.tasks.cache.languages import compile_language


def pitch_scores(section):
    return {score["method"]: score for score in section.meta["scores"] if score["model"] == "f0"}


def test_every_model_is_scored_and_the_best_is_the_default():
    scores = pitch_scores(trained_section())
    best = max(scores, key=lambda name: scores[name]["score"])
    assert tuple(scores) == INTONATION_MODELS
    assert [name for name in scores if scores[name]["used"]] == [best] == [made_up.prosody().intonation]
    assert all(scores[name]["score"] > scores[name]["baseline"] for name in ("cart", "regression", "tilt"))


def test_a_model_named_in_the_settings_is_the_default_and_binds_every_engine():
    section = train_prosody(
        corpus(10), language(), ProsodySettings(trees=5, intonation="rfn", rfn_method="clause")
    )
    prosody = Prosody.from_section(section, language())
    assert prosody.intonations[0] == "rfn"
    assert prosody.plan(words("mama.")).exact_pitch
    assert section.meta["models"]["rfn"]["method"] == "clause"


@pytest.mark.parametrize("choice", [{"intonation": "tilt"}, {"duration": "cart"}])
def test_a_trained_model_cannot_be_named_without_sentences(choice):
    with pytest.raises(VoicewrightError, match=r"needs at least 8 usable sentences.*prosody\.corpus"):
        train_prosody(corpus(3), language(), ProsodySettings(**choice))


def test_slopes_and_declination_are_learnt():
    def zigzag(name, random):
        utterance = Utterance.paused_at_punctuation(words("mama mama mama, mama mama."))
        syllable, second = utterance.syllable_of_phone, utterance.word_of_phone > 2

        def semitones(times, phone):
            elapsed = times - np.where(second[phone], 1.4, 0.1)
            middle = (syllable[phone] - 6 * second[phone] + 0.5) * 0.2
            glide = np.where(syllable[phone] % 2, -8, 16) * (elapsed - middle)
            return 2 - 0.5 * second[phone] - 1.5 * middle + glide

        return made_up.take(name, utterance, np.array([0.0999] + [0.1] * (len(syllable) - 1)), semitones)

    learnt = train_prosody(corpus(40, zigzag), language(), ProsodySettings(trees=1)).meta["models"]["rfn"]
    expected = {"rise": 16, "fall": -8, "declination": -1.5, "start": 2, "reset": -0.5}
    assert learnt["slopes"] == pytest.approx(expected, rel=0.12)
    assert (set(learnt["words"]), set(learnt["clauses"])) == ({"RF"}, {"HHH", "HH"})


def test_microprosody_is_learnt_and_can_be_left_out():
    def dipping_in_m(name, random):
        said = made_up.orderly_take(name, random).alignment
        is_m = np.array(said.utterance.phones) == "m"
        return made_up.take(
            name, said.utterance, said.durations, lambda times, phone: -2.0 * is_m[phone] - times
        )

    takes = corpus(30, dipping_in_m)
    smooth, rippled = (
        pitch_scores(train_prosody(takes, language(), ProsodySettings(trees=30, microprosody=wanted)))["cart"]
        for wanted in (False, True)
    )
    assert rippled["score"] > smooth["score"] + 0.01


@pytest.mark.parametrize(
    ("code", "text", "model"),
    [("tr", "Bugün hava çok güzel.", "rule"), ("bn", "আমি আজ বাড়ি যাব।", "rfn"), ("en", "It is late.", "rule")],
)
def test_a_voice_made_from_carrier_words_takes_its_packs_model(code, text, model):
    pack = compile_language(code, TextSettings())
    carriers = replace(corpus(0, carriers=True), phoneset=pack.phoneset)
    prosody = Prosody.from_section(train_prosody(carriers, pack, ProsodySettings()), pack)
    assert prosody.intonation == model
    assert 1.05 < np.divide(*np.percentile(prosody.plan(pack.words(text)).f0, [98, 2])) < 2
