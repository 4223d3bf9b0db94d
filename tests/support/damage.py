"""Seeded damage to every value and array of a voice, and a runner that bounds what it may cost.

    python -m support.damage VOICE SCRATCH_FILE COUNT [FIRST_SEED]

prints one line for each damaged voice that neither spoke nor was refused cleanly.
"""

import copy
import random
import resource
import signal
import sys
import warnings
from pathlib import Path

import numpy as np
import psutil

from support.speaking import rewritten
from voicewright.runtime import Voice, VoicewrightError
from voicewright.runtime.voicefile.archive import Section, read_archive

TEXT = "Dr. Zorblat paid $1,234.50 on 3 May, at 4:15. Is it *yours*?"
VALUES = (None, True, -1, 0, 10**4, 10**6, 10**9, 10**30, 1e308, "", "(", "x" * 999, [], [[]], {}, {"a": 1})
MAX_BYTES = 500_000_000
MAX_CPU_SECONDS = 10


def damaged(sections, seed):
    """The sections with one change, its section's name, and a description of it."""
    rng = random.Random(seed)
    name = sorted(sections)[seed % len(sections)]
    meta, arrays = sections[name].meta, dict(sections[name].arrays)
    if arrays and (rng.random() < 0.6 or not meta):
        key = rng.choice(sorted(arrays))
        arrays[key], change = _damaged_array(arrays[key], rng)
    else:
        meta = copy.deepcopy(meta) or {"added": 0}
        key, change = _damage_value(meta, rng)
    return sections | {name: Section(meta, arrays)}, name, f"{name}/{key}: {change}"


def _damaged_array(array, rng):
    extreme = np.iinfo(array.dtype).max if array.dtype.kind in "iu" else np.nan
    noise = np.random.default_rng(rng.getrandbits(32))
    changes = {
        "zeros": lambda: np.zeros_like(array),
        "extreme": lambda: np.full_like(array, extreme),
        "noise": lambda: np.frombuffer(noise.bytes(array.nbytes), array.dtype).reshape(array.shape),
        "shuffled": lambda: noise.permutation(array.ravel()).reshape(array.shape),
        "negated": lambda: -array.astype(np.float32 if array.dtype.kind == "f" else np.int64),
        "magnified": lambda: array * np.int64(rng.choice([100, 10**4, 10**7])),
        "halved": lambda: np.atleast_1d(array)[: len(np.atleast_1d(array)) // 2],
        "column": lambda: array.reshape(-1, 1),
        "flat": array.ravel,
        "floats": lambda: array.astype(np.float64),
    }
    change = rng.choice(sorted(changes))
    return changes[change](), change


def _damage_value(node, rng, path=""):
    key = rng.choice(sorted(node) if isinstance(node, dict) else range(len(node)))
    if isinstance(node[key], dict | list) and node[key] and rng.random() < 0.85:
        return _damage_value(node[key], rng, f"{path}{key}/")
    if rng.random() < 0.1:
        del node[key]
        return f"{path}{key}", "removed"
    node[key] = rng.choice(VALUES)
    return f"{path}{key}", f"{node[key]!r:.30}"


def use(path, section, seed):
    voice = Voice(path)
    engine = section if section in voice.engines else voice.engines[seed % len(voice.engines)]
    intonation = voice.intonations[seed % len(voice.intonations)] if section == "prosody" else None
    speech = voice.say(TEXT, engine=engine, intonation=intonation, rate=1 + seed % 2)
    return speech.words, speech.phones, speech.pho


class TooSlow(BaseException):
    pass


def _stop(*_):
    raise TooSlow


def main(voice, scratch, count, first=0):
    limit = getattr(psutil.Process().memory_info(), "data", 0) + MAX_BYTES
    resource.setrlimit(resource.RLIMIT_DATA, (limit, limit))
    signal.signal(signal.SIGPROF, _stop)
    warnings.simplefilter("ignore")
    sections = read_archive(Path(voice))
    for seed in range(int(first), int(first) + int(count)):
        changed, section, description = damaged(sections, seed)
        path = rewritten(Path(scratch), changed)
        signal.setitimer(signal.ITIMER_PROF, MAX_CPU_SECONDS)
        try:
            use(path, section, seed)
        except VoicewrightError as error:
            if isinstance(error.__cause__, MemoryError):
                print(seed, description, error.__cause__)
        except (Exception, TooSlow) as error:
            print(seed, description, repr(error))


if __name__ == "__main__":
    main(*sys.argv[1:])
