import io
import os
import stat
import threading

import numpy as np
import pytest
import soundfile
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra import numpy as hnp

from voicewright.runtime.formats.wav import open_output, stream_wav, wav_bytes, write_wav, write_wav_stream

BLOCKS = st.lists(hnp.arrays(np.float32, st.integers(0, 20), elements=st.floats(-2, 2, width=32)), max_size=4)


@given(BLOCKS)
def test_every_way_of_writing_gives_the_clipped_samples_back(blocks):
    samples = np.concatenate([np.zeros(0, np.float32), *blocks])
    file = io.BytesIO()
    assert write_wav_stream(file, blocks, 22050) == len(samples)
    assert file.getvalue() == wav_bytes(samples, 22050)
    for data in (file.getvalue(), b"".join(stream_wav(blocks, 22050))):
        read, rate = soundfile.read(io.BytesIO(data))
        assert rate == 22050
        np.testing.assert_allclose(read, samples.clip(-1, 1), atol=1.01 / 32768)


def test_a_failure_leaves_the_old_file(tmp_path):
    path = tmp_path / "a.wav"
    path.write_bytes(b"old")
    with pytest.raises(ZeroDivisionError), open_output(path) as file:
        write_wav_stream(file, (np.ones(9) * (1 / n) for n in (1, 0)), 8000)
    assert [(p.name, p.read_bytes()) for p in tmp_path.iterdir()] == [("a.wav", b"old")]


def test_a_pipe_or_link_is_written_through_and_kept(tmp_path):
    pipe, link, received = tmp_path / "pipe", tmp_path / "link.wav", []
    os.mkfifo(pipe)
    link.symlink_to(tmp_path / "target.wav")
    reader = threading.Thread(target=lambda: received.append(pipe.read_bytes()))
    reader.start()
    for path in (pipe, link):
        write_wav(path, np.zeros(5), 8000)
    reader.join()
    assert stat.S_ISFIFO(pipe.stat().st_mode)
    assert link.is_symlink()
    assert received == [link.read_bytes()]
