"""Compiled languages, and a toy pack to change."""

import warnings
from functools import cache

from support.needs import need_espeak
from voicewright.configs.sections.text import TextSettings
from voicewright.pipeline.language import compile_language as compile_uncached
from voicewright.tasks.cache.languages import compile_language

TOY = {
    "pack.toml": 'name = "Toy"\n[writing]\nletters = "aikmst"\nvowels = "ai"\n[stress]\ndefault = "first"\n',
    "phones.tsv": "# name, IPA\na\ta\ni\ti\nk\tk\nm\tm\ns\ts\nsh\tʃ\nt\tt\n",
    "rules.txt": "rules sounds\ns -> sh / _ i\n",
    "numbers.tsv": "cardinal\t0\tma, mi, ka, ki, ta, ti, sa, si, am, im\ncardinal\t10\t< tam[ >]\n",
    "formats.tsv": "{number} %\t{number} sat\n",
}


@cache
def language(code):
    return compile_language(code, TextSettings())


def toy_pack(folder, changes=()):
    """Write the toy pack with some files added or replaced, and return its `--lang`."""
    (folder / "toy").mkdir(exist_ok=True)
    for name, text in (TOY | dict(changes)).items():
        if text is not None:
            (folder / "toy" / name).write_text(text, encoding="utf-8")
    return str(folder / "toy")


def spoken(words):
    """Phones, with a dot between syllables, ' or , before a stressed one, and | between words."""
    return " | ".join(
        " . ".join(["", "'", ","][s.stress] + " ".join(s.phones) for s in word.syllables) for word in words
    )


def packless(code, *texts, **files):
    """A language that eSpeak NG reads, with the phones that these texts need."""
    need_espeak()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*letter by letter")
        return compile_uncached(code, TextSettings(**files), texts=texts)


def said(words):
    """Each word's phones run together, with any tone after its syllable."""
    return " ".join("".join("".join(s.phones) + s.tone for s in word.syllables) for word in words)
