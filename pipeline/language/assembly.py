"""A pack and a user's files, put together as one section of a voice."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping

from ...configs.errors import VoicewrightError
from ...configs.sections.text import TextSettings
from ...runtime.text.language import Language
from ...runtime.text.lexicon import Entry, Lexicon
from ...runtime.text.pronouncer import Pronouncer
from ...runtime.text.writing import Writing
from ...runtime.voicefile.archive import Section
from . import cmu
from .allophones import Choices
from .pack import Pack
from .user_lexicon import read_lexicon_rows, to_entries

NEGLIGIBLE_SHARE = 0.01
"""Of a dictionary. A smaller lexicon would hardly move its model, so an edit to it retrains nothing."""


def assemble(pack: Pack, settings: TextSettings, *, learn: bool, plain: Callable[[], Language]) -> Section:
    """`plain` gives the same language without the user's files, which is usually in the cache."""
    general = cmu.read_dictionary(pack.notation) if pack.meta["dictionary"] else []
    own, approximated = _user_entries(pack, settings, general)
    overridden = {entry.word for entry in own if not entry.context}
    entries = own + [entry for entry in (*pack.entries, *general) if entry.word not in overridden]
    meta = pack.meta | {"relies_on_lexicon": bool(own or general or (entries and not _has_rules(pack)))}
    meta["approximated"] = approximated
    if general:
        meta["licence"] = cmu.dictionary_licence()
    parts = {"pack": Section(meta), "lexicon": Lexicon.of(entries).section}
    if settings.spellings:
        from .spellings import train_spellings

        parts["spellings"] = train_spellings(settings.spellings, Writing(pack.meta["writing"]))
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


def _user_entries(
    pack: Pack, settings: TextSettings, general: list[Entry]
) -> tuple[list[Entry], dict[str, Choices]]:
    if settings.lexicon is None:
        if settings.phone_table:
            raise VoicewrightError(f"{settings.phone_table}: a phone table needs a lexicon. Give one too.")
        return [], {}
    strongest = pack.meta["stress"]["festival_primary"]
    rows = read_lexicon_rows(settings.lexicon, settings.phone_table, strongest)
    return to_entries(rows, pack, [*pack.entries, *general])


def _has_rules(pack: Pack) -> bool:
    return "rules" in pack.meta["rules"] or bool(pack.meta["espeak"])


def _joined(parts: Mapping[str, Section]) -> Section:
    """By way of JSON, so that a fresh language is the same as one read back from a file."""
    section = Section.of_parts(parts)
    return Section(json.loads(json.dumps(section.meta, sort_keys=True)), section.arrays)
