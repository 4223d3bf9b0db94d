import re
from dataclasses import replace
from types import SimpleNamespace

import pytest

from support import prosody as made_up
from voicewright.configs.sections.prosody import ProsodySettings
from voicewright.configs.sections.text import TextSettings
from voicewright.pipeline.prosody import train_prosody
from voicewright.pipeline.prosody.summary import TrainingSummary
from voicewright.reports.qa import TEMPLATES
from voicewright.reports.qa.sections import intonation, trees
from voicewright.runtime.prosody import Prosody
from voicewright.tasks.cache.languages import compile_language


def build_with(section):
    prosody = Prosody.from_section(section, made_up.language())
    return SimpleNamespace(
        training=TrainingSummary.from_section(section),
        voice=SimpleNamespace(sections={"prosody": section}, prosody=prosody),
    )


def page(module, section):
    template = TEMPLATES.get_template(f"{module.__name__.rpartition('.')[2]}.html")
    return template.render(module.context(build_with(section)), language="xx")


def from_pack(**pack):
    return train_prosody(made_up.corpus(0), made_up.language(**pack), ProsodySettings())


def test_the_bengali_statistics_give_chowdhurys_tables_5_6_and_5_9():
    section = from_pack(rfn=compile_language("bn", TextSettings()).prosody["rfn"])
    tables = intonation.context(build_with(section))
    totals = {group["key"]: group["total"] for group in tables["by_class"]}
    assert totals == {"R": 237, "F": 178, "N": 146, "H": 64, "V": 35, "X": 7, "Y": 1, "Z": 1}
    assert tables["by_words"][1]["directions"] == pytest.approx(
        [61.11, 33.33, 5.56, 38.89, 50, 11.11], abs=0.01
    )
    assert tables["by_words"][2]["directions"] == pytest.approx(
        [62.96, 24.07, 12.96, 27.78, 61.11, 11.11], abs=0.01
    )
    assert "come from the language pack" in page(intonation, section)


def test_each_model_is_drawn_over_three_natural_contours_whose_words_stay_text():
    def with_markup(name, random):
        take = made_up.orderly_take(f"<i>{name}", random)
        utterance = take.alignment.utterance
        utterance = replace(utterance, words=made_up.changed(utterance.words, 0, text="<b>"))
        return replace(take, alignment=replace(take.alignment, utterance=utterance))

    html = page(
        intonation,
        train_prosody(made_up.corpus(10, with_markup), made_up.language(), ProsodySettings(trees=2)),
    )
    assert html.count("<svg") == html.count("&lt;b&gt;") == 3 * 5
    assert not re.search(r"<b>|<i>|\bnan\b", html)


def test_trees_read_as_questions_about_named_features():
    written = dict(trees.context(build_with(made_up.trained_section()))["trees"])
    assert written[trees.TREES[0].title] == "if next word is conjunction: 100%\notherwise: 0%"
    assert len(written) >= len(trees.TREES) - 1


def test_a_voice_without_sentences_or_statistics_still_has_both_sections():
    assert "speaks with <code>rule</code>" in page(intonation, from_pack())
    assert "no trained trees" in page(trees, from_pack())
