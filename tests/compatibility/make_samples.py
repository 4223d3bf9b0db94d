"""Store what this release writes and offers, so that later releases are tested against it.

    python tests/compatibility/make_samples.py [--replace]

Run it when the version is raised. It fills `made/VERSION`, which must never change once that version is
released. The speech is synthetic, from eSpeak NG, and the listeners' answers are fixtures.
"""

import argparse
import json
import shutil
import sys
import tempfile
import tomllib
from pathlib import Path
from unittest.mock import patch

import soundfile

sys.path.insert(0, str(Path(__file__).parents[1]))

from compatibility.surface import MADE, WRITTEN, public_surface

from support import espeak
from support.builds import write_prompts
from support.listening import simulate
from voicewright.cli.main import main
from voicewright.reports.listening.folder import read_design
from voicewright.tasks import build

SENTENCES = (
    "Masa kita.",
    "Suka nasi, tuna.",
    "Kuma tisu?",
    "Misa na kaku.",
    "Santi minum?",
    "Taksi kami.",
    "Ini mutu, sama.",
    "Nuni asam.",
    "Utus ikan.",
    "Sisa tamu?",
)
NARROW_NETWORK = patch("voicewright.pipeline.inventories.units.models.PREDICTOR_WIDTHS", (8, 8))
NO_PRIORS = patch("voicewright.tasks.inputs.sources.find_priors", return_value={})
"""The usual networks would be most of the voice."""


def run(*words):
    if status := main(list(map(str, words))):
        sys.exit(status)


def make_voice(samples, scratch):
    texts = {f"take{number:02}": text for number, text in enumerate(SENTENCES, 1)}
    corpus, out = scratch / "corpus", scratch / "out"
    write_prompts(corpus, texts)
    espeak.record({corpus / "wav" / f"{take}.wav": text for take, text in texts.items()}, voice="id")
    with NARROW_NETWORK, NO_PRIORS:
        build(corpus, lang=str(WRITTEN / "toy"), out=out, config=WRITTEN / "voice.toml", workers=1)
    shutil.copy(out / "voice.vw", samples)

    write_prompts(samples / "corpus", {"take02": texts["take02"], "unrecorded": "Sa."})
    for folder in ("wav", "labels"):
        (samples / "corpus" / folder).mkdir()
    sound, rate = soundfile.read(corpus / "wav" / "take02.wav", dtype="int16")
    soundfile.write(samples / "corpus" / "wav" / "take02.flac", sound, rate)
    shutil.copy(out / "labels" / "take02.TextGrid", samples / "corpus" / "labels")
    run("codec", "encode", corpus / "wav" / "take02.wav", "-o", samples / "take02.vwp")


def make_listening_test(samples, scratch):
    """Everyone types what `units` said and nothing for `formant`. The third listener returns a file."""
    test, text, voice = samples / "listening", scratch / "text.txt", samples / "voice.vw"
    text.write_text("Sa\nTu\n", encoding="utf-8")
    run(
        "listen",
        "create",
        test,
        "--kind",
        "transcription",
        "--text",
        text,
        f"{voice}:units",
        f"{voice}:formant",
    )
    simulate(test, *[lambda trial: str(trial.sentence + 1) if trial.systems == ("units",) else ""] * 2)
    shutil.rmtree(test / "results")
    answer = {"place": 0, "value": "sa", "time": "2026-01-01T00:00:00Z"}
    returned = {"format": 1, "test": read_design(test).id, "token": "0" * 32, "name": "fixture", "seat": 0}
    (samples / "returned.json").write_text(json.dumps({**returned, "answers": [answer]}), encoding="utf-8")


def make_samples(samples, scratch):
    samples.mkdir()
    make_voice(samples, scratch)
    make_listening_test(samples, scratch)
    lines = public_surface(samples, scratch / "surface")
    (samples / "public.txt").write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--replace", action="store_true", help="this version has not been released yet")
    project = tomllib.loads((MADE.parents[2] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    replace, folder = parser.parse_args().replace, MADE / project["version"]
    if folder.exists() and not replace:
        parser.error(f"{folder} exists. Raise the version, or give --replace if it has not been released.")
    with tempfile.TemporaryDirectory() as name:
        make_samples(Path(name, "samples"), Path(name))
        shutil.rmtree(folder, ignore_errors=True)
        shutil.copytree(Path(name, "samples"), folder)
    print(f"Wrote {folder}")
