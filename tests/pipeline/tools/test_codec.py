from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.glottis import HISS, in_vowels, spoken
from voicewright.configs.errors import VoicewrightError
from voicewright.configs.sections.analysis import AnalysisSettings
from voicewright.corpora.audio import Recording
from voicewright.pipeline.analysis.single_file import analyse_file
from voicewright.pipeline.tools.codec.decoder import regenerate
from voicewright.pipeline.tools.codec.encoder import choose_tokens
from voicewright.pipeline.tools.codec.packets import PREAMBLE, Stream, Token, header, pack, unpack
from voicewright.runtime.quantities import frame_times


@cache
def original(rate=16000):
    return analyse_file(spoken(rate=rate).recording, AnalysisSettings())


@cache
def stream():
    return unpack(pack(choose_tokens(original(), ratio=0.15)))


def test_the_header_has_the_thesiss_layout():
    assert header(0b000000111, 0b10001) == 0b1_1_000000111_10001
    assert header(0b100000001, 0) == 0b1_0_100000001_00000


@given(
    st.lists(st.tuples(st.lists(st.floats(-1, 1), min_size=1, max_size=40), st.integers(0, 31)), max_size=6)
)
def test_tokens_survive_packing(rows):
    read = unpack(pack(Stream([Token(np.array(wave, np.float32), count) for wave, count in rows], 16000)))
    assert (read.rate, read.repaired) == (16000, 0)
    for token, (wave, count) in zip(read.tokens, rows, strict=True):
        np.testing.assert_allclose(token.samples, wave, atol=2**-14)
        assert token.repetitions == count


@pytest.mark.parametrize("rate", [8000, 16000, 22050])
def test_pitch_level_and_timing_come_back_from_a_seventh_of_the_size(rate):
    before = original(rate)
    packed = pack(choose_tokens(before, ratio=0.15))
    assert 0.14 < len(packed) / (2 * len(before.samples)) < 0.151
    after = analyse_file(Recording(regenerate(unpack(packed)), rate), AnalysisSettings())
    assert after.duration == pytest.approx(before.duration, abs=0.01)
    times = frame_times(2)
    vowels, hiss = (
        np.flatnonzero(in_vowels(times)),
        np.flatnonzero((times > HISS[0] + 0.02) & (times < HISS[1] - 0.02)),
    )
    np.testing.assert_allclose(after.f0[vowels], before.f0[vowels], rtol=0.05)
    assert not after.f0[hiss].any()
    for frames in (vowels, hiss):
        assert np.abs(after.mfcc[frames, 0] - before.mfcc[frames, 0]).mean() < 3


@pytest.mark.parametrize("bit", range(5, 16))
def test_no_token_is_lost_to_a_flipped_bit_in_any_header(bit):
    whole = pack(stream())
    words = np.frombuffer(whole, "<u2", offset=PREAMBLE.size)
    for at in np.flatnonzero(words >= 0x8000)[::7]:
        damaged = words.copy()
        damaged[at] ^= 1 << bit
        read = unpack(whole[: PREAMBLE.size] + damaged.tobytes())
        assert read.repaired == 1
        assert pack(read) == whole


def test_a_sample_that_looks_like_a_header_is_not_taken_for_one():
    damaged = bytearray(pack(stream()))
    damaged[PREAMBLE.size + 21] |= 0x80
    assert pack(unpack(bytes(damaged))) == pack(stream())


@given(st.binary(max_size=600))
def test_any_bytes_after_the_preamble_decode_to_some_sound(data):
    assert np.isfinite(regenerate(unpack(pack(Stream([], 8000)) + data))).all()


@pytest.mark.parametrize("data", [b"", b"RIFF....WAVE", b"VWP1\0\0"])
def test_another_kind_of_file_is_refused(data):
    with pytest.raises(VoicewrightError, match="not a file of period tokens"):
        unpack(data)
