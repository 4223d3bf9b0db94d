"""Fit the state-phase classifier to every other take of a build, and score it on the rest.

The truth is the build's own alignment, so the aligner's mistakes count against the classifier.
"""

from __future__ import annotations

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np
from measuring import print_table

from voicewright.pipeline.quality.classifier import Classifier, fit_classifier
from voicewright.pipeline.quality.classifier.segments import CLASS_NAMES, NO_CLASS, segments_of, signal_types
from voicewright.tasks.cache.results import open_corpus


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path, help="the folder of a finished build")
    corpus = open_corpus(parser.parse_args().out)
    fitted_to = [corpus.takes[i] for i in range(1, len(corpus.takes), 2)]
    classifier = Classifier.from_section(fit_classifier(replace(corpus, takes=fitted_to)))
    held_out = (corpus.takes[i] for i in range(0, len(corpus.takes), 2))
    found = [segments_of(take.analysis, take.alignment, corpus.phoneset, corpus.speaker) for take in held_out]
    truth = np.concatenate([each.classes for each in found])
    heard = classifier.classify(np.concatenate([each.windows for each in found]))

    columns = [*range(len(CLASS_NAMES)), NO_CLASS]
    print_table(
        ["labelled, heard as", *CLASS_NAMES, "rejected"],
        [
            (name, *(np.sum((truth == n) & (heard == m)) for m in columns))
            for n, name in enumerate(CLASS_NAMES)
        ],
    )
    print(f"\nOf {len(truth)} segments, with the rejected ones counted as wrong:")
    print(f"periodic, noisy or silent: {np.mean(signal_types(heard) == signal_types(truth)):.1%} right")
    print(f"four classes: {np.mean(heard == truth):.1%} right")


if __name__ == "__main__":
    main()
