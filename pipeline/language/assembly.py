"""A pack and a user's files, put together as one section of a voice."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping

from ...configs.errors import VoicewrightError
from ...configs.sections.text import TextSettings
from ...runtime.text.language import Language
from ...runtime.text.lexicon import Lexicon
from ...runtime.text.pronouncer import Pronouncer
from ...runtime.text.writing import Writing
from ...runtime.voicefile.archive import Section
from . import cmu
from .headwords import find_headwords, is_plain
from .pack import Pack
from .sheets import Row
from .user_lexicon import read_lexicon_rows, remarks_on, spelling_of, to_entries

NEGLIGIBLE_SHARE = 0.01
"""Of a dictionary. A smaller lexicon would hardly move its model, so an edit to it retrains nothing."""


def assemble(pack: Pack, settings: TextSettings, *, learn: bool, plain: Callable[[], Language]) -> Section:
    """`plain` gives the same language without the user's files, which is usually in the cache."""
    general = cmu.read_dictionary(pack.notation) if pack.meta["dictionary"] else []
    rows, writing = _user_rows(pack, settings), Writing(pack.meta["writing"])
    own, approximated = to_entries(rows, pack, [*pack.entries, *general]) if rows else ([], {})
    overridden = {entry.word for entry in own if not entry.context}
    entries = own + [entry for entry in (*pack.entries, *general) if entry.word not in overridden]
    meta = pack.meta | {"relies_on_lexicon": bool(own or general or (entries and not _has_rules(pack)))}
    meta["approximated"] = approximated
    meta["lexicon_remarks"] = remarks_on(rows, writing)
    if general:
        meta["licence"] = cmu.dictionary_licence()
    parts = {"pack": Section(meta), "lexicon": Lexicon.of(entries).section}
    words = {entry.word: entry.word for entry in pack.entries if not is_plain(entry.word.replace("-", ""))}
    words |= {spelling_of(row, writing): entry.word for row, entry in zip(rows, own, strict=True)}
    meta["headwords"] = find_headwords(words, Language(_joined(parts)), meta) if words else {}
    if settings.spellings:
        from .spellings import train_spellings

        parts["spellings"] = train_spellings(settings.spellings, writing)
    # Beside rules, a pack's own lexicon holds only their exceptions, which teach nothing general.
    examples = own + (general or ([] if _has_rules(pack) else pack.entries))
    if learn and general and 0 < len(own) < NEGLIGIBLE_SHARE * len(general):
        parts["graphones"] = plain().to_section().part("graphones")
    elif learn and examples:
        from .learning import learn_from_lexicon

        pronouncer = Pronouncer(_joined(parts), pack.phoneset)
        if learnt := learn_from_lexicon(examples, pronouncer, pack, has_rules=_has_rules(pack)):
            parts["graphones"] = learnt
    return _joined(parts)


def _user_rows(pack: Pack, settings: TextSettings) -> list[Row]:
    if settings.lexicon is None:
        if settings.phone_table:
            raise VoicewrightError(f"{settings.phone_table}: a phone table needs a lexicon. Give one too.")
        return []
    return read_lexicon_rows(settings.lexicon, settings.phone_table, pack.meta["stress"]["festival_primary"])


def _has_rules(pack: Pack) -> bool:
    return "rules" in pack.meta["rules"] or bool(pack.meta["espeak"])


def _joined(parts: Mapping[str, Section]) -> Section:
    """By way of JSON, so that a fresh language is the same as one read back from a file."""
    section = Section.of_parts(parts)
    return Section(json.loads(json.dumps(section.meta, sort_keys=True)), section.arrays)
