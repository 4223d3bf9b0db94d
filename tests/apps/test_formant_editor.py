import json

import pytest
import soundfile

from support.browser import PHONE
from support.http import fetch
from support.vowels import praat_formants
from voicewright.apps.formant_editor import editor_routes
from voicewright.apps.web import LocalServer
from voicewright.runtime.formant.trackfile import read_track

expect = pytest.importorskip("playwright.sync_api").expect

TEXT = """# <b>Mine</b>
duration 400
NF 5
F0 120
AV 0:0 50:60 350:60 400:0
F1 600
F2 0:1200 200:1200 400:1200
"""


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "<i>a.track"
    path.write_text(TEXT, encoding="utf-8")
    return path


@pytest.fixture
def server(path):
    with LocalServer(editor_routes(path)) as running:
        yield running


def centre(page, name, index):
    box = page.locator(f"[data-name={name}] circle").nth(index).bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def type_in(page, field, value):
    page.fill(field, str(value))
    page.press(field, "Enter")


def saved(page, path):
    page.click("#save")
    expect(page.get_by_role("status")).to_have_text("Saved.")
    return read_track(path)


def test_a_dragged_point_changes_the_picture_the_sound_and_the_file(open_page, server, path):
    page = open_page(server.url)
    expect(page.locator("h1")).to_have_text("<i>a.track")
    before = page.locator("image").get_attribute("href")
    (x, y), height = centre(page, "F2", 1), page.locator("#frequency .frame").bounding_box()["height"]
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x, y - height * 800 / 5000, steps=3)
    page.mouse.up()
    expect(page.locator("image")).not_to_have_attribute("href", before)
    page.click("#play")
    expect(page.locator("audio")).to_have_js_property("ended", True)
    with page.expect_download() as download:
        page.click("#wav")
    samples, rate = soundfile.read(download.value.path())
    assert praat_formants(samples[1700:2400], rate) == pytest.approx([600, 1960], rel=0.05)
    track = saved(page, path)
    assert track.points("F2")[1] == pytest.approx([200, 2000], abs=20)
    assert track.notes == ("<b>Mine</b>",)


def test_points_and_time_are_added_removed_typed_and_undone(open_page, server, path):
    page = open_page(server.url)
    page.select_option("#parameter", "BW1")
    page.click("#add")
    type_in(page, "#value", 9999)
    page.press("#other", "Shift+ArrowLeft")
    page.select_option("#parameter", "F2")
    page.click("#next")
    page.click("#remove")
    page.click("#undo")
    page.click("#insert")
    page.click("#insert")
    page.click("#cut")
    page.locator("#frequency").dblclick(position={"x": 300, "y": 100})
    track = saved(page, path)
    assert track.points("BW1").tolist() == [[0, 50], [190, 500]]
    assert track.duration == 405
    assert track.points("AV")[:, 0].tolist() == [0, 50, 355, 405]
    assert track.points("F2")[[0, 2, 3], 0].tolist() == [0, 200, 405]


def test_a_fault_is_shown_and_a_file_changed_meanwhile_is_kept(open_page, server, path):
    page = open_page(server.url, viewport=PHONE)
    for name, value in [("F3", 4000), ("SR", 6000)]:
        page.select_option("#parameter", name)
        type_in(page, "#value", value)
    expect(page.get_by_role("status")).to_contain_text("F3 is 4000, out of range")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    page.click("#undo")
    expect(page.get_by_role("status")).to_have_text("Not saved.")
    path.write_text("duration 77", encoding="utf-8")
    page.click("#save")
    expect(page.get_by_role("status")).to_contain_text("has changed")
    assert read_track(path).duration == 77


def test_a_new_file_is_written_only_by_saving_a_valid_track(tmp_path):
    path = tmp_path / "new.track"
    with LocalServer(editor_routes(path)) as server:
        version = json.loads(fetch(server, "/track").body)["version"]
        for text, status in [(None, 400), ("duration 50\nF1 1", 400), ("duration 50", 200)]:
            assert not path.exists()
            assert (
                fetch(server, "/track", body=json.dumps({"text": text, "version": version})).status == status
            )
    assert read_track(path).duration == 50
