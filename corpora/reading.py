"""A corpus folder as one manifest, without decoding any audio."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from ..configs.errors import VoicewrightError
from ..configs.sections.corpus import CorpusSettings
from .layouts.credit import read_credit
from .layouts.folder import Folder
from .layouts.kaldi import read_kaldi
from .layouts.listing import Listing
from .layouts.matching import correction_files, match_takes
from .layouts.sessions import find_sessions
from .layouts.sheets import SCRIPT, read_named_sheet
from .layouts.sidecars import Sidecars
from .layouts.speakers import of_one_speaker
from .layouts.table import LAYOUTS
from .limits import MAX_TAKES
from .manifest import Exclusion, Manifest, Session
from .text.cleaning import clean_text, name_key
from .text.encodings import TextReader


def read_corpus(path: Path, settings: CorpusSettings | None = None, *, lang: str = "") -> Manifest:
    """Recognise the corpus's layout and list its takes. `lang` settles the code page of old text files."""
    settings = settings or CorpusSettings()
    if not path.is_dir():
        cause = "is a file" if path.exists() else "no such folder"
        raise VoicewrightError(f"{path}: {cause}. Give the folder that holds the recordings and their text.")
    folder = Folder(path, settings, lang)
    listing, sessions = find_sessions(folder, recognise(folder))
    if listing.layout == SCRIPT and not sessions:
        raise _unrecorded(folder, listing)
    takes, excluded, notes = match_takes(folder, listing, Sidecars(folder, listing.audio))
    sessions = tuple(with_corrections(session, folder) for session in sessions)
    layout = "long recording" if sessions else listing.layout
    manifest = Manifest(path, layout, tuple(takes), tuple(excluded), read_credit(folder), sessions)
    manifest = replace(manifest, notes=(*listing.notes, *notes, *_encoding_notes(folder.reader)))
    return settled(replace(manifest, notes=manifest.notes + _unknown_ids(manifest, settings)), settings)


def recognise(folder: Folder) -> Listing:
    layouts = (read_kaldi, read_named_sheet) if folder.settings.sheet else LAYOUTS
    listing = next(filter(None, (layout(folder) for layout in layouts)), None)
    if listing is None:
        found = f"{len(folder.audio)} recordings but no text for them" if folder.audio else "no recordings"
        raise VoicewrightError(
            f"{folder.root}: found {found}. A corpus is audio files with their text: in etc/txt.done.data, "
            "in a sheet such as metadata.csv, or in a .txt file beside each."
        )
    listing = of_one_speaker(listing, folder.settings.listed_speaker)
    if len(listing.entries) > MAX_TAKES:
        raise VoicewrightError(
            f"{listing.source}: lists more than the limit of {MAX_TAKES:,} takes. Build from a part of them."
        )
    return listing


def _unrecorded(folder: Folder, listing: Listing) -> VoicewrightError:
    if not folder.audio:
        return VoicewrightError(
            f"{folder.root}: holds no recordings yet. Add them, or record the lines of {listing.source} with "
            "`voicewright record`."
        )
    return VoicewrightError(
        f"{listing.entries[0].origin}: the list names none of the recordings, such as "
        f"{folder.audio[0].name}. Begin each line with a file's name, as in `take01|The text.`"
    )


def with_corrections(session: Session, folder: Folder) -> Session:
    """Labels for a prompt of a long recording are named after the prompt."""
    labels = {id: folder.path(file) for id, file in correction_files(folder).items()}
    prompts = (replace(prompt, labels=labels.get(name_key(prompt.id))) for prompt in session.prompts)
    return replace(session, prompts=tuple(prompts))


def _encoding_notes(reader: TextReader) -> list[str]:
    notes = [
        f"{name}: not UTF-8, so it was read as {page}. If that is wrong, save it as UTF-8."
        for name, page in reader.guessed.items()
    ]
    return notes if len(notes) < 2 else [f"{notes[0]} The same goes for {len(notes) - 1} other files."]


def settled(manifest: Manifest, settings: CorpusSettings) -> Manifest:
    """In order of id, with the user's own texts, and without the takes that have none or are excluded."""
    unwanted, texts = {name_key(id) for id in settings.exclude}, corrected_texts(settings)
    takes, excluded = [], list(manifest.excluded)
    for take in sorted(manifest.takes, key=lambda take: take.id):
        if text := texts.get(name_key(take.id)):
            take = replace(take, text=text, origin="the setting corpus.texts")
        if name_key(take.id) in unwanted:
            excluded.append(Exclusion(take.id, "excluded by the setting corpus.exclude."))
        elif take.worded or take.labels:
            takes.append(take)
        else:
            excluded.append(
                Exclusion(take.id, f"{take.origin}: no text for {take.id!r}. Write what is said.")
            )
    excluded.sort(key=lambda exclusion: exclusion.id)
    return replace(manifest, takes=tuple(takes), excluded=tuple(excluded))


def corrected_texts(settings: CorpusSettings) -> dict[str, str]:
    """By the `name_key` of each take's id."""
    return {name_key(id): clean_text(text) for id, text in settings.texts.items()}


def _unknown_ids(manifest: Manifest, settings: CorpusSettings) -> tuple[str, ...]:
    known = {name_key(each.id) for each in manifest.listed} | {
        name_key(each.id) for each in manifest.excluded
    }
    return tuple(
        f"The setting corpus.{setting} names {id!r}, which is not in the corpus. Check its spelling."
        for setting in ("exclude", "texts")
        for id in getattr(settings, setting)
        if name_key(id) not in known
    )
