"""Small made-up recordings and corpora, for tests of reading."""

import io

import numpy as np
import soundfile

RATE = 16000


def babble(seconds=1.0, rate=RATE, seed=0):
    """A buzz whose formant moves, in syllables between short silences. Every sample fits in 8 bits."""
    rng = np.random.default_rng(seed)
    times = np.arange(int(seconds * rate)) / rate
    pitch = 120 + 40 * rng.random()
    formant = 1300 + 1000 * np.sin(2 * np.pi * (2.3 * times + rng.random()))
    harmonics = pitch * np.arange(1, int(min(rate / 2, 7500) / pitch))[:, None]
    weights = 1 / (1 + ((harmonics - formant) / 150) ** 2) + 2 * pitch / harmonics * (harmonics < 400) + 0.02
    buzz = (weights * np.sin(2 * np.pi * harmonics * times)).sum(axis=0) * syllables(times)
    return (np.round(buzz / np.abs(buzz).max() * 64) / 128).astype(np.float32)


def syllables(times):
    return np.sin(4 * np.pi * times) ** 2 * (times > 0.25) * (times < times[-1] - 0.25)


def wav_file(samples, rate=RATE, subtype="PCM_16", format="WAV"):
    file = io.BytesIO()
    soundfile.write(file, samples, rate, subtype, format=format)
    return file.getvalue()


def write_files(root, files):
    """Fill a folder. A value is text, bytes, or None for a short recording."""
    for name, content in files.items():
        path = root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        content = wav_file(np.zeros(80)) if content is None else content
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return root


def encoded(samples, rate, container, codec, title=None, **options):
    """A mono recording as FFmpeg writes it."""
    import av

    file = io.BytesIO()
    with av.open(file, "w", format=container, options=options) as output:
        if title:
            output.metadata["title"] = title
        stream = output.add_stream(codec, rate=rate, layout="mono")
        if codec == "vorbis":
            stream.options = {"strict": "experimental"}
        frame = av.AudioFrame.from_ndarray(samples[None].astype(np.float32), format="flt", layout="mono")
        frame.rate, frame.pts = rate, 0
        output.mux([*stream.encode(frame), *stream.encode(None)])
    return file.getvalue()
