"""No change to the code that a stage runs can leave its results in use."""

import sys
from pathlib import Path

from support.builds import TEXTS, Project
from voicewright.configs.versions import PACKAGE, files_behind
from voicewright.reports import qa
from voicewright.tasks.execution import jobs
from voicewright.tasks.inventories import CutDiphones, CutPartnemes
from voicewright.tasks.packaging import WriteReport


def names(files):
    return {file.relative_to(PACKAGE).as_posix() for file in files}


def test_every_file_that_a_stage_runs_is_part_of_its_version(small_corpus, tmp_path, monkeypatch):
    ran, make = {}, jobs._make

    def watched(store, job):
        files, importing = ran.setdefault(job.make, set()), []

        def imported(frame, event, argument):
            if event == "return":
                importing.pop()
            return imported

        def watch(frame, event, argument):
            if frame.f_code.co_name == "<module>":  # Importing runs files that the stage may never call.
                importing.append(frame)
                return imported
            if not importing:
                files.add(frame.f_code.co_filename)
            return None

        sys.settrace(watch)
        try:
            return make(store, job)
        finally:
            sys.settrace(None)

    monkeypatch.setattr(jobs, "_make", watched)
    excluded = ", ".join(f'"{take}"' for take in list(TEXTS)[10:])
    (tmp_path / "voice.toml").write_text(f"[corpus]\nexclude = [{excluded}]", encoding="utf-8")
    Project(small_corpus, tmp_path / "out").build(config=tmp_path / "voice.toml")
    assert len(ran) > 20
    for function, files in ran.items():
        ours = {
            path for path in map(Path, files) if path.is_relative_to(PACKAGE) and ".venv" not in path.parts
        }
        assert names(ours) - names(files_behind(function)) <= {"tasks/execution/jobs.py"}, function


def test_a_version_takes_in_shared_code_and_templates_and_leaves_out_other_stages():
    diphone, esnola = (names(files_behind(task.make)) for task in (CutDiphones, CutPartnemes))
    assert "pipeline/inventories/cutting/excerpts.py" in diphone & esnola
    assert "pipeline/inventories/partnemes/periods.py" in esnola - diphone
    assert not [name for name in diphone if name.startswith(("reports/", "cli/", "apps/"))]
    assert set(Path(qa.__file__).with_name("templates").iterdir()) <= files_behind(WriteReport.make)
