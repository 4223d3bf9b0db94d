import shutil

import pytest

from voicewright.cli.main import main
from voicewright.corpora import read_corpus
from voicewright.runtime.voicefile.archive import read_archive
from voicewright.tasks.priors import copy_takes

LISTING = """
[one]
lang = "en"
speaker = "ann"
credit = "Ann, CC0"
[two]
lang = "en"
speaker = "bob"
credit = "Bob, CC0"
"""


def prior(folder, *options, listing=LISTING):
    (folder / "list.toml").write_text(listing, encoding="utf-8")
    places = folder, "--work", folder / "work", "--out", folder / "priors", "--list", folder / "list.toml"
    return main(["prior", *map(str, places), *options])


def test_a_prior_is_trained_without_a_speaker_and_a_build_learns_again_from_it(tmp_path, built, project):
    shutil.copytree(built, tmp_path / "work" / "one")
    assert prior(tmp_path, "--reuse", "--without", "bob", "--only", "units") == 0
    assert read_archive(tmp_path / "priors" / "units.prior")["credit"].meta["text"] == "Ann, CC0"
    stages = project.build('[voice]\nprior = "priors"', dry_run=True)["stages"]
    assert {stage["stage"]: stage["why"] for stage in stages}["units-models"] == "its prior changed"


@pytest.mark.parametrize(
    ("options", "listing", "message"),
    [
        ([], LISTING, "holds no folder one, two"),
        (["--without", "anne"], LISTING, "Did you mean ann?"),
        (["--without", "ann", "--without", "bob"], LISTING, "no corpus is left"),
        ([], '[one]\nlang = "en"', "list.toml: one.speaker"),
        ([], '["../one"]\nlang = "en"', "not a folder's name"),
    ],
)
def test_a_mistake_is_named(tmp_path, capsys, options, listing, message):
    assert prior(tmp_path, *options, listing=listing) == 1
    assert message in capsys.readouterr().err


def test_first_takes_are_copied_without_what_is_unspoken(tmp_path, small_corpus):
    takes = read_corpus(copy_takes(small_corpus, tmp_path / "few", 2, "?")).takes
    assert [(take.id, take.text[-6:]) for take in takes] == [("take01", " five."), ("take02", " toast")]
