"""Stages that make the voice, and its report, from the aligned corpus."""

from __future__ import annotations

import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ...configs.sections.base import Table
from ...configs.sections.prosody import ProsodySettings
from ...pipeline.inventories import inventory_of
from ...runtime.formats.files import PARTIAL_SUFFIX
from ...runtime.voicefile.archive import Section
from ..results import corpus_of, language_of, speaker_of
from ..store import Key, Result, Store, fault_of


def train_prosody(store: Store, selection: Key, language: Key, settings: ProsodySettings) -> Result:
    from ...pipeline import prosody

    corpus = store.load(selection, corpus_of)
    return {"prosody": prosody.train_prosody(corpus, store.load(language, language_of), settings)}


def borrow_prosody(store: Store, lent: Key, speaker: Key) -> Result:
    from ...pipeline import prosody

    return {"prosody": prosody.borrow_prosody(store.read(lent)["prosody"], speaker_of(store, speaker))}


def measure_perturbation(store: Store, selection: Key) -> Result:
    from ...pipeline.prosody import perturbation

    return {"perturbation": perturbation.measure_perturbation(store.load(selection, corpus_of))}


def calibrate_engine(store: Store, engine: str, selection: Key, settings: Table) -> Result:
    return {"calibration": inventory_of(engine).calibrate(store.load(selection, corpus_of), settings)}


def cut_inventory(
    store: Store, engine: str, selection: Key, settings: Table, calibration: Key | None
) -> Result:
    learnt = store.read(calibration) if calibration else {"calibration": Section()}
    if fault_of(learnt):
        return learnt
    return {
        engine: inventory_of(engine).build(store.load(selection, corpus_of), settings, learnt["calibration"])
    }


def package(store: Store, meta: dict[str, Any], parts: Mapping[str, Key], selection: Key) -> Result:
    """`parts` says which result holds each section."""
    selected = store.read(selection)
    speaker, findings = selected["selection"].meta["speaker"], selected["findings"].meta
    facts = {
        "rate": speaker["rate"],
        "speaker": speaker,
        "takes": findings["used"],
        "seconds": findings["seconds"],
    }
    facts["language"] = store.read(parts["language"])["gist"].meta["code"]
    return {"voice": Section(meta | facts), **{name: store.read(key)[name] for name, key in parts.items()}}


def report(store: Store, voice: Key, selection: Key, summary: dict[str, Any]) -> Result:
    """The report's files, by their paths in its folder."""
    from ...reports.qa import write_report

    with tempfile.TemporaryDirectory(
        PARTIAL_SUFFIX, ".scratch-", store.root, ignore_cleanup_errors=True
    ) as scratch:
        folder, voice_path = Path(scratch, "report"), Path(scratch, "voice.vw")
        with voice_path.open("wb") as file:
            file.writelines(store.blocks(voice))
        write_report(folder, voice_path, store.load(selection, corpus_of), summary)
        paths = (path for path in folder.rglob("*") if path.is_file())
        files = {path.relative_to(folder).as_posix(): np.fromfile(path, np.uint8) for path in paths}
    return {"files": Section(arrays=files)}
