"""Writes the reference part of docs/settings.md from the tables themselves. Run it after changing one."""

import json
from pathlib import Path
from typing import Literal, get_args, get_origin

from voicewright.configs.settings import table_types

PAGE = Path(__file__).parents[2] / "docs" / "settings.md"
MARK = "<!-- `python tests/support/settings_page.py` writes the rest. -->\n"
BOUNDS = {"gt": "over {}", "ge": "at least {}", "lt": "under {}", "le": "at most {}"}


def current_page():
    introduction = PAGE.read_text(encoding="utf-8").partition(MARK)[0]
    return introduction + MARK + "".join(_table(name, kind) for name, kind in table_types().items())


def _table(name, kind):
    rows = [
        f"| `{key}` | {_default(field.default)} | {_allowed(field)} | {_one_line(field.description)} |\n"
        for key, field in kind.model_fields.items()
    ]
    head = (
        "| setting | default | allowed | meaning |\n|---|---|---|---|\n" if rows else "It has no settings.\n"
    )
    return f"\n## `[{name}]`\n\n{_one_line(kind.__doc__)}\n\n{head}{''.join(rows)}"


def _default(value):
    return "none" if value is None else f"`{json.dumps(value)}`"


def _allowed(field):
    if get_origin(field.annotation) is Literal:
        return ", ".join(map(_default, get_args(field.annotation)))
    if Path in (kinds := get_args(field.annotation)):
        words = (word for kind in kinds if get_origin(kind) is Literal for word in get_args(kind))
        return ", ".join([*map(_default, words), "a path"])
    limits = [
        (phrase, getattr(rule, bound, None)) for rule in field.metadata for bound, phrase in BOUNDS.items()
    ]
    return ", ".join(phrase.format(limit) for phrase, limit in limits if limit is not None)


def _one_line(text):
    assert text, "every table and setting needs a docstring"
    return " ".join(text.split()).replace("|", r"\|")


if __name__ == "__main__":
    PAGE.write_text(current_page(), encoding="utf-8")
