"""All that other programs may rely on, as one line for each promise. A release may add lines, and drop none.

What is required stands whole on one line, so a new requirement drops the old line.
"""

import argparse
import contextlib
import inspect
import io
import json
from pathlib import Path

from voicewright import runtime, tasks
from voicewright.apps.speech import speech_routes
from voicewright.apps.web.application import create_application
from voicewright.cli.main import main
from voicewright.cli.parsers import overview_parser
from voicewright.configs.settings import table_types
from voicewright.runtime.speaking.options import Controls
from voicewright.runtime.speaking.timings import Interval
from voicewright.runtime.voicefile.reader import VoiceFile

WRITTEN, MADE = Path(__file__).with_name("written"), Path(__file__).with_name("made")
"""Files of the kinds that users write, and a folder for each release of what it wrote itself."""
RELEASES = sorted(MADE.glob("*.*"))


def public_surface(samples, out):
    """It builds the one take of `samples` in `out`."""
    return [
        *python_names(),
        *arguments(overview_parser(with_options=True)),
        *routes(speech_routes([VoiceFile(samples / "voice.vw")])),
        *(f"setting {name}.{key}" for name, table in table_types().items() for key in table.model_fields),
        *json_keys(samples, out),
    ]


def routes(app):
    for rule in create_application({"/": app}, ()).url_map.iter_rules():
        if not rule.arguments:
            yield from (f"route {method} {rule}" for method in sorted(rule.methods - {"HEAD"}))


def python_names():
    for package in (runtime, tasks):
        for name in package.__all__:
            value = getattr(package, name)
            yield f"python {package.__name__}.{name}"
            if inspect.isfunction(value) or value is runtime.Voice:
                yield from _parameters(name, value)
            if inspect.isclass(value):
                yield from _members(value)
    yield from (f"python control {name}" for name in Controls.__annotations__)
    yield f"python words and phones are ({', '.join(Interval._fields)})"


def members_of(kind):
    return sorted(name for name in {*vars(kind), *inspect.get_annotations(kind)} if not name.startswith("_"))


def _members(kind):
    for name in members_of(kind):
        yield f"python {kind.__name__}.{name}"
        if inspect.isfunction(method := getattr(kind, name, None)):
            yield from _parameters(f"{kind.__name__}.{name}", method)


def _parameters(name, function):
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    required = [p.name for p in parameters if p.default is p.empty and p.kind is not p.VAR_KEYWORD]
    yield f"python {name} requires ({', '.join(required)})"
    for place, parameter in enumerate(parameters, 1):
        how = f"at {place}" if parameter.kind is parameter.POSITIONAL_OR_KEYWORD else "by keyword"
        yield f"python {name} takes {parameter.replace(annotation=parameter.empty)} {how}"


def arguments(parser, command="voicewright"):
    places = [action for action in parser._actions if not action.option_strings]
    required = [a.option_strings[-1] for a in parser._actions if a.option_strings and a.required]
    needed = sum(action.nargs not in ("?", "*") for action in places)
    yield " ".join([f"{command}: requires {needed} arguments", *required])
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, subcommand in action.choices.items():
                yield from arguments(subcommand, f"{command} {name}")
        elif not isinstance(action, argparse._HelpAction):
            values = {None: " X", 0: "", "?": " [X]", "*": " [X...]", "+": " X..."}[action.nargs]
            for name in action.option_strings or [f"argument {places.index(action) + 1}"]:
                yield f"{command}: {name}{values}"
                yield from (f"{command}: {name} {choice}" for choice in action.choices or ())


def json_keys(samples, out):
    corpus = [samples / "corpus", "--lang", WRITTEN / "toy"]
    printed("build", *corpus, "--out", out, "--config", WRITTEN / "voice.toml", "--workers", 1)
    yield from _keys("build.json", json.loads((out / "build.json").read_text(encoding="utf-8")))
    yield from _keys("check --json", json.loads(printed("check", *corpus, "--json")))
    yield from _keys("info --json", json.loads(printed("info", samples / "voice.vw", "--json")))


def _keys(name, document):
    for key, value in document.items():
        yield f"{name} has {key}"
        if value and isinstance(value, list) and isinstance(value[0], dict):
            yield from (f"{name} has {key}[].{inner}" for inner in value[0])


def printed(*words):
    with contextlib.redirect_stdout(io.StringIO()) as output:
        assert main(list(map(str, words))) == 0
    return output.getvalue()
