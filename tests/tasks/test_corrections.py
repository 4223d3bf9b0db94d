"""Labels that the user has corrected, and what becomes of them when their audio changes."""

import json
import re
import shutil

import pytest

from support.builds import Project
from voicewright.configs.errors import VoicewrightWarning
from voicewright.corpora.labels import read_labels
from voicewright.tasks.cache.results import open_corpus

QUICK = {"engines": ["diphone"]}
SHIFT = 0.0123


def correct(project, ending):
    """Move one boundary of the first take's label, and put that in the corpus. Returns the new time."""
    written = project.out / "labels" / f"take01.{ending}"
    time = read_labels(written).phones[3].end
    text = written.read_text(encoding="utf-8")
    moved = re.sub(
        r"\d+\.\d+", lambda n: f"{time + SHIFT:.6f}" if abs(float(n[0]) - time) < 1e-5 else n[0], text
    )
    (project.corpus / "labels").mkdir()
    (project.corpus / "labels" / written.name).write_text(moved, encoding="utf-8")
    return time + SHIFT


def is_given(project):
    return open_corpus(project.out).takes[0].alignment.from_labels


@pytest.mark.parametrize("ending", ["TextGrid", "lab"])
def test_a_correction_is_used_until_its_audio_changes(project, ending):
    time, original = correct(project, ending), project.audio("take01").read_bytes()
    summary = project.build(**QUICK)
    assert (summary["analysed"], summary["comparison"]["takes"]["relabelled"]) == ([], ["take01"])
    assert read_labels(project.out / "labels" / "take01.TextGrid").phones[3].end == pytest.approx(
        time, abs=1e-4
    )
    assert is_given(project)

    project.rerecord("take01")
    for _ in range(2):
        with pytest.warns(VoicewrightWarning, match=rf"^labels/take01\.{ending}: the label is stale"):
            assert project.build(**QUICK)["used"] == 24
    assert not is_given(project)

    project.audio("take01").write_bytes(original)
    assert project.build(**QUICK)["notes"] == []
    assert is_given(project)


def test_a_textgrid_is_known_to_be_stale_even_if_no_build_saw_it_with_its_audio(project):
    correct(project, "TextGrid")
    project.rerecord("take01")
    with pytest.warns(VoicewrightWarning, match="the label is stale"):
        project.build(**QUICK)
    assert not is_given(project)


def test_a_broken_label_is_reported_by_its_place_in_the_corpus(project, tmp_path):
    (project.corpus / "labels").mkdir()
    (project.corpus / "labels" / "take01.TextGrid").write_text('File type = "ooTextFile"\n', encoding="utf-8")
    with pytest.warns(VoicewrightWarning, match=r"^labels/take01\.TextGrid"):
        summary = project.build(**QUICK)
    moved = Project(shutil.move(project.corpus, tmp_path / "moved"), project.out)
    with pytest.warns(VoicewrightWarning):
        assert moved.build(**QUICK)["stages"] == []
    assert str(tmp_path) not in json.dumps(summary)
