import io
import re
import shlex
from pathlib import Path

import pytest

from voicewright.cli.main import main

DOCS = Path(__file__).parents[2] / "docs"
FILE = r"`(id/[\w.]+)`[^`]*?(?:`[^`\n]+`[^`]*?)*?\n```\w*\n(.*?)```"
SESSION = r"(?m)^\$ (?:echo|printf) (.*) \| voicewright (.*)\n((?:[^$`].*\n)+)"


@pytest.mark.parametrize("page", ["adding-a-language.md", "languages.md", "speaking.md"])
def test_the_examples_print_what_the_page_shows(page, tmp_path, monkeypatch, capsys):
    text = (DOCS / page).read_text(encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    Path("id").mkdir()
    for name, content in re.findall(FILE, text, re.DOTALL):
        Path(name).write_text(content, encoding="utf-8")
    sessions = re.findall(SESSION, text)
    assert len(sessions) > 1
    for typed, command, printed in sessions:
        monkeypatch.setattr("sys.stdin", io.StringIO(shlex.split(typed)[0].replace("\\n", "\n")))
        assert (main(command.split()), *capsys.readouterr()) == (0, printed, "")
