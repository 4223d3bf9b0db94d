import io
from dataclasses import replace

import numpy as np
import pytest

from support import prosody as made_up
from support.prosody import corpus, language, length_of, pitch_of, trained_section, words
from voicewright.configs.errors import VoicewrightError
from voicewright.configs.sections.prosody import ProsodySettings
from voicewright.pipeline.prosody import borrow_prosody, held_out, train_prosody
from voicewright.pipeline.prosody.examples import Split, split_corpus
from voicewright.pipeline.prosody.prior import ProsodyPrior, train_prior
from voicewright.runtime.linguistics.utterance import Utterance
from voicewright.runtime.prosody import Prosody
from voicewright.runtime.voicefile.archive import write_archive

QUICK = ProsodySettings(trees=20)


def scores(section):
    return {(score["model"], score["method"]): score for score in section.meta["scores"]}


def stored(section):
    file = io.BytesIO()
    write_archive(file, {"prosody": section})
    return file.getvalue()


@pytest.mark.parametrize("model", ["duration", "accent", "phrase", "f0"])
def test_trees_recover_a_speakers_rules_on_held_out_sentences(model):
    score = scores(trained_section())[model, "cart"]
    assert score["score"] > max(0.9, score["baseline"])


def test_a_plan_follows_the_learnt_rules():
    plan = made_up.prosody().plan(words("mama ta sami si timasa mama."))
    assert plan.utterance.breaks == (False, False, True, False, False, True)
    assert plan.durations[2] == pytest.approx(0.13 * 1.4 * 1.3, rel=0.12)
    assert pitch_of(plan, 2).max() > 1.1 * pitch_of(plan, 1).min()
    assert pitch_of(plan, 0).mean() > 1.1 * pitch_of(plan, 5).mean()


def test_the_best_model_is_used_even_where_a_straight_line_does_better():
    def fixed_lengths_on_a_line(name, random):
        utterance = Utterance.paused_at_punctuation(
            made_up.orderly_take(name, random).alignment.utterance.words
        )
        durations = [made_up.SECONDS[phone] for phone in utterance.phones]
        return made_up.take(name, utterance, durations, lambda t, _: 3 - 6 * (t - 0.2) / (t[-1] - 0.4))

    section = train_prosody(corpus(30, fixed_lengths_on_a_line), language(), QUICK)
    pitch = {method: row for (model, method), row in scores(section).items() if model == "f0"}
    prosody = Prosody.from_section(section, language())
    used = pitch[prosody.intonation]
    assert used["used"] and used["baseline"] > used["score"] == max(row["score"] for row in pitch.values())
    assert prosody.phrase_tree is None and scores(section)["phrase", "punctuation"]["used"]


