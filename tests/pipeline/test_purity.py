"""pipeline/ computes and returns. Its callers write the files and start the threads and processes."""

import ast
from pathlib import Path

import pytest

PIPELINE = Path(__file__).parents[2] / "pipeline"
FORBIDDEN = {
    *("threading", "_thread", "multiprocessing", "subprocess", "asyncio", "joblib"),
    *("ThreadPoolExecutor", "ProcessPoolExecutor", "fork", "system"),
    *("shutil", "tempfile", "filelock", "write_text", "write_bytes", "mkdir", "makedirs", "touch", "unlink"),
    *("rename", "rmdir", "save", "savez", "savetxt", "savefig", "tofile", "to_csv", "write"),
    *("replacing", "open_output", "write_wav", "write_archive"),
}


def effects(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            names = [getattr(node, "module", None) or "", *(alias.name for alias in node.names)]
            yield from FORBIDDEN.intersection(".".join(names).split("."))
        elif isinstance(node, ast.Call):
            name = getattr(node.func, "attr", getattr(node.func, "id", ""))
            arguments = [*node.args, *(keyword.value for keyword in node.keywords)]
            modes = {str(each.value).strip("bt") for each in arguments if isinstance(each, ast.Constant)}
            if name in FORBIDDEN or (name == "open" and modes & {"w", "a", "x", "r+", "w+", "a+"}):
                yield name


def test_the_pipeline_writes_no_files_and_starts_no_threads():
    found = {path: list(effects(path.read_text(encoding="utf-8"))) for path in PIPELINE.rglob("*.py")}
    assert found
    assert {path: names for path, names in found.items() if names} == {}


@pytest.mark.parametrize(
    "source",
    [
        "import threading",
        "from concurrent.futures import ThreadPoolExecutor",
        "p.open('wb')",
        "np.save(p, x)",
    ],
)
def test_an_effect_is_noticed(source):
    assert list(effects(source))
