"""The list of corpora that priors are trained on."""

from __future__ import annotations

from pathlib import Path

from pydantic import Field, ValidationError

from ..errors import VoicewrightError
from ..files import MEGABYTE, parse_toml, read_unicode
from ..sections.base import Table


class ListedCorpus(Table):
    lang: str
    speaker: str = Field(min_length=1)
    credit: str = Field(min_length=1)
    takes: int | None = Field(None, ge=1)
    """Use only this many of the first takes."""
    unspoken: str = ""
    """Characters to remove from the text, such as marks of stress."""


def read_listing(path: Path) -> dict[str, ListedCorpus]:
    """Each corpus, by the name of its folder."""
    listed = {}
    for name, table in parse_toml(read_unicode(path, MEGABYTE), path).items():
        if Path(name).name != name or name in {"", ".."}:
            raise VoicewrightError(f"{path}: [{name}] is not a folder's name. Name the table after one.")
        try:
            listed[name] = ListedCorpus.model_validate(table)
        except ValidationError as invalid:
            error = invalid.errors()[0]
            raise VoicewrightError(
                f"{path}: {'.'.join(map(str, [name, *error['loc']]))}: {error['msg']}. "
                "Give each corpus a [table] with lang, speaker and credit."
            ) from invalid
    return listed
