import json
import shutil

from support import espeak
from support.builds import TEXTS
from voicewright.cli.main import main

LISTED, RECORDED = 13_000, 141


def test_a_long_list_of_which_little_is_recorded_is_told_in_a_screen(capsys, project):
    """Beyond the small corpus, the recordings are one brief word, which is quick to build from."""
    texts = TEXTS | {f"word{number:05}": "Yes." for number in range(LISTED - len(TEXTS))}
    ids = list(texts)
    espeak.record({project.audio(ids[len(TEXTS)]): "Yes."})
    for id in ids[len(TEXTS) + 1 : RECORDED]:
        shutil.copy(project.audio(ids[len(TEXTS)]), project.audio(id))
    shutil.rmtree(project.corpus / "etc")
    for name in ("all.csv", "train.csv"):
        (project.corpus / name).write_text("".join(f"{id}|{text}\n" for id, text in texts.items()))
    (project.out / "cache/ledger.jsonl").unlink()

    def printed(command, *options):
        assert main([command, str(project.corpus), "--lang", "en", *options]) == 0
        return "".join(capsys.readouterr())

    building = ("build", "--out", str(project.out), "--workers", "1", "--engines", "diphone")
    for text in (printed("check"), printed(*building), printed(*building)):
        assert len(text.splitlines()) < 60 and "because" not in text
        assert text.count("12,859 lines are not recorded yet") == text.count("train.csv: repeats 13,000") == 1
    excluded = json.loads((project.out / "build.json").read_text())["excluded"]
    assert {take["id"] for take in excluded if "no audio" in take["reason"]} == set(ids[RECORDED:])
    assert ids[-1] in (project.out / "report/index.html").read_text()


def test_check_gives_the_whole_list_when_asked(capsys, small_corpus, tmp_path):
    (tmp_path / "a0.wav").write_bytes((small_corpus / "wav/take01.wav").read_bytes())
    (tmp_path / "metadata.csv").write_text("".join(f"a{n}|{TEXTS['take01']}\n" for n in range(100)))
    for option in ("--all", "--json"):
        main(["check", str(tmp_path), "--lang", "en", option])
        assert capsys.readouterr().out.count("no audio for") == 99
