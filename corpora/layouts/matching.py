"""Pairing a list's entries with recordings. Whatever is unclear is left out, never guessed."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

from ..limits import MAX_TRANSCRIPT
from ..manifest import Exclusion, Take
from ..text.cleaning import name_key, safe_id
from .folder import File, FileIndex, Folder, common_start, split_ending
from .listing import Entry, Listing
from .sidecars import Sidecars


def match_takes(
    folder: Folder, listing: Listing, sidecars: Sidecars
) -> tuple[list[Take], list[Exclusion], list[str]]:
    """The takes, what is left out, and notes."""
    index, ids = FileIndex(listing.audio), take_ids(listing)
    claims: dict[File, list[Entry]] = defaultdict(list)
    contested: set[File] = set()
    takes, excluded, notes = [], [], []
    for entry in listing.entries:
        found = recordings_of(entry, index, listing)
        if len(found) == 1:
            claims[found[0]].append(entry)
        else:
            contested.update(found)
            excluded.append(_unmatched(entry, found, listing))
    for file, entries in claims.items():
        entry = entries[0]
        if fault := _conflict(entries) or entry_fault(entry):
            excluded.append(Exclusion(ids[file], f"{entry.origin}: {fault}"))
            continue
        notes += [
            f"{again.origin}: duplicate of {entry.origin}. Remove one of them." for again in entries[1:]
        ]
        takes.append(_take(ids[file], entry, folder, file, sidecars.labels(file)))
    cure = f"Add it to {listing.source}, or remove the file."
    surplus = [file for file in listing.audio if file not in claims and file not in contested]
    excluded += [Exclusion(ids[file], f"{file.name}: no text for this recording. {cure}") for file in surplus]
    return takes, excluded, notes


def _take(id: str, entry: Entry, folder: Folder, audio: File, labels: File | None) -> Take:
    take = Take(
        id, folder.path(audio), entry.text, entry.origin, labels=folder.path(labels) if labels else None
    )
    return replace(take, phones=entry.phones, targets=entry.targets, diphones=entry.diphones)


def entry_fault(entry: Entry) -> str:
    """Why an entry is of no use whatever its audio holds, if it is not."""
    if len(entry.text) > MAX_TRANSCRIPT:
        return f"the text is over the limit of {MAX_TRANSCRIPT:,} characters. Cut the take into sentences."
    if "\ufffd" in entry.text:
        return "letters of the text were lost in a wrong encoding, and show as \ufffd. Type them again."
    return entry.fault


def recordings_of(entry: Entry, index: FileIndex, listing: Listing) -> list[File]:
    found = index.find(entry.name)
    if listing.folders_in_ids:
        key = File.named(f"{split_ending(entry.name)[0]}.wav").key
        return [file for file in found if file.key[-len(key) :] == key]
    return found


def take_ids(listing: Listing) -> dict[File, str]:
    """Each recording's stem, with its folders and then its ending where those are needed to tell it apart."""
    numbers = {file: number for number, file in enumerate(listing.audio, 1)}
    forms: list[Callable[[File], str]] = [
        lambda file: file.stem,
        lambda file: file.name[: -len(file.ending)],
        lambda file: file.name,
        lambda file: f"{file.name}_{numbers[file]}",
    ]
    ids: dict[File, str] = {}
    unsettled = listing.audio
    for form in forms[listing.folders_in_ids :]:
        ids |= {file: safe_id(form(file)) for file in unsettled}
        counts = Counter(map(name_key, ids.values()))
        unsettled = [file for file, id in ids.items() if counts[name_key(id)] > 1]
    return ids


def _unmatched(entry: Entry, found: Sequence[File], listing: Listing) -> Exclusion:
    stem = split_ending(entry.name)[0]
    id = safe_id(stem if listing.folders_in_ids else stem.rpartition("/")[2])
    if found:
        names = " and ".join(file.name for file in found[:3])
        fault = f"{entry.name!r} could be {names}. Remove one, or list the file by its whole name."
    else:
        fault = (
            f"no audio for {entry.name[:80]!r}. Looked in {_places(listing)}. Record it, or remove the line."
        )
    return Exclusion(id, f"{entry.origin}: {entry.fault or fault}")


def _places(listing: Listing) -> str:
    """The folder that the recordings share."""
    ends = [file.name.split("/")[:-1] for file in listing.audio[:1] + listing.audio[-1:]]
    shared = "".join(f"{part}/" for part in common_start(ends[0], ends[1])) if ends else ""
    return shared or "the corpus's folders"


def _conflict(entries: Sequence[Entry]) -> str:
    first = entries[0]
    for other in entries[1:]:
        if replace(other, name=first.name, origin=first.origin) != first:
            return f"duplicate id: {other.origin} gives {first.name!r} another text. Remove the wrong one."
    return ""
