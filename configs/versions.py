"""A stage's version is a digest of the code that it can reach, so no change to that code goes unnoticed.

Imports are followed in the source text, since importing every stage would take longer than a small rebuild.
"""

from __future__ import annotations

import hashlib
import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType

from .digests import digest

PACKAGE = Path(__file__).parents[1]
BUILDER = ("configs", "corpora", "pipeline", "reports", "runtime", "tasks")
IMPORT = re.compile(r"^ *from (\.+)([\w.]*) import (\([^)]*\)|[^#\n]*)", re.MULTILINE)


@cache
def version_of(function: Callable[..., object]) -> str:
    return _digest_files(files_behind(function))


@cache
def version_of_builder() -> str:
    return _digest_files(file for folder in BUILDER for file in _files_in(PACKAGE / folder))


def files_behind(function: Callable[..., object]) -> set[Path]:
    """The function's own file, the modules that it names, and all that those import."""
    own, names = Path(function.__code__.co_filename), _names_in(function)
    found, waiting = set(), [file for name, file in _imports(own) if name in names]
    while waiting:
        if (file := waiting.pop()) not in found:
            found.add(file)
            waiting += _needs(file)
    return found | {own}


def _names_in(function: Callable[..., object]) -> set[str]:
    """With those in its annotations, and in the functions of its own module that it calls."""
    names = set(re.findall(r"\w+", " ".join(map(str, function.__annotations__.values()))))
    waiting: list[object] = [function.__code__]
    while waiting:
        if isinstance(code := waiting.pop(), CodeType):
            called = [function.__globals__.get(name) for name in code.co_names if name not in names]
            helpers = [
                f for f in called if isinstance(f, FunctionType) and f.__module__ == function.__module__
            ]
            waiting += [*code.co_consts, *(helper.__code__ for helper in helpers)]
            names.update(code.co_names)
    return names


@cache
def _needs(file: Path) -> list[Path]:
    """A module that loads others by name, or reads files beside it, depends on all such in its folder."""
    if file.suffix != ".py":
        return []
    loads, reads = (sign in _content(file) for sign in (b"import_module(", b"__file__"))
    beside = _files_in(file.parent) if loads or reads else []
    unnamed = [other for other in beside if (loads if other.suffix == ".py" else reads)]
    return [*(imported for _, imported in _imports(file)), *unnamed]


def _imports(file: Path) -> Iterator[tuple[str, Path]]:
    """Each name that a file imports from this package, and the file that it comes from."""
    for dots, module, names in IMPORT.findall(_content(file).decode()):
        source = file.parents[len(dots) - 1].joinpath(*module.split("."))
        for name, alias in re.findall(r"(\w+)(?: as (\w+))?", names):
            origin = _modules_in(source).get(name) or _modules_in(source.parent)[source.name]
            yield from ((known_as, origin) for known_as in (name, alias) if known_as)


@cache
def _modules_in(folder: Path) -> dict[str, Path]:
    packages = {file.parent.name: file for file in folder.glob("*/__init__.py")}
    return packages | {file.stem: file for file in folder.glob("*.py")}


def _files_in(folder: Path) -> list[Path]:
    return [file for file in folder.rglob("*.*") if file.parent.name != "__pycache__" and file.is_file()]


@cache
def _content(file: Path) -> bytes:
    return file.read_bytes().replace(b"\r\n", b"\n")


@cache
def _file_digest(file: Path) -> tuple[str, str]:
    return file.relative_to(PACKAGE).as_posix(), hashlib.sha256(_content(file)).hexdigest()


def _digest_files(files: Iterable[Path]) -> str:
    return digest(sorted(map(_file_digest, files)))