@pytest.mark.parametrize(("size", "scored"), [(8, 8), (60, 60), (400, 130), (900, 90)])
def test_a_small_corpus_is_cross_validated_and_no_fold_scores_what_it_was_taught(size, scored):
    apart = max(size // 10, 3)
    split = Split(range(apart, size), range(apart))
    assert len(split.scored) == len(set(split.scored)) == scored
    assert not any({*fold.training} & {*fold.held_out, *split.held_out} for fold in split.folds)


def test_accents_are_not_called_used_by_a_voice_whose_intonation_ignores_them():
    section = train_prosody(corpus(12), language(), ProsodySettings(trees=2, intonation="rule"))
    accents = [row for (model, _), row in scores(section).items() if model == "accent"]
    assert accents and all(not row["used"] and "rule" in row["note"] for row in accents)


def test_a_prior_is_trusted_where_it_helps_and_ignored_where_it_misleads():
    def backwards(name, random):
        take = made_up.orderly_take(name, random)
        f0 = take.analysis.f0
        return replace(take, analysis=replace(take.analysis, f0=np.where(f0 > 0, 200**2 / f0.clip(1), 0)))

    prior = ProsodyPrior.from_section(train_prior([corpus(60)]))
    few = [made_up.orderly_take(f"new{n}", np.random.default_rng(n + 1)) for n in range(8)]
    alone, helped = (
        scores(train_prosody(replace(corpus(0), takes=few), language(), QUICK, given))
        for given in (None, prior)
    )
    for model in ("duration", "f0"):
        assert helped[model, "cart"]["score"] > alone[model, "cart"]["score"]
        assert "the prior's" in helped[model, "cart"]["note"]
    misled = (train_prosody(corpus(12, backwards), language(), QUICK, given) for given in (None, prior))
    assert np.array_equal(*(section.arrays["models/cart/value"] for section in misled))


def test_held_out_sentences_teach_nothing():
    whole = corpus(30)
    apart = held_out(take.id for take in whole.takes)
    slowed = [
        replace(take, alignment=replace(take.alignment, edges=take.alignment.edges * 0.97))
        if take.id in apart
        else take
        for take in whole.takes
    ]
    first, second = (train_prosody(c, language(), QUICK) for c in (whole, replace(whole, takes=slowed)))
    learnt = [name for name in first.arrays if not name.startswith("shown/")]
    assert {"trees/duration/value", "models/cart/value"} < {*learnt}
    for name in learnt:
        assert np.array_equal(first.arrays[name], second.arrays[name])


def test_carrier_words_among_the_sentences_teach_nothing():
    whole = corpus(30)
    carriers = [replace(take, id=f"{take.id}c", targets=(("m", "a"),)) for take in whole.takes]
    split = split_corpus(replace(whole, takes=[*whole.takes, *carriers]), 100)
    assert {e.id for e in (*split.training, *split.held_out)} == {take.id for take in whole.takes}


def test_a_tenth_is_held_out_and_new_takes_do_not_move_it():
    ids = [f"take{n}" for n in range(2000)]
    assert 160 < len(held_out(ids)) < 240
    assert held_out(ids[:500]) == held_out(ids) & set(ids[:500])
    assert len(held_out(ids[:8])) == 3


def test_training_twice_gives_the_same_bytes():
    assert stored(train_prosody(corpus(12), language(), QUICK)) == stored(
        train_prosody(corpus(12), language(), QUICK)
    )


@pytest.mark.parametrize("takes", [corpus(0), corpus(2), corpus(20, carriers=True)])
def test_without_sentences_the_defaults_lengthen_and_raise_stress(takes):
    section = train_prosody(takes, language(), QUICK)
    plan = Prosody.from_section(section, language()).plan(words("ta mama ta mama ta mama."))
    assert section.meta["scores"] == []
    assert length_of(plan, 5) > 1.15 * length_of(plan, 3)
    assert pitch_of(plan, 3).max() > pitch_of(plan, 2).mean()
    assert np.median(plan.f0) == pytest.approx(200, rel=0.05)


def test_the_settings_can_insist_on_mean_durations():
    section = train_prosody(corpus(12), language(), ProsodySettings(trees=20, duration="mean"))
    assert Prosody.from_section(section, language()).durations.trees is None
    assert [scores(section)["duration", method]["used"] for method in ("cart", "mean")] == [False, True]


def test_borrowed_prosody_keeps_its_tune_at_the_new_speakers_pitch():
    borrowed = borrow_prosody(trained_section(), replace(made_up.SPEAKER, pitch_median=100.0))
    sentence = words("mama ta sami.")
    own, lent = made_up.prosody().plan(sentence), Prosody.from_section(borrowed, language()).plan(sentence)
    assert lent.f0 == pytest.approx(own.f0 / 2)
    assert np.array_equal(lent.durations, own.durations)


def test_a_packs_means_and_factors_set_the_durations():
    pack = language(means={"a": 0.2}, factors={"stressed_vowel": 1.5, "inner_syllable": 1.0})
    plan = Prosody.from_section(train_prosody(corpus(0), pack, QUICK), pack).plan(words("ti mami ti."))
    assert plan.durations[4] == pytest.approx(0.3)


@pytest.mark.parametrize(
    ("pack", "message"),
    [
        ({"means": {"q": 0.1}}, "no phone 'q'"),
        ({"factors": {"odd": 1}}, "'odd'"),
        ({"means": {"a": 80}}, "means.a"),
    ],
)
def test_a_faulty_pack_is_named_with_its_key(pack, message):
    with pytest.raises(VoicewrightError, match=f"prosody.toml.*'xx'.*{message}"):
        train_prosody(corpus(0), language(**pack), QUICK)
