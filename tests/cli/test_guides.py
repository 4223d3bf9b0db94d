import re
import shlex
from pathlib import Path

import pytest

from voicewright.cli.parsers import command_parser

DOCS = Path(__file__).parents[2] / "docs"


@pytest.mark.parametrize("page", ["first-voice.md", "studio.md", "adding-a-language.md", "speaking.md"])
def test_every_command_in_a_guide_is_right_usage(page):
    commands = re.findall(r"(?m)^voicewright (.*)", (DOCS / page).read_text(encoding="utf-8"))
    assert commands
    for name, *words in map(shlex.split, commands):
        assert command_parser(name).parse_known_args(words)[1] == []
