import re
from itertools import pairwise
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz import fuzz, process

from support.data import real_data
from support.languages import language, toy_pack
from voicewright.cli.main import main
from voicewright.configs.sections.text import TextSettings
from voicewright.corpora.prompts.script import Line, add_to_corpus
from voicewright.corpora.prompts.sentences import SCRIPT, read_script, richest_first, script_of
from voicewright.pipeline.language import language_digest
from voicewright.pipeline.language.pack import PACKS

CODES = sorted(path.parent.name for path in PACKS.glob(f"*/{SCRIPT}"))


def diphones(lines):
    return {pair for line in lines for pair in pairwise(line.phones)}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("code", CODES)
def test_a_script_is_long_plain_and_ordered_by_what_it_covers(code):
    written = script_of(PACKS / code)
    lines = read_script(written, language(code))
    assert [line.text for line in lines] == written
    assert len(lines) >= (500 if code == "en" else 200)
    assert not re.search(r"\d", "".join(written))
    best = list(richest_first(lines))
    # A corrected pronunciation may change the best order a little, which is no reason to order it again.
    for count in (10, 30, 100, 200):
        assert len(diphones(lines[:count])) >= 0.97 * len(diphones(best[:count]))


@pytest.mark.parametrize("code", CODES)
def test_no_sentence_is_from_a_test_list_or_nearly_so(code):
    lists = [Path(__file__).parents[3] / "benchmarks/sentences.txt", *real_data("sentences").glob("*.txt")]
    tests = [line for path in lists for line in path.read_text(encoding="utf-8").splitlines()]
    tests += re.findall('"(.*)"', (real_data("arctic_slt") / "etc/txt.done.data").read_text(encoding="utf-8"))
    found = {
        line: process.extractOne(line, tests, scorer=fuzz.ratio, score_cutoff=80)
        for line in script_of(PACKS / code)
    }
    assert not {line: near for line, near in found.items() if near}


@given(st.lists(st.text("abcd", min_size=2, max_size=8), unique=True))
def test_each_next_line_adds_the_most_diphones_and_none_is_lost(texts):
    ordered = list(richest_first([Line(text, text, tuple(text)) for text in texts]))
    assert sorted(line.id for line in ordered) == sorted(texts)
    for place in range(len(ordered)):
        gains = [len(diphones([line]) - diphones(ordered[:place])) for line in ordered[place:]]
        assert gains[0] == max(gains)


def test_a_pack_of_your_own_may_have_a_script_which_is_no_part_of_the_voice(tmp_path, capsys):
    without = language_digest(toy_pack(tmp_path), TextSettings())
    pack = toy_pack(tmp_path, {SCRIPT: "# Mine.\r\nMa ma.\r\n\r\nSika tami kis?\r\n"})
    assert language_digest(pack, TextSettings()) == without
    assert main(["prompts", "--lang", pack, "--kind", "sentences"]) == 0
    listed = [row.split("\t")[:2] for row in capsys.readouterr().out.splitlines()[1:]]
    assert listed == [["script_0001", "Ma ma."], ["script_0002", "Sika tami kis?"]]
    assert main(["prompts", "--lang", pack, "--kind", "script"]) == 0
    assert capsys.readouterr().out == "Sika tami kis?\nMa ma.\n"


def test_a_sentence_is_not_listed_again_when_its_phones_change(tmp_path):
    for phones in ("pau ay pau", "pau iy pau"):
        [line] = add_to_corpus(tmp_path, [Line("s", "I.", tuple(phones.split()))], language("en").phoneset)
        assert line.id == "s"
