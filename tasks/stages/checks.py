"""The stage that judges the whole corpus from each take's measures and transcript."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict

from ...corpora import Manifest
from ...runtime.voicefile.archive import Section
from ..results import phoneset_of, transcript_of
from ..store import Key, Result, Store

ADVICE = ("word", "phones", "diphones")
"""Kinds of problem that every corpus has some of, so that a build only counts them."""


def check(store: Store, manifest: Manifest, takes: Mapping[str, tuple[Key, Key]], language: Key) -> Result:
    """Each of `takes` is an inspection and a transcript."""
    from ...pipeline.quality.checks import find_problems

    facts = {take: store.read(keys[0])["gist"].meta["facts"] for take, keys in takes.items()}
    transcripts = {take: transcript_of(store, keys[1]) for take, keys in takes.items()}
    problems = find_problems(manifest, facts, transcripts, phoneset_of(store, language))
    return {"checks": Section({"problems": [asdict(problem) for problem in problems]})}
