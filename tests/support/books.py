"""Books to test with: EPUB files, and real sentences joined into chapters."""

import io
import textwrap
import zipfile

import numpy as np

from support.data import real_data
from support.recordings import RATE, wav_file
from voicewright.corpora import read_corpus
from voicewright.corpora.audio import read_audio


def silence(seconds):
    return wav_file(np.zeros(int(8000 * seconds)), 8000, format="FLAC")


def epub(*bodies, others=None, method=zipfile.ZIP_DEFLATED):
    """Its documents are stored in the reverse of their reading order. In `others`, None removes a file."""
    numbers = range(len(bodies))
    items = "".join(
        f'<item id="i{n}" href="t%20{n}.html" media-type="application/xhtml+xml"/>' for n in numbers
    )
    spine = "".join(f'<itemref idref="i{n}"/>' for n in numbers)
    files = {
        f"O/t {n}.html": f"<html><head><title>T</title></head><body>{bodies[n]}</body></html>"
        for n in numbers
    }
    files = dict(reversed(files.items())) | {
        "META-INF/container.xml": '<container><rootfile full-path="O/p.opf"/></container>',
        "O/p.opf": f"<package><manifest>{items}</manifest><spine>{spine}</spine></package>",
    }
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, content in (files | (others or {})).items():
            if content is not None:
                archive.writestr(name, content)
    return data.getvalue()


def sentences(first, last):
    return read_corpus(real_data("arctic_slt")).takes[first:last]


def joined(takes, gap=0.3):
    """A recording of the takes, and the span of each in it."""
    sounds = [np.pad(read_audio(take.audio).samples, (0, int(gap * RATE))) for take in takes]
    ends = np.cumsum([len(sound) for sound in sounds]) / RATE
    sound = np.concatenate(sounds)
    sound += np.random.default_rng(0).normal(0, 3e-4, len(sound))
    return sound, list(zip([0.0, *ends[:-1]], ends - gap, strict=True))


def wrapped(texts):
    return "\n\n".join(textwrap.fill(" ".join(texts[n : n + 5])) for n in range(0, len(texts), 5))
