from pathlib import Path

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from support.settings_page import PAGE, current_page
from voicewright.configs.errors import VoicewrightError
from voicewright.configs.sections.alignment import AlignmentSettings
from voicewright.configs.sections.text import TextSettings
from voicewright.configs.settings import load_settings, table_types


def load(folder, text, encoding="utf-8"):
    (folder / "voice.toml").write_bytes(text.encode(encoding))
    return load_settings(folder / "voice.toml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_changes_only_what_it_names(tmp_path, encoding):
    settings = load(tmp_path, "[alignment]\r\nshortest_pause = 0.2\r\n", encoding)
    assert settings[AlignmentSettings] == AlignmentSettings(shortest_pause=0.2)
    assert {**settings.tables, "alignment": AlignmentSettings()} == load_settings().tables


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n[alignmant]", r"toml:2: alignmant: no such table\. Did you mean alignment\?"),
        ("[alignment]\n\nshortest_paws = 1", r"toml:3: alignment\.shortest_paws: .* mean shortest_pause\?"),
        ("[alignment]\nshortest_pause = 9", r"toml:2: .*less than or equal to 1, but is 9"),
        ("[alignment]\nshortest_pause = nan", "finite number"),
        ("shortest_pause = 0.1", r"toml:1: .*Put it under \[alignment\]"),
        ("voice = 3", "toml:1: voice: should be a table"),
        ('[corpus]\nexclude = "a1"', "should be a list, in square brackets"),
        ("[voice]\nexclude_units = [{take = 'a', start = 2, end = 1}]", "end must be later than start"),
        ("[voice]\nexclude_units = [{take = 'a', start = 2}]", r"exclude_units\.end: is missing"),
        ("[voice]\nname = Ada", "toml:2: not valid TOML"),
        pytest.param("a = " + "[" * 100_000, "not valid TOML", id="deep"),
        pytest.param("#" * (2 << 20), "over the 1 MB", id="huge"),
    ],
)
def test_a_mistake_is_reported_with_its_line_and_cure(tmp_path, text, message):
    with pytest.raises(VoicewrightError, match=message):
        load(tmp_path, text)


def test_all_mistakes_are_reported_at_once(tmp_path):
    with pytest.raises(VoicewrightError) as caught:
        load(tmp_path, "[voice]\nnaem = 'x'\n[calibration]\nrenew_after = 2\n[nothing]")
    assert len(str(caught.value).splitlines()) == 3


def test_a_missing_file_is_named():
    with pytest.raises(VoicewrightError, match=r"absent\.toml: cannot be read"):
        load_settings(Path("absent.toml"))


KEYS = [(name, key) for name, kind in table_types().items() for key in kind.model_fields]
VALUES = [
    "0",
    "-1",
    "1e400",
    "true",
    "''",
    "'~nobody-at-all/x'",
    '"\\u0000"',
    "[]",
    "[[1]]",
    "{a = 1}",
    "1979-05-27",
]


@example(("prosody", "trees"), "40")
@given(st.sampled_from(KEYS), st.sampled_from(VALUES) | st.text(max_size=12))
def test_any_value_is_taken_or_refused_cleanly(tmp_path_factory, key, value):
    try:
        settings = load(tmp_path_factory.mktemp("settings"), f"[{key[0]}]\n{key[1]} = {value}")
    except VoicewrightError as error:
        assert (key, value) != (("prosody", "trees"), "40") and "voice.toml" in str(error)
    else:
        assert settings.tables.keys() == table_types().keys()


def test_paths_are_relative_to_the_settings_file(tmp_path):
    assert (
        load(tmp_path, "[text]\nlexicon = 'words/names.tsv'")[TextSettings].lexicon
        == tmp_path / "words/names.tsv"
    )


@pytest.mark.parametrize(
    "path", sorted(PAGE.parents[1].glob("configs/examples/*.toml")), ids=lambda path: path.stem
)
def test_each_example_is_valid_and_changes_something(path):
    assert load_settings(path) != load_settings()


def test_the_manual_lists_every_setting_as_it_is():
    assert PAGE.read_text(encoding="utf-8") == current_page(), "run: python tests/support/settings_page.py"
