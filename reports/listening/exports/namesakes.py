"""Finding whose a webMUSHRA session is, when all that it says of its listener is a name."""

from __future__ import annotations

import warnings
from pathlib import Path

from ....configs.errors import VoicewrightWarning
from ..answers import MAX_NAME, WEBMUSHRA, Answers, Listener
from .sheet import Sheet


class Namesakes:
    """Each session is a new listener, unless it is stored already or is somebody's other sitting."""

    def __init__(self, answers: Answers, sittings: int) -> None:
        self._answers, self._sittings = answers, sittings
        self._owners: dict[str, Listener] = {}
        self._taken: set[tuple[int, int]] = set()
        """Stored answers that a session has claimed. Another session with equal ones is someone else's."""

    def owner(self, path: Path, sheet: Sheet) -> Listener:
        if sheet.token not in self._owners:
            listener = (
                self._answers.listener(sheet.token)
                or self._stored_under_another_token(sheet)
                or self._awaiting(path, sheet)
                or self._answers.join(sheet.token, sheet.name, sheet.source, sheet.seat)
            )
            self._owners[sheet.token] = listener
            self._taken.update((listener.number, place) for place, _, _ in sheet.rows)
        return self._owners[sheet.token]

    def _stored_under_another_token(self, sheet: Sheet) -> Listener | None:
        """A later sitting is stored under the first one's token, and release 0.1.0 used the name as one."""
        by_name = self._answers.listener(f"{WEBMUSHRA} {sheet.name.casefold()}")
        for listener in filter(None, [by_name, *self._returning(sheet)]):
            stored = self._answers.answered(listener)
            if all(
                stored.get(n) == value and (listener.number, n) not in self._taken
                for n, value, _ in sheet.rows
            ):
                return listener
        return None

    def _awaiting(self, path: Path, sheet: Sheet) -> Listener | None:
        """Who has yet to give this sitting. The name as it was typed goes before one in another case."""
        places = {place for place, _, _ in sheet.rows}
        free = [who for who in self._returning(sheet) if places.isdisjoint(self._answers.answered(who))]
        fitting = [who for who in free if who.name == sheet.name[:MAX_NAME]] or free
        if len(fitting) > 1:
            message = (
                f"{path}: {' and '.join(who.label for who in fitting)} share the name {sheet.name!r}, so "
                "their sittings are paired in the order that they came. If in doubt, --exclude them."
            )
            warnings.warn(message, VoicewrightWarning, stacklevel=1)
        return next(iter(fitting), None)

    def _returning(self, sheet: Sheet) -> list[Listener]:
        listeners = self._answers.listeners_from(WEBMUSHRA) if self._sittings > 1 else []
        return [who for who in listeners if who.name.casefold() == sheet.name[:MAX_NAME].casefold()]
