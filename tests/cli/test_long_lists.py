import json

from support.builds import SENTENCES, TEXTS
from voicewright.cli.main import main

LISTED, RECORDED = 13_000, 141


def test_a_long_list_of_which_little_is_recorded_is_told_in_a_screen(capsys, project):
    """The takes repeat the small corpus's, so that the build has their analyses and each is a problem too."""
    ids = [f"line{number:05}" for number in range(LISTED)]
    for number, id in enumerate(ids[:RECORDED]):
        project.audio(id).write_bytes(project.audio(list(TEXTS)[number % len(TEXTS)]).read_bytes())
    for path in [*map(project.audio, TEXTS), project.corpus / "etc/txt.done.data"]:
        path.unlink()
    for name in ("all.csv", "train.csv"):
        rows = (f"{id}|{SENTENCES[number % len(SENTENCES)]}\n" for number, id in enumerate(ids))
        (project.corpus / name).write_text("".join(rows))
    (project.out / "cache/ledger.jsonl").unlink()

    def printed(command, *options):
        assert main([command, str(project.corpus), "--lang", "en", *options]) == 0
        return "".join(capsys.readouterr())

    building = ("build", "--out", str(project.out), "--workers", "1", "--engines", "diphone")
    for text in (printed("check"), printed(*building), printed(*building)):
        assert len(text.splitlines()) < 60 and "because" not in text
        assert text.count("12,859 lines are not recorded yet") == text.count("train.csv: repeats 13,000") == 1
    assert len(json.loads((project.out / "build.json").read_text())["excluded"]) == LISTED - RECORDED
    assert ids[-1] in (project.out / "report/index.html").read_text()


def test_check_gives_the_whole_list_when_asked(capsys, small_corpus, tmp_path):
    (tmp_path / "a0.wav").write_bytes((small_corpus / "wav/take01.wav").read_bytes())
    (tmp_path / "metadata.csv").write_text("".join(f"a{n}|{TEXTS['take01']}\n" for n in range(100)))
    for option in ("--all", "--json"):
        main(["check", str(tmp_path), "--lang", "en", option])
        assert capsys.readouterr().out.count("no audio for") == 99
