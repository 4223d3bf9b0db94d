"""A pack's phones.tsv."""

from __future__ import annotations

import re
from pathlib import Path

from ...configs.errors import VoicewrightError
from ...runtime.linguistics.phones import FEATURES, PAUSE, Phone, PhoneSet
from ...runtime.text.ipa import features_of
from ...runtime.text.syllables import MARKS
from .sheets import Row, read_rows

_FORM = "Give each phone a line: its name, a tab, its IPA."


def read_phones(path: Path) -> tuple[PhoneSet, dict[str, list[str]]]:
    """The phones, and what each of their other names stands for."""
    if not path.exists():
        raise VoicewrightError(f"{path}: is missing, and a pack needs it. {_FORM}")
    phones: dict[str, Phone] = {}
    aliases: dict[str, list[str]] = {}
    for row in read_rows(path, ("name", "IPA", "features", "other names"), required=2):
        name, others = row.cells[0], row.cells[3].split()
        if name in phones or name in aliases or name in MARKS or name == PAUSE or re.search(r"[\s-]", name):
            raise row.error(
                f"the name {name!r} is taken, or holds a space or a hyphen. Give the phone another."
            )
        if taken := [other for other in others if other in phones or other in aliases]:
            raise row.error(f"{taken[0]!r} already names another phone. Remove it from one of the two.")
        phones[name] = _phone(row)
        aliases |= {other: [name] for other in others}
    if not any("vowel" in phone.features for phone in phones.values()):
        raise Row(path, 1, []).error(f"no vowel is listed. {_FORM}")
    return PhoneSet(phones.values()), aliases


def _phone(row: Row) -> Phone:
    name, ipa, listed, _ = row.cells
    if unknown := sorted(set(listed.split()) - set(FEATURES[1:])):
        raise row.error(f"{unknown[0]!r} is not a feature. Use any of: {' '.join(FEATURES[1:])}.")
    if not (features := frozenset(listed.split()) or features_of(ipa)):
        raise row.error(f"{ipa!r} is not IPA. Correct it, or list the phone's features in a third column.")
    return Phone(name, ipa, features)
