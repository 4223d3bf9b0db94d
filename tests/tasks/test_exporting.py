import numpy as np
import pytest

from support.builds import TEXTS
from support.languages import language
from voicewright.cli.main import main
from voicewright.corpora import read_corpus
from voicewright.corpora.audio import read_audio
from voicewright.pipeline.records import AlignedCorpus
from voicewright.pipeline.tools.export.corpus import corpus_files
from voicewright.pipeline.transcripts import read_transcript
from voicewright.tasks.cache.results import open_corpus


def export(out, folder):
    return main(["export", "corpus", str(out), "--out", str(folder)])


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_the_export_reads_back_as_the_takes_that_the_voice_was_made_from(built, tmp_path):
    assert export(built / "voice.vw", tmp_path) == 0
    manifest = read_corpus(tmp_path)
    assert ({take.id: take.text for take in manifest.takes}, manifest.excluded) == (TEXTS, ())
    analysis, recording = open_corpus(built).takes[3].analysis, read_audio(manifest.takes[3].audio)
    assert recording.rate == analysis.rate
    np.testing.assert_allclose(recording.samples, analysis.samples, atol=1e-4)


def test_a_second_export_follows_the_build_and_carries_the_credit(project, tmp_path):
    folder = tmp_path / "set"
    export(project.out, folder)
    (folder / "notes.txt").write_text("Mine.")
    (project.corpus / "LICENSE").write_text("Spoken by eSpeak NG.")
    project.build('[corpus]\nexclude = ["take02"]', engines=["diphone"])
    assert export(project.out, folder) == 0
    manifest = read_corpus(folder)
    assert ([take.id for take in manifest.takes], manifest.excluded) == (
        sorted(TEXTS.keys() - {"take02"}),
        (),
    )
    assert manifest.credit == "Spoken by eSpeak NG." and (folder / "notes.txt").read_text() == "Mine."


@pytest.mark.parametrize("name", ["metadata.csv", "wavs/take24.wav", "other/mine.flac"])
@pytest.mark.parametrize("exported", [False, True])
def test_a_file_that_it_did_not_write_stops_it_with_nothing_changed(built, tmp_path, capsys, name, exported):
    if exported:
        export(built, tmp_path)
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("Mine.")
    before = contents(tmp_path)
    assert export(built, tmp_path) == 1
    assert contents(tmp_path) == before and f"{tmp_path / name}: " in capsys.readouterr().err


def test_a_folder_with_no_build_is_refused(tmp_path, capsys):
    assert export(tmp_path, tmp_path / "set") == 1
    assert "holds no finished build" in capsys.readouterr().err and not (tmp_path / "set").exists()


def listed(built, text):
    whole = open_corpus(built)
    first = AlignedCorpus(whole.takes[:1], whole.phoneset, whole.speaker)
    return dict(corpus_files(first, {"take01": text}, language("en"), ""))


@pytest.mark.parametrize(
    ("text", "spelt"),
    [
        ('Mr. Lee paid $5, "not 12."', 'Mister Lee paid five dollars, "not twelve."'),
        ("The WHO's well-known café.", "The WHO's well-known café."),
        ("One | two", "One . two"),
    ],
)
def test_the_third_column_is_spelt_out(built, text, spelt):
    assert listed(built, text)["metadata.csv"].decode().split("|")[2] == f"{spelt}\n"


def test_a_take_with_no_text_reads_back_as_its_phones(built, tmp_path):
    for name, content in listed(built, "").items():
        (tmp_path / name.rpartition("/")[2]).write_bytes(content)
    words = read_transcript(read_corpus(tmp_path).takes[0], language("en")).words
    assert [w.phones for w in words] == [
        w.phones for w in open_corpus(built).takes[0].alignment.utterance.words
    ]
