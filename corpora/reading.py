"""A corpus folder as one manifest, decoding no audio but a few takes that are there twice."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from ..configs.errors import VoicewrightError
from ..configs.sections.corpus import CorpusSettings
from .books.finding import find_books
from .books.shelf import Shelf, with_corrected_passages
from .layouts.copies import with_one_copy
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
from .layouts.unread import UnreadFiles, near_namesakes
from .limits import MAX_TAKES
from .manifest import BY_SETTING, Exclusion, Manifest, Session
from .text.cleaning import clean_text, name_key
from .text.encodings import TextReader
from .text.phonetic import are_ipa, between_slashes


def read_corpus(path: Path, settings: CorpusSettings | None = None, *, lang: str = "") -> Manifest:
    """Recognise the corpus's layout and list its takes. `lang` settles the code page of old text files."""
    settings = settings or CorpusSettings()
    if not path.is_dir():
        cause = "is a file" if path.exists() else "no such folder"
        raise VoicewrightError(f"{path}: {cause}. Give the folder that holds the recordings and their text.")
    shelf, listing = _with_each_take_once(Folder(path, settings, lang))
    folder = shelf.rest
    listing, sessions = find_sessions(folder, listing)
    if listing.layout == SCRIPT and not sessions:
        raise _unrecorded(folder, listing)
    takes, excluded, notes = match_takes(folder, listing, Sidecars(folder, listing.audio))
    sessions = tuple(with_corrections(session, folder) for session in sessions)
    layout = "long recording" if sessions else listing.layout
    manifest = Manifest(path, layout, tuple(takes), tuple(excluded), read_credit(folder), sessions)
    manifest = replace(manifest, notes=(*listing.notes, *notes, *_encoding_notes(folder.reader)))
    manifest = with_corrected_passages(shelf.added_to(manifest), corrected_texts(settings))
    manifest = settled(replace(manifest, notes=manifest.notes + unknown_ids(manifest, settings)), settings)
    return _with_ipa_marked(manifest, settings.text_is_ipa)


def _with_each_take_once(whole: Folder) -> tuple[Shelf, Listing]:
    """Times in a list were measured on the copy that it names, so there none is set aside."""
    folder, notes = with_one_copy(whole)
    shelf = find_books(folder, recognise)
    listing = shelf.listing(recognise)
    if notes and any(entry.span for entry in listing.entries):
        return Shelf(whole), recognise(whole)
    return shelf, listing.with_notes(*notes)


def _with_ipa_marked(manifest: Manifest, setting: str) -> Manifest:
    """Carrier words have phones of their own, and their text is only a name."""
    takes = [take for take in manifest.listed if take.text and not take.phones and setting != "no"]
    verdicts = [True] * len(takes) if setting == "yes" else are_ipa([take.text for take in takes])
    found = [take for take, is_ipa in zip(takes, verdicts, strict=True) if is_ipa]
    if not found:
        return manifest
    texts = {take.text: between_slashes(take.text) for take in found}
    note = (
        f"{found[0].origin}: the text is IPA, so it is read as phones. So it is with {len(found):,} of the "
        f'{len(takes):,} takes. If it is ordinary spelling, set text_is_ipa = "no" under [corpus].'
    )
    sessions = (
        replace(each, prompts=tuple(replace(p, text=texts.get(p.text, p.text)) for p in each.prompts))
        for each in manifest.sessions
    )
    books = (
        replace(each, passages=tuple(replace(p, text=texts.get(p.text, p.text)) for p in each.passages))
        for each in manifest.books
    )
    return replace(
        manifest,
        books=tuple(books),
        takes=tuple(replace(take, text=texts.get(take.text, take.text)) for take in manifest.takes),
        sessions=tuple(sessions),
        notes=(*manifest.notes, note) if setting == "auto" else manifest.notes,
    )


def recognise(folder: Folder) -> Listing:
    layouts = (read_kaldi, read_named_sheet) if folder.settings.sheet else LAYOUTS
    listing = next(filter(None, (layout(folder) for layout in layouts)), None)
    if listing is None:
        found = f"{len(folder.audio)} recordings but no text for them" if folder.audio else "no recordings"
        cure = (
            "A corpus is audio files with their text: in etc/txt.done.data, in a sheet such as metadata.csv, "
            "or in a .txt file beside each."
        )
        raise _refusal(folder, f"{folder.root}: found {found}. {cure}")
    listing = of_one_speaker(listing, folder.settings.listed_speaker)
    if len(listing.entries) > MAX_TAKES:
        raise VoicewrightError(
            f"{listing.source}: lists more than the limit of {MAX_TAKES:,} takes. Build from a part of them."
        )
    return listing


def _refusal(folder: Folder, message: str) -> VoicewrightError:
    """With whatever in the folder may be the part that is missing."""
    suffix = near_namesakes(folder.ending_in(".txt", ".lab"), folder.audio)
    return VoicewrightError("\n  ".join(filter(None, [message, *UnreadFiles(folder).examples(), suffix])))


def _unrecorded(folder: Folder, listing: Listing) -> VoicewrightError:
    if not folder.audio:
        return _refusal(
            folder,
            f"{folder.root}: holds no recordings yet. Add them, or record the lines of {listing.source} with "
            "`voicewright record`.",
        )
    return _refusal(
        folder,
        f"{listing.entries[0].origin}: the list names none of the recordings, such as "
        f"{folder.audio[0].name}. Begin each line with a file's name, as in `take01|The text.`",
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
            excluded.append(Exclusion(take.id, BY_SETTING))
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


def unknown_ids(manifest: Manifest, settings: CorpusSettings) -> tuple[str, ...]:
    """A book's takes are known only once it has been split."""
    if manifest.books:
        return ()
    known = {name_key(each.id) for each in manifest.listed} | {
        name_key(each.id) for each in manifest.excluded
    }
    return tuple(
        f"The setting corpus.{setting} names {id!r}, which is not in the corpus. Check its spelling."
        for setting in ("exclude", "texts")
        for id in getattr(settings, setting)
        if name_key(id) not in known
    )
