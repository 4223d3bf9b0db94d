import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support.tracks import track, tracks
from voicewright.configs.errors import VoicewrightError
from voicewright.pipeline.tools.stimuli.combining import continuum, merge
from voicewright.runtime.formant.trackfile import format_track, parse_track

ALIKE = tracks(fixed={"SR": 10_000, "NF": 5, "UPDT": 5})


def test_merging_replaces_only_the_named_curves_during_the_span():
    base, measured = track("F1 0:300 500:800; F2 1500"), track("F1 0:700 100:500; F2 900", duration=100)
    merged = merge(base, measured, ["F1"], (200, 400))
    assert merged.at("F1", [100, 195, 200, 300, 400, 405, 500]).tolist() == [
        400,
        495,
        700,
        600,
        500,
        705,
        800,
    ]
    assert merged.points("F2").tolist() == [[0, 1500]]


def test_a_longer_measurement_is_cut_at_the_end():
    merged = merge(track("F1 300", duration=50), track("F1 0:700 100:500", duration=100), ["F1"], (0, 100))
    assert merged.points("F1").tolist() == [[0, 700], [50, 600]]


def test_a_continuum_steps_values_times_and_duration_evenly():
    first, last = track("F2 1000; AV 10:0 11:60", duration=200), track("AV 50:0 51:60; F2 1800", duration=400)
    steps = continuum(first, last, 5)
    assert [step.fixed("F2") for step in steps] == [1000, 1200, 1400, 1600, 1800]
    assert [step.points("AV")[0, 0] for step in steps] == [10, 20, 30, 40, 50]
    assert [step.duration for step in steps] == [200, 250, 300, 350, 400]


def test_unlike_curves_and_defaults_are_mixed_at_the_same_share_of_the_duration():
    middle = continuum(
        track("F0 0:100 50:200 100:100", duration=100), track("F0 100; F1 650", duration=300), 3
    )[1]
    assert middle.at("F0", [0, 100, 200]).tolist() == [100, 150, 100]
    assert middle.fixed("F1") == 550


def test_a_continuum_between_two_rates_is_refused():
    with pytest.raises(VoicewrightError, match="SR is 10000 in one and 12000 in the other"):
        continuum(track(""), track("SR 12000"), 3)


@settings(max_examples=20)
@given(ALIKE, ALIKE, st.floats(0, 4), st.floats(4.001, 300))
def test_what_is_made_of_valid_tracks_is_valid(first, last, start, end):
    for made in [*continuum(first, last, 4), merge(first, last, ["F1", "AV"], (start, end))]:
        assert parse_track(format_track(made), "made").duration == made.duration
