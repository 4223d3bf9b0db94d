"""How each prosody model scores on held-out sentences, beside a trivial baseline."""

from __future__ import annotations

from typing import Any

from ..build import Build

TITLE = "Model scores"


def context(build: Build) -> dict[str, Any]:
    training = build.training
    return {
        "scores": training.scores,
        "sentences": {"trained": training.trained, "held_out": training.held_out, "scored": training.scored},
    }
